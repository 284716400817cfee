"""Lines along which two sheets meet: mitred, butted, lapped, overlapping, or touching at an arris only."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import Array, Frame, cross, unit
from bondplugin.geometry.polygons import Segment
from bondplugin.geometry.sheets import Sheet

SHORTEST = 300.0  # mm; a shorter contact is a corner
_ALONG = math.cos(math.radians(1))
_STATIONS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_SLACK = 3.0

Stretch = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Rim:
    """How one sheet lies at a seam."""

    outward: Array  # in its plane, square to the seam, from the bulk of the sheet towards it
    normal: Array
    ends: bool  # False where the sheet runs on past the seam
    depth: float  # the least unbroken material behind its edge, but for the outer tenths of the seam


@dataclass(frozen=True, eq=False)
class Seam:
    frame: Frame  # at its middle, with x along it
    length: float  # from end to end
    covered: float  # the same without its breaks
    gap: float
    rims: tuple[Rim, ...]
    breadth: float  # of the contact; next to nothing where only two arrises meet
    step: float = 0.0  # between the mid-planes of parallel sheets

    def placed(self, placement: Array) -> "Seam":
        turn = placement[:3, :3]
        rims = tuple(replace(rim, outward=turn @ rim.outward, normal=turn @ rim.normal) for rim in self.rims)
        return replace(self, frame=self.frame.placed(placement), rims=rims)


def find_seams(a: Sheet, b: Sheet, gap: float) -> list[Seam]:
    """The seams at which at least one of the sheets ends, longest first. Both sheets are in the same coordinates."""
    step = 0.0
    if abs(a.normal @ b.normal) < _ALONG:
        directions = [unit(cross(a.normal, b.normal))]
    else:
        step = abs(float((b.frame.origin - a.frame.origin) @ a.normal))
        if step > max(a.thickness, b.thickness) / 2:
            return []  # face to face
        directions = _directions(a)
    seams = []
    for direction in directions:
        seam = _seam(a, b, direction, gap)
        if seam is not None and (len(directions) == 1 or seam.rims[0].outward @ seam.rims[1].outward < 0):
            seams.append(replace(seam, step=step))
    return sorted(seams, key=lambda seam: -round(seam.length))


def _directions(sheet: Sheet) -> list[Array]:
    sides = np.diff(sheet.face_edges[0], axis=1)[:, 0]
    found: list[Array] = []
    for side in sides[np.hypot(*sides.T) >= SHORTEST]:
        direction = unit(side) @ sheet.frame.axes[:2]
        if all(abs(direction @ other) < _ALONG for other in found):
            found.append(direction)
    return found


class _View:
    """A sheet's two faces seen along a line: x is the station on the line, y runs across it in the sheet's plane."""

    def __init__(self, sheet: Sheet, origin: Array, direction: Array) -> None:
        self.half = sheet.thickness / 2
        self.frame = Frame.at(
            origin + float((sheet.frame.origin - origin) @ sheet.normal) * sheet.normal, sheet.normal, direction
        )
        plane = self.frame.axes[:2].T
        matrix, shift = sheet.frame.axes[:2] @ plane, (sheet.frame.origin - self.frame.origin) @ plane
        self.faces: list[list[Segment]] = [(e @ matrix + shift).reshape(-1, 4).tolist() for e in sheet.face_edges]

    def arrises(self) -> list[tuple[float, float, float, float]]:
        """Start, end, y and z of the edges that run along the line."""
        return [
            (min(s[0], s[2]), max(s[0], s[2]), (s[1] + s[3]) / 2, z)
            for face, z in zip(self.faces, (-self.half, self.half), strict=True)
            for s in face
            if abs(s[3] - s[1]) < 0.0175 * abs(s[2] - s[0])
        ]

    def chord(self, face: int, station: float, near: float) -> Stretch | None:
        """The stretch of y on one face at a station that is closest to y = near."""
        found = polygons.crossings(self.faces[face], 0, station)
        chords = list(zip(found[::2], found[1::2], strict=False))
        return min(chords, key=lambda chord: max(chord[0] - near, near - chord[1]), default=None)

    def cut(self, station: float, near: float) -> Array | None:
        """The corners, in space, of the cross-section at a station."""
        chords = [(self.chord(face, station, near), z) for face, z in enumerate((-self.half, self.half))]
        corners = [[station, y, z] for chord, z in chords if chord for y in chord]
        return self.frame.world(corners) if corners else None


def _seam(a: Sheet, b: Sheet, direction: Array, gap: float) -> Seam | None:
    views = _View(a, a.frame.origin, direction), _View(b, a.frame.origin, direction)
    near = [*_near(views[0], views[1], gap), *_near(views[1], views[0], gap)]
    near = [item for item in near if item[2] - item[1] > 1]
    long = [item for item in near if item[2] - item[1] > 0.25 * max(end - start for _, start, end, _ in near)]
    if not long:
        return None
    # Only the edges that are about as close as the closest one count, so that a gap does not lengthen the seam.
    closest = min(distance for distance, *_ in long)
    if closest + _SLACK < gap:
        reach = closest + _SLACK
        near = [*_near(views[0], views[1], reach), *_near(views[1], views[0], reach)]
    stretches = _merged([(start, end) for _, start, end, _ in near])
    covered = sum(end - start for start, end in stretches)
    if covered < max(SHORTEST, 1.1 * max(a.thickness, b.thickness)):
        return None

    _, start, end, point = max(near, key=lambda item: item[2] - item[1])
    cuts = [view.cut((start + end) / 2 + 0.013, float(view.frame.local(point)[1])) for view in views]
    if cuts[0] is None or cuts[1] is None:
        return None
    across = Frame.at(point, direction)
    first, second = (
        shapely.convex_hull(shapely.multipoints(across.local(cut)[:, :2])) for cut in cuts if cut is not None
    )
    distance = float(first.distance(second))
    if distance > gap:
        return None
    meeting = polygons.common(*shapely.buffer([first, second], distance / 2 + 1, quad_segs=2))
    if meeting.is_empty:
        return None
    centre = across.world(shapely.get_coordinates(meeting.centroid)[0])
    overrun = max(a.thickness, b.thickness) + gap
    rims = [_rim(view, float(view.frame.local(centre)[1]), stretches, overrun) for view in views]
    if rims[0] is None or rims[1] is None or not (rims[0].ends or rims[1].ends):
        return None
    start, end = stretches[0][0], stretches[-1][1]
    middle = centre + ((start + end) / 2 - float((centre - a.frame.origin) @ direction)) * direction
    breadth = 2 * float(shapely.minimum_bounding_radius(meeting))
    return Seam(Frame.at(middle, a.normal, direction), end - start, covered, distance, (rims[0], rims[1]), breadth)


def _near(ours: _View, theirs: _View, gap: float) -> list[tuple[float, float, float, Array]]:
    """Distance, start, end and a point of each stretch of our arrises that lies within `gap` of the other sheet."""
    arrises = ours.arrises()
    if not arrises:
        return []
    points = ours.frame.world([[(start + end) / 2, y, z] for start, end, y, z in arrises])
    found = []
    for (start, end, _, _), point, (_, y, z) in zip(arrises, points, theirs.frame.local(points).tolist(), strict=True):
        off = max(abs(z) - theirs.half, 0.0)
        if off > gap:
            continue
        for face in theirs.faces:
            inside = polygons.crossings(face, 1, y)
            stretches = [(0.0, low, high) for low, high in zip(inside[::2], inside[1::2], strict=False)]
            for s in polygons.within(face, 1, y - gap, y + gap):
                if abs(s[3] - s[1]) < 0.0175 * abs(s[2] - s[0]):
                    stretches.append((abs((s[1] + s[3]) / 2 - y), min(s[0], s[2]), max(s[0], s[2])))
            found += [
                (max(off, aside), max(start, low), min(end, high), point)
                for aside, low, high in stretches
                if min(end, high) > max(start, low)
            ]
    return found


def _merged(stretches: list[Stretch]) -> list[Stretch]:
    merged: list[Stretch] = []
    for start, end in sorted(stretches):
        if merged and start <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return [stretch for stretch in merged if stretch[1] - stretch[0] > 5]


def rim_at(sheet: Sheet, origin: Array, direction: Array, stretches: list[Stretch]) -> Rim | None:
    """How a sheet lies at the line through `origin`, over some stretches of that line."""
    return _rim(_View(sheet, origin, direction), 0.0, stretches, sheet.thickness)


def _rim(view: _View, y: float, stretches: list[Stretch], overrun: float) -> Rim | None:
    total = sum(end - start for start, end in stretches)
    chords = []
    for share in _STATIONS:
        left = share * total + 0.013
        for start, end in stretches:
            if left <= end - start:
                found = [chord for face in (0, 1) if (chord := view.chord(face, start + left, y))]
                if found:
                    low, high = max(chord[0] for chord in found) - y, min(chord[1] for chord in found) - y
                    if low < high and max(low, -high) <= overrun:
                        chords.append((low, high))
                break
            left -= end - start
    if not chords:
        return None
    side = 1.0 if sum(low + high for low, high in chords) < 0 else -1.0
    ending = [high - low for low, high in chords if max(side * low, side * high) <= overrun]
    depth = min(ending or [high - low for low, high in chords])
    return Rim(side * view.frame.y, view.frame.z, 2 * len(ending) > len(chords), depth)
