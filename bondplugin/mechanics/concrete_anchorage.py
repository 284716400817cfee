"""End anchorage of a plate bonded to concrete: present-day models, and our proposed design value for steel.

Units are N, mm and MPa, which the empirical constants need. Forces are per plate. f_c is a cylinder strength, f_ct the
mean tensile strength and f_s the mean pull-off strength of the surface. Only Chen-Teng and Ranisch enter a
verdict. The formulas of standards are still to be confirmed against their text: see docs/plates-on-concrete.md.
"""

import math
from dataclasses import dataclass, replace

from bondplugin.mechanics import ranisch
from bondplugin.mechanics.guards import RangeError, require_positive

CHEN_TENG_MEAN = 0.427
CHEN_TENG_DESIGN = 0.315
MODEL_CODE_MEAN = 0.25
MODEL_CODE_CHARACTERISTIC = 0.17
CYLINDER_OVER_CUBE = 0.8
LARGEST_MN = 0.5


@dataclass(frozen=True, kw_only=True)
class Anchorage:
    """A plate b by t of modulus E, bonded over l to concrete of which b_c by t_c belongs to it."""

    b: float
    t: float
    l: float
    E: float
    b_c: float
    t_c: float
    f_c: float

    def __post_init__(self) -> None:
        require_positive(**vars(self))
        if self.b > self.b_c * (1 + 1e-6):
            raise RangeError(f"The plate is {self.b:g} mm wide, wider than its {self.b_c:g} mm of concrete")

    @property
    def L_e(self) -> float:
        """The length beyond which more bond adds no strength. Chen and Teng (2001)."""
        return math.sqrt(self.E * self.t / math.sqrt(self.f_c))

    @property
    def beta_p(self) -> float:
        """Width factor. Chen and Teng (2001)."""
        r = self.b / self.b_c
        return math.sqrt((2 - r) / (1 + r))

    @property
    def beta_L(self) -> float:
        """Length factor. Chen and Teng (2001)."""
        return math.sin(math.pi / 2 * min(self.l / self.L_e, 1.0))

    def chen_teng(self, *, K: float) -> float:
        """Chen and Teng (2001), for steel and FRP."""
        require_positive(K=K)
        return K * self.beta_p * self.beta_L * math.sqrt(self.f_c) * self.b * self.L_e

    def fib_bulletin_14(self, *, f_ct: float, a: float = 1.0, k_c: float = 1.0) -> float:
        """fib Bulletin 14 (2001), with its constants for CFRP, which are unsafe for Ranisch's steel plates."""
        require_positive(f_ct=f_ct, a=a, k_c=k_c)
        k_b = max(1.06 * math.sqrt((2 - max(self.b / self.b_c, 1 / 3)) / (1 + self.b / 400)), 1.0)
        long = a * 0.64 * k_c * k_b * self.b * math.sqrt(self.E * self.t * f_ct)
        return long * self._parabola(math.sqrt(self.E * self.t / (2 * f_ct)))

    def model_code(self, *, k: float, f_ct: float) -> float:
        """fib Model Code 2010, for FRP."""
        require_positive(k=k, f_ct=f_ct)
        long = k * max(self.beta_p, 1.0) * self.b * math.sqrt(2 * self.E * self.t) * math.cbrt(self.f_c)
        return long * self._parabola(math.sqrt(self.E * self.t / (2 * f_ct)))

    def dafstb(self, *, f_s: float, alpha_cc: float = 1.0, alpha_ct: float = 1.0) -> float:
        """Characteristic value of the DAfStb guideline on bonded reinforcement (2012), with its law for CFRP."""
        require_positive(f_s=f_s, alpha_cc=alpha_cc, alpha_ct=alpha_ct)
        tau_k, s_k = 0.366 * math.sqrt(alpha_cc * self.f_c * alpha_ct * f_s), 0.201
        long = self.b * math.sqrt(self.E * self.t * s_k * tau_k)
        return long * self._parabola(2 / 1.128 * math.sqrt(self.E * self.t * s_k / tau_k))

    def annex_j(self, *, f_s: float) -> float:
        """EN 1992-1-1:2023, Annex J, without its partial factor. It covers CFRP and not steel."""
        require_positive(f_s=f_s)
        strength = math.sqrt(self.f_c * f_s)
        long = 0.2 * self.b * math.sqrt(self.E * self.t * strength)
        return long * self._parabola(1.5 * math.sqrt(self.E * self.t / strength))

    @property
    def thesis(self) -> ranisch.Ranisch:
        """This plate in Ranisch's model, with the constants of his Table 5.4."""
        return ranisch.Ranisch(b=self.b, t=self.t, l=self.l, A_b=self.b_c * self.t_c)

    @property
    def strength_factor(self) -> float:
        return ranisch.strength_factor(cube_strength=self.f_c / CYLINDER_OVER_CUBE)

    def Z_R(self) -> float:
        """Ranisch's Eq. (5.40) with his cap on the mean stress, scaled to this concrete. bondplugin proposal."""
        thesis = self.thesis
        if thesis.mn > LARGEST_MN:
            raise RangeError(
                f"The plate is too stiff for its concrete: mn = {thesis.mn:.3g} exceeds {LARGEST_MN}; use less steel"
            )
        return min(thesis.Z_5_40(), ranisch.MEAN_STRESS_CAP * self.b * self.l) * self.strength_factor

    def Z_Rk(self) -> float:
        """A cautious nominal resistance of the bond, not a proven 5 % fractile. bondplugin proposal."""
        return min(self.chen_teng(K=CHEN_TENG_DESIGN), self.Z_R())

    def Z_Rd(self, *, f_y: float, gamma_b: float, gamma_M0: float) -> float:
        """Design resistance: the bond's, or the plate's yield load if that is less. bondplugin proposal."""
        require_positive(f_y=f_y, gamma_b=gamma_b, gamma_M0=gamma_M0)
        return min(self.Z_Rk() / gamma_b, self.b * self.t * f_y / gamma_M0)

    def required_length(self, *, Z_Rk: float) -> float | None:
        """The shortest bond length that gives this resistance, or None if no length does."""
        require_positive(Z_Rk=Z_Rk)
        share = Z_Rk / replace(self, l=self.L_e).chen_teng(K=CHEN_TENG_DESIGN)
        if share > 1:
            return None
        Z_u = Z_Rk / self.strength_factor
        return max(
            2 / math.pi * self.L_e * math.asin(share),
            self.thesis.l_required(Z_u=Z_u),
            Z_u / (ranisch.MEAN_STRESS_CAP * self.b),
        )

    def _parabola(self, l_e: float) -> float:
        ratio = min(self.l / l_e, 1.0)
        return ratio * (2 - ratio)


