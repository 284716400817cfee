"""Gathering a joint's design actions into arrays across its combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bondplugin.inputs.resolve import Remarks
from bondplugin.inputs.statements import Source, Statement
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.model.common import LOAD_DURATIONS
from bondplugin.model.fields import Family, Quantity
from bondplugin.model.inputs import Actions
from bondplugin.model.statements import Value

UNNAMED = "unnamed"
SMALL_FORCE = 100.0  # N. No joint of ours is designed for less, so kN were probably meant.

Holders = Mapping[Statement, set[str]]  # the elements that carry each statement


@dataclass(slots=True)
class _Combination:
    name: str
    statements: list[Statement] = field(default_factory=list)


def gather_actions(
    holders: Holders, family: Family, values: Mapping[str, Value], remarks: Remarks, *, separate: bool
) -> Actions:
    """Actions of one name in several sources merge value by value, in order of precedence.

    With `separate`, each connector is a piece of its own, so their actions may well differ.
    """
    named: dict[str, _Combination] = {}
    defaults: list[Statement] = []
    for statement in holders:
        if statement.actions or statement.combination is not None:
            name = statement.combination or UNNAMED
            key = name.casefold()
            if key not in named:
                named[key] = _Combination(name)
            named[key].statements.append(statement)
        elif statement.duration:
            defaults.append(statement)
    combinations = []
    for combination in named.values():
        if any(statement.actions for statement in combination.statements):
            several = len(combination.statements) > 1
            combinations += _untangle(combination, holders, separate, remarks) if several else [combination]
        elif any(not statement.keyless for statement in combination.statements):
            origin = combination.statements[0].origin
            remarks.problems[f"Combination {combination.name} ({origin}) has no actions. Give them, or remove it"] = (
                None
            )
    if len(combinations) > 1 and any(combination.name == UNNAMED for combination in combinations):
        remarks.notes["The actions with no Combination are checked on their own, not added to the others"] = None
    if not combinations:
        names = ", ".join(item.name for item in family.fields if item.action and item.quantity is not Quantity.TEXT)
        return Actions(absence=f"No design actions: give them ({names}) in Bond_Actions or in a schedule")
    return _tabulate(combinations, defaults, family, values, remarks)


def _untangle(combination: _Combination, holders: Holders, separate: bool, remarks: Remarks) -> list[_Combination]:
    """Statements that contradict each other are each checked, so that a failure shows whichever is right."""
    kept: list[Statement] = []
    twins: list[_Combination] = []
    for statement in sorted(combination.statements, key=lambda item: item.source):
        above = [item for item in kept if _overrides(item, statement, holders)]
        for item in above:
            if names := ", ".join(_differing(item, statement)):
                text = f"In combination {combination.name}, {item.origin} replaces {names} of {statement.origin}"
                remarks.notes[text] = None
        replaced = {name for item in above for name in item.actions}
        for other in (item for item in kept if item not in above):
            places = f"{other.origin} and {statement.origin}"
            durations = {statement.duration, other.duration} - {None} if other.source is statement.source else set()
            if len(durations) > 1 or not replaced.issuperset(_differing(other, statement)):
                if separate and holders[other].isdisjoint(holders[statement]):
                    remarks.notes[f"The connectors differ in combination {combination.name}; each is checked"] = None
                else:
                    remarks.contradiction(
                        f"{places} contradict each other on combination {combination.name}. "
                        "Remove one, or give each its own Combination"
                    )
                twins.append(_Combination(f"{combination.name} ({statement.origin})", [*above, statement, *kept]))
                break
            repeated = statement.actions.keys() & other.actions.keys() and holders[statement] & holders[other]
            if repeated and statement.source is other.source is Source.SCHEDULE:
                remarks.findings[f"{places} are duplicates for combination {combination.name}. Remove one"] = None
        else:
            kept.append(statement)
    return [_Combination(combination.name, kept), *twins]


def _overrides(first: Statement, second: Statement, holders: Holders) -> bool:
    """A schedule speaks for the whole joint, but one connector's properties do not for another."""
    return first.source < second.source and (first.source <= Source.SCHEDULE or holders[first] >= holders[second])


