"""Closed forms for the bond line of a simply supported beam with a second member bonded along it.

Units are N, mm and MPa. Member 1 rests on the supports and carries the load; member 2 is bonded to its tension side
and stops short of them. x runs from the end of member 2, and peel is positive in tension. Equation numbers are those
of the thesis on bonded buckling stiffeners. None of this is a design check for a panel: see docs/bond-line-model.md.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive


@dataclass(frozen=True, kw_only=True)
class Member:
    """Modulus, area, second moment of area, and distance `y` from the centroid to the bonded face."""

    E: float
    A: float
    I: float
    y: float

    def __post_init__(self) -> None:
        require_positive(E=self.E, A=self.A, I=self.I, y=self.y)

    @property
    def D(self) -> float:
        return self.E * self.I


@dataclass(frozen=True, kw_only=True)
class PlatedBeam:
    """The two members and their bond line, `b_a` wide and `t_a` thick."""

    first: Member
    second: Member
    span: float
    gap: float
    b_a: float
    t_a: float
    E_a: float
    G_a: float

    def __post_init__(self) -> None:
        require_positive(span=self.span, b_a=self.b_a, t_a=self.t_a, E_a=self.E_a, G_a=self.G_a)
        require_non_negative(gap=self.gap)
        if self.length <= 0:
            raise RangeError("the two gaps leave no bonded length")

    @property
    def length(self) -> float:
        return self.span - 2 * self.gap

    @property
    def axial_flexibility(self) -> float:
        return 1 / (self.first.E * self.first.A) + 1 / (self.second.E * self.second.A)

    @property
    def beta(self) -> float:
        """Decay rate of the peel stress."""
        return float((self.E_a * self.b_a / (4 * self.t_a) * (1 / self.first.D + 1 / self.second.D)) ** 0.25)


def deng_lee_moy(beam: PlatedBeam, *, q: float, x: ArrayLike = 0.0, misfit: float = 0.0) -> tuple[Array, Array]:
    """Shear and peel at `x` under the uniform load `q`. Deng, Lee and Moy (2004), as in Eq. A.67 to A.103.

    `misfit` is the free thermal strain of member 1 less that of member 2.
    """
    one, two = beam.first, beam.second
    bending = (one.y + two.y) * one.y / one.D
    return _stresses(beam, q, x, misfit, bending=bending, rotation=one.y / one.D)


def smith_teng(beam: PlatedBeam, *, q: float, x: ArrayLike = 0.0, misfit: float = 0.0) -> tuple[Array, Array]:
    """Shear and peel at `x`. Smith and Teng (2001), as in Eq. A.42 to A.66; poor where member 2 is the stiffer."""
    lever, D = beam.first.y + beam.second.y, beam.first.D + beam.second.D
    return _stresses(beam, q, x, misfit, bending=lever * (lever + beam.t_a) / D, rotation=lever / D)


def _stresses(
    beam: PlatedBeam, q: float, x: ArrayLike, misfit: float, *, bending: float, rotation: float
) -> tuple[Array, Array]:
    one, two, beta, half = beam.first, beam.second, beam.beta, beam.length / 2
    at = np.asarray(x, dtype=float)
    if not (math.isfinite(q) and math.isfinite(misfit)):
        raise RangeError("q and misfit must be finite numbers")
    if not ((at >= 0) & (at <= beam.length)).all():
        raise RangeError(f"x must lie on the bond line, from 0 to {beam.length:g} mm")
    if beta * beam.length < 5:
        raise RangeError("the bond line is so short that the peel at its two ends interacts")
    side, s = np.where(at <= half, 1.0, -1.0), np.minimum(at, beam.length - at)
    slip, opening = beam.G_a / beam.t_a, beam.E_a / beam.t_a
    M_0, V_0 = q * beam.gap * (beam.span - beam.gap) / 2, q * half

    lam = math.sqrt(slip * beam.b_a * (bending + beam.axial_flexibility))
    k = slip * rotation / lam**2
    C = (slip * (one.y * M_0 / one.D + misfit) - k * q) / lam
    near, far = np.exp(-lam * s), np.exp(-lam * (beam.length - s))
    scale = C / (1 + math.exp(-lam * beam.length))
    tau, tau_slope = scale * (near - far) + k * q * (half - s), -lam * scale * (near + far) - k * q

    T = math.tanh(lam * half)
    tau_0, tau_3, tau_4 = C * T + k * V_0, -(lam**3) * C, lam**4 * C * T
    n_1 = (one.y * two.D - two.y * one.D) / (one.D + two.D)
    n_2 = two.D / (beam.b_a * (one.D + two.D))
    n_3 = opening * beam.b_a * (one.y / one.D - two.y / two.D)
    C_1 = (opening * (V_0 + beta * M_0) / one.D - n_3 * tau_0 + n_1 * (tau_4 + beta * tau_3)) / (2 * beta**3)
    C_2 = -(opening * M_0 / one.D + n_1 * tau_3) / (2 * beta**2)
    sigma = np.exp(-beta * s) * (C_1 * np.cos(beta * s) + C_2 * np.sin(beta * s)) - n_1 * tau_slope - n_2 * q
    return side * tau, sigma


def equivalent_load(*, N: float, w_0: float, a: float, n: float) -> float:
    """The uniform load with the midspan moment of a bowed column at the share `n` of its critical load. Eq. 7.3.

    The thesis rejects this route to a panel's bond stresses, since it leaves out the force entering the stiffener.
    """
    require_positive(a=a)
    require_non_negative(N=N, w_0=w_0, n=n)
    if n >= 1:
        raise RangeError("the column is at or above its critical load")
    return 8 * N * w_0 / (a**2 * (1 - n))


def axial_transfer_shear(beam: PlatedBeam, *, sigma_x: float) -> tuple[float, float]:
    """End shear from a stress `sigma_x` in member 1: free to bend, and held straight.

    A shear-lag estimate and a bondplugin proposal. It may warn, but is never grounds for a pass.
    """
    require_non_negative(sigma_x=sigma_x)
    one, two, slip = beam.first, beam.second, beam.G_a / beam.t_a
    free, straight = (
        slip * sigma_x / one.E / math.sqrt(slip * beam.b_a * (beam.axial_flexibility + bending))
        for bending in ((one.y + two.y) ** 2 / (one.D + two.D), 0.0)
    )
    return free, straight


def supported_end_shear(*, V: float, S: float, I: float, b_a: float) -> float:
    """Bond shear where both members bear on the supports, so that no peel arises. Eq. 6.2; `b_a` is the total."""
    require_non_negative(V=V)
    require_positive(S=S, I=I, b_a=b_a)
    return V * S / (I * b_a)
