"""Elastic critical stresses of hinged panels."""

import math

from bondplugin.mechanics.guards import RangeError, require_non_negative, require_positive

PSI_MIN = -3.0
"""Lowest stress ratio of Table 4.1."""


def require_stress_ratio(psi: float) -> None:
    if not PSI_MIN <= psi <= 1:
        raise RangeError(f"the stress ratio psi must lie between -3 and 1, not {psi}")


def sigma_E(*, t: float, b: float, E: float, nu: float) -> float:
    """Euler stress of a plate strip that spans `b`. A.1(2); with the span a it is σ_cr,c of Eq. (4.8)."""
    require_positive(t=t, b=b, E=E)
    return math.pi**2 * E * t**2 / (12 * (1 - nu**2) * b**2)


def k_sigma(*, psi: float) -> float:
    """Buckling factor of a long internal element. Table 4.1."""
    require_stress_ratio(psi)
    if psi > 0:
        return 8.2 / (1.05 + psi)
    if psi >= -1:
        return 7.81 - 6.29 * psi + 9.78 * psi**2
    return 5.98 * (1 - psi) ** 2


def k_sigma_uniform(*, alpha: float) -> float:
    """Exact buckling factor in uniform compression for the aspect ratio a/b. Classical plate theory."""
    require_positive(alpha=alpha)
    return min((m / alpha + alpha / m) ** 2 for m in (max(1, math.floor(alpha)), math.ceil(alpha)))


K_SIGMA_OUTSTAND = 0.43
"""Buckling factor of an outstand in uniform compression. Table 4.2."""


def k_tau(*, alpha: float) -> float:
    """Shear buckling factor with no longitudinal stiffener. Eq. (A.5)."""
    require_positive(alpha=alpha)
    return 5.34 + 4 / alpha**2 if alpha >= 1 else 4 + 5.34 / alpha**2


def k_tau_stiffened(*, alpha: float, I_sl: float, b: float, t: float, count: int) -> float:
    """Shear buckling factor with `count` longitudinal stiffeners. Eq. (A.5) and (A.6).

    `I_sl` is their sum, each with 15εt of plate to either side. The formulas already reduce it to a third,
    as 5.3(4) demands.
    """
    require_positive(alpha=alpha, I_sl=I_sl, b=b, t=t, count=count)
    J = I_sl / (t**3 * b)
    if count <= 2 and alpha < 3:
        return 4.1 + (6.3 + 0.18 * J) / alpha**2 + 2.2 * math.cbrt(J)
    return k_tau(alpha=alpha) + max(9 / alpha**2 * math.pow(J, 0.75), 2.1 * math.cbrt(J))


def gross_strip(*, b_i: float, sigma_stiffener: float, sigma_far: float) -> float:
    """Width of one subpanel that acts with a compressed stiffener. Figure A.1.

    The stresses are those at the stiffener and at the subpanel's other edge.
    """
    require_positive(b_i=b_i, sigma_stiffener=sigma_stiffener)
    if sigma_far >= sigma_stiffener:
        psi = sigma_stiffener / sigma_far
        return (3 - psi) / (5 - psi) * b_i
    psi = sigma_far / sigma_stiffener
    return 2 / (5 - psi) * b_i if psi >= 0 else 0.4 * b_i / (1 - psi)


def gamma_sl(*, I_sl: float, b: float, t: float) -> float:
    """Bending stiffness of a stiffener relative to the plate's. A.1(2)."""
    require_non_negative(I_sl=I_sl)
    require_positive(b=b, t=t)
    return 10.92 * I_sl / (b * t**3)


def sigma_cr_c(*, I_sl: float, A_sl: float, a: float, E: float) -> float:
    """Euler stress of a stiffener with its plate strip, at the stiffener. Eq. (4.9)."""
    require_positive(I_sl=I_sl, A_sl=A_sl, a=a, E=E)
    return math.pi**2 * E * I_sl / (A_sl * a**2)


def a_c(*, I_sl: float, b_1: float, b_2: float, t: float) -> float:
    """Natural half wavelength of a single stiffener on the plate's elastic support. A.2.2."""
    require_positive(I_sl=I_sl, b_1=b_1, b_2=b_2, t=t)
    return 4.33 * math.pow(I_sl * b_1**2 * b_2**2 / (t**3 * (b_1 + b_2)), 0.25)


def sigma_cr_sl(*, I_sl: float, A_sl: float, a: float, b_1: float, b_2: float, t: float, E: float, nu: float) -> float:
    """Critical stress of a single stiffener on the plate's elastic support, at the stiffener. Eq. (A.4)."""
    column = sigma_cr_c(I_sl=I_sl, A_sl=A_sl, a=a, E=E)
    b = b_1 + b_2
    if a >= a_c(I_sl=I_sl, b_1=b_1, b_2=b_2, t=t):
        return 1.05 * E * math.sqrt(I_sl * t**3 * b) / (A_sl * b_1 * b_2)
    return column + E * t**3 * b * a**2 / (4 * math.pi**2 * (1 - nu**2) * A_sl * b_1**2 * b_2**2)
