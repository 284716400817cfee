"""A stiffened panel, its stresses, and its division into strips.

x runs along the length a and the stiffeners, y across the width b, and z from the plate's mid-plane.
Units are N, mm and MPa. Tension is positive.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal

from bondplugin.mechanics.guards import RangeError, require_positive
from bondplugin.mechanics.sections import Point, Section, Wall

# The widest strip, as a phase of the shortest buckle that can form in it: three half-waves.
_WIDEST_PHASE = 3.2 * math.pi
MOST_STRIPS = 150
MOST_TERMS = 400


@dataclass(frozen=True)
class Stiffener:
    """A section whose origin lies at `y`, on the plate's +z face (`side` 1) or its −z face (`side` −1)."""

    y: float
    section: Section
    side: Literal[1, -1] = 1


@dataclass(frozen=True, kw_only=True)
class Panel:
    """A rectangular plate with hinged edges, and stiffeners of the same material along its whole length."""

    a: float
    b: float
    t: float
    E: float
    nu: float
    stiffeners: tuple[Stiffener, ...] = ()

    def __post_init__(self) -> None:
        require_positive(a=self.a, b=self.b, t=self.t, E=self.E)
        if not 0 <= self.nu < 0.5:
            raise RangeError(f"nu must be at least 0 and below 0.5, not {self.nu}")
        if min(self.a, self.b) < 10 * self.t:
            raise RangeError(f"a panel of {self.a:g} × {self.b:g} × {self.t:g} is no thin plate: a and b need 10·t")
        for stiffener in self.stiffeners:
            low, high = _reach(stiffener)
            if stiffener.side not in (1, -1):
                raise RangeError(f"a stiffener's side must be 1 or -1, not {stiffener.side}")
            if not 0 < low < high < self.b:
                raise RangeError(f"the stiffener at y = {stiffener.y:g} does not lie within the width {self.b:g}")
        for one, other in combinations(self.stiffeners, 2):
            lows, highs = zip(_reach(one), _reach(other), strict=True)
            if one.side == other.side and max(lows) < min(highs):
                raise RangeError(f"the stiffeners at y = {one.y:g} and y = {other.y:g} overlap")


def _reach(stiffener: Stiffener) -> tuple[float, float]:
    ys = [y for y, _ in stiffener.section.outline]
    return stiffener.y + min(ys), stiffener.y + max(ys)


@dataclass(frozen=True, kw_only=True)
class Stresses:
    """Membrane stresses, constant along x.

    The longitudinal stress runs from `sigma_1` at y = 0 to `sigma_2` at y = b, and acts in the stiffeners too.
    `sigma_z` acts along y (the name is that of EN 1993-1-5). It and `tau` are uniform, and act in the plate alone.
    """

    sigma_1: float = 0.0
    sigma_2: float = 0.0
    sigma_z: float = 0.0
    tau: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not math.isfinite(value):
                raise RangeError(f"{name} must be a finite number, not {value}")

    def sigma_x(self, share: float) -> float:
        """The longitudinal stress at y = share·b."""
        return self.sigma_1 + (self.sigma_2 - self.sigma_1) * share


@dataclass(frozen=True)
class Strip:
    wall: Wall
    in_plate: bool
    bending_bubbles: int  # shape functions beyond the cubic, for deflection
    membrane_bubbles: int  # and beyond the linear, for each in-plane displacement


@dataclass(frozen=True)
class Mesh:
    strips: tuple[Strip, ...]
    terms: int
    feet: tuple[tuple[Point, ...], ...]  # for each stiffener, where it meets the plate


def compression(panel: Panel, stresses: Stresses, wall: Wall) -> float:
    """The greatest principal compression in a wall, as a positive number, or zero."""
    sigma_x = min(stresses.sigma_x(y / panel.b) for y, _ in (wall.start, wall.end))
    if not _in_plate(wall):
        return max(0.0, -sigma_x)
    radius = math.hypot((sigma_x - stresses.sigma_z) / 2, stresses.tau)
    if stresses.tau == 0:
        return max(0.0, -sigma_x, -stresses.sigma_z)
    return max(0.0, radius - (sigma_x + stresses.sigma_z) / 2)


