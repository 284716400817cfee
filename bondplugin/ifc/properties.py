"""Our property sets, and those properties of makers that the settings name."""

import re
from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache
from sys import intern
from typing import Any

import ifcopenshell

from bondplugin.ifc.parsing import Entity, Parsed, attribute, by_type, entities, is_a
from bondplugin.ifc.units import MEASURES, Units
from bondplugin.inputs.text import key_of
from bondplugin.model.common import LAYUP
from bondplugin.model.fields import Quantity
from bondplugin.model.statements import Entry, PropertySet

RESULT_SETS = ("Bond_Result", "Bond_Checks", "Bond_Summary")

_Instance = ifcopenshell.entity_instance
_RESULT_KEYS = frozenset(map(key_of, RESULT_SETS))
_RATIOS = frozenset({"IfcRatioMeasure", "IfcPositiveRatioMeasure", "IfcNormalisedRatioMeasure"})
_BARE = frozenset({"IfcReal", "IfcInteger", "IfcPositiveInteger", "IfcCountMeasure", "IfcNumericMeasure", ""})
_QUANTITIES = {"IfcQuantityLength": "IfcLengthMeasure", "IfcQuantityArea": "IfcAreaMeasure"}
_LAYUP_KEYS = frozenset(map(key_of, (LAYUP.name, *LAYUP.aliases)))
_NEAR_MISS = re.compile("bond(joint|panel)|bond(ed)?(action|load|force)")
_COLDEST = -100.0  # °C; anything colder was meant in another unit
_DAMAGED = "is damaged in the file (entity #{}); correct it or export the model again"


def is_result_set(name: object) -> bool:
    return isinstance(name, str) and key_of(name) in _RESULT_KEYS


@lru_cache(maxsize=4096)
def is_input_set(name: str) -> bool:
    """Near misses such as Pset_BondLoads count, since a load in them must not be overlooked."""
    ours = re.match(r"\s*bond[\s_.-]", name, re.IGNORECASE) or _NEAR_MISS.search(key_of(name))
    return bool(ours) and not is_result_set(name)


def definitions(value: Any) -> list[Entity]:
    """The sets that a relation assigns: one, or since IFC4 several."""
    kind = value.is_a() if isinstance(value, _Instance) else ""
    if kind == "IfcPropertySet":
        return [value]
    return entities(value[0] if kind == "IfcPropertySetDefinitionSet" else value, "IfcPropertySetDefinition")


