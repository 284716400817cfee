"""EN 14358:2016, characteristic values from tests on timber structures: the lognormal 5-percentile.

The formulas were checked against secondary sources, not against the standard's text.
"""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

from bondplugin.mechanics.guards import RangeError, require_positive

LEAST_TESTS = 3
LEAST_SCATTER = 0.05


def k_s(*, n: int) -> float:
    """Factor for the 5-percentile at 75 % confidence from n tests, by the standard's simplified expression."""
    if n < LEAST_TESTS:
        raise RangeError(f"a characteristic value needs at least {LEAST_TESTS} test results, not {n}")
    return (6.5 * n + 6) / (3.7 * n - 3)


@dataclass(frozen=True)
class Characteristic:
    """A characteristic value and its working. `value` and `mean` have the unit of the results."""

    value: float
    n: int
    mean: float
    cov: float
    """Sample standard deviation over the mean, as a fraction."""
    mean_ln: float
    s_ln: float
    """Standard deviation of the logarithms, as used: never below 0.05."""
    k_s: float


def characteristic(results: Iterable[float]) -> Characteristic:
    """The characteristic value exp(mean(ln F) - k_s s) of failure loads or strengths."""
    values = [float(result) for result in results]
    factor = k_s(n=len(values))
    require_positive(**{f"test result {number}": value for number, value in enumerate(values, 1)})
    logarithms = [math.log(value) for value in values]
    mean, mean_ln = statistics.fmean(values), statistics.fmean(logarithms)
    s_ln = max(statistics.stdev(logarithms), LEAST_SCATTER)
    return Characteristic(
        value=math.exp(mean_ln - factor * s_ln),
        n=len(values),
        mean=mean,
        cov=statistics.stdev(values) / mean,
        mean_ln=mean_ln,
        s_ln=s_ln,
        k_s=factor,
    )
