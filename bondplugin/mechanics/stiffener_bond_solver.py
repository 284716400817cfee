"""Second-order equilibrium of a panel with a bonded stiffener.

The walls follow von Kármán's plate theory with initial deflections, and the bond line is a bed of springs. The
potential energy is minimised by conjugate gradients. They are preconditioned by a banded Cholesky factor of the flat
panel's stiffness under its nominal stresses. Membrane forces here are positive in tension.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError
from bondplugin.mechanics.stiffener_bond_mesh import Mesh, Strain, gauss
from bondplugin.mechanics.stiffener_bond_panel import BondedPanel, Imperfection, PanelLoad

_BAND = 4  # a cubic spline overlaps three later ones
_RIGID = 1e6  # supports are springs this many times stiffer than the steel beside them
_TOLERANCE = 1e-3  # of the residual in the energy norm, relative to the load
_MOST_ITERATIONS = 300


@dataclass(frozen=True)
class Equilibrium:
    unknowns: Array  # imperfection, station along x, unknown of the section
    iterations: int
    converged: bool
    subcritical: bool  # the nominal stresses are below the perfect panel's elastic critical stresses


def bond_moduli(panel: BondedPanel) -> tuple[float, float, float]:
    """Moduli for opening and the two slips. The steel stops a thin layer from contracting sideways."""
    nu = panel.nu_a
    if not -1 < nu < 0.49:
        raise RangeError(f"the adhesive's E and G imply a Poisson's ratio of {nu:.2f}; it must be below 0.49")
    return 2 * panel.G_a * (1 - nu) / (1 - 2 * nu), panel.G_a, panel.G_a


class _Membrane:
    """Membrane strains and slopes at the integration points of all walls, side by side."""

    def __init__(self, mesh: Mesh, load: PanelLoad) -> None:
        self.panel = p = mesh.panel
        self.x, self.dx = gauss(mesh.x, 3)
        self.B, self.B_x, self.B_xx = mesh.along(self.x)
        self.dx_stiffener = self.dx * (np.abs(self.x - p.a / 2) < p.a / 2 - mesh.gap)
        rules = [gauss(wall.stretching, 2 if len(wall.stretching) > 2 else 3) for wall in mesh.walls]
        shapes = [[*wall.in_plane(s), *wall.out_of_plane(s)] for wall, (s, _) in zip(mesh.walls, rules, strict=True)]
        self.u, self.u_s, self.v, self.v_s, self.w, self.w_s, _ = map(np.vstack, zip(*shapes, strict=True))
        counts = [len(s) for s, _ in rules]
        self.y = rules[0][0]
        self.plate = np.arange(sum(counts)) < counts[0]
        self.area = np.concatenate([wall.thickness * ds for wall, (_, ds) in zip(mesh.walls, rules, strict=True)])
        self.direction = np.repeat([wall.direction for wall in mesh.walls], counts, axis=0)
        self.volume = np.where(self.plate, self.dx[:, None], self.dx_stiffener[:, None]) * self.area
        self.stiffness = p.E / (1 - p.nu**2) * self.volume
        self.nominal = np.zeros((3, len(self.area)))
        self.nominal[0, self.plate] = -load.sigma_x(self.y / p.b)
        self.nominal[1:, self.plate] = [[-load.sigma_z], [load.tau]]

    def fields(self, d: Array) -> tuple[Array, Array]:
        """Linear strains (x, s, shear) and slopes (dw/dx, dw/ds, dv/dx)."""
        at, rate = self.B @ d, self.B_x @ d
        v_x = rate @ self.v.T
        strains = np.array([rate @ self.u.T, at @ self.v_s.T, at @ self.u_s.T + v_x])
        return strains, np.array([rate @ self.w.T, at @ self.w_s.T, v_x])

    def work(self, forces: Array, on_slopes: Array) -> Array:
        """The transpose of `fields`."""
        on_rate = forces[0] @ self.u + (forces[2] + on_slopes[2]) @ self.v + on_slopes[0] @ self.w
        on_value = forces[1] @ self.v_s + forces[2] @ self.u_s + on_slopes[1] @ self.w_s
        return np.asarray(self.B_x.T @ on_rate + self.B.T @ on_value)

    def forces(self, e: Array) -> Array:
        nu = self.panel.nu
        return np.asarray(np.array([e[0] + nu * e[1], e[1] + nu * e[0], (1 - nu) / 2 * e[2]]) * self.stiffness)

    def initial_slopes(self, imperfection: Imperfection) -> Array:
        p, x, y, h = self.panel, self.x, self.y, 1e-3
        slopes = np.zeros((3, *self.volume.shape))
        w_0 = imperfection.plate(p, x, y)
        slopes[0][:, self.plate] = (imperfection.plate(p, x + h, y) - w_0) / h
        slopes[1][:, self.plate] = (imperfection.plate(p, x, y + h) - w_0) / h
        rise = (imperfection.stiffener(p, x + h) - imperfection.stiffener(p, x))[:, None] / h
        slopes[0][:, ~self.plate] = rise * self.direction[~self.plate, 0]
        slopes[2][:, ~self.plate] = rise * self.direction[~self.plate, 1]
        return slopes


def _product(a: Array, b: Array) -> Array:
    """Change of the membrane strains when slopes `a` change by a small `b`."""
    return np.array([a[0] * b[0] + a[2] * b[2], a[1] * b[1], a[0] * b[1] + a[1] * b[0]])


def _on_slopes(N: Array, a: Array) -> Array:
    """The transpose of `_product` in its second argument."""
    return np.array([N[0] * a[0] + N[2] * a[1], N[1] * a[1] + N[2] * a[0], N[0] * a[2]])


def _terms(first: Strain, second: Strain, dx: Array, dy: Array) -> Iterator[tuple[Array, Array]]:
    """The integral of one strain times another, as Kronecker products."""
    for X_1, Y_1 in first:
        for X_2, Y_2 in second:
            yield (X_1.T * dx) @ X_2, (Y_1.T * dy) @ Y_2


def _plane_stress(
    x: Strain, s: Strain, shear: Strain, nu: float, dx: Array, dy: Array
) -> Iterator[tuple[Array, Array]]:
    for first, second, factor in ((x, x, 1), (s, s, 1), (x, s, nu), (s, x, nu), (shear, shear, (1 - nu) / 2)):
        yield from _terms(first, second, dx, factor * dy)


def _steel(mesh: Mesh, m: _Membrane) -> Iterator[tuple[Array, Array]]:
    p = mesh.panel
    modulus = p.E / (1 - p.nu**2)
    for walls, on, dx in ((mesh.walls[:1], m.plate, m.dx), (mesh.walls[1:], ~m.plate, m.dx_stiffener)):
        shear = [(m.B, m.u_s[on]), (m.B_x, m.v[on])]
        yield from _plane_stress([(m.B_x, m.u[on])], [(m.B, m.v_s[on])], shear, p.nu, dx, modulus * m.area[on])
        rules = [(wall, *gauss(wall.bending, 4)) for wall in walls]
        w, w_s, w_ss = map(np.vstack, zip(*(wall.out_of_plane(s) for wall, s, _ in rules), strict=True))
        D = np.concatenate([modulus * wall.thickness**3 / 12 * ds for wall, _, ds in rules])
        yield from _plane_stress([(m.B_xx, w)], [(m.B, w_ss)], [(m.B_x, 2 * w_s)], p.nu, dx, D)


def _bond(mesh: Mesh, m: _Membrane, t_a: Array) -> Iterator[tuple[Array, Array]]:
    y, dy = gauss(mesh.bond, 4)
    for strain, modulus in zip(mesh.bond_strains(m.x, y, t_a), bond_moduli(mesh.panel), strict=True):
        yield from _terms(strain, strain, m.dx_stiffener / t_a, modulus * dy)


def _geometric(m: _Membrane, share: float) -> Iterator[tuple[Array, Array]]:
    along, across = [(m.B_x, m.w)], [(m.B, m.w_s)]
    for first, second, stress in ((along, along, 0), (across, across, 1), (along, across, 2), (across, along, 2)):
        yield from _terms(first, second, m.dx, share * m.nominal[stress] * m.area)


def _supports(mesh: Mesh, m: _Membrane) -> Iterator[tuple[Array, Array]]:
    p, plate, n = mesh.panel, mesh.walls[0], mesh.stations
    spring = _RIGID * p.E * p.t
    start, end = np.diag(np.eye(n)[0]), np.diag(np.eye(n)[-1])
    held_rows = np.eye(n)[[0, -1, 1, -2] if p.ends_clamped else [0, -1]]
    yield held_rows.T @ held_rows, np.diag(np.where(plate.w.any(axis=0), spring, 0.0))
    if not p.long_edges_free:
        yield np.eye(n), spring * plate.w[[0, -1]].T @ plate.w[[0, -1]]
    # The loaded edges stay straight, as in a continuous web. Holding the first one takes out the rigid motion.
    yield start, spring * (plate.u.T @ plate.u + np.outer(plate.v[0], plate.v[0]))
    eta = np.concatenate([[0], (plate.stretching[1:] + plate.stretching[:-1]) / 2 / p.b, [1]])
    warping = plate.u - np.outer(1 - eta, plate.u[0]) - np.outer(eta, plate.u[-1])
    yield end, spring * warping.T @ warping
    # Splines that end within the gap mean nothing to the stiffener.
    yield np.diag(m.dx_stiffener @ m.B == 0).astype(float), np.diag(np.where(mesh.of_plate, 0.0, spring))
    if p.held_down:
        ends = mesh.along(np.array([mesh.gap, p.a - mesh.gap]))[0]
        held = np.vstack([wall.v for wall in mesh.walls if wall.direction == (0, 1)])
        yield ends.T @ ends, spring * held.T @ held


def _factorise(terms: Sequence[tuple[Array, Array]]) -> Array | None:
    """Banded Cholesky factor of a sum of Kronecker products, or None if the sum is not positive definite."""
    from scipy.linalg.lapack import dpbtrf

    X, Y = map(np.array, zip(*terms, strict=True))
    n, size = X.shape[1], Y.shape[1]
    rows = np.zeros((n, size, _BAND + 1, size))
    for offset in range(_BAND):
        rows[: n - offset, :, offset] = np.tensordot(X.diagonal(offset, 1, 2), Y, (0, 0))
    # LAPACK wants each row to begin at its diagonal entry.
    station, row, _, item = rows.strides
    band = np.lib.stride_tricks.as_strided(rows, (n, size, _BAND * size), (station, row + item, item))
    factor, info = dpbtrf(band.reshape(n * size, -1).T, lower=1, overwrite_ab=1)
    return None if info else np.asarray(factor)


def _step(slope: float, curvature: float, cubic: float, quartic: float) -> float:
    """The first minimum along a line on which the energy's derivative is the polynomial with these coefficients."""
    roots = np.roots([quartic, cubic, curvature, slope])
    ahead = roots.real[(roots.imag == 0) & (roots.real * slope < 0)]
    return float(ahead[np.abs(ahead).argmin()]) if len(ahead) else 0.0


