"""The effective width method of sections 4, 5 and 7."""

import math

from bondplugin.codes.en1993_1_5_2006._critical import require_stress_ratio
from bondplugin.mechanics.guards import require_non_negative, require_positive


def effective_widths(*, b: float, psi: float, rho: float) -> tuple[float, float]:
    """b_e1 at the more compressed edge, and b_e2 at the other end of the compressed width. Table 4.1."""
    require_positive(b=b, rho=rho)
    require_stress_ratio(psi)
    if psi >= 0:
        b_e1 = 2 * rho * b / (5 - psi)
        return b_e1, rho * b - b_e1
    b_eff = rho * b / (1 - psi)
    return 0.4 * b_eff, 0.6 * b_eff


def V_bw_Rd(*, chi_w: float, f_y: float, h_w: float, t: float, gamma_M1: float) -> float:
    """Shear buckling resistance of the web. Eq. (5.2)."""
    require_positive(chi_w=chi_w, f_y=f_y, h_w=h_w, t=t, gamma_M1=gamma_M1)
    return chi_w * f_y * h_w * t / (math.sqrt(3) * gamma_M1)


def bending_and_shear(*, eta_1: float, eta_3: float, flange_share: float) -> float:
    """Left side of Eq. (7.1). `flange_share` is M_f,Rd/M_pl,Rd; shear up to half the resistance costs nothing."""
    require_non_negative(eta_1=eta_1, eta_3=eta_3, flange_share=flange_share)
    return eta_1 + (1 - flange_share) * max(0.0, 2 * eta_3 - 1) ** 2