class Properties:
    """By the number of an object: `sets`, with its type's after its own, and `stored`, its earlier Bond_Result."""

    def __init__(self, parsed: Parsed, units: Units, wanted: Collection[str]) -> None:
        self.sets: dict[int, list[PropertySet]] = defaultdict(list)
        self.stored: dict[int, dict[str, Any]] = {}
        self.types: dict[int, Entity] = {}
        self.incomplete: set[int] = set(parsed.bereft)  # objects that may have lost a whole set
        self._units, self._damaged = units, parsed.damaged
        self._wanted = frozenset(map(key_of, wanted))
        self._read: dict[int, PropertySet | None] = {}
        self._interest: dict[str, bool] = {}
        for relation in parsed.file.by_type("IfcRelDefinesByProperties"):
            self._assign(relation)
        for relation in by_type(parsed.file, "IfcRelDefinesByType"):
            self._assign_type(relation)
        for number in self.incomplete & self.sets.keys():
            lost = Entry("Property set", None, problem="is missing from the file, which is damaged; export it again")
            self.sets[number] = [item._replace(entries=(*item.entries, lost)) for item in self.sets[number]]
        self.sets = {number: sorted(sets, key=lambda s: (s.on_type, s.name)) for number, sets in self.sets.items()}

    def _assign(self, relation: Entity) -> None:
        assigned = definitions(relation.get_argument(5))
        if not assigned or (self._damaged and relation.id() in self._damaged and relation[5].id() == 0):
            self.incomplete.update(item.id() for item in entities(relation[4]))
        for definition in assigned:
            if found := self._set(definition):
                for item in entities(relation.get_argument(4)):
                    if found.name == RESULT_SETS[0]:
                        self.stored[item.id()] = {entry.name: entry.value for entry in found.entries}
                    else:
                        self.sets[item.id()].append(found)

    def _assign_type(self, relation: Entity) -> None:
        kind, numbers = relation[5], [item.id() for item in entities(relation[4])]
        if not is_a(kind, "IfcTypeObject"):
            self.incomplete.update(numbers)
            return
        if kind.id() in self._damaged or kind.id() in self.incomplete:
            self.incomplete.update(numbers)
        found = [*filter(None, map(self._set, definitions(kind.HasPropertySets))), *self.sets.get(kind.id(), ())]
        inherited = [item._replace(on_type=True) for item in found if item.name != RESULT_SETS[0]]
        for number in numbers:
            self.types[number] = kind
            if inherited:
                self.sets[number] += inherited

    def _set(self, definition: Entity) -> PropertySet | None:
        name = definition.get_argument(2)
        if not isinstance(name, str) or not self._matters(name):
            return None
        number = definition.id()
        if number not in self._read:
            members = attribute(definition, "HasProperties") or attribute(definition, "Quantities")
            items = entities(members)
            ours = is_input_set(name)
            if not ours and is_result_set(name):
                name = RESULT_SETS[0]
            elif not ours:
                items = [item for item in items if key_of(f"{name}{item[0]}") in self._wanted]
            found = [entry for entry in map(self._entry, items) if entry]
            if number in self._damaged:
                found.append(Entry("A property", None, problem=_DAMAGED.format(number)))
            self._read[number] = PropertySet(intern(name), tuple(found)) if found or ours else None
        return self._read[number]

    def _matters(self, name: str) -> bool:
        if name not in self._interest:
            key = key_of(name)
            mapped = not is_result_set(name) and any(wanted.startswith(key) for wanted in self._wanted)
            self._interest[name] = is_input_set(name) or key == key_of(RESULT_SETS[0]) or mapped
        return self._interest[name]

    def _entry(self, item: Entity) -> Entry | None:
        """None for a property with no value, which like an empty cell states nothing."""
        kind, name = item.is_a(), item.get_argument(0)
        if not isinstance(name, str) or (self._damaged and item.id() in self._damaged):
            return Entry(name if isinstance(name, str) else "A property", None, problem=_DAMAGED.format(item.id()))
        if kind == "IfcPropertySingleValue":
            return self._value(intern(name), item.get_argument(2), item.get_argument(3))
        if kind == "IfcPropertyEnumeratedValue":
            return self._several(name, item[2], attribute(item[3], "Unit") if is_a(item[3]) else None)
        if kind == "IfcPropertyListValue":
            return self._several(name, item[2], item[3])
        if kind in (*_QUANTITIES, "IfcQuantityCount", "IfcQuantityNumber"):
            return self._typed(name, item[3], _QUANTITIES.get(kind, ""), item[2])
        return Entry(name, None, problem=f"is an {kind}, which holds no single value that we can use; state one value")

    def _several(self, name: str, values: Any, unit: Entity) -> Entry | None:
        values = values if isinstance(values, tuple) else (values,)
        found = [entry for value in values if (entry := self._value(name, value, unit))]
        if len(found) < 2 or any(entry.problem for entry in found):
            return max(found, key=lambda entry: bool(entry.problem), default=None)
        if key_of(name) in _LAYUP_KEYS and all(entry.measure in (None, Quantity.LENGTH) for entry in found):
            return Entry(name, "-".join(f"{e.value:.6g}" if e.measure else str(e.value) for e in found))
        listed = ", ".join(str(entry.value) for entry in found[:5])
        return Entry(name, None, problem=f"holds several values ({listed}); state one")

    def _value(self, name: str, value: Any, unit: Entity) -> Entry | None:
        if isinstance(value, _Instance):
            return self._typed(name, value.get_argument(0), value.is_a(), unit)
        return self._typed(name, value, "", unit)

    def _typed(self, name: str, value: Any, measure: str, unit: Entity) -> Entry | None:
        if isinstance(value, str):
            return (
                Entry(name, intern(value)) if value.strip() and (measure, value) != ("IfcLogical", "UNKNOWN") else None
            )
        if value is None or isinstance(value, bool):
            return None if value is None else Entry(name, value)
        if not isinstance(value, (float, int)):
            return Entry(name, None, problem=f"is an {measure or 'untyped list'}, not a plain value; state one value")
        quantity, unit_type = MEASURES.get(measure, (None, ""))
        if quantity is None and measure not in _BARE and measure not in _RATIOS:
            return Entry(name, value, problem=f"is an {measure}, which no input takes; use the right measure or text")
        if unit is not None:
            known = self._units.own(unit, quantity) if is_a(unit) else None
            if known is None:
                problem = f"has a unit of its own that is no unit of {quantity.value if quantity else 'any input'}"
                return Entry(name, value, problem=f"{problem}; correct it, or write the value as text with its unit")
        elif quantity is None:
            return Entry(name, value, Quantity.NUMBER if measure in _RATIOS else None)
        elif (known := self._units.declared.get(unit_type)) is None:
            problem = f"is an {measure}, but the file declares no usable unit of {quantity.value} ({unit_type})"
            return Entry(name, value, problem=f"{problem}; declare one, or write the value as text with its unit")
        converted = value * known.factor + known.offset
        if known.offset:
            converted = round(converted, 9)
            if converted < _COLDEST:
                problem = f"is {converted:g} °C in the file's unit of temperature; write it as text, such as '30 °C'"
                return Entry(name, value, problem=problem)
        return Entry(name, converted, known.quantity, "", "", known.factor)
