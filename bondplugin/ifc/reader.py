"""Reading a model. See docs/exports.md."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import ifcopenshell

from bondplugin import limits
from bondplugin.errors import InputError
from bondplugin.files import PathLike
from bondplugin.ifc import step
from bondplugin.ifc.document import Document
from bondplugin.ifc.earlier import earlier_results
from bondplugin.ifc.elements import Elements
from bondplugin.ifc.parsing import Entity, Parsed, by_type, owner_history, parse, text_of
from bondplugin.ifc.properties import Properties, is_input_set
from bondplugin.ifc.selection import select
from bondplugin.ifc.units import Units
from bondplugin.inputs.text import read_limited
from bondplugin.model.parts import Model
from bondplugin.model.statements import Message

_LISTED = 5


def read_model(
    source: PathLike | ifcopenshell.file, *, selectors: Sequence[str] = (), properties: Collection[str] = ()
) -> tuple[Model, Document]:
    """Read a path or an open file, which is left as it is. Raises `InputError` if it cannot be used.

    `selectors` are those of the rules, and `properties` are the makers' "Set.Property" names to read besides our sets.
    """
    if isinstance(source, ifcopenshell.file):
        path, name, raw = None, "the open model", source.to_string().encode()
    else:
        path = Path(source)
        name, raw = path.name, read_limited(path, limits.MAX_MODEL_BYTES, "model")
    sha256 = hashlib.sha256(raw).hexdigest()
    content = step.unpack(raw, name)[0]
    parsed = parse(content, name, path if content == raw else None)
    content = raw = b"" if path else raw
    file = parsed.file

    units = Units(file, parsed.damaged)
    length = units.declared.get("LENGTHUNIT")
    if length is None:
        raise InputError(f"{name} declares no single, usable unit of length. Set the project's units and export again.")
    earlier = earlier_results(file)
    next_number = 1 + max(set(file.entity_names()) - earlier.removed)
    stated = Properties(parsed, units, properties)
    elements = Elements(parsed, stated, length.factor)
    selected = {selector: {item.id() for item in select(file, selector)} for selector in selectors}
    elements.gather(set().union(*selected.values()))

    model = Model(
        name=name,
        schema=file.schema,
        sha256=sha256,
        parts=tuple(elements.parts.values()),
        project=next((text_of(item, "Name") or text_of(item, "LongName") for item in by_type(file, "IfcProject")), ""),
        project_id=next((text_of(item, "GlobalId") for item in by_type(file, "IfcProject")), ""),
        length_unit=length.factor,
        map_conversion=_map_conversion(parsed),
        fasteners=tuple(elements.fasteners),
        skipped={elements.ids[number]: reason for number, reason in sorted(elements.skipped.items())},
        selections={selector: frozenset(elements.parts_of(numbers)) for selector, numbers in selected.items()},
        stored={elements.ids[number]: result for number, result in stated.stored.items() if number in elements.ids},
        messages=(*_damage(name, parsed, stated, elements), *_oddities(name, parsed, stated, elements)),
    )
    document = Document(
        name=name,
        path=path.resolve() if path else None,
        sha256=sha256,
        schema=file.schema,
        numbers={key: number for number, key in elements.ids.items()},
        units=units.declared,
        history=owner_history(file),
        next_number=next_number,
        taken=parsed.taken,
        earlier=earlier,
        content=content,
    )
    return model, document


def _map_conversion(parsed: Parsed) -> tuple[float, ...]:
    for item in by_type(parsed.file, "IfcMapConversion"):
        *origin, x, y = (float(item[n]) if isinstance(item[n], int | float) else 0.0 for n in range(2, 7))
        return (*origin, math.degrees(math.atan2(y, x)))
    return ()


def _damage(name: str, parsed: Parsed, stated: Properties, elements: Elements) -> Iterator[Message]:
    if parsed.lost:
        lost = _listed([f"#{number} {kind}" for number, kind in parsed.lost.items()])
        yield Message(
            f"{name}: the parser dropped entities that are unknown, malformed or numbered twice: {lost}. "
            "They stay in a model that we write, but nothing in them was checked. Export the model again.",
            finding=True,
        )
    if damaged := sorted(parsed.damaged - parsed.lost.keys()):
        found = [parsed.file.by_id(number) for number in damaged[:_LISTED]]
        listed = _listed([f"#{item.id()} {item.is_a()}" for item in found], len(damaged))
        yield Message(f"{name}: entities are malformed or refer to missing ones: {listed}. Export the model again.")
    if numbers := sorted(stated.incomplete & elements.ids.keys()):
        text = "the file is damaged, so a property set, type or opening may be missing from"
        yield _about(f"{name}: {text}", numbers, elements, "Export the model again.", finding=True)
    reasons = defaultdict(list)
    for number, reason in elements.broken.items():
        reasons[reason].append(number)
    for reason, numbers in reasons.items():
        yield _about(f"{name}: not measured, as {reason}:", numbers, elements, "Repair it or export it as a solid.")


def _oddities(name: str, parsed: Parsed, stated: Properties, elements: Elements) -> Iterator[Message]:
    if not elements.ids:
        if by_type(parsed.file, "IfcStructuralItem", "IfcStructuralAnalysisModel"):
            yield Message(f"{name} holds only an analysis model, with no building element. Export the physical model.")
        else:
            yield Message(f"{name} holds no building element. Check what the export includes.")
    if twins := [number for number, key in elements.ids.items() if key != elements.by_id[key][0]]:
        remedy = "A schedule reaches them only by these ids; give each element a GlobalId of its own."
        yield _about(f"{name}: GlobalId missing or used twice:", twins, elements, remedy, finding=False)
    if elements.adrift:
        listed = _listed([_label(item) for item in elements.adrift])
        text = "assemblies that contain themselves, are missing or are nested too deep were split"
        yield Message(f"{name}: {text}, at {listed}. Export the model again.", finding=True)
    astray = [
        parsed.file.by_id(number)
        for number, sets in stated.sets.items()
        if any(is_input_set(item.name) for item in sets) and not elements.parts_of([number])
    ]
    if astray := [item for item in astray if not item.is_a("IfcTypeObject")]:
        listed = _listed([_label(item) for item in astray])
        text = f"{name}: Bond_ property sets on {listed} are not used. Put them on an element or its type."
        yield Message(text, finding=True)


def _about(text: str, numbers: Sequence[int], elements: Elements, remedy: str, finding: bool = False) -> Message:
    ids = tuple(elements.ids[number] for number in numbers)
    listed = _listed([_label(elements.by_id[key], key) for key in ids[:_LISTED]], len(ids))
    return Message(f"{text} {listed}. {remedy}", finding, ids)


def _label(item: Entity, key: str = "") -> str:
    return f"{text_of(item, 'Name') or item.is_a()} ({key or text_of(item, 'GlobalId')})"


def _listed(names: Sequence[str], count: int = 0) -> str:
    more = (count or len(names)) - _LISTED
    return ", ".join(names[:_LISTED]) + (f" and {more} more" if more > 0 else "")
