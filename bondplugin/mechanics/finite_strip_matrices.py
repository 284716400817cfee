"""Elastic and geometric stiffness of a panel of finite strips.

In a strip, with s across it and k = mπ/a, term m of the displacement is U(s)·cos kx along the panel,
V(s)·sin kx across the strip and W(s)·sin kx normal to it. U and V are linear and W is a Hermite cubic, each
enriched by integrated Legendre polynomials ("bubbles"). Strips follow Kirchhoff's theory and plane stress.

The elastic stiffness K couples no terms, so each term's matrix is factored on its own, K = L·Lᵀ. In the
coordinates Lᵀq, called "energy coordinates" here, buckling is the ordinary problem A·y = y/α, with A = L⁻¹·G·L⁻ᵀ.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import NDArray

from bondplugin.mechanics.finite_strip_mesh import Mesh, Panel, Stresses
from bondplugin.mechanics.guards import Array, RangeError

MOST_ENTRIES = 20_000_000  # terms × (unknowns of one term)²

# A strip's 18 unknowns: U and V at both edges with three bubbles; W and its slope at both edges with four.
_U, _V, _W = slice(0, 5), slice(5, 10), slice(10, 18)
_EDGES = ((0, 5, 10, 11), (1, 6, 12, 13))  # U, V, W and slope of each edge
# Unknowns are numbered by rank. The stresses do no work on passive ones, which the factoring thus condenses out.
_PASSIVE, _COARSE, _FINE, _ABSENT = range(4)


@dataclass(frozen=True, eq=False)
class System:
    """One discretisation. Vectors have a row for each term and a column for each active unknown."""

    panel: Panel
    mesh: Mesh
    unknowns: int
    coarse: int  # how many active unknowns remain without each strip's two highest bubbles
    k: Array
    inverse: Array  # L⁻¹ of each term
    direct: Array  # each term's block of A: the work of σx and σz
    shear: Array  # 2τt·∫W·W′ ds, which `coupling` spreads over pairs of terms
    coupling: Array
    envelope: tuple[Array, Array]  # k²·[0] + [1] bounds the size of G, shear included
    feet: Array  # a row for each stiffener: the mean z displacement of its feet
    points: Array  # (y, z) of sample points on the section
    sample_y: Array  # their displacements from the unknowns
    sample_z: Array

    def displacements(self, y: Array) -> Array:
        """From energy coordinates to the unknowns."""
        q: Array = (y[:, None, :] @ self.inverse)[:, 0]
        return q

    def apply(self, y: Array) -> Array:
        """A·y."""
        sheared = self.coupling @ self.displacements(y) @ self.shear.T
        product: Array = (self.direct @ y[:, :, None] + self.inverse @ sheared[:, :, None])[:, :, 0]
        return product


@cache
def _functions() -> tuple[list[Any], list[Any]]:
    """Shape functions on 0 ≤ ξ ≤ 1, for the in-plane displacements and for deflection."""
    xi = Polynomial([0, 1])
    legendre = [Legendre.basis(n).convert(kind=Polynomial)(2 * xi - 1) for n in range(6)]
    hermite = [1 - 3 * xi**2 + 2 * xi**3, xi * (1 - xi) ** 2, 3 * xi**2 - 2 * xi**3, xi**2 * (xi - 1)]
    return [1 - xi, xi, *(p.integ() for p in legendre[1:4])], [*hermite, *(p.integ(2) for p in legendre[2:6])]


def _fields(xi: Array, order: int = 0) -> Array:
    """A derivative of U, V and W at the points `xi`, from a strip's unknowns; shaped (3, points, 18)."""
    membrane, bending = _functions()
    fields = np.zeros((3, len(xi), 18))
    for field, place, functions in zip(fields, (_U, _V, _W), (membrane, membrane, bending), strict=True):
        field[:, place] = np.transpose([function.deriv(order)(xi) for function in functions])
    return fields


