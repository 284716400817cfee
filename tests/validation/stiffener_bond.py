"""Adhesives, the bond criterion, the closed forms and the bond-line model against the thesis on bonded stiffeners."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import chi
from bondplugin.materials.adhesives import PUBLISHED
from bondplugin.mechanics import bond_criterion, plated_beam, single_lap, stiffener_column
from bondplugin.mechanics.plated_beam import Member, PlatedBeam
from bondplugin.mechanics.sections import flat
from bondplugin.mechanics.shear_lag import ShearLag, k_tom
from bondplugin.mechanics.stiffener_bond import BondedPanel, Imperfection, PanelLoad, analyse
from bondplugin.mechanics.stiffener_bond_panel import design_imperfections
from bondplugin.mechanics.stiffener_bond_range import MODEL_FACTOR
from tests.validation import Comparison, cases

TITLE = "Bond line of a stiffener: the thesis"
REFERENCE = "bonded-stiffeners"
NOT_COMPUTED = {
    "lap-shear-*-alternative": "Test data for another way of making the specimens, which the thesis does not use.",
    "beam-tests-clamped": "The geometry of the bonded tie-down is only in a lost figure.",
    "plate-fe-end-details": "Solid FE results with no closed form. The table above sets them beside the model's.",
}
ADHESIVES = {"A": PUBLISHED["Elantech ADH 90.91"], "B": PUBLISHED["Teroson EP 5055"]}
A = ADHESIVES["A"]
STEEL = {"E": 210000, "nu": 0.3}


def criterion(sigma, tau, R_sigma, R_tau):
    arguments = {"sigma": sigma, "tau": tau, "R_sigma": R_sigma, "R_tau": R_tau}
    return {
        "F": bond_criterion.failure_index(**arguments),
        "load_proportional_utilisation": bond_criterion.utilisation(**arguments),
    }


def closed_form(given):
    first, second = (
        Member(E=given["E_MPa"], A=given[f"A{i}_mm2"], I=given[f"I{i}_mm4"], y=given[f"y{i}_mm"]) for i in (1, 2)
    )
    bond = {"b_a": given["bond_width_mm"], "t_a": given["ta_mm"], "E_a": given["Ea_MPa"], "G_a": given["Ga_MPa"]}
    beam = PlatedBeam(first=first, second=second, span=given["span_mm"], gap=given["gap_mm"], **bond)
    method = plated_beam.smith_teng if given["method"] == "Smith-Teng" else plated_beam.deng_lee_moy
    return dict(zip(("tau_end_MPa", "peel_end_MPa"), method(beam, q=given["q_N_per_mm"]), strict=True))


def central_flat(a, b, t, width, height, t_a=0.0):
    """The column of a central flat, and its plate-like and column-like critical stresses."""
    column = stiffener_column.column(strip=b / 2, t=t, front=flat(h=height, tw=width), t_a=t_a)
    plate = en.sigma_cr_sl(I_sl=column.I, A_sl=column.A, a=a, b_1=b / 2, b_2=b / 2, t=t, **STEEL)
    return column, plate, en.sigma_cr_c(I_sl=column.I, A_sl=column.A, a=a, E=STEEL["E"])


def equivalent_load(given):
    a, b, t, sigma = (given[key] for key in ("a_mm", "b_mm", "t_mm", "sigma_x_MPa"))
    width, height = given["stiffener_width_mm"], given["stiffener_height_mm"]
    column, plate_like, column_like = central_flat(a, b, t, width, height)
    xi = en.xi(sigma_cr_p=plate_like, sigma_cr_c=column_like)
    w_0 = stiffener_column.equivalent_bow(a=a, alpha_e=en.alpha_e(alpha=0.21, e=column.e, i=column.i), xi=xi)
    n = sigma / (column_like + (plate_like - column_like) * xi)
    q = plated_beam.equivalent_load(N=sigma * t * b / 2, w_0=w_0, a=a, n=n)
    first, second = (Member(E=STEEL["E"], A=w * h, I=w * h**3 / 12, y=h / 2) for w, h in ((b / 2, t), (width, height)))
    beam = PlatedBeam(
        first=first, second=second, span=a, gap=given["gap_mm"], b_a=width, t_a=given["ta_mm"], E_a=A.E, G_a=A.G
    )
    values = (q, *plated_beam.deng_lee_moy(beam, q=q), *plated_beam.axial_transfer_shear(beam, sigma_x=sigma))
    names = ("q_N_per_mm", "tau_end_MPa", "peel_end_MPa", "tau_shear_lag_low_MPa", "tau_shear_lag_high_MPa")
    return dict(zip(names, values, strict=True))


def load_levels(given):
    levels = []
    keys = ("b_over_t", "t_mm", "aspect_ratio", "stiffener_height_mm")
    for slenderness, t, alpha, height in zip(*(given[key] for key in keys), strict=True):
        b = slenderness * t
        column, plate_like, column_like = central_flat(alpha * b, b, t, given["stiffener_width_mm"], height)
        lambda_p = en.lambda_p(alpha_ult=given["fy_MPa"], alpha_cr=plate_like)
        rho = en.rho_c(
            rho=en.rho_annex_b(lambda_p=lambda_p, alpha_p=given["alpha_p"], lambda_p0=given["lambda_p0"]),
            chi_c=chi(lambda_bar=lambda_p, alpha=en.alpha_e(alpha=given["alpha_curve"], e=column.e, i=column.i)),
            xi=en.xi(sigma_cr_p=plate_like, sigma_cr_c=column_like),
        )
        levels.append(given["load_fraction"] * rho * given["fy_MPa"] / given["gamma_M1"])
    return {"sigma_x_MPa": levels}


def lap(given):
    E, nu, t, l, P = (given[key] for key in ("E_MPa", "nu", "t_mm", "overlap_mm", "P_N_per_mm"))
    joint = single_lap.SingleLap(
        overlap=l, t=t, E=E, nu=nu, t_a=given["ta_mm"], G_a=given["Ga_MPa"], E_a=given["Ea_MPa"]
    )
    G = E / (2 * (1 + nu))
    k = k_tom(G_a=joint.G_a, t_a=joint.t_a, t_1=t, G_1=G, t_2=t, G_2=G)
    return {
        "tau_ratio_TMO": ShearLag(k=k, S_1=E * t, S_2=E * t, l=l).kappa,
        "tau_ratio_GR": single_lap.goland_reissner_concentration(joint, P=P),
        "tau_ratio_HS": single_lap.hart_smith_concentration(joint, P=P),
        "peel_ratio_GR": single_lap.goland_reissner_peel(joint, P=P) * l / P,
        "peel_ratio_HS": single_lap.hart_smith_peel(joint, P=P) * l / P,
    }


def supported_beams(given):
    section = {"S": given["S_mm3"], "I": given["I_mm4"], "b_a": given["bond_width_mm"]}
    taus = [plated_beam.supported_end_shear(V=500 * load, **section) for load in given["total_load_kN"]]
    # Shear and moment keep their ratio; the first series broke at 51.1 kNm.
    moment = cases(REFERENCE)["beam-tests-supported"]["expected"]["M_max_kNm"][0]
    return {"tau_max_MPa": taus, "tau_at_M_el_MPa": taus[0] * given["M_el_kNm"] / moment}


def ours(case):
    name, given, printed = case["id"], case["inputs"], case["expected"]
    adhesive = ADHESIVES.get(str(given.get("adhesive")))
    if name.startswith("criterion-"):
        return criterion(*(given[f"{key}_MPa"] for key in ("sigma", "tau", "R_sigma", "R_tau")))
    if name.startswith(("dlm-", "smith-teng-", "beam-test-")):
        return closed_form(given)
    if name.startswith("equivalent-load-"):
        return equivalent_load(given)
    if name.startswith("lap-l"):
        return lap(given)
    if name.startswith("bulk-"):
        return {"E_MPa": adhesive.E}
    if name.startswith("shear-modulus-"):
        return {"G_isotropic_MPa": adhesive.G}
    if name.startswith("butt-joint-"):
        return {"R_sigma_mean_MPa": adhesive.peel_strength}
    if name in ("lap-shear-A", "lap-shear-B"):
        return {"R_tau_mean_MPa": [adhesive.shear_strength_at(t_a) for t_a in given["ta_mm"]]}
    if name == "arcan-A":
        sigma, tau = printed["sigma_nominal_MPa"], printed["tau_nominal_MPa"]
        return {
            "F_with_own_end_points": criterion(sigma, tau, max(sigma), max(tau))["F"],
            "F_with_41_0_and_21_8": criterion(sigma, tau, A.peel_strength, A.shear_strength_at(2))["F"],
        }
    if name == "example-bond-fe":
        return {"F": criterion(printed["peel_MPa"], printed["shear_MPa"], A.peel_strength, A.shear_strength_at(8))["F"]}
    other = {"annex-a7-load-levels": load_levels, "beam-tests-supported": supported_beams}
    return other[name](given) if name in other else {}


def comparisons():
    for case in cases(REFERENCE).values():
        for key, value in ours(case).items():
            references = []
            if key in case["expected"] and key not in case["outside_tolerance"]:
                references.append((case["expected"][key], case["source"], case["tolerance"] or {"rel": 1e-9}))
            if key in (case["recomputed"] or {}):
                references.append((case["recomputed"][key], f"{case['source']}; recalculated", {"rel": 1e-3}))
            assert references, f"{case['id']} has no {key}"
            for reference, source, tolerance in references:
                for i, (theirs, mine) in enumerate(zip(np.atleast_1d(reference), np.atleast_1d(value), strict=True)):
                    quantity = f"{key} [{i + 1}]" if isinstance(reference, list) else key
                    yield Comparison(case["id"], quantity, float(theirs), float(mine), source, **tolerance)


@dataclass(frozen=True)
class ModelRow:
    """One FE value of the thesis, the model's for the same panel, and what a design would use."""

    case: str
    quantity: str
    fe: float
    model: float
    design: float


