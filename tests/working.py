"""Evaluates the formulas that a calculation sheet prints, so that they cannot drift from the code."""

import math

import pytest

FUNCTIONS = {name: getattr(math, name) for name in dir(math) if not name.startswith("_") and name not in ("e", "tau")}
FUNCTIONS |= {"abs": abs, "min": min, "max": max, "coth": lambda x: 1 / math.tanh(x)}


def assert_working(joint):
    """Every printed step reproduces its value. Returns how many formulas were evaluated."""
    count = 0
    for row in joint.checks:
        if row.outcome is None or row.utilisation is None:
            continue
        values = row.values
        claims = [(step.formula, values[step.symbol], step.symbol) for step in row.check.steps if step.symbol in values]
        claims += [(row.check.demand, row.demand, "demand"), (row.check.resistance, row.resistance, "resistance")]
        for formula, value, name in claims:
            if formula:
                printed = eval(formula, {"__builtins__": {}, **FUNCTIONS, **values})
                assert printed == pytest.approx(value, rel=1e-6, abs=1e-9), f"{row.id} {row.part}: {name} = {formula}"
                count += 1
    assert count, "the joint shows no working"
    return count
