"""Plates glued into timber: the stress models, the tests, and the design checks."""

import math
from fnmatch import fnmatch

import numpy as np

from bondplugin.codes.en14358_2016 import characteristic
from bondplugin.connections.glued_in_plates import bond, forces, steel, timber
from bondplugin.connections.glued_in_plates.leg import Holes, Plate, Slot, layers_at_slot
from bondplugin.materials.steel import metal
from bondplugin.materials.timber import CL24H
from bondplugin.mechanics import peel, single_lap
from bondplugin.mechanics.bond_slip import BondLaw, BondSlip
from bondplugin.mechanics.engineering_estimate import EngineeringEstimate
from bondplugin.mechanics.shear_lag import ShearLag, k_tom, k_volkersen
from tests.validation import Comparison, cases
from tests.validation import glued_in_plate_specimens as tested

TITLE = "Plates glued into timber"
REFERENCE = "glued-in-plates"
NOT_COMPUTED = {
    "we-cross-cut-offset": "Milling geometry of a specimen.",
    "we-anchor-screw-depth": "Anchorage of the test rig, by a rule used outside its range.",
    "we-moisture-swelling": "A product of two printed numbers; proposal-moisture-restraint tests our swelling check.",
    "lit-other-means": "Means quoted from other authors, with no dimensions or single results.",
}
FIGURE = "glued-in-plate-tests.svg"


def introduction(folder):
    tested.plot(folder / FIGURE)
    inside = [one for one in tested.specimens() if one.role != tested.EXCLUDED]
    independent = [one for one in inside if one.role == tested.INDEPENDENT]
    return f"""\
Virgolini (2017) lists {len(tested.specimens()) - 1} failure loads, and one pre-test. Here each stands against the
characteristic resistance R_k of check G1 (k_mod = γ_M = 1). Of the {len(inside)} with treated steel,
{sum(one.load < one.R_k for one in inside)} lie below R_k.

**This is mostly calibration, not validation.** The bond strengths were chosen from series 05 and 06, and series 07
reloaded the pieces of series 06. Only the {len(independent)} steel specimens in beech LVL played no part, and beech is
the stronger timber. Untreated steel and aluminium are shown to explain why they never pass.

![Failure loads over the resistance of G1]({FIGURE})

{tested.table()}

In the table a ratio above 1 is unsafe. All tests were short ramps at room temperature with one adhesive, and the
tension specimens were bars 60 mm square.

| Check | Tests behind it |
|---|---|
| G1, shear along the edge in CLT | 17, all used in the calibration |
| G1, tension in an end-grain slot | in solid spruce and beech LVL only; none in CLT |
| G1, tension in a side-grain slot; compression | **none** |
| G2 | eight means of three tests by Bathon, quoted second-hand; the resistance must come from an approval |
| S1, S2 | three ruptures of aluminium plates and nine shear tests on perforated plates, second-hand |
| T1 to T7, I1, S3, S4, D1, M1 | **none** |

Where a printed number does not follow from the printed loads, the comparison is with a recalculation, marked so.
Measured stiffnesses and slips are data with nothing to compare."""


def comparisons():
    for id, case in cases(REFERENCE).items():
        if id not in NOT_COMPUTED:
            compute = next(function for pattern, function in COMPUTED.items() if fnmatch(id, pattern))
            yield from _compare(case, compute(case["inputs"], id))


def _compare(case, ours):
    expected = dict(_flat(case["expected"])) if case["tolerance"] else {}
    recomputed = case["recomputed"] or {}
    lacking = {key for key in expected if not key.startswith(("K_ser", "w_local"))} - set(ours)
    assert not lacking, f"{case['id']} has numbers that we do not compute: {lacking}"
    for key, value in ours.items():
        if key in expected and key not in case["mismatched_keys"]:
            given = case["tolerance"]
            limits = given.get("per_key", {}).get(key) or {
                name: given[name] for name in ("rel", "abs") if name in given
            }
            yield Comparison(case["id"], key, expected[key], float(value), case["source"], **limits)
        elif key in recomputed:
            yield Comparison(
                case["id"], key, recomputed[key], float(value), f"{case['source']}; recalculated", rel=1e-3
            )


def _flat(values):
    for key, value in values.items():
        if isinstance(value, dict):
            yield from ((f"{key}: {name}", one) for name, one in value.items() if not name.startswith("test"))
        else:
            yield key, value


def _given(id):
    return cases(REFERENCE)[id]["inputs"]