def _rows(name, panel, load, bow, peel, shear, *, over_width=False):
    def peaks(found):
        across = np.trapezoid(found.peel, found.y) / panel.bond_width if over_width else found.peel
        return float(across.max()), float(np.abs(found.shear_x).max())

    same = analyse(panel, load, [Imperfection(bow)])
    design = same if panel.long_edges_free else analyse(panel, load, design_imperfections(panel, load))
    for quantity, fe, model, worst in zip(("peel", "shear"), (peel, shear), peaks(same), peaks(design), strict=True):
        if fe is not None:
            yield ModelRow(name, quantity, fe, model, MODEL_FACTOR * worst)


def _beam(case):
    given, fe = case["inputs"], case["expected"]
    t, width, height = 2 * given["y1_mm"], given["bond_width_mm"], 2 * given["y2_mm"]
    b, bars = given["A1_mm2"] / t, "bars" in case["id"]
    panel = BondedPanel(
        a=given["span_mm"],
        b=b,
        t=t,
        b_1=b / 2,
        width=width,
        height=height,
        wall=None if bars else (width - (width**2 - given["A2_mm2"]) ** 0.5) / 2,
        corner_radius=0,
        gap=given["gap_mm"],
        t_a=given["ta_mm"],
        E_a=given["Ea_MPa"],
        G_a=given["Ga_MPa"],
        long_edges_free=True,
    )
    load = PanelLoad(q=given["q_N_per_mm"])
    return _rows(case["id"], panel, load, 0, fe["peel_FE_MPa"], fe["tau_FE_MPa"], over_width=bars)


