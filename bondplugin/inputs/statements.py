"""Property sets, rules and rows, each understood through the vocabulary."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from bondplugin.errors import InputError
from bondplugin.inputs.quantities import BadValue, parse_quantity, unit_of
from bondplugin.inputs.settings import Column, Settings
from bondplugin.inputs.text import key_of
from bondplugin.inputs.values import LOADS, understand
from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.materials.steel import metal
from bondplugin.model.fields import Field
from bondplugin.model.statements import Entry, Message, PropertySet, Row

_ACTIONS_SET = re.compile(r"bond(?:ed)?[\s_.-]*(?:action|load|force)s?[\s_.:-]*(.*)", re.IGNORECASE | re.DOTALL)
_FORCE_NAME = re.compile(r"[FMNPQV][\s_,]?[xyz123]?([\s_,]?E?d)?", re.IGNORECASE)
_UNIT_LIKE = re.compile(r"t\b|[^\W\d]{2}")  # tonnes or a word; not the rest of 2020-01-31 or 3a
_NO_LOAD = re.compile(r"(No|Nr)\.?|(Weight|Mass|Gewicht|Masse)\W*kg\W*", re.IGNORECASE)


class Source(IntEnum):
    """In order of precedence."""

    SIZING = 0
    SCHEDULE = 1
    ELEMENT = 2
    TYPE = 3
    RULE = 4
    SHAPE = 5


@dataclass(eq=False, slots=True)
class Statement:
    """What one property set, rule or row says."""

    source: Source
    origin: str
    values: dict[str, Any] = field(default_factory=dict)
    actions: dict[str, float] = field(default_factory=dict)
    per_length: tuple[str, ...] = ()  # which of the actions
    combination: str | None = None
    duration: str | None = None
    faults: tuple[tuple[Field | None, str], ...] = ()  # the field, if known, and a message; each stops a pass
    declares: bool = False  # says that the element is a connector

    @property
    def keyless(self) -> bool:
        """A row that names no joint. It may give a combination's load duration for all of them."""
        return self.source is Source.SCHEDULE and "Mark" not in self.values and "GlobalId" not in self.values

    @property
    def has_actions(self) -> bool:
        return bool(self.actions) or any(item is None or item.action for item, _ in self.faults)


