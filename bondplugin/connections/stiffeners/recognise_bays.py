"""The division of a plate into bays, by its flanges or webs and by its transverse stiffeners."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import shapely

from bondplugin.connections.stiffeners.recognise_plates import Footprint, Plate, cut_above
from bondplugin.connections.stiffeners.recognise_sections import fit_section, lies_flat
from bondplugin.geometry import polygons
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.model.parts import METALS

_TALLEST = 450.0  # mm; what stands higher on a plate is a web or a diaphragm
_COPE = 60.0  # a cut-out up to this size in a corner of a bay clears a weld
_THICKEST_PLATE = 60.0


@dataclass(frozen=True, eq=False)
class Rib:
    """A profile that runs along x."""

    foot: Footprint
    cut: Region


@dataclass(frozen=True, eq=False)
class End:
    """A transverse stiffener, a pair of them or a diaphragm; with no feet, the bare end of the plate."""

    low: float
    high: float
    feet: tuple[Footprint, ...] = ()

    @property
    def centre(self) -> float:
        return (self.low + self.high) / 2


@dataclass(frozen=True, eq=False)
class Bay:
    plate: Plate
    ends: tuple[End, End]
    top: float  # y of the two long edges
    bottom: float
    supports: tuple[tuple[Footprint, ...], ...]  # at each of those edges; empty where it is not held all along
    ribs: tuple[Rib, ...]  # from the top

    @property
    def length(self) -> float:
        return self.ends[1].centre - self.ends[0].centre

    @property
    def width(self) -> float:
        return self.bottom - self.top

    @property
    def clear(self) -> Region:
        return shapely.box(self.ends[0].high, self.top, self.ends[1].low, self.bottom)


def bays_of(scene: Scene, plate: Plate, feet: Sequence[Footprint]) -> Iterator[Bay]:
    x_low, y_low, x_high, y_high = plate.region.bounds
    width = y_high - y_low
    supports: list[Footprint] = []
    ribs: list[Rib] = []
    for foot in feet:
        if not foot.runs_along(0) or foot.length < 100:
            continue
        (start, end), (low, high) = foot.bounds
        cut = cut_above(scene, plate, foot, 0, start + 0.503 * (end - start))
        if cut.is_empty:
            continue
        height = cut.bounds[3] - cut.bounds[1]
        at_edge = low < y_low + TOUCHING or high > y_high - TOUCHING or not plate.region.covers(foot.region.centroid)
        if at_edge or height > min(_TALLEST, 0.6 * width):
            holds = not _is_fabric(scene, plate, foot) or (at_edge and scene.kind(foot.part) == "concrete")
            if holds and height > max(2 * plate.thickness, min(width / 40, 100)) and foot.lift <= TOUCHING:
                supports.append(foot)
        elif not lies_flat(cut) and not any(_same(rib, foot, cut) for rib in ribs):
            ribs.append(Rib(foot, cut))
    ribs.sort(key=lambda rib: (round(rib.cut.bounds[0]), rib.foot.part.id))

    for top, bottom in _lanes(supports, y_low, y_high, x_high - x_low):
        if bottom - top < 10 * plate.thickness:
            continue
        ends = _ends([foot for foot in feet if not _is_fabric(scene, plate, foot)], x_low, x_high, top, bottom)
        for start, end in pairwise(ends):
            strip = polygons.common(plate.region, shapely.box(start.high, top, end.low, bottom))
            if end.low - start.high < 10 * plate.thickness or strip.area == 0:
                continue
            _, upper, _, lower = strip.bounds
            own = tuple(rib for rib in ribs if upper < rib.foot.bounds[1].mean() < lower and _serves(rib, start, end))
            held = tuple(_holding(supports, y, start.high, end.low) for y in (upper, lower))
            yield Bay(plate, (start, end), upper, lower, held, own)


def _is_fabric(scene: Scene, plate: Plate, foot: Footprint) -> bool:
    """Whether this is a wall or floor that merely meets the plate: not known to be metal, and too thick to be."""
    if foot.part is plate.part or scene.kind(foot.part) in METALS:
        return False
    thick = foot.region.area > _THICKEST_PLATE * foot.length
    return bool(thick and (scene.kind(plate.part) == "steel" or foot.height > _TALLEST))


def _same(rib: Rib, foot: Footprint, cut: Region) -> bool:
    """Whether this is the second foot of a trough."""
    start, end = rib.foot.bounds[0]
    alike = rib.foot.part is foot.part and rib.foot.side == foot.side and start < foot.bounds[0].mean() < end
    return bool(alike and polygons.common(rib.cut, cut).area > cut.area / 2)


def _serves(rib: Rib, start: End, end: End) -> bool:
    """Whether a profile stiffens a bay. One that is said to be glued counts however short it falls."""
    low, high = rib.foot.bounds[0]
    inside = min(high, end.low) - max(low, start.high)
    glued = rib.foot.part.fixing == "bonded" and inside > max((high - low) / 2, 4 * rib.cut.bounds[3])
    return bool(glued or inside > (end.low - start.high) / 2)


def _lanes(supports: Sequence[Footprint], low: float, high: float, length: float) -> Iterator[tuple[float, float]]:
    """The clear widths between supports that run along at least half of the plate."""
    for group in _grouped([foot for foot in supports if foot.drift(0) < TOUCHING], axis=1, slack=0.0):
        if _covered(group, 0) > length / 2:
            yield low, min(high, *(float(foot.bounds[1, 0]) for foot in group))
            low = max(low, *(float(foot.bounds[1, 1]) for foot in group))
    yield low, high


def _ends(feet: Sequence[Footprint], low: float, high: float, top: float, bottom: float) -> list[End]:
    """What crosses a lane from edge to edge, in the order of x, with the plate's own ends where nothing does."""
    width = bottom - top
    across = [
        foot
        for foot in feet
        if foot.runs_along(1)
        and foot.height > (foot.region.area / foot.length if foot.drift(1) < TOUCHING else 0) / 2
        and min(bottom, foot.bounds[1, 1]) - max(top, foot.bounds[1, 0]) > 0.02 * width
        and (foot.lift <= TOUCHING or foot.part.fixing == "bonded")
    ]
    ends = []
    for group in _grouped(across, axis=0, slack=1.0):
        whole = [foot for side in (1, -1) for foot in _spanning([f for f in group if f.side == side], top, bottom)]
        if whole:
            # The narrower of two feet leaves the larger end gap.
            start, end = min((foot.bounds[0] for foot in whole), key=lambda bounds: bounds[1] - bounds[0])
            ends.append(End(float(start), float(end), tuple(whole)))
    first = [] if ends and ends[0].low < low + TOUCHING else [End(low, low)]
    last = [] if ends and ends[-1].high > high - TOUCHING else [End(high, high)]
    return first + ends + last