@cache
def _integrals() -> dict[str, Array]:
    """Integrals over ξ of products of shape functions; a digit is the order of a derivative."""
    points, weights = np.polynomial.legendre.leggauss(9)
    xi, weights = (points + 1) / 2, weights / 2
    field = {f"{name}{n}": values for n in range(3) for name, values in zip("uvw", _fields(xi, n), strict=True)}
    integrals = {one + other: field[one].T * weights @ field[other] for one in field for other in field}
    moving = field["v0"] * (np.arange(18) < 7)  # V's bubbles are passive
    for name, share in (("start", 1 - xi), ("end", xi)):
        integrals[name] = sum(values.T * (weights * share) @ values for values in (moving, field["w0"]))
    integrals["xi"] = np.linspace(0, 1, 13)
    integrals["samples"] = _fields(integrals["xi"])
    integrals["samples"][1, :, 7:] = 0
    return integrals


def assemble(panel: Panel, stresses: Stresses, mesh: Mesh) -> System:
    from scipy.linalg.lapack import dpotrf, dtrtri

    numbers, (passive, coarse, size), foot_numbers = _number(panel, mesh)
    if mesh.terms * size**2 > MOST_ENTRIES:
        raise RangeError(
            f"{mesh.terms} terms of {size} unknowns each are more than the strip solver takes "
            f"(terms × unknowns² ≤ {MOST_ENTRIES:,}); use a shell analysis"
        )
    starts = np.array([strip.wall.start for strip in mesh.strips])
    spans = np.array([strip.wall.end for strip in mesh.strips]) - starts
    widths = np.hypot(*spans.T)
    cos, sin = spans.T / widths
    turn = np.tile(np.eye(18), (len(widths), 1, 1))  # from the panel's axes to the strip's
    for _, v, w, slope in _EDGES:
        turn[:, v, v], turn[:, v, w], turn[:, w, v], turn[:, w, w], turn[:, slope, slope] = cos, sin, -sin, cos, widths
    places = (numbers[:, :, None] * (size + 1) + numbers[:, None, :]).ravel()

    def total(local: Array) -> Array:
        entries = np.bincount(places, (turn.transpose(0, 2, 1) @ local @ turn).ravel(), (size + 1) ** 2)
        return np.asarray(entries, dtype=float).reshape(size + 1, size + 1)[:size, :size]

    elastic, geometric = _strip_matrices(panel, stresses, mesh, widths)
    stiffness = np.array([total(local).ravel() for local in elastic])
    along, across, shear, *envelope = (total(local)[passive:, passive:].copy() for local in geometric)

    m = np.arange(1, mesh.terms + 1)
    k = m * np.pi / panel.a
    inverse = np.empty((mesh.terms, size - passive, size - passive))
    for term, matrix in enumerate(k[:, None] ** [0, 1, 2, 4] @ stiffness):
        lower, failed = dpotrf(matrix.reshape(size, size).T, lower=True, overwrite_a=True)
        if failed:
            raise RangeError("the panel's walls differ too much in size for the strip solver; check its dimensions")
        inverse[term] = dtrtri(lower[passive:, passive:], lower=True)[0]

    # (2/a)·∫k_m·cos(k_m x)·sin(k_n x) dx, which vanishes unless m + n is odd.
    odd = (m[:, None] + m) % 2
    coupling = odd * 4 * np.outer(m, m) / (panel.a * np.where(odd, m**2 - m[:, None] ** 2, 1))

    feet = np.zeros((len(foot_numbers), size))
    for row, own in zip(feet, foot_numbers, strict=True):
        row[own] = 1 / len(own)
    _, v, w = _integrals()["samples"][:, None] @ turn
    cos, sin = cos[:, None, None], sin[:, None, None]
    samples = np.zeros((2, *v.shape[:2], size + 1))
    np.put_along_axis(samples, numbers[None, :, None, :], np.array([cos * v - sin * w, sin * v + cos * w]), axis=3)
    sample_y, sample_z = samples.reshape(2, -1, size + 1)[:, :, passive:size]
    return System(
        panel=panel,
        mesh=mesh,
        unknowns=mesh.terms * size,
        coarse=coarse - passive,
        k=k,
        inverse=inverse,
        direct=inverse @ (k[:, None, None] ** 2 * along + across) @ inverse.transpose(0, 2, 1),
        shear=shear,
        coupling=coupling,
        envelope=(envelope[0], envelope[1]),
        feet=feet[:, passive:],
        points=(starts[:, None] + _integrals()["xi"][:, None] * spans[:, None]).reshape(-1, 2),
        sample_y=sample_y,
        sample_z=sample_z,
    )


