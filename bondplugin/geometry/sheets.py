"""Panels and flat plates: a body between two parallel faces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame
from bondplugin.geometry.legs import Leg
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.surface import Surface

_MAIN_FACE = 0.3  # share of the largest parallel plane from which a plane counts as a face of the sheet


@dataclass(frozen=True, eq=False)
class Sheet:
    """The frame lies in the mid-plane, centred, with x along the longer side. The sign of z means nothing."""

    frame: Frame
    thickness: float
    length: float  # along x, over all
    width: float  # along y
    outline: Region  # where both faces are, so the full thickness; openings are its holes and notches
    silhouette: Region  # where either face is; larger than the outline at mitred and rebated edges
    lower: Region  # the face at -z
    upper: Region
    face_edges: tuple[Array, Array]  # of those two, as `polygons.edges` gives them
    solid: bool  # False for an I or a hollow section, which also lies between two faces

    @property
    def normal(self) -> Array:
        return self.frame.z

    @property
    def openings(self) -> list[Region]:
        return polygons.holes(self.outline)

    def placed(self, placement: Array) -> "Sheet":
        return replace(self, frame=self.frame.placed(placement))


def measure_sheet(surface: Surface) -> Sheet | None:
    """None where the body has no two main faces, or stands out beyond them as an angle or a tee does."""
    planes = surface.planes
    parallel = np.abs(planes.normals[:24] @ planes.normals.T) > PARALLEL
    # The two largest planes of each direction decide, so that many slots or layers do not.
    score = (parallel & (parallel.cumsum(axis=1) <= 2)) @ planes.areas
    main = int(score.argmax())
    frame = Frame.at(surface.triangles[(planes.labels == main).argmax(), 0], planes.normals[main])
    numbers, levels = surface.levels(frame)
    heights = (surface.points - frame.origin) @ frame.z
    slack = 3 * surface.tolerance
    areas = planes.areas[numbers]
    at_bottom, at_top = levels < heights.min() + slack, levels > heights.max() - slack
    if (at_bottom & at_top).any() or min(areas[at_bottom].sum(), areas[at_top].sum()) < _MAIN_FACE * areas.max():
        return None
    low, high = float(levels[at_bottom][0]), float(levels[at_top][0])
    frame = frame.lifted((low + high) / 2)
    lower, upper = (_face(surface, numbers[side].tolist(), frame) for side in (at_bottom, at_top))
    sheet = _between(lower, upper, frame, high - low, surface.tolerance)
    if sheet is None:
        return None
    solid = bool((at_bottom | at_top).all()) and _upright_sides(surface, frame, sheet.outline.area)
    solid = solid or _inner_area(surface, frame, high - low) > 0.6 * sheet.outline.area
    return sheet if solid else replace(sheet, solid=False)


def measure_facets(surface: Surface, legs: Sequence[Leg]) -> tuple[Sheet, ...]:
    """A sheet for each leg of a folded body, such as a whole roof, with its faces up to their mitres."""
    facets = []
    for leg in legs:
        numbers, levels = surface.levels(leg.frame)
        faces = []
        for height in (-leg.thickness / 2, leg.thickness / 2):
            planes = numbers[np.abs(levels - height) < 3 * surface.tolerance].tolist()
            found = polygons.pieces(_face(surface, planes, leg.frame))
            faces.append(shapely.MultiPolygon([piece for piece in found if piece.intersects(leg.outline)]))
        facets.append(_between(faces[0], faces[1], leg.frame, leg.thickness, surface.tolerance))
    return tuple(facet for facet in facets if facet is not None)


def _between(lower: Region, upper: Region, frame: Frame, thickness: float, tolerance: float) -> Sheet | None:
    outline = silhouette = lower
    if not shapely.equals_exact(lower, upper, tolerance, normalize=True):
        silhouette = shapely.simplify(polygons.either(lower, upper), tolerance)
        outline = shapely.simplify(polygons.common(lower, upper), tolerance)
    if outline.is_empty:
        return None
    centred, length, width = polygons.centred_frame(silhouette, frame)
    outline, silhouette, lower, upper = polygons.carried(np.array([outline, silhouette, lower, upper]), frame, centred)
    edges = polygons.edges(lower), polygons.edges(upper)
    return Sheet(centred, thickness, length, width, outline, silhouette, lower, upper, edges, solid=True)


def _face(surface: Surface, planes: list[int], frame: Frame) -> Region:
    regions = [polygons.carried(region, own, frame) for own, region in map(surface.region, planes)]
    return regions[0] if len(regions) == 1 else polygons.merged(regions, surface.tolerance)


def _upright_sides(surface: Surface, frame: Frame, area: float) -> bool:
    """Whether the two faces are about all that one sees from above and below."""
    return float(surface.areas @ np.abs(surface.normals @ frame.z)) < 2.5 * area


def _inner_area(surface: Surface, frame: Frame, thickness: float) -> float:
    """The lesser area of two cuts that miss both a central slot and the flanges of a section."""
    return min(float(surface.section(frame.lifted(share * thickness)).area) for share in (-0.213, 0.213))
