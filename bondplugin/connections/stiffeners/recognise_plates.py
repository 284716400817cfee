"""The flat plates within a steel part, and what stands on their faces.

Everything is read from cuts, so it makes no difference whether a girder is one solid or many parts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame, unit
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.geometry.shapes import Shape
from bondplugin.model.parts import Part

THICKEST_BOND = 10.0  # mm between a plate and a profile that is said to be glued to it
LEVEL = 0.02  # sine of the slope below which neither edge is the higher
_NARROWEST = 15  # a plate's width over its thickness
_FILLET = 35.0  # a part's own flanges and ribs are cut this far from the face, clear of their root fillets
_SKIN = 0.3
_LONG_RUN = 200.0


@dataclass(frozen=True, eq=False)
class Plate:
    """The frame lies in the mid-plane. Once oriented, x runs along the girder and y downward."""

    part: Part
    frame: Frame
    thickness: float
    region: Region  # where it has its full thickness

    def turned(self, x: Array) -> "Plate":
        """The same plate with x along a direction, in a sense that does not depend on how it was modelled."""
        frame = Frame.at(self.frame.origin, self.frame.z, x if x @ [1, 0.013, 0.0017] > 0 else -x)
        slope = frame.y[2] if abs(frame.y[2]) > LEVEL else frame.y @ [0.017, 1, 0]
        if slope > 0:
            frame = Frame(frame.origin, frame.axes * [[1], [-1], [-1]])
        return replace(self, frame=frame, region=polygons.carried(self.region, self.frame, frame))


@dataclass(frozen=True, eq=False)
class Footprint:
    """Where a part stands on one face of a plate, or beside its edge; in the plate's frame."""

    part: Part
    side: int
    region: Region
    lift: float  # the gap under it
    height: float  # of the whole part above the face
    crosses: bool  # the part goes on past the other face, as a flange does

    @cached_property
    def direction(self) -> Array:
        """Of its longer side."""
        frame, _, _ = polygons.centred_frame(self.region, Frame(np.zeros(3), np.eye(3)))
        return frame.x[:2]

    @cached_property
    def bounds(self) -> Array:
        """A row for x and for y, each with its least and greatest value."""
        return np.array(self.region.bounds).reshape(2, 2).T

    @property
    def length(self) -> float:
        return float(np.ptp(self.bounds, axis=1).max())

    def runs_along(self, axis: int) -> bool:
        return bool(abs(self.direction[axis]) > 0.9)

    def drift(self, axis: int) -> float:
        """How far it strays sideways over its length."""
        return self.length * abs(float(self.direction[1 - axis]))


def plates_in(shape: Shape) -> list[tuple[Frame, float, Region]]:
    """Frame, thickness and region of each plate in a mesh: itself, or the webs and flanges of a section."""
    sheet = shape.sheet
    if sheet is not None and sheet.solid:
        wide = sheet.width >= _NARROWEST * sheet.thickness
        return [(sheet.frame, sheet.thickness, piece) for piece in polygons.pieces(sheet.outline) if wide]
    planes, found = shape.planes, []
    for one, other in combinations(np.flatnonzero(planes.areas[:16] > 0.05 * planes.areas[0]).tolist(), 2):
        if abs(planes.normals[one] @ planes.normals[other]) < PARALLEL:
            continue
        (frame, face), (back_frame, back) = shape.region(one), shape.region(other)
        offset = float(frame.local(back_frame.origin)[2])
        t = abs(offset)
        if not 1 <= t <= 150:
            continue
        common = polygons.common(face, polygons.carried(back, back_frame, frame))
        if common.area < (_NARROWEST * t) ** 2:
            continue
        middle, _, width = polygons.centred_frame(common, frame)
        common = polygons.carried(common, frame, middle)
        middle = middle.lifted(offset / 2)
        if width < _NARROWEST * t:
            continue
        inside, outside = (
            [shape.section(middle.lifted(s * z)) for s in (1, -1)] for z in (t / 2 - _SKIN, t / 2 + _SKIN)
        )
        region = polygons.common(polygons.common(*inside), common.envelope.buffer(2 * _FILLET, join_style="mitre"))
        within, *beyond = (polygons.common(cut, common).area / common.area for cut in (region, *outside))
        if within > 0.9 and max(beyond) < 0.5:
            found += [(middle, t, piece) for piece in polygons.pieces(region) if piece.area > (_NARROWEST * t) ** 2]
    return found


