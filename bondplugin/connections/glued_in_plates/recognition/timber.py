"""The timber side of a slot: the member in the plane of a plate, whether or not the slot is cut."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.shapes import Shape
from bondplugin.geometry.sheets import Sheet
from bondplugin.geometry.surface import Rays

_WIDEST_GAP = 6.0  # mm between a plate and the wall of a cut slot
_CLEAR = 0.1  # how far into the timber each flank is cut
_LAYER_GAP = 0.6  # solids of one member that are this close are glued together
_STEP = 1.0  # mm to each side of a level at which a member is cut, to see whether it ends there
_LEVEL = math.cos(math.radians(2))


@dataclass(frozen=True)
class Cover:
    """The timber on the two sides of a plate, as distances from the plate's mid-plane."""

    below: float
    above: float
    least: float  # anywhere from half the depth to the tip, so under a mitre too
    slot: float  # half the width of a cut slot, on its wider side; 0 if none is cut


class Flanks:
    """A member cut just to each side of a plane that holds plates. In the member's own coordinates.

    A slot that is cut lies between the two flanks, so it makes no difference to them.
    """

    def __init__(self, shape: Shape, plane: Frame, thickness: float) -> None:
        self.shape, self.frame = shape, plane
        self.levels: list[float] = shape.levels(plane)[1].tolist()
        walls = [thickness / 2, -thickness / 2, *(z for z in self.levels if abs(z) <= thickness / 2 + _WIDEST_GAP)]
        clear = max(_CLEAR, shape.tolerance)
        self.heights = (min(walls) - clear, max(walls) + clear)
        lower = shape.section(plane.lifted(self.heights[0]))
        self._flanks: tuple[Region, ...] = ()
        if not lower.is_empty and self._flanks_differ():
            self._flanks = (lower, shape.section(plane.lifted(self.heights[1])))
            lower = shapely.simplify(polygons.common(*self._flanks), shape.tolerance / 2)
        self.region = polygons.without_slivers(lower, 1.0)
        self.empty = bool(self.region.is_empty)

    def _flanks_differ(self) -> bool:
        """False where only faces that are square to the plane pass between the two flanks."""
        z = self.frame.local(self.shape.triangles)[..., 2]
        between = (z.max(axis=1) >= self.heights[0]) & (z.min(axis=1) <= self.heights[1])
        return bool((np.abs(self.shape.normals[between] @ self.frame.z) > 1e-4).any())

    @cached_property
    def edges(self) -> Array:
        """Of the timber that is on both sides."""
        return polygons.edges(self.region)

    @cached_property
    def hull(self) -> Array:
        return polygons.edges(shapely.simplify(self.region.convex_hull, self.shape.tolerance))

    @cached_property
    def inner_edges(self) -> Array:
        """Those of openings, notches and recesses: all that do not lie on the hull."""
        starts, sides = self.hull[:, 0], self.hull[:, 1] - self.hull[:, 0]
        inward = sides[:, ::-1] * [-1, 1] / np.hypot(sides[:, 0], sides[:, 1])[:, None]
        depths = (self.edges[:, 0] + self.edges[:, 1]) / 2 @ inward.T - (starts * inward).sum(axis=1)
        inner: Array = self.edges[depths.min(axis=1) > 1.0]
        return inner

    @cached_property
    def flank_edges(self) -> tuple[Array, ...]:
        """Of each flank, where they differ: at a mitre or a rebate."""
        if all(flank.area - self.region.area < 1.0 for flank in self._flanks):
            return ()
        return tuple(polygons.edges(flank) for flank in self._flanks)

    @cached_property
    def sheet(self) -> Sheet | None:
        """The panel, or the flat part of a folded one, within which the plane lies."""
        for sheet in self.shape.facets:
            depth = abs((self.frame.origin - sheet.frame.origin) @ sheet.normal)
            if abs(sheet.normal @ self.frame.z) > PARALLEL and depth < sheet.thickness / 2:
                return sheet
        return None

    @cached_property
    def extent(self) -> tuple[Array, float, float]:
        """The direction of the long side, and the two sides."""
        sheet = self.sheet
        if sheet is not None:
            return sheet.frame.x, sheet.length, sheet.width
        frame, length, width = polygons.centred_frame(self.region, self.frame)
        return frame.x, length, width

    @cached_property
    def tilt(self) -> float:
        """Degrees between the plane and the nearest of the member's main faces."""
        planes = self.shape.planes
        cosines = np.abs(planes.normals[planes.areas >= 0.002 * planes.areas[0]] @ self.frame.z)
        return math.degrees(math.acos(min(float(cosines.max()), 1.0)))

    @cached_property
    def across(self) -> bool:
        """Whether the member is longer across the plane than in it."""
        return self.sheet is None and float(np.ptp(self.shape.points @ self.frame.z)) > self.extent[1] + 1

    @cached_property
    def _rays(self) -> Rays:
        return Rays(self.shape, self.frame)

    @cached_property
    def steps(self) -> list[tuple[float, Region]]:
        """The floor of each rebate, chase and pocket beside the flanks, with its z. Faces between layers are none."""
        low, high = self.heights
        found = []
        for z in sorted(self.levels)[1:-1]:
            if not low <= z <= high:
                inner, outer = (self.shape.section(self.frame.lifted(z + math.copysign(_STEP, z) * s)) for s in (-1, 1))
                floor = shapely.difference(inner, outer, grid_size=1e-6).buffer(-3 * _STEP, join_style="mitre")
                if not floor.is_empty:
                    found.append((z, floor))
        return found

    def cover(self, points: Array) -> Cover | None:
        """The least timber over some points of the plane. None if there is none on one side."""
        sides: tuple[list[float], list[float]] = ([], [])
        slot = 0.0
        low, high = self.heights
        for hits in set(map(tuple, self._rays.crossings(points))):
            faces = _free_faces(hits)
            below, above = [z for z in faces if z < low], [z for z in faces if z > high]
            if below and above:
                sides[0].append(below[-1])
                sides[1].append(above[0])
                slot = max([slot, *(abs(z) for z in faces if low <= z <= high)])
        if not sides[0]:
            return None
        least = min(-max(sides[0]), min(sides[1]))
        return Cover(self._face(sides[0], -1), self._face(sides[1], 1), least, slot)

    def _face(self, heights: list[float], side: int) -> float:
        """The nearest face that is parallel to the plate. A mitre over the bond does not make a panel thinner."""
        slack = 2 * self.shape.tolerance
        flat = [abs(z) for z in heights if any(abs(z - level) < slack for level in self.levels)]
        if flat:
            return min(flat)
        sheet = self.sheet
        if sheet is not None:
            return sheet.thickness / 2 + side * float((sheet.frame.origin - self.frame.origin) @ self.frame.z)
        return min(abs(z) for z in heights)


def _free_faces(hits: tuple[float, ...]) -> list[float]:
    """The crossings without the pairs at which two layers touch."""
    faces: list[float] = []
    for z in hits[1:-1]:
        if faces and z - faces[-1] < _LAYER_GAP:
            faces.pop()
        else:
            faces.append(z)
    return [*hits[:1], *faces, *hits[-1:]]


def grain_angles(outward: Array, normal: Array, long_side: Array, length: float, width: float) -> dict[str, float]:
    """What the checks need to turn a member's FaceGrain into the grain at a slot. Vectors are in the world."""
    angles = {"MemberLength": length, "MemberWidth": width}
    level = abs(float(normal[2]))
    if level < _LEVEL:
        angles["AngleToVertical"] = _acute(float(outward[2]) / math.sqrt(1 - level**2))
    if length > 1.01 * width:
        angles["AngleToLongSide"] = _acute(float(outward @ long_side))
    return angles


def _acute(cosine: float) -> float:
    return round(math.degrees(math.acos(min(abs(cosine), 1.0))), 3)
