"""Bars and profiles: one cross-section along an axis."""

from dataclasses import dataclass, replace

import numpy as np

from bondplugin.geometry.frames import Array, Frame, unit
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.surface import Surface

_SIDE = 0.002  # a side's normal leans no more than this along the axis
_STATIONS = (0.503, 0.291, 0.717)


@dataclass(frozen=True, eq=False)
class Prism:
    """The axis is the frame's z, from 0 to `length`. Its x is normal to the largest side."""

    frame: Frame
    length: float  # over all
    section: Region  # the largest of three cuts, with its holes
    start_cut: float  # the length at z = 0 over which the section is not whole: a mitre or a snipe
    end_cut: float
    uniform: bool  # no hole, notch or taper between the two end cuts

    @property
    def axis(self) -> Array:
        return self.frame.z

    @property
    def ends(self) -> Array:
        """The two ends of the line through the section's centroid."""
        centre = self.section.centroid
        return self.frame.world([[centre.x, centre.y, 0.0], [centre.x, centre.y, self.length]])

    def placed(self, placement: Array) -> "Prism":
        return replace(self, frame=self.frame.placed(placement))


def measure_prism(surface: Surface, axis: Array | None = None) -> Prism | None:
    """The prism along `axis`, or along the direction to which most of the surface is parallel."""
    axis = _main_axis(surface) if axis is None else unit(axis)
    if axis is None:
        return None
    sides = np.abs(surface.normals @ axis) < _SIDE
    if not sides.any():
        return None
    planes = surface.planes
    flat = np.abs(planes.normals @ axis) < _SIDE
    across = planes.normals[flat.argmax()] if flat.any() else surface.normals[sides.argmax()]
    frame = Frame.at(surface.box.frame.origin, axis, across)
    heights = frame.local(surface.triangles)[..., 2]
    start, length = float(heights.min()), float(np.ptp(heights))
    frame = frame.lifted(start)
    spans = np.sort(heights[~sides & (surface.areas > surface.tolerance**2)] - start, axis=1)[:, ::2]
    start_cut = _reach(spans, surface.tolerance)
    end_cut = _reach(length - spans[:, ::-1], surface.tolerance)
    between = (spans[:, 1] > start_cut + surface.tolerance) & (spans[:, 0] < length - end_cut - surface.tolerance)
    uniform = not between.any() and start_cut + end_cut < length
    stations = [(start_cut + length - end_cut) / 2] if uniform else [share * length for share in _STATIONS]
    section = max((surface.section(frame.lifted(z)) for z in stations), key=lambda region: region.area)
    return None if section.is_empty else Prism(frame, length, section, start_cut, end_cut, uniform)


def _main_axis(surface: Surface) -> Array | None:
    normals = surface.planes.normals[:16]
    candidates = np.cross(normals[:, None], normals[None]).reshape(-1, 3)
    sines = np.linalg.norm(candidates, axis=1)
    if not (sines > 0.05).any():
        return None
    candidates = candidates[sines > 0.05] / sines[sines > 0.05, None]
    shares = surface.areas @ (np.abs(surface.normals @ candidates.T) < _SIDE)
    axis: Array = candidates[shares.argmax()]
    return axis


def _reach(spans: Array, tolerance: float) -> float:
    """How far the intervals that start at 0 reach without a break."""
    reach = 0.0
    for low, high in spans[np.argsort(spans[:, 0])].tolist():
        if low > reach + tolerance:
            break
        reach = max(reach, high)
    return reach if reach > tolerance else 0.0
