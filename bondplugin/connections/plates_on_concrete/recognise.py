"""Finding flat metal plates that lie on concrete, and measuring the concrete that belongs to each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bondplugin.connections.plates_on_concrete.fields import FAMILY
from bondplugin.geometry import polygons
from bondplugin.geometry.frames import Frame
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.scene import Scene
from bondplugin.geometry.sheets import Sheet
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, Part

RANK = 20
_MOST_CUTS = 24
_GAP = 6.0  # the thickest bond line that was tested, and a little
# An undeclared plate must look like a strengthening strip, not like a base plate or a bearing.
_SLENDER, _SHORTEST, _THICKEST, _WIDEST = 5.0, 500.0, 20.0, 400.0


@dataclass(frozen=True, eq=False)
class _Lying:
    """A plate on one member. The frame lies in the concrete's face, with x along the plate and z into the concrete."""

    plate: Part
    sheet: Sheet
    member: Part
    frame: Frame
    bond: Region


def find_plates(scene: Scene) -> Iterator[Connection]:
    if not scene.of_kind("concrete"):
        return
    by_plate: dict[Part, list[_Lying]] = defaultdict(list)
    by_member: dict[Part, list[_Lying]] = defaultdict(list)
    for key, members in scene.neighbours_of(scene.of_kind(METALS), _GAP, "concrete").items():
        with scene.measuring(key):
            for lying in _lying(scene, scene[key], members):
                by_plate[lying.plate].append(lying)
                by_member[lying.member].append(lying)
    for plate, places in by_plate.items():
        with scene.measuring(plate.id):
            if connection := _connection(scene, places, by_member):
                yield connection


def _lying(scene: Scene, plate: Part, members: Sequence[Part]) -> Iterator[_Lying]:
    sheet = scene.sheet(plate) if members else None
    if sheet is None or not sheet.solid or sheet.thickness > sheet.width / 2:
        return
    for member in members:
        contacts = scene.contacts(member, plate, _GAP)
        contact = next((each for each in contacts if abs(each.normal @ sheet.normal) > 0.999), None)
        if contact and contact.area > 0.05 * sheet.outline.area:
            frame = Frame.at(contact.frame.origin, -contact.normal, sheet.frame.x)
            yield _Lying(plate, sheet, member, frame, polygons.carried(contact.region, contact.frame, frame))


def _connection(scene: Scene, places: Sequence[_Lying], by_member: dict[Part, list[_Lying]]) -> Connection | None:
    plate, sheet = places[0].plate, places[0].sheet
    evidence = {key: proof for place in places for key, proof in scene.evidence(plate, place.member).items()}
    declared = bool(plate.fixing) or "bonded" in evidence
    if not declared:
        strip = sheet.length >= max(_SLENDER * sheet.width, _SHORTEST)
        if not (strip and sheet.thickness <= _THICKEST and sheet.width <= _WIDEST):
            scene.decline(plate.id, "it lies on concrete, but is no long, thin strip and is not declared as glued")
            return None
        if sheet.openings or scene.fasteners_at(plate):
            scene.decline(plate.id, "it lies on concrete, but has holes, bolts or welds and is not declared as glued")
            return None

    doubts = []
    if sheet.outline.area < 0.98 * sheet.length * sheet.width:
        doubts.append("The plate is not a whole rectangle: holes, notches and a varying width are not covered")
    elif any(place.bond.area < 0.97 * _length(place) * sheet.width for place in places):
        doubts.append("The plate does not lie on the concrete with its whole width all along")
    if any(place.frame.z @ places[0].frame.z < 0 for place in places):
        doubts.append("The plate has concrete on both faces")
    if _is_stacked(scene, plate, sheet):
        doubts.append("Another plate lies on this one, and stacked or spliced plates are not covered")
    if doubts and not declared:
        scene.decline(plate.id, f"it is not declared as glued, and is no plain strip on concrete: {doubts[0]}")
        return None
    measured = {"Width": sheet.width, "Thickness": sheet.thickness}
    each = [_concrete(scene, place, by_member[place.member]) for place in places]
    pieces = tuple(
        Piece(f"member {number}", values, place.member.id)
        for number, (place, values) in enumerate(zip(places, each, strict=True), 1)
    )
    return Connection(
        FAMILY.type,
        (plate.id,),
        tuple(place.member.id for place in places),
        f"a flat metal plate lies on the face of concrete over {sum(map(_length, places)):.0f} mm",
        measured if len(places) > 1 else measured | each[0],
        pieces if len(places) > 1 else (),
        RANK,
        evidence=evidence,
        doubts=tuple(doubts),
    )


