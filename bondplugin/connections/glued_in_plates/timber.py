"""The timber round a leg: T1 to T7 and I1. A bondplugin proposal on the basis of EN 1995-1-1, with no tests behind it.

Each function takes the forces at the mouth by symbol, and k = k_mod/γ_M, and returns its own working by symbol. N is
positive in tension and the other forces are magnitudes. N, mm and MPa.
"""

import math

import numpy as np

from bondplugin.codes import en1995_1_1_2004 as ec5
from bondplugin.connections.glued_in_plates.leg import Slot, least_edge_distance
from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.mechanics import peel
from bondplugin.model.outcomes import Check, Numbers, Step


def _check(id: str, title: str, after: str, demand: str, resistance: str, unit: str = "") -> Check:
    source = f"bondplugin proposal, after {after}" if after else "bondplugin proposal"
    return Check(id, title, source, "proposal", "untested", demand, resistance, unit)


T1 = _check("T1", "Timber net section at the tip", "EN 1995-1-1, 6.1.2", "sigma_net", "f_netd", "MPa")
T2 = _check("T2", "Block shear", "EN 1995-1-1, Annex A", "N_t", "R_block", "N")
T3 = _check("T3", "Rolling shear into the next layer", "", "F_roll", "R_roll", "N")
T4 = _check("T4", "Shear of the panel", "", "V_y", "R_shear", "N")
T5 = _check("T5", "Bearing in the slot", "the beam on an elastic bed", "sigma_c90", "f_c90d", "MPa")
T6 = _check("T6", "Splitting", "EN 1995-1-1, (8.4)", "eta_T6", "1")
T7 = _check("T7", "Cross reinforcement", "", "F_tie", "R_tie", "N")
I1 = _check("I1", "Bond and splitting together", "", "eta_I1", "1")

_SPREAD = math.tan(math.radians(15))
_BLOCK = "k_mod / gamma_M * max(1.5 * b * t_n * f_t0k, 0.7 * 2 * l * (h - t_slot) * k_cr * f_vk)"
_SPLITTING = "max(F_90 / R_90, tau_r / f_rd)"

