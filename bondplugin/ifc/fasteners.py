"""Welds, bolts and glue, as elements and as relations, and the elements that can be no part of a glued connection."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from itertools import product
from typing import Literal

import numpy as np

from bondplugin.ifc.bodies import Array, Body
from bondplugin.ifc.layers import area_vectors, main_normal
from bondplugin.ifc.parsing import Entity, File, attribute, by_type, entities, is_a, text_of
from bondplugin.materials.names import folded
from bondplugin.model.parts import METALS, Material, Mesh

Fixing = Literal["bonded", "welded", "bolted"]

_IRRELEVANT = {
    "it is an opening or a virtual element": ("IfcFeatureElement", "IfcVirtualElement"),
    "it is reinforcement": ("IfcReinforcingElement",),
    "it is a door or window": ("IfcDoor", "IfcWindow"),
    "it is furniture, equipment or terrain": (
        "IfcFurnishingElement",
        "IfcDistributionElement",
        "IfcTransportElement",
        "IfcGeographicElement",
    ),
}
_SIZE = r"(?:[^a-z]|(?<![a-z])(?:[a-z]{1,2}|din|iso|hex|site|shop)(?![a-z]))*+"


def _called(words: str) -> re.Pattern[str]:
    """A name that is one of these and nothing more but sizes: "Bolt M12", and not "Bolt plate"."""
    return re.compile(rf"{_SIZE}(?:{words}){_SIZE}")


_SMALL = _called("nuts?|washers?|mutter|u?-?scheibe m ?\\d+|unterlegscheibe|ecrou|rondell[ea]|dado|moer|(?:sluit)?ring")
_REBAR = _called(r"rebars?|reinforcement|bewehrung|wapening|uitst\.wap|stirrups?")
_BOLT = _called(
    "(?:anchor |lag |wood )?(?:bolt|screw)s?(?: assembly| layout| group)?|dowels?|rivets?|nails?|"
    "[a-z]{0,20}schrauben?|bolzen|(?:stab)?due?bel|boulons?|vis|bullon[ei]|vit[ei]|bout(?:en)?|schroef"
)
_WELD = _called("(?:fillet |butt )?welds?(?: seam)?|(?:schweiss|kehl)naht|soudure|saldatura|las(?:naad)?")
_SAYS: dict[Fixing, re.Pattern[str]] = {
    "welded": re.compile(r"weld|schweiss|kehlnaht|soud[eu]|saldat|gelast|\blas(?:naad)?\b"),
    "bolted": re.compile(r"bolt|screw|rivet|dowel|\bnail|schraub|bolzen|boulon|bullon|\bbout|gebout|schroef"),
    "bonded": re.compile(r"glue(?!d?.?lam)|adhesi|bonded|kleb|geleimt|(?<!lamelle.)\bcoll(?:e|age)\b|incolla|lijm"),
}
_DENIAL = re.compile(r"\b(?:not?|non|nicht|ohne|kein\w*|without|sans|senza|niet|zonder)\b|\bun(?:glue|bond|ge|ver)")
_TYPES: dict[str, Fixing] = {"GLUE": "bonded", "WELD": "welded"}
_NARROWEST_PLATE = 25.0  # mm
_CORNERS = np.array(list(product((0, 1), repeat=3)))


def irrelevance(element: Entity, material: Material) -> str:
    """Why an element that nothing declares need not be meshed, or ""."""
    if is_a(element, "IfcPlate", "IfcWall", "IfcSlab"):
        return ""
    reason = next((reason for reason, classes in _IRRELEVANT.items() if is_a(element, *classes)), "")
    return reason or (_irrelevant_name(text_of(element, "Name")) if material.kind in ("", *METALS) else "")


@lru_cache(maxsize=16384)
def _irrelevant_name(name: str) -> str:
    text = folded(name)
    return (
        "it is a nut or washer" if _SMALL.fullmatch(text) else "it is reinforcement" if _REBAR.fullmatch(text) else ""
    )


@lru_cache(maxsize=16384)
def _fixing_in(words: str) -> Fixing | None:
    text = folded(words)
    return None if _DENIAL.search(text) else next((key for key, says in _SAYS.items() if says.search(text)), None)


@lru_cache(maxsize=16384)
def _fixing_called(name: str) -> Fixing | None:
    text = folded(name)
    return "bolted" if _BOLT.fullmatch(text) else "welded" if _WELD.fullmatch(text) else None


def fixing_of(element: Entity, kind: Entity | None, material: Material) -> Fixing | None:
    """What an element is if it is a weld, bolt or glue. One in a class of fasteners may yet be a plate: `is_plate`."""
    called = _fixing_called(text_of(element, "Name"))
    if not is_a(element, "IfcFastener", "IfcMechanicalFastener"):
        return called if material.kind in ("", *METALS) else None
    if element.is_a("IfcMechanicalFastener"):
        return called or "bolted"
    sources = (element, kind) if kind else (element,)
    typed = next(filter(None, (_TYPES.get(text_of(source, "PredefinedType")) for source in sources)), None)
    words = " ".join(text_of(source, name) for source in sources for name in ("Name", "ObjectType", "ElementType"))
    if material.kind == "adhesive":
        return typed or "bonded"
    said = _fixing_in(words)
    return typed or called or (None if said == "bonded" and re.search("plate|blech", folded(words)) else said)


def is_plate(mesh: Mesh) -> bool:
    """Whether most of its surface lies in one or two sheets, as a connector's does and no bolt's or weld's."""
    extents = np.sort(np.ptp(mesh.vertices @ np.linalg.eigh(np.cov(mesh.vertices.T))[1], axis=0))
    whole = rest = np.linalg.norm(area_vectors(mesh), axis=1).sum()
    for _ in range(2):
        if len(mesh.faces):
            vectors = area_vectors(mesh)
            areas = np.linalg.norm(vectors, axis=1)
            other = np.abs(vectors @ main_normal(mesh)) < 0.9999 * areas
            mesh, rest = Mesh(mesh.vertices, mesh.faces[other]), areas[other].sum()
    return bool(extents[1] >= _NARROWEST_PLATE and rest < 0.3 * whole)


def box_corners(body: Body) -> Array:
    low, high = body.mesh.vertices.min(axis=0), body.mesh.vertices.max(axis=0)
    return np.asarray((low + _CORNERS * (high - low)) @ body.placement[:3, :3].T + body.placement[:3, 3])


def connections(
    file: File, ids: Mapping[int, str], fixings: Mapping[int, Fixing]
) -> tuple[dict[int, list[int]], list[tuple[str, Fixing, list[int]]]]:
    """The elements that relations name for each fastener, and the relations that themselves say how they are fixed."""
    named: dict[int, list[int]] = defaultdict(list)
    relations = []
    for relation in by_type(file, "IfcRelConnectsElements"):
        ends = [item.id() for item in entities((relation.RelatingElement, relation.RelatedElement))]
        means = [item.id() for item in entities(attribute(relation, "RealizingElements"))]
        joined = [number for number in (*means, *ends) if number in ids and number not in fixings]
        for number in (*means, *ends):
            if number in fixings:
                named[number] += joined
        fixing = _fixing_in(" ".join(text_of(relation, name) for name in ("ConnectionType", "Name", "Description")))
        if fixing and len(joined) > 1:
            relations.append((text_of(relation, "GlobalId"), fixing, joined))
    return named, relations
