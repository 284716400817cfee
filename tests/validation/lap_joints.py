"""Double laps, their calibration, the nonlinear solver and shear flow."""

import numpy as np
from scipy.integrate import simpson
from scipy.optimize import brentq

from bondplugin.materials.adhesives import PUBLISHED
from bondplugin.mechanics.bond_slip import BondLaw, BondSlip, long_joint_capacity
from bondplugin.mechanics.double_lap import DoubleLap, Taper, failure_load
from bondplugin.mechanics.lap_calibration import Specimen, fit
from bondplugin.mechanics.shear_flow import BuiltUp, Component, Interface
from bondplugin.mechanics.shear_lag import ShearLag
from tests.validation import Comparison, cases

TITLE = "Lap joints and shear flow"
REFERENCE = "lap-joints-and-shear-flow"
NOT_COMPUTED = {
    "series-in-figures": "The single results appear in figures only.",
    "built-up-exercise": "The section and its answers are lost; t-section stands in for it.",
    "taper-ratio-measured": "A quotient of two test results, in which no model takes part.",
}


def introduction(folder):
    return (
        "Szépe and Platthy print few numbers, so most references here are independent calculations. Two of their "
        "statements do not reproduce (`length-limit`, `taper-test-stresses`); those cases are compared with a "
        "recalculation. `taper-ratio-theory` rests on an overlap that the paper does not state."
    )


def compare(case, ours):
    """Each of our values against the case's expected and recomputed ones, by the conventions of the reference file."""
    trusted = case["expected"] if case["tolerance"] else {}
    recomputed = case["recomputed"] or {}
    assert set(trusted) <= set(ours), f"{case['id']} has numbers that we do not compute"
    for key, value in ours.items():
        if key in trusted:
            reference, source, tolerance = trusted[key], case["source"], case["tolerance"]
        else:
            reference, source, tolerance = recomputed[key], f"{case['source']}; recalculated", {"rel": 1e-3}
        for index, (theirs, mine) in enumerate(zip(np.atleast_1d(reference), np.atleast_1d(value), strict=True)):
            name = f"{key} [{index + 1}]" if isinstance(reference, list) else key
            yield Comparison(case["id"], name, float(theirs), float(mine), source, **tolerance)


def lap(s_1, s_2, a, kappa, tip=None, both=False):
    taper = None if tip is None else Taper(tip=tip, length=a)
    return DoubleLap(a=a, s_1=s_1, s_2=s_2, E_1=1, E_2=1, c=kappa, taper_1=taper, taper_2=taper if both else None)


def overstatement(*arguments):
    return max(lap(*arguments).approximate()) / max(lap(*arguments).exact()) - 1


def _paper(name, given):
    kappa, epamin = given.get("c_over_E_per_mm"), PUBLISHED["Epamin II"]

    def gain(a, method, tip=0.0):
        return max(method(lap(3, 1.5, a, kappa))) / max(method(lap(3, 1.5, a, kappa, tip)))

    if name == "aluminium-c-over-E":
        E = 210_000 / given["E_steel_over_E_al"]
        joint = DoubleLap(a=1, s_1=1, s_2=1, E_1=E, E_2=E, c=given["c_over_E_steel_per_mm"] * 210_000)
        return {"c_over_E_per_mm": joint.slenderness}
    if name == "adhesive-constants":
        return {"tau_B0_MPa": epamin.tau_b0, "c_for_E_210000_N_per_mm3": epamin.slip_constant}
    if name == "approximation-error-case-1":
        return {"error": overstatement(1, 1, 1, 2), "error_for_s1_2s2": overstatement(2, 1, 1, 2)}
    if name == "length-limit":
        return {
            "a_max_over_sqrt_s_sqrt_mm": brentq(lambda a: lap(1, 1, a, kappa).slenderness - 2, 1, 100),
            "error_at_45_case_1": overstatement(1, 1, 45, kappa),
            "error_at_45_case_2_s_is_s2": overstatement(2, 1, 45, kappa),
            "error_at_45_case_2_s_is_s1": overstatement(1, 0.5, 45, kappa),
        }
    if name == "taper-ratio-theory":
        return {
            "ratio": gain(30, DoubleLap.exact),
            "ratio_eq_8_10_11": gain(30, DoubleLap.approximate),
            "a_giving_1_103_with_eq_8_10_11_mm": brentq(lambda a: gain(a, DoubleLap.approximate) - 1.103, 10, 50),
            "ratio_eq_8_10_11_at_a_35": gain(35, DoubleLap.approximate),
        }
    assert name == "taper-test-stresses"
    return {
        f"{kind}_tau_m_kgf_cm2": [320 / max(lap(3, 1.5, a, kappa, tip).approximate()) for a in given["a_mm"]]
        for kind, tip in (("prismatic", None), ("tapered", 0.0))
    }


