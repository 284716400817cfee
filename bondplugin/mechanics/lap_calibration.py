"""The slip constant c and the strength tau_B0 of an adhesive, fitted to double laps of several lengths.

Szépe and Platthy (1964) solve for them from two mean results. The least-squares fit of ln(tau_m) to any number of
results and its uncertainty are our own extension, which gives their answer for two. Units are N, mm and MPa.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from bondplugin.mechanics.double_lap import DoubleLap
from bondplugin.mechanics.guards import Array, RangeError, require_positive

Equations: TypeAlias = Literal["exact", "approximate"]

WIDEST_INTERVAL = 3.0
"""A fit is refused if the 95 % interval of c reaches further than this factor either way. Our proposal."""


@dataclass(frozen=True, kw_only=True)
class Specimen:
    """One double lap and its mean shear stress at failure. s_2 is half the inner plate."""

    a: float
    s_1: float
    s_2: float
    E: float
    tau_m: float

    def __post_init__(self) -> None:
        require_positive(a=self.a, s_1=self.s_1, s_2=self.s_2, E=self.E, tau_m=self.tau_m)

    def K(self, c: float, equations: Equations = "exact") -> float:
        """Peak over mean shear stress."""
        lap = DoubleLap(a=self.a, s_1=self.s_1, s_2=self.s_2, E_1=self.E, E_2=self.E, c=c)
        return max(lap.exact() if equations == "exact" else lap.approximate())


@dataclass(frozen=True)
class Scatter:
    """What the results say beyond the two constants. The intervals are at 95 %, from the linearised fit."""

    s_ln: float
    degrees_of_freedom: int
    leverage: float
    """The variance of the fitted curve over that of one result, at the tested overlap where it is largest."""
    c_interval: tuple[float, float]
    tau_B0_interval: tuple[float, float]


@dataclass(frozen=True)
class Fit:
    """Mean constants. Two results determine them and leave nothing over, so `scatter` is then None."""

    c: float
    tau_B0: float
    scatter: Scatter | None


def fit(specimens: Sequence[Specimen], *, equations: Equations = "exact") -> Fit:
    """Fit both constants, or raise `RangeError` with the reason why the results cannot determine them."""
    from scipy.optimize import minimize_scalar
    from scipy.special import stdtrit

    overlaps = sorted({specimen.a for specimen in specimens})
    if len(overlaps) < 2:
        raise RangeError("the tests have one overlap only; two constants need at least two widely different overlaps")

    shapes = [(specimen.a, specimen.s_1, specimen.s_2, specimen.E) for specimen in specimens]
    distinct = dict(zip(shapes, specimens, strict=True))
    ln_tau_m = np.log([specimen.tau_m for specimen in specimens])

    def ln_strengths(ln_c: float) -> Array:
        K = {shape: specimen.K(math.exp(ln_c), equations) for shape, specimen in distinct.items()}
        return np.asarray(ln_tau_m + np.log([K[shape] for shape in shapes]))

    # From a bond that is rigid in the longest lap to one whose ends do not feel each other in the shortest.
    unit = [math.log(E * min(s_1, s_2) / a**2) for a, s_1, s_2, E in distinct]
    grid = np.linspace(min(unit) - 8, max(unit) + (5 if equations == "exact" else 10), 61)
    variances = np.array([ln_strengths(ln_c).var() for ln_c in grid])
    best = int(variances.argmin())
    if best == 0:
        raise RangeError(
            "the mean stress at failure does not fall as the overlap grows, so the slip constant cannot be found; "
            "test a longer overlap"
        )
    if variances[-1] - variances[best] < 1e-12 or _longest_is_no_stronger(specimens):
        raise RangeError(
            "the failure load does not rise with the overlap, so strength and slip constant cannot be told apart; "
            "test a shorter overlap, and see that the plates did not yield"
        )
    ln_c = float(
        minimize_scalar(
            lambda ln_c: ln_strengths(ln_c).var(), bounds=grid[[best - 1, best + 1]], options={"xatol": 1e-9}
        ).x
    )
    strengths = ln_strengths(ln_c)
    c, tau_B0, freedom = math.exp(ln_c), math.exp(strengths.mean()), len(specimens) - 2
    if not freedom:
        return Fit(c, tau_B0, None)

    s_ln = float(strengths.std(ddof=2))
    jacobian = np.c_[(ln_strengths(ln_c - 1e-4) - ln_strengths(ln_c + 1e-4)) / 2e-4, np.ones(len(specimens))]
    inverse = np.linalg.inv(jacobian.T @ jacobian)
    reach_c, reach_tau = stdtrit(freedom, 0.975) * s_ln * np.sqrt(np.diag(inverse))
    if not reach_c <= math.log(WIDEST_INTERVAL):
        raise RangeError(
            f"the results scatter too much for overlaps of {overlaps[0]:g} to {overlaps[-1]:g} mm: the slip constant "
            f"is uncertain by more than a factor of {WIDEST_INTERVAL:g}; test more specimens, or overlaps further apart"
        )
    scatter = Scatter(
        s_ln=s_ln,
        degrees_of_freedom=freedom,
        leverage=float(((jacobian @ inverse) * jacobian).sum(axis=1).max()),
        c_interval=(c * math.exp(-reach_c), c * math.exp(reach_c)),
        tau_B0_interval=(tau_B0 * math.exp(-reach_tau), tau_B0 * math.exp(reach_tau)),
    )
    return Fit(c, tau_B0, scatter)


def _longest_is_no_stronger(specimens: Sequence[Specimen]) -> bool:
    """For one kind of plates: whether the longest laps carry no more per unit width than the shortest."""
    if len({(specimen.s_1, specimen.s_2, specimen.E) for specimen in specimens}) > 1:
        return False
    overlaps = [specimen.a for specimen in specimens]
    # Measured overlaps differ a little, and one specimen must not speak for its whole group.
    short, long = (
        np.mean([math.log(s.tau_m * s.a) for s in specimens if abs(s.a / a - 1) < 0.05])
        for a in (min(overlaps), max(overlaps))
    )
    return bool(long <= short)
