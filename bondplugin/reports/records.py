"""Results as plain data: the JSON, flat records and a notebook's table. Numbers are unrounded."""

from __future__ import annotations

import html
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from bondplugin.model.joints import Candidate, CheckResult, Joint
from bondplugin.verdict import every_combination, rounded
from bondplugin.version import JSON_FORMAT, __version__

if TYPE_CHECKING:
    from bondplugin.result import Result, Survey

_MOST_ROWS = 200  # of a notebook's table


def survey_dict(survey: Survey[Any]) -> dict[str, Any]:
    return _document(survey, [candidate_dict(joint) for joint in survey.joints])


def result_dict(result: Result, *, all_combinations: bool) -> dict[str, Any]:
    joints = [joint_dict(joint, all_combinations=all_combinations) for joint in result.joints]
    changes = [asdict(change) for change in result.changes]
    return _document(result, joints) | {"exit_status": result.exit_status, "changes": changes}


def _document(survey: Survey[Any], joints: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "version": __version__,
        "files": dict(survey.files),
        "messages": list(survey.messages),
        "findings": list(survey.findings),
        "skipped": survey.skipped,
        "joints": joints,
        "candidates": [candidate_dict(candidate) for candidate in survey.candidates],
    }


def candidate_dict(candidate: Candidate) -> dict[str, Any]:
    return {
        "id": candidate.id,
        "mark": candidate.mark,
        "type": candidate.type,
        "connectors": list(candidate.connectors),
        "members": list(candidate.members),
        "geometry": {key: _plain(value) for key, value in candidate.geometry.items()},
        "reason": candidate.connection.reason,
        "missing": list(candidate.missing),
        "messages": list(candidate.messages),
    }


def joint_dict(joint: Joint, *, all_combinations: bool = False) -> dict[str, Any]:
    rows = every_combination(joint.checks, joint.cases, joint.inputs.actions) if all_combinations else joint.checks
    return candidate_dict(joint) | {
        **_verdict(joint),
        "verified_elsewhere": dict(joint.verified_elsewhere),
        "not_covered": list(joint.family.not_covered),
        "derived": {item.name: _plain(item.value) for item in joint.derived},
        "input_hash": joint.input_hash,
        "checks": [_check_dict(row) for row in rows],
    }


def _verdict(joint: Joint) -> dict[str, Any]:
    return {
        "status": str(joint.status),
        "utilisation": joint.utilisation,
        "governing_check": joint.governing_check,
        "governing_combination": joint.governing_combination,
        "combinations": joint.combinations,
        "basis": joint.basis,
        "evidence": joint.evidence,
        "message": joint.message,
    }


def _check_dict(row: CheckResult) -> dict[str, Any]:
    return {
        "id": row.id,
        "title": row.check.title,
        "part": row.part,
        "combination": row.combination,
        "status": str(row.status),
        "required": row.check.required,
        "utilisation": row.utilisation,
        "demand": _plain(row.demand),
        "resistance": _plain(row.resistance),
        "unit": row.unit,
        "source": row.source,
        "basis": row.basis,
        "evidence": row.evidence,
        "message": row.message,
        "values": {symbol: value if math.isfinite(value) else None for symbol, value in row.values.items()},
    }


def _plain(value: Any) -> Any:
    """JSON has no infinity, and no numpy."""
    if hasattr(value, "item"):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def flat_records(joints: Sequence[Joint]) -> list[dict[str, Any]]:
    """Every record has the same keys: the verdict, the geometry, and the highest ratio of each check."""
    extras = [{**joint.geometry, **joint.highest} for joint in joints]
    empty = dict.fromkeys(key for extra in extras for key in extra)
    return [
        {"id": joint.id, "mark": joint.mark, "type": joint.type, **_verdict(joint), **empty, **extra}
        for joint, extra in zip(joints, extras, strict=True)
    ]


def html_table(joints: Sequence[Joint], caption: str, findings: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{html.escape(c)}</{tag}>' for c in cells) + "</tr>"

    worst = sorted(joints, key=lambda joint: joint.severity)[:_MOST_ROWS]
    rows = [line("td", (j.mark, j.type, j.status, rounded(j.utilisation), j.message)) for j in worst]
    notes = [*findings, *([f"The {len(worst)} worst of {len(joints)} joints are shown."] * (len(worst) < len(joints)))]
    head = line("th", ("Mark", "Type", "Status", "Utilisation", "Why"))
    table = f"<table><caption>{html.escape(caption)}</caption>{head}{''.join(rows)}</table>"
    return table + "".join(f"<p>{html.escape(note)}</p>" for note in notes)