def _spanning(feet: Sequence[Footprint], top: float, bottom: float) -> list[Footprint]:
    """The feet in line with the longest, and so not the cleats beside it, if together they cross the lane."""
    if not feet:
        return []
    low, high = max(feet, key=lambda foot: foot.length).bounds[0]
    line = [foot for foot in feet if low <= foot.bounds[0].mean() <= high]
    # Corners are sniped, and a stiffener often stops short of the tension flange.
    width = bottom - top
    slack = min(max(0.08 * width, _COPE), 0.2 * width)
    start, end = min(foot.bounds[1, 0] for foot in line), max(foot.bounds[1, 1] for foot in line)
    return line if start < top + slack and end > bottom - slack and _covered(line, 1, top, bottom) > width / 2 else []


def _grouped(feet: Sequence[Footprint], *, axis: int, slack: float) -> list[list[Footprint]]:
    """Footprints whose extents along an axis overlap, in ascending order."""
    groups: list[list[Footprint]] = []
    for foot in sorted(feet, key=lambda foot: float(foot.bounds[axis, 0])):
        if groups and foot.bounds[axis, 0] <= max(other.bounds[axis, 1] for other in groups[-1]) + slack:
            groups[-1].append(foot)
        else:
            groups.append([foot])
    return groups


def _covered(feet: Sequence[Footprint], axis: int, low: float = -1e12, high: float = 1e12) -> float:
    """The length along an axis, between two limits, over which there is a footprint."""
    spans = (
        (min(foot.bounds[axis, 0] for foot in group), max(foot.bounds[axis, 1] for foot in group))
        for group in _grouped(feet, axis=axis, slack=0.0)
    )
    return float(sum(max(0.0, min(end, high) - max(start, low)) for start, end in spans))


