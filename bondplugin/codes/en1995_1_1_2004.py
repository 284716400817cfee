"""EN 1995-1-1:2004 with A1:2008, timber structures. Units are N, mm and MPa.

The values and formulas were checked against secondary sources, not against the standard's text.
"""

import math

from bondplugin.mechanics.guards import RangeError, require_positive

GAMMA_M_CONNECTIONS = 1.3
"""The recommended partial factor for connections. Table 2.3."""

K_CR = 0.67
"""The recommended share of the width of solid timber and glulam that counts in shear, for cracks. 6.1.7(2)."""

_K_MOD_DRY = {"permanent": 0.6, "long": 0.7, "medium": 0.8, "short": 0.9, "instantaneous": 1.1}
_K_MOD_WET = {"permanent": 0.5, "long": 0.55, "medium": 0.65, "short": 0.7, "instantaneous": 0.9}
_K_DEF = {1: 0.6, 2: 0.8, 3: 2.0}


def k_mod(*, duration: str, service_class: int) -> float:
    """Modification factor for solid timber, glulam and LVL. Table 3.1."""
    _require_service_class(service_class)
    if duration not in _K_MOD_DRY:
        raise RangeError(f"the load duration must be one of {', '.join(_K_MOD_DRY)}, not {duration!r}")
    return (_K_MOD_WET if service_class == 3 else _K_MOD_DRY)[duration]


def k_def(*, service_class: int) -> float:
    """Creep factor for solid timber, glulam and LVL. Table 3.2."""
    _require_service_class(service_class)
    return _K_DEF[service_class]


def F_90_Rk(*, b: float, h_e: float, h: float) -> float:
    """Splitting capacity of softwood b thick and h deep, loaded across the grain h_e from the edge. (8.4), w = 1.

    An infinite h gives the lower bound for a member of unknown depth.
    """
    require_positive(b=b, h_e=h_e)
    if not h > h_e:
        raise RangeError(f"the depth h = {h} must exceed the loaded edge distance h_e = {h_e}")
    return 14 * b * math.sqrt(h_e / (1 - h_e / h))


def F_bs_Rk(*, A_net_t: float, A_net_v: float, f_t0_k: float, f_v_k: float) -> float:
    """Block shear capacity: the greater of the head in tension and the flanks in shear. Annex A, (A.1)."""
    require_positive(A_net_t=A_net_t, A_net_v=A_net_v, f_t0_k=f_t0_k, f_v_k=f_v_k)
    return max(1.5 * A_net_t * f_t0_k, 0.7 * A_net_v * f_v_k)


def K_u(*, K_ser: float) -> float:
    """Slip modulus for the ultimate limit state. 2.2.2(2)."""
    require_positive(K_ser=K_ser)
    return 2 / 3 * K_ser


def _require_service_class(service_class: int) -> None:
    if service_class not in _K_DEF:
        raise RangeError(f"the service class must be 1, 2 or 3, not {service_class!r}")
