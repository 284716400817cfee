"""Picks, from the steps of a leg's calculation, those that lead to one check."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias

from bondplugin.model.outcomes import Check, Step
from bondplugin.model.working import symbols_in

Values: TypeAlias = dict[str, Any]
"""Numbers by symbol: a float, or an array with one value for each combination."""


class Steps:
    """A group of steps. It compares by identity, which keeps the cache below cheap."""

    def __init__(self, *steps: Step) -> None:
        self.by_symbol: Mapping[str, Step] = {step.symbol: step for step in steps}


@lru_cache(maxsize=4096)
def with_steps(check: Check, groups: tuple[Steps, ...]) -> Check:
    """The check with every step that its demand and resistance depend on. A later group overrides an earlier one."""
    known = {symbol: step for group in groups for symbol, step in group.by_symbol.items()}
    ordered: dict[str, Step] = {}

    def visit(formula: str) -> None:
        for symbol in symbols_in(formula):
            if symbol in known and symbol not in ordered:
                visit(known[symbol].formula)
                ordered[symbol] = known[symbol]

    visit(check.demand)
    visit(check.resistance)
    given_first = sorted(ordered.values(), key=lambda step: bool(step.formula))
    return replace(check, steps=tuple(given_first))
