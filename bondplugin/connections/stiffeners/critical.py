"""Critical stresses of a subpanel and of the whole panel, by formula or by the finite strip solver."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import IMPERFECTION_FACTORS
from bondplugin.connections.stiffeners.bay import Bay, Line
from bondplugin.connections.stiffeners.loading import Stress
from bondplugin.connections.stiffeners.options import Options
from bondplugin.connections.stiffeners.working import Working
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.stiffener_column import Column

if TYPE_CHECKING:
    from bondplugin.mechanics.finite_strip import Buckling

# Nearer the neutral axis than this, scaling a stiffener's critical stress to the edge hides the plate's own buckling.
_LEAST_STRESS_SHARE = 0.25
_SOLVER = "by the finite strip solver"


@dataclass(frozen=True)
class Critical:
    """Infinite where the stress is absent or tensile. The symbols in the working have these names."""

    sigma_cr_p: float = math.inf  # at the more compressed edge
    xi: float = 0.0
    alpha_e: float = 0.0
    sigma_cr_z: float = math.inf
    xi_z: float = 0.0
    tau_cr: float = math.inf
    solved: bool = False


def record_panel(w: Working, bay: Bay, stress: Stress, f_y: float) -> None:
    w("a", bay.a, unit="mm", meaning="length")
    w("b", bay.b, unit="mm", meaning="width")
    w("t", bay.t, unit="mm", meaning="thickness")
    w("f_y", f_y, unit="MPa", meaning="yield strength")
    w("E", bay.E, unit="MPa")
    w("nu", bay.nu)
    w("sigma_1", stress.sigma_1, unit="MPa", meaning="at the more compressed edge; compression is positive")
    w("sigma_2", stress.sigma_2, unit="MPa", meaning="at the other edge")
    w("sigma_z", stress.sigma_z, unit="MPa", meaning="transverse stress")
    w("tau", stress.tau, unit="MPa", meaning="shear stress")
    w("alpha", bay.a / bay.b, "a/b", meaning="aspect ratio")
    w("sigma_E", en.sigma_E(t=bay.t, b=bay.b, E=bay.E, nu=bay.nu), "pi**2*E*t**2/(12*(1 - nu**2)*b**2)", "MPa")
    if stress.sigma_1 > 0:
        w("psi", max(en.PSI_MIN, stress.sigma_2 / stress.sigma_1), "max(-3, sigma_2/sigma_1)", meaning="stress ratio")


def subpanel(bay: Bay, stress: Stress, y_0: float, y_1: float) -> tuple[Bay, Stress]:
    """The bare plate between two lines, and its stresses."""
    edges = stress._replace(top=stress.at(y_0 / bay.b), bottom=stress.at(y_1 / bay.b))
    return replace(bay, b=y_1 - y_0, stiffeners=()), edges


def column_curve(bay: Bay, lines: list[Line]) -> float:
    """The imperfection factor of a plate alone, or beside closed or open stiffeners."""
    if not lines or bay.low_imperfections:
        return IMPERFECTION_FACTORS["a"]
    return IMPERFECTION_FACTORS["b" if all(line.closed for line in lines) else "c"]


def of_plate(w: Working, plate: Bay, stress: Stress, options: Options, alpha_e: float) -> Critical:
    """Critical stresses of a plate with no stiffener."""
    solved = options.critical_stress == "solver"
    found = Critical(solved=solved, alpha_e=w("alpha_e", alpha_e, meaning="imperfection factor as a column"))
    if stress.sigma_1 > 0:
        if solved:
            sigma_cr_p = w("sigma_cr_p", _solved_sigma_x(plate, stress), unit="MPa", meaning=_SOLVER)
        else:
            k = en.k_sigma(psi=w["psi"])
            # Table 4.1 is for long plates, and would put a very short one below its own column stress. No stress
            # exceeds sigma_1, so uniform compression is a lower bound there.
            if w["psi"] == 1 or k < 1 / w["alpha"] ** 2:
                k = w("k_sigma", en.k_sigma_uniform(alpha=w["alpha"]), meaning="exact factor for uniform compression")
            else:
                w("k_sigma", k, meaning="Table 4.1")
            sigma_cr_p = w("sigma_cr_p", k * w["sigma_E"], "k_sigma*sigma_E", "MPa", "critical stress as a plate")
        _plate_as_column(w)
        found = replace(found, sigma_cr_p=sigma_cr_p, xi=_xi(w))
    if stress.sigma_z > 0:
        k = w("k_z", en.k_sigma_uniform(alpha=1 / w["alpha"]), meaning="exact factor for uniform compression")
        sigma_cr_z = w("sigma_cr_z", k * w["sigma_E"] / w["alpha"] ** 2, "k_z*sigma_E/alpha**2", "MPa")
        xi_z = w("xi_z", en.xi(sigma_cr_p=sigma_cr_z, sigma_cr_c=w["sigma_E"]), "min(1, sigma_cr_z/sigma_E - 1)")
        found = replace(found, sigma_cr_z=sigma_cr_z, xi_z=xi_z)
    if stress.tau:
        w("k_tau", en.k_tau(alpha=w["alpha"]), "5.34 + 4/alpha**2 if alpha >= 1 else 4 + 5.34/alpha**2")
        found = replace(found, tau_cr=w("tau_cr", w["k_tau"] * w["sigma_E"], "k_tau*sigma_E", "MPa"))
    return found


def of_stiffened_panel(w: Working, bay: Bay, stress: Stress, options: Options) -> Critical:
    """Critical stresses of the modes in which the stiffeners deflect."""
    solved = uses_solver(bay, stress, options)
    found = Critical(solved=solved)
    if stress.sigma_1 > 0:
        by_formula = not uses_solver(bay, stress._replace(sigma_z=0.0), options)
        found = _single_stiffener(w, bay, stress, options) if by_formula else _solved_panel(w, bay, stress)
    if stress.sigma_z > 0:
        sigma_cr_z = critical_factor(bay, Stress(0.0, 0.0, sigma_z=1.0))
        w("sigma_cr_z", sigma_cr_z, unit="MPa", meaning=f"with the subpanels kept flat, {_SOLVER}")
        w("xi_z", 0.0, meaning="taken as column-like across the stiffeners")
        alpha_e = found.alpha_e or w("alpha_e", column_curve(bay, list(bay.lines)), meaning="imperfection factor")
        found = replace(found, sigma_cr_z=sigma_cr_z, alpha_e=alpha_e, solved=True)
    if stress.tau:
        found = replace(found, tau_cr=_stiffened_shear(w, bay))
    return found


def uses_solver(bay: Bay, stress: Stress, options: Options) -> bool:
    if stress.sigma_z > 0:
        gap = "transverse compression"
    elif stress.sigma_1 <= 0:
        gap = ""
    elif len(bay.lines) > 1:
        gap = "several stiffeners"
    elif stress.at(bay.lines[0].y / bay.b) < _LEAST_STRESS_SHARE * stress.sigma_1:
        gap = "a stiffener in tension or near the neutral axis"
    else:
        gap = ""
    if gap and options.critical_stress == "formulas":
        raise RangeError(f'The formulas do not cover {gap}: set critical_stress = "auto" under [stiffeners]')
    return bool(gap) or options.critical_stress == "solver"


def gross_column(bay: Bay, line: Line, stress: Stress) -> Column:
    """A compressed stiffener with its gross strip of plate; any other with 15εt to each side."""
    here = stress.at(line.y / bay.b)
    if here <= 1e-6 * abs(stress.sigma_1):
        return bay.sizing_column(line)
    sides = ((line.b_1, line.y - line.b_1), (line.b_2, line.y + line.b_2))
    strip = sum(en.gross_strip(b_i=b_i, sigma_stiffener=here, sigma_far=stress.at(y / bay.b)) for b_i, y in sides)
    return bay.column(line, strip)


def record_column(w: Working, bay: Bay, line: Line, stress: Stress) -> Column:
    column = gross_column(bay, line, stress)
    w("b_1", line.b_1, unit="mm", meaning=f"subpanel above {line.name}")
    w("b_2", line.b_2, unit="mm", meaning="subpanel below it")
    w("sigma_sl", stress.at(line.y / bay.b), unit="MPa", meaning="stress at the stiffener")
    w("b_sl", column.strip, unit="mm", meaning="strip of plate that acts with it")
    w("A_sl", column.A, unit="mm²", meaning="stiffener and strip")
    w("I_sl", column.I, unit="mm⁴", meaning="stiffener and strip")
    w("e", column.e, unit="mm", meaning="from their centroid to the stiffener's or the plate's, whichever is further")
    alpha_0 = w("alpha_0", column_curve(bay, [line]), meaning="imperfection factor of the section")
    w("alpha_e", en.alpha_e(alpha=alpha_0, e=column.e, i=column.i), "alpha_0 + 0.09*e/sqrt(I_sl/A_sl)")
    euler = en.sigma_cr_c(I_sl=column.I, A_sl=column.A, a=bay.a, E=bay.E)
    w("sigma_E_sl", euler, "pi**2*E*I_sl/(A_sl*a**2)", "MPa", "critical stress of the stiffener as a column")
    return column


def record_supported_column(w: Working, bay: Bay, line: Line, column: Column) -> float:
    a_c = en.a_c(I_sl=column.I, b_1=line.b_1, b_2=line.b_2, t=bay.t)
    w("a_c", a_c, "4.33*(I_sl*b_1**2*b_2**2/(t**3*b))**0.25", "mm", "natural half wavelength")
    short = "sigma_E_sl + E*t**3*b*a**2/(4*pi**2*(1 - nu**2)*A_sl*b_1**2*b_2**2)"
    formula = short if bay.a < a_c else "1.05*E*sqrt(I_sl*t**3*b)/(A_sl*b_1*b_2)"
    value = en.sigma_cr_sl(
        I_sl=column.I, A_sl=column.A, a=bay.a, b_1=line.b_1, b_2=line.b_2, t=bay.t, E=bay.E, nu=bay.nu
    )
    return w("sigma_cr_sl", value, formula, "MPa", "the same on the plate's elastic support")


def _single_stiffener(w: Working, bay: Bay, stress: Stress, options: Options) -> Critical:
    (line,) = bay.lines
    supported = record_supported_column(w, bay, line, record_column(w, bay, line, stress))
    factor, text = (stress.sigma_1 / w["sigma_sl"], "*sigma_1/sigma_sl") if options.extrapolate_to_edge else (1.0, "")
    w("sigma_cr_p", supported * factor, f"sigma_cr_sl{text}", "MPa", "critical stress as a plate")
    w("sigma_cr_c", w["sigma_E_sl"] * factor, f"sigma_E_sl{text}", "MPa", "critical stress as a column")
    return Critical(w["sigma_cr_p"], _xi(w), w["alpha_e"])


def _solved_panel(w: Working, bay: Bay, stress: Stress) -> Critical:
    def column_factor(line: Line) -> float:
        column = gross_column(bay, line, stress)
        return column.I / column.A / stress.at(line.y / bay.b)

    compressed = [line for line in bay.lines if stress.at(line.y / bay.b) > 0]
    if compressed:
        record_column(w, bay, min(compressed, key=column_factor), stress)
        scaled = w["sigma_E_sl"] * stress.sigma_1 / w["sigma_sl"]
        w("sigma_cr_c", scaled, "sigma_E_sl*sigma_1/sigma_sl", "MPa", "critical stress as a column")
    else:
        w("alpha_e", column_curve(bay, list(bay.lines)), meaning="imperfection factor as a column")
        _plate_as_column(w)
    w("sigma_cr_p", _solved_sigma_x(bay, stress), unit="MPa", meaning=f"with the subpanels kept flat, {_SOLVER}")
    return Critical(w["sigma_cr_p"], _xi(w), w["alpha_e"], solved=True)


def _stiffened_shear(w: Working, bay: Bay) -> float:
    I_sl = sum(bay.sizing_column(line).I for line in bay.lines)
    w("I_tau", I_sl, unit="mm⁴", meaning="all stiffeners, each with 15εt of plate to either side")
    w("J", I_sl / (bay.t**3 * bay.b), "I_tau/(t**3*b)")
    formula = "4.1 + (6.3 + 0.18*J)/alpha**2 + 2.2*J**(1/3)"
    if len(bay.lines) > 2 or w["alpha"] >= 3:
        bare = "5.34 + 4/alpha**2" if w["alpha"] >= 1 else "4 + 5.34/alpha**2"
        formula = f"{bare} + max(9*J**0.75/alpha**2, 2.1*J**(1/3))"
    k = en.k_tau_stiffened(alpha=w["alpha"], I_sl=I_sl, b=bay.b, t=bay.t, count=len(bay.lines))
    return w("tau_cr", w("k_tau", k, formula, meaning="Annex A.3") * w["sigma_E"], "k_tau*sigma_E", "MPa")


def _plate_as_column(w: Working) -> None:
    w("sigma_cr_c", w["sigma_E"] / w["alpha"] ** 2, "sigma_E/alpha**2", "MPa", "critical stress as a column")


def _xi(w: Working) -> float:
    xi = en.xi(sigma_cr_p=w["sigma_cr_p"], sigma_cr_c=w["sigma_cr_c"])
    return w("xi", xi, "min(1, max(0, sigma_cr_p/sigma_cr_c - 1))", meaning="0 is column-like, 1 plate-like")


def _solved_sigma_x(bay: Bay, stress: Stress) -> float:
    return stress.sigma_1 * critical_factor(bay, Stress(stress.top, stress.bottom))


def critical_factor(bay: Bay, stress: Stress) -> float:
    """The load factor at which the stiffeners bow, the subpanels being kept from buckling; or a bare plate's."""
    buckling, scale = _solve(bay, stress)
    return buckling.alpha_bowing / scale