class Interpreter:
    def __init__(self, vocabulary: Vocabulary, settings: Settings) -> None:
        self.vocabulary, self.settings = vocabulary, settings
        self.unknown_columns: dict[str, str] = {}  # heading: message
        self._mapped = {key_of(name): column for name, column in settings.properties.items()}
        self._met: set[str] = set()  # those of them that the models hold
        for name, column in settings.properties.items():
            if vocabulary.find(column.name) is None:
                raise InputError(f"{settings.name or 'The settings'}, properties.{name}: {self._unknown(column.name)}")

    def property_set(self, pset: PropertySet, *, lengths_in_mm: bool) -> Statement:
        origin = f"{pset.name} of the type" if pset.on_type else pset.name
        statement = Statement(Source.TYPE if pset.on_type else Source.ELEMENT, origin)
        self._read(statement, self._renamed(pset) if self._mapped else pset.entries, lengths_in_mm=lengths_in_mm)
        statement.declares |= "bondjoint" in key_of(pset.name)
        if statement.combination is None and (match := _ACTIONS_SET.search(pset.name)):
            statement.combination = match[1].strip() or None
        return statement

    def row(self, row: Row) -> Statement:
        statement = Statement(Source.SCHEDULE, row.origin)
        self._read(statement, row.entries)
        return statement

    def plain(self, source: Source, origin: str, values: Mapping[str, Any]) -> Statement:
        """Values from the settings or from Python, where bare numbers are N, mm and MPa."""
        statement = Statement(source, origin)
        self._read(statement, (Entry(name, value) for name, value in values.items()), our_units=True)
        return statement

    def rules(self) -> list[Statement]:
        statements = []
        for number, rule in enumerate(self.settings.rules, 1):
            statement = self.plain(Source.RULE, f"rule {number} of {self.settings.name or 'the settings'}", rule.set)
            if statement.faults:
                raise InputError(f"{statement.faults[0][1]}.")
            statements.append(statement)
        return statements

    def idle_mappings(self) -> Iterator[Message]:
        """A load that is not found beside others of its set may be misspelt. Other makers' sets are merely absent."""
        properties = self.settings.properties
        present = {key_of(name.partition(".")[0]) for name in properties if key_of(name) in self._met}
        for name, column in properties.items():
            if key_of(name) not in self._met:
                item = self.vocabulary.find(column.name)
                is_load = item is not None and item.quantity in LOADS and item.action
                text = f"No element has the property '{name}', which the settings map. Check its spelling."
                yield Message(text, finding=is_load and key_of(name.partition(".")[0]) in present)

    def _renamed(self, pset: PropertySet) -> Iterator[Entry]:
        """Of a maker's set, the reader hands on only what is mapped."""
        for entry in pset.entries:
            keys = [key for key in map(key_of, (f"{pset.name}.{entry.name}", entry.name)) if key in self._mapped]
            self._met.update(keys)
            yield _apply(self._mapped[keys[0]], entry) if keys else entry

    def _read(
        self, statement: Statement, entries: Iterable[Entry], *, our_units: bool = False, lengths_in_mm: bool = True
    ) -> None:
        split = self.vocabulary.split
        for entry in entries:
            value = entry.value
            if not entry.problem and (value is None or (isinstance(value, str) and not value.strip())):
                continue
            item, unit = split(entry.name)
            if item is None:
                self._report_unknown(statement, entry, unit, strict=our_units)
                continue
            if item.name == "Material" and isinstance(value, str) and metal(value):
                item = self.vocabulary.fields["Grade"]  # lists of parts head their grades "Material"
            try:
                value, per_length = understand(item, entry, unit, our_units=our_units, lengths_in_mm=lengths_in_mm)
                _record(statement, item, value, per_length)
            except BadValue as error:
                place = f", column {entry.place}" if entry.place else ""
                cause = str(error)
                text = cause if statement.origin in cause else f"{statement.origin}{place}, {entry.name}: {cause}"
                statement.faults += ((item, text),)
            if item.name in ("Fixing", "Adhesive"):
                statement.declares = True

    def _report_unknown(self, statement: Statement, entry: Entry, unit: str, *, strict: bool) -> None:
        if statement.source is Source.SCHEDULE and not strict:
            if entry.name not in self.unknown_columns:
                place = re.sub(r", row \d+$", "", statement.origin) + (f", column {entry.place}" if entry.place else "")
                self.unknown_columns[entry.name] = f"{place} is not used: {self._unknown(entry.name)}"
            if not self._may_be_load(entry, unit):
                return
        advice = "It may be a misspelt load or input, so correct, map or remove it"
        statement.faults += ((None, f"{statement.origin}: {self._unknown(entry.name)} {advice}"),)

    def _may_be_load(self, entry: Entry, unit: str) -> bool:
        number = entry.value
        if isinstance(number, str):
            try:
                number, written = parse_quantity(number, ".")
                unit = written if unit_of(written or "?") or _UNIT_LIKE.match(written) else unit
            except BadValue:
                number = None
        if known := unit and unit_of(unit):
            return known.quantity in LOADS
        if (not isinstance(number, int | float) and not entry.problem) or _NO_LOAD.fullmatch(entry.name):
            return False
        near = self.vocabulary.nearest(entry.name)
        return bool(unit) or (near is not None and near.quantity in LOADS) or bool(_FORCE_NAME.fullmatch(entry.name))

    def _unknown(self, name: str) -> str:
        return f"'{name}' is not a known input. {self.vocabulary.hint(name)}".rstrip()


def _apply(column: Column, entry: Entry) -> Entry:
    value = entry.value
    if column.sign < 0 and isinstance(value, int | float):
        value = -value
    elif column.sign < 0 and isinstance(value, str) and (text := value.strip()):
        value = text[1:] if text[0] in "-−" else f"-{text.removeprefix('+')}"
    return entry._replace(name=f"{column.name} [{column.unit}]" if column.unit else column.name, value=value)


def _record(statement: Statement, item: Field, value: Any, per_length: bool) -> None:
    name = item.name
    earlier: object
    if name == "Combination":
        earlier, statement.combination = statement.combination, value
    elif name == "LoadDuration":
        earlier, statement.duration = statement.duration, value
    elif item.action:
        earlier = statement.actions.get(name)
        if earlier is not None and per_length != (name in statement.per_length):
            raise BadValue(f"{name} is given both in total and per length. Keep one")
        statement.actions[name] = value
        if per_length:
            statement.per_length += (name,)
    else:
        earlier, statement.values[name] = statement.values.get(name), value
    if earlier is not None and earlier != value:
        raise BadValue(f"{name} is given twice, with different values. Keep one")