_COMMON = Steps(
    Step("b_ef", "min(s, b + 2 * l * tan(radians(15)))", "mm", "width of timber that carries the force at the tip"),
    Step("sigma_net", "(abs(N) / b_ef + 6 * (M_z + V_y * l) / b_ef**2) / t_n", "MPa", "stress at the tip"),
    Step("f_netd", "k_mod * f_t0k / gamma_M", "MPa", "design tensile strength, also used for compression"),
    Step("N_t", "max(N, 0)", "N", "tension in the leg"),
    Step("R_block", _BLOCK, "N", "head in tension or flanks in shear"),
    Step("f_rd", "k_mod * f_rk / gamma_M", "MPa", "design rolling shear strength"),
    Step("R_roll", "2 * (b + 2 * t_1) * (l + t_1) * f_rd", "N", "both glue lines to the next layers"),
    Step("R_shear", "k_mod / gamma_M * min(s, b + 2 * l) * min(f_vnetk * t_min, f_vk * h)", "N", "net or gross shear"),
    Step("Lambda", "min(beta_z * l, 50)", "", "relative length of the plate on its bed"),
    Step(
        "c_V",
        "(sinh(Lambda) * cosh(Lambda) - sin(Lambda) * cos(Lambda)) / (sinh(Lambda) ** 2 - sin(Lambda) ** 2)",
        "",
        "effect of that length on the force",
    ),
    Step("c_M", "(sinh(Lambda) ** 2 + sin(Lambda) ** 2) / (sinh(Lambda) ** 2 - sin(Lambda) ** 2)", "", "on the moment"),
    Step("sigma_c90", "2 * beta_z / b * (c_V * V_z + c_M * beta_z * M_y)", "MPa", "bearing stress at the mouth"),
    Step("f_c90d", "k_mod * f_c90k / gamma_M", "MPa", "design strength across the grain"),
    Step("F_90", "V_z + M_y * max(1.5 / l, 0.65 * beta_z)", "N", "force that opens the slot"),
    Step("R_90", "k_mod / gamma_M * 14 * b * sqrt(t_s / (1 - t_s / h))", "N", "splitting resistance"),
    Step("tau_r", "1.5 * V_z / (b * t_s)", "MPa", "shear in the timber on one side"),
    Step("eta_T6", _SPLITTING, "", "utilisation in splitting"),
    Step("F_tie", "0.75 * N_t * e / l + F_90", "N", "tension across the panel at the mouth"),
    Step("eta_I1", "eta_G + eta_T6", "", "bond and splitting"),
)
_END_GRAIN = Steps(
    Step("t_n", "2 * t_1", "mm", "timber next to the plate with its grain along x"),
    Step("F_roll", "V_y", "N", "force across the grain of the slotted layer"),
    Step("e", "t_1 / 2", "mm", "from the bond line to the centre of that timber"),
)
_SIDE_GRAIN = Steps(
    Step("t_n", "2 * t_L", "mm", "timber next to the plate with its grain along x"),
    Step("F_roll", "abs(N)", "N", "force across the grain of the slotted layer"),
    Step("e", "t_1 + t_L / 2", "mm", "from the bond line to the centre of that timber"),
)
# With no cross layers, a force across the grain can split the member in the plane of the plate.
_END_GRAIN_ONE_WAY = Steps(
    Step(
        "R_shear",
        "k_mod / gamma_M * min(min(s, b + 2 * l) * k_cr * f_vk * h, 14 * t_n * sqrt(b + max(l, 100)))",
        "N",
        "shear, or splitting by (8.4) at the least edge distance in a member of any depth",
    ),
)
_SIDE_GRAIN_ONE_WAY = Steps(
    Step("h_x", "", "mm", "depth of the member along x, taken as at most 100 l"),
    Step("sigma_M0", "6 * (M_z + V_y * l) / (b_ef**2 * t_n)", "MPa", "bending stress across the grain at the tip"),
    Step("sigma_t", "sigma_M0 + N / (b_ef * t_n)", "MPa", "greatest tension"),
    Step("sigma_c", "sigma_M0 - N / (b_ef * t_n)", "MPa", "greatest compression"),
    Step("sigma_net", "max(sigma_t, sigma_c * f_t90k / f_c90k)", "MPa", "the worse, on the scale of tension"),
    Step("f_netd", "k_mod * f_t90k / gamma_M", "MPa", "design tensile strength across the grain"),
    Step("R_block", "k_mod / gamma_M * 14 * t_n * sqrt(l / (1 - l / h_x))", "N", "splitting at the tip, by (8.4)"),
    Step("R_shear", "k_mod / gamma_M * min(s, b + 2 * l) * k_cr * f_vk * h", "N", "shear along the grain"),
)
REINFORCED = Steps(
    Step("R_tie", "", "N", "design resistance of the cross screws"),
    Step("eta_T6", f"tau_r / f_rd if F_tie <= R_tie else {_SPLITTING}", "", "screws that hold prevent splitting"),
    Step("eta_I1", "0 if F_tie <= R_tie else eta_G + eta_T6", "", "this lapses where the screws hold"),
)


def steps(slot: Slot) -> tuple[Steps, ...]:
    """The working of the functions below for this kind of slot."""
    if slot.layers:
        return _COMMON, _END_GRAIN if slot.grain == "end" else _SIDE_GRAIN
    return _COMMON, _END_GRAIN, _END_GRAIN_ONE_WAY if slot.grain == "end" else _SIDE_GRAIN_ONE_WAY


def net_section(slot: Slot, forces: Values, k: Numbers) -> Values:
    """T1."""
    b, l, timber, t_n = slot.plate.b, slot.plate.l, slot.timber, _t_n(slot)
    b_ef = min(slot.s, b + 2 * l * _SPREAD)
    axial = forces["N"] / (b_ef * t_n)
    bending = (forces["M_z"] + forces["V_y"] * l) * (6 / (b_ef**2 * t_n))
    if slot.layers or slot.grain == "end":
        return {"t_n": t_n, "b_ef": b_ef, "sigma_net": abs(axial) + bending, "f_netd": k * timber.f_t0_k}
    sigma_t, sigma_c = bending + axial, bending - axial
    worse = np.maximum(sigma_t, sigma_c * (timber.f_t90_k / timber.f_c90_k))
    stresses = {"sigma_M0": bending, "sigma_t": sigma_t, "sigma_c": sigma_c, "sigma_net": worse}
    return stresses | {"t_n": t_n, "b_ef": b_ef, "f_netd": k * timber.f_t90_k}


