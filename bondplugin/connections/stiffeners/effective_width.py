"""B6: the effective width method, for the panel with whatever flanges are given."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import chi, lambda_bar
from bondplugin.connections.stiffeners import critical
from bondplugin.connections.stiffeners.bay import Bay
from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.connections.stiffeners.options import Options
from bondplugin.connections.stiffeners.reduced_stress import WINTER, record_chi_c, record_chi_w, record_weakest_wall
from bondplugin.connections.stiffeners.supports import record_lambda_w
from bondplugin.connections.stiffeners.working import Working, over_combinations
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.inputs import Inputs
from bondplugin.model.outcomes import Check, Checked, Outcome

B6 = Check("B6", "Effective width method", "EN 1993-1-5:2006, sections 4, 5 and 7", "standard", "tested")


class _Patch(NamedTuple):
    """Area spread evenly over a width about y."""

    area: float
    y: float
    width: float = 0.0


def applicable(bonded: bool, options: Options) -> Check | None:
    """B6 as it counts for this bay. It is not validated for bonded stiffeners, so it never replaces B1 and B2 there."""
    if options.method == "reduced stress":
        return None if bonded else replace(B6, required=False)
    return replace(B6, basis="proposal", evidence="untested") if bonded else B6


def check_effective_width(
    check: Check, bay: Bay, inputs: Inputs, readings: Readings, options: Options
) -> Iterator[Outcome]:
    flanges = inputs.get("FlangeAreaTop", 0.0), inputs.get("FlangeAreaBottom", 0.0)
    for outcome in over_combinations(check, readings, partial(of_section, bay, options, flanges)):
        if check.required or isinstance(outcome, Checked):  # nobody asked for it, so its limits are no news
            yield outcome


def of_section(bay: Bay, options: Options, flanges: tuple[float, float], stress: Stress) -> Working:
    if stress.sigma_z:
        raise RangeError('The effective width method does not cover SigmaZ: set method = "reduced stress"')
    for line in bay.lines:
        if bay.gamma_sl(line) < options.gamma_sl_min:
            raise RangeError(
                f"The effective width method needs γ_sl ≥ {options.gamma_sl_min:g}, and {line.name} has "
                f'{bay.gamma_sl(line):.1f}: enlarge it or set method = "reduced stress"'
            )
    w = Working()
    critical.record_panel(w, bay, stress, bay.f_y_min)
    edges = [_Patch(flanges[0], 0.0), _Patch(flanges[1], bay.b)]
    gross = [*edges, _strip(bay, 0.0, bay.b), *(_Patch(line.continuous_area, line.y) for line in bay.lines)]
    A, y_c, I = _properties(gross)
    N = w("N_Ed", stress.at(y_c / bay.b) * A, unit="N", meaning="resultant of the stresses on the gross section")
    M = w("M_Ed", (stress.bottom - stress.top) / bay.b * I, unit="Nmm", meaning="and their moment about its centroid")
    A_eff, y_eff, I_eff = _properties(edges + _effective_patches(w, bay, stress, options))
    w("A_eff", A_eff, unit="mm²", meaning="effective section, with the flanges that are given")
    w("I_eff", I_eff, unit="mm⁴")
    w("y_eff", y_eff, unit="mm", meaning="its centroid, from the top edge")
    e_N = w("e_N", y_c - y_eff, unit="mm", meaning="shift of the centroid")
    for name, y, arm in (("sigma_top", 0.0, "(0 - y_eff)"), ("sigma_bottom", bay.b, "(b - y_eff)")):
        w(name, N / A_eff + (M + N * e_N) * (y - y_eff) / I_eff, f"N_Ed/A_eff + (M_Ed + N_Ed*e_N)*{arm}/I_eff", "MPa")
    eta_1 = max(abs(w["sigma_top"]), abs(w["sigma_bottom"])) * w("gamma_M0", options.gamma_M0) / w["f_y"]
    w("eta_1", eta_1, "max(abs(sigma_top), abs(sigma_bottom))*gamma_M0/f_y", meaning="direct stress")
    w("limit", 1.0)
    if not stress.tau:
        return w.compare("eta_1", "limit")
    record_lambda_w(w, bay, options)
    chi_w = record_chi_w(w, bay, options, "lambda_w")
    V_Rd = en.V_bw_Rd(chi_w=chi_w, f_y=bay.f_y, h_w=bay.b, t=bay.t, gamma_M1=w("gamma_M1", options.gamma_M1))
    w("V_bw_Rd", V_Rd, "chi_w*f_yw*b*t/(sqrt(3)*gamma_M1)", "N")
    eta_3 = w("eta_3", stress.tau * bay.b * bay.t / V_Rd, "tau*b*t/V_bw_Rd", meaning="shear")
    share = w("m_f", _flange_share(bay, gross, flanges, N, w["f_y"]), meaning="M_f,Rd/M_pl,Rd, on the safe side")
    both = en.bending_and_shear(eta_1=eta_1, eta_3=eta_3, flange_share=share)
    w("eta_13", max(eta_3, both), "max(eta_3, eta_1 + (1 - m_f)*max(0, 2*eta_3 - 1)**2)", meaning="together")
    return w.compare("eta_13", "limit")


def _effective_patches(w: Working, bay: Bay, stress: Stress, options: Options) -> list[_Patch]:
    """What is left of plate and stiffeners after local buckling, and then after the stiffeners' own."""
    compressed = [line for line in bay.lines if stress.at(line.y / bay.b) > 0]
    on_stiffeners = {line.y for line in compressed}
    kept = [_Patch(line.continuous_area, line.y) for line in bay.lines if line not in compressed]
    reduced: list[_Patch] = []
    A_c = 0.0
    for i, (y_0, y_1) in enumerate(bay.subpanels):
        plate, edges = critical.subpanel(bay, stress, y_0, y_1)
        if edges.sigma_1 <= 0:
            kept.append(_strip(bay, y_0, y_1))
            continue
        psi, rho = _local_reduction(plate, edges, options)
        w(f"rho_{i + 1}", rho, meaning=f"subpanel {i + 1}, by Eq. (4.2) and (4.13)")
        first, last, way = (y_0, y_1, 1) if edges.top >= edges.bottom else (y_1, y_0, -1)
        b_c = plate.b * min(1.0, edges.sigma_1 / (edges.sigma_1 - min(edges.sigma_2, 0.0)))
        end = first + way * b_c if edges.sigma_2 < 0 else last
        b_e1, b_e2 = en.effective_widths(b=b_c * (1 - min(psi, 0.0)), psi=psi, rho=rho)
        kept.append(_strip(bay, end, last))
        for y, width in ((first, way * b_e1), (end, -way * b_e2)):
            (reduced if y in on_stiffeners else kept).append(_strip(bay, y, y + width))
            A_c += abs(width) * bay.t / rho if y in on_stiffeners else 0.0
    if not compressed:
        return kept
    A_loc = sum(patch.area for patch in reduced)
    for line in compressed:
        for item in line.stiffeners:
            area = item.section.area * record_weakest_wall(Working(), bay, item)
            A_c, A_loc = A_c + item.section.area, A_loc + area
            reduced.append(_Patch(area if item.continuous else 0.0, line.y))
    rho_c = _global_reduction(w, bay, stress, options, A_c, A_loc)
    return kept + [patch._replace(area=rho_c * patch.area) for patch in reduced]