def first_guess(panel: Panel, stresses: Stresses) -> float:
    """A rough factor at which the weakest wall buckles, to size the first mesh; infinite with no compression."""
    guess = math.inf
    for wall in _walls(panel)[0]:
        if sigma := compression(panel, stresses, wall):
            span = min(math.dist(wall.start, wall.end), panel.a)
            guess = min(guess, 7 * math.pi**2 * _rigidity(panel, wall) / (span**2 * sigma))
    return guess


def divide(panel: Panel, stresses: Stresses, *, factor: float, density: float) -> Mesh:
    """Strips and terms for every buckle that can form below `factor`; `density` above 1 refines both.

    A wave of number k stores bending energy D·k⁴, and the stresses can release at most σ·t·k², σ being the
    principal compression. So no wave shorter than k² = factor·σ·t/D matters, along a wall or across it.
    """

    def wavenumber(wall: Wall) -> float:
        return math.sqrt(factor * compression(panel, stresses, wall) / _rigidity(panel, wall))

    def split(wall: Wall) -> Iterator[Strip]:
        width, in_plate = math.dist(wall.start, wall.end), _in_plate(wall)
        # Even with no stress, a strip must follow the longest wave as it dies away.
        phase = density * width * max(wavenumber(wall), 2 * math.pi / panel.a)
        if phase > _WIDEST_PHASE:
            middle = ((wall.start[0] + wall.end[0]) / 2, (wall.start[1] + wall.end[1]) / 2)
            yield from split(Wall(wall.start, middle, wall.thickness))
            yield from split(Wall(middle, wall.end, wall.thickness))
        else:
            bending = 4 if phase > math.pi else 2 if phase > 1 or in_plate else 0
            yield Strip(wall, in_plate, bending, 3 if bending == 4 else 1)

    walls, feet = _walls(panel)
    needed = panel.a / math.pi * max(map(wavenumber, walls))
    terms = math.ceil(density * max(needed, 8 if stresses.tau else 3))
    strips: list[Strip] = []
    for strip in (strip for wall in walls for strip in split(wall)):
        strips.append(strip)
        if len(strips) > MOST_STRIPS or terms > MOST_TERMS:
            raise RangeError(
                f"the panel needs more than the strip solver's {MOST_STRIPS} strips or {MOST_TERMS} terms: "
                "it is very long or wide for its buckles, or has very many stiffeners; use a shell analysis"
            )
    return Mesh(tuple(strips), terms, feet)


def _in_plate(wall: Wall) -> bool:
    return wall.start[1] == wall.end[1] == 0


def _rigidity(panel: Panel, wall: Wall) -> float:
    """D/t."""
    return panel.E * wall.thickness**2 / (12 * (1 - panel.nu**2))


def _walls(panel: Panel) -> tuple[list[Wall], tuple[tuple[Point, ...], ...]]:
    """The plate, cut at each stiffener's feet, followed by the stiffeners' walls; and those feet."""
    cuts: list[float] = []

    def placed(stiffener: Stiffener, point: Point) -> Point:
        y = stiffener.y + point[0]
        if point[1]:
            return y, stiffener.side * point[1]
        # Feet that face each other share a line: a sliver between them would ruin the matrices.
        y = next((cut for cut in cuts if abs(cut - y) < panel.t / 50), y)
        cuts.append(y)
        return y, 0.0

    ribs, feet = [], []
    for stiffener in panel.stiffeners:
        own = [
            Wall(placed(stiffener, wall.start), placed(stiffener, wall.end), wall.thickness)
            for wall in stiffener.section.walls(t=panel.t)
        ]
        feet.append(tuple(point for wall in own for point in (wall.start, wall.end) if point[1] == 0))
        ribs += own
    plate = [Wall((y0, 0.0), (y1, 0.0), panel.t) for y0, y1 in pairwise(sorted({0.0, panel.b, *cuts}))]
    return plate + ribs, tuple(feet)
