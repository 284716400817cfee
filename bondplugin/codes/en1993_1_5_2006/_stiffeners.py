"""Requirements on stiffeners, section 9."""

import math

from bondplugin.codes.en1993_1_1_2005 import epsilon
from bondplugin.mechanics.guards import require_non_negative, require_positive


def contributing_width(*, t: float, f_y: float) -> float:
    """The 15εt of plate that acts with a stiffener on each side, where there is that much. 9.1(2)."""
    require_positive(t=t)
    return 15 * epsilon(f_y=f_y) * t


def torsion_ratio_min(*, f_y: float, E: float) -> float:
    """Least I_T/I_p of an open stiffener, with I_p about its foot. Eq. (9.3)."""
    require_positive(f_y=f_y, E=E)
    return 5.3 * f_y / E


def sigma_cr_torsion(*, I_T: float, I_w: float, I_p: float, length: float, E: float, G: float) -> float:
    """Torsional buckling stress about a hinged foot, by classical theory. Eq. (9.4) asks for θ·f_y."""
    require_positive(I_T=I_T, I_p=I_p, length=length, E=E, G=G)
    require_non_negative(I_w=I_w)
    return (G * I_T + math.pi**2 * E * I_w / length**2) / I_p


def I_st_min(*, a: float, h_w: float, t: float) -> float:
    """Least second moment of a transverse stiffener that is a rigid support in shear. Eq. (9.6)."""
    require_positive(a=a, h_w=h_w, t=t)
    return 1.5 * h_w**3 * t**3 / a**2 if a / h_w < math.sqrt(2) else 0.75 * h_w * t**3


def sigma_m(*, N_Ed: float, b: float, a_1: float, a_2: float, column_to_plate: float) -> float:
    """Deviation load on a transverse stiffener per unit of deflection. 9.2.1(5).

    `column_to_plate` is σ_cr,c/σ_cr,p, here kept between 0.5 and 1.
    """
    require_positive(b=b, a_1=a_1, a_2=a_2)
    require_non_negative(N_Ed=N_Ed, column_to_plate=column_to_plate)
    return min(1.0, max(0.5, column_to_plate)) * N_Ed / b * (1 / a_1 + 1 / a_2)


def w_0_transverse(*, a_1: float, a_2: float, b: float) -> float:
    """Initial bow of a transverse stiffener. 9.2.1(2)."""
    require_positive(a_1=a_1, a_2=a_2, b=b)
    return min(a_1, a_2, b) / 300


def N_st_tension_field(*, V_Ed: float, lambda_w: float, f_y: float, h_w: float, t: float, gamma_M1: float) -> float:
    """Axial force that tension field action puts into an intermediate transverse stiffener. 9.3.3(3)."""
    require_non_negative(V_Ed=V_Ed)
    require_positive(lambda_w=lambda_w, f_y=f_y, h_w=h_w, t=t, gamma_M1=gamma_M1)
    return max(0.0, V_Ed - f_y * h_w * t / (lambda_w**2 * math.sqrt(3) * gamma_M1))
