"""Stresses normal to the bond line of a glued-in plate, by the beam on an elastic foundation.

Equation numbers are those of E. Virgolini, master's thesis, TU Graz, 2017. Units are N, mm and MPa. s runs from the
loaded end, the mouth of the slot, and tension is positive.

The peel stress of a bond that carries its load safely is several times the timber's tensile strength across the grain,
so it is information and no check.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive
from bondplugin.mechanics.shear_lag import ShearLag, Values

LONG = 5.0
"""The least β l for which one end of the beam does not feel the other."""


def beta(*, K_n: float, D: float) -> float:
    """Decay rate, 1/mm, of a beam of bending stiffness D per unit width on a bed of K_n N/mm³. Virgolini (5.56)."""
    require_positive(K_n=K_n, D=D)
    return math.sqrt(math.sqrt(K_n / (4 * D)))


def sigma_long(s: Values, *, V: Values, M: Values, b: float, beta: float) -> Values:
    """Bed stress under a long beam (β l ≥ 5) with an end shear V and moment M of like sense. Virgolini (5.59)."""
    require_positive(b=b, beta=beta)
    require_non_negative(s=s)
    cos, sin = np.cos(beta * s), np.sin(beta * s)
    sigma: Values = 2 * beta / b * np.exp(-beta * s) * (V * cos + M * beta * (cos - sin))
    return sigma


@lru_cache(maxsize=256)
def end_factors(*, beta_l: float) -> tuple[float, float]:
    """The factors on V and on β M by which the end stress of a beam of any length exceeds that of a long one."""
    require_positive(beta_l=beta_l)
    if beta_l < 0.01:  # A rigid beam; the general form cancels to noise here.
        return 2 / beta_l, 3 / beta_l**2
    sin_over_sinh = 2 * math.sin(beta_l) * math.exp(-beta_l) / -math.expm1(-2 * beta_l)
    cos_over_sinh = 2 * math.cos(beta_l) * math.exp(-beta_l) / -math.expm1(-2 * beta_l)
    below = 1 - sin_over_sinh**2
    return (1 / math.tanh(beta_l) - sin_over_sinh * cos_over_sinh) / below, (1 + sin_over_sinh**2) / below


def sigma_end(*, V: Values, M: Values, b: float, l: float, beta: float) -> Values:
    """Bed stress at the loaded end of a free beam of any length, which is its peak for V and M of like sense."""
    require_positive(b=b, l=l, beta=beta)
    c_V, c_M = end_factors(beta_l=beta * l)
    return 2 * beta / b * (c_V * V + c_M * beta * M)


def sigma_any_length(s: Values, *, V: float, M: float, b: float, l: float, beta: float) -> Values:
    """Bed stress along a free beam of any length with an end shear V and moment M of like sense."""
    require_positive(b=b, l=l, beta=beta)
    _require_on_line(s, l)
    rows = [_waves(end, order, beta, l) for end in (0.0, l) for order in (2, 3)]
    scale = 4 * beta**4 / b
    constants = np.linalg.solve(np.array(rows), [scale * M / beta**2, scale * V / beta**3, 0.0, 0.0])
    sigma: Values = _waves(s, 0, beta, l) @ constants
    return sigma


@dataclass(frozen=True, kw_only=True)
class ArmPeel:
    """Peel between a straight plate and the timber arm beside it, which the bond shear bends. Virgolini (5.69).

    `bond` gives the shear stress under the force p per bond line and unit width. K_n is the stiffness normal to the
    bond line, E_a/t_a for the adhesive alone. The arm is free at the mouth and clamped at the slot base.
    """

    bond: ShearLag
    p: float
    K_n: float
    E_1: float
    t_1: float

    def __post_init__(self) -> None:
        require_positive(K_n=self.K_n, E_1=self.E_1, t_1=self.t_1)

    @property
    def beta(self) -> float:
        """Decay rate, 1/mm. The thesis prints it without the 4, which breaks equilibrium."""
        return beta(K_n=self.K_n, D=self.E_1 * self.t_1**3 / 12)

    def sigma(self, s: Values) -> Values:
        """Peel stress at s from the mouth: the exact solution, for any length."""
        _require_on_line(s, self._l)
        sigma: Values = _waves(s, 0, self.beta, self._l) @ self._constants + self._lever * self._tau(s, 1)
        return sigma

    def sigma_long(self, s: Values) -> Values:
        """The thesis's closed form (5.70) to (5.72), which needs β l ≥ 5 and ω well below β."""
        _require_on_line(s, self._l)
        beta, e = self.beta, self.t_1 / 2
        if beta * self._l < LONG or self.bond.omega > beta / 2:
            raise RangeError("the closed form needs β l ≥ 5 and ω ≤ β/2; use sigma(), which holds for any length")
        C_2 = e * self._tau(0.0, 3) / (2 * beta**2)
        C_1 = e * (4 * beta**4 * self._tau(0.0, 0) - self._tau(0.0, 4) - beta * self._tau(0.0, 3)) / (2 * beta**3)
        sigma: Values = np.exp(-beta * s) * (C_1 * np.cos(beta * s) + C_2 * np.sin(beta * s)) + e * self._tau(s, 1)
        return sigma

    def distribution(self, points: int = 201) -> tuple[Array, Array]:
        """s and the peel stress at evenly spaced points."""
        s = np.linspace(0.0, self._l, points)
        return s, np.asarray(self.sigma(s))

    @property
    def peak(self) -> float:
        """The greatest tensile stress, from 2001 points that include both ends."""
        return float(self.distribution(2001)[1].max())

    @property
    def _l(self) -> float:
        return float(self.bond.l)

    @property
    def _lever(self) -> float:
        """The particular solution is this times τ'."""
        return self.t_1 / 2 / (1 + (float(self.bond.omega) / self.beta) ** 4 / 4)

    def _tau(self, s: Values, order: int) -> Values:
        """A derivative of the shear stress along s. τ is a sum of two exponentials, one decaying from each end."""
        omega, l = float(self.bond.omega), self._l
        mouth, tip, far = self.bond.tau(l, p=self.p), self.bond.tau(0.0, p=self.p), math.exp(-omega * l)
        from_mouth = (mouth - far * tip) * (-omega) ** order * np.exp(-omega * s)
        from_tip = (tip - far * mouth) * omega**order * np.exp(omega * (s - l))
        tau: Values = (from_mouth + from_tip) / -math.expm1(-2 * omega * l)
        return tau

    @cached_property
    def _constants(self) -> Array:
        beta, l = self.beta, self._l
        # No moment and no shear force at the mouth; no opening and no rotation at the slot base.
        conditions = [(0.0, 2, 0.0), (0.0, 3, 2 * beta**4 * self.t_1 * self._tau(0.0, 0)), (l, 0, 0.0), (l, 1, 0.0)]
        rows = [_waves(s, order, beta, l) for s, order, _ in conditions]
        sides = [(value - self._lever * self._tau(s, order + 1)) / beta**order for s, order, value in conditions]
        return np.asarray(np.linalg.solve(np.array(rows), np.array(sides)), dtype=float)


def _waves(s: Values, order: int, beta: float, l: float) -> Array:
    """A derivative, over β^order, of the four solutions of w'''' + 4β⁴w = 0, each decaying away from its end."""
    root = complex(-1, 1)
    near = root**order * np.exp(root * beta * s)
    far = (-root) ** order * np.exp(root * beta * (l - s))
    return np.stack([np.real(near), np.imag(near), np.real(far), np.imag(far)], axis=-1)


def _require_on_line(s: Values, l: float) -> None:
    require_non_negative(s=s)
    if np.any(s > l * (1 + 1e-12)):
        raise RangeError("s must lie on the bond line, between 0 and l")
