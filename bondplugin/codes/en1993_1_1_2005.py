"""EN 1993-1-1:2005, steel structures: the material factor and the buckling curves. N, mm and MPa."""

import math

from bondplugin.mechanics.guards import require_non_negative, require_positive

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""α of each buckling curve, Table 6.1."""


def epsilon(*, f_y: float) -> float:
    """ε = √(235/f_y). Table 5.2."""
    require_positive(f_y=f_y)
    return math.sqrt(235 / f_y)


def lambda_bar(*, f_y: float, sigma_cr: float) -> float:
    """Non-dimensional slenderness √(f_y/σ_cr). 6.3.1.2(1), in stresses."""
    require_positive(f_y=f_y, sigma_cr=sigma_cr)
    return math.sqrt(f_y / sigma_cr)


def chi(*, lambda_bar: float, alpha: float) -> float:
    """Reduction factor for flexural buckling, with the imperfection factor `alpha`. Eq. (6.49)."""
    require_non_negative(lambda_bar=lambda_bar, alpha=alpha)
    if lambda_bar <= 0.2:
        return 1.0
    phi = 0.5 * (1 + alpha * (lambda_bar - 0.2) + lambda_bar**2)
    return min(1.0, 1 / (phi + math.sqrt(phi**2 - lambda_bar**2)))
