"""Range guards for formulas."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


class RangeError(ValueError):
    """A formula was called outside its range. A check reports this as OUT_OF_RANGE."""


def require_positive(**values: ArrayLike) -> None:
    """Raise `RangeError` unless every value is finite and above zero."""
    for name, value in values.items():
        if isinstance(value, int | float):
            holds = 0 < value < math.inf
        else:
            array = np.asarray(value, dtype=float)
            holds = bool(((array > 0) & (array < math.inf)).all())
        if not holds:
            raise RangeError(f"{name} must be a finite number above zero, not {value!s}")


def require_non_negative(**values: ArrayLike) -> None:
    """Raise `RangeError` unless every value is finite and at least zero."""
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        if not ((array >= 0) & (array < math.inf)).all():
            raise RangeError(f"{name} must be a finite number of at least zero, not {value!s}")
