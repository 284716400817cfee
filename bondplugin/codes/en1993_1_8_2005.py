"""EN 1993-1-8:2005, joints in steel: fillet welds by the simplified method. Units are MPa.

The values and the formula are still to be confirmed against the standard's text.
"""

import math

from bondplugin.mechanics.guards import RangeError, require_positive

LEAST_THROAT = 3.0
"""The least effective throat of a fillet weld, mm. 4.5.2."""

_BETA_W = {"S235": 0.8, "S275": 0.85, "S355": 0.9, "S420": 1.0, "S460": 1.0}


def beta_w(*, grade: str) -> float:
    """Correlation factor for fillet welds. Table 4.1."""
    if grade[:4] not in _BETA_W:
        raise RangeError(f"EN 1993-1-8 has no correlation factor for welds in {grade}")
    return _BETA_W[grade[:4]]


def f_vw_d(*, f_u: float, beta_w: float, gamma_M2: float) -> float:
    """Design shear strength of a fillet weld. 4.5.3.3."""
    require_positive(f_u=f_u, beta_w=beta_w, gamma_M2=gamma_M2)
    return f_u / (math.sqrt(3) * beta_w * gamma_M2)
