"""From a joint's design actions to the forces at the mouth of each slot.

N is positive in tension. The other forces are magnitudes, as they combine with their worst signs. The legs of a joint
act in series, so each takes the whole force. Angles are in degrees. Each action may be an array of combinations.
"""

import math
from typing import NamedTuple

import numpy as np

from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.outcomes import Numbers, Step

LEAST_MEMBRANE_FOLD = 15.0


class Forces(NamedTuple):
    """One case of loading: N, V_y, V_z, M_y and M_z among the values, with the working that led to them."""

    values: Values
    steps: tuple[Steps, ...]
    case: str = ""


_ACTIONS = Steps(
    Step("N_Ed", "", "N", "design action N"),
    Step("V_yEd", "", "N", "design action Vy"),
    Step("V_zEd", "", "N", "design action Vz"),
    Step("M_xEd", "", "Nmm", "design action Mx"),
    Step("M_yEd", "", "Nmm", "design action My"),
    Step("M_zEd", "", "Nmm", "design action Mz"),
    Step("e_x", "", "mm", "from the slot's mouth to where the actions apply"),
    Step("e_z", "", "mm", "from the plate's mid-plane to where the actions apply"),
    Step("N", "N_0", "N", "axial force in the leg, tension positive"),
)
_CONTACT = Steps(Step("N", "max(N_0, 0)", "N", "axial force in the leg; compression passes by contact"))
_AT_POINT = Steps(
    Step("N_0", "N_Ed", "N", "axial force"),
    Step("V_y", "abs(V_yEd)", "N", "shear along the edge"),
    Step("V_z", "abs(V_zEd) + 6 * (abs(M_xEd) + V_y * e_z) / b", "N", "shear normal to the panel, with the torque's"),
    Step("M_y", "abs(M_yEd) + abs(V_zEd) * e_x + abs(N) * e_z", "Nmm", "moment out of the plate's plane"),
    Step("M_z", "abs(M_zEd) + V_y * e_x", "Nmm", "moment in the plate's plane"),
)
_ANCHORED = Steps(
    Step("V_z", "abs(V_zEd)", "N", "shear normal to the panel"),
    Step("M_y", "V_z * e_x + abs(N) * e_z", "Nmm", "moment out of the plate's plane"),
)


def at_point(actions: Values, *, b: float, e_x: float, e_z: float, contact: bool, anchored: bool = False) -> Forces:
    """Actions (N_Ed, V_yEd, V_zEd, M_xEd, M_yEd, M_zEd) that apply e_x from the mouth and e_z off the plate's plane.

    An anchored flange takes the torque V_y e_z itself, and has no M_xEd or M_yEd.
    """
    e_z = abs(e_z)
    N = _axial(actions["N_Ed"], contact)
    V_y, V_z = abs(actions["V_yEd"]), abs(actions["V_zEd"])
    M_y = V_z * e_x + np.abs(N) * e_z
    if not anchored:
        M_y = M_y + abs(actions["M_yEd"])
        V_z = V_z + 6 * (abs(actions["M_xEd"]) + V_y * e_z) / b
    M_z = abs(actions["M_zEd"]) + V_y * e_x
    values = {"e_x": e_x, "e_z": e_z, "N_0": actions["N_Ed"], "N": N, "V_y": V_y, "V_z": V_z, "M_y": M_y, "M_z": M_z}
    steps = (_ACTIONS, _AT_POINT, *[_ANCHORED] * anchored, *[_CONTACT] * contact)
    return Forces(actions | values, steps)


