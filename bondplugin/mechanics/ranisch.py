"""Anchorage of a steel plate on concrete after E.-H. Ranisch, TU Braunschweig, iBMB Heft 54, 1982.

Equation numbers are the thesis's. Units are N, mm and MPa; every force and area is per plate. These are mean failure
loads of a historical model, whose capacity grows without limit with the bond length. None is a design value.

The thesis has 1 - mn where equilibrium asks for 1 + mn. `printed=True` keeps its sign, with which alpha was fitted.
"""

import math
from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.bond_slip import BondLaw, BondSlip
from bondplugin.mechanics.guards import Array, RangeError, require_positive
from bondplugin.mechanics.shear_lag import Arrangement

CUBE_STRENGTH = 33.0
"""The concrete to which Table 5.4 belongs."""
MEAN_STRESS_CAP = 3.5
"""The largest mean bond stress for that concrete, section 5.5.6."""
GLOBAL_FACTOR = 2.1
"""Failure load over service load, Eq. (5.47)."""


@dataclass(frozen=True, kw_only=True)
class Ranisch:
    """A plate b by t bonded over l, with the concrete area A_b. The defaults are those of Table 5.4."""

    b: float
    t: float
    l: float
    A_b: float
    E: float = 205_000.0
    n: float = 8.0
    G: float = 770.0
    d: float = 1.0
    tau_1: float = 8.0
    alpha: float = 0.000127

    def __post_init__(self) -> None:
        require_positive(**vars(self))

    @property
    def mn(self) -> float:
        """The plate's axial stiffness over the concrete's."""
        return self.n * self.b * self.t / self.A_b

    @property
    def gamma_1(self) -> float:
        return self.tau_1 / self.G

    @property
    def law(self) -> BondLaw:
        """Eq. (5.1) and (5.26). It depends on l, and so is no property of the materials."""
        s_1 = self.gamma_1 * self.d
        return BondLaw((s_1, s_1 + self.alpha * self.l), (self.tau_1, 0.0))

    def Z_5_38(self) -> float:
        """Failure load of a long joint, as printed. Eq. (5.38)."""
        return self._long_joint(self.law.slip[-1])

    def Z_5_40(self) -> float:
        """The thesis's design formula: Eq. (5.38) without the elastic slip. Eq. (5.40)."""
        return self._long_joint(self.alpha * self.l)

    def l_required(self, *, Z_u: float) -> float:
        """The length at which Eq. (5.40) gives Z_u. Eq. (5.46)."""
        require_positive(Z_u=Z_u)
        return self.l * (Z_u / self.Z_5_40()) ** 2

    def Z_5_23(self, *, printed: bool) -> float:
        """The largest force of Eq. (5.23), in which only the loaded end softens."""
        return float(self._force(self._softened_lengths(printed), printed).max())

    def softened_length(self, *, Z: float, printed: bool) -> float:
        """x_1 under a force between the elastic limit and the peak: the smallest root of Eq. (5.23)."""
        x_1 = self._softened_lengths(printed)
        forces = self._force(x_1, printed)
        rising = slice(int(forces.argmax()) + 1)
        if not forces[0] <= Z <= forces.max():
            raise RangeError(
                f"Z must lie between the elastic limit {forces[0]:.0f} N and the peak {forces.max():.0f} N"
            )
        return float(np.interp(Z, forces[rising], x_1[rising]))

    def tau(self, x: Array, *, Z: float, printed: bool) -> Array:
        """Bond stress at x from the loaded end, beyond the elastic limit. Eq. (5.12), (5.14), (5.20) to (5.22)."""
        p, lam, s = self._constants(printed)
        x_1 = self.softened_length(Z=Z, printed=printed)
        u, xi = lam * (self.l - x_1), lam * (x_1 - x)
        far = p * Z * lam / (self.b * self.tau_1 * (1 + p))
        C = math.tanh(u) - far * float(_sech(u))
        # cosh(xi) + C sinh(xi), in exponentials that decay.
        v = np.maximum(-xi, 0.0)
        elastic = np.exp(-v) + np.exp(v - 2 * u) + far * (np.exp(v - u) - np.exp(-v - u))
        softened = np.cos(s * xi) - s * C * np.sin(s * xi)
        return self.tau_1 * np.where(xi < 0, elastic / (1 + math.exp(-2 * u)), softened)

    def joint(self, *, push_pull: bool = False) -> BondSlip:
        """The same joint with the right sign for the general solver, in which both ends may soften."""
        EA = self.E * self.b * self.t
        arrangement: Arrangement = "push-pull" if push_pull else "pull-pull"
        return BondSlip(law=self.law, l=self.l, b=self.b, EA_1=EA, EA_2=EA / self.mn, arrangement=arrangement)

    def _one_plus_p(self, printed: bool) -> float:
        if self.mn >= 1:
            raise RangeError(f"Ranisch's formulas need a plate less stiff than its concrete, but mn = {self.mn:.3g}")
        return 1 - self.mn if printed else 1 + self.mn

    def _long_joint(self, slip: float) -> float:
        return self.b * math.sqrt(self.E * self.t * self.tau_1 * self._one_plus_p(printed=True) * slip)

    def _constants(self, printed: bool) -> tuple[float, float, float]:
        """p, lambda of Eq. (5.11) and s of Eq. (5.2)."""
        factor = self._one_plus_p(printed)
        lam = math.sqrt(self.G * factor / (self.E * self.t * self.d))
        return factor - 1, lam, math.sqrt(self.gamma_1 * self.d / (self.alpha * self.l))

    def _softened_lengths(self, printed: bool) -> Array:
        _, lam, s = self._constants(printed)
        return np.linspace(0.0, min(self.l, math.pi / (2 * s * lam)), 2001)

    def _force(self, x_1: Array, printed: bool) -> Array:
        p, lam, s = self._constants(printed)
        u, angle = lam * (self.l - x_1), s * lam * x_1
        shape = (np.sin(angle) / s + np.tanh(u) * np.cos(angle)) / (1 + p * np.cos(angle) * _sech(u))
        return np.asarray(self.b * self.t * self.E * self.d * self.gamma_1 * lam * shape)


def _sech(u: float | Array) -> Array:
    return np.asarray(2 * np.exp(-u) / (1 + np.exp(-2 * u)))


def strength_factor(*, cube_strength: float) -> float:
    """Failure load over that on the concrete of Table 5.4. Our fit to Table 4.19, which ends at 70 MPa."""
    require_positive(cube_strength=cube_strength)
    return math.cbrt(min(cube_strength, 70.0) / CUBE_STRENGTH)


def tensile_strength(*, cube_strength: float) -> float:
    """Mean tensile strength of concrete. Eq. (3.45)."""
    require_positive(cube_strength=cube_strength)
    return 0.26 * math.cbrt(cube_strength) ** 2


def ladner_weder(*, b: float, t: float, l: float) -> float:
    """Failure load over the plate's yield load, by Ladner and Weder. Eq. (3.43); for comparison only."""
    require_positive(b=b, t=t, l=l)
    return 0.042 * math.cbrt(math.sqrt(l * b) / t) ** 2
