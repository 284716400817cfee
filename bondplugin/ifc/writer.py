"""Writing result sets into a model. All else in it stays as it was, byte for byte where it came from a path."""

import io
import math
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Protocol

import ifcopenshell

from bondplugin.errors import InputError
from bondplugin.files import PathLike, replacing, require_writable
from bondplugin.ifc import step
from bondplugin.ifc.document import Document
from bondplugin.ifc.earlier import earlier_results
from bondplugin.ifc.parsing import Entity, File, entities, identified, is_a, owner_history
from bondplugin.ifc.units import KINDS, Unit, Units
from bondplugin.model.connections import derived_id
from bondplugin.model.fields import Quantity
from bondplugin.model.statements import Entry
from bondplugin.version import __version__

Sets = Mapping[str, Mapping[str, Sequence[Entry]]]

_LABEL_LENGTH = 255
_MM, _N = ("LENGTHUNIT", "MILLI", "METRE"), ("FORCEUNIT", None, "NEWTON")
_NAMED_UNITS = {
    Quantity.LENGTH: _MM,
    Quantity.AREA: ("AREAUNIT", "MILLI", "SQUARE_METRE"),
    Quantity.FORCE: _N,
    Quantity.STRESS: ("PRESSUREUNIT", "MEGA", "PASCAL"),
    Quantity.ANGLE: ("PLANEANGLEUNIT", None, "RADIAN"),
    Quantity.TEMPERATURE: ("THERMODYNAMICTEMPERATUREUNIT", None, "DEGREE_CELSIUS"),
}
_DERIVED_UNITS = {
    Quantity.SECOND_MOMENT: ((_MM, 4),),
    Quantity.MOMENT: ((_N, 1), (_MM, 1)),
    Quantity.FORCE_PER_LENGTH: ((_N, 1), (_MM, -1)),
    Quantity.MOMENT_PER_LENGTH: ((_N, 1), (_MM, 1), (_MM, -1)),
}


def write_model(document: Document, sets: Sets, path: PathLike, *, colours: Mapping[str, str] | None = None) -> None:
    """Write the model with `sets`, by GlobalId and name, in place of all earlier result sets.

    The file is zipped if `path` ends in .ifczip. `colours` restyles the elements that it names, as "#rrggbb".
    """
    require_writable(path)
    raw = document.original()
    content, member = step.unpack(raw, document.name)
    text = _Text(document.next_number, document.taken)
    _Sets(text, document.schema, document.units, document.history).add(sets, document.numbers)
    changes = dict.fromkeys(document.earlier.removed, b"")
    for number, start, end in step.statements(content) if document.earlier.unlinked else ():
        if number in document.earlier.unlinked:
            changes[number] = step.without_references(content[start:end], document.earlier.removed)
    pieces = step.edited(content, changes, text.lines)
    if colours:
        from bondplugin.ifc.colours import coloured

        pieces = coloured(b"".join(pieces), document.name, colours)
    with replacing(path) as stream:
        if Path(path).suffix.lower() in (".ifczip", ".zip"):
            _zip(stream, pieces, member or f"{Path(document.name).stem}.ifc", raw if member else b"")
        else:
            stream.writelines(pieces)


def apply_sets(file: ifcopenshell.file, sets: Sets) -> None:
    """The same for an open file, which is changed."""
    numbers = {key: element.id() for key, element in identified(file).items()}
    _require_known(sets, numbers)
    earlier = earlier_results(file)
    for number in earlier.unlinked:
        _unlink(file, file.by_id(number), earlier.removed)
    file.batch()
    try:
        for entity in sorted(map(file.by_id, earlier.removed), key=lambda entity: not entity.is_a("IfcRelationship")):
            file.remove(entity)
    finally:
        file.unbatch()
    _Sets(_Entities(file), file.schema, Units(file).declared, owner_history(file)).add(sets, numbers)


def _require_known(sets: Sets, numbers: Mapping[str, int]) -> None:
    if missing := [key for key in sets if key not in numbers]:
        raise InputError(f"The model has no element {missing[0]}, so it is not the one that was checked. Check it.")


