"""The data of the calculation sheets. The page lays them out, so each formula is stored once for all joints."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from bondplugin.inputs.resolve import shown
from bondplugin.model.fields import Quantity
from bondplugin.model.joints import CheckResult, Joint
from bondplugin.model.outcomes import Check
from bondplugin.model.statements import MEASURED
from bondplugin.reports.html.formulas import CLOSE, OPEN, formula_html, symbol_html
from bondplugin.reports.html.packing import packed
from bondplugin.reports.html.svg import draw
from bondplugin.verdict import rounded

if TYPE_CHECKING:
    from bondplugin.result import Result

CHUNK = 60  # sheets. The first chunk is plain text and is laid out at once; the rest are unpacked when asked for.


class Sheets:
    def __init__(self, result: Result, joints: Sequence[Joint]) -> None:
        self.result = result
        self.checks: dict[Check, int] = {}
        self.groups: list[list[Joint]] = []
        self.of_joint: list[int] = []
        numbers: dict[Hashable, int] = {}
        for joint in joints:
            number = numbers.setdefault(_likeness(joint), len(numbers))
            if number == len(self.groups):
                self.groups.append([])
            self.groups[number].append(joint)
            self.of_joint.append(number)

    def data(self) -> dict[str, Any]:
        chunks: list[Any] = []
        for start in range(0, len(self.groups), CHUNK):
            sheets = [self._sheet(group) for group in self.groups[start : start + CHUNK]]
            columns = {key: [sheet[key] for sheet in sheets] for key in sheets[0]}  # like beside like packs smaller
            chunks.append(packed(json.dumps(columns, separators=(",", ":")).encode()) if start else columns)
        checks = [_definition(check) for check in self.checks]
        formulas = [text for c in checks for text in (c["demand"], c["resistance"], *(s[1] for s in c["steps"]))]
        symbols = {name for text in formulas for name in re.findall(f"{OPEN}(.*?){CLOSE}", text)}
        symbols |= {step.symbol for check in self.checks for step in check.steps}
        families = {group[0].type: group[0].family for group in self.groups}
        return {
            "chunkSize": CHUNK,
            "chunks": chunks,
            "checks": checks,
            "symbols": {name: symbol_html(name) for name in sorted(symbols)},
            "families": {
                name: {
                    "title": family.title,
                    "signs": family.signs,
                    "notCovered": family.not_covered,
                    "meanings": {item.name: item.meaning for item in family.fields},
                }
                for name, family in families.items()
            },
        }

    def _sheet(self, group: Sequence[Joint]) -> dict[str, Any]:
        joint = group[0]
        figures, faults = self.result.session.figures(joint)
        drawn = []
        for figure in figures:
            try:
                drawn.append(draw(figure))
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
                faults.append(f"A figure cannot be drawn: {error}")
        actions, fields = joint.inputs.actions, joint.family.by_name
        return {
            "message": joint.message,
            "reason": joint.connection.reason,
            "members": [self.result.parts[key].name or key for key in joint.members],
            "basis": joint.basis,
            "evidence": joint.evidence,
            "hash": joint.input_hash,
            "messages": [text for text in (*joint.messages, *faults) if text != joint.message],
            "figures": drawn,
            "inputs": list(_inputs(group)),
            "actionNames": [f"{name} [{fields[name].quantity.unit}]" for name in actions.values],
            "actions": [
                [name, duration or "", [_brief(column[index]) for column in actions.values.values()], origin]
                for index, (name, duration, origin) in enumerate(
                    zip(actions.combinations, actions.load_durations, actions.origins, strict=True)
                )
            ],
            "derived": [
                [item.name, _brief(item.value) if isinstance(item.value, float) else str(item.value), *_about(item)]
                for item in joint.derived
            ],
            "rows": [self._row(row) for row in joint.checks],
        }

    def _row(self, row: CheckResult) -> dict[str, Any]:
        data: dict[str, Any] = {"check": self.checks.setdefault(row.check, len(self.checks)), "part": row.part}
        data |= {"status": row.status, "combination": row.combination or "", "message": row.message}
        if row.outcome is not None:
            data |= {"demand": _brief(row.demand), "resistance": _brief(row.resistance)}
            data |= {"utilisation": rounded(row.utilisation, 3) or "∞"}
            data["values"] = {symbol: _brief(value) for symbol, value in row.values.items()}
        return data


def _about(item: Any) -> tuple[str, str]:
    return item.quantity.unit, item.meaning


def _likeness(joint: Joint) -> Hashable:
    """Joints share a sheet if all that was stated, their sizes and every result agree. Distances may differ."""
    inputs = joint.inputs
    stated = [
        (name, value.value)
        for holder in (inputs, *inputs.pieces)
        for name, value in holder.values.items()
        if value.origin != MEASURED
    ]
    actions = [(name, column.tobytes()) for name, column in inputs.actions.values.items()]
    rows = [(row.id, row.part, row.status, row.combination, rounded(row.utilisation, 4)) for row in joint.checks]
    sizes = [round(value, 1) for value in joint.geometry.values()]
    loading = (inputs.actions.combinations, inputs.actions.load_durations, actions)
    return repr((joint.type, joint.messages, stated, loading, rows, sizes))


def _inputs(group: Sequence[Joint]) -> Iterator[list[str]]:
    """Name, piece, value and origin. A value that differs among the joints of the sheet is given as a range."""
    first = group[0].inputs
    for item in group[0].family.fields:
        if item.quantity is Quantity.DATA:
            continue
        lines: dict[tuple[str, str], list[str]] = {}
        for index, holder in enumerate(first.pieces or (first,)):
            holders = [(joint.inputs.pieces or (joint.inputs,))[index : index + 1] for joint in group]
            found = [own[0].values[item.name] for own in holders if own and item.name in own[0].values]
            if found:
                ends = (found[0].value,) if item.quantity is Quantity.LAYUP else _ends([one.value for one in found])
                text = " to ".join(dict.fromkeys(shown(item, end) for end in ends))
                others = " and the like" if len({one.origin for one in found}) > 1 else ""
                lines.setdefault((text, found[0].origin + others), []).append(holder.name)
        for (text, origin), pieces in lines.items():
            yield [item.name, ", ".join(pieces) if len(pieces) < len(first.pieces) else "", text, origin]


def _ends(values: Sequence[Any]) -> tuple[Any, Any]:
    low, high = min(values), max(values)
    return (round(low, 3) + 0.0, round(high, 3) + 0.0) if isinstance(low, float) else (low, high)


def _brief(value: Any) -> float | str:
    return float(f"{value:.4g}") if math.isfinite(value) else str(value).replace("inf", "∞")


def _definition(check: Check) -> dict[str, Any]:
    return {
        **{name: getattr(check, name) for name in ("id", "title", "source", "basis", "evidence", "unit", "required")},
        "demand": formula_html(check.demand),
        "resistance": formula_html(check.resistance),
        "steps": [[step.symbol, formula_html(step.formula), step.unit, step.meaning] for step in check.steps],
    }