def _panel(given, **rest):
    size = {"a": given["a_mm"], "b": given["b_mm"], "t": given["t_mm"], "b_1": given.get("b1_mm", given["b_mm"] / 2)}
    return BondedPanel(**size, E=given.get("E_MPa", 210000), E_a=A.E, G_a=A.G, corner_radius=0, **rest)


def _annex_a7(case):
    given, fe = case["inputs"], case["expected"]
    section = {"width": given["stiffener_width_mm"], "height": given["stiffener_height_mm"], "wall": None}
    panel = _panel(given, gap=given["gap_mm"], t_a=given["ta_mm"], t_a_mid=given["ta_mm"], **section)
    load = PanelLoad(sigma_1=given["sigma_x_MPa"], sigma_2=given["sigma_x_MPa"])
    peel, shear = (max((fe[key] for key in fe if key.startswith(kind)), default=None) for kind in ("peel_FE", "tau_FE"))
    return _rows(case["id"], panel, load, panel.w_0, peel, shear)


def _plates(known):
    shs_40 = {"width": 40, "height": 40, "wall": 3}
    given, fe = (known["plate-fe-end-details"][key] for key in ("inputs", "expected"))
    panel = _panel(given, gap=given["gap_mm"], t_a=given["ta_end_mm"], **shs_40)
    resistance = known["plate-test-bonded-1"]["expected"]["sigma_Rd_MPa"]
    load = PanelLoad(sigma_1=resistance, sigma_2=resistance)
    for name, i in (("free end", 0), ("angle", 2)):
        held = replace(panel, held_down=name == "angle")
        yield from _rows(f"plate-fe-end-details, {name}", held, load, panel.w_0, fe["peel_MPa"][i], fe["shear_MPa"][i])
    for name, stresses in (("1", "criterion-plate-test-1-yield"), ("2", "criterion-plate-test-2")):
        test, fe = known[f"plate-test-bonded-{name}"], known[stresses]["inputs"]
        given, sigma = test["inputs"], test["expected"]["sigma_test_MPa"]
        ends, middle = given["ta_end_mm"], given["ta_mid_mm"]
        panel = _panel(given, gap=given["gap_mm"], t_a=ends, t_a_mid=middle, bow=abs(ends - middle), **shs_40)
        load = PanelLoad(sigma_1=sigma, sigma_2=sigma)
        yield from _rows(test["id"], panel, load, ends - middle, fe["sigma_MPa"], fe["tau_MPa"])