def _minimise(m: _Membrane, factor: Array, prestress: Array, load: Array, initial: Array) -> tuple[Array, int, bool]:
    from scipy.linalg.lapack import dpbtrs

    d, direction, K_direction = np.zeros((3, *load.shape))
    slopes = np.zeros_like(initial)
    N, N_nonlinear = np.zeros((2, *initial.shape))
    unbalanced, residual = load.copy(), load  # the first is the load less the factorised matrix times d
    previous, size, first_size = np.zeros_like(load), np.inf, 0.0
    for iteration in range(_MOST_ITERATIONS):
        z = dpbtrs(factor, residual.ravel(), lower=1)[0].reshape(load.shape)
        beta = max(0.0, float(np.vdot(z, residual - previous)) / size)
        previous, size = residual, float(np.vdot(z, residual))
        first_size = first_size or size
        if size <= _TOLERANCE**2 * first_size:
            return d + z, iteration, True
        direction, K_direction = z + beta * direction, residual + beta * K_direction

        # Along the direction, the strains grow by step * (linear + coupled) + step**2 * square.
        linear, turn = m.fields(direction)
        coupled, square = _product(initial + slopes, turn), _product(turn, turn) / 2
        N_linear, N_coupled, N_square = m.forces(linear), m.forces(coupled), m.forces(square)
        N_rate = N_linear + N_coupled
        curvature = np.vdot(direction, K_direction) + np.vdot(N_linear + N_rate, coupled)
        step = _step(
            -float(np.vdot(residual, direction)),
            float(curvature + 2 * np.vdot(N - prestress, square)),
            3 * float(np.vdot(N_rate, square)),
            2 * float(np.vdot(N_square, square)),
        )
        d += step * direction
        unbalanced -= step * K_direction
        slopes += step * turn
        gained = step * (N_coupled + step * N_square)
        N_nonlinear += gained
        N += gained + step * N_linear
        residual = unbalanced - m.work(N_nonlinear, _on_slopes(N, initial + slopes) - _on_slopes(prestress, slopes))
    return d, _MOST_ITERATIONS, False


