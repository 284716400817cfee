"""Reduction factors for plate-like, column-like and shear buckling."""

import math

from bondplugin.codes.en1993_1_5_2006._critical import require_stress_ratio
from bondplugin.mechanics.guards import require_non_negative, require_positive


def lambda_p_limit(*, psi: float) -> float:
    """Slenderness up to which an internal element is fully effective. Eq. (4.2), as corrected in 2009."""
    require_stress_ratio(psi)
    return 0.5 + math.sqrt(0.085 - 0.055 * psi)


def rho_internal(*, lambda_p: float, psi: float) -> float:
    """Winter's curve for an internal element. Eq. (4.2)."""
    require_non_negative(lambda_p=lambda_p)
    if lambda_p <= lambda_p_limit(psi=psi):
        return 1.0
    return min(1.0, (lambda_p - 0.055 * (3 + psi)) / lambda_p**2)


def rho_outstand(*, lambda_p: float) -> float:
    """Winter's curve for an outstand. Eq. (4.3)."""
    require_non_negative(lambda_p=lambda_p)
    return 1.0 if lambda_p <= 0.748 else min(1.0, (lambda_p - 0.188) / lambda_p**2)


def lambda_p0(*, psi: float) -> float:
    """Plateau of the Annex B curve for longitudinal stress. Table B.1."""
    return 0.7 if psi >= 0 else 0.8


LAMBDA_P0_TRANSVERSE = 0.8
"""Plateau of the Annex B curve for transverse stress. Table B.1."""
ALPHA_P_ROLLED = 0.13
ALPHA_P_WELDED = 0.34


def rho_annex_b(*, lambda_p: float, alpha_p: float, lambda_p0: float) -> float:
    """The general plate buckling curve, in which the slenderness is not squared. B.1(3)."""
    require_non_negative(lambda_p=lambda_p, alpha_p=alpha_p)
    if lambda_p <= lambda_p0:
        return 1.0
    phi = 0.5 * (1 + alpha_p * (lambda_p - lambda_p0) + lambda_p)
    return min(1.0, 1 / (phi + math.sqrt(phi**2 - lambda_p)))


def alpha_e(*, alpha: float, e: float, i: float) -> float:
    """Imperfection factor of an eccentric stiffener; `alpha` is 0.34 if closed and 0.49 if open. Eq. (4.12)."""
    require_positive(alpha=alpha, i=i)
    require_non_negative(e=e)
    return alpha + 0.09 * e / i


def xi(*, sigma_cr_p: float, sigma_cr_c: float) -> float:
    """0 for column-like and 1 for plate-like behaviour. 4.5.4(1)."""
    require_positive(sigma_cr_p=sigma_cr_p, sigma_cr_c=sigma_cr_c)
    return min(1.0, max(0.0, sigma_cr_p / sigma_cr_c - 1))


def rho_c(*, rho: float, chi_c: float, xi: float) -> float:
    """Reduction factor between column-like and plate-like buckling. Eq. (4.13)."""
    return (rho - chi_c) * xi * (2 - xi) + chi_c


def eta(*, f_y: float) -> float:
    """Recommended allowance for strain hardening in shear. 5.1(2)."""
    require_positive(f_y=f_y)
    return 1.2 if f_y <= 460 else 1.0


def lambda_w(*, f_y: float, tau_cr: float) -> float:
    """Slenderness in shear. Eq. (5.3)."""
    require_positive(f_y=f_y, tau_cr=tau_cr)
    return 0.76 * math.sqrt(f_y / tau_cr)


def chi_w(*, lambda_w: float, eta: float, rigid_end_post: bool) -> float:
    """Web contribution to shear buckling resistance. Table 5.1."""
    require_non_negative(lambda_w=lambda_w)
    require_positive(eta=eta)
    if rigid_end_post and lambda_w >= 1.08:
        return 1.37 / (0.7 + lambda_w)
    return eta if lambda_w < 0.83 / eta else 0.83 / lambda_w
