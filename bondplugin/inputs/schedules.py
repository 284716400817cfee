"""The built-in reader of schedules: CSV, xlsx and ods. See docs/schedules.md."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bondplugin.errors import InputError
from bondplugin.hookspecs import hookimpl
from bondplugin.inputs.quantities import BadValue, parse_quantity, split_heading, unit_of
from bondplugin.inputs.settings import Column, Settings
from bondplugin.inputs.tables import SUFFIXES, Cell, Heading, Kind, Table, Unreadable, read_tables
from bondplugin.inputs.tables.layout import mentions_loads
from bondplugin.inputs.text import key_of
from bondplugin.inputs.values import PER_LENGTH, as_text
from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.statements import Entry, Message, Row

NOTE = "note:"  # a heading that starts with this is for people, and is not read
OWN_COLUMN = "Note: from bondplugin"  # marks a schedule of ours, whose names and signs need no mapping
_IGNORE = "ignore"
_KEYS = ("GlobalId", "Mark")
_WORDS = (Quantity.TEXT, Quantity.FLAG, Quantity.LAYUP, Quantity.DATA)


class _Column(NamedTuple):
    index_: int
    name: str
    letter: str
    item: Field | None
    sign: int
    is_text: bool


@hookimpl
def read_inputs(paths: Sequence[Path], vocabulary: Vocabulary, settings: Settings) -> Iterator[Row | Message | Path]:
    names = _Names(vocabulary, settings)
    for path in paths:
        if path.suffix.lower() not in SUFFIXES:
            continue
        tables, messages = read_tables(path, names.kind_of)
        found = [(table, names.columns(table, messages)) for table in tables]
        usable = [(table, columns) for table, columns in found if _has_key(table, columns, messages)]
        if not usable:
            raise InputError(
                f"{path.name} has no row of headings with a column Mark or GlobalId. Rename a column, map it under "
                "[columns] in the settings, or start from 'bondplugin schedule'."
            )
        if not any(table.records for table, _ in usable):
            messages.append(Message(f"{path.name} has headings but no rows. Fill it in.", finding=True))
        for table, columns in usable:
            _carry_keys(table, columns, messages)
            yield from _rows(table, columns)
        yield from dict.fromkeys(messages)
        yield path


class _Names:
    """Headings in our vocabulary, after the settings have had their say."""

    def __init__(self, vocabulary: Vocabulary, settings: Settings) -> None:
        self.vocabulary, self.source = vocabulary, settings.name or "the settings"
        self.mapped = {key_of(heading): column for heading, column in settings.columns.items()}
        for heading, column in settings.columns.items():
            item, where = vocabulary.find(column.name), f"In {self.source}, columns.{heading}"
            if item is None and key_of(column.name) != _IGNORE:
                hint = vocabulary.hint(column.name) or f"Give one, or '{_IGNORE}'."
                raise InputError(f"{where}: '{column.name}' is not a known input. {hint}")
            if column.unit and unit_of(column.unit) is None:
                raise InputError(f"{where}: the unit '{column.unit}' is not known. Write one such as kN, kNm or mm.")
            if item and column.sign < 0 and item.quantity in _WORDS:
                raise InputError(f"{where}: {item.name} is no number, so it has no sign. Remove 'sign'.")

    def kind_of(self, heading: str) -> Kind | None:
        if len(heading) > 200:
            return None
        column = self._mapping(heading)
        item = self.vocabulary.find(column.name if column else heading)
        if item is None:
            return None
        return "key" if item.name in _KEYS else "text" if item.quantity in _WORDS else "number"

    def _mapping(self, heading: str) -> Column | None:
        if not self.mapped:
            return None
        name, unit = split_heading(heading)
        spellings = (heading, f"{name} [{unit}]", f"{name} ({unit})", name)
        return next((self.mapped[key] for key in map(key_of, spellings) if key in self.mapped), None)

    def columns(self, table: Table, messages: list[Message]) -> list[_Column]:
        columns, renamed = [], []
        ours = any(heading.text == OWN_COLUMN for heading in table.headings)
        for index, heading in enumerate(table.headings):
            mapping = self._mapping(heading.text)
            if mapping and ours and self.vocabulary.find(heading.text):
                mapping = None
                text = f"is not mapped by {self.source}: a schedule that bondplugin wrote has our names and signs."
                messages.append(Message(f"{table.origin}, column {heading.letter} ({heading.text}) {text}"))
            if heading.text.casefold().startswith(NOTE) or (mapping and key_of(mapping.name) == _IGNORE):
                continue
            item, unit = self.vocabulary.split(heading.text)
            name = split_heading(heading.text)[0] if unit else heading.text
            if mapping:
                item = self.vocabulary.find(mapping.name)
                name, unit = item.name if item else name, self._mapped_unit(table, heading, mapping)
            if not unit and _suits(heading.group_unit, item):
                unit = heading.group_unit
            name, sign = f"{name} [{unit}]" if unit else name, mapping.sign if mapping else 1
            columns.append(_Column(index, name, heading.letter, item, sign, heading.kind in ("key", "text")))
            if mapping:
                renamed.append(f"'{heading.text}' as {name}{' with its sign reversed' * (sign < 0)}")
        if renamed:
            messages.append(Message(f"{table.origin}: following {self.source}, read {', '.join(renamed)}."))
        return _one_mark(table, columns, messages)

    def _mapped_unit(self, table: Table, heading: Heading, mapping: Column) -> str:
        own, given = split_heading(heading.text)[1], mapping.unit or self.vocabulary.split(mapping.name)[1]
        if own and given and unit_of(own) not in (None, unit_of(""), unit_of(given)):
            raise InputError(
                f"{table.origin}, column {heading.letter}: the heading '{heading.text}' contradicts the unit {given} "
                f"in {self.source}. Correct one of them."
            )
        return given or (own if unit_of(own) or key_of(heading.text) not in self.mapped else "")


def _suits(unit: str, item: Field | None) -> bool:
    known = unit_of(unit) if unit else None
    return known is not None and (item is None or known.quantity in (item.quantity, PER_LENGTH.get(item.quantity)))


def _has_key(table: Table, columns: list[_Column], messages: list[Message]) -> bool:
    """A table says which joints it is about, unless it only gives each combination its load duration."""
    known = {column.item.name: column.item for column in columns if column.item}
    if not known.keys().isdisjoint(_KEYS) or known.keys() == {"Combination", "LoadDuration"}:
        return True
    # One known word may be chance, as on a cover sheet.
    matters = len(known) > 1 or mentions_loads([column.name for column in columns])
    matters |= any(item.action and item.quantity not in _WORDS for item in known.values())
    text = f"{table.origin}: a table with no column Mark or GlobalId is not used. Add or map one, or remove the table."
    messages.append(Message(text, finding=matters and bool(table.records)))
    return False


def _one_mark(table: Table, columns: list[_Column], messages: list[Message]) -> list[_Column]:
    """Beside a column called Mark, one called Pos only numbers the rows."""
    marks = [column for column in columns if column.item and column.item.name == "Mark"]
    others = [column for column in marks if key_of(column.name) != "mark"]
    if len(others) == len(marks):
        return columns
    for column in others:
        messages.append(Message(f"{table.origin}, column {column.letter} is not used: the table has a column Mark."))
    return [column for column in columns if column not in others]


def _carry_keys(table: Table, columns: list[_Column], messages: list[Message]) -> None:
    """Analysis programs, and merged cells saved as CSV, name a joint in the first of its rows only."""
    keys = [column.index_ for column in columns if column.item and column.item.name in _KEYS]
    named = [column.index_ for column in columns if column.item and column.item.name == "Combination"]
    fixed = [column.index_ for column in columns if column.item and not column.item.action]
    loads = [column.index_ for column in columns if column.item and column.item.action and not column.is_text]
    if not (keys and named):
        return
    carried, last, previous = [], None, 0
    for number, cells in table.records:
        own = [cells[index] for index in keys]
        if own == last:
            return  # this table repeats its keys, so an empty one was forgotten
        if own.count(None) < len(own):
            last = own
        elif last and number == previous + 1 and cells[named[0]] is not None and all(cells[i] is None for i in fixed):
            if any(cells[index] is not None for index in loads):
                carried.append((number, cells, last))
        else:
            last = None
        previous = number
    for _, cells, values in carried:
        for index, value in zip(keys, values, strict=True):
            cells[index] = value
    if carried:
        text = f"rows with no Mark, from row {carried[0][0]} on, are taken as further combinations of the joint above."
        messages.append(Message(f"{table.origin}: {text}"))


def _rows(table: Table, columns: list[_Column]) -> Iterator[Row]:
    # Texts repeat from row to row, so each column makes the entry of each just once.
    made: list[dict[Cell, Entry]] = [{} for _ in columns]
    for number, cells in table.records:
        entries = []
        for column, known in zip(columns, made, strict=True):
            cell = cells[column.index_]
            if cell is None:
                continue
            if type(cell) is float and not column.is_text:
                entries.append(Entry(column.name, cell * column.sign + 0.0, None, "", column.letter))
                continue
            if type(cell) is not str or (entry := known.get(cell)) is None:
                entry = known[cell] = _entry(cell, column, f"{table.origin}, row {number}")
            entries.append(entry)
        if entries:
            yield Row(f"{table.origin}, row {number}", tuple(entries))


def _entry(cell: Cell, column: _Column, origin: str) -> Entry:
    if isinstance(cell, Unreadable):
        if column.item and column.item.name in _KEYS:  # no joint could be told that its row is at fault
            raise InputError(f"{origin}, column {column.letter}, {column.name}: {cell.reason}.")
        return Entry(column.name, cell.text, problem=cell.reason, place=column.letter)
    if column.is_text and isinstance(cell, float):
        cell = as_text(cell)
    elif column.item is None and isinstance(cell, str):
        cell = _any_number(cell)
    elif column.sign < 0 and isinstance(cell, str):
        cell = cell[1:] if cell.startswith("-") else f"-{cell}"
    return Entry(column.name, cell, place=column.letter)


def _any_number(text: str) -> str | float:
    """An unknown column is not used, but whether it holds numbers decides whether it may be a load."""
    for decimal in ".,":
        try:
            number, unit = parse_quantity(text, decimal)
        except BadValue:
            continue
        return (f"{number} {unit}" if unit_of(unit) else text) if unit else number
    return text
