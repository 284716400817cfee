"""The bond: G1 for a glued surface, G2 for adhesive dowels, and M1 for restrained movement. A bondplugin proposal.

The strengths are calibrated on the tests of E. Virgolini, master's thesis, TU Graz, 2017. Each function takes the
forces at the mouth by symbol and returns its own working by symbol. N, mm and MPa.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bondplugin.codes import en1995_1_1_2004 as ec5
from bondplugin.connections.glued_in_plates.leg import Holes, Slot
from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.shear_lag import tau_restraint
from bondplugin.model.outcomes import Check, Numbers, Step

F_BOND_K = 3.0
"""The characteristic mean shear of 35 tests on treated steel in spruce, 3.28 MPa, rounded down."""
KAPPA_TESTED = 1.47
"""The peak factor of those specimens."""
WIDEST_TESTED = 280.0
DEEPEST_TESTED = 100.0
NEAR_TESTED_THICKNESS = (4.0, 8.0)
"""The tested plates were 5 mm thick."""
MOST_HOLES = 9 * math.pi * 8**2 / 4 / (60 * 100)
"""The share of holes up to which tests showed no loss: nine of 8 mm in 60 by 100."""
DOWEL_PLACEHOLDER = 1200.0
"""For one 10 mm hole. What Zhang et al. (2016) expected; it is no characteristic value."""

_SOURCE = "bondplugin proposal, calibrated on Virgolini (2017)"
G1 = Check("G1", "Bond line and adjacent wood", _SOURCE, "proposal", "extrapolated", "eta_G", "1")
G2 = Check("G2", "Adhesive dowels", "bondplugin proposal", "proposal", "extrapolated", "F_dowel", "F_ADd", "N")
M1 = Check("M1", "Restrained movement", "bondplugin proposal", "proposal", "untested", "eta_M1", "1", required=False)

_FACTORS = (
    Step("k_modG", "", "", "k_mod of EN 1995-1-1, Table 3.1, or the approval's if that is less"),
    Step("gamma_G", "", "", "partial factor for the bond"),
)
_KAPPA = (
    "omega * l * (max(1, r) / tanh(omega * l) + min(1, r) * 2 * exp(-omega * l) / (1 - exp(-2 * omega * l))) / (1 + r)"
)
_G1 = Steps(
    *_FACTORS,
    Step("S_2", "E_p * t_p / 2", "N/mm", "axial stiffness of half the plate"),
    Step("r", "S_2 / S_1", "", "ratio of the stiffnesses"),
    Step("omega", "sqrt(k * (1 / S_1 + 1 / S_2))", "1/mm", "shear-lag parameter"),
    Step("kappa", _KAPPA, "", "peak over mean shear, after Tsai, Oplinger and Morton"),
    Step("k_b", "min(1, sqrt(280 / b))", "", "width effect"),
    Step("I_p", "b * l * (b**2 + l**2) / 12", "mm⁴", "polar moment of one bond line"),
    Step("M_c", "M_z + V_y * l / 2", "Nmm", "torsion about the centre of the bond"),
    Step("tau_x", "abs(N) / (2 * b * l) + M_c * b / (4 * I_p)", "MPa", "shear along x, at a corner"),
    Step("tau_y", "V_y / (2 * b * l) + M_c * l / (4 * I_p)", "MPa", "shear along y, at a corner"),
    Step("f_xd", "k_modG * f_xk / gamma_G", "MPa", "design bond strength along x"),
    Step("f_yd", "k_modG * f_yk / gamma_G", "MPa", "design bond strength along y"),
    Step("eta_G", "sqrt((tau_x / f_xd) ** 2 + (tau_y / f_yd) ** 2)", "", "utilisation of the bond"),
)
_K_ALONG = "1 / (t_a / G_a + t_1 / (3 * G_0) + t_p / (6 * G_p))"
_END_GRAIN = Steps(
    Step("k", _K_ALONG, "N/mm³", "stiffness of the bond"),
    Step("S_1", "E_0 * t_1", "N/mm", "axial stiffness of the slotted layer"),
    Step("f_xk", "3.0 * k_b * min(1, 1.47 / kappa)", "MPa", "bond strength along the grain"),
    Step("f_yk", "k_b * min(1.4, f_rk)", "MPa", "bond strength across the grain"),
)
_SIDE_GRAIN = Steps(
    Step("k", "1 / (t_a / G_a + t_1 / G_r + t_L / (3 * G_0) + t_p / (6 * G_p))", "N/mm³", "stiffness of the bond"),
    Step("S_1", "E_0 * t_L", "N/mm", "axial stiffness of the next layer"),
    Step("f_xk", "k_b * min(1.0, f_rk) / kappa", "MPa", "bond strength across the grain"),
    Step("f_yk", "3.0 * k_b", "MPa", "bond strength along the grain"),
)
_NO_CROSS_LAYER = Steps(
    Step("k", "1 / (t_a / G_a + t_1 / (3 * G_r) + t_p / (6 * G_p))", "N/mm³", "stiffness of the bond"),
    Step("S_1", "E_90 * t_1", "N/mm", "axial stiffness of the timber across its grain"),
)
_APPROVED_X = Steps(Step("f_xk", "", "MPa", "bond strength along x, from the approval"))
_APPROVED_Y = Steps(Step("f_yk", "", "MPa", "bond strength along y, from the approval"))


def is_near_tested(*, b: float, l: float, t_p: float) -> bool:
    """Whether a plate is no wider and no deeper than those tested, and about as thick."""
    thinnest, thickest = NEAR_TESTED_THICKNESS
    return b <= WIDEST_TESTED + 0.5 and l <= DEEPEST_TESTED + 0.5 and thinnest - 0.1 <= t_p <= thickest + 0.1


@lru_cache(maxsize=1024)
def strengths(slot: Slot, along: float | None = None, across: float | None = None) -> tuple[Values, tuple[Steps, ...]]:
    """The characteristic bond strengths f_xk and f_yk. An approval's, along and across the grain, replace ours."""
    lag, b, l = slot.shear_lag("x"), slot.plate.b, slot.plate.l
    kappa, k_b, f_r = float(lag.kappa), min(1.0, math.sqrt(WIDEST_TESTED / b)), slot.timber.f_r_k
    if slot.grain == "end":
        f_x, f_y = F_BOND_K * k_b * min(1.0, KAPPA_TESTED / kappa), k_b * min(1.4, f_r)
        approved_x, approved_y, steps = along, across, [_G1, _END_GRAIN]
    else:
        f_x, f_y = k_b * min(1.0, f_r) / kappa, F_BOND_K * k_b
        approved_x, approved_y, steps = across, along, [_G1, _SIDE_GRAIN, *[_NO_CROSS_LAYER] * (not slot.layers)]
    values = {"k": lag.k, "S_1": lag.S_1, "S_2": lag.S_2, "r": lag.S_2 / lag.S_1, "omega": lag.omega, "kappa": kappa}
    values |= {"k_b": k_b, "f_xk": approved_x or f_x, "f_yk": approved_y or f_y, "I_p": b * l * (b**2 + l**2) / 12}
    return values, (*steps, *[_APPROVED_X] * bool(approved_x), *[_APPROVED_Y] * bool(approved_y))


