"""The reduced stress method of section 10."""

import math

from bondplugin.mechanics.guards import RangeError, require_positive


def sigma_eq(
    *, sigma_x: float, sigma_z: float, tau: float, rho_x: float = 1.0, rho_z: float = 1.0, chi_w: float = 1.0
) -> float:
    """Equivalent stress of Eq. (10.5), to be compared with f_y/γ_M1. Without reductions it is von Mises's.

    A tensile stress is not reduced. In biaxial compression the mixed term takes the factor V = ρ_x·ρ_z,
    which the 2006 text lacks and the German national annex adds.
    """
    require_positive(rho_x=rho_x, rho_z=rho_z, chi_w=chi_w)
    if not all(map(math.isfinite, (sigma_x, sigma_z, tau))):
        raise RangeError("the stresses must be finite numbers")
    x = sigma_x / rho_x if sigma_x > 0 else sigma_x
    z = sigma_z / rho_z if sigma_z > 0 else sigma_z
    V = rho_x * rho_z if sigma_x > 0 and sigma_z > 0 else 1.0
    return math.sqrt(x**2 + z**2 - V * x * z + 3 * (tau / chi_w) ** 2)


def alpha_ult(*, f_y: float, sigma_x: float, sigma_z: float, tau: float) -> float:
    """Load factor at first yield, infinite with no stress. Eq. (10.3)."""
    require_positive(f_y=f_y)
    stress = sigma_eq(sigma_x=sigma_x, sigma_z=sigma_z, tau=tau)
    return f_y / stress if stress else math.inf


def alpha_cr(
    *,
    alpha_cr_x: float = math.inf,
    alpha_cr_z: float = math.inf,
    alpha_cr_tau: float = math.inf,
    psi_x: float = 1.0,
    psi_z: float = 1.0,
) -> float:
    """Critical load factor under all stresses, from that of each alone (infinite if absent). Eq. (10.6)."""
    if not all(alpha > 0 for alpha in (alpha_cr_x, alpha_cr_z, alpha_cr_tau)):
        raise RangeError("a critical load factor must be above zero")
    x, z, shear = 1 / alpha_cr_x, 1 / alpha_cr_z, 1 / alpha_cr_tau
    h = (1 + psi_x) * x / 4 + (1 + psi_z) * z / 4
    inverse = h + math.sqrt(h**2 + (1 - psi_x) * x**2 / 2 + (1 - psi_z) * z**2 / 2 + shear**2)
    return 1 / inverse if inverse > 0 else math.inf


def lambda_p(*, alpha_ult: float, alpha_cr: float) -> float:
    """The one slenderness of the panel; zero if it cannot buckle. Eq. (10.2)."""
    if alpha_cr == math.inf:
        return 0.0
    require_positive(alpha_ult=alpha_ult, alpha_cr=alpha_cr)
    return math.sqrt(alpha_ult / alpha_cr)
