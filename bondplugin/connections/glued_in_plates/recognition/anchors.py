"""Where the force enters a plate that is glued in at one end only."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bondplugin.connections.glued_in_plates.recognition.blades import Bond, sideways_limit
from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame
from bondplugin.geometry.legs import Leg

_PLAY = 10.0  # mm by which a stated anchor may lie before a flange's face or a hole's centre


@dataclass(frozen=True)
class Anchor:
    free_length: float
    measured: dict[str, float]  # AnchorDistance and AnchorOffset, where the shape tells them
    flanged: bool
    doubts: tuple[str, ...] = ()
    nearest: float = 0.0  # the least AnchorDistance that the shape allows
    one_sided: bool = False  # a flange with no holes, all to one side of the plate


def find_anchor(bond: Bond, frame: Frame, legs: Sequence[Leg]) -> Anchor:
    """`frame` is the bond's, in the same coordinates as the other legs of the connector and of what is fixed to it."""
    flanges = [leg for leg in legs if abs(leg.normal @ frame.x) > 0.2]
    if not flanges:
        if any(abs(leg.normal @ frame.z) > PARALLEL for leg in legs) or bond.free_length < 1:
            reach = [float(_corners(leg, frame)[:, 0].max()) for leg in legs]
            return Anchor(max([bond.free_length, *reach]), {}, False)
        # With no hole, the plate's end is as far out as the force can act.
        distance = max((x for x, _ in bond.bolts), default=bond.free_length)
        measured = {"AnchorDistance": distance, "AnchorOffset": 0.0}
        nearest = min((x for x, _ in bond.bolts), default=0.0) - _PLAY
        return Anchor(distance, measured, False, _off_line([y for _, y in bond.bolts], bond), nearest)

    levels = [float((leg.frame.origin - frame.origin) @ leg.normal / (leg.normal @ frame.x)) for leg in flanges]
    free_length = max([bond.free_length, *(level for level in levels if level < bond.free_length + 50)])
    if max(levels) - min(levels) > 1 or any(abs(leg.normal @ frame.x) < PARALLEL for leg in flanges):
        return Anchor(free_length, {}, True)
    measured = {"AnchorDistance": max(levels[0], 0.0)}
    nearest = levels[0] - max(leg.thickness for leg in flanges) / 2 - _PLAY
    centres = [
        frame.local(leg.frame.world(shapely.get_coordinates(hole.centroid)[0]))
        for leg in flanges
        if not leg.rectangles
        for hole in polygons.holes(leg.outline)
    ]
    if centres:
        _, y, z = np.array(centres).T
        measured["AnchorOffset"] = round(float(abs(z.mean()) if z.min() < 0 < z.max() else np.abs(z).max()), 3)
        return Anchor(free_length, measured, True, _off_line(y.tolist(), bond), nearest)
    z = np.concatenate([_corners(leg, frame)[:, 2] for leg in flanges])
    if abs(z.min() + z.max()) < 1:
        measured["AnchorOffset"] = 0.0
    return Anchor(free_length, measured, True, (), nearest, bool(min(-z.min(), z.max()) < _PLAY))


def is_thinned(bond: Bond, frame: Frame, legs: Sequence[Leg]) -> bool:
    """Whether the plate goes on in its own plane with less thickness."""
    thickness = float(bond.measured["Thickness"])
    return any(
        abs(leg.normal @ frame.z) > PARALLEL
        and abs(frame.local(leg.frame.origin)[2]) < thickness / 2
        and leg.thickness < 0.95 * thickness
        for leg in legs
    )


def _corners(leg: Leg, frame: Frame) -> Array:
    return frame.local(leg.frame.world(shapely.get_coordinates(leg.outline)))


def _off_line(positions: list[float], bond: Bond) -> tuple[str, ...]:
    offset = abs(sum(positions)) / max(len(positions), 1)
    if offset <= sideways_limit(bond.width):
        return ()
    return (f"the bolt holes lie {offset:.0f} mm to one side of the middle of the plate",)