def _preconditioner(m: _Membrane, elastic: Sequence[tuple[Array, Array]]) -> tuple[Array, float]:
    """The factor, and the share of the nominal stresses in it: all, unless the flat panel would buckle."""
    for share in (1.0, 0.5, 0.0):
        if (factor := _factorise([*elastic, *_geometric(m, share)])) is not None:
            return factor, share
    raise RangeError("the panel's proportions are too extreme for the bond-line model")


def equilibrium(mesh: Mesh, load: PanelLoad, imperfections: Sequence[Imperfection]) -> Equilibrium:
    """The displacements under one load, for each imperfection."""
    p, m = mesh.panel, _Membrane(mesh, load)
    steel = [*_steel(mesh, m), *_supports(mesh, m)]
    nominal = m.nominal[:, None, :] * m.volume
    y, dy = gauss(mesh.bond, 2)
    under_bond = dy @ mesh.walls[0].out_of_plane(y)[0] / p.bond_width
    # The nominal stresses are in equilibrium, so their virtual work is that of the tractions on the edges.
    forces = m.work(nominal, np.zeros_like(nominal)) + load.q * np.outer(m.dx @ m.B, under_bond)
    factors: dict[float, tuple[Array, float]] = {}
    runs = []
    for each in imperfections:
        if (thickness := each.mid_thickness(p)) not in factors:
            factors[thickness] = _preconditioner(m, [*steel, *_bond(mesh, m, each.bond_thickness(p, m.x))])
        factor, share = factors[thickness]
        runs.append(_minimise(m, factor, share * nominal, forces, m.initial_slopes(each)))
    unknowns, iterations, converged = zip(*runs, strict=True)
    subcritical = all(share == 1 for _, share in factors.values())
    return Equilibrium(np.array(unknowns), max(iterations), all(converged), subcritical)