def block_shear(slot: Slot, forces: Values, k: Numbers) -> Values:
    """T2."""
    b, l, timber, N_t = slot.plate.b, slot.plate.l, slot.timber, np.maximum(forces["N"], 0.0)
    if slot.layers or slot.grain == "end":
        flanks = 2 * l * (slot.h - slot.t_slot) * slot.values["k_cr"]
        R_k = ec5.F_bs_Rk(A_net_t=b * _t_n(slot), A_net_v=flanks, f_t0_k=timber.f_t0_k, f_v_k=timber.f_v_k)
        return {"N_t": N_t, "R_block": k * R_k}
    h_x = slot.depth if l < slot.depth < 100 * l else 100 * l  # Too shallow a member is outside the scope in any case.
    return {"N_t": N_t, "h_x": h_x, "R_block": k * ec5.F_90_Rk(b=_t_n(slot), h_e=l, h=h_x)}


def rolling_shear(slot: Slot, forces: Values, k: Numbers) -> Values:
    """T3, which only a cross-laminated panel has."""
    f_rd = k * slot.timber.f_r_k
    area = 2 * (slot.plate.b + 2 * slot.t_1) * (slot.plate.l + slot.t_1)
    return {"F_roll": forces["V_y"] if slot.grain == "end" else abs(forces["N"]), "f_rd": f_rd, "R_roll": f_rd * area}


def panel_shear(slot: Slot, k: Numbers) -> Values:
    """T4."""
    b, l, given = slot.plate.b, slot.plate.l, slot.values
    length = min(slot.s, b + 2 * l)
    R_k = length * given["k_cr"] * slot.timber.f_v_k * slot.h
    if slot.layers:
        R_k = min(R_k, length * given["f_vnetk"] * slot.layers.t_min)
    elif slot.grain == "end":
        R_k = min(R_k, ec5.F_90_Rk(b=_t_n(slot), h_e=b + least_edge_distance(l), h=math.inf))
    return {"R_shear": k * R_k}


def bearing(slot: Slot, forces: Values, k: Numbers) -> Values:
    """T5."""
    b, l, beta = slot.plate.b, slot.plate.l, slot.values["beta_z"]
    c_V, c_M = peel.end_factors(beta_l=beta * l)
    sigma = peel.sigma_end(V=forces["V_z"], M=forces["M_y"], b=b, l=l, beta=beta)
    return {"Lambda": min(beta * l, 50), "c_V": c_V, "c_M": c_M, "sigma_c90": sigma, "f_c90d": k * slot.timber.f_c90_k}


def splitting(slot: Slot, forces: Values, k: Numbers, eta_G: Numbers, R_tie: float | None = None) -> Values:
    """T6, T7 and I1. Cross screws of design resistance R_tie, where they hold, lift the first part of T6 and I1."""
    b, l, t_s = slot.plate.b, slot.plate.l, slot.t_s
    F_90 = forces["V_z"] + forces["M_y"] * max(1.5 / l, 0.65 * slot.values["beta_z"])
    R_90 = k * ec5.F_90_Rk(b=b, h_e=t_s, h=slot.h)
    tau_r, f_rd = forces["V_z"] * (1.5 / (b * t_s)), k * slot.timber.f_r_k
    e = slot.t_1 + slot.layers.t_L / 2 if slot.layers and slot.grain == "side" else slot.t_1 / 2
    F_tie = np.maximum(forces["N"], 0.0) * (0.75 * e / l) + F_90
    eta_T6 = np.maximum(F_90 / R_90, tau_r / f_rd)
    eta_I1 = eta_G + eta_T6
    values = {"F_90": F_90, "R_90": R_90, "tau_r": tau_r, "f_rd": f_rd, "e": e, "F_tie": F_tie}
    if R_tie is not None:
        values["R_tie"] = R_tie
        eta_T6, eta_I1 = np.where(F_tie <= R_tie, tau_r / f_rd, eta_T6), np.where(F_tie <= R_tie, 0.0, eta_I1)
    return values | {"eta_T6": eta_T6, "eta_I1": eta_I1}


def in_plane(slot: Slot, forces: Values, k: Numbers) -> tuple[tuple[Check, ...], Values]:
    """Those of T1 to T4 that this slot has, and their working."""
    values = net_section(slot, forces, k) | block_shear(slot, forces, k) | panel_shear(slot, k)
    if not slot.layers:
        return (T1, T2, T4), values
    return (T1, T2, T3, T4), values | rolling_shear(slot, forces, k)


def _t_n(slot: Slot) -> float:
    return 2 * (slot.layers.t_L if slot.layers and slot.grain == "side" else slot.t_1)
