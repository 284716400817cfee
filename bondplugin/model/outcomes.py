"""What checks return. They return data; utilisation and verdict are derived from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import TracebackType
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondplugin.mechanics.guards import RangeError
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import MissingInput

Basis = Literal["standard", "paper", "proposal"]
Evidence = Literal["tested", "extrapolated", "untested"]
BASES: tuple[Basis, ...] = ("standard", "paper", "proposal")  # strongest first
EVIDENCES: tuple[Evidence, ...] = ("tested", "extrapolated", "untested")

Numbers = float | NDArray[np.float64]  # one for all combinations, or one for each


class Step(NamedTuple):
    """One line of working. Declare steps once, at module level: they hold no numbers.

    `formula` is Python arithmetic on other symbols, with sqrt, abs, min, max, exp, log, pi, the circular functions
    (in radians), radians, the hyperbolic functions, and `a if condition else b`. It must reproduce the symbol's value.
    It is empty for a value that is given, looked up or solved for; `meaning` then says from where.
    """

    symbol: str  # "tau_x": Greek names and what follows the first underscore are typeset
    formula: str = ""
    unit: str = ""
    meaning: str = ""


@dataclass(frozen=True)
class Check:
    """What a check is and where it comes from. Vary one for a joint with `dataclasses.replace`."""

    id: str
    title: str
    source: str
    basis: Basis
    evidence: Evidence
    demand: str = ""  # symbol or formula, as in a Step
    resistance: str = ""
    unit: str = ""
    steps: tuple[Step, ...] = ()
    required: bool = True  # an advisory check is shown, and warns, but has no part in the verdict


class Checked(NamedTuple):
    """A check that was made. Of several with one id and part (signs, grain directions), the worst counts.

    Demand is zero or more. An infinite demand fails (instability); NaN, or a resistance that is not a positive
    finite number, is never a pass.
    """

    check: Check
    demand: Numbers
    resistance: Numbers
    values: Mapping[str, Any]  # by symbol: Numbers. Several checks may share one mapping.
    part: str = ""
    note: str = ""  # the case or assumption: "Q reversed"


class Requirement(NamedTuple):
    """A rule that holds or is broken, with no ratio. If it is required and broken, the joint fails."""

    check: Check
    holds: bool
    message: str
    part: str = ""


class NotChecked(NamedTuple):
    check: Check
    reason: str  # with the remedy
    part: str = ""


class OutOfRange(NamedTuple):
    check: Check
    reason: str
    part: str = ""


class Note(NamedTuple):
    """An assumption or warning that stands with the joint."""

    text: str


class Derived(NamedTuple):
    """A by-product such as a slip modulus. It goes into the JSON and into Bond_Result.

    The quantity lists use two names: SteelMass (a NUMBER, in kg) and AdhesiveVolume (a NUMBER, in litres).
    """

    name: str
    value: float | str | bool
    quantity: Quantity
    meaning: str = ""


Outcome = Checked | Requirement | NotChecked | OutOfRange | Note | Derived


class Outcomes:
    """Collects outcomes, so that every check that can be made is made even when another cannot.

    with outcomes.attempt(S1, S2, part="leg 1"):
        ...  # a MissingInput or RangeError here becomes the outcome of those checks that the block has not added
    """

    def __init__(self) -> None:
        self.items: list[Outcome] = []

    def add(self, *outcomes: Outcome) -> None:
        self.items.extend(outcomes)

    def attempt(self, *checks: Check, part: str = "") -> "_Attempt":
        return _Attempt(self.items, checks, part)

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.items)


class _Attempt:
    def __init__(self, items: list[Outcome], checks: tuple[Check, ...], part: str) -> None:
        self.items, self.checks, self.part, self.start = items, checks, part, len(items)

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> bool:
        if not isinstance(error, MissingInput | RangeError):
            return False
        made = {item.check.id for item in self.items[self.start :] if isinstance(item, Checked | Requirement)}
        outcome = NotChecked if isinstance(error, MissingInput) else OutOfRange
        # If the block had added them all, it was on its way to a further case, which is now lacking.
        for check in [check for check in self.checks if check.id not in made] or self.checks:
            self.items.extend(outcome(check, str(reason), self.part) for reason in error.args)
        return True
