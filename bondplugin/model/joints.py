"""Verdicts: what every report and property set renders."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from bondplugin.model.connections import Connection
from bondplugin.model.fields import Family
from bondplugin.model.inputs import Inputs
from bondplugin.model.outcomes import Basis, Check, Checked, Derived, Evidence
from bondplugin.model.working import values_of


class Status(StrEnum):
    """Worst first. A joint takes the first that any required check has."""

    FAIL = "FAIL"
    OUT_OF_RANGE = "OUT_OF_RANGE"
    NOT_CHECKED = "NOT_CHECKED"
    PASS = "PASS"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {status: rank for rank, status in enumerate(Status)}

# Label and colour, from the palette of Okabe and Ito, which colour-blind readers can tell apart.
BANDS = {
    "up to 0.5": "#0072B2",
    "0.5 to 0.8": "#56B4E9",
    "0.8 to 1.0": "#F0E442",
    "fail": "#D55E00",
    "out of range": "#CC79A7",
    "not checked": "#555555",
}


def band_of(status: Status, utilisation: float | None) -> str:
    if status is not Status.PASS:
        return status.lower().replace("_", " ")
    if utilisation is None or utilisation > 0.8:
        return "0.8 to 1.0"
    return "up to 0.5" if utilisation <= 0.5 else "0.5 to 0.8"


class CheckResult(NamedTuple):
    """One check of one part, under one combination."""

    check: Check
    part: str
    status: Status
    utilisation: float | None = None
    combination: str | None = None
    message: str = ""
    outcome: Checked | None = None
    position: int = 0  # of the combination in the outcome's arrays
    verified_elsewhere: str = ""

    @property
    def id(self) -> str:
        return self.check.id

    @property
    def source(self) -> str:
        return self.check.source

    @property
    def basis(self) -> Basis:
        return self.check.basis

    @property
    def evidence(self) -> Evidence:
        return self.check.evidence

    @property
    def unit(self) -> str:
        return self.check.unit

    @property
    def demand(self) -> float | None:
        return None if self.outcome is None else _at(self.outcome.demand, self.position)

    @property
    def resistance(self) -> float | None:
        return None if self.outcome is None else _at(self.outcome.resistance, self.position)

    @property
    def values(self) -> dict[str, float]:
        """Every number of the working, by symbol."""
        if self.outcome is None:
            return {}
        return {symbol: _at(value, self.position) for symbol, value in values_of(self.check, self.outcome.values)}


def _at(numbers: object, position: int) -> float:
    return float(numbers[position] if getattr(numbers, "ndim", 0) else numbers)  # type: ignore[index, arg-type]


@dataclass(frozen=True, eq=False)
class Candidate:
    """A connection with its inputs gathered. It stays a candidate unless something says how it is fixed."""

    id: str
    mark: str
    connection: Connection
    family: Family
    inputs: Inputs
    geometry: Mapping[str, float]
    messages: tuple[str, ...]
    missing: tuple[str, ...]  # names of required inputs that nothing gives; "actions" stands for them all

    @property
    def type(self) -> str:
        return self.connection.type

    @property
    def connectors(self) -> tuple[str, ...]:
        return self.connection.connectors

    @property
    def members(self) -> tuple[str, ...]:
        return self.connection.members


@dataclass(frozen=True, eq=False, repr=False)
class Joint(Candidate):
    status: Status
    utilisation: float | None  # only where it agrees with the status
    governing_check: str | None
    governing_combination: str | None
    basis: Basis | None  # the weakest of the required checks that carry load
    evidence: Evidence | None
    message: str  # the one that explains the status
    checks: tuple[CheckResult, ...]  # each check and part under its governing combination
    cases: tuple[Checked, ...]  # everything that was calculated, governing or not
    derived: tuple[Derived, ...]
    verified_elsewhere: Mapping[str, str]  # check id: the engineer's reference
    findings: tuple[str, ...]  # those of the run that concern this joint
    input_hash: str

    def __repr__(self) -> str:
        return f"<Joint {self.mark}: {self.type}, {self.status}, {self.message}>"

    @property
    def combinations(self) -> int:
        return len(self.inputs.actions)

    @property
    def band(self) -> str:
        return band_of(self.status, self.utilisation)

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst joint first."""
        return self.status.rank, -(self.utilisation or 0.0)

    @property
    def highest(self) -> dict[str, float]:
        """The highest utilisation of each check id."""
        ratios: dict[str, float] = {}
        for row in self.checks:
            if row.utilisation is not None:
                ratios[row.check.id] = max(row.utilisation, ratios.get(row.check.id, 0.0))
        return ratios
