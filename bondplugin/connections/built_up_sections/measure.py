"""Measuring the cross-section of parts that lie along each other."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.contacts import Contact
from bondplugin.geometry.frames import PARALLEL, Array, Frame, cross
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.scene import Scene
from bondplugin.model.parts import Part

_PLUMB = 0.966  # cosine of 15°
_STEEPEST = 0.5  # cosine of a pitch of 60°
_SQUARE = 0.996  # cosine of 5°


def axis_of(scene: Scene, part: Part) -> Array:
    box = scene.box(part)
    return np.asarray(box.frame.axes[box.half.argmax()])


def length_of(scene: Scene, part: Part) -> float:
    return 2 * float(scene.box(part).half.max())


@dataclass(frozen=True, eq=False)
class Touch:
    """Where a bar lies along another, or along a panel, which is then the second."""

    first: Part
    second: Part
    contacts: tuple[Contact, ...]
    axis: Array

    def other(self, part: Part) -> Part:
        return self.first if part is self.second else self.second

    @cached_property
    def patches(self) -> list[Array]:
        """The corners of each piece of contact, in the world."""
        return [
            contact.frame.world(shapely.get_coordinates(piece))
            for contact in self.contacts
            for piece in polygons.pieces(contact.region)
        ]

    @property
    def length(self) -> float:
        return float(np.ptp(np.vstack(self.patches) @ self.axis))


@dataclass(frozen=True, eq=False)
class Section:
    length: float
    shear_axis: str
    parts: Mapping[Part, Mapping[str, Any]]  # by field name
    areas: Mapping[Part, float]
    seams: Mapping[Touch, tuple[float, int]]  # mean width, and the number of separate lines
    doubts: tuple[str, ...]


def measure_section(
    scene: Scene,
    parts: Sequence[Part],
    own: Sequence[Touch],
    panels: Collection[Part],
    touches: Mapping[Part, Sequence[Touch]],
) -> Section | None:
    """In a frame whose x and y are the section's y and z. None if a part has no cross-section."""
    main = max(own, key=lambda touch: (touch.second in panels, round(touch.contacts[0].area)))
    up, axis, shear_axis = main.contacts[0].normal, main.axis, "z"
    if main.second not in panels:
        # In a rafter the load lies in the vertical plane through the axis. A column has no such plane.
        plumb = _PLUMB * max(float(np.hypot(*axis[:2])), _STEEPEST)
        if abs(cross(up, axis)[2]) > plumb:
            up = cross(up, axis)
        elif abs(up[2]) <= plumb:
            shear_axis = "both"
    frame = Frame.at(main.contacts[0].frame.origin, axis, cross(-up if up[2] < -1e-6 else up, axis))

    measured: dict[Part, dict[str, Any]] = {}
    areas, doubts = {}, []
    bars = np.vstack([scene.points(part, frame) for part in parts if part not in panels])
    for part in parts:
        along = np.clip(scene.points(part, frame)[:, 2], bars[:, 2].min(), bars[:, 2].max())
        measured[part] = {"PartExtent": (round(float(along.min()), 1), round(float(along.max()), 1))}
        if part in panels:
            ribs = [touch for touch in own if touch.second is part]
            region = _strip(scene, frame, ribs, [touch for touch in touches[part] if touch not in ribs])
            measured[part]["PanelStrip"] = _grain_words(scene, part, axis)
            if len(ribs) > 1 or abs(ribs[0].contacts[0].normal @ frame.y) < _SQUARE:
                doubts.append("A panel is covered on one rib, or as one of two parallel skins, and not in a box")
        else:
            region, prismatic = _cross_section(scene, part, frame, float(along.min()), float(along.max()))
            if not prismatic:
                doubts.append(f"The section of {part.name or part.id} varies, and only prismatic beams are covered")
        if region.is_empty:
            scene.decline(part.id, "no cross-section of it could be cut")
            return None
        areas[part] = round(float(region.area), 1)
        measured[part]["PartOutline"] = tuple(
            tuple(
                tuple(map(tuple, np.round(ring.coords[:-1], 4).tolist())) for ring in (piece.exterior, *piece.interiors)
            )
            for piece in polygons.pieces(region)
        )
    seams = {touch: (sum(c.area for c in touch.contacts) / touch.length, _lines(touch, frame)) for touch in own}
    for touch in own:
        if _has_gaps(touch):
            doubts.append(
                f"{touch.first.name or touch.first.id} is not in contact all along; only whole lines are covered"
            )
    return Section(max(touch.length for touch in own), shear_axis, measured, areas, seams, tuple(doubts))


