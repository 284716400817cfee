"""The flat legs of plates, bent plates, angles, tees and other thin-walled shapes."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.extrusions import Extrusion, Wall, find_extrusion, find_walls
from bondplugin.geometry.frames import PARALLEL, Array, Frame, cross, unit
from bondplugin.geometry.polygons import Bounds, Region
from bondplugin.geometry.surface import Face, Surface

_PLANES = 64  # only the largest planes can be the faces of a leg
_SMALLEST = 0.005  # share of the largest plane's area


@dataclass(frozen=True, eq=False)
class Leg:
    """A flat wall of even thickness. The frame lies in its mid-plane, centred, with x along the longer side."""

    frame: Frame
    thickness: float
    length: float  # along x
    width: float  # along y
    outline: Region  # where both faces are flat, with holes; a tee's flange has a piece on each side of the web
    rectangles: tuple[Bounds, ...] = ()  # the same, where it is known to be just these, side by side

    @property
    def normal(self) -> Array:
        return self.frame.z

    def placed(self, placement: Array) -> "Leg":
        return replace(self, frame=self.frame.placed(placement))


def measure_legs(surface: Surface) -> tuple[Leg, ...]:
    """Each pair of opposite faces with material between them that is wider than it is thick; largest first."""
    extrusion = find_extrusion(surface)
    walls = None if extrusion is None else find_walls(extrusion)
    if extrusion is not None and walls is not None:
        legs = [_leg_of(extrusion, wall) for wall in walls]
    else:
        legs = _legs_from_faces(surface)
    return tuple(sorted(legs, key=lambda leg: -round(leg.outline.area, 1)))


def _leg_of(extrusion: Extrusion, wall: Wall) -> Leg:
    low, high = min(low for low, _ in wall.stretches), max(high for _, high in wall.stretches)
    middle, half, (x, y) = (low + high) / 2, extrusion.length / 2, (wall.direction.real, wall.direction.imag)
    centre = wall.origin + middle * wall.direction
    if high - low > extrusion.length:
        axes = [[x, y, 0.0], [0.0, 0.0, 1.0], [y, -x, 0.0]]
        rectangles = [(start - middle, -half, end - middle, half) for start, end in wall.stretches]
    else:
        axes = [[0.0, 0.0, 1.0], [x, y, 0.0], [-y, x, 0.0]]
        rectangles = [(-half, start - middle, half, end - middle) for start, end in wall.stretches]
    placed = np.array([[centre.real, centre.imag, half], *axes]) @ extrusion.frame.axes
    boxes = [shapely.box(*rectangle) for rectangle in rectangles]
    outline = boxes[0] if len(boxes) == 1 else shapely.multipolygons(boxes)
    width, length = sorted((high - low, extrusion.length))
    frame = Frame(placed[0] + extrusion.frame.origin, placed[1:])
    return Leg(frame, wall.thickness, length, width, outline, tuple(rectangles))


def _legs_from_faces(surface: Surface) -> list[Leg]:
    planes = surface.planes
    count = min(_PLANES, int((planes.areas >= _SMALLEST * planes.areas[0]).sum()))
    normals, offsets, areas = planes.normals[:count], planes.offsets[:count], planes.areas[:count]
    anchors = surface.triangles[(planes.labels == np.arange(count)[:, None]).argmax(axis=1)].mean(axis=1)
    distances = np.abs(normals @ anchors.T - offsets[:, None])
    possible = (np.abs(normals @ normals.T) > PARALLEL) & (distances > 2 * surface.tolerance)
    possible &= distances**2 < np.minimum.outer(areas, areas)
    legs: list[Leg] = []
    for i, j in sorted(zip(*np.triu(possible).nonzero(), strict=True), key=lambda pair: distances[pair]):
        leg = _leg_between(surface.faces_in(int(i)), surface.faces_in(int(j)), anchors[j], surface.tolerance)
        if leg is not None and not any(_contains(leg, thinner) for thinner in legs):
            legs.append(leg)
    return legs


def _leg_between(first: tuple[Face, ...], second: tuple[Face, ...], anchor: Array, tolerance: float) -> Leg | None:
    first = tuple(face for face in first if (anchor - face.frame.origin) @ face.normal < 0)
    if not first:
        return None
    frame = first[0].frame
    second = tuple(face for face in second if face.normal @ frame.z < 0)
    thickness = float((frame.origin - anchor) @ frame.z)
    found = []
    for one in first:
        for other in second:
            common = polygons.common(one.polygon, polygons.carried(other.polygon, other.frame, frame))
            found += [piece for piece in polygons.pieces(common) if _wider_than(piece, thickness)]
    if not found:
        return None
    outline = shapely.simplify(found[0] if len(found) == 1 else shapely.MultiPolygon(found), tolerance)
    centred, length, width = polygons.centred_frame(outline, frame.lifted(-thickness / 2))
    return Leg(centred, thickness, length, width, polygons.carried(outline, frame, centred))


def _wider_than(piece: Region, thickness: float) -> bool:
    """Tells a wall from the end of a profile. Perforations do not make it narrower; the void of a tube does."""
    whole = polygons.filled(piece)
    if piece.area < 0.6 * whole.area and shapely.get_num_interior_rings(piece) < 4:
        whole = piece
    return bool(2 * whole.area > thickness * whole.length or not whole.buffer(-0.505 * thickness).is_empty)


def _contains(leg: Leg, thinner: Leg) -> bool:
    """Whether `leg` only spans a thinner one and air, as the two outer faces of a tube or a channel do."""
    if abs(leg.normal @ thinner.normal) < PARALLEL:
        return False
    if abs((thinner.frame.origin - leg.frame.origin) @ leg.normal) > leg.thickness / 2:
        return False
    common = polygons.common(leg.outline, polygons.carried(thinner.outline, thinner.frame, leg.frame))
    return bool(common.area > 0.25 * leg.outline.area)


def meeting_line(a: Frame, b: Frame) -> tuple[Array, Array] | None:
    """A point near a's origin and the direction of the line in which two planes meet; None if they are parallel."""
    if abs(a.z @ b.z) > PARALLEL:
        return None
    direction = unit(cross(a.z, b.z))
    across = cross(direction, a.z)
    return a.origin + across * float((b.origin - a.origin) @ b.z) / float(across @ b.z), direction
