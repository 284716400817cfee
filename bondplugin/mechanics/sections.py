"""Cross-sections of stiffeners, and area properties of polygons. Lengths are in mm.

A section stands on the face of a plate. y runs across the plate, from the middle of the section's foot (for an
angle, from the middle of its upright leg). z is normal to the plate, from its face.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive

Point = tuple[float, float]
Shape = Literal["flat", "angle", "tee", "box", "trapezoid"]
Foot = Literal["web", "flange"]

_CHORDS_PER_CORNER = 24


@dataclass(frozen=True)
class AreaProperties:
    """Area, centroid, and second moments about the centroid: I_y = ∫z² dA, I_z = ∫y² dA, I_yz = ∫yz dA."""

    area: float
    y_c: float
    z_c: float
    I_y: float
    I_z: float
    I_yz: float


def polygon_properties(outline: ArrayLike, holes: Sequence[ArrayLike] = ()) -> AreaProperties:
    """Properties of a simple polygon of points (y, z) with holes, by Green's theorem. Rings may run either way."""
    rings = [np.asarray(ring, dtype=float) for ring in (outline, *holes)]
    if any(ring.ndim != 2 or ring.shape[1] != 2 or len(ring) < 3 or not np.isfinite(ring).all() for ring in rings):
        raise RangeError("each ring of a polygon needs at least three finite points (y, z)")
    origin = rings[0].mean(axis=0)  # keeps the digits of a section that lies far from (0, 0)
    integrals = _integrals(rings[0] - origin) - sum(_integrals(ring - origin) for ring in rings[1:])
    area, s_y, s_z, yy, zz, yz = (float(value) for value in integrals)
    require_positive(area=area)
    y, z = s_y / area, s_z / area
    return AreaProperties(
        area, float(origin[0]) + y, float(origin[1]) + z, zz - area * z * z, yy - area * y * y, yz - area * y * z
    )


def _integrals(ring: Array) -> Array:
    """∫1, ∫y, ∫z, ∫y², ∫z² and ∫yz over the inside of a ring."""
    (y0, z0), (y1, z1) = ring.T, np.roll(ring, -1, axis=0).T
    cross = y0 * z1 - y1 * z0
    weights = [
        np.full_like(cross, 1 / 2),
        (y0 + y1) / 6,
        (z0 + z1) / 6,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        (z0 * z0 + z0 * z1 + z1 * z1) / 12,
        (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0) / 24,
    ]
    integrals: Array = np.array(weights) @ cross * np.sign(cross.sum())
    return integrals


@dataclass(frozen=True)
class Wall:
    """A thin wall between two points (y, z) of its mid-line. Walls are joined where they share a point."""

    start: Point
    end: Point
    thickness: float


@dataclass(frozen=True)
class Section:
    """A stiffener's section. Make one with `flat`, `angle`, `tee`, `box` or `trapezoid`."""

    shape: Shape
    h: float  # overall height above the plate's face
    w: float  # overall width
    tw: float  # thickness of the web, or of every wall
    tf: float | None  # thickness of the flange of an angle or tee
    closed: bool  # a cell of its own, or together with the plate
    bonded_width: float  # of the flat faces that lie on the plate
    area: float
    y_c: float
    z_c: float
    I_y: float  # about the centroid, for bending out of the plate's plane
    I_z: float
    I_t: float  # St Venant's constant; see each shape
    I_w: float  # warping constant about the foot; zero where it is neglected
    outline: tuple[Point, ...] = field(repr=False)
    holes: tuple[tuple[Point, ...], ...] = field(repr=False)
    mid_lines: tuple[Wall, ...] = field(repr=False)  # points with z = 0 are fixed to the plate

    @property
    def I_p(self) -> float:
        """Polar second moment of area about the foot, y = z = 0."""
        return self.I_y + self.I_z + self.area * (self.y_c**2 + self.z_c**2)

    def walls(self, *, t: float) -> tuple[Wall, ...]:
        """The walls on a plate of thickness `t`, with z from its mid-plane, to which the feet are extended."""

        def lifted(point: Point) -> Point:
            return point[0], point[1] + t / 2 if point[1] else 0.0

        return tuple(Wall(lifted(wall.start), lifted(wall.end), wall.thickness) for wall in self.mid_lines)


