"""Finds where the legs of a connector lie inside a timber member, and measures each such slot."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from bondplugin.connections.glued_in_plates.recognition.blades import LEAST_DEPTH, Blade, Bond, blades_of, divide
from bondplugin.connections.glued_in_plates.recognition.timber import Cover, Flanks, grain_angles
from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame, relative
from bondplugin.geometry.polygons import Segment
from bondplugin.geometry.scene import TOUCHING, Scene, pose_key
from bondplugin.geometry.shapes import Shape
from bondplugin.model.parts import Part

SAME_EDGE = 150.0  # mm; mouths this close in level are in one edge, with or without recesses
_LEAST_COVER = 5.0  # less timber than this over a plate is a plate on the face, modelled carelessly
_THIN_COVER = 26.0  # the method's least side thickness
_SAME_PLANE = 0.01  # mm
_ANY_SIDE = np.array([0.3719, 0.5741, 0.7294])  # picks one of the two normals of a plane
_MARGIN = 0.5
# A step counts if it leaves less than this share of the timber, between these distances in mm from mouth and tip.
_SHALLOW_STEP, _ARRIS, _PAST_TIP = 0.9, 10.0, 100.0
# Where the timber over a bond is probed, as shares of depth and width; uneven, to miss the edges of triangles.
_PROBES = np.array([[-x, y] for x in (0.503, 0.931) for y in (-0.4517, -0.2213, 0.0131, 0.2339, 0.4483)])


@dataclass(frozen=True, eq=False)
class Seat:
    """A bond in its timber. It holds for every connector and member of these shapes in this relative position."""

    blade: Blade
    bond: Bond
    measured: dict[str, Any]
    openings: list[tuple[float, float, float]]  # from and to which y, and how deep, each edge of an opening runs
    edge: tuple[float, float]  # the y at which the member's edge starts and ends
    extent: tuple[Array, float, float]  # the member's long side in its own coordinates, its length and its width
    crosswise: bool  # not in the plane of a panel, or across a beam's grain
    cut: bool  # the slot is modelled
    doubts: tuple[str, ...]


@dataclass(eq=False)
class Slot:
    """One glued leg in the world. Its row adds to `measured` and `doubts`."""

    connector: Part
    member: Part
    seat: Seat
    frame: Frame  # at the middle of the mouth: x out of the slot, y along the edge
    measured: dict[str, Any]
    doubts: list[str]


class SlotFinder:
    """Keeps what it has measured, so that repeated shapes and positions cost nothing."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._blades: dict[Shape, tuple[Blade, ...]] = {}
        self._flanks: dict[tuple[object, ...], list[Flanks]] = {}
        self._bonds: dict[tuple[object, ...], Bond | None] = {}
        self._seats: dict[tuple[object, ...], list[Seat | str]] = {}

    def blades(self, connector: Part) -> tuple[Blade, ...]:
        shape = self._scene.shape(connector)
        if shape not in self._blades:
            self._blades[shape] = blades_of(shape)
        return self._blades[shape]

    def slots(self, connector: Part, member: Part) -> tuple[list[Slot], list[str]]:
        """The connector's slots in this member, and how each of its other legs misses it."""
        placement = relative(connector.placement, member.placement)
        panel = self._scene.kind(member) == "clt"
        key = (connector.mesh, member.mesh, panel, pose_key(placement))
        if key not in self._seats:
            shape = self._scene.shape(member)
            self._seats[key] = [self._seat(blade, shape, placement, panel) for blade in self.blades(connector)]
        slots, misses = [], []
        for seat in self._seats[key]:
            if isinstance(seat, str):
                misses.append(seat)
                continue
            frame = seat.bond.frame.placed(connector.placement)
            long_side, length, width = seat.extent
            angles = grain_angles(frame.x, frame.z, member.placement[:3, :3] @ long_side, length, width)
            slots.append(Slot(connector, member, seat, frame, seat.measured | angles, list(seat.doubts)))
        return slots, misses

    def _seat(self, blade: Blade, shape: Shape, placement: Array, panel: bool) -> Seat | str:
        gap = shape.gap_to(blade.corners @ placement[:3, :3].T + placement[:3, 3])
        if gap > -_LEAST_COVER:
            clear = gap - blade.leg.thickness / 2
            return "stops short of" if clear > TOUCHING else "lies on the surface of"
        frame = blade.leg.frame.placed(placement)
        flanks = self._flanks_at(shape, frame, blade.leg.thickness)
        if flanks.empty:
            return "lies on the surface of"
        mouth = _mouth(blade, flanks, frame)
        if isinstance(mouth, str):
            return mouth
        x, y, inner, along, doubts = mouth
        offset = inner
        if flanks.flank_edges:
            turned = Frame(frame.origin, np.array([[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]]) @ frame.axes)
            offset += _mitre(flanks, turned, inner, along)
        key = (blade, round(x, 5), round(y, 5), round(offset, 2))
        if key not in self._bonds:
            self._bonds[key] = divide(blade, np.array([x, y]), offset)
        bond = self._bonds[key]
        if bond is None:
            return f"reaches less than {LEAST_DEPTH:g} mm into"
        frame = bond.frame.placed(placement)
        cover = flanks.cover(flanks.frame.local(frame.world(_PROBES * (bond.depth, bond.width)))[:, :2])
        if cover is None or min(cover.below, cover.above) - blade.leg.thickness / 2 < _LEAST_COVER:
            return "lies on the surface of"
        return _measure(blade, bond, flanks, frame, inner - offset, cover, panel, doubts)

    def _flanks_at(self, shape: Shape, frame: Frame, thickness: float) -> Flanks:
        normal = frame.z
        faces = shape.planes.normals[:16]
        cosines = np.abs(faces @ normal)
        if cosines.max() > PARALLEL:  # a small plate's own normal is too coarse to carry across a panel
            normal = faces[(cosines > PARALLEL).argmax()]
        if normal @ _ANY_SIDE < 0:
            normal = -normal
        known = self._flanks.setdefault((shape, round(thickness, 1), *(round(n, 3) for n in normal.tolist())), [])
        for flanks in known[-8:]:
            plane = flanks.frame
            if abs((frame.origin - plane.origin) @ plane.z) < _SAME_PLANE and normal @ plane.z > 1 - 1e-10:
                return flanks
        known.append(Flanks(shape, Frame.at(frame.origin, normal), thickness))
        return known[-1]


