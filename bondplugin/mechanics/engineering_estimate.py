"""Hand estimate for a plate pulled out of a timber bar. E. Virgolini, master's thesis, TU Graz, 2017, section 5-2.

Shear is uniform and each timber arm is a cantilever from the slot base. Units are N, mm and MPa; tension is positive.
"""

from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError, require_positive
from bondplugin.mechanics.shear_lag import Values


@dataclass(frozen=True, kw_only=True)
class EngineeringEstimate:
    """A force F on a plate of bonded width b and depth l, with timber t_1 thick on each side.

    `share` is the part of the arm's moment that the bond line takes. The thesis guesses 10 %, where the elastic
    solution (`peel.ArmPeel`) gives about 98 %. So `sigma_base` describes a joint whose mouth has opened, and `sigma_R`
    is no peel check.
    """

    F: Values
    b: Values
    l: Values
    t_1: Values
    share: float = 0.1

    def __post_init__(self) -> None:
        require_positive(F=self.F, b=self.b, l=self.l, t_1=self.t_1)
        if not 0 <= self.share <= 1:
            raise RangeError(f"share must lie between 0 and 1, not {self.share}")

    @property
    def tau(self) -> Values:
        """Shear stress, the same all along both bond lines."""
        return self.F / (2 * self.b * self.l)

    @property
    def sigma_N(self) -> Values:
        """Axial stress in an arm at the slot base."""
        return self.F / (2 * self.b * self.t_1)

    @property
    def M_0(self) -> Values:
        """Moment of the bond shear about the axis of an arm."""
        return self.F * self.t_1 / 4

    @property
    def W(self) -> Values:
        """Section modulus of an arm."""
        return self.b * self.t_1**2 / 6

    @property
    def sigma_base(self) -> Values:
        """Peak stress along the grain at the slot base."""
        return self.sigma_N + (1 - self.share) * self.M_0 / self.W

    @property
    def sigma_R(self) -> Values:
        """Peak peel stress, at the mouth."""
        return 6 * self.share * self.M_0 / (self.b * self.l**2)

    def distribution(self, points: int = 201) -> tuple[Array, Array, Array]:
        """The distance s from the mouth, the shear stress and the peel stress. The points run along the first axis."""
        s = np.linspace(0.0, np.broadcast_to(self.l, np.shape(self.sigma_R)), points)
        return s, self.tau * np.ones_like(s), self.sigma_R * (1 - 2 * s / self.l)