def footprints(scene: Scene, plate: Plate, neighbours: Sequence[Part]) -> list[Footprint]:
    """Of the neighbours, and of the flanges and ribs of the plate's own part."""
    found, reach = [], polygons.filled(plate.region).buffer(TOUCHING, join_style="mitre")
    for part in (plate.part, *neighbours):
        heights = scene.points(part, plate.frame)[:, 2]
        for side in (1, -1):
            low, high = (float(extreme(side * heights)) - plate.thickness / 2 for extreme in (np.min, np.max))
            level = _FILLET if part is plate.part else max(low, 0.0) + _SKIN
            if low > THICKEST_BOND + 0.01 or high < level + _SKIN:
                continue
            with scene.measuring(part.id):
                cut = scene.section(part, plate.frame.lifted(side * (plate.thickness / 2 + level)))
                found += [
                    Footprint(part, side, bar, max(low, 0.0), high, low < -plate.thickness - _FILLET)
                    for piece in polygons.pieces(cut)
                    for bar in _bars(piece)
                    if bar.intersects(reach)
                ]
    return found


def _bars(piece: Region) -> Iterator[Region]:
    """A footprint itself, or the bars of one that is a grid, as where ribs and flanges are one solid."""
    points = shapely.get_coordinates(piece)
    if min(np.ptp(points, axis=0)) < _LONG_RUN or piece.area > 0.5 * piece.convex_hull.area or len(points) > 600:
        yield piece
        return
    x, y = (np.unique(np.round(values, 2)) for values in points.T)
    full = shapely.contains_xy(piece, (x[:-1, None] + x[1:, None]) / 2, (y[:-1] + y[1:]) / 2)
    for cells, along, across, swap in ((full.T, x, y, False), (full, y, x, True)):
        row, place = np.diff(cells, axis=1, prepend=False, append=False).nonzero()
        start, end, row = along[place[::2]], along[place[1::2]], row[::2]
        corners = (across[row], start, across[row + 1], end) if swap else (start, across[row], end, across[row + 1])
        yield from polygons.pieces(shapely.union_all(shapely.box(*corners)[end - start > _LONG_RUN]))


def cut_above(scene: Scene, plate: Plate, foot: Footprint, axis: int, station: float, *more: Part) -> Region:
    """The section that stands on a footprint, cut normal to the plate's x (`axis` 0) or y, with parts joined to it.

    Its coordinates are the plate's other axis, and the distance from the plate's face.
    """
    across, up = plate.frame.axes[1 - axis], foot.side * plate.frame.z
    origin = plate.frame.origin + station * plate.frame.axes[axis] + plate.thickness / 2 * up
    frame = Frame(origin, np.array([across, up, unit(np.cross(across, up))]))
    cut = scene.section(foot.part, frame)
    if more:
        grown = shapely.buffer([cut, *(scene.section(part, frame) for part in more)], _SKIN, join_style="mitre")
        cut = shapely.union_all(grown).buffer(-_SKIN, join_style="mitre")
    # A hair above the face, so that nothing of the plate's own solid is left.
    cut = cut & shapely.box(-1e9, 0.004, 1e9, 1e9)
    low, high = foot.bounds[1 - axis]
    base = shapely.box(low, 0, high, foot.lift + (_FILLET if foot.part is plate.part else 0) + 2 * _SKIN)
    return next((piece for piece in polygons.pieces(cut) if piece.intersects(base)), polygons.EMPTY)


def oriented(plate: Plate, feet: Sequence[Footprint]) -> tuple[Plate, list[Footprint]]:
    """The plate and its footprints with x along the girder."""
    bounds = np.array(plate.region.bounds).reshape(2, 2).T
    size = np.ptp(bounds, axis=1)

    def claim(axis: int) -> tuple[bool, ...]:
        """What speaks for an axis, strongest first."""
        own = [foot for foot in feet if foot.runs_along(axis) and foot.length > 0.2 * min(size)]
        low, high = bounds[1 - axis]
        margin = 0.05 * size[1 - axis]
        edges = [
            [foot for foot in own if foot.bounds[1 - axis, 0] < low + margin],
            [foot for foot in own if foot.bounds[1 - axis, 1] > high - margin],
        ]
        inner = [foot for foot in own if foot not in edges[0] + edges[1]]
        flanges = all(any(foot.crosses for foot in edge) for edge in edges)
        return (
            bool(size[axis] > 4 * size[1 - axis]),
            flanges,
            any(foot.part.fixing == "bonded" for foot in inner),
            bool(own),
            bool(abs(plate.frame.axes[1 - axis, 2]) > 0.7 and all(edges)),
            bool(size[axis] >= size[1 - axis]),
        )

    axis = max((0, 1), key=claim)
    # In a tapered plate the outline is no guide to the exact direction.
    guides = [foot for foot in feet if foot.runs_along(axis) and foot.length > 0.5 * size[axis] and not foot.crosses]
    direction = np.eye(2)[axis]
    if guides and all(foot.drift(axis) > 2 for foot in guides) and not _rectangular(plate.region):
        direction = guides[0].direction
    turned = plate.turned(direction @ plate.frame.axes[:2])
    flip = round(float(turned.frame.z @ plate.frame.z))
    return turned, [
        replace(foot, side=flip * foot.side, region=polygons.carried(foot.region, plate.frame, turned.frame))
        for foot in feet
    ]


def _rectangular(region: Region) -> bool:
    return bool(region.convex_hull.area > 0.99 * region.envelope.area)
