"""The steel side of a slot: a connector's legs up to their folds, and what lies on either side of a mouth."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame
from bondplugin.geometry.legs import Leg, meeting_line
from bondplugin.geometry.polygons import Bounds, Region
from bondplugin.geometry.shapes import Shape

LEAST_DEPTH = 10.0  # mm; a plate that enters less is a slip in the model
THICKEST = 40.0  # mm
_MOST_FOLDS = 12
_AXES = np.eye(2)
_RECTANGULAR = 0.97  # share of its rectangle that the bonded area must fill
_LOOSE_HOLES = 0.075  # share of the bonded area; the tests had nine 8 mm holes on 60 x 100


@dataclass(frozen=True, eq=False)
class Blade:
    """A leg, carried on in its plane to where it meets the next one. In the connector's own coordinates."""

    leg: Leg
    outline: Region | None  # in the leg's frame; None where it is the rectangle of its bounds
    bounds: Bounds
    corners: Array  # (4, 3) of the flat part
    folds: tuple[Array, ...]  # unit vectors in the leg's frame, towards each fold at its rim

    @property
    def region(self) -> Region:
        return shapely.box(*self.bounds) if self.outline is None else self.outline


@dataclass(frozen=True, eq=False)
class Bond:
    """A blade divided by the mouth of a slot."""

    frame: Frame  # in the connector's coordinates, at the middle of the mouth: x out of the slot, y along the edge
    width: float
    depth: float
    free_length: float  # to the blade's end or fold
    bolts: tuple[tuple[float, float], ...]  # x and y of the holes outside the timber
    measured: dict[str, Any]
    doubts: tuple[str, ...]
    notes: tuple[str, ...]


def blades_of(shape: Shape) -> tuple[Blade, ...]:
    """The legs that could be glued in. The facets of a rounded bend are too narrow to count."""
    legs = [leg for leg in shape.legs if leg.thickness <= THICKEST and leg.width >= max(2.5 * leg.thickness, 15)]
    blades = []
    for leg in legs:
        others = [other for other in legs if other is not leg][:_MOST_FOLDS]
        blades.append(_rectangular_blade(leg, others) or _blade(leg, others))
    return tuple(blades)


def _reach(leg: Leg) -> float:
    """How far the flat of a leg may end from a fold, for the sake of a rounded bend."""
    return max(10 * leg.thickness, 50)


def _corners(leg: Leg) -> Array:
    x, y = leg.length / 2, leg.width / 2
    return leg.frame.world([[-x, -y], [x, -y], [x, y], [-x, y]])


def _rectangular_blade(leg: Leg, others: list[Leg]) -> Blade | None:
    """What `_blade` gives for the legs of a plain extrusion, whose folds all run along its axis; else None."""
    if not leg.rectangles:
        return None
    pieces, folds = [list(rectangle) for rectangle in leg.rectangles], []
    for other in others:
        normal_x, normal_y, _ = (leg.frame.axes @ other.normal).tolist()
        axis, sine = (0, normal_x) if abs(normal_x) > abs(normal_y) else (1, normal_y)
        if 1 - sine**2 > PARALLEL**2:
            continue
        line = float((other.frame.origin - leg.frame.origin) @ other.normal) / sine
        x, y, _ = other.frame.local(leg.frame.origin + line * leg.frame.axes[axis]).tolist()
        if max(abs(x) - other.length / 2, abs(y) - other.width / 2) > _reach(leg):
            continue
        for piece, rectangle in zip(pieces, leg.rectangles, strict=True):
            low, high = rectangle[axis] - line, rectangle[axis + 2] - line
            if -0.1 <= max(low, -high) <= _reach(leg):
                piece[axis], piece[axis + 2] = min(piece[axis], line), max(piece[axis + 2], line)
                if len(pieces) == 1:
                    folds.append(_AXES[axis] * (-1.0 if low + high > 0 else 1.0))
    pieces.sort()
    if any(b[0] > a[2] or b[1] > a[3] for a, b in itertools.pairwise(pieces)):
        return None
    x0, y0, x1, y1 = zip(*pieces, strict=True)
    return Blade(leg, None, (min(x0), min(y0), max(x1), max(y1)), _corners(leg), tuple(folds))