def _holding(supports: Sequence[Footprint], y: float, start: float, end: float) -> tuple[Footprint, ...]:
    near = [foot for foot in supports if foot.bounds[1, 0] - TOUCHING <= y <= foot.bounds[1, 1] + TOUCHING]
    return tuple(near) if _covered(near, 0, start, end) > 0.9 * (end - start) else ()


def flaws(bay: Bay) -> tuple[list[str], list[str]]:
    """Doubts and notes on the plate's outline within the bay."""
    doubts, notes = [], []
    inner = bay.clear.buffer(-max(TOUCHING, 0.004 * bay.width), join_style="mitre")
    corners = shapely.multipoints(shapely.get_coordinates(inner))
    for gap in polygons.pieces(inner - bay.plate.region):
        x_low, y_low, x_high, y_high = gap.bounds
        size = f"{x_high - x_low:.0f} × {y_high - y_low:.0f} mm"
        if gap.distance(corners) < 0.01 and max(x_high - x_low, y_high - y_low) <= _COPE:
            notes.append("the cut-outs in the panel's corners are neglected")
        elif gap.distance(inner.exterior) < 0.01:
            doubts.append("the panel is not a whole rectangle of one thickness")
        else:
            doubts.append(f"the panel has an opening of {size}")
    if any(foot.drift(1) > TOUCHING for end in bay.ends for foot in end.feet):
        doubts.append("a transverse stiffener is skew, so the panel is not a rectangle")
    if any(foot.drift(0) > 0.01 * bay.width * foot.length / bay.length for side in bay.supports for foot in side):
        doubts.append("the panel is not a whole rectangle of one thickness")
    return list(dict.fromkeys(doubts)), list(dict.fromkeys(notes))


def measure_end(scene: Scene, bay: Bay, end: End) -> dict[str, Any] | str:
    """A transverse stiffener's inputs by field name, or why there are none."""
    if not end.feet:
        return "no transverse stiffener was found at an end of the bay"
    stations = [bay.top + share * bay.width for share in (0.271, 0.503, 0.733)]
    stations += [float(rib.foot.bounds[1].mean()) for rib in bay.ribs]
    faces = []
    for side in {foot.side for foot in end.feet}:
        feet = [foot for foot in end.feet if foot.side == side]
        cuts = [
            cut_above(scene, bay.plate, min(feet, key=lambda foot: max(abs(foot.bounds[1] - y)) - foot.length), 1, y)
            for y in stations
        ]
        if all(not cut.is_empty and cut.bounds[3] > max(_TALLEST, 0.4 * bay.width) for cut in cuts[:3]):
            return {"TransverseSupport": "rigid"}
        fit = fit_section(cuts[1]) if min(cut.area for cut in cuts) > 0.95 * cuts[1].area > 0 else None
        if fit is not None and not fit.section.closed:
            faces.append((fit, feet[0].part))
    if not faces:
        return "a transverse stiffener is notched, tapered, or neither a flat nor a tee, so give its dimensions"
    measured = {
        "TransverseSupport": "stiffener",
        "TransverseHeight": min(fit.section.h for fit, _ in faces),
        "TransverseThickness": min(fit.section.tw for fit, _ in faces),
        "TransverseSides": len(faces),
    }
    # An angle counts as its upright leg alone.
    if all(fit.section.shape == "tee" and fit.more["StiffenerFoot"] == "web" for fit, _ in faces):
        measured["TransverseFlangeWidth"] = min(fit.section.w for fit, _ in faces)
        measured["TransverseFlangeThickness"] = min(fit.section.tf or 0.0 for fit, _ in faces)
    part = faces[0][1]
    if grade := part.get("Grade") or part.material.grade:
        measured["TransverseGrade"] = grade
    return measured


def end_stiffness(measured: dict[str, Any]) -> float:
    """A second moment of area about the plate, good enough to tell the weaker of two ends."""
    if measured["TransverseSupport"] == "rigid":
        return float("inf")
    h = measured["TransverseHeight"]
    flange = measured.get("TransverseFlangeWidth", 0) * measured.get("TransverseFlangeThickness", 0)
    one = measured["TransverseThickness"] * h**3 / 3 + flange * h**2
    # A single stiffener draws the neutral axis out of the plate, and so gives about a third of a pair.
    return float(2 * one if measured["TransverseSides"] == 2 else 0.7 * one)