def _local_reduction(plate: Bay, edges: Stress, options: Options) -> tuple[float, float]:
    w, direct = Working(), Stress(edges.top, edges.bottom)
    critical.record_panel(w, plate, direct, plate.f_y)
    found = critical.of_plate(w, plate, direct, options, critical.column_curve(plate, []))
    rho = en.rho_internal(lambda_p=lambda_bar(f_y=plate.f_y, sigma_cr=found.sigma_cr_p), psi=w["psi"])
    chi_c = chi(lambda_bar=lambda_bar(f_y=plate.f_y, sigma_cr=w["sigma_cr_c"]), alpha=found.alpha_e)
    return w["psi"], en.rho_c(rho=rho, chi_c=chi_c, xi=found.xi)


def _global_reduction(w: Working, bay: Bay, stress: Stress, options: Options, A_c: float, A_loc: float) -> float:
    found = critical.of_stiffened_panel(w, bay, Stress(stress.top, stress.bottom), options)
    w("A_c", A_c, unit="mm²", meaning="compressed stiffeners with their gross strips")
    w("A_c_loc", A_loc, unit="mm²", meaning="the same after local buckling")
    beta = w("beta_A", A_loc / A_c, "A_c_loc/A_c")
    lambda_p = w("lambda_p", math.sqrt(beta * w["f_y"] / found.sigma_cr_p), "sqrt(beta_A*f_y/sigma_cr_p)")
    rho = w("rho", en.rho_internal(lambda_p=lambda_p, psi=w["psi"]), WINTER, meaning="as a plate")
    w("lambda_c", math.sqrt(beta * w["f_y"] / w["sigma_cr_c"]), "sqrt(beta_A*f_y/sigma_cr_c)")
    chi_c = record_chi_c(w, "lambda_c", found.alpha_e)
    return w("rho_c", en.rho_c(rho=rho, chi_c=chi_c, xi=found.xi), "(rho - chi_c)*xi*(2 - xi) + chi_c")


def _flange_share(bay: Bay, gross: list[_Patch], flanges: tuple[float, float], N: float, f_y: float) -> float:
    if not min(flanges):
        return 0.0
    M_f = min(flanges) * bay.b * max(0.0, 1 - abs(N) / (sum(flanges) * f_y))
    # About mid-depth, and with no axial force, the plastic modulus is no smaller than the true one.
    return M_f / sum(patch.area * (abs(patch.y - bay.b / 2) + patch.width / 4) for patch in gross)


def _strip(bay: Bay, y_0: float, y_1: float) -> _Patch:
    return _Patch(abs(y_1 - y_0) * bay.t, (y_0 + y_1) / 2, abs(y_1 - y_0))


def _properties(patches: list[_Patch]) -> tuple[float, float, float]:
    A = sum(patch.area for patch in patches)
    y_c = sum(patch.area * patch.y for patch in patches) / A
    return A, y_c, sum(patch.area * ((patch.y - y_c) ** 2 + patch.width**2 / 12) for patch in patches)