def _blade(leg: Leg, others: list[Leg]) -> Blade:
    outline, folds = leg.outline, []
    for other in others:
        line = meeting_line(leg.frame, other.frame)
        if line is None:
            continue
        ours, theirs = (Frame.at(line[0], each.normal, line[1]) for each in (leg, other))
        reach = _reach(leg)
        start, low, end, high = polygons.carried(other.outline, other.frame, theirs).bounds
        if max(low, -high) > reach:
            continue
        pieces = polygons.pieces(polygons.carried(leg.outline, leg.frame, ours))
        for piece in pieces:
            first, low, last, high = piece.bounds
            gap = max(low, -high)
            if not -0.1 <= gap <= reach or min(last, end) <= max(first, start):
                continue
            side = 1.0 if low + high > 0 else -1.0
            points = shapely.get_coordinates(piece.exterior)
            rim = points[side * points[:, 1] < gap + 0.5, 0]
            bend = shapely.box(rim.min(), 0, rim.max(), side * (gap + 0.5))
            outline = polygons.either(outline, polygons.carried(bend, ours, leg.frame))
            if len(pieces) == 1:
                folds.append(leg.frame.axes[:2] @ (-side * ours.y))
    return Blade(leg, shapely.simplify(outline, 0.01), outline.bounds, _corners(leg), tuple(folds))


def divide(blade: Blade, outward: Array, mouth: float) -> Bond | None:
    """Measure a blade whose points p with p · outward < mouth lie in timber. None if next to nothing does."""
    leg = blade.leg
    (x, y), (x0, y0, x1, y1) = outward.tolist(), blade.bounds
    axes = np.array([[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]]) @ leg.frame.axes
    frame = Frame(leg.frame.origin + mouth * axes[0], axes)
    outline = None
    if blade.outline is None and abs(x * y) * (leg.length + leg.width) < 0.02:  # a rectangle square to the edge
        tip, end = sorted((x * x0 + y * y0 - mouth, x * x1 + y * y1 - mouth))
        left, right = sorted((x * y0 - y * x0, x * y1 - y * x1))
    else:
        outline = polygons.carried(blade.region, leg.frame, frame)
        tip, left, end, right = outline.bounds
    # A rounded bend that starts inside the timber soon leaves the slot's plane.
    straight = (abs(x) * leg.length + abs(y) * leg.width) / 2 - mouth + 2 * leg.thickness
    top = min(0.0, end, straight)
    if top - tip < LEAST_DEPTH:
        return None
    if outline is not None:
        return _bond_of(outline, frame, top, leg.thickness)
    centred = Frame(frame.origin + (left + right) / 2 * axes[1], axes)
    measured = {"Width": right - left, "Thickness": leg.thickness, "BondedDepth": top - tip}
    return Bond(centred, right - left, top - tip, max(end, 0.0), (), measured, (), ())


