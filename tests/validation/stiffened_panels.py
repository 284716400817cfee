"""Buckling of stiffened panels against the thesis on bonded buckling stiffeners.

Where a case gives real sections it goes through the whole check. Where it gives the thesis's own section values or
choices, it goes through the formulas that the check calls.
"""

import math
from types import SimpleNamespace

import bondplugin
from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import chi
from bondplugin.mechanics import stiffener_column
from tests.validation import Comparison, cases

TITLE = "Buckling of stiffened panels"
REFERENCE = "bonded-stiffeners"
NOT_COMPUTED = {}

FLAT = {"StiffenerShape": "flat", "StiffenerHeight": 40, "StiffenerThickness": 10}
SHS_40 = {"StiffenerShape": "hollow", "StiffenerHeight": 40, "StiffenerWidth": 40, "StiffenerThickness": 3}
SHS_40["CornerRadius"] = 0


def introduction(folder):
    return (
        "Each number is compared with the value that the thesis prints, to the thesis's rounding, and with an "
        "independent recalculation, to 0.1 %. Misprinted values are compared with the recalculation alone. "
        "The method is in [stiffeners](../stiffeners.md).\n"
    )


def values(given, check, part="", options=None, **inputs):
    """The working of one check, for a welded bay of the case's size."""
    sigma = given.get("sigma_1_MPa", 50)
    joint = bondplugin.check_joint(
        "stiffener",
        actions=[{"SigmaTop": sigma, "SigmaBottom": sigma * given.get("psi", 1), "Tau": given.get("tau_MPa", 0)}],
        config={"stiffeners": {"gamma_M1": given["gamma_M1"], **(options or {})}},
        PanelLength=given["a_mm"],
        PanelWidth=given["b_mm"],
        PanelThickness=given["t_mm"],
        YieldStrength=given["fy_MPa"],
        ElasticModulus=given.get("E_MPa", 210000),
        **{"Fixing": "welded", "EndGap": 0, "PositiveStress": "compression", "EndPost": "rigid", **inputs},
    )
    row = next(row for row in joint.checks if row.id == check and row.part == part)
    return {**row.values, "utilisation": row.utilisation, "sigma_Rd": sigma / row.utilisation}


def class_3(given):
    sigma_E = en.sigma_E(t=1, b=1, E=210000, nu=0.3)
    limit = en.lambda_p_limit(psi=given["psi"])
    return {"c_over_t": limit * math.sqrt(en.k_sigma(psi=given["psi"]) * sigma_E / given["fy_MPa"])}


def gamma(given):
    return {"gamma_sl": en.gamma_sl(I_sl=given["I_sl_mm4"], b=given["b_mm"], t=given["t_mm"])}


def section(given):
    h = given["h_stiffener_mm"]
    front = SimpleNamespace(area=given["A_stiffener_mm2"], I_y=given["I_stiffener_mm4"], z_c=h / 2, h=h)
    found = stiffener_column.column(strip=given["strip_mm"], t=given["t_mm"], front=front, t_a=given["ta_mm"])
    return {"A": found.A, "I": found.I, "e_plate": found.e_plate, "e_stiffener": found.e_stiffener}


def bare_plate(given):
    found = values(given, "B1", "subpanel 1", StiffenerCount=0)
    return {**found, "sigma_cr": found["sigma_cr_p"]}


def example_subpanel(given):
    found = bare_plate(given)
    # The thesis uses the rigid end post's curve below its range, where it is the lower one.
    chi_w = 1.37 / (0.7 + found["lambda_p"])
    sigma_eq = en.sigma_eq(sigma_x=found["sigma_1"], sigma_z=0, tau=found["tau"], rho_x=found["rho_x"], chi_w=chi_w)
    by_table = {f"{name}_table_3_3": found[name] for name in ("chi_w", "sigma_eq", "utilisation")}
    return {**found, **by_table, "chi_w": chi_w, "sigma_eq": sigma_eq, "utilisation": sigma_eq / found["f_yd"]}