def _unlink(file: File, user: Entity, removed: frozenset[int]) -> None:
    for index in range(len(user)):
        wrapped = is_a(user[index], "IfcPropertySetDefinitionSet")
        listed = entities(user[index][0] if wrapped else user[index])
        kept = [item for item in listed if item.id() not in removed]
        if len(kept) < len(listed):
            user[index] = kept[0] if wrapped else kept or None
            # IfcOpenShell crashes on making a set of sets, so each of the others gets a relation of its own.
            for item in kept[1:] if wrapped else ():
                file.create_entity(user.is_a(), derived_id(user[0], item[0]), *[user[i] for i in range(1, 5)], item)


def _zip(stream: BinaryIO, pieces: Iterable[bytes | memoryview], member: str, original: bytes) -> None:
    """Textures and other files of the original archive are kept. Dates are fixed, so that a second run is the same."""
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(zipfile.ZipInfo(member), b"".join(pieces), zipfile.ZIP_DEFLATED)
        if original:
            try:
                with zipfile.ZipFile(io.BytesIO(original)) as source:
                    for item in source.infolist():
                        if item.filename != member:
                            with source.open(item) as other:
                                archive.writestr(item, other.read(item.file_size))
            except (zipfile.BadZipFile, RuntimeError) as error:
                raise InputError(f"A file beside {member} in its archive is damaged ({error}). Unzip it.") from None


class _Typed(NamedTuple):
    measure: str
    value: str | float | bool


class _Word(str):
    """A member of an enumeration."""


class _Sink(Protocol):
    def add(self, ifc_class: str, *values: Any) -> Any: ...
    def single_value(self, name: str, value: _Typed, unit: Any) -> Any: ...
    def existing(self, number: int) -> Any: ...


class _Text:
    """New entities as statements. An entity is its number, as bytes, which no value is."""

    def __init__(self, first: int, taken: frozenset[int]) -> None:
        self.lines: list[str] = []
        self._number, self._taken = first - 1, taken

    def existing(self, number: int) -> bytes:
        return b"#%d" % number

    def add(self, ifc_class: str, *values: Any) -> bytes:
        return self._statement(f"{ifc_class.upper()}({','.join(map(_literal, values))})")

    def single_value(self, name: str, value: _Typed, unit: Any) -> bytes:
        typed = f"{value.measure.upper()}({_literal(value.value)})"
        return self._statement(f"IFCPROPERTYSINGLEVALUE({step.quoted(name)},$,{typed},{_literal(unit)})")

    def _statement(self, text: str) -> bytes:
        self._number += 1
        while self._number in self._taken:
            self._number += 1
        self.lines.append(f"#{self._number}={text};")
        return b"#%d" % self._number


def _literal(value: Any) -> str:
    if value is None or value is ...:
        return "$" if value is None else "*"
    if isinstance(value, str):
        return f".{value}." if isinstance(value, _Word) else step.quoted(value)
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, list):
        return f"({','.join(map(_literal, value))})"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    return str(value) if isinstance(value, int) else step.real(value)


class _Entities:
    """New entities in an open file."""

    def __init__(self, file: File) -> None:
        self._file = file

    def existing(self, number: int) -> Entity:
        return self._file.by_id(number)

    def single_value(self, name: str, value: _Typed, unit: Any) -> Entity:
        return self.add("IfcPropertySingleValue", name, None, self._file.create_entity(*value), unit)

    def add(self, ifc_class: str, *values: Any) -> Entity:
        entity = self._file.create_entity(ifc_class)
        for index, value in enumerate(values):
            if value is not None and value is not ...:
                entity[index] = str(value) if isinstance(value, _Word) else value
        return entity


