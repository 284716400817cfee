"""Measuring where two metal plates overlap."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.contacts import Contact
from bondplugin.geometry.frames import Array, Frame, relative
from bondplugin.geometry.scene import Scene, pose_key
from bondplugin.model.parts import Part

_PAST = 1.0  # mm by which a plate must run on beyond the bond
_FLUSH = 0.05


class NoLap(Exception):
    """Two plates touch but do not form a lap. The text says why."""


@dataclass(frozen=True, eq=False)
class End:
    """One plate at a lap. The frame is centred on the bond, with x towards this plate's tip and z into it."""

    part: Part
    frame: Frame
    thickness: float
    width: float
    length: float
    taper: tuple[float, float] | None  # thickness at the tip, and length
    regular: bool  # of even thickness but for that taper
    neck: float | None  # from the bond to the nearest hole or notch that leaves less than the bonded width


@dataclass(frozen=True, eq=False)
class Lap:
    ends: tuple[End, End]
    overlap: float
    width: float
    gap: float
    whole: bool  # the bond is a rectangle
    pierced: bool

    def end_of(self, part: Part) -> End:
        return self.ends[self.ends[1].part is part]

    def other(self, part: Part) -> End:
        return self.ends[self.ends[0].part is part]


class LapMeter:
    """Measures each pair of shapes in each relative position once."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._known: dict[tuple[object, ...], Lap] = {}  # in the first mesh's coordinates

    def measure(self, first: Part, second: Part, contact: Contact) -> Lap:
        key = (first.mesh, second.mesh, pose_key(relative(second.placement, first.placement)))
        if key not in self._known:
            lap = _measure(self.scene, first, second, contact)
            self._known[key] = _placed(lap, first, second, relative(np.eye(4), first.placement))
        return _placed(self._known[key], first, second, first.placement)


def _placed(lap: Lap, first: Part, second: Part, placement: Array) -> Lap:
    one, other = (
        replace(end, part=part, frame=end.frame.placed(placement))
        for end, part in zip(lap.ends, (first, second), strict=True)
    )
    return replace(lap, ends=(one, other))


def _measure(scene: Scene, first: Part, second: Part, contact: Contact) -> Lap:
    """A lap is a bond out of which one plate runs in one direction and the other in the opposite one."""
    plans = [_plan(scene, first, contact.frame, -0.02), _plan(scene, second, contact.frame, contact.gap + 0.02)]
    # The plates' own directions come first, since a skew end turns the rectangle around the bond.
    boxes = sorted((scene.box(part) for part in (first, second)), key=lambda box: float(np.sort(box.half)[1]))
    long_side = boxes[0].frame.axes[boxes[0].half.argmax()]
    in_plane = abs(long_side @ contact.normal) < 0.5
    base = Frame.at(contact.frame.origin, contact.normal, long_side if in_plane else contact.frame.x)
    found = []
    for along in (base.x, base.y):
        frame = Frame.at(base.origin, base.z, along)
        x_0, y_0, x_1, y_1 = polygons.carried(contact.region, contact.frame, frame).bounds
        strip = shapely.box(-1e6, 0.6 * y_0 + 0.4 * y_1, 1e6, 0.4 * y_0 + 0.6 * y_1)
        reach = [polygons.carried(plan, contact.frame, frame).intersection(strip).bounds for plan in plans]
        runs = [(low < x_0 - _PAST, high > x_1 + _PAST) for low, _, high, _ in reach]
        if sorted(runs) == [(False, True), (True, False)]:
            found.append((frame.x if runs[0][0] else -frame.x, x_1 - x_0, y_1 - y_0))
    if len(found) != 1:
        raise NoLap(
            "they overlap at a corner only" if found else "they do not run out of the bond in opposite directions"
        )
    along, overlap, width = found[0]
    ends = (
        _end(scene, first, Frame.at(base.origin, -base.z, along), overlap, width),
        _end(scene, second, Frame.at(base.lifted(contact.gap).origin, base.z, -along), overlap, width),
    )
    whole = contact.area > 0.98 * overlap * width
    return Lap(ends, overlap, width, contact.gap, whole, bool(polygons.holes(contact.region)))


def _plan(scene: Scene, part: Part, frame: Frame, level: float) -> polygons.Region:
    plan = polygons.filled(scene.section(part, frame.lifted(level)))
    if plan.is_empty:
        raise NoLap("their faces are not parallel")
    return plan


def _end(scene: Scene, part: Part, frame: Frame, overlap: float, bonded_width: float) -> End:
    points = scene.points(part, frame)
    length, width, height = np.ptp(points, axis=0).tolist()
    if height > 0.6 * min(length, width):
        raise NoLap(f"{part.name or part.id} is not a flat plate")
    across = scene.section(part, Frame.at(frame.world([-0.497 * overlap, 0.0]), frame.x, frame.y))
    if across.is_empty or across.area < 0.7 * across.envelope.area:
        raise NoLap(f"{part.name or part.id} is a profile, not a flat plate")

    # A cut along the force, in which x is the frame's x and y its z.
    profile = scene.section(part, Frame(frame.origin, np.array([frame.x, frame.z, -frame.y])))
    tip = overlap / 2
    corners = shapely.get_coordinates(profile)
    thickness = float(corners[:, 1].max() - corners[:, 1].min())
    full = corners[corners[:, 1] > corners[:, 1].max() - _FLUSH / 10, 0]
    taper_length = tip - float(full.max())
    from_tip = np.linspace(0.001, 0.999, 21) * overlap
    cuts = shapely.linestrings([[(tip - x, -height), (tip - x, 2 * height)] for x in from_tip])
    measured = shapely.length(shapely.intersection(profile, cuts))
    taper, expected = None, np.full_like(measured, thickness)
    if taper_length > max(0.01 * overlap, _FLUSH) and measured[0] < thickness - _FLUSH:
        share = from_tip[0] / taper_length
        at_tip = max((measured[0] - thickness * share) / (1 - share), 0.0)
        taper = (round(float(at_tip), 3), taper_length)
        expected = at_tip + (thickness - at_tip) * np.minimum(from_tip / taper_length, 1.0)
    regular = bool(np.abs(measured - expected).max() < 0.02 * thickness + _FLUSH)
    neck = _neck(scene.section(part, frame.lifted(0.02)), -tip, bonded_width)
    return End(part, frame, thickness, width, length, taper, regular, neck)


def _neck(plan: polygons.Region, start: float, width: float) -> float | None:
    """How far behind x = start the plate is first narrower than `width`. A rounded or pointed far end is no neck."""
    corners = np.unique(shapely.get_coordinates(plan)[:, 0].round(2))
    stations = np.concatenate([corners - 0.05, corners + 0.05])
    stations = np.sort(stations[stations < start])[::-1]
    edges = polygons.edges(plan).reshape(-1, 4).tolist()
    neck: float | None = None
    for x in stations.tolist():
        cut = polygons.crossings(edges, 0, x)
        if sum(cut[1::2]) - sum(cut[::2]) < 0.98 * width:
            neck = start - x if neck is None else neck
        elif neck is not None:
            return neck
    return None
