"""Small operations on shapely polygons that the measures share."""

from typing import Any, TypeAlias

import numpy as np
import shapely

from bondplugin.geometry.frames import Array, Frame

Region: TypeAlias = Any  # a shapely Polygon or MultiPolygon, which may be empty

Bounds: TypeAlias = tuple[float, float, float, float]  # least x and y, then greatest
Segment: TypeAlias = list[float]  # x and y of its start, then of its end; plain floats are quickest for a few

_GRID = 1e-6  # mm
EMPTY: Region = shapely.Polygon()


def pieces(region: Region) -> list[Region]:
    """The separate polygons of any geometry, largest first, without its lines and points."""
    if region.geom_type == "Polygon":
        return [] if region.is_empty else [region]
    found = [piece for member in getattr(region, "geoms", ()) for piece in pieces(member)]
    return sorted(found, key=lambda piece: -piece.area)


def areal(geometry: Region) -> Region:
    """The geometry without the lines and points that an overlay may leave."""
    if geometry.geom_type in ("Polygon", "MultiPolygon"):
        return geometry
    return shapely.MultiPolygon(pieces(geometry))


def holes(region: Region) -> list[Region]:
    return [shapely.Polygon(ring) for piece in pieces(region) for ring in piece.interiors]


def filled(region: Region) -> Region:
    """The region without its holes."""
    found = pieces(region)
    if len(found) == 1:
        return shapely.polygons(found[0].exterior) if shapely.get_num_interior_rings(found[0]) else found[0]
    return shapely.union_all([shapely.Polygon(piece.exterior) for piece in found]) if found else EMPTY


def carried(region: Region, source: Frame, target: Frame) -> Region:
    """A region of one frame's plane, projected on another's."""
    matrix = source.axes[:2] @ target.axes[:2].T
    shift = target.axes[:2] @ (source.origin - target.origin)
    return shapely.transform(region, lambda points: points @ matrix + shift)


def without_slivers(region: Region, width: float) -> Region:
    """The region without those of its pieces that are on average narrower than `width`."""
    kept = [piece for piece in pieces(region) if 2 * piece.area > width * piece.exterior.length]
    return kept[0] if len(kept) == 1 else shapely.MultiPolygon(kept)


def from_triangles(triangles: Array, tolerance: float) -> Region:
    """The area that (n, 3, 2) triangles cover, with cracks closed and corners only where the outline turns."""
    polygons = shapely.polygons(triangles)
    try:
        region = shapely.coverage_union_all(polygons)
        sound = region.is_valid and shapely.minimum_clearance(region) > tolerance / 10
    except shapely.errors.GEOSException:
        sound = False
    if not sound:  # triangles overlap, or meet in the middle of an edge
        return merged(polygons[shapely.is_valid(polygons)], tolerance)
    return areal(shapely.simplify(region, tolerance / 2))


def common(a: Region, b: Region) -> Region:
    """The area in both. Without a grid, edges that all but coincide now and then make GEOS return a wrong region."""
    return areal(shapely.intersection(a, b, grid_size=_GRID))


def differing(a: Region, b: Region) -> float:
    """The area that lies in only one of the two."""
    return float(a.area + b.area - 2 * common(a, b).area)


def either(a: Region, b: Region) -> Region:
    return areal(shapely.union(a, b, grid_size=_GRID))


def merged(regions: Any, tolerance: float) -> Region:
    """The union of some regions, with the cracks between them closed and no corner where the outline runs straight."""
    whole = shapely.union_all(regions, grid_size=_GRID)
    grown = shapely.simplify(whole.buffer(tolerance, join_style="mitre"), tolerance / 10, preserve_topology=False)
    shrunk = grown.buffer(-tolerance, join_style="mitre")
    return without_slivers(shapely.simplify(shrunk, tolerance / 2, preserve_topology=False), tolerance)


def edges(region: Region) -> Array:
    """The (n, 2, 2) straight pieces of the boundary, each with the region on its left."""
    region = shapely.orient_polygons(region)
    if region.geom_type == "Polygon" and not shapely.get_num_interior_rings(region):
        points = shapely.get_coordinates(region)
        return np.concatenate([points[:-1, None], points[1:, None]], axis=1)
    rings = shapely.get_rings(shapely.get_parts(region))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    segments: Array = np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]
    return segments


def centred_frame(region: Region, frame: Frame) -> tuple[Frame, float, float]:
    """The frame, length and width of the smallest rectangle around a region; x runs along its longer side."""
    hull = shapely.get_coordinates(shapely.convex_hull(region))
    sides = hull[1:] - hull[:-1]
    lengths = np.hypot(sides[:, 0], sides[:, 1])
    along = sides / lengths[:, None]
    across = along[:, ::-1] * [-1, 1]
    x, y = hull @ along.T, hull @ across.T
    x_low, y_low = x.min(axis=0), y.min(axis=0)
    x_size, y_size = x.max(axis=0) - x_low, y.max(axis=0) - y_low
    areas = x_size * y_size
    # Among equals, as in a right-angled triangle, the shortest perimeter decides.
    best = np.where(areas <= 1.0001 * areas.min(), x_size + y_size, np.inf).argmin()
    centre = (x_low + x_size / 2)[best] * along[best] + (y_low + y_size / 2)[best] * across[best]
    direction = along[best] if x_size[best] >= y_size[best] else across[best]
    length, width = sorted((float(x_size[best]), float(y_size[best])), reverse=True)
    return Frame.at(frame.world(centre), frame.z, direction @ frame.axes[:2]), length, width


def _clipped(segment: Segment, axis: int, low: float, high: float) -> Segment:
    start, end = segment[axis], segment[axis + 2]
    span = (end - start) or 1.0
    first, last = (min(max(start, low), high) - start) / span, (min(max(end, low), high) - start) / span
    x, y, dx, dy = segment[0], segment[1], segment[2] - segment[0], segment[3] - segment[1]
    return [x + first * dx, y + first * dy, x + last * dx, y + last * dy]


def within(segments: list[Segment], axis: int, low: float, high: float) -> list[Segment]:
    """The parts of the segments whose x (axis 0) or y (axis 1) lies between two values."""
    end = axis + 2
    return [
        s if low <= s[axis] <= high and low <= s[end] <= high else _clipped(s, axis, low, high)
        for s in segments
        if (s[axis] >= low or s[end] >= low) and (s[axis] <= high or s[end] <= high)
    ]


def crossings(segments: list[Segment], axis: int, at: float) -> list[float]:
    """The other coordinate, ascending, wherever a segment crosses x = at (axis 0) or y = at (axis 1)."""
    other = 1 - axis
    return sorted(
        s[other] + (at - s[axis]) / (s[axis + 2] - s[axis]) * (s[other + 2] - s[other])
        for s in segments
        if (s[axis] > at) != (s[axis + 2] > at)
    )


def closed_rings(ends: list[complex]) -> list[list[complex]]:
    """The rings that consecutive pairs of points form, if exactly two meet at each point, as in a sound mesh."""
    links: dict[complex, list[complex]] = {}
    for a, b in zip(ends[::2], ends[1::2], strict=True):
        if a != b:
            links.setdefault(a, []).append(b)
            links.setdefault(b, []).append(a)
    if any(len(linked) != 2 or linked[0] == linked[1] for linked in links.values()):
        return []
    rings = []
    while links:
        start, (point, _) = links.popitem()
        ring = [start]
        while point != start:
            a, b = links.pop(point)
            ring.append(point)
            point = b if a == ring[-2] else a
        rings.append(ring)
    return rings