def surface(slot: Slot, strength: Values, forces: Values, *, k_mod: Numbers, gamma: float) -> Values:
    """G1: elastic stresses at a corner of the two bond lines, with the torsion that the thesis leaves out."""
    b, l, I_p = slot.plate.b, slot.plate.l, strength["I_p"]
    M_c = forces["M_z"] + forces["V_y"] * (l / 2)
    tau_x = abs(forces["N"]) / (2 * b * l) + M_c * (b / (4 * I_p))
    tau_y = forces["V_y"] / (2 * b * l) + M_c * (l / (4 * I_p))
    f_xd, f_yd = k_mod * (strength["f_xk"] / gamma), k_mod * (strength["f_yk"] / gamma)
    stresses = {"M_c": M_c, "tau_x": tau_x, "tau_y": tau_y, "f_xd": f_xd, "f_yd": f_yd}
    return stresses | {"k_modG": k_mod, "gamma_G": gamma, "eta_G": np.hypot(tau_x / f_xd, tau_y / f_yd)}


_DOWEL_STEPS = Steps(
    *_FACTORS,
    Step("n_x", "", "", "rows of glued holes"),
    Step("n_y", "", "", "glued holes in a row"),
    Step("p_x", "", "mm", "distance between the rows"),
    Step("p_y", "", "mm", "pitch in a row"),
    Step("x_c", "", "mm", "from the mouth to the centroid of the holes"),
    Step("F_ADk", "", "N", "resistance of one adhesive dowel, both faces together"),
    Step("J", "n_x * n_y * ((n_x**2 - 1) * p_x**2 + (n_y**2 - 1) * p_y**2) / 12", "mm²", "polar moment of the holes"),
    Step("M_c", "M_z + V_y * x_c", "Nmm", "torsion about their centroid"),
    Step("F_x", "abs(N) / (n_x * n_y) + M_c * (n_y - 1) * p_y / (2 * J)", "N", "force along x on a corner dowel"),
    Step("F_y", "V_y / (n_x * n_y) + M_c * (n_x - 1) * p_x / (2 * J)", "N", "force along y on a corner dowel"),
    Step("F_dowel", "sqrt(F_x**2 + F_y**2)", "N", "force on that dowel"),
    Step("F_ADd", "k_modG * F_ADk / gamma_G", "N", "its design resistance"),
    Step("eta_G", "F_dowel / F_ADd", "", "utilisation of the bond"),
)


