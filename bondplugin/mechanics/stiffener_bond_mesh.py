"""Spline discretisation of a panel with a bonded stiffener.

The plate and each wall of the stiffener are thin shells. A displacement is a product of cubic splines along x and
splines across the section, so each strain is a short sum of (matrix along x) @ unknowns @ (matrix across).T. In a
wall, u runs along x, v along the wall and w normal to it. The first unknowns of a section are four for each fold
line: its displacements in x, y and z, and its rotation about x.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from bondplugin.mechanics.guards import Array
from bondplugin.mechanics.stiffener_bond_panel import BondedPanel, Imperfection

Strain = list[tuple[Array, Array]]  # a sum of (matrix along x) @ unknowns @ (matrix across).T
_GAUSS = {n: np.polynomial.legendre.leggauss(n) for n in (2, 3, 4)}


def gauss(breaks: Array, n: int) -> tuple[Array, Array]:
    """Points and weights of an n-point rule on each interval."""
    points, weights = _GAUSS[n]
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


def splines(breaks: Array, degree: int, coefficients: Array, at: Array, orders: int) -> list[Array]:
    """Values and derivatives, at the points `at`, of the splines whose coefficients are the columns given."""
    from scipy.interpolate import BSpline

    knots = np.concatenate([[breaks[0]] * degree, breaks, [breaks[-1]] * degree], dtype=float)
    spline = BSpline.construct_fast(knots, coefficients, degree)
    return [spline(at, order) for order in range(orders)]


def graded(length: float, first: float, growth: float, largest: float) -> Array:
    """Divisions of 0..length that start at about `first` and grow."""
    size = min(first, largest)
    marks = [0.0, size]
    while marks[-1] + min(size * growth, largest) / 2 < length:
        size = min(size * growth, largest)
        marks.append(marks[-1] + size)
    return np.array([mark / marks[-1] * length for mark in marks])


def _from_both_ends(length: float, first: float, growth: float, largest: float) -> Array:
    half = graded(length / 2, first, growth, largest)
    return np.concatenate([half, length - half[-2::-1]])


@dataclass(frozen=True)
class Wall:
    """A flat wall. `u`, `v` and `w` turn the section's unknowns into the wall's spline coefficients."""

    thickness: float
    direction: tuple[float, float]
    stretching: Array  # breaks of the quadratic splines of u and v
    bending: Array  # breaks of the cubic splines of w
    u: Array
    v: Array
    w: Array

    def in_plane(self, s: Array) -> list[Array]:
        """u, du/ds, v and dv/ds."""
        return [*splines(self.stretching, 2, self.u, s, 2), *splines(self.stretching, 2, self.v, s, 2)]

    def out_of_plane(self, s: Array) -> list[Array]:
        """w and its first two derivatives in s."""
        return splines(self.bending, 3, self.w, s, 3)


@dataclass(frozen=True)
class _Outline:
    thickness: float
    direction: tuple[float, float]
    stretching: Array
    bending: Array
    start: int
    end: int

    @property
    def inner_unknowns(self) -> int:
        return 2 * (len(self.stretching) - 1) + len(self.bending) - 2

    def wall(self, numbers: Iterator[int], size: int) -> Wall:
        u, v = np.zeros((2, len(self.stretching) + 1, size))
        w = np.zeros((len(self.bending) + 2, size))
        cy, cz = self.direction
        ends = ((self.start, 0, 1), (self.end, -1, -2))
        for node, edge, next_to_it in ends:
            x, y, z, rotation = range(4 * node, 4 * node + 4)
            u[edge, x] = 1
            v[edge, [y, z]] = cy, cz
            w[edge, [y, z]] = w[next_to_it, [y, z]] = -cz, cy
            w[next_to_it, rotation] = (self.bending[next_to_it] - self.bending[edge]) / 3
        for row in (*u[1:-1], *v[1:-1], *w[2:-2]):
            row[next(numbers)] = 1
        return Wall(self.thickness, self.direction, self.stretching, self.bending, u, v, w)


class Mesh:
    """Breaks along x and the walls of the section; the plate is the first wall and the bonded one the second.

    `refinement` above 1 makes every division smaller.
    """

    def __init__(self, panel: BondedPanel, *, imperfections: Sequence[Imperfection], refinement: float) -> None:
        self.panel = p = panel
        half_waves = max(each.half_waves for each in imperfections)
        thinnest = min(p.t_a, *(each.mid_thickness(p) for each in imperfections))
        thinner = min(p.t, p.wall or p.height)
        # Peel dies away over about this length, as under a beam on an elastic foundation.
        decay = (p.E * thinner**3 * p.t_a / (3 * p.E_a)) ** 0.25
        first, growth = 0.7 * decay / refinement, 1 + 1.6 / refinement
        largest = p.a / max(6, 1.6 * half_waves) / refinement
        self.gap = gap = p.gap if p.gap > 1e-3 * first else 0.0
        outside = gap - graded(gap, 1.5 * first, growth, largest)[:0:-1] if gap else np.empty(0)
        inside = gap + _from_both_ends(p.a - 2 * gap, first, growth, largest)
        self.x = np.concatenate([outside, inside, p.a - outside[::-1]])

        left = p.b_1 - p.bond_width / 2
        narrowest = 1.5 * first * (thinnest / p.t_a) ** 0.25
        self.bond = left + _from_both_ends(p.bond_width, narrowest, growth + 1, p.width)
        outlines = [self._plate(3 * first, growth, refinement), *self._stiffener(first, growth)]
        nodes = 1 + max(max(outline.start, outline.end) for outline in outlines)
        self.size = 4 * nodes + sum(outline.inner_unknowns for outline in outlines)
        numbers = count(4 * nodes)
        self.walls = [outline.wall(numbers, self.size) for outline in outlines]

    def _plate(self, first: float, growth: float, refinement: float) -> _Outline:
        p, left, right = self.panel, self.bond[0], self.bond[-1]

        def beside(width: float) -> Array:
            return graded(width, first, growth + 0.4, width / 2.6 / refinement)[1:] if width > 1e-6 else np.empty(0)

        near, far = left - beside(left)[::-1], right + beside(p.b - right)
        stretching = np.concatenate([near, [left, right], far])
        return _Outline(p.t, (1, 0), stretching, np.concatenate([near, self.bond, far]), 0, 1)

    def _stiffener(self, first: float, growth: float) -> list[_Outline]:
        p = self.panel
        if p.wall is None:
            return [
                _Outline(p.width, (0, 1), graded(p.height, first, growth + 1, p.height), np.array([0, p.height]), 2, 3)
            ]
        span, rise = p.b_1 + np.array([-0.5, 0.5]) * (p.width - p.wall), np.array([0, p.height - p.wall])
        bottom = np.concatenate([span[:1], self.bond[1:-1], span[1:]])
        bottom = np.unique(np.clip(bottom, *span))
        web = graded(rise[1], 3 * first, growth + 2, rise[1])
        return [
            _Outline(p.wall, (1, 0), _from_both_ends(np.ptp(span), 4 * first, 6, p.width) + span[0], bottom, 2, 3),
            _Outline(p.wall, (0, 1), web, rise, 2, 4),
            _Outline(p.wall, (0, 1), web, rise, 3, 5),
            _Outline(p.wall, (1, 0), span, span, 4, 5),
        ]

    @property
    def stations(self) -> int:
        """The number of splines along x."""
        return len(self.x) + 2

    @property
    def of_plate(self) -> NDArray[np.bool_]:
        """Which unknowns of the section belong to the plate."""
        plate = self.walls[0]
        return np.asarray(np.vstack([plate.u, plate.v, plate.w]).any(axis=0))

    def along(self, x: Array) -> list[Array]:
        """The splines along x and their first two derivatives."""
        return splines(self.x, 3, np.eye(self.stations), x, 3)

    def bond_strains(self, x: Array, y: Array, t_a: Array) -> list[Strain]:
        """Opening and slips along x and y of the bond line, `t_a` thick at each x, on the grid of `x` by `y`."""
        p = self.panel
        B, B_x, _ = self.along(x)
        (u_1, _, v_1, _), (w_1, w_1y, _) = self.walls[0].in_plane(y), self.walls[0].out_of_plane(y)
        if p.wall is None:
            # The foot of a solid flat stays plane.
            U, Y, Z, rotation = np.eye(self.size)[8:12, None, :].repeat(len(y), axis=1)
            offset = (y - p.b_1)[:, None]
            u_2, v_2, w_2, w_2y, turn = U, Y, Z + offset * rotation, rotation, -offset * Y
        else:
            bottom = self.walls[1]
            on_wall = np.clip(y, bottom.bending[0], bottom.bending[-1])
            (u_2, _, v_2, _), (w_2, w_2y, _) = bottom.in_plane(on_wall), bottom.out_of_plane(on_wall)
            w_2 = w_2 + (y - on_wall)[:, None] * w_2y
            v_2, turn = v_2 + p.wall / 2 * w_2y, p.wall / 2 * w_2
        half = t_a[:, None] / 2
        return [
            [(B, w_2 - w_1)],
            [(B, u_2 - u_1), (B_x, turn + p.t / 2 * w_1), (half * B_x, w_1 + w_2)],
            [(B, v_2 - v_1 + p.t / 2 * w_1y), (half * B, w_1y + w_2y)],
        ]
