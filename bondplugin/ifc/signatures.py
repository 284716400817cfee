"""Telling equal geometry by its definition, and refusing what would never finish meshing."""

from collections.abc import Collection
from typing import Any, NamedTuple

import ifcopenshell

from bondplugin import limits
from bondplugin.ifc.parsing import Entity, is_a

_MAX_DEPTH = 1_500  # entities inside entities, as in a long chain of cuts; the kernel follows them on its stack
_MAX_ENTITIES = 20_000_000  # of one shape, with every mapped item written out
_OPERANDS = (
    *("IfcSolidModel", "IfcHalfSpaceSolid", "IfcBooleanResult", "IfcCsgPrimitive3D", "IfcTessellatedFaceSet"),
    *("IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"),
)
_Instance = ifcopenshell.entity_instance


class BrokenBodyError(Exception):
    """The text says why an element has no usable body, in words that like cases share."""


class Signature(NamedTuple):
    key: int  # equal for equal definitions
    size: int
    depth: int
    mappings: int


class Signatures:
    def __init__(self, damaged: Collection[int]) -> None:
        self._damaged = damaged
        self._known: dict[int, Signature] = {}
        self._by_content: dict[tuple[Any, ...], Signature] = {}

    def key(self, root: Entity) -> int:
        known = self._known
        stack: list[tuple[Entity, int, Any]] = [(root, root.id(), None)]
        path: set[int] = set()
        while stack:
            entity, number, values = stack.pop()
            if values is not None:
                path.remove(number)
                known[number] = self._signature(*values)
            elif number in path:
                raise BrokenBodyError("its shape contains itself")
            elif number not in known:
                if number in self._damaged:
                    raise BrokenBodyError("its shape is damaged or refers to a missing entity")
                children: list[tuple[Entity, int, Any]] = []
                content = _content(entity, children, bool(self._damaged))
                if children:
                    path.add(number)
                    stack.append((entity, number, (content, children)))
                    stack += children
                else:
                    known[number] = self._signature(content, children)
        return known[root.id()].key

    def _signature(self, content: tuple[Any, ...], children: list[tuple[Entity, int, Any]]) -> Signature:
        below = [self._known[child[1]] for child in children]
        content = (content, *[child.key for child in below])
        if content not in self._by_content:
            size = 1 + sum(child.size for child in below)
            depth = 1 + max((child.depth for child in below), default=0)
            mappings = (content[0][0] == "IfcMappedItem") + max((child.mappings for child in below), default=0)
            if mappings > limits.MAX_MAPPING_DEPTH:
                raise BrokenBodyError(f"its mapped items are nested more than {limits.MAX_MAPPING_DEPTH} deep")
            if depth > _MAX_DEPTH or size > _MAX_ENTITIES:
                raise BrokenBodyError("its shape is nested or repeated beyond the limits")
            self._by_content[content] = Signature(len(self._by_content), size, depth, mappings)
        return self._by_content[content]


def _content(entity: Entity, children: list[tuple[Entity, int, Any]], damaged: bool) -> tuple[Any, ...]:
    """The class and values of an entity. Those that it refers to are left out, and added to `children`."""
    kind = entity.is_a()
    values = list(map(entity.get_argument, range(len(entity))))
    if kind == "IfcShapeRepresentation":
        values[0] = None  # its context
    elif kind.startswith("IfcBoolean") and not all(is_a(operand, *_OPERANDS) for operand in values[1:]):
        raise BrokenBodyError("its shape has a cut that lacks a solid")  # The kernel would crash on it.
    elif "ProfileDef" in kind:
        values[1] = None  # its name
    return kind, *[_plain(value, children, damaged) for value in values]


def _plain(value: Any, children: list[tuple[Entity, int, Any]], damaged: bool) -> Any:
    if isinstance(value, _Instance):
        kind = value.is_a()
        if not damaged and kind in ("IfcCartesianPoint", "IfcDirection"):  # Most of any shape; this way is quicker.
            return kind, value.get_argument(0)
        if number := value.id():
            children.append((value, number, None))
            return ...
        return kind, value[0]
    if isinstance(value, tuple) and value:
        first = value[0][0] if isinstance(value[0], tuple) and value[0] else value[0]
        if not isinstance(first, int | float):
            return tuple([_plain(item, children, damaged) for item in value])
    return value
