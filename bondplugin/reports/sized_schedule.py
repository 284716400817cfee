"""The schedule that sizing writes: the rows that were given, with the new sizes in place of the old."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from bondplugin.files import PathLike
from bondplugin.inputs.schedules import OWN_COLUMN
from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.model.joints import Candidate
from bondplugin.model.statements import Entry
from bondplugin.reports.grids import Grid, Head, Plain, write_grids
from bondplugin.reports.schedule_columns import cell_of, guide, head_of, heading_of

if TYPE_CHECKING:
    from bondplugin.sizing import Sizing

_Cells = dict[str, Plain]  # by heading
_UNUSABLE = "#VALUE!"  # what could not be read stays unreadable; an empty cell would pass for zero


def write_sized(path: PathLike, sizing: Sizing) -> None:
    result = sizing.result
    vocabulary = result.session.vocabulary
    # Rows with no key come first, where they cannot be taken to continue the joint above.
    rows = sorted(_rows(sizing), key=lambda cells: "Mark" in cells or "GlobalId" in cells)
    used = dict.fromkeys(heading for cells in rows for heading, cell in cells.items() if cell is not None)
    fields = {heading: vocabulary.find(heading) for heading in used if heading not in ("GlobalId", OWN_COLUMN)}
    headings = ["GlobalId"] * ("GlobalId" in used)
    headings += dict.fromkeys(["Mark", *sorted(fields, key=lambda text: getattr(fields[text], "action", 2))])
    columns = [(heading, vocabulary.find(heading)) for heading in headings]
    heads = [*(head_of(text, item, result.session.settings) for text, item in columns), Head(OWN_COLUMN)]
    grid = Grid("Schedule", heads, [[cells.get(head.text) for head in heads] for cells in rows], frozen=1)
    families = {joint.type: joint.family for joint in result.joints}
    write_grids(path, [grid, guide([(text, item) for text, item in columns if item], list(families.values()))])


def _rows(sizing: Sizing) -> Iterator[_Cells]:
    result = sizing.result
    vocabulary = result.session.vocabulary
    changes = {key: own for sized in sizing.marks for key, own in sized.changes.items()}
    notes = {joint.id: sized.message for sized in sizing.marks for joint in sized.before}
    connections: dict[str, Candidate] = {item.id: item for item in (*result.joints, *result.candidates)}
    done: set[str] = set()
    for row, keys in sizing.rows:
        own = [changes.get(key, {}) for key in keys]
        replaced = {name for each in own for name in each}
        old = [entry for entry in row.entries if getattr(vocabulary.find(entry.name), "name", "") in replaced]
        cells = _cells(row.entries, vocabulary) | dict.fromkeys(_cells(old, vocabulary))
        if own and all(each == own[0] for each in own):
            first = not done.issuperset(keys)
            cells |= _changed(own[0], vocabulary) if first or old else {}
            cells[OWN_COLUMN] = notes.get(keys[0]) if first else None
            done.update(keys)
        yield cells
        for key, each in zip(keys, own, strict=True):  # the row also spoke for joints that keep these values
            if kept := [entry for entry in old if getattr(vocabulary.find(entry.name), "name", "") not in each]:
                yield {"GlobalId": key, "Mark": connections[key].mark, **_cells(kept, vocabulary)}
    for joint in result.joints:
        if joint.id not in done:
            cells = _changed(changes.get(joint.id, {}), vocabulary)
            yield {"GlobalId": joint.id, "Mark": joint.mark, **cells, OWN_COLUMN: notes[joint.id]}


def _changed(changes: Mapping[str, Any], vocabulary: Vocabulary) -> _Cells:
    fields = vocabulary.fields
    return {heading_of(fields[name]): cell_of(fields[name], value) for name, value in changes.items()}


def _cells(entries: Iterable[Entry], vocabulary: Vocabulary) -> _Cells:
    cells: _Cells = {}
    for entry in entries:
        item, unit = vocabulary.split(entry.name)
        unit = entry.measure.unit if entry.measure else unit
        heading = entry.name if item is None else f"{item.name} [{unit}]" if unit else item.name
        value = _UNUSABLE if entry.problem else entry.value
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, list | tuple):
            value = "-".join(map(str, value))
        cells[heading] = value if cells.get(heading, value) == value else _UNUSABLE
    return cells
