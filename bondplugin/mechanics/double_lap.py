"""Double laps after F. Szépe and P. Platthy, IABSE Congress Report 7, 1964, whose equation numbers these are.

Units are N, mm and MPa. s_1 is the thickness of one strap and s_2 half that of the inner plate. x is 0 at the butt
gap, where the strap carries all, and a at the strap's tip. K is the shear stress over its mean.
"""

from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.bond_slip import BondLaw, BondSlip
from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive
from bondplugin.mechanics.shear_lag import ShearLag

ADVISED_SLENDERNESS = 2.38
"""The paper's limit a < 45 √s as c a²/(E s). Its approximation overstates the peak there by 2 to 6 %."""
BOND_LINES = (0.1, 1.0)
"""The thicknesses between which the authors found their two constants to hold."""


@dataclass(frozen=True, kw_only=True)
class Taper:
    """A linear taper over the last `length` of an adherend, down to the thickness `tip`."""

    tip: float
    length: float

    def __post_init__(self) -> None:
        require_non_negative(tip=self.tip)
        require_positive(length=self.length)

    def thickness(self, full: float, from_tip: Array) -> Array:
        return self.tip + (full - self.tip) * np.minimum(from_tip / self.length, 1.0)


@dataclass(frozen=True, kw_only=True)
class DoubleLap:
    """One bond face of a double lap with the slip constant c, N/mm³. The tip of `taper_2` is halved, as s_2 is."""

    a: float
    s_1: float
    s_2: float
    E_1: float
    E_2: float
    c: float
    taper_1: Taper | None = None
    taper_2: Taper | None = None

    def __post_init__(self) -> None:
        require_positive(a=self.a, s_1=self.s_1, s_2=self.s_2, E_1=self.E_1, E_2=self.E_2, c=self.c)
        for taper, full in ((self.taper_1, self.s_1), (self.taper_2, self.s_2)):
            if taper and taper.tip > full:
                raise RangeError("a tapered tip cannot be thicker than its plate")

    @property
    def slenderness(self) -> float:
        """c a²/(E s) of the softer adherend."""
        return self.c * self.a**2 / min(self.E_1 * self.s_1, self.E_2 * self.s_2)

    def thicknesses(self, x: Array) -> tuple[Array, Array]:
        """s_1(x) and s_2(x)."""
        return (
            self.taper_1.thickness(self.s_1, self.a - x) if self.taper_1 else np.full_like(x, self.s_1),
            self.taper_2.thickness(self.s_2, x) if self.taper_2 else np.full_like(x, self.s_2),
        )

    def distribution(self) -> tuple[Array, Array, Array]:
        """x, K and the share of the force in the strap. Eq. (1), solved numerically if there is a taper."""
        S_1, S_2 = self.E_1 * self.s_1, self.E_2 * self.s_2
        if self.taper_1 is None and self.taper_2 is None:
            x, K = ShearLag(k=self.c, S_1=S_1, S_2=S_2, l=self.a).distribution(p=self.a)
            passed = np.r_[0.0, np.cumsum(K[:-1] + K[1:])]
            return x, K, 1 - passed / passed[-1]
        state = BondSlip(
            law=BondLaw.brittle(k=self.c, tau_f=1.0),
            l=self.a,
            b=1.0,
            EA_1=lambda x: self.E_1 * self.thicknesses(x)[0],
            EA_2=lambda x: self.E_2 * self.thicknesses(x)[1],
            elements=max(800, int(100 * (2 * self.slenderness) ** 0.5)),
        ).capacity()
        return state.x, state.tau * self.a / state.force, state.N / state.force

    def exact(self) -> tuple[float, float]:
        """K_0 and K_a: Eq. (4) and (5) where nothing is tapered."""
        K = self.distribution()[1]
        return float(K[0]), float(K[-1])

    def approximate(self) -> tuple[float, float]:
        """K_0 and K_a by Eq. (7) and (8), or by (10) and (11) for a strap that tapers to nothing over the overlap."""
        r_1, r_2 = self.c * self.a**2 / (self.E_1 * self.s_1), self.c * self.a**2 / (self.E_2 * self.s_2)
        if self.taper_1 is None and self.taper_2 is None:
            return 1 + (r_1 - r_2 / 2) / 3, 1 + (r_2 - r_1 / 2) / 3
        if self.taper_1 == Taper(tip=0.0, length=self.a) and self.taper_2 is None:
            return 1 + (r_1 - r_2 / 3) / 2, 1 + r_2 / 3 - r_1 / 2
        raise RangeError("the approximation covers only plain straps and straps that taper to nothing")


def failure_load(*, b: float, a: float, tau_B0: float, K: float) -> float:
    """The force on both bond faces at which the peak shear stress, K times the mean, reaches tau_B0."""
    require_positive(b=b, a=a, tau_B0=tau_B0, K=K)
    return 2 * b * a * tau_B0 / K
