"""Angles between two panels, for connectors and for joint lines alike."""

import math

import numpy as np

from bondplugin.geometry.frames import Array, angle_between, cross, unit

FLAT = 1.0  # degrees; panels that depart less from one plane are spliced
_UPRIGHT = math.sin(math.radians(10))
_LEVEL = math.cos(math.radians(5))
_UP = np.array([0.0, 0.0, 1.0])


def is_upright(normal: Array) -> bool:
    return abs(float(normal[2])) < _UPRIGHT


def is_level(normal: Array) -> bool:
    return abs(float(normal[2])) > _LEVEL


def fold_angle(first: Array, second: Array) -> float:
    """Degrees by which two panels depart from one plane. Each vector points out of its panel, towards the fold."""
    return round(angle_between(first, -second), 6)


def measure_fold(first: Array, second: Array) -> tuple[dict[str, float], str, tuple[str, ...]]:
    """FoldAngle and the slopes in the section normal to the fold, the fold's name, and notes on its axes."""
    angle = fold_angle(first, second)
    normal = cross(first, second)
    if normal @ normal < 1e-12:
        return {"FoldAngle": angle}, "fold", ()
    along = unit(normal)
    rise = math.degrees(math.asin(min(abs(float(along[2])), 1.0)))
    if rise > 80:
        note = "the fold is upright: H acts across the corner, and Q along its bisector, outward on panel 1"
        return {"FoldAngle": angle, "Slope1": angle / 2, "Slope2": angle / 2}, "corner", (note,)
    up = unit(_UP - along[2] * along)
    across = cross(along, up)
    if (first - second) @ across < 0:
        across = -across
    slopes = [math.degrees(math.atan2(x @ up, sign * (x @ across))) for x, sign in ((first, 1), (second, -1))]
    notes = (f"the fold rises at {rise:.0f}°: H and Q act in the section normal to it",) if rise > 1 else ()
    measured = {"FoldAngle": angle, "Slope1": round(slopes[0], 6), "Slope2": round(slopes[1], 6)}
    if is_upright(cross(first, along)) or is_upright(cross(second, along)):
        return measured, "corner", notes
    return measured, "valley" if sum(slopes) < 0 else "ridge", notes
