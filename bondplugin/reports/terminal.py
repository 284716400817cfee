"""Results as lines of text. Plain padding keeps users' brackets intact, and is quick for thousands of rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from bondplugin.model.joints import Candidate, Joint, Status
from bondplugin.model.wording import listed, plural
from bondplugin.verdict import rounded

if TYPE_CHECKING:
    from bondplugin.result import Result, Survey

MOST_PASSES = 40  # rows; whatever does not pass is always listed
MOST_CHANGES = 20


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [min(max(map(len, column)), 40) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def result_lines(result: Result) -> list[str]:
    """The worst joint first. Joints with one mark and one result share a row."""
    joints = sorted(result.joints, key=lambda joint: joint.severity)
    like = Counter(map(_cells, joints))
    passes = [cells for cells in like if cells[2] == Status.PASS]
    hidden = set(passes[MOST_PASSES:])
    rows = [(cells[0], str(count), *cells[1:]) for cells, count in like.items() if cells not in hidden]
    head = ("Mark", "No.", "Type", "Status", "Utilisation", "Check", "Combination")
    lines = table([head, *rows]) if rows else ["Nothing says that a connection here is glued. Try scan, or a schedule."]
    if hidden:
        lines.append(f"... and {plural(sum(like[cells] for cells in hidden), 'more passing joint')}")
    lines += _section(_by_text((joint.mark, text) for joint in joints for text in _remarks(joint)))
    lines += _section(f"Finding: {text}" for text in result.findings)
    changes = [f"Since the stored results, {change}" for change in result.changes]
    more = [f"... and {plural(len(changes) - MOST_CHANGES, 'more change')}"] if len(changes) > MOST_CHANGES else []
    lines += _section([*changes[:MOST_CHANGES], *more])
    return [*lines, "", result.summary]


def note_lines(survey: Survey[Any]) -> list[str]:
    """The run's messages other than its findings, which stand with the results."""
    return [f"Note: {text}" for text in survey.messages[len(survey.findings) :]]


def _cells(joint: Joint) -> tuple[str, ...]:
    combination = joint.governing_combination or ""
    if combination and joint.combinations > 1:
        combination += f" (of {joint.combinations})"
    check = joint.governing_check or ""
    return joint.mark or joint.id, joint.type, joint.status, rounded(joint.utilisation), check, combination


def _remarks(joint: Joint) -> list[str]:
    """What the table cannot show. Assumptions are left to the report, but not a doubt about units."""
    remarks = [text for text in joint.messages if text.startswith(("The largest force", "Advisory"))]
    if joint.utilisation is None or joint.verified_elsewhere:
        remarks.insert(0, joint.message)
    return remarks


def _by_text(remarks: Iterable[tuple[str, str]]) -> list[str]:
    marks: dict[str, dict[str, None]] = {}
    for mark, text in remarks:
        marks.setdefault(text, {})[mark] = None
    return [f"{listed(list(names), 6)}: {text}." for text, names in marks.items()]


def _section(lines: Iterable[str]) -> list[str]:
    kept = list(lines)
    return ["", *kept] if kept else []


def survey_lines(survey: Survey[Any]) -> list[str]:
    lines: list[str] = []
    for title, items in (("Joints", survey.joints), ("Candidates", survey.candidates)):
        if items:
            rows = table([("Mark", "Type", "Id", "Geometry [mm, °]"), *map(_listing, items)])
            lines += [title, rows[0]]
            for row, item in zip(rows[1:], items, strict=True):
                lines += [row, *(f"    {text}" for text in item.messages)]
            lines.append("")
    lines += [f"Skipped {plural(count, 'element')}: {why}" for why, count in survey.skipped.items()]
    lines += [f"Finding: {text}" for text in survey.findings]
    types = Counter(item.type for item in (*survey.joints, *survey.candidates))
    kinds = f" ({', '.join(f'{count} {kind}' for kind, count in types.most_common())})" if types else ""
    return [*lines, f"{plural(len(survey.joints), 'joint')}, {plural(len(survey.candidates), 'candidate')}{kinds}"]


def _listing(item: Candidate) -> tuple[str, ...]:
    sizes = ", ".join(f"{key.replace('_', ' ')} {round(value, 1):g}" for key, value in item.geometry.items())
    return item.mark, item.type, item.id, sizes