def _double_lap(name, given):
    s_1, s_2, a, kappa = given["s1_mm"], given["s2_mm"], given["a_mm"], given["c_over_E_per_mm"]
    tip = given.get("tip_thickness_mm", given.get("both_taper_to_mm"))
    joint = lap(s_1, s_2, a, kappa, tip, both=name == "double-taper")
    ours = dict(zip(("K0_exact", "Ka_exact"), joint.exact(), strict=True))
    if name == "overflow-guard":
        ours["lambda_a"] = ShearLag(k=kappa, S_1=s_1, S_2=s_2, l=a).omega * a
        ours["capacity_per_face_N_per_mm"] = failure_load(b=0.5, a=a, tau_B0=given["tau_B0_MPa"], K=max(joint.exact()))
    elif name != "double-taper":
        ours["K0_approx"], ours["Ka_approx"] = joint.approximate()
    if "b_mm" in given:
        for kind, K in (("exact", joint.exact()), ("approx", joint.approximate())):
            ours[f"joint_capacity_{kind}_N"] = failure_load(b=given["b_mm"], a=a, tau_B0=given["tau_B0_MPa"], K=max(K))
    return ours


def _calibration(name, given):
    specimens = [
        Specimen(a=a, s_1=given["s1_mm"], s_2=given["s2_mm"], E=1, tau_m=tau_m)
        for a, tau_m in zip(given["a_mm"], given["tau_m_MPa"], strict=True)
    ]
    ours = {}
    for kind, equations in (("approx", "approximate"), ("exact", "exact")):
        found = fit(specimens, equations=equations)
        ours |= {f"c_over_E_{kind}_per_mm": found.c, f"tau_B0_{kind}_MPa": found.tau_B0}
    return ours


def _softening(name, given):
    law = BondLaw((given["s1_mm"], given["sf_mm"]), (given["tau1_MPa"], 0.0))
    joint = {"b": given["b_mm"], "EA_1": given["EA1_N"], "EA_2": given["EA2_N"], "arrangement": "pull-pull"}
    solved = BondSlip(law=law, l=given["l_mm"], **joint).capacity().force
    assert abs(solved / long_joint_capacity(G_f=law.G_f, **joint) - 1) < 2e-3
    return {"peak_N": solved}


def stack(*layers):
    """Rectangles (b, h, E) from the top down, each joined to the next; z is the depth."""
    depths = np.cumsum([0, *(h for _, h, _ in layers)])
    parts = [Component.rectangle(b=b, h=h, z=top + h / 2, E=E) for (b, h, E), top in zip(layers, depths, strict=False)]
    return BuiltUp(parts, [Interface(index, index + 1) for index in range(len(parts) - 1)])


def _rectangle(name, given):
    b, h, V = given.get("b_mm", 1), given.get("h_mm", 1), given.get("V_N", 1)

    def tau(z):
        beyond = min(max(h / 2 - z, 1e-12 * h), h - 1e-12 * h)
        return stack((b, beyond, 1), (b, h - beyond, 1)).flows(V=V)[0] / b

    if name == "rectangle-coefficient":
        return {"tau_A_over_V": [tau(z) for z in given["z_over_h"]]}
    depth = np.linspace(-h / 2, h / 2, 5)
    return {"tau_MPa": [tau(z) for z in given["z_mm"]], "resultant_N": b * simpson([tau(z) for z in depth], x=depth)}


def _tee(name, given):
    flange, t, h, V = (
        (given["flange_b_mm"], given["flange_t_mm"], 1),
        given["web_t_mm"],
        given["web_h_mm"],
        given["V_N"],
    )
    section = stack(flange, (t, h, 1))
    q, above = section.flows(V=V)[0], section.centroid[1] - flange[1]
    return {
        "centroid_from_top_mm": section.centroid[1],
        "I_mm4": section.stiffness[0],
        "S_joint_mm3": section.first_moments()[0],
        "q_N_per_mm": q,
        "tau_max_MPa": stack(flange, (t, above, 1), (t, h - above, 1)).flows(V=V)[1] / t,
        "tau_joint_MPa": q / t,
        "tau_weld_MPa": q / (given["welds"] * given["weld_throat_mm"]),
        "bolt_force_N": q * given["bolt_spacing_mm"],
    }


def _two_materials(name, given):
    beam = given["beam_b_mm"], given["beam_h_mm"], given["beam_E_MPa"]
    section = stack(beam, (given["plate_b_mm"], given["plate_t_mm"], given["plate_E_MPa"]))
    q = section.flows(V=given["V_N"])[0]
    return {
        "centroid_from_top_mm": section.centroid[1],
        "I_transformed_mm4": section.stiffness[0] / given["beam_E_MPa"],
        "q_N_per_mm": q,
        "tau_joint_MPa": q / given["plate_b_mm"],
    }


_BY_PREFIX = {
    ("prismatic", "tapered", "double-taper", "overflow"): _double_lap,
    "calibration": _calibration,
    "softening": _softening,
    "rectangle": _rectangle,
    "t-section": _tee,
    "two-materials": _two_materials,
    "": _paper,
}


def comparisons():
    for name, case in cases(REFERENCE).items():
        if name not in NOT_COMPUTED:
            compute = next(function for prefix, function in _BY_PREFIX.items() if name.startswith(prefix))
            yield from compare(case, compute(name, case["inputs"]))