_ROUND_BEND = Steps(
    Step("phi", "", "°", "fold angle between the legs"),
    Step("sense", "", "", "sign taken for Vz"),
    Step("N_0", "N_Ed * cos(radians(phi)) - sense * V_zEd * sin(radians(phi))", "N", "axial force beyond the bend"),
    Step("V_0", "abs(N_Ed * sin(radians(phi)) + sense * V_zEd * cos(radians(phi)))", "N", "shear beyond the bend"),
    Step("e_1", "", "mm", "along the first leg, from the bend to where the actions apply"),
    Step("M_z1", "abs(M_zEd) + V_y * e_1", "Nmm", "moment in the first leg's plane, at the bend"),
    Step("M_x", "abs(M_xEd * cos(radians(phi))) + abs(M_z1 * sin(radians(phi))) + V_y * e_z", "Nmm", "torque"),
    Step("V_z", "V_0 + 6 * M_x / b", "N", "shear normal to the panel, with the torque's"),
    Step(
        "M_y", "abs(M_yEd) + abs(V_zEd) * e_1 + V_0 * e_x + abs(N_Ed) * e_z", "Nmm", "moment out of the plate's plane"
    ),
    Step(
        "M_z",
        "abs(M_z1 * cos(radians(phi))) + abs(M_xEd * sin(radians(phi))) + V_y * (e_x + e_z)",
        "Nmm",
        "moment in the plate's plane",
    ),
)


def round_bend(
    actions: Values, *, b: float, e_x: float, e_z: float, e_1: float, phi: float, sense: int, contact: bool
) -> Forces:
    """Actions in the axes of the first leg, carried into a second leg whose mouth lies e_x beyond a bend of phi.

    They apply e_1 from the bend, along the first leg.
    """
    cos, sin, e_z = math.cos(math.radians(phi)), math.sin(math.radians(phi)), abs(e_z)
    N_Ed, V_zEd, V_y = actions["N_Ed"], sense * actions["V_zEd"], abs(actions["V_yEd"])
    N_0, V_0 = N_Ed * cos - V_zEd * sin, abs(N_Ed * sin + V_zEd * cos)
    M_z1 = abs(actions["M_zEd"]) + V_y * e_1
    M_x = abs(actions["M_xEd"] * cos) + abs(M_z1 * sin) + V_y * e_z
    values = {"e_x": e_x, "e_z": e_z, "phi": phi, "sense": sense, "N_0": N_0, "V_0": V_0, "M_x": M_x, "V_y": V_y}
    values |= {"e_1": e_1, "M_z1": M_z1, "N": _axial(N_0, contact)}
    values["V_z"] = V_0 + 6 * M_x / b
    values["M_y"] = abs(actions["M_yEd"]) + abs(V_zEd) * e_1 + V_0 * e_x + abs(N_Ed) * e_z
    values["M_z"] = abs(M_z1 * cos) + abs(actions["M_xEd"] * sin) + V_y * (e_x + e_z)
    steps = (_ACTIONS, _AT_POINT, _ROUND_BEND, *[_CONTACT] * contact)
    return Forces(actions | values, steps, "Vz reversed" if sense < 0 else "")


ROW_STEPS = Steps(
    Step("N_own", "", "N", "design action N on this plate"),
    Step("V_own", "", "N", "design action Vy on this plate"),
    Step("N_wall", "", "N", "design action WallN"),
    Step("V_wall", "", "N", "design action WallV"),
    Step("M_wall", "", "Nmm", "design action WallM, in the sense checked"),
    Step("n_row", "", "", "plates in the row"),
    Step("y_row", "", "mm", "from the centroid of the row"),
    Step("J_row", "", "mm²", "sum of the squares of those distances"),
    Step("N_Ed", "N_own + N_wall / n_row + (M_wall * y_row / J_row if J_row > 0 else 0)", "N", "this plate's uplift"),
    Step("V_yEd", "abs(V_own) + abs(V_wall) / n_row", "N", "this plate's shear"),
    Step("M_zEd", "0 if J_row > 0 else M_wall", "Nmm", "a single plate takes the wall's moment"),
)


def share_of_row(
    *, N: Numbers, V: Numbers, N_wall: Numbers, V_wall: Numbers, M_wall: Numbers, n: float, y: float, J: float
) -> Values:
    """One plate's own N and V, plus its elastic share of a rigid wall's: n plates, this one y from their centroid.

    J is the sum of y² over the row. The joints are brittle, so there is no plastic redistribution.
    """
    given = {"N_own": N, "V_own": V, "N_wall": N_wall, "V_wall": V_wall, "M_wall": M_wall}
    return given | {
        "n_row": n,
        "y_row": y,
        "J_row": J,
        "N_Ed": N + N_wall / n + (M_wall * y / J if J > 0 else 0.0),
        "V_yEd": np.abs(V) + np.abs(V_wall) / n,
        "M_zEd": 0.0 if J > 0 else M_wall,
    }