def lowest_mode(bay: Bay, stress: Stress) -> tuple[float, str]:
    """The load factor of the lowest mode, and whether it is local, mixed or global."""
    buckling, scale = _solve(bay, stress)
    return buckling.alpha_cr / scale, buckling.kind


def _solve(bay: Bay, stress: Stress) -> tuple["Buckling", float]:
    """For stresses divided by the returned scale. Transverse tension, and tension beyond ψ = −3, earn no credit."""
    floor = en.PSI_MIN * max(stress.sigma_1, 0.0)
    stress = Stress(max(stress.top, floor), max(stress.bottom, floor), max(stress.sigma_z, 0.0), stress.tau)
    scale = max(map(abs, stress))
    buckling = solution(bay, Stress(*(round(value / scale, 6) for value in stress)))
    if not buckling.convergence.converged:
        raise RangeError("The buckling solver did not converge on this panel: verify it by other means")
    return buckling, scale


@lru_cache(maxsize=64)
def solution(bay: Bay, stress: Stress) -> "Buckling":
    from bondplugin.mechanics import finite_strip as strips

    stiffeners = tuple(strips.Stiffener(y=item.y, section=item.section, side=item.side) for item in bay.stiffeners)
    panel = strips.Panel(a=bay.a, b=bay.b, t=bay.t, E=bay.E, nu=bay.nu, stiffeners=stiffeners)
    stresses = strips.Stresses(sigma_1=-stress.top, sigma_2=-stress.bottom, sigma_z=-stress.sigma_z, tau=stress.tau)
    return strips.buckle(panel, stresses)