def estimate(given, _):
    ours = EngineeringEstimate(F=given["F_N"], b=given["b_mm"], l=given["l_mm"], t_1=given["t1_mm"])
    unaided = EngineeringEstimate(F=ours.F, b=ours.b, l=ours.l, t_1=ours.t_1, share=0.0)
    return {
        "tau_MPa": ours.tau,
        "M0_Nmm": ours.M_0,
        "W_mm3": ours.W,
        "sigma_N_MPa": ours.sigma_N,
        "sigma_M_MPa": unaided.sigma_base - ours.sigma_N,
        "sigma_MPa": unaided.sigma_base,
        "dM_Nmm": ours.share * ours.M_0,
        "sigma_R_MPa": ours.sigma_R,
        "M_end_Nmm": (ours.sigma_base - ours.sigma_N) * ours.W,
        "sigma_M_reduced_MPa": ours.sigma_base - ours.sigma_N,
        "sigma_reduced_MPa": ours.sigma_base,
    }


def _yield_load(plate, f, *, N=0.0, V_y=0.0):
    """The multiple of these forces, in thousands, at which S2 is 1."""
    unit = {"N": N, "V_y": V_y, "V_z": 0.0, "M_y": 0.0, "M_z": 0.0}
    return f / steel.section(plate, unit, f_y=f, f_u=f, gamma_M0=1.0, gamma_M2=1.0)["sigma_eq"] / 1e3


def plate_capacities(given, _):
    ours = {}
    for name, grade, holes in (("al", "AlZnMgCu1.5", 2), ("steel", "S760MC", 3)):
        plate = Plate(b=given["b_mm"], l=100, t_p=given["t_mm"], holes=Holes(given["hole_d_mm"], 3, holes, 20, 20, 50))
        ours[f"{name}_yield_kN"] = _yield_load(plate, metal(grade).f_y(5), N=1.0)
        ours[f"{name}_ultimate_kN"] = _yield_load(plate, metal(grade).f_u(5), N=1.0)
    return ours


