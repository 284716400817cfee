"""Parsing a model, and finding what the parser dropped or could not read."""

import bisect
import contextlib
import re
import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import ifcopenshell

from bondplugin.errors import InputError
from bondplugin.ifc import step

Entity = Any
File = Any

_Instance = ifcopenshell.entity_instance
_POSITIONS: dict[tuple[str, str], int | None] = {}
_LOG = threading.Lock()  # The parser has one log for the whole process.


@dataclass(frozen=True)
class Parsed:
    """A private copy of a model, which the reader may change."""

    file: File
    lost: dict[int, str] = field(default_factory=dict)  # number: class, of statements that the parser dropped
    damaged: frozenset[int] = frozenset()  # entities that were read in part, or that refer to a missing one
    bereft: frozenset[int] = frozenset()  # entities that a dropped relation names
    taken: frozenset[int] = frozenset()  # numbers that are referred to or defined, but hold no entity


def parse(content: bytes, name: str, path: Path | None = None) -> Parsed:
    """`path` is a file that holds just this content."""
    step.require_whole(content, name)
    text, schema = step.for_parser(content, name)
    with _LOG:
        file = _opened(text, path if text == content else None)
        log = ifcopenshell.get_log()
    numbers = file.entity_names() if file is not None else ()
    if file is None or not file.good():
        raise _unreadable(name, text, numbers)
    if not log and len(numbers) == text.count(b"=", 0, step.end_of_data(text)):
        return Parsed(file)
    found = list(step.statements(text))
    parsed = _with_damage(file, text, found, log)
    if len(parsed.lost) > 1 and found[-1][0] in parsed.lost and found[-2][0] in parsed.lost:
        raise _unreadable(name, text, numbers)
    if parsed.lost and schema not in (file.schema_identifier, "IFC2X3_TC1"):
        raise InputError(
            f"{name} has the schema {schema}, and reading it as {file.schema_identifier} would lose "
            f"{len(parsed.lost)} entities. Export it as IFC2X3, IFC4 or IFC4X3_ADD2."
        )
    return parsed


def _opened(text: bytes, path: Path | None) -> File:
    """From the path if it can, which is quicker and takes less memory."""
    if path and path.is_file():
        with contextlib.suppress(RuntimeError, OSError, TypeError, ifcopenshell.Error):
            ifcopenshell.get_log()
            return ifcopenshell.open(path, format=".ifc")
    with contextlib.suppress(RuntimeError, ifcopenshell.Error):
        ifcopenshell.get_log()
        return ifcopenshell.file.from_string(text.decode("ascii"))
    return None


def _unreadable(name: str, text: bytes, read: Sequence[int]) -> InputError:
    if text.count(b"END-ISO-10303-21") > 1:
        return InputError(f"{name} holds more than one model. Export each to a file of its own.")
    known = set(read)
    first = next((number for number, _, _ in step.statements(text) if number not in known), None)
    where = f"cannot be read from entity #{first} on" if known and first else "has a syntax error and cannot be read"
    return InputError(f"{name} {where}. Correct it or export it again.")


def _with_damage(file: File, text: bytes, found: Sequence[tuple[int, int, int]], log: str) -> Parsed:
    read = set(file.entity_names())
    uses = Counter(number for number, _, _ in found)
    lost, bereft, damaged = {}, set(), set()
    for number, start, end in found:
        if number not in read or uses[number] > 1:
            kind = re.match(rb"#\d+\s*=\s*(\w{0,60})", text[start:end])
            lost[number] = kind[1].decode().upper() if kind else ""
            damaged.add(number)
            if "REL" in lost[number]:
                bereft.update(step.references(text[start:end]))
    starts = [start for _, start, _ in found]
    for line in log.splitlines():
        if not line.startswith(("[error]", "[warning]")) or "[SYN002]" in line or "globally unique" in line:
            continue
        if named := re.search(r"(?:used by|for) instance #(\d+)", line):
            damaged.add(int(named[1]))
        elif (offset := re.search(r"at offset (\d+)", line)) and (row := bisect.bisect(starts, int(offset[1]))):
            damaged.add(found[row - 1][0])
    missing = {int(number) for number in re.findall(r"Instance reference #(\d+)", log)}
    return Parsed(file, lost, frozenset(damaged & read), frozenset(bereft), frozenset((missing | set(lost)) - read))


def by_type(file: File, *classes: str) -> list[Entity]:
    """The entities of those of the classes that the schema has, in the order of their numbers."""
    found = []
    for name in classes:
        try:
            found += file.by_type(name)
        except RuntimeError:
            continue
    return sorted(found, key=lambda entity: entity.id())


def is_a(value: object, *classes: str) -> bool:
    """Also for attributes that a damaged file leaves unset or fills with something else."""
    if not isinstance(value, _Instance):
        return False
    return not classes or not _lineage(value.is_a(True)).isdisjoint(classes)


@cache
def _lineage(qualified: str) -> frozenset[str]:
    """A class such as IFC4.IfcWall, and those above it."""
    schema, name = qualified.split(".")
    declaration, names = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity(), {name}
    while declaration:
        names.add(declaration.name())
        declaration = declaration.supertype()
    return frozenset(names)


def entities(value: object, *classes: str) -> list[Entity]:
    """The entities in an attribute that holds one, a list of them or nothing."""
    found = [item for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, _Instance)]
    return [item for item in found if not _lineage(item.is_a(True)).isdisjoint(classes)] if classes else found


def attribute(entity: Entity, name: str) -> Any:
    """None where the class has no such attribute. `getattr` would load the schema's rules to find that out."""
    key = entity.is_a(True), name
    if key not in _POSITIONS:
        _POSITIONS[key] = entity.get_argument_index(name) if entity.get_attribute_category(name) == 1 else None
    position = _POSITIONS[key]
    return None if position is None else entity.get_argument(position)


def text_of(entity: Entity, name: str) -> str:
    value = attribute(entity, name)
    return value.strip() if isinstance(value, str) else ""


def identified(file: File) -> dict[str, Entity]:
    """The elements by GlobalId. Further holders of one GlobalId get ~2, ~3 after it, and those with none a #number."""
    found = {}
    uses: Counter[str] = Counter()
    for element in by_type(file, "IfcElement", "IfcProxy"):
        key = text_of(element, "GlobalId") or f"#{element.id()}"
        uses[key] += 1
        found[key if uses[key] == 1 else f"{key}~{uses[key]}"] = element
    return found


def owner_history(file: File) -> int | None:
    """The number of the project's owner history, or of any object's."""
    owners = (item[1] for name in ("IfcProject", "IfcObject") for item in file.by_type(name))
    return next((owner.id() for owner in owners if is_a(owner, "IfcOwnerHistory")), None)