def dowels(holes: Holes, forces: Values, *, F_ADk: float, k_mod: Numbers, gamma: float) -> Values:
    """G2: the most loaded adhesive dowel of a perforated plate. It replaces G1 and is never added to it."""
    _, n_x, n_y, p_x, p_y, x_c = holes
    n = n_x * n_y
    if n < 2:
        raise RangeError("A single adhesive dowel cannot carry torsion. Provide at least two glued holes.")
    J = n * ((n_x**2 - 1) * p_x**2 + (n_y**2 - 1) * p_y**2) / 12
    M_c = forces["M_z"] + forces["V_y"] * x_c
    F_x = abs(forces["N"]) / n + M_c * ((n_y - 1) * p_y / (2 * J))
    F_y = forces["V_y"] / n + M_c * ((n_x - 1) * p_x / (2 * J))
    F, F_ADd = np.hypot(F_x, F_y), k_mod * F_ADk / gamma
    given = holes._asdict() | {"F_ADk": F_ADk, "k_modG": k_mod, "gamma_G": gamma}
    return given | {"J": J, "M_c": M_c, "F_x": F_x, "F_y": F_y, "F_dowel": F, "F_ADd": F_ADd, "eta_G": F / F_ADd}


class BondModel(NamedTuple):
    """With a dowel resistance the bond is checked by G2. Otherwise by G1, with any strengths of an approval."""

    dowel: float | None = None
    along: float | None = None
    across: float | None = None


def utilisation(
    slot: Slot, model: BondModel, forces: Values, *, k_mod: Numbers, gamma: float
) -> tuple[Values, tuple[Steps, ...]]:
    """The working of G1 or G2, which ends in eta_G, and its steps."""
    strength, steps = strengths(slot, model.along, model.across)
    if model.dowel and slot.plate.holes:
        values = dowels(slot.plate.holes, forces, F_ADk=model.dowel, k_mod=k_mod, gamma=gamma)
        return strength | values, (*steps, _DOWEL_STEPS)
    return strength | surface(slot, strength, forces, k_mod=k_mod, gamma=gamma), steps


RESTRAINT_STEPS = Steps(
    Step("Delta_u", "", "%", "change of wood moisture"),
    Step("Delta_T", "", "K", "change of temperature"),
    Step("alpha_u", "", "1/%", "swelling along the edge"),
    Step("k_def", "", "", "creep factor"),
    Step("k_y", "", "N/mm³", "stiffness of the bond along y"),
    Step("omega_y", "", "1/mm", "shear-lag parameter along y"),
    Step("Delta_epsilon", "alpha_u * Delta_u + 7e-6 * Delta_T", "", "free strain of the timber against the plate"),
    Step("tau_Delta", "k_y * Delta_epsilon * tanh(omega_y * b / 2) / (omega_y * (1 + k_def))", "MPa", "restraint"),
    Step("eta_M1", "eta_G + tau_Delta / f_yk", "", "bond with restraint"),
)


@lru_cache(maxsize=1024)
def restraint(slot: Slot, *, Delta_u: float, Delta_T: float, service_class: int) -> Values:
    """M1: the shear at the ends of the plate when the timber swells or shrinks along the edge."""
    across_free_grain = slot.grain == "end" and not slot.layers
    alpha_u = 0.0024 if across_free_grain else 0.0002
    k_def = ec5.k_def(service_class=service_class)
    if slot.layers:
        k_def = {1: 0.8, 2: 1.0}.get(service_class, k_def)
    strain = alpha_u * Delta_u + 7e-6 * Delta_T
    lag = slot.shear_lag("y")
    tau = tau_restraint(k=lag.k, S_1=lag.S_1, S_2=lag.S_2, l=lag.l, strain=strain) / (1 + k_def)
    given = {"Delta_u": Delta_u, "Delta_T": Delta_T, "alpha_u": alpha_u, "k_def": k_def}
    return given | {"k_y": lag.k, "omega_y": lag.omega, "Delta_epsilon": strain, "tau_Delta": tau}


def slip_moduli(slot: Slot) -> tuple[float, float]:
    """K_ser of one leg along x and along y, N/mm, from the stiffnesses that Virgolini (2017) measured."""
    k_x, k_y = (35.0, 10.0) if slot.grain == "end" else (10.0, 50.0)
    area = 2 * slot.plate.b * slot.plate.l
    return k_x * area, k_y * area
