"""Elastic shear lag in one bond line: Volkersen (1938), and Tsai, Oplinger and Morton (1998, "TOM").

Equation numbers are those of E. Virgolini, master's thesis, TU Graz, 2017. Units are N, mm and MPa.

The adherends carry axial strain only and the bond line shear only. TOM is Volkersen with a softer bond, so the two
models differ in `k` alone. Everything is per bond line and unit width: for a plate glued on both faces take half the
force and half the plate.

x runs from 0 to l. Adherend 2 carries the whole force p at x = l and ends at x = 0. For a glued-in plate, adherend 1 is
the timber, x = 0 the tip and x = l the mouth of the slot. Any argument may be an array; they broadcast.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive

Values: TypeAlias = float | Array
Arrangement: TypeAlias = Literal["pull-pull", "push-pull"]


def k_volkersen(*, G_a: Values, t_a: Values) -> Values:
    """Bond stiffness of the adhesive alone, N/mm³. Virgolini (5.13)."""
    require_positive(G_a=G_a, t_a=t_a)
    return G_a / t_a


def k_tom(*, G_a: Values, t_a: Values, t_1: Values, G_1: Values, t_2: Values, G_2: Values) -> Values:
    """Bond stiffness with the shear deformation of both adherends, N/mm³. Virgolini (5.30), rearranged.

    t_1 and t_2 are the thicknesses that belong to this bond line: t_2 is half of a plate that is glued on both faces.
    """
    require_positive(G_a=G_a, t_a=t_a, t_1=t_1, G_1=G_1, t_2=t_2, G_2=G_2)
    return 1 / (t_a / G_a + t_1 / (3 * G_1) + t_2 / (3 * G_2))


@dataclass(frozen=True, kw_only=True)
class ShearLag:
    """A bond line of stiffness k and length l between adherends of axial stiffness S = E t.

    In "pull-pull" adherend 1 is held at x = 0, as in a lap joint or a hold-down. In "push-pull" it bears at x = l.
    """

    k: Values
    S_1: Values
    S_2: Values
    l: Values
    arrangement: Arrangement = "pull-pull"

    def __post_init__(self) -> None:
        require_positive(k=self.k, S_1=self.S_1, S_2=self.S_2, l=self.l)
        if self.arrangement not in ("pull-pull", "push-pull"):
            raise RangeError(f"arrangement must be 'pull-pull' or 'push-pull', not {self.arrangement!r}")

    @property
    def omega(self) -> Values:
        """The shear-lag parameter, 1/mm. Virgolini (5.15)."""
        omega: Values = np.sqrt(self.k * (1 / self.S_1 + 1 / self.S_2))
        return omega

    def concentration(self, x: Values) -> Values:
        """Shear stress at x over the mean p/l. Virgolini (5.21), (5.25) and (5.26)."""
        require_non_negative(x=x)
        if np.any(x > self.l * (1 + 1e-12)):
            raise RangeError("x must lie on the bond line, between 0 and l")
        return self._concentration(x)

    @property
    def kappa(self) -> Values:
        """Peak shear stress over the mean. The distribution is convex, so the peak lies at an end."""
        kappa: Values = np.maximum(self._concentration(0.0), self._concentration(self.l))
        return kappa

    def tau(self, x: Values, *, p: Values) -> Values:
        """Shear stress at x under the force p per bond line and unit width, MPa."""
        return p / self.l * self.concentration(x)

    def peak(self, *, p: Values) -> Values:
        """Peak shear stress under p, with the sign of p, MPa."""
        return p / self.l * self.kappa

    def distribution(self, *, p: Values, points: int = 201) -> tuple[Array, Array]:
        """x and the shear stress at evenly spaced points, which run along the first axis."""
        shape = np.broadcast(self.k, self.S_1, self.S_2, self.l, p).shape
        x = np.linspace(0.0, np.broadcast_to(self.l, shape), points)
        return x, np.asarray(self.tau(x, p=p))

    def _concentration(self, x: Values) -> Values:
        omega, l = self.omega, self.l
        share = self.S_2 / (self.S_1 + self.S_2) if self.arrangement == "pull-pull" else 0.0
        # cosh(ωx)/sinh(ωl) in decaying exponentials, which neither overflow on a long bond nor cancel on a short one.
        from_l = np.exp(omega * (x - l)) + np.exp(-omega * (x + l))
        from_0 = np.exp(-omega * x) + np.exp(omega * (x - 2 * l))
        ratio: Values = omega * l * ((1 - share) * from_l + share * from_0) / -np.expm1(-2 * omega * l)
        return ratio


def tau_restraint(*, k: Values, S_1: Values, S_2: Values, l: Values, strain: Values) -> Values:
    """Shear stress at both ends of a bond line whose adherends differ by a free strain, MPa. Our derivation."""
    omega = ShearLag(k=k, S_1=S_1, S_2=S_2, l=l).omega
    tau: Values = k * strain * np.tanh(omega * l / 2) / omega
    return tau
