"""Elastic bond stresses in a single lap of two equal adherends: Goland-Reissner and Hart-Smith.

Units are N, mm and MPa. `P` is the tensile force per unit width, `x` runs from mid-lap, and peel is positive in
tension. `P` and `x` may be arrays, which broadcast against each other. These theories give stresses, not capacities.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive


@dataclass(frozen=True, kw_only=True)
class SingleLap:
    """Adherends (`t`, `E`, `nu`) and bond line (`t_a`, `G_a`, and `E_a` where peel is wanted)."""

    overlap: float
    t: float
    E: float
    nu: float
    t_a: float
    G_a: float
    E_a: float | None = None

    def __post_init__(self) -> None:
        require_positive(overlap=self.overlap, t=self.t, E=self.E, t_a=self.t_a, G_a=self.G_a)
        if self.E_a is not None:
            require_positive(E_a=self.E_a)
        if not 0 <= self.nu < 0.5:
            raise RangeError(f"nu must be at least 0 and below 0.5, not {self.nu}")

    @property
    def c(self) -> float:
        """Half the overlap."""
        return self.overlap / 2

    @property
    def D(self) -> float:
        """Bending stiffness of one isotropic adherend, per unit width."""
        return self.E * self.t**3 / (12 * (1 - self.nu**2))


def goland_reissner_moment_factor(lap: SingleLap, *, P: ArrayLike) -> Array:
    """k in M = k P t/2 at the end of the overlap; it falls from 1 to 0.261. Goland and Reissner (1944)."""
    uc = lap.c * np.sqrt(_load(P) / (8 * lap.D))
    return 1 / (1 + 2 * math.sqrt(2) * np.tanh(uc))


def goland_reissner_concentration(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None) -> Array:
    """Shear stress over its mean, at `x` or else at its peak. Goland and Reissner (1944)."""
    k = goland_reissner_moment_factor(lap, P=P)
    B = lap.c * math.sqrt(8 * lap.G_a / (lap.E * lap.t * lap.t_a))
    return ((1 + 3 * k) * _shear_shape(B, _position(lap, x)) + 3 * (1 - k)) / 4


def goland_reissner_shear(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None) -> Array:
    """Shear stress at `x`, or else its peak. Goland and Reissner (1944)."""
    return _load(P) / lap.overlap * goland_reissner_concentration(lap, P=P, x=x)


def goland_reissner_peel(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None) -> Array:
    """Peel stress at `x`, or else at the end of the overlap. Goland and Reissner (1944)."""
    load, k = _load(P), goland_reissner_moment_factor(lap, P=P)
    Phi = lap.c / lap.t * (6 * _peel_modulus(lap) * lap.t / (lap.E * lap.t_a)) ** 0.25
    Psi = k * lap.c * np.sqrt(load / lap.D) / 2
    y = Phi * np.abs(_position(lap, x))
    # Every hyperbolic function is divided by exp(Phi), which cancels between numerator and R3.
    ch, sh = (1 + math.exp(-2 * Phi)) / 2, -math.expm1(-2 * Phi) / 2
    ch_y, sh_y = np.exp(y - Phi) * (1 + np.exp(-2 * y)) / 2, -np.exp(y - Phi) * np.expm1(-2 * y) / 2
    cos, sin = math.cos(Phi), math.sin(Phi)
    R1, R2, R3 = ch * sin + sh * cos, sh * cos - ch * sin, sh * ch + sin * cos * math.exp(-2 * Phi)
    even = (R2 * Phi**2 * k / 2 + Phi * Psi * ch * cos) * ch_y * np.cos(y)
    odd = (R1 * Phi**2 * k / 2 + Phi * Psi * sh * sin) * sh_y * np.sin(y)
    return np.asarray(load * lap.t / (lap.c**2 * R3) * (even + odd))


def hart_smith_moment_factor(lap: SingleLap, *, P: ArrayLike, k_b: float = 1.0) -> Array:
    """k in M = k P (t + t_a)/2; it falls from 1 to 0. Hart-Smith (1973).

    `k_b` is the adherend's bending stiffness over that of an isotropic one.
    """
    require_positive(k_b=k_b)
    z = lap.c * np.sqrt(_load(P) / (k_b * lap.D))
    return 1 / (1 + z + z**2 / 6)


def hart_smith_concentration(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None, k_b: float = 1.0) -> Array:
    """Elastic shear stress over its mean, at `x` or else at its peak. Hart-Smith (1973)."""
    k = hart_smith_moment_factor(lap, P=P, k_b=k_b)
    r = 3 * (1 - lap.nu**2) / k_b
    B = lap.c * math.sqrt(2 * (1 + r) * lap.G_a / (lap.E * lap.t * lap.t_a))
    return 1 + (1 + r * k * (1 + lap.t_a / lap.t)) / (1 + r) * (_shear_shape(B, _position(lap, x)) - 1)


def hart_smith_shear(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None, k_b: float = 1.0) -> Array:
    """Elastic shear stress at `x`, or else its peak. Hart-Smith (1973)."""
    return _load(P) / lap.overlap * hart_smith_concentration(lap, P=P, x=x, k_b=k_b)


def hart_smith_peel(lap: SingleLap, *, P: ArrayLike, x: ArrayLike | None = None, k_b: float = 1.0) -> Array:
    """Peel stress at `x`, or else at the end of the overlap. Hart-Smith (1973).

    The disturbances from the two ends are added, as he does. That is exact for a long overlap only.
    """
    peak, xi = hart_smith_peak_peel(lap, P=P, k_b=k_b), _position(lap, x)
    s = _peel_decay(lap, k_b) * lap.c * np.array([1 - xi, 1 + xi])
    return np.asarray(peak * (np.exp(-s) * (np.cos(s) - np.sin(s))).sum(axis=0))


def hart_smith_peak_peel(lap: SingleLap, *, P: ArrayLike, k_b: float = 1.0) -> Array:
    """Peel stress at the end, with no relief from the far one. Hart-Smith (1973), as in Ranisch (1982), 3.2."""
    M = hart_smith_moment_factor(lap, P=P, k_b=k_b) * _load(P) * (lap.t + lap.t_a) / 2
    return np.asarray(M * _peel_decay(lap, k_b) ** 2)


def _peel_decay(lap: SingleLap, k_b: float) -> float:
    return float((_peel_modulus(lap) / (2 * k_b * lap.D * lap.t_a)) ** 0.25)


def _shear_shape(B: float, xi: Array) -> Array:
    """B cosh(B xi)/sinh(B), whose mean over the overlap is 1."""
    return np.asarray(B * (np.exp(B * (xi - 1)) + np.exp(-B * (xi + 1))) / -math.expm1(-2 * B))


def _load(P: ArrayLike) -> Array:
    require_non_negative(P=P)
    return np.asarray(P, dtype=float)


def _position(lap: SingleLap, x: ArrayLike | None) -> Array:
    xi = np.asarray(lap.c if x is None else x, dtype=float) / lap.c
    if not (np.abs(xi) <= 1 + 1e-12).all():
        raise RangeError(f"x runs from mid-lap and must lie within {lap.c:g} mm of it")
    return np.asarray(np.clip(xi, -1.0, 1.0))


def _peel_modulus(lap: SingleLap) -> float:
    if lap.E_a is None:
        raise RangeError("peel stress needs the adhesive's modulus E_a")
    return lap.E_a