RIB_STEPS = Steps(
    Step("V_own", "", "N", "design action Vy on this plate"),
    Step("V_rib", "", "N", "design action V on the rib with its panel"),
    Step("s_rib", "", "mm", "length of the rib that this plate serves"),
    Step("z_rib", "", "mm", "inner lever arm EI/ES of the rigidly joined section"),
    Step("V_yEd", "abs(V_own) + abs(V_rib) * s_rib / z_rib", "N", "this plate's shear, with the shear flow"),
)


def share_of_rib(*, V: Numbers, V_rib: Numbers, s: float, z: float) -> Values:
    """One plate's own V, plus the shear flow V_rib S/I over the length s, with z = I/S."""
    return {"V_own": V, "V_rib": V_rib, "s_rib": s, "z_rib": z, "V_yEd": np.abs(V) + np.abs(V_rib) * s / z}


_AT_FOLD = Steps(
    Step("H", "", "N", "design action H"),
    Step("Q", "", "N", "design action Q, upward on this leg's panel"),
    Step("T", "", "N", "design action T"),
    Step("M", "", "Nmm", "design action M"),
    Step("alpha", "", "°", "rise of this leg's panel to the fold"),
    Step("a", "", "mm", "from the slot's mouth to the hinge"),
    Step("N_0", "H * cos(radians(alpha)) + Q * sin(radians(alpha))", "N", "axial force"),
    Step("V_y", "abs(T)", "N", "shear along the edge"),
    Step("V_z", "abs(Q * cos(radians(alpha)) - H * sin(radians(alpha)))", "N", "shear normal to the panel"),
    Step("M_y", "V_z * a + abs(M)", "Nmm", "moment out of the plate's plane"),
    Step("M_z", "V_y * a", "Nmm", "moment in the plate's plane"),
)
_MEMBRANE = Steps(
    Step("P", "", "N", "design action RidgeLoad"),
    Step("alpha_o", "", "°", "rise of the other panel to the fold"),
    Step("N_P", "-P * cos(radians(alpha_o)) / sin(radians(alpha + alpha_o))", "N", "membrane force from P"),
    Step("N_0", "H * cos(radians(alpha)) + Q * sin(radians(alpha)) + N_P", "N", "axial force"),
)


def at_fold(
    *,
    H: Numbers,
    Q: Numbers,
    T: Numbers,
    alpha: float,
    alpha_o: float,
    a: float,
    M: Numbers = 0.0,
    P: Numbers | None = None,
    contact: bool = False,
) -> Forces:
    """What a hinge a from the mouth exerts on a panel that rises to it at alpha; the other panel rises at alpha_o.

    H points to the other panel and Q upward, so the other leg has the same H and the opposite Q. P is a downward load
    on the hinge, which the two panels carry in their planes.
    """
    cos, sin = math.cos(math.radians(alpha)), math.sin(math.radians(alpha))
    N_0, V_y, V_z = H * cos + Q * sin, np.abs(T), np.abs(Q * cos - H * sin)
    values: Values = {"H": H, "Q": Q, "T": T, "M": M, "alpha": alpha, "a": a, "V_y": V_y, "V_z": V_z}
    if P is not None:
        phi = alpha + alpha_o
        if not LEAST_MEMBRANE_FOLD <= round(abs(phi), 2) <= 180 - LEAST_MEMBRANE_FOLD:
            raise RangeError(
                f"A fold of {abs(phi):.3g}° cannot be relied on to carry RidgeLoad by membrane action, which needs "
                "15° to 165°. Give H and Q from an analysis with deflections."
            )
        N_P = -P * math.cos(math.radians(alpha_o)) / math.sin(math.radians(phi))
        N_0 = N_0 + N_P
        values |= {"P": P, "alpha_o": alpha_o, "N_P": N_P}
    values |= {"N_0": N_0, "N": _axial(N_0, contact), "M_y": V_z * a + np.abs(M), "M_z": V_y * a}
    return Forces(values, (_ACTIONS, _AT_FOLD, *[_MEMBRANE] * (P is not None), *[_CONTACT] * contact))


def _axial(N: Numbers, contact: bool) -> Numbers:
    return np.maximum(N, 0.0) if contact else N