def flat(*, h: float, tw: float) -> Section:
    """A flat bar standing on its edge. I_t = h·tw³/3, as for a thin wall."""
    require_positive(h=h, tw=tw)
    _require(h >= tw, f"a flat stiffener stands on its edge, so h = {h:g} must be at least tw = {tw:g}")
    outline = [(-tw / 2, 0), (tw / 2, 0), (tw / 2, h), (-tw / 2, h)]
    return _section("flat", outline, _chain([(0, 0), (0, h)], tw), tw=tw, bonded_width=tw, I_t=h * tw**3 / 3)


def tee(*, h: float, tw: float, bf: float, tf: float, foot: Foot = "web") -> Section:
    """A tee standing on the edge of its web, or lying on its flange. I_t = Σb·t³/3."""
    return _flanged("tee", h, tw, bf, tf, foot, left=-bf / 2)


def angle(*, h: float, tw: float, bf: float, tf: float, foot: Foot = "web", towards: Literal[1, -1] = 1) -> Section:
    """An angle whose upright leg is h × tw. The other leg, bf × tf overall, points `towards` +y or −y.

    That leg is at the top, or lies on the plate if `foot` is "flange". I_t = Σb·t³/3.
    """
    _require(towards in (1, -1), f"towards must be 1 or -1, not {towards}")
    return _flanged("angle", h, tw, bf, tf, foot, left=-tw / 2 if towards == 1 else tw / 2 - bf)


def _flanged(shape: Shape, h: float, tw: float, bf: float, tf: float, foot: Foot, left: float) -> Section:
    require_positive(h=h, tw=tw, bf=bf, tf=tf)
    _require(h > tf and bf > tw, f"a {shape} needs h > tf and bf > tw, not h={h:g}, tf={tf:g}, bf={bf:g}, tw={tw:g}")
    _require(foot in ("web", "flange"), f"foot must be 'web' or 'flange', not {foot!r}")
    right, under, on_web = left + bf, h - tf, foot == "web"
    half = [(tw / 2, 0), (tw / 2, under), (right, under), (right, h)]
    outline = [*half, (left, h), (left, under), (-tw / 2, under), (-tw / 2, 0)]
    z = h - tf / 2 if on_web else tf / 2
    tips = [y for y in (left, right) if abs(y) > tw / 2 * (1 + 1e-9)]
    walls = _chain([(0, 0), (0, z)] if on_web else [(0, 0), (0, z), (0, h)], tw)
    walls += [Wall((0, z), (y, z), tf) for y in tips]
    return _section(
        shape,
        outline if on_web else [(y, h - height) for y, height in outline],
        walls,
        tw=tw,
        tf=tf,
        bonded_width=tw if on_web else bf,
        I_t=(under * tw**3 + bf * tf**3) / 3,
        I_w=z**2 * tf * sum(abs(y) ** 3 for y in tips) / 3 if on_web else 0.0,
    )


def box(*, h: float, w: float, tw: float, r_outer: float = 0.0, r_inner: float | None = None) -> Section:
    """A rectangular hollow section lying on a face of width `w`. `r_inner` defaults to `r_outer` − `tw`, or zero.

    I_t is Bredt's plus the walls' own. The solver's walls meet in sharp corners; where the corners are round,
    the walls are thinned in the ratio of the two I_y, so that they are no stiffer than the real section.
    """
    require_positive(h=h, w=w, tw=tw)
    r_inner = max(r_outer - tw, 0.0) if r_inner is None else r_inner
    require_non_negative(r_outer=r_outer, r_inner=r_inner)
    _require(min(h, w) > 2 * tw, f"a hollow section of {h:g} × {w:g} has no room for walls of {tw:g}")
    _require(
        2 * r_outer < min(h, w) and 2 * r_inner <= min(h, w) - 2 * tw and r_outer - r_inner < 2 * tw,
        f"corner radii of {r_outer:g} and {r_inner:g} do not fit a hollow section of {h:g} × {w:g} × {tw:g}",
    )
    outline, hole = _rounded(w, h, r_outer, h / 2), _rounded(w - 2 * tw, h - 2 * tw, r_inner, h / 2)
    sharp = (w * h**3 - (w - 2 * tw) * (h - 2 * tw) ** 3) / 12
    thickness = tw * min(1.0, polygon_properties(outline, [hole]).I_y / sharp) if r_outer else tw
    y, low, high = (w - tw) / 2, tw / 2, h - tw / 2
    walls = _chain([(-y, 0), (-y, low), (-y, high), (y, high), (y, low), (y, 0)], thickness)
    walls.append(Wall((-y, low), (y, low), thickness))
    radius = (r_outer + r_inner) / 2
    perimeter = 2 * (w + h - 2 * tw) - 2 * radius * (4 - math.pi)
    cell = (w - tw) * (h - tw) - radius**2 * (4 - math.pi)
    torsion = 4 * cell**2 * tw / perimeter + perimeter * tw**3 / 3
    return _section("box", outline, walls, hole=hole, tw=tw, bonded_width=w - 2 * r_outer, I_t=torsion)


