"""Plates on concrete: Ranisch's thesis, the present-day models and our design value."""

import math
from dataclasses import replace
from fnmatch import fnmatch

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bondplugin.mechanics import concrete_anchorage as models
from bondplugin.mechanics import ranisch, single_lap
from bondplugin.mechanics.bond_slip import BondLaw, BondSlip, long_joint_capacity
from bondplugin.mechanics.tension_member import PlatedTie
from tests.validation import cases
from tests.validation.lap_joints import compare

TITLE = "Steel plates on concrete"
REFERENCE = "plates-on-concrete"
NOT_COMPUTED = {
    "concave-rise": "One test series on a kinked surface, which no model here covers.",
    "long-plate-cracks": "Not a failure load, and the plate's section is not given.",
    "thirty-bond-tests": "The results appear in figures only.",
    "bresson-anchorage": "Thickness and concrete strength are not given.",
    "sustained-load": "Observations with no model; the permanent-force limit rests on them.",
    "fatigue-*": "Observations with no model; fatigue is not checked.",
    "trrl-beam-*": "The section is in a figure only, and the plated beams failed in a mode that is not covered.",
    "cirodde-heat": "The heat treatments are in a figure only.",
    "hugenschmidt-temperature": "Values of particular products.",
}


def introduction(folder):
    return (
        "The thesis tabulates four mean failure loads (`table-4.19-test-*`). Its own model falls short of them by far "
        "more than the 5 % that it claims, so those cases compare each model with a recalculation, and "
        "`prediction_over_test` shows how the models meet the tests: above 1 is unsafe."
    )


def thesis(given, **changes):
    plate = {"b": given["b_mm"], "t": given.get("t_mm"), "l": given.get("l_mm", 1000), "A_b": given.get("Ab_mm2")}
    return ranisch.Ranisch(**plate | changes)


def anchorage(given):
    return models.Anchorage(
        b=given["b_mm"],
        t=given["t_mm"],
        l=given["l_mm"],
        E=given["E_MPa"],
        b_c=given["bc_mm"],
        t_c=given["Ab_mm2"] / given["bc_mm"],
        f_c=given["fc_cylinder_MPa"],
    )


def predictions(given):
    old, new = thesis(given), anchorage(given)
    f_ct = ranisch.tensile_strength(cube_strength=given["cube_strength_MPa"])
    return {
        "eq_5_40": old.Z_5_40(),
        "eq_5_38": old.Z_5_38(),
        "eq_5_23_printed": old.Z_5_23(printed=True),
        "pull_pull_corrected": old.Z_5_23(printed=False),
        "chen_teng_mean": new.chen_teng(K=models.CHEN_TENG_MEAN),
        "chen_teng_char": new.chen_teng(K=models.CHEN_TENG_DESIGN),
        "fib14": new.fib_bulletin_14(f_ct=f_ct),
        "fib_mc_mean": new.model_code(k=models.MODEL_CODE_MEAN, f_ct=f_ct),
        "fib_mc_char": new.model_code(k=models.MODEL_CODE_CHARACTERISTIC, f_ct=f_ct),
        "dafstb_char": new.dafstb(f_s=f_ct),
        "annex_j_char": new.annex_j(f_s=f_ct),
        "proposed_char": new.Z_Rk(),
        "proposed_design": new.Z_Rd(f_y=240, gamma_b=1.5, gamma_M0=1),
    }


def _table_test(case):
    flat = {f"{group} {key}": value for group, values in case["recomputed"].items() for key, value in values.items()}
    ours = {}
    for key, value in predictions(case["inputs"]).items():
        ours |= {f"prediction_N {key}": value, f"prediction_over_test {key}": value / case["expected"]["Zu_N"]}
    return compare(case | {"recomputed": flat}, ours)


def _table_ratio(given):
    f_ct = ranisch.tensile_strength(cube_strength=given["cube_strength_MPa"])
    return {"tau_m_over_cube_2_3": given["Zu_N"] / (given["b_mm"] * given["l_mm"]) / (f_ct / 0.26)}


