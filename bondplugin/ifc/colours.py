"""Styling elements, for viewers that cannot colour by a property.

Viewers agree only on a style that is put on a solid itself. So each solid gets one, and geometry that an element shares
with others is first copied, as far down as its solids.
"""

import re
from collections.abc import Mapping

from bondplugin import limits
from bondplugin.ifc import step
from bondplugin.ifc.bodies import body_representations, solids_of
from bondplugin.ifc.parsing import Entity, Parsed, entities, identified, is_a, parse

_USERS = ("IfcProduct", "IfcProductRepresentation", "IfcRepresentation", "IfcRepresentationMap", "IfcTypeProduct")


def coloured(content: bytes, name: str, colours: Mapping[str, str]) -> list[bytes | memoryview]:
    """The pieces of a model in which each of these elements has its colour, given as "#rrggbb"."""
    painter = _Painter(parse(content, name))
    for key, element in identified(painter.file).items():
        if key in colours:
            if not re.fullmatch(r"#[0-9a-fA-F]{6}", colours[key]):
                raise ValueError(f"{colours[key]!r} is not a colour such as '#ff8800'")
            painter.paint(element, colours[key].lower())
    changes = {number: _statement(entity).encode() for number, entity in painter.changed.items()}
    changes |= dict.fromkeys(painter.removed, b"")
    return step.edited(content, changes, [_statement(entity) for entity in painter.added.values()])


def _statement(entity: Entity) -> str:
    return f"{entity.to_string(True)};"


class _Painter:
    def __init__(self, parsed: Parsed) -> None:
        self.file, self._damaged = parsed.file, parsed.damaged
        self.changed: dict[int, Entity] = {}
        self.added: dict[int, Entity] = {}
        self.removed: set[int] = set()
        self._number = max((*self.file.entity_names(), *parsed.taken))
        self._styles: dict[str, Entity] = {}
        self._maps: dict[tuple[int, str], Entity] = {}

    def paint(self, element: Entity, colour: str) -> None:
        shape = element.Representation
        if not is_a(shape, "IfcProductRepresentation") or {element.id(), shape.id()} & self._damaged:
            return
        shape = self._set(element, "Representation", self._own(shape))
        bodies = body_representations(entities(shape.Representations))
        listed = [self._body(item, colour, ()) if item in bodies else item for item in shape.Representations]
        self._set(shape, "Representations", tuple(listed))

    def _body(self, representation: Entity, colour: str, path: tuple[int, ...]) -> Entity:
        if representation.id() in self._damaged:
            return representation
        representation = self._own(representation)
        solids = set(solids_of(representation))
        items = [self._solid(item, colour, path) if item in solids else item for item in representation.Items]
        self._set(representation, "Items", tuple(items))
        return representation

    def _solid(self, item: Entity, colour: str, path: tuple[int, ...]) -> Entity:
        if item.id() in self._damaged:
            return item
        item = self._own(item)
        source: Entity = item.MappingSource if item.is_a("IfcMappedItem") else None
        if is_a(source, "IfcRepresentationMap") and is_a(source[1], "IfcRepresentation"):
            self._set(item, "MappingSource", self._map(source, colour, path))
        styled = False
        for user in sorted(self.file.get_inverse(item), key=lambda user: user.id()):
            if user.is_a("IfcStyledItem"):
                styled = bool(self._set(user, "Styles", (self._style(colour),)))
            elif user.is_a("IfcIndexedColourMap"):  # It would be drawn over the style.
                self.removed.add(user.id())
        if not styled:
            self._add("IfcStyledItem", item, (self._style(colour),), None)
        return item

    def _map(self, source: Entity, colour: str, path: tuple[int, ...]) -> Entity:
        """One copy of a map serves all its users of one colour."""
        key = source.id(), colour
        if source.id() in path or len(path) > limits.MAX_MAPPING_DEPTH:
            return source
        if key not in self._maps:
            own = self._maps[key] = self._own(source)
            self._maps[own.id(), colour] = own
            self._set(own, "MappedRepresentation", self._body(own[1], colour, (*path, source.id())))
        return self._maps[key]

    def _own(self, entity: Entity) -> Entity:
        """The entity, or a copy if more than one thing is made of it."""
        if self.file.get_total_inverses(entity) < 2:
            return entity
        if self.file.get_total_inverses(entity) < 8:
            users = [
                user
                for user in self.file.get_inverse(entity)
                if is_a(user, *_USERS, "IfcRepresentationItem") and not user.is_a("IfcStyledItem")
            ]
            if len(users) < 2:
                return entity
        return self._add(entity.is_a(), *(entity[index] for index in range(len(entity))))

    def _style(self, colour: str) -> Entity:
        if colour not in self._styles:
            rgb = self._add("IfcColourRgb", None, *(channel / 255 for channel in bytes.fromhex(colour[1:])))
            shading = self._add("IfcSurfaceStyleRendering", rgb, 0.0, *[None] * 6, "NOTDEFINED")
            style = self._add("IfcSurfaceStyle", f"Utilisation {colour}", "BOTH", (shading,))
            wrapped = self.file.schema == "IFC2X3"
            self._styles[colour] = self._add("IfcPresentationStyleAssignment", (style,)) if wrapped else style
        return self._styles[colour]

    def _add(self, ifc_class: str, *values: object) -> Entity:
        self._number += 1
        entity = self.added[self._number] = self.file.create_entity(ifc_class, *values, id=self._number)
        return entity

    def _set(self, entity: Entity, name: str, value: Entity) -> Entity:
        if getattr(entity, name) != value:
            setattr(entity, name, value)
            if entity.id() not in self.added:
                self.changed[entity.id()] = entity
        return value
