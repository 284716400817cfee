"""The material of an element, from its own, its type's or their names."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from bondplugin.ifc.parsing import Entity, Parsed, attribute, by_type, entities, is_a, text_of
from bondplugin.materials.names import grade_in, layup_of, material_named, product_named
from bondplugin.model.parts import METALS, TIMBERS, Material

_USAGES = {"IfcMaterialLayerSetUsage": "ForLayerSet", "IfcMaterialProfileSetUsage": "ForProfileSet"}
_MEMBERS = ("MaterialLayers", "MaterialConstituents", "MaterialProfiles", "Materials")
_FILM = 1.0  # mm; membranes and glue lines are no layers


class Layer(NamedTuple):
    material: Material
    thickness: float
    name: str  # all that may tell its grain


class Linings(NamedTuple):
    """The layers on each side of a panel's timber, in mm."""

    first: float
    last: float
    total: float  # with the timber
    sense: int  # 1 if the layers follow the element's y, -1 if they run against it
    start: float | None  # of the first layer in that direction, where the model tells


def layered(layers: Sequence[Layer], product: str, origin: str) -> Material:
    """What layers make together. `product` holds the names of the whole, which may say that it is cross-laminated."""
    layers = [layer for layer in layers if layer.thickness > _FILM and layer.material.kind != "adhesive"] or layers
    whole = mixed([layer.material for layer in layers], origin)
    named = product_named(product).kind == "clt"
    if whole.kind not in TIMBERS and not (named and whole.kind == ""):
        return whole
    named |= whole.kind == "clt"
    boards = (*TIMBERS, "") if named else TIMBERS
    runs = [list(run) for wooden, run in groupby(layers, lambda layer: layer.material.kind in boards) if wooden]
    run = runs[0] if len(runs) == 1 else []
    if len(run) == 1:
        return whole
    layup = layup_of([layer.thickness for layer in run], [layer.name for layer in run], product)
    other = any(layer.material.layup not in ((), layup) for layer in run)  # each may bear the name of the whole
    if other or not (named or (layup == layup[::-1] and run == layers)):
        layup = ()
    if not layup:
        return replace(whole, layup=())
    return replace(whole, kind="clt", layup=layup, origin=origin)


def mixed(materials: Sequence[Material], origin: str) -> Material:
    """Several materials in one element: its one structural kind, and a grade only if they agree on it."""
    name = ", ".join(dict.fromkeys(material.name for material in materials if material.name))
    structural = [material for material in materials if material.kind not in ("", "other", "ignore", "adhesive")]
    kinds = {material.kind for material in structural or materials}
    if len(kinds) > 1 and kinds <= TIMBERS:
        kinds = {"clt" if "clt" in kinds else "timber"}
    if len(kinds) != 1:
        return Material("", name, origin=origin)
    grades = sorted({material.grade for material in structural})
    layups = {material.layup for material in structural}
    grade = "/".join(filter(None, grades)) if kinds <= TIMBERS else grades[0] if len(grades) == 1 else ""
    return Material(kinds.pop(), name, grade, layups.pop() if len(layups) == 1 else (), origin)


class Materials:
    def __init__(self, parsed: Parsed, length_unit: float) -> None:
        self._parsed, self._length_unit = parsed, length_unit
        self._assigned: dict[int, Entity] = {}
        self._read: dict[tuple[int, str], Material] = {}
        for relation in by_type(parsed.file, "IfcRelAssociatesMaterial"):
            for item in entities(relation[4]):
                self._assigned.setdefault(item.id(), relation[5])

    def of(self, element: Entity, kind: Entity | None) -> Material:
        """`kind` is the element's type."""
        names = [(text_of(kind, "Name"), "type name")] if kind else []
        names += [(text_of(element, name), "element name") for name in ("Name", "ObjectType", "Description")]
        names = [pair for pair in names if pair[0]]
        product = next((name for name, _ in names if product_named(name).kind == "clt"), "")
        found = self._definition(self._assigned.get(element.id()), product)
        if kind and not found.kind:
            of_type = self._definition(self._assigned.get(kind.id()), product)
            found = of_type if of_type.kind or not found.name else found
        for name, origin in names:
            found = completed(found, product_named(name), origin)
        return found

    def linings(self, element: Entity, kind: Entity | None) -> Linings | None:
        """The outer layers that are known to be no timber, if its layer set has any."""
        usage: Entity = self._assigned.get(element.id()) or (self._assigned.get(kind.id()) if kind else None)
        definition = attribute(usage, "ForLayerSet") if is_a(usage, "IfcMaterialLayerSetUsage") else usage
        if not is_a(definition, "IfcMaterialLayerSet"):
            return None
        layers = entities(attribute(definition, "MaterialLayers"), "IfcMaterialLayer")
        if not all(isinstance(layer[1], int | float) for layer in layers):
            return None
        sizes = [layer[1] * self._length_unit for layer in layers]
        inner = [row for row, layer in enumerate(layers) if _single(layer).kind != "other"]
        if not inner or len(inner) == len(layers):
            return None
        sense, start = 1, None
        if usage is not definition and usage[1] == "AXIS2" and isinstance(usage[3], int | float):
            sense = -1 if usage[2] == "NEGATIVE" else 1
            start = sense * usage[3] * self._length_unit
        return Linings(sum(sizes[: inner[0]]), sum(sizes[inner[-1] + 1 :]), sum(sizes), sense, start)

    def _definition(self, definition: Entity, product: str) -> Material:
        if not is_a(definition):
            return Material()
        key = definition.id(), product
        if key not in self._read:
            self._read[key] = self._understood(definition, product)
        return self._read[key]

    def _understood(self, definition: Entity, product: str) -> Material:
        for usage, name in _USAGES.items():
            if is_a(definition, usage):
                definition = attribute(definition, name)
        if not is_a(definition):
            return Material()
        members = next(filter(None, (entities(attribute(definition, name)) for name in _MEMBERS)), [definition])
        if any(item.id() in self._parsed.damaged for item in (definition, *members)):
            return Material()
        title = text_of(definition, "LayerSetName") or text_of(definition, "Name")
        materials = [_single(member) for member in members]
        if all(member.is_a("IfcMaterialLayer") and isinstance(member[1], int | float) for member in members):
            layers = [
                Layer(material, member[1] * self._length_unit, f"{material.name} {text_of(member, 'Name')}")
                for member, material in zip(members, materials, strict=True)
            ]
            found = layered(layers, title if product_named(title).kind == "clt" else product, "material layers")
        else:
            found = mixed(materials, "material")
        return completed(found, product_named(title), "material name")


def _single(member: Entity) -> Material:
    material = member if member.is_a("IfcMaterial") else attribute(member, "Material")
    found = Material()
    for entity in entities((material, member)):
        for name in ("Name", "Category"):
            told = material_named(text_of(entity, name))
            found = completed(found, told, "material") if found.name else replace(told, origin="material")
    return found


def completed(found: Material, other: Material, origin: str) -> Material:
    """Fill what is unknown from a lesser source, as far as that speaks of the same kind of material."""
    if not other.kind:
        return found
    if not found.kind:
        grade = other.grade or (grade_in(found.name, other.kind) if other.kind in METALS else "")
        return replace(other, name=found.name or other.name, grade=grade, origin=origin)
    if found.kind != other.kind and not (found.kind == "timber" and other.kind in TIMBERS):
        return found
    grade, layup = found.grade or other.grade, found.layup or other.layup
    if (other.kind, grade, layup) == (found.kind, found.grade, found.layup):
        return found
    return Material(other.kind, found.name, grade, layup, f"{found.origin} and {origin}")