def _strip_matrices(panel: Panel, stresses: Stresses, mesh: Mesh, widths: Array) -> tuple[list[Array], list[Array]]:
    """For every strip: K's factors of k⁰, k¹, k² and k⁴; and G's parts, compression counting as positive."""

    def column(values: Any) -> Array:
        return np.asarray(values, dtype=float)[:, None, None]

    def both_ways(name: str) -> Array:
        return i[name] + i[name].T

    i, nu, h = _integrals(), panel.nu, column(widths)
    t = column([strip.wall.thickness for strip in mesh.strips])
    plate = t * column([strip.in_plate for strip in mesh.strips])
    C, D, g = panel.E * t / (1 - nu**2), panel.E * t**3 / (12 * (1 - nu**2)), (1 - nu) / 2
    elastic = [
        C / h * (i["v1v1"] + g * i["u1u1"]) + D / h**3 * i["w2w2"],
        C * (g * both_ways("u1v0") - nu * both_ways("u0v1")),
        C * h * (i["u0u0"] + g * i["v0v0"]) + D / h * (4 * g * i["w1w1"] - nu * both_ways("w0w2")),
        D * h * i["w0w0"],
    ]
    start = column([-stresses.sigma_x(strip.wall.start[0] / panel.b) for strip in mesh.strips])
    end = column([-stresses.sigma_x(strip.wall.end[0] / panel.b) for strip in mesh.strips])
    tau = stresses.tau
    geometric = [
        t * h * (start * i["start"] + end * i["end"]),
        -stresses.sigma_z * plate / h * i["w1w1"],
        tau * plate * (i["w0w1"] - i["w1w0"]),
        t * h * (abs(start) * i["start"] + abs(end) * i["end"]) + abs(tau) * plate * h * i["w0w0"],
        (abs(stresses.sigma_z) + abs(tau)) * plate / h * i["w1w1"],
    ]
    return elastic, geometric


def _number(panel: Panel, mesh: Mesh) -> tuple[NDArray[np.intp], list[int], list[list[int]]]:
    """Each strip's unknowns; where the passive, coarse and fine ones end; and the z unknowns of each one's feet.

    Unknowns that are held or not used all get the first number past the end.
    """
    ranks: list[int] = []
    nodes: dict[tuple[float, float], list[int]] = {}

    def new(*own: int) -> list[int]:
        ranks.extend(own)
        return list(range(len(ranks) - len(own), len(ranks)))

    table = np.empty((len(mesh.strips), 18), dtype=np.intp)
    for row, strip in zip(table, mesh.strips, strict=True):
        for edge, point in zip(_EDGES, (strip.wall.start, strip.wall.end), strict=True):
            if point not in nodes:
                held = point in ((0, 0), (panel.b, 0))
                nodes[point] = new(_PASSIVE, _COARSE, _ABSENT if held else _COARSE, _COARSE)
            row[list(edge)] = nodes[point]
        membrane = [_PASSIVE if n < strip.membrane_bubbles else _ABSENT for n in range(3)]
        row[2:5], row[7:10] = new(*membrane), new(*membrane)
        top = strip.bending_bubbles
        row[14:] = new(*(_COARSE if n < top - 2 else _FINE if n < top else _ABSENT for n in range(4)))
    ends = np.cumsum(np.bincount(ranks, minlength=4))[:3].tolist()
    numbers = np.minimum(np.argsort(np.argsort(ranks, kind="stable")), ends[-1])
    return numbers[table], ends, [[int(numbers[nodes[point][2]]) for point in own] for own in mesh.feet]