class _Sets:
    def __init__(self, sink: _Sink, schema: str, units: Mapping[str, Unit], history: int | None) -> None:
        self._sink, self._schema, self._units = sink, schema, units
        self._history = sink.existing(history) if history and schema == "IFC2X3" else None
        self._own_units: dict[object, Any] = {}

    def add(self, sets: Sets, numbers: Mapping[str, int]) -> None:
        _require_known(sets, numbers)
        sink = self._sink
        for key in sorted(sets, key=numbers.__getitem__):
            for name, entries in sets[key].items():
                stated = {_clean(e.name)[:_LABEL_LENGTH]: e for e in entries if e.value is not None}
                if not stated:
                    continue
                owner = self._owner()
                items = [sink.single_value(n, *self._value(e)) for n, e in stated.items()]
                made = sink.add("IfcPropertySet", derived_id(key, name), owner, name, None, items)
                relation, element = derived_id(key, name, "relation"), sink.existing(numbers[key])
                sink.add("IfcRelDefinesByProperties", relation, owner, None, None, [element], made)

    def _owner(self) -> Any:
        """IFC2X3 demands an owner history."""
        if self._history is None and self._schema == "IFC2X3":
            add = self._sink.add
            maker = add("IfcOrganization", None, "bondplugin", None, None, None)
            user = add("IfcPersonAndOrganization", add("IfcPerson", None, "bondplugin", *[None] * 6), maker, None)
            tool = add("IfcApplication", maker, __version__, "bondplugin", "bondplugin")
            self._history = add("IfcOwnerHistory", user, tool, None, _Word("NOCHANGE"), None, None, None, 0)
        return self._history

    def _value(self, entry: Entry) -> tuple[_Typed, Any]:
        value, quantity = entry.value, entry.measure
        if isinstance(value, bool) or quantity is Quantity.FLAG:
            return _Typed("IfcBoolean", bool(value)), None
        if isinstance(value, tuple):
            value = "-".join(f"{item:g}" if isinstance(item, Real) else str(item) for item in value)
        if (
            isinstance(value, str)
            or not isinstance(value, (float, Real))
            or quantity is Quantity.TEXT
            or not math.isfinite(value)
        ):
            text = _clean(str(value))  # IFC has no infinite number, so that too is text.
            return _Typed("IfcLabel" if len(text) <= _LABEL_LENGTH else "IfcText", text), None
        number = float(value)
        if quantity is Quantity.COUNT or (quantity is None and isinstance(value, int)):
            return _Typed("IfcInteger", round(number)), None
        if quantity in (Quantity.NUMBER, Quantity.PERCENT):
            return _Typed("IfcRatioMeasure", number / (100 if quantity is Quantity.PERCENT else 1)), None
        if quantity not in KINDS:
            return _Typed("IfcReal", number), None
        kind = KINDS[quantity]
        unit = self._units.get(kind.unit_type)
        if unit and quantity is not Quantity.FORCE_PER_LENGTH:
            return _Typed(kind.measure, (number - unit.offset) / unit.factor), None
        return _Typed(kind.measure, math.radians(number) if quantity is Quantity.ANGLE else number), self._unit(
            quantity
        )

    def _unit(self, quantity: Quantity) -> Any:
        if quantity in _NAMED_UNITS:
            return self._si_unit(_NAMED_UNITS[quantity])
        if quantity not in self._own_units:
            add = self._sink.add
            factors = [add("IfcDerivedUnitElement", self._si_unit(si), power) for si, power in _DERIVED_UNITS[quantity]]
            unnamed = [None] * (2 if self._schema == "IFC4X3" else 1)
            self._own_units[quantity] = add("IfcDerivedUnit", factors, _Word(KINDS[quantity].unit_type), *unnamed)
        return self._own_units[quantity]

    def _si_unit(self, words: tuple[str | None, ...]) -> Any:
        if words not in self._own_units:
            self._own_units[words] = self._sink.add("IfcSIUnit", ..., *(word and _Word(word) for word in words))
        return self._own_units[words]


@lru_cache(maxsize=4096)
def _clean(text: str) -> str:
    """Without the two things that no IFC text can hold: a null, and half a surrogate pair."""
    return text.encode("utf-8", "replace").decode().replace("\0", "\ufffd")
