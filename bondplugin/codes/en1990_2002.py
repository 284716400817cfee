"""EN 1990:2002, Annex D: the 5 % characteristic value of one property from tests, with its scatter unknown.

k_n is computed from Student's distribution, on which Table D1 rests. The table, and the least coefficient of
variation, are still to be confirmed against the standard's text.
"""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from bondplugin.mechanics.guards import RangeError, require_non_negative, require_positive

Distribution: TypeAlias = Literal["lognormal", "normal"]

LEAST_TESTS = 3
LEAST_COV = 0.10


def k_n(*, n: int) -> float:
    """The characteristic fractile factor for n tests and V_X unknown. Table D1."""
    if n < LEAST_TESTS:
        raise RangeError(f"a characteristic value needs at least {LEAST_TESTS} test results, not {n}")
    return k_prediction(degrees_of_freedom=n - 1, leverage=1 / n)


def k_prediction(*, degrees_of_freedom: int, leverage: float) -> float:
    """The same factor about a fitted curve, whose variance is `leverage` times that of one result. Our extension."""
    from scipy.special import stdtrit

    require_positive(degrees_of_freedom=degrees_of_freedom, leverage=leverage)
    return float(stdtrit(degrees_of_freedom, 0.95)) * math.sqrt(1 + leverage)


def lognormal_fractile(*, median: float, s_ln: float, k: float) -> float:
    """exp(m_y - k s_y), with s_y no less than corresponds to V_X = 0.10. D7.2."""
    require_positive(median=median, k=k)
    require_non_negative(s_ln=s_ln)
    return median * math.exp(-k * max(s_ln, math.sqrt(math.log1p(LEAST_COV**2))))


@dataclass(frozen=True)
class Characteristic:
    """A characteristic value and its working. `cov` is the sample's own, as a fraction."""

    value: float
    n: int
    mean: float
    cov: float
    k_n: float


def characteristic(results: Iterable[float], *, distribution: Distribution = "lognormal") -> Characteristic:
    """The characteristic value of failure loads or strengths. D7.2."""
    values = [float(result) for result in results]
    k = k_n(n=len(values))
    require_positive(**{f"test result {number}": value for number, value in enumerate(values, 1)})
    mean = statistics.fmean(values)
    cov = statistics.stdev(values) / mean
    if distribution == "lognormal":
        s_ln = statistics.stdev(map(math.log, values))
        value = lognormal_fractile(median=statistics.geometric_mean(values), s_ln=s_ln, k=k)
    elif distribution == "normal":
        value = mean * (1 - k * max(cov, LEAST_COV))
        if value <= 0:
            raise RangeError("the results scatter too much for a normal distribution; use the lognormal one")
    else:
        raise RangeError(f"distribution must be 'lognormal' or 'normal', not {distribution!r}")
    return Characteristic(value, len(values), mean, cov, k)
