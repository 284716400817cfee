"""B1 and B2: each subpanel, and the whole panel, by the reduced stress method."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import chi, lambda_bar
from bondplugin.connections.stiffeners import critical
from bondplugin.connections.stiffeners.bay import Bay, Stiffener
from bondplugin.connections.stiffeners.critical import Critical
from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.connections.stiffeners.options import Options
from bondplugin.connections.stiffeners.working import Working, over_combinations
from bondplugin.model.outcomes import Check, Outcome

B1 = Check("B1", "Buckling of a subpanel", "EN 1993-1-5:2006, section 10", "standard", "tested")
B2 = Check(
    "B2", "Buckling of the whole panel", "EN 1993-1-5:2006, section 10 and Annexes A and B", "standard", "tested"
)
THESIS = "Thesis on bonded buckling stiffeners"
GAMMA_SL_RIGID = 25.0  # from here on a stiffener is a rigid edge to its subpanels; thesis, Eq. 3.51
WINTER = "1 if lambda_p <= 0.5 + sqrt(0.085 - 0.055*psi) else min(1, (lambda_p - 0.055*(3 + psi))/lambda_p**2)"


def check_buckling(bay: Bay, readings: Readings, options: Options) -> Iterator[Outcome]:
    required = bay.bonded or options.method != "effective width"
    local, whole = replace(B1, required=required), replace(B2, required=required)
    if bay.bonded:
        source = f"{B2.source}, applied to bonded stiffeners as in the {THESIS.lower()}, §7.4.6"
        whole = replace(whole, source=source, basis="paper", evidence="extrapolated")
    if bay.low_imperfections:
        local, whole = (replace(check, basis="proposal", evidence="extrapolated") for check in (local, whole))
    for i in range(len(bay.subpanels)):
        yield from over_combinations(local, readings, partial(of_subpanel, bay, options, i), f"subpanel {i + 1}")
    for stiffener in bay.stiffeners:
        yield from over_combinations(local, readings, partial(_of_walls, bay, options, stiffener), stiffener.name)
    yield from over_combinations(whole, readings, partial(of_whole_panel, bay, options))
    if bay.stiffeners:
        lowest = replace(whole, basis="proposal", evidence="untested")
        yield from over_combinations(lowest, readings, partial(_of_lowest_mode, bay, options), "lowest mode")


def of_subpanel(bay: Bay, options: Options, index: int, stress: Stress) -> Working:
    w = Working()
    plate, edges = critical.subpanel(bay, stress, *bay.subpanels[index])
    critical.record_panel(w, plate, edges, bay.f_y)
    curve = critical.column_curve(bay, list(bay.lines[max(0, index - 1) : index + 1]))
    found = critical.of_plate(w, plate, edges, options, curve)
    _slenderness(w, plate, edges, found)
    return _verify(w, plate, edges, found, options, winter=True)


def of_whole_panel(bay: Bay, options: Options, stress: Stress) -> Working:
    if not bay.stiffeners:
        return of_subpanel(bay, options, 0, stress)
    w = Working()
    critical.record_panel(w, bay, stress, bay.f_y_min)
    found = critical.of_stiffened_panel(w, bay, stress, options)
    _slenderness(w, bay, stress, found)
    return _verify(w, bay, stress, found, options, winter=options.whole_panel_curve == "Winter")


def _of_lowest_mode(bay: Bay, options: Options, stress: Stress) -> Working | None:
    """The true lowest mode, where stiffeners and subpanels may buckle together, which neither other check sees."""
    if options.critical_stress == "formulas" or not (stress.sigma_1 > 0 or stress.sigma_z > 0 or stress.tau):
        return None
    flexible = any(bay.gamma_sl(line) < GAMMA_SL_RIGID for line in bay.lines)
    if not flexible and not critical.uses_solver(bay, stress, options):
        return None
    alpha_cr, kind = critical.lowest_mode(bay, stress)
    if not flexible and kind != "mixed":
        return None
    subpanels = (of_subpanel(bay, options, i, stress) for i in range(len(bay.subpanels)))
    if kind == "local" and any(found.values.get("alpha_cr", math.inf) <= alpha_cr for found in subpanels):
        return None  # B1 has this mode, and does not overrate it
    w = Working()
    critical.record_panel(w, bay, stress, bay.f_y_min)
    curve = critical.column_curve(bay, list(bay.lines))
    as_plate = critical.of_plate(w, replace(bay, stiffeners=()), stress._replace(tau=0.0), options, curve)
    _from_alpha_cr(w, stress, w("alpha_cr", alpha_cr, meaning="lowest mode, by the finite strip solver"))
    return _verify(w, bay, stress, as_plate, options, winter=options.whole_panel_curve == "Winter")


def _verify(w: Working, bay: Bay, stress: Stress, found: Critical, options: Options, winter: bool) -> Working:
    lambda_p = w["lambda_p"]
    if stress.sigma_1 > 0 or stress.sigma_z > 0:
        record_chi_c(w, "lambda_p", found.alpha_e)
    if stress.sigma_1 > 0:
        if winter:
            rho = w("rho", en.rho_internal(lambda_p=lambda_p, psi=w["psi"]), WINTER, meaning="as a plate")
        else:
            rho = _annex_b(w, bay, "", en.lambda_p0(psi=w["psi"]))
        w("rho_x", en.rho_c(rho=rho, chi_c=w["chi_c"], xi=found.xi), "(rho - chi_c)*xi*(2 - xi) + chi_c")
    else:
        w("rho_x", 1.0, meaning="no longitudinal compression")
    if stress.sigma_z > 0:
        rho = _annex_b(w, bay, "z", en.LAMBDA_P0_TRANSVERSE)
        w("rho_z", en.rho_c(rho=rho, chi_c=w["chi_c"], xi=found.xi_z), "(rho_pz - chi_c)*xi_z*(2 - xi_z) + chi_c")
    else:
        w("rho_z", 1.0, meaning="no transverse compression")
    chi_w = record_chi_w(w, bay, options, "lambda_p")

    def at(edge: str) -> float:
        return en.sigma_eq(
            sigma_x=w[edge], sigma_z=stress.sigma_z, tau=stress.tau, rho_x=w["rho_x"], rho_z=w["rho_z"], chi_w=chi_w
        )

    edge = max(("sigma_1", "sigma_2"), key=at)
    x = f"({edge}/rho_x)" if w[edge] > 0 else edge
    mixed = f"{edge}*sigma_z" if w[edge] > 0 and stress.sigma_z > 0 else f"{x}*sigma_z/rho_z"  # V = ρx·ρz cancels
    transverse = f" + (sigma_z/rho_z)**2 - {mixed}" if stress.sigma_z else ""
    w("sigma_eq", at(edge), f"sqrt({x}**2{transverse} + 3*(tau/chi_w)**2)", "MPa", "at the governing edge")
    record_design_strength(w, options)
    return w.compare("sigma_eq", "f_yd")


def _slenderness(w: Working, bay: Bay, stress: Stress, found: Critical) -> float:
    terms = {
        "x": (found.sigma_cr_p, stress.sigma_1, "sigma_cr_p/sigma_1"),
        "z": (found.sigma_cr_z, stress.sigma_z, "sigma_cr_z/sigma_z"),
        "tau": (found.tau_cr, stress.tau, "tau_cr/tau"),
    }
    alone = {
        f"alpha_cr_{name}": w(f"alpha_cr_{name}", limit / acting, formula)
        for name, (limit, acting, formula) in terms.items()
        if acting > 0 and limit / acting < math.inf
    }
    if not alone:
        return w("lambda_p", 0.0, meaning="no compression and no shear")
    alpha_cr = en.alpha_cr(psi_x=w.values.get("psi", 1.0), **alone)
    formula = next(iter(alone))
    if len(alone) > 1:
        linear = {"alpha_cr_x": "(1 + psi)/(4*alpha_cr_x)", "alpha_cr_z": "1/(2*alpha_cr_z)"}
        squared = {"alpha_cr_x": " + (1 - psi)/(2*alpha_cr_x**2)", "alpha_cr_tau": " + 1/alpha_cr_tau**2"}
        h = " + ".join(linear[name] for name in alone if name in linear)
        formula = f"1/({h} + sqrt(({h})**2{''.join(squared.get(name, '') for name in alone)}))"
    if found.solved and (len(alone) > 1 or stress.tau):
        # The interaction formula stays as a bound: the shear curve presumes a third of the stiffeners' stiffness.
        together = critical.critical_factor(bay, stress)
        w("alpha_cr_all", together, meaning="all stresses together, by the finite strip solver")
        alpha_cr, formula = min(alpha_cr, together), f"min(alpha_cr_all, {formula})"
    return _from_alpha_cr(w, stress, w("alpha_cr", alpha_cr, formula, meaning="load factor at elastic buckling"))


def _from_alpha_cr(w: Working, stress: Stress, alpha_cr: float) -> float:
    """One slenderness, from first yield at the more compressed edge. Yield in tension would only lower it."""
    alpha_ult = en.alpha_ult(f_y=w["f_y"], sigma_x=stress.sigma_1, sigma_z=stress.sigma_z, tau=stress.tau)
    formula = "f_y/sqrt(sigma_1**2 + sigma_z**2 - sigma_1*sigma_z + 3*tau**2)"
    w("alpha_ult", alpha_ult, formula, meaning="load factor at first yield")
    return w("lambda_p", en.lambda_p(alpha_ult=alpha_ult, alpha_cr=alpha_cr), "sqrt(alpha_ult/alpha_cr)")


def _annex_b(w: Working, bay: Bay, axis: str, plateau: float) -> float:
    alpha_p = w("alpha_p", en.ALPHA_P_ROLLED if bay.low_imperfections else en.ALPHA_P_WELDED, meaning="Table B.1")
    start, phi, lambda_p = f"lambda_p0{axis}", f"phi_p{axis}", w["lambda_p"]
    w(start, plateau, meaning="Table B.1")
    formula = f"0.5*(1 + alpha_p*(lambda_p - {start}) + lambda_p)"
    w(phi, 0.5 * (1 + alpha_p * (lambda_p - plateau) + lambda_p), formula)
    rho = en.rho_annex_b(lambda_p=lambda_p, alpha_p=alpha_p, lambda_p0=plateau)
    formula = f"1 if lambda_p <= {start} else min(1, 1/({phi} + sqrt({phi}**2 - lambda_p)))"
    return w(f"rho_p{axis}" if axis else "rho", rho, formula, meaning="as a plate, Annex B")


def record_chi_c(w: Working, slenderness: str, alpha_e: float) -> float:
    value = w[slenderness]
    formula = f"0.5*(1 + alpha_e*({slenderness} - 0.2) + {slenderness}**2)"
    w("phi", 0.5 * (1 + alpha_e * (value - 0.2) + value**2), formula)
    formula = f"min(1, 1/(phi + sqrt(phi**2 - {slenderness}**2)))" if value > 0.2 else "1"
    return w("chi_c", chi(lambda_bar=value, alpha=alpha_e), formula, meaning="as a column")


def record_chi_w(w: Working, bay: Bay, options: Options, slenderness: str) -> float:
    eta = w("eta", options.eta or en.eta(f_y=bay.f_y), meaning="strain hardening in shear")
    formula = f"eta if {slenderness} < 0.83/eta else 0.83/{slenderness}"
    if bay.rigid_end_post and w[slenderness] >= 1.08:
        formula = f"1.37/(0.7 + {slenderness})"
    value = en.chi_w(lambda_w=w[slenderness], eta=eta, rigid_end_post=bay.rigid_end_post)
    return w("chi_w", value, formula, meaning=f"in shear, {'rigid' if bay.rigid_end_post else 'non-rigid'} end post")


def record_design_strength(w: Working, options: Options) -> float:
    return w("f_yd", w["f_y"] / w("gamma_M1", options.gamma_M1), "f_y/gamma_M1", "MPa")


def record_weakest_wall(w: Working, bay: Bay, stiffener: Stiffener) -> float:
    """The lowest reduction factor among a stiffener's walls, each taken in uniform compression."""
    section = stiffener.section
    joints = [point for wall in section.mid_lines for point in (wall.start, wall.end)]
    walls = []
    for wall in section.mid_lines:
        outstand = any(joints.count(point) == 1 and point[1] != 0 for point in (wall.start, wall.end))
        c, k = math.dist(wall.start, wall.end), en.K_SIGMA_OUTSTAND if outstand else 4.0
        sigma_cr = k * en.sigma_E(t=wall.thickness, b=c, E=bay.E, nu=bay.nu)
        lambda_p = lambda_bar(f_y=stiffener.f_y, sigma_cr=sigma_cr)
        rho = en.rho_outstand(lambda_p=lambda_p) if outstand else en.rho_internal(lambda_p=lambda_p, psi=1.0)
        walls.append((rho, -lambda_p, c, wall.thickness, k))
    rho, negative, c, thickness, k = min(walls)
    w("f_y", stiffener.f_y, unit="MPa", meaning="yield strength of the stiffener")
    w("E", bay.E, unit="MPa")
    w("nu", bay.nu)
    w("c", c, unit="mm", meaning="width of its most slender wall, on the mid-line")
    w("t_w", thickness, unit="mm")
    w("k_sigma", k, meaning="4 for an internal wall, 0.43 for an outstand")
    w("lambda_p", -negative, "c/t_w*sqrt(12*(1 - nu**2)*f_y/(pi**2*E*k_sigma))")
    limit, term = ("0.673", "0.22") if k == 4 else ("0.748", "0.188")
    return w("rho", rho, f"1 if lambda_p <= {limit} else min(1, (lambda_p - {term})/lambda_p**2)")


def _of_walls(bay: Bay, options: Options, stiffener: Stiffener, stress: Stress) -> Working | None:
    w = Working()
    sigma = max(stress.at((stiffener.y + wall.end[0]) / bay.b) for wall in stiffener.section.mid_lines)
    if sigma <= 0:
        return None
    rho = record_weakest_wall(w, bay, stiffener)
    w("sigma_sl", sigma, unit="MPa", meaning="compression in the stiffener")
    w("sigma_eq", sigma / rho, "sigma_sl/rho", "MPa")
    record_design_strength(w, options)
    return w.compare("sigma_eq", "f_yd")