def trapezoid(*, h: float, w: float, w_top: float, tw: float) -> Section:
    """A trough standing on the edges of its two webs, with outer widths `w` at the plate and `w_top` at the top.

    I_t is Bredt's for the cell that the plate closes, taking the plate to be no thicker than the trough.
    """
    require_positive(h=h, w=w, w_top=w_top, tw=tw)
    slope = (w - w_top) / 2 / h
    cut = tw * math.hypot(1, slope)  # a web's thickness, measured along y

    def web(z: float, inset: float) -> float:
        return w / 2 - slope * z - inset * cut

    _require(
        h > 2 * tw and min(web(0, 1), web(h - tw, 1)) > 0,
        f"a trough {h:g} high and {w:g} to {w_top:g} wide has no room for walls of {tw:g}",
    )
    half = [(web(h - tw, 1), h - tw), (web(0, 1), 0), (w / 2, 0), (w_top / 2, h)]
    z = h - tw / 2
    low, high = web(0, 0.5), web(z, 0.5)
    perimeter = 2 * (low + high + math.hypot(low - high, z))
    return _section(
        "trapezoid",
        half + [(-y, height) for y, height in reversed(half)],
        _chain([(-low, 0), (-high, z), (high, z), (low, 0)], tw),
        tw=tw,
        bonded_width=2 * cut,
        I_t=4 * ((low + high) * z) ** 2 * tw / perimeter,
    )


def _section(
    shape: Shape,
    outline: Sequence[Point],
    walls: Sequence[Wall],
    *,
    tw: float,
    bonded_width: float,
    I_t: float,
    I_w: float = 0.0,
    tf: float | None = None,
    hole: Sequence[Point] = (),
) -> Section:
    holes = (tuple(hole),) if hole else ()
    own = polygon_properties(outline, holes)
    w, h = (float(extent) for extent in np.ptp(outline, axis=0))
    return Section(
        shape=shape,
        h=h,
        w=w,
        tw=tw,
        tf=tf,
        closed=shape in ("box", "trapezoid"),
        bonded_width=bonded_width,
        area=own.area,
        y_c=own.y_c,
        z_c=own.z_c,
        I_y=own.I_y,
        I_z=own.I_z,
        I_t=I_t,
        I_w=I_w,
        outline=tuple(dict.fromkeys(outline)),
        holes=holes,
        mid_lines=tuple(walls),
    )


def _chain(points: Sequence[Point], thickness: float) -> list[Wall]:
    return [Wall(start, end, thickness) for start, end in pairwise(points)]


def _rounded(w: float, h: float, radius: float, z_middle: float) -> list[Point]:
    """A rectangle about (0, z_middle) with round corners."""
    turns = np.linspace(0, math.pi / 2, _CHORDS_PER_CORNER + 1) if radius else [0.0]
    quarter = [(w / 2 - radius * (1 - math.cos(turn)), h / 2 - radius * (1 - math.sin(turn))) for turn in turns]
    half = quarter + [(-y, z) for y, z in reversed(quarter)]
    return [(y, z_middle + z) for y, z in half] + [(y, z_middle - z) for y, z in reversed(half)]


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise RangeError(message)