def _strength_rule(given):
    # The thesis's own rule is not part of the product, since it gives 0.6 for equal strengths.
    return {
        "Zu2_N": 0.6 * given["Zu1_N"] * given["cube2_MPa"] / given["cube1_MPa"],
        "Zu2_cube_root_rule_N": given["Zu1_N"] * ranisch.strength_factor(cube_strength=given["cube2_MPa"]),
    }


def _volkersen(given):
    def limit(d):
        law = BondLaw.brittle(k=given["G_MPa"] / d, tau_f=given["tau_max_MPa"])
        return replace(thesis(given).joint(), law=law, elements=4000).capacity().force

    return {"Z_limit_N": limit(given["d_mm"]), "with_d_1mm_N": limit(1.0)}


def _deviation(given):
    def shortfall(l):
        return 1 - thesis(given, l=l).Z_5_40() / thesis(given, l=l).Z_5_23(printed=True)

    return {
        "length_for_5_percent_mm": brentq(lambda l: shortfall(l) - 0.05, 500, 1000),
        "shortfall_at_700mm": shortfall(700),
    }


def _ladner_length(b, t):
    return brentq(lambda l: ranisch.ladner_weder(b=b, t=t, l=l) - 1, 1, 1e6)


def _ladner_peaks(given):
    plates = [(given["bond_area_mm2"] / l, l) for l in given["l_mm"]]
    return {
        "Zu_over_Zyield_eq_3_43": [ranisch.ladner_weder(b=b, t=given["plate_area_mm2"] / b, l=l) for b, l in plates]
    }


def _model(given):
    plate = thesis(given)
    return {
        "eq_5_40_N": plate.Z_5_40(),
        "eq_5_38_N": plate.Z_5_38(),
        "eq_5_23_printed_N": plate.Z_5_23(printed=True),
        "pull_pull_corrected_N": plate.Z_5_23(printed=False),
        "push_pull_N": plate.joint(push_pull=True).capacity().force,
    }


def _profile(given):
    plate, state = thesis(given), {"Z": given["Z_N"], "printed": given["p"] < 0}
    x = np.linspace(0, plate.l, 2001)
    tau = plate.tau(x, **state)
    return {
        "x1_mm": plate.softened_length(**state),
        "tau_loaded_end_MPa": tau[0],
        "tau_plate_end_MPa": tau[-1],
        "bond_force_N": plate.b * np.trapezoid(tau, x),
    }


def _required_length(given):
    Z_u = ranisch.GLOBAL_FACTOR * given["service_force_N"]
    return {"Zu_N": Z_u, "l_required_mm": thesis(given).l_required(Z_u=Z_u)}


def _optimum(given):
    best = minimize_scalar(lambda t: -thesis(given, t=t, A_b=given["bc_mm"] * given["tc_mm"]).Z_5_40(), bounds=(1, 18))
    return {"t_opt_mm": best.x, "Zu_max_N": -best.fun}


def _full_range(given):
    b, l, law = given["b_mm"], given["l_mm"], BondLaw((given["s1_mm"], given["sf_mm"]), (given["tau1_MPa"], 0.0))
    bars = {"b": b, "EA_1": given["E_MPa"] * b * given["t_mm"], "EA_2": given["Ec_MPa"] * given["Ab_mm2"]}
    closed = models.Yuan(tau_1=given["tau1_MPa"], s_1=given["s1_mm"], s_f=given["sf_mm"], **bars)
    return {
        "peak_N": closed.peak(l=l),
        "long_joint_N": long_joint_capacity(G_f=law.G_f, arrangement="push-pull", **bars),
        "effective_length_mm": closed.effective_length(),
        "max_loaded_end_slip_mm": BondSlip(law=law, l=l, arrangement="push-pull", **bars).curve().slip_0.max(),
    }


def _proposed(given):
    plate = anchorage(given)
    Z_Rd = plate.Z_Rd(f_y=given["fy_MPa"], gamma_b=given["gamma_b"], gamma_M0=given["gamma_M0"])
    return {
        "Le_mm": plate.L_e,
        "chen_teng_mean_N": plate.chen_teng(K=models.CHEN_TENG_MEAN),
        "chen_teng_char_N": plate.chen_teng(K=models.CHEN_TENG_DESIGN),
        "ranisch_N": plate.Z_R(),
        "ZRk_N": plate.Z_Rk(),
        "ZRd_N": Z_Rd,
        "utilisation": given["ZEd_N"] / Z_Rd,
    }