def _dowel_load(n, F_ADk):
    holes, unit = Holes(10, 3, n // 3, 15, 15, 30), {"N": 1e3, "V_y": 0.0, "M_z": 0.0}
    return 1 / bond.dowels(holes, unit, F_ADk=F_ADk, k_mod=1.0, gamma=1.0)["eta_G"]


def bathon_tension(given, _):
    R_k = _dowel_load(given["n_dowels"], bond.DOWEL_PLACEHOLDER)
    per_dowel = given["F_mean_kN"] / _dowel_load(given["n_dowels"], 1e3)
    return {
        "F_per_dowel_kN": per_dowel,
        "proposal_dowel_R_k_kN": R_k,
        "proposal_over_test_mean": R_k / given["F_mean_kN"],
    }


def bathon_shear(given, _):
    plate = Plate(b=given["b_mm"], l=given["l_mm"], t_p=given["t_plate_mm"], holes=Holes(10, 3, 12, 15, 15, 30))
    V, R_k = given["V_max_kN"], _yield_load(plate, 235.0, V_y=1.0)
    return {
        "tau_steel_MPa": 1e3 * V / (plate.b_net * plate.t_p),
        "tau_bond_MPa": _tau(given, V),
        "F_per_dowel_kN": V / _dowel_load(36, 1e3),
        "proposal_steel_shear_R_k_kN": R_k,
        "proposal_over_test": R_k / V,
    }


def zhang_dowels(given, _):
    capacity = _dowel_load(given["n_dowels"], 1e3 * given["F_per_dowel_measured_kN"])
    ours = _dowel_load(given["n_dowels"], bond.DOWEL_PLACEHOLDER)
    return {"dowel_capacity_kN": capacity, "proposal_over_test": ours / capacity}


def zhang_links(given, _):
    link, f_y = Plate(b=given["link_width_mm"], l=10, t_p=given["t_plate_mm"]), given["f_y_nominal_MPa"]
    return {
        "nominal_tension_yield_kN": _yield_load(link, f_y, N=1.0),
        "nominal_shear_yield_kN": _yield_load(link, f_y, V_y=1.0),
    }


def _tau(given, F):
    along = 1e3 * F * math.cos(math.radians(given.get("load_angle_deg", 0)))
    return EngineeringEstimate(F=along, b=given["b_mm"], l=given["l_mm"], t_1=26.5).tau


def single_test(given, _):
    (F,) = tested.loads(given)
    grooved = Plate(b=60, l=given["l_mm"], t_p=3)
    ours = {"F_max_kN": F, "tau_MPa": _tau(given, F), "proposal_plate_R_k_kN": _yield_load(grooved, 160.0, N=1.0)}
    return ours | {"sigma_timber_MPa": 1e3 * F / 60**2, "sigma_plate_MPa": 1e3 * F / (60 * 5)}


def series(given, id):
    F = tested.loads(given)
    mean, q05 = np.mean(F), np.quantile(F, 0.05)
    ours = {"n": len(F), "F_mean_kN": mean, "tau_mean_MPa": _tau(given, mean), "F_min_kN": min(F), "F_max_kN": max(F)}
    ours |= {"F_q05_kN": q05, "tau_q05_MPa": _tau(given, q05)}
    if id.startswith(("s03", "s04")):  # The thesis relates steel to Jeleč's mean, and aluminium to its ground plates.
        ours["ratio_to_reference"] = mean / (
            40.0 if "-S-" in id else np.mean(tested.loads(_given(f"{id[:3]}-ALH-PU-B")))
        )
    if len(F) > 2:
        fractile = characteristic(F)
        ours |= {"F_mean_kN": fractile.mean, "F_cov_percent": 100 * fractile.cov, "F_k_EN14358_kN": fractile.value}
        ours["tau_k_EN14358_MPa"] = _tau(given, fractile.value)
    return ours


def _lag(given, model="tom", arrangement="pull-pull"):
    adhesive = {"G_a": given["G_adhesive_MPa"], "t_a": given["t_adhesive_mm"]}
    t_1, t_2 = given["t1_mm"], given["t_plate_mm"] / 2
    k = k_volkersen(**adhesive)
    if model == "tom":
        k = k_tom(**adhesive, t_1=t_1, G_1=given["G1_MPa"], t_2=t_2, G_2=given["G_plate_MPa"])
    S_1, S_2 = given["E1_MPa"] * t_1, given["E_plate_MPa"] * t_2
    return ShearLag(k=k, S_1=S_1, S_2=S_2, l=given["l_mm"], arrangement=arrangement)


def _p(given):
    return given["F_N"] / (2 * given["b_mm"])


def shear_lag(given, _):
    tom = _lag(given)
    ours = {
        "tau_mean_MPa": tom.peak(p=_p(given)) / tom.kappa,
        "tom_k_N_per_mm3": tom.k,
        "tom_pull_pull_kappa": tom.kappa,
    }
    ours["tom_alpha"] = tom.omega / _lag(given, "volkersen").omega
    for model in ("volkersen", "tom"):
        ours[f"{model}_omega_per_mm"] = _lag(given, model).omega
        for arrangement in ("pull-pull", "push-pull"):
            tau = _lag(given, model, arrangement).distribution(p=_p(given), points=3)[1]
            for place, value in zip(("tip", "mid", "mouth"), tau, strict=True):
                ours[f"{model}_{arrangement.replace('-', '_')}_tau_{place}_MPa"] = value
    return ours


def tom_as_printed(given, _):
    same = _given(given["same_as"])
    tom = _lag(same)
    tip, mid, mouth = tom.distribution(p=_p(same), points=3)[1]
    ours = {"lambda_per_mm": _lag(same, "volkersen").omega, "beta_per_mm": tom.omega, "B_MPa": mid}
    A = (mouth - tip) / (2 * math.sinh(tom.omega * given["c_mm"]))
    return ours | {"A_MPa": A, "tau_tip_MPa": tip, "tau_mouth_MPa": mouth}


def one_lap(given, _):
    E, t, l, P = given["E_MPa"], given["t_mm"], given["l_mm"], given["P_N_per_mm"]
    adhesive = {"G_a": given["G_adhesive_MPa"], "t_a": given["t_adhesive_mm"]}
    lap = single_lap.SingleLap(overlap=l, t=t, E=E, nu=given["nu"], **adhesive)
    return {
        "volkersen_kappa": ShearLag(k=k_volkersen(**adhesive), S_1=E * t, S_2=E * t, l=l).kappa,
        "goland_reissner_k": single_lap.goland_reissner_moment_factor(lap, P=P),
        "goland_reissner_kappa": single_lap.goland_reissner_concentration(lap, P=P),
        "hart_smith_k": single_lap.hart_smith_moment_factor(lap, P=P),
        "hart_smith_kappa": single_lap.hart_smith_concentration(lap, P=P),
    }


def softening(given, _):
    law = BondLaw.bilinear(k=given["k_N_per_mm3"], tau_f=given["tau_f_MPa"], G_f=given["G_f_N_per_mm"])
    joint = {
        "law": law,
        "b": 1.0,
        "EA_1": given["S2_N_per_mm"],
        "EA_2": given["S1_N_per_mm"],
        "arrangement": "push-pull",
    }
    lengths = {"p_max_N_per_mm": given["l_mm"], "p_max_for_l_100_N_per_mm": 100.0}
    return {key: BondSlip(l=l, **joint).capacity().force for key, l in lengths.items()}


def long_beam(given, _):
    beta = peel.beta(K_n=given["E_adhesive_MPa"] / given["t_adhesive_mm"], D=given["EI_Nmm2"] / given["b_mm"])
    sigma = peel.sigma_long(0.0, V=given["V_N"], M=given["M_Nmm"], b=given["b_mm"], beta=beta)
    return {"beta_per_mm": beta, "sigma_0_MPa": sigma}


def finite_beam(given, _):
    beta = peel.beta(K_n=given["E90_MPa"] / given["t_side_mm"], D=given["E_plate_MPa"] * given["t_plate_mm"] ** 3 / 12)
    sigma = peel.sigma_end(V=given["V_N"], M=given["M_Nmm"], b=given["b_mm"], l=given["l_mm"], beta=beta)
    return {"beta_per_mm": beta, "p_0_MPa": sigma}


def arm_peel(given, _):
    same = _given(given["same_as"])
    arm = {"bond": _lag(same), "p": _p(same), "E_1": same["E1_MPa"], "t_1": same["t1_mm"]}
    ours = peel.ArmPeel(K_n=given["K_n_N_per_mm3"], **arm)
    return {
        "beta_per_mm": ours.beta,
        "sigma_mouth_MPa": ours.sigma_long(0.0),
        "sigma_20mm_MPa": ours.sigma_long(20.0),
        "sigma_mouth_with_timber_compliance_MPa": peel.ArmPeel(K_n=1 / (1 / 500 + 13.25 / 370), **arm).sigma(0.0),
    }


def models_against_tests(*_):
    spruce, aluminium = _given("num-shear-lag-spruce-steel-l100"), _given("num-shear-lag-spruce-al-l100")
    beech = _given("num-shear-lag-beech-al-l100")
    beech_steel = beech | {"E_plate_MPa": 210000, "G_plate_MPa": 81000}

    def capacity(given, arrangement="pull-pull"):
        return 1 / _lag(given, arrangement=arrangement).peak(p=1.0)

    def stiffness(given):
        return 2 * 60 * _lag(given).k / _lag(given).tau(100.0, p=1.0) / 1e3

    p = (
        1e3
        * np.mean([one.load for one in tested.specimens() if one.group == "06 spruce, pull-pull, treated steel"])
        / 120
    )
    return {
        "push_over_pull_spruce_steel: tom": capacity(spruce, "push-pull") / capacity(spruce),
        "push_over_pull_beech_steel_9_holes: tom": capacity(beech_steel, "push-pull") / capacity(beech_steel),
        "al_over_steel_spruce_ground: tom": capacity(aluminium) / capacity(spruce),
        "l75_over_l50_beech_al: tom": capacity(beech | {"l_mm": 75}) / capacity(beech | {"l_mm": 50}),
        "K_spruce_steel_kN_per_mm: tom": stiffness(spruce),
        "K_spruce_al_kN_per_mm: tom": stiffness(aluminium),
        "peak_stress_at_mean_failure_spruce_steel_MPa: tom": _lag(spruce).peak(p=p),
        "peak_stress_at_mean_failure_spruce_steel_MPa: volkersen": _lag(spruce, "volkersen").peak(p=p),
    }


GROUPS = {
    "spruce-pull-pull": "06 spruce, pull-pull, treated steel",
    "spruce-push-pull": "07 spruce, push-pull, treated steel",
    "beech-pull-pull": "03 beech LVL, pull-pull, treated steel",
    "clt-shear-0": "05 CLT shear, side-grain slot",
    "clt-shear-0-blasted": "s05-S-PU-SA(0)",
    "clt-shear-90": "05 CLT shear, end-grain slot",
    "excluded-untreated-steel": "06 spruce, pull-pull, untreated steel",
    "excluded-aluminium": "06 spruce, pull-pull, aluminium",
}


def proposal_against_tests(_, id):
    group = [one for one in tested.specimens() if GROUPS[id.removeprefix("proposal-vs-")] in (one.group, one.case)]
    R_k, F = group[0].R_k, [one.load for one in group]
    fractile = characteristic(F)
    return {
        "R_k_kN": R_k,
        "n": fractile.n,
        "test_mean_kN": fractile.mean,
        "test_min_kN": min(F),
        "test_k_EN14358_kN": fractile.value,
        "R_k_over_mean": R_k / fractile.mean,
        "R_k_over_min": R_k / min(F),
        "R_k_over_test_k": R_k / fractile.value,
        "n_tests_below_R_k": sum(load < R_k for load in F),
    }


def fold(given, _):
    """The checks take shear by its magnitude; both references are negative."""
    ours, slopes = {}, (given["alpha_1_deg"], given["alpha_2_deg"])
    for number, sense in ((1, 1), (2, -1)):
        alpha, alpha_o = slopes[::sense]
        leg = forces.at_fold(H=given["H_N"], Q=sense * given["Q_N"], T=0.0, alpha=alpha, alpha_o=alpha_o, a=0.0).values
        ours |= {f"N_{number}_N": leg["N"], f"V_z{number}_N": -leg["V_z"]}
    return ours


def _slot(given, grain, l):
    plate, layup = Plate(b=given["b_mm"], l=l, t_p=given["t_plate_mm"]), tuple(given["layers_mm"])
    layers, s = layers_at_slot(layup, given["slot_mm"]), given.get("spacing_mm", math.inf)
    return Slot(plate=plate, t_a=1.0, h=sum(layup), grain=grain, timber=CL24H, layers=layers, s=s)


def example(given, _):
    slot, k = _slot(given, given["slot_type"].removesuffix("-grain"), given["l_mm"]), given["k_mod"] / given["gamma_M"]
    v = {"N": given["N_N"], "V_y": given["V_y_N"], "V_z": abs(given["V_z_N"])}
    v |= {"M_y": abs(given["M_y_Nmm"]), "M_z": given["M_z_Nmm"]}
    v |= bond.utilisation(slot, bond.BondModel(), v, k_mod=given["k_mod"], gamma=given["gamma_M"])[0]
    v |= timber.in_plane(slot, v, k)[1] | timber.bearing(slot, v, k) | timber.splitting(slot, v, k, v["eta_G"])
    v |= steel.section(slot.plate, v, f_y=355.0, f_u=490.0, gamma_M0=1.0, gamma_M2=1.25)
    free = {"l_f": given["l_free_mm"], "K": given["buckling_length_factor"], "m": 1}
    v |= steel.buckling(slot.plate, v, **free, beta_z=slot.beta_z, gamma_M1=1.0)
    checks = (bond.G1, timber.T1, timber.T2, timber.T3, timber.T4, timber.T5, timber.T6, timber.I1)
    ours = {one.id: v[one.demand] / v.get(one.resistance, 1) for one in (*checks, steel.S1, steel.S2, steel.S3)}
    ours |= {"kappa": v["kappa"], "f_x_k_MPa": v["f_xk"], "f_y_k_MPa": v["f_yk"], "beta_z_per_mm": slot.beta_z}
    ours |= {"tau_x_MPa": v["tau_x"], "tau_y_MPa": v["tau_y"], "F_90_N": v["F_90"], "F_tie_N": v["F_tie"]}
    return ours | {"L_cr_mm": v["L_cr"], "N_cr_N": v["N_cr"], "chi": v["chi"]}


def moisture(given, _):
    change = {"Delta_u": given["delta_u_percent"], "Delta_T": given["delta_T_K"], "service_class": 1}
    return {
        f"tau_{grain}_grain_slot_MPa": bond.restraint(_slot(given, grain, 75.0), **change)["tau_Delta"]
        for grain in ("end", "side")
    }


COMPUTED = {
    "we-engineering-estimate": estimate,
    "we-plate-capacities-*": plate_capacities,
    "lit-bathon-tension-*": bathon_tension,
    "lit-bathon-shear-*": bathon_shear,
    "lit-zhang-dowel-capacity": zhang_dowels,
    "lit-zhang-steel-links": zhang_links,
    "s0[12]-*": single_test,
    "s05-pretest": single_test,
    "s0[3-7]-*": series,
    "num-shear-lag-*": shear_lag,
    "num-tom-printed-form": tom_as_printed,
    "num-single-lap": one_lap,
    "num-softening-long-joint": softening,
    "num-winkler-long-beam": long_beam,
    "num-winkler-finite-plate": finite_beam,
    "num-peel-*": arm_peel,
    "num-model-against-tests": models_against_tests,
    "proposal-vs-*": proposal_against_tests,
    "proposal-fold-resolution": fold,
    "proposal-example-*": example,
    "proposal-moisture-restraint": moisture,
}