def printed_section(given):
    """The whole panel from the thesis's own A_sl, I_sl and e."""
    a, b, t, E, nu, f_y = (given[key] for key in ("a_mm", "b_mm", "t_mm", "E_MPa", "nu", "fy_MPa"))
    A, I, b_1, b_2 = (given[key] for key in ("A_sl_mm2", "I_sl_mm4", "b1_mm", "b2_mm"))
    sigma, tau, factor = given.get("sigma_1_MPa", 1), given.get("tau_MPa", 0), given.get("edge_extrapolation_factor", 1)
    sigma_cr_p = factor * en.sigma_cr_sl(I_sl=I, A_sl=A, a=a, b_1=b_1, b_2=b_2, t=t, E=E, nu=nu)
    sigma_cr_c = factor * en.sigma_cr_c(I_sl=I, A_sl=A, a=a, E=E)
    a_c = en.a_c(I_sl=I, b_1=b_1, b_2=b_2, t=t)
    k_tau = en.k_tau_stiffened(alpha=a / b, I_sl=I, b=b, t=t, count=1)
    tau_cr = k_tau * en.sigma_E(t=t, b=b, E=E, nu=nu)
    alpha_ult = en.alpha_ult(f_y=f_y, sigma_x=sigma, sigma_z=0, tau=tau)
    alpha_cr_tau = tau_cr / tau if tau else math.inf
    alpha_cr = en.alpha_cr(alpha_cr_x=sigma_cr_p / sigma, alpha_cr_tau=alpha_cr_tau, psi_x=given["psi"])
    lambda_p = en.lambda_p(alpha_ult=alpha_ult, alpha_cr=alpha_cr)
    xi = en.xi(sigma_cr_p=sigma_cr_p, sigma_cr_c=sigma_cr_c)
    alpha_e = en.alpha_e(alpha=given["alpha_curve"], e=given["e_mm"], i=math.sqrt(I / A))
    rho = en.rho_annex_b(lambda_p=lambda_p, alpha_p=given["alpha_p"], lambda_p0=given["lambda_p0"])
    chi_c = chi(lambda_bar=lambda_p, alpha=alpha_e)
    rho_c = en.rho_c(rho=rho, chi_c=chi_c, xi=xi)
    chi_w = 1.37 / (0.7 + lambda_p)
    if "eta" in given:
        chi_w = en.chi_w(lambda_w=lambda_p, eta=given["eta"], rigid_end_post=True)
    sigma_eq = en.sigma_eq(sigma_x=sigma, sigma_z=0, tau=tau, rho_x=rho_c, chi_w=chi_w)
    utilisation = sigma_eq * given["gamma_M1"] / f_y
    return {**locals(), "sigma_Rd": sigma / utilisation}


def whole_panel(given, stiffener):
    found = values(given, "B2", StiffenerPosition=given["b_mm"] / 2, **stiffener)
    return {**found, "rho_c": found["rho_x"]}


def second_order(given):
    """The stress at which B3 reaches 1. The reference leaves the stiffener unloaded, as a gap at its ends does."""
    from scipy.optimize import brentq

    def working(sigma, eccentric):
        options = {"second_order": "always", "second_order_eccentricity": eccentric}
        bay = {"StiffenerPosition": 450, "EndGap": 4, **FLAT}
        return values({**given, "sigma_1_MPa": sigma}, "B3", "stiffener 1", options, **bay)

    def limit(eccentric):
        return brentq(lambda sigma: working(sigma, eccentric)["utilisation"] - 1, 20, 100, xtol=1e-3)

    return {
        **working(50, False),
        "w0_pc": working(50, False)["w_0pc"],
        "sigma_Rd_no_eccentricity": limit(False),
        "sigma_Rd_with_eccentricity": limit(True),
    }


def plate_test(given):
    """Only the design resistance is calculated; the test loads are data."""
    if "stiffener" not in given:
        return {"sigma_Rd": bare_plate(given)["sigma_Rd"]}
    if "welded" in given["stiffener"]:
        return {"sigma_Rd": whole_panel(given, FLAT)["sigma_Rd"]}
    return {"sigma_Rd": printed_section(cases(REFERENCE)["plate-bonded-shs40"]["inputs"])["sigma_Rd"]}


def calculation(name):
    wide_flat = {"StiffenerShape": "flat", "StiffenerHeight": 55, "StiffenerThickness": 30}
    by_start = {
        "class3-": class_3,
        "gamma-": gamma,
        "section-": section,
        "example-upper": example_subpanel,
        "example-lower": example_subpanel,
        "example-whole": printed_section,
        "plate-unstiffened": bare_plate,
        "plate-subpanel": bare_plate,
        "plate-welded-flat": lambda given: whole_panel(given, FLAT),
        "plate-bonded-shs40-no-bond-line": lambda given: whole_panel(given, SHS_40),
        "plate-bonded": printed_section,
        "plate-1400": lambda given: whole_panel(given, wide_flat),
        "plate-test": plate_test,
        "second-order": second_order,
    }
    return next((function for start, function in by_start.items() if name.startswith(start)), None)


def symbol(key):
    stem, _, unit = key.rpartition("_")
    return stem if unit in ("MPa", "mm", "mm2", "mm4") else key


def comparisons():
    for name, case in cases(REFERENCE).items():
        if not (calculate := calculation(name)):
            continue
        ours = calculate(case["inputs"])
        if case["kind"] == "test":
            # 1.5 % is the tolerance of the worked examples that give these resistances.
            reference = case["expected"]["sigma_Rd_MPa"]
            yield Comparison(name, "sigma_Rd_MPa", reference, ours["sigma_Rd"], case["source"], rel=0.015)
            continue
        for key, reference in case["recomputed"].items():
            yield Comparison(name, key, reference, ours[symbol(key)], "recalculated", rel=0.001)
        for key, reference in (case["expected"] or {}).items():
            if key not in case["outside_tolerance"]:
                source = f"thesis, {case['source']}"
                yield Comparison(name, f"{key}, as printed", reference, ours[symbol(key)], source, **case["tolerance"])