def _is_stacked(scene: Scene, plate: Part, sheet: Sheet) -> bool:
    """A short clamp or a washer across the plate does not count."""
    return any(
        abs(contact.normal @ sheet.normal) > 0.999 and contact.area > 2 * sheet.width**2
        for other in scene.neighbours(plate, kinds=METALS)
        for contact in scene.contacts(plate, other)
    )


def _length(place: _Lying) -> float:
    x_0, _, x_1, _ = place.bond.bounds
    return float(x_1 - x_0)


def _concrete(scene: Scene, place: _Lying, others: Sequence[_Lying]) -> dict[str, float]:
    """The least of each measure over cuts near both ends, in the middle, and between the member's corners."""
    x_0, y_0, x_1, y_1 = place.bond.bounds
    centre, width = (y_0 + y_1) / 2, y_1 - y_0
    left, right, spacing = -np.inf, np.inf, np.inf
    for other in others:
        if other is place or other.frame.z @ place.frame.z < 0.999 or abs(place.frame.local(other.frame.origin)[2]) > 1:
            continue
        u_0, v_0, u_1, v_1 = polygons.carried(other.bond, other.frame, place.frame).bounds
        if min(u_1, x_1) - max(u_0, x_0) > 1 and abs(other.frame.x @ place.frame.x) > 0.9:
            spacing = min(spacing, abs((v_0 + v_1) / 2 - centre))
            left, right = (max(left, (v_1 + y_0) / 2), right) if v_1 < centre else (left, min(right, (v_0 + y_1) / 2))
    cuts = []
    corners = (scene.points(place.member, place.frame)[:, 0].round() - x_0) / (x_1 - x_0)
    corners = np.unique(corners[(corners > 0) & (corners < 1)])
    between = (corners[:-1] + corners[1:]) / 2
    for share in (0.031, 0.503, 0.969, *between[:: 1 + len(between) // _MOST_CUTS].tolist()):
        origin = place.frame.world([x_0 + share * (x_1 - x_0), 0.0])
        section = scene.section(place.member, Frame.at(origin, place.frame.x, place.frame.y))  # y is the depth
        face = _run(section.intersection(shapely.LineString([(-1e7, 0.1), (1e7, 0.1)])), centre)
        if face:
            low, high = max(face[0], left), min(face[1], right)
            behind = polygons.common(section, shapely.box(centre - width / 2, 0, centre + width / 2, 1e7))
            depth = behind.bounds[3]
            mean_depth = polygons.common(section, shapely.box(low, 0, high, depth / 2)).area / (high - low)
            cuts.append((face[1] - face[0], depth, high - low, mean_depth))
    measured = {"ContactLength": x_1 - x_0}
    if cuts:
        face_width, depth, own, mean_depth = np.min(cuts, axis=0).tolist()
        measured |= {"MemberWidth": face_width, "MemberThickness": depth}
        if own < 0.999 * min(face_width, spacing):
            measured["ConcreteShare"] = own
        if mean_depth < 0.99 * depth / 2:
            measured["ConcreteDepth"] = mean_depth
    return measured | ({"Spacing": spacing} if np.isfinite(spacing) else {})


def _run(line: Region, position: float) -> tuple[float, float] | None:
    """The ends of the unbroken piece of a horizontal line that holds the position."""
    runs = (piece.bounds[::2] for piece in shapely.get_parts(shapely.line_merge(line)))
    return next(((low, high) for low, high in runs if low <= position <= high), None)
