"""B3: a stiffener with its strip of plate as a bowed column, to second order."""

import math
from collections.abc import Iterator
from functools import partial

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import epsilon
from bondplugin.connections.stiffeners import critical
from bondplugin.connections.stiffeners.bay import Bay, Line
from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.connections.stiffeners.options import Options
from bondplugin.connections.stiffeners.reduced_stress import THESIS, record_design_strength
from bondplugin.connections.stiffeners.working import Working, over_combinations
from bondplugin.mechanics import stiffener_column as bowed
from bondplugin.model.outcomes import Check, Outcome

B3 = Check("B3", "Stiffener to second order", f"{THESIS}, §3.4 and Annex A1", "paper", "extrapolated")


def exceeds_tolerance(bow: float, a: float) -> bool:
    return abs(bow) > a / 400 * (1 + 1e-4)


def check_second_order(bay: Bay, readings: Readings, options: Options, bow: float) -> Iterator[Outcome]:
    always = options.second_order == "always" or exceeds_tolerance(bow, bay.a)

    def where_needed(line: Line, stress: Stress) -> Working | None:
        return of_stiffener(bay, options, line, abs(bow), stress) if always or stress.sigma_z > 0 else None

    for line in bay.lines:
        yield from over_combinations(B3, readings, partial(where_needed, line), line.name)


def of_stiffener(bay: Bay, options: Options, line: Line, bow: float, stress: Stress) -> Working:
    w = Working()
    critical.record_panel(w, bay, stress, bay.f_y_min)
    column = critical.record_column(w, bay, line, stress)
    euler = w["sigma_E_sl"]
    if len(bay.lines) == 1:
        supported = critical.record_supported_column(w, bay, line, column)
        xi = w("xi", en.xi(sigma_cr_p=supported, sigma_cr_c=euler), "min(1, max(0, sigma_cr_sl/sigma_E_sl - 1))")
        w("sigma_cr_pc", euler + (supported - euler) * xi, "sigma_E_sl + (sigma_cr_sl - sigma_E_sl)*xi", "MPa")
    else:
        xi = w("xi", 0.0, meaning="the neighbours deflect too, so the plate gives no support")
        w("sigma_cr_pc", euler, "sigma_E_sl", "MPa")
    w_0 = _bow(w, bay, line, stress, bow)
    N = _axial_force(w, bay, line, stress, options)
    N_cr = w("N_cr", euler * column.A, "sigma_E_sl*A_sl", "N")
    N_z = max(stress.sigma_z, 0.0) * bay.t * (1 / line.b_1 + 1 / line.b_2) * (bay.a / math.pi) ** 2
    formula = "max(sigma_z, 0)*t*(1/b_1 + 1/b_2)*(a/pi)**2"
    w("N_z", N_z, formula, "N", "axial force that bends the stiffener as the transverse compression does")
    sigma = max(w["sigma_sl"], 0.0)
    n = w("n", sigma / w["sigma_cr_pc"] + N_z / N_cr, "max(sigma_sl, 0)/sigma_cr_pc + N_z/N_cr")
    if n >= 1:
        w("n_max", 0.999, meaning="the stiffener buckles at n = 1")
        return w.compare("n", "n_max")
    M = bowed.second_order_moment(N=N_z, w_0=w_0, n=n)
    formula = "(N + N_z)*w_0/(1 - n)"
    e_2 = column.e_plate if options.second_order_eccentricity else 0.0
    if e_2:
        w("e_2", e_2, unit="mm", meaning="from the centroid to the plate's mid-plane")
        formula = "(N*(w_0 + e_2)*(1 + 0.273*n) + N_z*w_0)/(1 - n)"
    M = w("M", M + bowed.second_order_moment(N=N, w_0=w_0, n=n, e=e_2), formula, "Nmm")
    w("z_o", column.z_plate, unit="mm", meaning="to the outer face of the plate")
    w("z_u", column.z_tip, unit="mm", meaning="to the far face of the stiffener")
    direct, text = (abs(w["sigma_sl"]), "abs(sigma_sl) + ") if line.continuous_area else (0.0, "")
    plate = w("sigma_o", abs(w["sigma_sl"]) + M * column.z_plate / column.I, "abs(sigma_sl) + M*z_o/I_sl", "MPa")
    tip = w("sigma_u", direct + M * column.z_tip / column.I, f"{text}M*z_u/I_sl", "MPa")
    w("sigma_max", max(plate, tip), "max(sigma_o, sigma_u)", "MPa")
    record_design_strength(w, options)
    w.compare("sigma_max", "f_yd")
    if stress.sigma_z > 0:
        added = w("w_el", max(M / N_cr, w_0 * n / (1 - n)), "max(M/N_cr, w_0*n/(1 - n))", "mm", "added deflection")
        if added / w("w_max", bay.a / 300, "a/300", "mm") > w.utilisation:
            w.compare("w_el", "w_max")
    return w


def _bow(w: Working, bay: Bay, line: Line, stress: Stress, measured: float) -> float:
    w("d_c", bowed.d_c(alpha_e=w["alpha_e"]), "705*alpha_e**2 - 1250*alpha_e + 690")
    equivalent = bowed.equivalent_bow(a=bay.a, alpha_e=w["alpha_e"], xi=w["xi"])
    w("w_0pc", equivalent, "(1 - xi)*a/d_c + xi*a/400", "mm", "equivalent bow")
    w("w_0m", measured, unit="mm", meaning="measured bow")
    bows = ["w_0pc", "w_0m"]
    if stress.sigma_z > 0 and min(line.b_1, line.b_2) / bay.a <= 0.3:
        value = bowed.transverse_bow(a=bay.a, b=bay.b, b_1=line.b_1, b_2=line.b_2, gamma_sl=bay.gamma_sl(line))
        w("w_0z", value, unit="mm", meaning="bow under transverse compression, Eq. 3.56 and 3.57")
        bows.append("w_0z")
    return w("w_0", max(w[name] for name in bows), f"max({', '.join(bows)})", "mm")


def _axial_force(w: Working, bay: Bay, line: Line, stress: Stress, options: Options) -> float:
    here = w["sigma_sl"]
    N_sigma = max(here, 0.0) * line.continuous_area
    for b_i, y in ((line.b_1, line.y - line.b_1), (line.b_2, line.y + line.b_2)):
        far = stress.at(y / bay.b)
        strip = en.gross_strip(b_i=b_i, sigma_stiffener=here, sigma_far=far) if here > 0 else b_i / 2
        N_sigma += compression(here, here + (far - here) * strip / b_i) * strip * bay.t
    w("N_sigma", N_sigma, unit="N", meaning="compression in the strip, and in the stiffener if it is continuous")
    eta = options.eta or en.eta(f_y=bay.f_y)
    if bay.b / bay.t > 72 * epsilon(f_y=bay.f_y) / eta:
        w("N_tau", stress.tau * bay.t * max(bay.a, line.b_1, line.b_2), "tau*t*max(a, b_1, b_2)", "N", "from shear")
    else:
        w("N_tau", 0.0, unit="N", meaning="the plate is too stocky for a tension field")
    return w("N", N_sigma + w["N_tau"], "N_sigma + N_tau", "N")


def compression(first: float, second: float) -> float:
    """Mean of the compressive part of a stress that runs linearly between two values."""
    high, low = max(first, second), min(first, second)
    if low >= 0:
        return (high + low) / 2
    return high**2 / (2 * (high - low)) if high > 0 else 0.0