def _tie_ratio(given):
    bar = math.pi * given["bar_diameter_mm"] ** 2 / 4
    A_s, A_L = given["bars_strengthened"] * bar, (given["bars_control"] - given["bars_strengthened"]) * bar
    return {"eta": PlatedTie(A_b=A_s / 0.0042, A_s=A_s, A_L=A_L, E=205_000, n=8, f_ct=2.67, f_y=420).eta}


def _tie(given):
    half, strain = given["mu_total"] / 2, given["mean_strain"]
    tie = PlatedTie(A_b=1, A_s=half, A_L=half, E=given["E_MPa"], n=given["n"], f_ct=given["fct_MPa"], f_y=420)
    N = brentq(lambda N: tie.mean_strain(N=N) - strain, 1e-3, 400 * tie.mu)
    return {"k_D": tie.k_D(strain=strain), "steel_stress_in_crack_MPa": N / tie.mu}


def _single_lap(given):
    names = {"overlap": "l_mm", "t": "t_mm", "E": "E_MPa", "nu": "nu", "t_a": "d_mm", "G_a": "G_MPa", "E_a": "Ea_MPa"}
    return single_lap.SingleLap(**{name: given[key] for name, key in names.items()}), given["F_N"] / given["b_mm"]


def _goland_reissner(given):
    lap, P = _single_lap(given)
    x = np.linspace(-lap.c, lap.c, 20_001)
    shear, peel = single_lap.goland_reissner_shear(lap, P=P, x=x), single_lap.goland_reissner_peel(lap, P=P, x=x)
    return {
        "k_GR": single_lap.goland_reissner_moment_factor(lap, P=P),
        "tau_max_MPa": shear.max(),
        "peel_max_MPa": peel.max(),
        "shear_resultant_N": given["b_mm"] * np.trapezoid(shear, x),
        "peel_resultant_N": given["b_mm"] * np.trapezoid(peel, x),
    }


def _hart_smith(given):
    lap, P = _single_lap(given)
    return {
        "k_HS": single_lap.hart_smith_moment_factor(lap, P=P),
        "tau_max_MPa": single_lap.hart_smith_shear(lap, P=P),
        "peel_max_MPa": single_lap.hart_smith_peel(lap, P=P),
    }


def _endless_lap(given):
    lap, P = _single_lap(cases(REFERENCE)["hart-smith"]["inputs"] | {"l_mm": 1e7})
    return {
        "k_GR": single_lap.goland_reissner_moment_factor(lap, P=P),
        "k_HS": single_lap.hart_smith_moment_factor(lap, P=P),
    }


_BY_PATTERN = {
    "table-5.4-gamma1": lambda given: {"gamma1": ranisch.Ranisch(b=100, t=5, l=500, A_b=15_000).gamma_1},
    "table-4.19-ratio-*": _table_ratio,
    "concrete-strength-rule-*": _strength_rule,
    "volkersen-limit-*": _volkersen,
    "eq-5.40-deviation": _deviation,
    "ladner-3.44": lambda given: {"sqrt_lb_over_t": math.sqrt(_ladner_length(1, 1))},
    "ladner-6x100": lambda given: {"l_mm": _ladner_length(given["b_mm"], given["t_mm"])},
    "ladner-weder-peaks": _ladner_peaks,
    "model-*": _model,
    "stress-profile-*": _profile,
    "required-length": _required_length,
    "optimum-thickness": _optimum,
    "full-range-*": _full_range,
    "proposed-design-*": _proposed,
    "tension-member-ratio": _tie_ratio,
    "tension-stiffness-*": _tie,
    "goland-reissner": _goland_reissner,
    "hart-smith": _hart_smith,
    "goland-reissner-limit": _endless_lap,
}


def comparisons():
    for name, case in cases(REFERENCE).items():
        if name.startswith("table-4.19-test"):
            yield from _table_test(case)
        elif not any(fnmatch(name, pattern) for pattern in NOT_COMPUTED):
            compute = next(function for pattern, function in _BY_PATTERN.items() if fnmatch(name, pattern))
            yield from compare(case, compute(case["inputs"]))
