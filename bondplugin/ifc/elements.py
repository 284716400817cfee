"""From the elements of a file to parts and fasteners: wholes hand down to their parts, and layers become panels."""

import contextlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from bondplugin import limits
from bondplugin.ifc import fasteners
from bondplugin.ifc.bodies import NO_BODY, Bodies, Body
from bondplugin.ifc.layers import Board, area_vectors, stacked
from bondplugin.ifc.linings import timber_of
from bondplugin.ifc.materials import Materials, completed
from bondplugin.ifc.parsing import Entity, File, Parsed, attribute, by_type, entities, identified, is_a, text_of
from bondplugin.ifc.properties import Properties
from bondplugin.ifc.signatures import BrokenBodyError
from bondplugin.inputs.text import key_of
from bondplugin.model.parts import METALS, TIMBERS, Fastener, Material, Part
from bondplugin.model.statements import PropertySet

_NOUNS = {"bonded": "it is glue", "welded": "it is a weld", "bolted": "it is a bolt or screw"}
_GROUPS = ("IfcElementAssembly", "IfcRoof", "IfcStair", "IfcRamp", "IfcCurtainWall")


def decomposition(file: File) -> tuple[dict[int, Entity], list[Entity]]:
    """The whole of each object, and the objects whose whole is missing, themselves or too far above.

    Their relations are removed from the file, since the kernel and the selectors would crash or never end.
    """
    wholes: dict[int, Entity] = {}
    parents: dict[int, list[int]] = defaultdict(list)
    adrift = []
    for relation in by_type(file, "IfcRelAggregates", "IfcRelNests"):
        members = entities(relation.RelatedObjects, "IfcObjectDefinition")
        whole = relation.RelatingObject
        if not is_a(whole, "IfcObjectDefinition"):
            adrift += members[:1]
            file.remove(relation)
            continue
        above, level = set(), {whole.id()}
        for _ in range(limits.MAX_PLACEMENT_DEPTH):
            above |= level
            if not (level := {number for item in level for number in parents.get(item, ())} - above):
                break
        if level or any(member.id() in above for member in members):
            adrift.append(whole)
            file.remove(relation)
            continue
        for member in members:
            wholes.setdefault(member.id(), whole)
            parents[member.id()].append(whole.id())
    return wholes, adrift


