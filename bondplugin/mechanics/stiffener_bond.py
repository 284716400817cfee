"""Fast second-order model of the bond line under a stiffener. A bondplugin proposal; see docs/bond-line-model.md.

Units are N, mm and MPa. Plate stresses are positive in compression, and peel is positive in tension. No stress here
includes the model factor of `stiffener_bond_range`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.bond_criterion import utilisation
from bondplugin.mechanics.guards import Array, RangeError
from bondplugin.mechanics.stiffener_bond_mesh import Mesh, gauss
from bondplugin.mechanics.stiffener_bond_panel import BondedPanel, Imperfection, PanelLoad, design_imperfections
from bondplugin.mechanics.stiffener_bond_solver import bond_moduli, equilibrium

__all__ = ["BondPoint", "BondStresses", "BondedPanel", "Imperfection", "PanelLoad", "analyse", "bond_stresses"]

# Springs peak on the very edge, whereas a free face relieves a real bond line. So stresses are read no nearer to an
# edge than this many bond thicknesses.
EDGE = 0.5


@dataclass(frozen=True)
class BondPoint:
    """Peel and resultant shear at one point of the bond line, and the imperfection that causes them."""

    peel: float
    shear: float
    x: float
    y: float
    imperfection: str


@dataclass(frozen=True, eq=False)
class BondStresses:
    """Stresses over the bond line, indexed by imperfection, `x` and `y`, and how they were reached."""

    panel: BondedPanel
    load: PanelLoad
    imperfections: tuple[Imperfection, ...]
    x: Array
    y: Array
    peel: Array
    shear_x: Array
    shear_y: Array
    midspan_deflection: Array  # of the plate under the stiffener, for each imperfection
    largest_deflection: float  # added by the load, anywhere in the plate
    steel_stress: float  # the largest von Mises stress on the plate's faces, away from the stiffener's ends
    subcritical: bool  # the load is below the elastic critical load
    unknowns: int
    iterations: int
    converged: bool

    @property
    def shear(self) -> Array:
        """Resultant of the shear along and across the stiffener."""
        return np.hypot(self.shear_x, self.shear_y)

    def governing(self, *, R_sigma: float, R_tau: float) -> BondPoint:
        """The point at which the bond criterion is highest for these strengths."""
        shear = self.shear
        u = utilisation(sigma=self.peel, tau=shear, R_sigma=R_sigma, R_tau=R_tau)
        at = k, i, j = np.unravel_index(u.argmax(), u.shape)
        return BondPoint(
            float(self.peel[at]), float(shear[at]), float(self.x[i]), float(self.y[j]), str(self.imperfections[k])
        )


def bond_stresses(
    panel: BondedPanel, *, sigma_1: float, sigma_2: float, tau: float = 0.0, sigma_z: float = 0.0
) -> BondStresses:
    """Bond stresses for the bow in both directions, each with subpanel waves of both signs."""
    load = PanelLoad(sigma_1=sigma_1, sigma_2=sigma_2, tau=tau, sigma_z=sigma_z)
    return analyse(panel, load, design_imperfections(panel, load))


def analyse(
    panel: BondedPanel, load: PanelLoad, imperfections: Sequence[Imperfection], *, refinement: float = 1.0
) -> BondStresses:
    """Bond stresses for imperfections of the caller's choice. Raise `refinement` to see the discretisation error."""
    if not imperfections:
        raise RangeError("give at least one imperfection; Imperfection() is the perfect panel")
    if not 1 <= refinement <= 4:
        raise RangeError(f"refinement must be between 1 and 4, not {refinement}")
    mesh = Mesh(panel, imperfections=imperfections, refinement=refinement)
    state = equilibrium(mesh, load, imperfections)
    d = state.unknowns
    x = _samples(mesh.x, mesh.gap, panel.a - mesh.gap, EDGE * panel.t_a)
    y = _samples(mesh.bond, mesh.bond[0], mesh.bond[-1], 0.0)
    fields = [_bond_fields(mesh, one, x, y, each) for one, each in zip(d, imperfections, strict=True)]
    peel, shear_x, shear_y = np.swapaxes(fields, 0, 1)
    midspan = mesh.along(np.array([panel.a / 2]))[0] @ d @ mesh.walls[0].out_of_plane(np.array([panel.b_1]))[0].T
    deflection, stress = _plate_peaks(mesh, d, imperfections)
    return BondStresses(
        panel=panel,
        load=load,
        imperfections=tuple(imperfections),
        x=x,
        y=y,
        peel=peel,
        shear_x=shear_x,
        shear_y=shear_y,
        midspan_deflection=midspan.ravel(),
        largest_deflection=deflection,
        steel_stress=stress,
        subcritical=state.subcritical,
        unknowns=d[0].size,
        iterations=state.iterations,
        converged=state.converged,
    )


