"""Failure criterion for a bond line under peel and shear.

Stresses are in MPa and peel is positive in tension. Both stresses belong to the same point, at mid-thickness of the
bond line on one of its edges. Compression earns no credit. Stresses may be arrays.
"""

import numpy as np
from numpy.typing import ArrayLike

from bondplugin.mechanics.guards import Array, RangeError, require_positive


def failure_index(*, sigma: ArrayLike, tau: ArrayLike, R_sigma: float, R_tau: float) -> Array:
    """F = max(sigma, 0)/R_sigma + (tau/R_tau)^2. Thesis on bonded buckling stiffeners, Eq. 5.35 and 6.1.

    The bond holds while F is at most 1. F is not proportional to load, so it is not a utilisation.
    """
    s, t = _ratios(sigma, tau, R_sigma, R_tau)
    return s + t**2


def utilisation(*, sigma: ArrayLike, tau: ArrayLike, R_sigma: float, R_tau: float) -> Array:
    """The number u by which both stresses must be divided to give F = 1. Derived from `failure_index`."""
    s, t = _ratios(sigma, tau, R_sigma, R_tau)
    return s / 2 + np.hypot(s / 2, t)


def _ratios(sigma: ArrayLike, tau: ArrayLike, R_sigma: float, R_tau: float) -> tuple[Array, Array]:
    require_positive(R_sigma=R_sigma, R_tau=R_tau)
    peel, shear = np.asarray(sigma, dtype=float), np.asarray(tau, dtype=float)
    if not (np.isfinite(peel).all() and np.isfinite(shear).all()):
        raise RangeError("the bond stresses must be finite numbers")
    return np.maximum(peel, 0.0) / R_sigma, shear / R_tau