def _seen_from(edges: Array, source: Frame, target: Frame) -> list[Segment]:
    """Edges in another frame of the same plane, each still with the timber on its left."""
    plane = target.axes[:2].T
    points = edges @ (source.axes[:2] @ plane) + (source.origin - target.origin) @ plane
    segments: list[Segment] = (points if source.z @ target.z > 0 else points[:, ::-1]).reshape(-1, 4).tolist()
    return segments


def _mouth(blade: Blade, flanks: Flanks, frame: Frame) -> tuple[float, float, float, float, list[str]] | str:
    """The edge at which a blade leaves the timber: its outward normal, its offset and a station along it."""
    edges = _seen_from(flanks.edges, flanks.frame, frame)
    crossing = _in_box(edges, blade.bounds, -_MARGIN)
    if len(crossing) > 1:  # the box may be larger than the blade
        inside = polygons.filled(blade.region).buffer(-_MARGIN, join_style="mitre")
        touched = shapely.intersects(shapely.linestrings(np.reshape(crossing, (-1, 2, 2))), inside)
        crossing = [segment for segment, keep in zip(crossing, touched, strict=True) if keep]
    if not crossing and sum(x > 0 for x in polygons.crossings(edges, 1, 0.0)) % 2 == 0:
        return "stops short of"
    lines = _lines(crossing or _in_box(edges, blade.bounds, TOUCHING))
    if not crossing and blade.folds:
        lines = [line for line in lines if any(fold @ line[1:3] > 0.9 for fold in blade.folds)]
        if not lines and len(blade.folds) == 1:
            x, y = blade.folds[0].tolist()
            rim = float((shapely.get_coordinates(blade.region) @ blade.folds[0]).max())
            return x, y, rim, 0.0, ["the fold of the connector lies inside the timber"]
    if not lines:
        return "is wholly buried in"
    _, x, y, offset, along = lines[0]
    doubts = []
    if crossing and len(lines) > 1:
        if any(x * line[1] + y * line[2] < -0.9 for line in lines):
            doubts.append("the plate sticks right through the timber, or into an opening")
        else:
            doubts.append("the plate crosses more than one edge: it lies at a corner, a notch or a hole in the timber")
    return x, y, offset, along, doubts


def _in_box(edges: list[Segment], bounds: tuple[float, float, float, float], margin: float) -> list[Segment]:
    band = polygons.within(edges, 0, bounds[0] - margin, bounds[2] + margin)
    return polygons.within(band, 1, bounds[1] - margin, bounds[3] + margin)


def _lines(segments: list[Segment]) -> list[list[float]]:
    """Length, outward normal, offset and station of each straight line among the segments, longest first."""
    lines: list[list[float]] = []
    for x0, y0, x1, y1 in segments:
        length = math.hypot(x1 - x0, y1 - y0)
        if length < 0.05:
            continue
        x, y = (y1 - y0) / length, (x0 - x1) / length
        for line in lines:
            if x * line[1] + y * line[2] > PARALLEL and abs(x0 * line[1] + y0 * line[2] - line[3]) < _MARGIN:
                line[0] += length
                break
        else:
            lines.append([length, x, y, x * x0 + y * y0, (x * (y0 + y1) - y * (x0 + x1)) / 2])
    return sorted(lines, reverse=True)