def _bond_fields(mesh: Mesh, d: Array, x: Array, y: Array, imperfection: Imperfection) -> Array:
    t_a = imperfection.bond_thickness(mesh.panel, x)
    movements = np.array([sum(X @ d @ Y.T for X, Y in strain) for strain in mesh.bond_strains(x, y, t_a)])
    stresses = np.array(bond_moduli(mesh.panel))[:, None, None] * movements / t_a[:, None]
    inset = np.minimum(EDGE * t_a, (y[-1] - y[0]) / 4)[:, None]
    index = np.interp(np.clip(y, y[0] + inset, y[-1] - inset), y, np.arange(len(y)))
    rows, before = np.arange(len(x))[:, None], index.astype(int)
    share = index - before
    return np.asarray((1 - share) * stresses[:, rows, before] + share * stresses[:, rows, before + 1])


def _samples(breaks: Array, start: float, end: float, inset: float) -> Array:
    """Four points in each division, none nearer to an edge than `inset`."""
    inset = min(inset, (end - start) / 4)
    points = np.interp(np.arange(4 * len(breaks) - 3) / 4, np.arange(len(breaks)), breaks)
    return np.unique(np.clip(points, start + inset, end - inset))


def _plate_peaks(mesh: Mesh, d: Array, imperfections: Sequence[Imperfection]) -> tuple[float, float]:
    """Largest deflection of the plate, and its largest von Mises stress over the middle 90 % of its length."""
    p, plate, h = mesh.panel, mesh.walls[0], 1e-3
    x, y = np.linspace(0.05, 0.95, 37) * p.a, gauss(plate.stretching, 2)[0]
    at, rate, bend = (B @ d for B in mesh.along(x))
    (u, u_y, v, v_y), (w, w_y, w_yy) = plate.in_plane(y), plate.out_of_plane(y)
    w_0, ahead, beside = (
        np.array([each.plate(p, x + dx, y + dy) for each in imperfections]) for dx, dy in ((0, 0), (h, 0), (0, h))
    )
    turn_x, turn_y = rate @ w.T, at @ w_y.T
    mean_x, mean_y = (ahead - w_0) / h + turn_x / 2, (beside - w_0) / h + turn_y / 2
    z = np.array([-p.t / 2, p.t / 2])[:, None, None, None]
    e_x = rate @ u.T + mean_x * turn_x - z * (bend @ w.T)
    e_y = at @ v_y.T + mean_y * turn_y - z * (at @ w_yy.T)
    gamma = at @ u_y.T + rate @ v.T + mean_x * turn_y + mean_y * turn_x - 2 * z * (rate @ w_y.T)
    s_x, s_y, s_xy = p.E / (1 - p.nu**2) * np.array([e_x + p.nu * e_y, e_y + p.nu * e_x, (1 - p.nu) / 2 * gamma])
    return float(np.abs(at @ w.T).max()), float(np.sqrt(s_x**2 + s_y**2 - s_x * s_y + 3 * s_xy**2).max())
