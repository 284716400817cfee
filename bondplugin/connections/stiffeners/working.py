"""Keeps the steps of a calculation whose route depends on the stresses, and gathers them over the combinations."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.outcomes import Check, Checked, Outcome, OutOfRange, Step


class Working:
    """The steps of one check under one set of stresses."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.values: dict[str, float] = {}
        self.demand, self.resistance = "", ""

    def __call__(self, symbol: str, value: float, formula: str = "", unit: str = "", meaning: str = "") -> float:
        if symbol not in self.values:
            self.steps.append(Step(symbol, formula, unit, meaning))
        self.values[symbol] = value
        return value

    def __getitem__(self, symbol: str) -> float:
        return self.values[symbol]

    def compare(self, demand: str, resistance: str) -> "Working":
        self.demand, self.resistance = demand, resistance
        return self

    @property
    def utilisation(self) -> float:
        return self[self.demand] / self[self.resistance]

    def outcome(self, check: Check, part: str = "", note: str = "") -> Checked:
        return Checked(self.applied_to(check), self[self.demand], self[self.resistance], self.values, part, note)

    def applied_to(self, check: Check) -> Check:
        unit = next(step.unit for step in self.steps if step.symbol == self.demand)
        return replace(check, steps=tuple(self.steps), demand=self.demand, resistance=self.resistance, unit=unit)


class Case(NamedTuple):
    check: Check
    working: Working
    note: str = ""


def over_combinations(
    check: Check, readings: Readings, calculate: Callable[[Stress], Working | None], part: str = ""
) -> Iterator[Outcome]:
    """Make a check in each combination's worst reading. `calculate` gives None where the check does not apply."""
    worst: dict[int, Case] = {}
    refusals: dict[str, None] = {}
    for i, cases in enumerate(readings):
        for stress, note in cases:
            try:
                working = calculate(stress)
            except RangeError as error:
                refusals[str(error)] = None
                continue
            if working and (i not in worst or not working.utilisation <= worst[i].working.utilisation):
                worst[i] = Case(check, working, note)
    yield from gathered(len(readings), worst, part)
    yield from (OutOfRange(check, reason, part) for reason in refusals)


def gathered(count: int, cases: dict[int, Case], part: str = "") -> Iterator[Checked]:
    """One outcome for each route that was taken, from the case that governs each combination.

    In a combination that took another route, an outcome stays a hair below that route's ratio: it never governs
    there, and never understates it.
    """
    routes: dict[tuple[Check, str, str, tuple[Step, ...]], dict[int, Working]] = {}
    ratios = np.zeros(count)
    for i, (check, working, note) in cases.items():
        routes.setdefault((check, note, working.demand, tuple(working.steps)), {})[i] = working
        ratios[i] = working.utilisation * (1 - 1e-12)
    for (check, note, _, _), members in routes.items():
        first, taken = next(iter(members.values())), list(members)
        table = np.zeros((len(first.values), count))
        table[:, taken] = np.array([list(working.values.values()) for working in members.values()]).T
        values = dict(zip(first.values, table, strict=True))
        resistance = np.full(count, first[first.resistance])
        demand = ratios * resistance
        demand[taken], resistance[taken] = values[first.demand][taken], values[first.resistance][taken]
        yield Checked(first.applied_to(check), demand, resistance, values, part, note)