def _mitre(flanks: Flanks, frame: Frame, inner: float, along: float) -> float:
    """How much further than on its shorter flank the timber reaches on the mid-plane. At a step, no further."""
    reaches = []
    for edges in flanks.flank_edges:
        found = polygons.crossings(_seen_from(edges, flanks.frame, frame), 1, along)
        reaches.append(next((x - inner for x in found if x > inner - _MARGIN), 0.0))
    low, high = flanks.heights
    stepped = any(low < level < high for level in flanks.levels) and abs(reaches[1] - reaches[0]) > 2 * (high - low)
    if stepped or abs(reaches[1] - reaches[0]) > 6 * (high - low):
        return 0.0
    return (reaches[0] * high - reaches[1] * low) / (high - low)


def _measure(
    blade: Blade, bond: Bond, flanks: Flanks, frame: Frame, inner: float, cover: Cover, panel: bool, doubts: list[str]
) -> Seat:
    """`frame` is the bond's in the member's coordinates; `inner` is the x of the mouth on the shorter flank."""
    half, thickness = bond.width / 2, blade.leg.thickness
    measured = bond.measured | {
        "MemberThickness": cover.below + cover.above,
        "Eccentricity": round(abs(cover.above - cover.below) / 2, 3),
    }
    if cover.slot > thickness / 2 + 0.2:
        measured["BondThickness"] = cover.slot - thickness / 2

    edges, top = _seen_from(flanks.edges, flanks.frame, frame), inner - 1.0
    ahead = polygons.within(polygons.within(edges, 1, _MARGIN - half, half - _MARGIN), 0, -math.inf, top)
    if ahead:
        measured["TimberDepth"] = -max(max(s[0], s[2]) for s in ahead)
    sides = polygons.within(_seen_from(flanks.hull, flanks.frame, frame), 0, _MARGIN - bond.depth, top)
    if sides:
        measured["CornerDistance"] = min(clear_of(min(s[1], s[3]), max(s[1], s[3])) for s in sides)
    openings = []
    if len(flanks.inner_edges):
        reach = max(2.5 * bond.depth, bond.depth + 100)
        near = polygons.within(_seen_from(flanks.inner_edges, flanks.frame, frame), 0, -reach, top)
        openings = [(min(s[1], s[3]), max(s[1], s[3]), -min(s[0], s[2])) for s in near]
    facing = [s for s in edges if s[3] - s[1] > 20 * abs(s[2] - s[0])]
    ends = [-half, half, *(y for s in polygons.within(facing, 0, -SAME_EDGE, SAME_EDGE) for y in (s[1], s[3]))]

    in_face = panel and flanks.sheet is None and bool(flanks.shape.facets)
    in_face = in_face and all(abs(sheet.normal @ frame.z) < 0.5 for sheet in flanks.shape.facets)
    if in_face:
        doubts.append("the plate stands across the layers of the panel, not in its plane")
    elif flanks.across:
        doubts.append("the plate stands across the length of the member")
    elif flanks.tilt > 0.5:
        doubts.append(f"the plate is {flanks.tilt:.1f}° out of parallel with the faces of the timber")
    elif cover.least - thickness / 2 < _THIN_COVER <= min(cover.below, cover.above) - thickness / 2:
        doubts.append(f"a mitre leaves only {cover.least - thickness / 2:.0f} mm of timber over the middle of the bond")
    elif (left := _left_by_steps(flanks, frame, bond, cover)) is not None:
        doubts.append(f"a rebate, chase or pocket at the bond leaves only {left - thickness / 2:.0f} mm of timber")
    crosswise = in_face or flanks.across or flanks.tilt > 10
    edge, everything = (min(ends), max(ends)), (*doubts, *bond.doubts)
    return Seat(blade, bond, measured, openings, edge, flanks.extent, crosswise, cover.slot > 0, everything)


def _left_by_steps(flanks: Flanks, frame: Frame, bond: Bond, cover: Cover) -> float | None:
    """The least timber from the mid-plane over the bond or just past its tip, if the probes have missed a step."""
    zone = shapely.box(-bond.depth - _PAST_TIP, -bond.width / 2, -_ARRIS, bond.width / 2)
    left = [
        abs(z)
        for z, floor in flanks.steps
        if abs(z) < _SHALLOW_STEP * (cover.above if z > 0 else cover.below)
        and polygons.carried(floor, flanks.frame, frame).intersects(zone)
    ]
    return min(left, default=None)


def clear_of(low: float, high: float) -> float:
    """The distance from 0 to an interval."""
    return max(low, -high, 0.0)