def _bond_of(outline: Region, frame: Frame, top: float, thickness: float) -> Bond | None:
    """The bond of any outline, which is given in the frame and is glued up to x = top."""
    tip, left, end, right = outline.bounds
    teeth = polygons.pieces(polygons.common(polygons.filled(outline), shapely.box(tip - 1, left - 1, top, right + 1)))
    if not teeth:
        return None
    tip, left, top, right = teeth[0].bounds
    width, middle = right - left, (left + right) / 2
    depth = teeth[0].area / width
    doubts = []
    if len(teeth) > 1:
        doubts.append(f"the plate enters the timber in {len(teeth)} separate teeth")
    elif depth < _RECTANGULAR * (top - tip):
        doubts.append("the bonded area is not a rectangle square to the edge: the plate is tapered or set askew")

    holes = [(*_centre_and_diameter(hole), hole.area) for hole in polygons.holes(outline)]
    glued = [(x, y - middle, size, area) for x, y, size, area in holes if x + size / 2 <= top + 0.01]
    # A perforation that runs on outside the timber takes no bolts.
    bolts = tuple(
        (x, y - middle)
        for x, y, size, _ in holes
        if x - size / 2 >= top and not (glued and abs(size - glued[0][2]) < 0.3)
    )
    measured: dict[str, Any] = {"Width": width, "Thickness": thickness, "BondedDepth": depth}
    notes = []
    if glued:
        notes.append(f"{len(glued)} hole{'s lie' if len(glued) > 1 else ' lies'} in the bonded area")
        grid = _grid(np.array(glued))
        measured |= grid
        if not grid and sum(area for *_, area in glued) > _LOOSE_HOLES * width * depth:
            doubts.append(f"the {len(glued)} holes in the bonded area are not one even grid, centred on the plate")
    loaded = max((x for x, _ in bolts), default=end)
    net_width = _net_width(outline, [hole[:3] for hole in holes], top, loaded)
    if net_width < 0.997 * width:
        measured["NetWidth"] = net_width
    if end > 1:
        rim = polygons.crossings(polygons.edges(outline).reshape(-1, 4).tolist(), 0, max(loaded - 0.5, 0.5))
        if rim and abs((rim[0] + rim[-1]) / 2 - middle) > sideways_limit(width):
            doubts.append("the bare part of the plate is not in line with the bonded part")
    centred = Frame(frame.world([0.0, middle]), frame.axes)
    return Bond(centred, width, depth, max(end, 0.0), bolts, measured, tuple(doubts), tuple(notes))


def sideways_limit(width: float) -> float:
    """How far along the edge the line of force may lie from the middle of a plate."""
    return max(2.0, 0.02 * width)


def _centre_and_diameter(hole: Region) -> tuple[float, float, float]:
    centre = shapely.get_coordinates(hole.centroid)[0]
    radius = np.hypot(*(shapely.get_coordinates(hole) - centre).T).max()
    return float(centre[0]), float(centre[1]), 2 * float(radius)


def _levels(values: Array) -> Array:
    ordered = np.sort(values)
    levels: Array = ordered[np.diff(ordered, prepend=-np.inf) > 0.3]
    return levels


def _grid(holes: Array) -> dict[str, Any]:
    """The inputs that describe equal round holes in a full, even grid; nothing for any other pattern."""
    x, y, size, area = holes.T
    rows, columns = _levels(x), _levels(y)
    even = all(len(levels) < 3 or np.ptp(np.diff(levels)) < 0.3 for levels in (rows, columns))
    alike = np.ptp(size) < 0.3 and (area > 0.8 * np.pi * size**2 / 4).all()
    if not (even and alike and len(rows) * len(columns) == len(holes)) or abs(y.mean()) > max(size[0], 2.0):
        return {}
    grid: dict[str, Any] = {"HoleDiameter": float(size.mean()), "HoleDepth": float(-x.mean())}
    grid |= {"HoleRows": len(rows), "HolesPerRow": len(columns)}
    if len(rows) > 1:
        grid["HolePitch"] = grid["HoleRowPitch"] = float(np.diff(rows).mean())
    if len(columns) > 1:
        grid["HolePitch"] = float(np.diff(columns).mean())
    return grid


def _net_width(outline: Region, holes: list[tuple[float, float, float]], start: float, end: float) -> float:
    """The least steel across the plate: at each row of holes, and at any neck between `start` and `end`."""
    rim = polygons.edges(polygons.filled(outline)).reshape(-1, 4).tolist()
    turns = sorted({start, end, *(segment[0] for segment in rim if start < segment[0] < end)})
    stations = [x for a, b in itertools.pairwise(turns) if b - a > 0.2 for x in (a + 0.1, b - 0.1)]
    centres, _, sizes = np.array(holes).reshape(-1, 3).T
    widths = [np.inf]
    for x in (*stations, *_levels(centres).tolist()):
        cut = polygons.crossings(rim, 0, x)
        if cut:  # a hole that the line only grazes counts whole, which covers staggered rows
            widths.append(sum(cut[1::2]) - sum(cut[::2]) - float(sizes[np.abs(centres - x) < sizes / 2].sum()))
    return max(min(widths), 0.1)
