"""Which symbols a check's working uses."""

import ast
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from bondplugin.model.outcomes import Check


@lru_cache(maxsize=4096)
def symbols_in(formula: str) -> tuple[str, ...]:
    """The names in a formula, functions included. A formula that is not arithmetic has none."""
    try:
        tree = ast.parse(formula, mode="eval")
    except SyntaxError:
        return ()
    return tuple(dict.fromkeys(node.id for node in ast.walk(tree) if isinstance(node, ast.Name)))


def values_of(check: Check, values: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Those of a shared mapping's values that this check uses, in the order of its steps. Without steps, all."""
    if not check.steps:
        yield from values.items()
        return
    symbols = [symbol for step in check.steps for symbol in (*symbols_in(step.formula), step.symbol)]
    for symbol in dict.fromkeys((*symbols, *symbols_in(check.demand), *symbols_in(check.resistance))):
        if symbol in values:
            yield symbol, values[symbol]