class Elements:
    """Keys are entity numbers. `gather` fills `parts`, `fasteners`, `skipped` and `broken`."""

    def __init__(self, parsed: Parsed, properties: Properties, length_unit: float) -> None:
        self._parsed, self._properties, self._length_unit = parsed, properties, length_unit
        self.by_id = identified(parsed.file)
        self.ids = {element.id(): key for key, element in self.by_id.items()}
        self._elements = {element.id(): element for element in self.by_id.values()}
        wholes, self.adrift = decomposition(parsed.file)
        self._whole = {n: whole.id() for n, whole in wholes.items() if n in self.ids and whole.id() in self.ids}
        self._members: dict[int, list[int]] = defaultdict(list)
        for number, whole in self._whole.items():
            self._members[whole].append(number)
        self.parts: dict[int, Part] = {}
        self.fasteners: list[Fastener] = []
        self.skipped: dict[int, str] = {}
        self.broken: dict[int, str] = {}
        self._bodies: dict[int, Body] = {}
        self._materials: dict[int, Material] = {}
        self._fixings: dict[int, fasteners.Fixing] = {}
        self._is_plate = cache(fasteners.is_plate)
        self._absorbed: dict[int, int] = {}  # a layer: its panel

    def gather(self, selected: Collection[int]) -> None:
        if not self._elements:
            return
        self._meshing = Bodies(self._parsed, self._length_unit)
        materials = Materials(self._parsed, self._length_unit)
        declared = {*selected, *self._properties.sets}
        for number, element in self._elements.items():
            kind = self._properties.types.get(number)
            material = materials.of(element, kind)
            reason = fasteners.irrelevance(element, material)
            if reason and (number not in declared or element.is_a("IfcFeatureElement")):
                self.skipped[number] = reason
                continue
            self._materials[number] = material
            self._mesh(number, materials)
            self._tell_fastener(number, kind)
        for number in sorted(self._members, key=lambda whole: -len(self._wholes(whole))):
            self._resolve_whole(number)
        for number in self._bodies:
            self._strip_linings(number, materials)
        declared.update([member for number in declared for member in self._standing_for(number)])
        for number in self._materials:
            if number in self._absorbed or (number in self._fixings and number not in self._properties.sets):
                continue
            if number in self._bodies or (number in declared and not self._standing_for(number, whole=False)):
                self.parts[number] = self._part(number)
                if number in self._bodies:
                    self.skipped.pop(number, None)
        for number in sorted(self._members, key=lambda whole: -len(self._wholes(whole))):
            self._hand_down(number)
        self._gather_fasteners()

    def parts_of(self, numbers: Iterable[int]) -> list[str]:
        """The GlobalIds of the parts that these elements are or stand for."""
        found = (part for number in numbers for part in self._standing_for(number) or [number] if part in self.parts)
        return list(dict.fromkeys(self.ids[number] for number in found))

    def _standing_for(self, number: int, whole: bool = True) -> list[int]:
        """What an element means: its panel, itself, or its parts, be they broken or not."""
        if number in self._absorbed:
            return [self._absorbed[number]]
        if whole and (number in self._bodies or (number in self.broken and number not in self._members)):
            return [number]
        members = (member for member in self._members.get(number, ()) if member not in self._fixings)
        return [found for member in members for found in self._standing_for(member)]

    def _wholes(self, number: int) -> list[int]:
        found: list[int] = []
        while number in self._whole and len(found) < limits.MAX_PLACEMENT_DEPTH:
            found.append(number := self._whole[number])
        return found

    def _mesh(self, number: int, materials: Materials) -> None:
        wholes = self._wholes(number)
        if self._materials[number].kind in METALS:  # The slot in a timber panel does not cut the plate that sits in it.
            kinds = (materials.of(self._elements[n], self._properties.types.get(n)).kind for n in wholes)
            wholes = [
                n for n, kind in zip(wholes, kinds, strict=True) if kind not in TIMBERS and not self._states_layup(n)
            ]
        try:
            self._bodies[number] = self._meshing.of(self._elements[number], [self._elements[n] for n in wholes])
        except BrokenBodyError as error:
            self.skipped[number] = self.broken[number] = str(error)

    def _tell_fastener(self, number: int, kind: Entity | None) -> None:
        element, material, body = self._elements[number], self._materials[number], self._bodies.get(number)
        fixing = None if number in self._members else fasteners.fixing_of(element, kind, material)
        if fixing is None:
            return
        stated = number in self._properties.sets
        if fixing == "bolted":
            may_be_plate = stated or not attribute(element, "NominalDiameter")
        else:
            may_be_plate = material.kind in METALS or (stated and not material.kind)
        if body and may_be_plate and self._is_plate(body.mesh):
            if fixing == "bonded":
                self.fasteners.append(Fastener(self.ids[number], fixing, (self.ids[number],)))
            return
        self._fixings[number] = fixing
        self.skipped[number] = _NOUNS[fixing]
        if self.broken.get(number) == NO_BODY:
            del self.broken[number]

    def _resolve_whole(self, number: int) -> None:
        """Make one panel of its layers, or let its parts stand for it."""
        element, own = self._elements[number], self._materials.get(number)
        members = [n for n in self._members[number] if n in self._bodies and n not in self._fixings]
        if own is None or self._merge_layers(number, members):
            return
        group = any(map(element.is_a, _GROUPS))
        if len(members) == 1 and number not in self._bodies and self._materials[members[0]] == Material():
            self._materials[members[0]] = own
        covering = [n for n in self._standing_for(number, False) if group or self._materials[n].kind not in METALS]
        if number in self._bodies and sum(map(self._area, covering)) < 0.9 * self._area(number):
            return
        if self._standing_for(number, whole=False) or self.broken.get(number) == NO_BODY:
            self._bodies.pop(number, None)
            self.broken.pop(number, None)
            self.skipped[number] = "its parts stand for it"

    def _merge_layers(self, number: int, members: list[int]) -> bool:
        own = self._materials[number]
        kinds = (*TIMBERS, "") if own.kind in TIMBERS or self._states_layup(number) else TIMBERS
        layers = [n for n in members if self._materials[n].kind in kinds and not self._declares_joint(n)]
        if len(layers) < 2 or self._declares_joint(number):
            return False
        boards = [
            Board(self._bodies[n], self._materials[n], f"{self._materials[n].name} {self._elements[n].Name}")
            for n in layers
        ]
        name = text_of(self._elements[number], "Name")
        try:
            panel = stacked(boards, f"CLT {name}" if own.kind == "clt" else name, self._meshing)
        except BrokenBodyError:
            return False
        parts = all(self._elements[n].is_a("IfcBuildingElementPart") for n in layers)
        if panel is None or not (parts or panel[1].layup):
            return False
        if any(n in self.broken for n in self._members[number]):  # A layer may be missing.
            panel = panel[0], replace(panel[1], layup=())
        self._bodies[number], self._materials[number] = panel[0], completed(panel[1], own, own.origin)
        self.broken.pop(number, None)
        for layer in layers:
            self._absorbed[layer] = number
            self.skipped[layer] = "it is a layer of a panel"
            del self._bodies[layer]
        return True

    def _strip_linings(self, number: int, materials: Materials) -> None:
        element, kind = self._elements[number], self._properties.types.get(number)
        if self._materials[number].kind == "clt" and (linings := materials.linings(element, kind)):
            with contextlib.suppress(BrokenBodyError):
                body, placement = self._bodies[number], self._meshing.placement(element)
                self._bodies[number] = timber_of(body, placement, linings, self._meshing) or body

    def _area(self, number: int) -> float:
        body = self._bodies.get(number)
        return float(np.linalg.norm(area_vectors(body.mesh), axis=1).sum()) if body else 0.0

    def _sets(self, number: int, name: str) -> Iterator[PropertySet]:
        return (item for item in self._properties.sets.get(number, ()) if name in key_of(item.name))

    def _declares_joint(self, number: int) -> bool:
        return any(self._sets(number, "bondjoint"))

    def _states_layup(self, number: int) -> bool:
        return any(self._sets(number, "bondpanel"))

    def _part(self, number: int) -> Part:
        element, body = self._elements[number], self._bodies.get(number)
        sets = list(self._properties.sets.get(number, ()))
        for layer in self._members.get(number, ()):
            if layer in self._absorbed:
                sets += [item for item in self._properties.sets.get(layer, ()) if item not in sets]
        return Part(
            id=self.ids[number],
            name=text_of(element, "Name"),
            tag=text_of(element, "Tag"),
            ifc_class=element.is_a(),
            mesh=body.mesh if body else None,
            placement=body.placement if body else np.eye(4),
            material=self._materials[number],
            property_sets=tuple(sets),
            assembly=self.ids[self._whole[number]] if number in self._whole else "",
        )

    def _hand_down(self, whole: int) -> None:
        """A joint's sets reach the metal of an assembly, and a panel's its timber. A part's own come first."""
        if whole in self.parts or whole not in self._properties.sets:
            return
        parts = [number for number in self._standing_for(whole, whole=False) if number in self.parts]
        for item in self._properties.sets[whole]:
            order: tuple[Collection[str], ...]
            if "bondpanel" in key_of(item.name):
                order = (TIMBERS, ("",), ("concrete", *METALS))
            elif self._declares_joint(whole):
                order = ((*METALS, ""), TIMBERS, ("concrete",))
            else:
                order = ((*METALS, *TIMBERS, "", "concrete"),)
            chosen = ([n for n in parts if self._materials[n].kind in kinds] for kinds in order)
            for number in next(filter(None, chosen), parts):
                part = self.parts[number]
                tag = part.tag or (text_of(self._elements[whole], "Tag") if "bondjoint" in key_of(item.name) else "")
                sets = (*part.property_sets, item._replace(on_type=True))
                self.parts[number] = replace(part, property_sets=sets, tag=tag)

    def _gather_fasteners(self) -> None:
        named, relations = fasteners.connections(self._parsed.file, self.ids, self._fixings)
        for number, fixing in self._fixings.items():
            points = fasteners.box_corners(self._bodies[number]) if number in self._bodies else None
            if points is None:
                with contextlib.suppress(BrokenBodyError):
                    points = self._meshing.axis(self._elements[number])
            connects = named.get(number, [])
            if not connects and number in self._whole and (points is None or self._whole[number] in self.parts):
                connects = [self._whole[number]]
            self.fasteners.append(Fastener(self.ids[number], fixing, tuple(self.parts_of(connects)), points))
        self.fasteners += [Fastener(key, fixing, tuple(self.parts_of(joined))) for key, fixing, joined in relations]