def _cross_section(scene: Scene, part: Part, frame: Frame, start: float, end: float) -> tuple[Region, bool]:
    """The largest cut, and whether the rest are like it. Holes for bolts and cuts at the very ends do not count."""
    prism = scene.prism(part)
    if prism is None or abs(prism.axis @ frame.z) < PARALLEL:
        prism = scene.prism(part, frame.z)
    plain = prism is not None and prism.uniform and max(prism.start_cut, prism.end_cut) < 0.1 * (end - start)
    shares = [0.503] if plain else np.linspace(0.103, 0.897, 23).tolist()
    cuts = [scene.section(part, frame.lifted(start + share * (end - start))) for share in shares]
    largest = max(cuts, key=lambda cut: cut.area)
    size = float(np.sqrt(largest.area))
    bolted = part.fixing == "bolted" or any(each.fixing == "bolted" for each in scene.fasteners_at(part))
    alike = [
        np.allclose(cut.bounds, largest.bounds, rtol=0, atol=0.05 * size) and (bolted or cut.area > 0.85 * largest.area)
        for cut in cuts
    ]
    return largest, all(alike)


def _strip(scene: Scene, frame: Frame, ribs: Sequence[Touch], others: Sequence[Touch]) -> Region:
    """The rib's share of a panel, to the edge or half way to the next rib, as a rectangle centred on the rib."""
    contact = frame.local(np.vstack(ribs[0].patches))
    (y_0, z, x_0), (y_1, _, x_1) = contact.min(axis=0), contact.max(axis=0)
    centre, points = (y_0 + y_1) / 2, scene.points(ribs[0].second, frame)
    low, high = points[:, 0].min(), points[:, 0].max()
    for other in others:
        theirs = frame.local(np.vstack(other.patches))
        beside = min(theirs[:, 2].max(), x_1) - max(theirs[:, 2].min(), x_0) > 0.5 * (x_1 - x_0)
        if beside and abs(other.axis @ frame.z) > _SQUARE and abs(theirs[0, 1] - z) < 10:
            middle = (centre + (theirs[:, 0].min() + theirs[:, 0].max()) / 2) / 2
            low, high = (max(low, middle), high) if middle < centre else (low, min(high, middle))
    return shapely.box(centre - (high - low) / 2, points[:, 1].min(), centre + (high - low) / 2, points[:, 1].max())


def _grain_words(scene: Scene, panel: Part, axis: Array) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The values of FaceGrain that put the grain along the rib, and those that put it across."""
    box, sheet = scene.box(panel), scene.sheet(panel)
    normal = box.frame.axes[box.half.argmin()]
    directions: dict[str, Array] = {}
    if sheet and sheet.length > 1.01 * sheet.width:
        directions |= {"long": sheet.frame.x, "short": sheet.frame.y}
    if abs(normal[2]) < _SQUARE:
        slope = Frame.at(box.frame.origin, normal, np.array([0.0, 0.0, 1.0]))
        directions |= {"vertical": slope.x, "horizontal": slope.y}
    along, across = (
        tuple(word for word, grain in directions.items() if abs(grain @ way) > _SQUARE)
        for way in (axis, cross(axis, normal))
    )
    return along, across


def _lines(touch: Touch, frame: Frame) -> int:
    """Faces that meet round a corner, as in a groove, are one line."""
    reach = 0.1 + max(abs(contact.gap) for contact in touch.contacts)
    traces = [shapely.multipoints(frame.local(patch)[:, :2]).convex_hull.buffer(reach) for patch in touch.patches]
    return len(polygons.pieces(shapely.union_all(traces)))


def _has_gaps(touch: Touch) -> bool:
    spans = sorted((float((patch @ touch.axis).min()), float((patch @ touch.axis).max())) for patch in touch.patches)
    reach, missing = spans[0][0], 0.0
    for low, high in spans:
        missing, reach = missing + max(low - reach, 0.0), max(reach, high)
    return missing > 0.1 * touch.length
