"""Axial stiffness of a reinforced concrete tie with bonded plates. E.-H. Ranisch, iBMB Heft 54, 1982, section 6.

Units are N, mm and MPa, and tension is positive. His plates were welded at their ends, so this says nothing about
anchorage. It holds up to first yield.
"""

import math
from dataclasses import dataclass

from bondplugin.mechanics.guards import RangeError, require_non_negative, require_positive


@dataclass(frozen=True, kw_only=True)
class PlatedTie:
    """The whole section A_b with bars A_s and plates A_L. E and f_y are the steel's, and n = E/E_c."""

    A_b: float
    A_s: float
    A_L: float
    E: float
    n: float
    f_ct: float
    f_y: float

    def __post_init__(self) -> None:
        require_non_negative(A_L=self.A_L)
        require_positive(A_b=self.A_b, A_s=self.A_s, E=self.E, n=self.n, f_ct=self.f_ct, f_y=self.f_y)

    @property
    def eta(self) -> float:
        """Degree of strengthening."""
        return self.A_L / self.A_s

    @property
    def mu(self) -> float:
        """All steel over the concrete."""
        return (self.A_s + self.A_L) / self.A_b

    @property
    def K_I(self) -> float:
        """Uncracked stiffness, N. Eq. (6.1), with its bracket restored."""
        return self.E / self.n * (self.A_b + (self.n - 1) * (self.A_s + self.A_L))

    @property
    def cracking_force(self) -> float:
        return self.f_ct * self.A_b * (1 + self.n * self.mu)

    def k_D(self, *, strain: float) -> float:
        """Cracked over uncracked stiffness at a mean strain; 1 until the concrete cracks. Eq. (6.4)."""
        require_positive(strain=strain)
        n_mu = self.n * self.mu
        root = math.sqrt(1 + (2 * self.f_ct / (strain * self.E * self.mu)) ** 2 * (1 + n_mu))
        k_D = min(n_mu / (2 * (1 + n_mu)) * (1 + root), 1.0)
        self._require_elastic(k_D * strain * self.E * (1 + n_mu) / n_mu)
        return k_D

    def mean_strain(self, *, N: float) -> float:
        """The mean strain across the cracks under the force N. Eq. (6.4), solved for the strain."""
        require_positive(N=N)
        if self.cracking_force >= N:
            return N / self.cracking_force * self.f_ct * self.n / self.E
        sigma = N / (self.A_s + self.A_L)
        self._require_elastic(sigma)
        return sigma / self.E * (1 - self.f_ct**2 * (1 + self.n * self.mu) / (self.mu * sigma) ** 2)

    def K_II(self, *, N: float) -> float:
        """Secant stiffness under the force N. Eq. (6.2), which is printed as a product."""
        return N / self.mean_strain(N=N)

    def crack_spacing_parameter(self, *, u_s: float, u_L: float) -> float:
        """What replaces the bar diameter over mu, from the bars' perimeter and the glued width. Section 6.2.4."""
        require_positive(u_s=u_s)
        require_non_negative(u_L=u_L)
        return 4 * self.A_b / (u_s + u_L)

    def _require_elastic(self, sigma: float) -> None:
        if sigma > self.f_y:
            raise RangeError(f"the steel yields in a crack: {sigma:.0f} MPa exceeds {self.f_y:g} MPa")