def _example(case):
    given, fe = case["inputs"], case["expected"]
    bond = {"gap": given["t_mm"], "t_a": given["ta_end_mm"], "t_a_mid": given["ta_mid_mm"]}
    panel = _panel(given, width=140, height=140, wall=5, **bond)
    load = PanelLoad(sigma_1=given["sigma_1_MPa"], sigma_2=given["psi"] * given["sigma_1_MPa"], tau=given["tau_MPa"])
    yield from _rows(case["id"], panel, load, panel.w_0, max(fe["peel_MPa"]), max(fe["shear_MPa"]))
    held = replace(panel, held_down=True)
    yield from _rows(
        f"{case['id']}, angle", held, load, panel.w_0, fe["with_angle_peel_MPa"], fe["with_angle_shear_MPa"]
    )


@cache
def model_rows():
    known, rows = cases(REFERENCE), []
    for name, case in known.items():
        if name.startswith(("dlm-bars-", "beam-test-")):
            rows += _beam(case)
        elif name.startswith("equivalent-load-"):
            rows += _annex_a7(case)
    return [*rows, *_plates(known), *_example(known["example-bond-fe"])]


def introduction(folder):
    lines = [
        "Closed forms are compared with the value that the thesis prints and with an independent recalculation. "
        "Where the printed value is known not to reproduce, only the recalculation is used. The thesis's corrected "
        "lap peel (Eq. 5.23 to 5.25) is not implemented.",
        "",
        "The table sets the [bond-line model](../bond-line-model.md) beside the thesis's solid FE stresses, in MPa. "
        "*Model* is the peak for a bow towards the stiffener (away from it in plate test 2) with flat subpanels and no "
        "factor. *Design* is the worst of the four design imperfections times the model factor. Peel in the solid "
        "bars is averaged over the width, as in the thesis. The example's gap (taken as t), the load of the end "
        "details (taken as the design resistance) and several inputs of Annex A7 are inferred. An end plate bonded to "
        "the cross girder, the bonded tie-down and the state after the peak load are not modelled.",
        "",
        "| Case | Stress | Thesis FE | Model | Model / FE | Within 25 % | Design |",
        "|---|---|--:|--:|--:|---|--:|",
    ]
    for row in model_rows():
        ratio = f"{row.model / row.fe:.2f}" if row.fe else "–"
        hit = "yes" if abs(row.model - row.fe) <= 0.25 * row.fe else "**no**"
        lines.append(
            f"| {row.case} | {row.quantity} | {row.fe:.1f} | {row.model:.1f} | {ratio} | {hit} | {row.design:.1f} |"
        )
    return "\n".join(lines) + "\n"