@dataclass(frozen=True, kw_only=True)
class Yuan:
    """Push-pull joint with a bilinear law (tau_1, s_1, s_f), after Yuan, Teng, Seracino, Wu and Yao (2004).

    Re-derived, and not compared with the paper's text. EA_1 is the plate's stiffness and EA_2 the concrete's.
    """

    b: float
    EA_1: float
    EA_2: float
    tau_1: float
    s_1: float
    s_f: float

    def __post_init__(self) -> None:
        require_positive(**vars(self), **{"s_f - s_1": self.s_f - self.s_1})

    def peak(self, *, l: float) -> float:
        """The failure load at the bond length l."""
        from scipy.optimize import brentq

        require_positive(l=l)
        lam_1, lam_2 = self._lambdas
        a = brentq(
            lambda a: lam_1 * math.tanh(lam_1 * (l - a)) * math.cos(lam_2 * a) - lam_2 * math.sin(lam_2 * a),
            0.0,
            min(l, math.pi / (2 * lam_2)),
        )
        elastic = lam_2 / lam_1 * math.tanh(lam_1 * (l - a)) * math.cos(lam_2 * a)
        return self.tau_1 * self.b / lam_2 * (elastic + math.sin(lam_2 * a))

    def effective_length(self) -> float:
        """The length over which a long joint passes on 97 % of its failure load."""
        lam_1, lam_2 = self._lambdas
        angle = math.asin(0.97 * math.sqrt(1 - self.s_1 / self.s_f))
        return angle / lam_2 + math.atanh(lam_2 / lam_1 * math.tan(angle)) / lam_1

    @property
    def _lambdas(self) -> tuple[float, float]:
        S = self.b * (1 / self.EA_1 + 1 / self.EA_2)
        return math.sqrt(S * self.tau_1 / self.s_1), math.sqrt(S * self.tau_1 / (self.s_f - self.s_1))