def _differing(first: Statement, second: Statement) -> list[str]:
    return [name for name in first.actions if name in second.actions and _action(first, name) != _action(second, name)]


def _action(statement: Statement, name: str) -> tuple[str, bool]:
    return f"{statement.actions[name] + 0.0:.9g}", name in statement.per_length


def _tabulate(
    combinations: Sequence[_Combination],
    defaults: Sequence[Statement],
    family: Family,
    values: Mapping[str, Value],
    remarks: Remarks,
) -> Actions:
    count, per_length = len(combinations), True
    columns: dict[str, list[float | None]] = {}
    length = tributary_length(values)
    for index, combination in enumerate(combinations):
        for statement in reversed(combination.statements):
            for name, number in statement.actions.items():
                if name not in family.by_name:
                    if number and family.type != UNCLASSIFIED:  # which never passes, and says why
                        text = f"{name} ({statement.origin}) is no action of a {family.type}. Correct or remove it"
                        remarks.problems[text] = None
                    continue
                if name in statement.per_length and number:
                    number *= _multiplier(name, family, length, remarks)
                elif number:
                    per_length = False
                if name not in columns:
                    columns[name] = [None] * count
                columns[name][index] = number
    arrays = {name: np.array([number or 0.0 for number in column]) for name, column in columns.items()}
    for array in arrays.values():
        array.flags.writeable = False  # every plugin sees the same arrays
    if family.type != UNCLASSIFIED:
        _judge_size(columns, family, remarks)
    return Actions(
        combinations=tuple([combination.name for combination in combinations]),
        origins=tuple([_origin(combination) for combination in combinations]),
        load_durations=tuple([_duration(combination, defaults) for combination in combinations]),
        values=arrays,
        per_length=per_length,
        stated={name: tuple([number is not None for number in column]) for name, column in columns.items()},
    )


def tributary_length(values: Mapping[str, Value]) -> float | None:
    """The length of edge whose load one connector takes, if it is known."""
    return max((values[name].value for name in ("Spacing", "EdgeShare") if name in values), default=None)


def _multiplier(name: str, family: Family, length: float | None, remarks: Remarks) -> float:
    if family.by_name[name].on == "member" or "Spacing" not in family.by_name:
        remarks.problems[f"{name} is given per length, but must be a total here. Correct its unit"] = None
    elif length is None:
        remarks.problems[f"{name} is given per length, but the Spacing is not known. Give it, or a total"] = None
    else:
        remarks.notes[f"Actions per length are multiplied by {length:.0f} mm"] = None
        return length
    return 0.0


def _origin(combination: _Combination) -> str:
    if len(combination.statements) == 1:
        return combination.statements[0].origin
    return "; ".join(dict.fromkeys(statement.origin for statement in combination.statements))


def _duration(combination: _Combination, defaults: Sequence[Statement]) -> str | None:
    if not defaults and len(combination.statements) == 1:
        return combination.statements[0].duration
    own, default = (_leading_duration(group) for group in (combination.statements, defaults))
    # A default that takes precedence may lengthen a combination's own duration, but never shorten it.
    if own is None or (default and default[0] < own[0] and default[1] < own[1]):
        own = default
    return LOAD_DURATIONS[own[1]] if own else None


def _leading_duration(statements: Sequence[Statement]) -> tuple[Source, int] | None:
    """The first source that gives one, and the longest that it gives."""
    given = [(item.source, LOAD_DURATIONS.index(item.duration)) for item in statements if item.duration]
    return min(given, default=None)


def _judge_size(columns: Mapping[str, Sequence[float | None]], family: Family, remarks: Remarks) -> None:
    peaks = {name: max([abs(number or 0.0) for number in column]) for name, column in columns.items()}
    force = max((peak for name, peak in peaks.items() if family.by_name[name].quantity is Quantity.FORCE), default=0)
    if not any(peaks.values()) and not remarks.problems:
        remarks.problems["Every action is zero, so there is nothing to check. Give the design actions"] = None
    elif 0 < force < SMALL_FORCE:
        remarks.notes[f"The largest force is only {force:.3g} N. Check its unit: kN may have been meant"] = None
