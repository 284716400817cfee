"""A stiffener with its plate strip as a pinned, bowed column. N, mm and MPa; compression is positive.

Equation numbers are those of the thesis on bonded stiffeners that docs/stiffeners.md describes.
"""

import math
from dataclasses import dataclass
from typing import Protocol

from bondplugin.mechanics.guards import RangeError, require_non_negative, require_positive


@dataclass(frozen=True)
class Column:
    """Stiffener and strip together, bending out of the plate's plane."""

    strip: float
    A: float
    I: float
    e_stiffener: float  # from the common centroid to the stiffener's
    e_plate: float  # and to the plate's mid-plane
    z_plate: float  # to the plate's outer face
    z_tip: float  # to the stiffener's far face

    @property
    def i(self) -> float:
        return math.sqrt(self.I / self.A)

    @property
    def e(self) -> float:
        return max(self.e_stiffener, self.e_plate)


class Profile(Protocol):
    """A section of height `h`, with its centroid `z_c` above its foot and `I_y` about that centroid."""

    @property
    def area(self) -> float: ...
    @property
    def I_y(self) -> float: ...
    @property
    def z_c(self) -> float: ...
    @property
    def h(self) -> float: ...


def column(*, strip: float, t: float, front: Profile, back: Profile | None = None, t_a: float = 0.0) -> Column:
    """Join a stiffener, or one on each face, to a strip of plate. A bond line `t_a` adds to the lever arm."""
    require_positive(strip=strip, t=t)
    require_non_negative(t_a=t_a)
    foot = t / 2 + t_a
    placed = [(front, foot + front.z_c)] + ([(back, -foot - back.z_c)] if back else [])
    A = strip * t + sum(part.area for part, _ in placed)
    centroid = sum(part.area * z for part, z in placed) / A
    I = strip * t * (t**2 / 12 + centroid**2) + sum(part.I_y + part.area * (z - centroid) ** 2 for part, z in placed)
    e_stiffener = max(abs(z - centroid) for _, z in placed)
    z_tip = max(foot + front.h - centroid, foot + back.h + centroid if back else 0.0)
    return Column(strip, A, I, e_stiffener, abs(centroid), abs(centroid) + t / 2, z_tip)


def d_c(*, alpha_e: float) -> float:
    """Length over equivalent bow for column-like buckling. Eq. 3.61."""
    if not 0.3 < alpha_e < 0.9:
        raise RangeError(
            f"the equivalent bow is fitted for alpha_e from 0.3 to 0.9, not {alpha_e:.3g}: enlarge the stiffener"
        )
    return 705 * alpha_e**2 - 1250 * alpha_e + 690


def equivalent_bow(*, a: float, alpha_e: float, xi: float) -> float:
    """Bow between the column's a/d_c and the plate's a/400. Eq. 3.58 and 3.59."""
    require_positive(a=a)
    return (1 - xi) * a / d_c(alpha_e=alpha_e) + xi * a / 400


def transverse_bow(*, a: float, b: float, b_1: float, b_2: float, gamma_sl: float) -> float:
    """Bow under transverse compression, for a narrower subpanel of at most 0.3·a. Eq. 3.56 and 3.57."""
    require_positive(a=a, b=b, b_1=b_1, b_2=b_2)
    narrow = min(b_1, b_2) / a
    if narrow > 0.3:
        raise RangeError(f"the bow under transverse compression holds for b_1/a up to 0.3, not {narrow:.3g}")
    stiff = gamma_sl >= 13 * (a / b) ** 3 + 210 * (0.3 - narrow)
    return a / 400 + (max(b_1, b_2) / 200 if stiff else 0.0)


def second_order_moment(*, N: float, w_0: float, n: float, e: float = 0.0) -> float:
    """Midspan moment at the share `n` of the critical load, with the end eccentricity `e`. Eq. 7.5 and 7.6."""
    require_non_negative(N=N, w_0=w_0, n=n, e=e)
    if n >= 1:
        raise RangeError("the load is at or above the critical load")
    return N * (w_0 + e) * (1 + 0.273 * n if e else 1.0) / (1 - n)
