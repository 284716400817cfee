"""Recognises a plain extrusion, and finds the walls of its profile with plain arithmetic.

Most connectors are such shapes, and this is several times quicker than working from their faces.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondplugin.geometry.frames import Frame
from bondplugin.geometry.polygons import closed_rings
from bondplugin.geometry.surface import Surface

_MOST_TRIANGLES = 160
_EXACT = 0.01  # mm


@dataclass(frozen=True, eq=False)
class Extrusion:
    """One profile without holes, drawn along the frame's z from 0 to `length`."""

    frame: Frame
    length: float
    corners: list[complex]  # x + iy, anticlockwise


class Wall(NamedTuple):
    """Where two sides of a profile face away from each other with only material between them."""

    origin: complex  # on its mid-line
    direction: complex
    thickness: float
    stretches: list[tuple[float, float]]  # along the direction from the origin; a tee's flange has two


def find_extrusion(surface: Surface) -> Extrusion | None:
    """None for any other shape, and for a plate that is drawn through its thickness."""
    if len(surface.areas) > _MOST_TRIANGLES:
        return None
    heights = surface.points @ surface.normals.T
    low, high = heights.min(axis=0), heights.max(axis=0)
    lengths = (high - low) * (np.minimum(heights - low, high - heights).max(axis=0) < _EXACT)
    best = int(lengths.argmax())
    length, axis = float(lengths[best]), surface.normals[best]
    if length < 1:
        return None
    frame = Frame.at(low[best] * axis, axis)
    at_start = (heights[:, best] < low[best] + _EXACT).reshape(-1, 3)
    counts = at_start.sum(axis=1)
    flat = frame.local(surface.points)[:, :2].round(6)
    rings = closed_rings((flat[:, 0] + 1j * flat[:, 1]).reshape(-1, 3)[at_start & (counts == 2)[:, None]].tolist())
    if len(rings) != 1:
        return None
    ring = rings[0]
    sides = list(zip(ring, ring[1:] + ring[:1], strict=True))
    area = sum((a.conjugate() * b).imag for a, b in sides) / 2
    square = surface.areas[(counts % 3 > 0) & (np.abs(surface.normals @ axis) < _EXACT / length)].sum()
    mantle, whole = length * sum(abs(b - a) for a, b in sides), float(surface.areas.sum())
    if abs(square - mantle) > 1e-4 * mantle or abs(whole - mantle - 2 * abs(area)) > 1e-4 * whole:
        return None
    if abs(area) >= length**2:
        return None
    return Extrusion(frame, length, _turning_points(ring if area > 0 else ring[::-1]))


def _turning_points(ring: list[complex]) -> list[complex]:
    """Points go one at a time, so that of two that all but coincide one stays."""
    i = 0
    while i < len(ring) and len(ring) > 3:
        before = ring[i - 1]
        point, chord = ring[i] - before, ring[(i + 1) % len(ring)] - before
        if abs((chord.conjugate() * point).imag) <= 0.2 * _EXACT * abs(chord):
            del ring[i]
        else:
            i += 1
    return ring


def find_walls(extrusion: Extrusion) -> list[Wall] | None:
    """The walls that are wider than they are thick. None where another side runs inside one, as in a channel."""
    corners = extrusion.corners
    sides = [(a, b, (b - a) / abs(b - a)) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    walls: list[Wall] = []
    for i, (start, end, direction) in enumerate(sides):
        for other_start, other_end, other_direction in sides[:i]:
            if (other_direction / direction).real > -0.9999:
                continue
            a, b = (other_end - start) / direction, (other_start - start) / direction
            thickness, low, high = (a.imag + b.imag) / 2, max(a.real, 0.0), min(b.real, abs(end - start))
            if thickness < 4 * _EXACT or min(high - low, extrusion.length) <= 1.01 * thickness:
                continue
            seen = [(corner - start) / direction for corner in corners]
            inside = any(_EXACT < p.imag < thickness - _EXACT and low + _EXACT < p.real < high - _EXACT for p in seen)
            if inside or abs(a.imag - b.imag) > _EXACT:
                return None
            if any(_cuts(p, q, (low + high) / 2, thickness) for p, q in zip(seen, seen[1:] + seen[:1], strict=True)):
                return None
            origin = start + 0.5j * thickness * direction
            for wall in walls:
                ends = [(origin + s * direction - wall.origin) / wall.direction for s in (low, high)]
                if math.isclose(wall.thickness, thickness, abs_tol=_EXACT) and all(abs(p.imag) < _EXACT for p in ends):
                    wall.stretches.append((min(p.real for p in ends), max(p.real for p in ends)))
                    break
            else:
                walls.append(Wall(origin, direction, thickness, [(low, high)]))
    return walls


def _cuts(p: complex, q: complex, x: float, thickness: float) -> bool:
    """Whether the side from p to q passes through a wall at the station x."""
    if (p.real > x) == (q.real > x):
        return False
    return _EXACT < p.imag + (x - p.real) / (q.real - p.real) * (q.imag - p.imag) < thickness - _EXACT
