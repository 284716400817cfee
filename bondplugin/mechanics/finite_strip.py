"""Linear buckling of a hinged, longitudinally stiffened panel by finite strips. See docs/buckling-solver.md.

x runs along the length a and the stiffeners, y across the width b, and z from the plate's mid-plane.
Units are N, mm and MPa. Tension is positive.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from bondplugin.mechanics import finite_strip_modes as modes
from bondplugin.mechanics.finite_strip_matrices import System, assemble
from bondplugin.mechanics.finite_strip_mesh import Panel, Stiffener, Stresses, divide, first_guess
from bondplugin.mechanics.guards import Array, RangeError, require_positive

__all__ = ["Buckling", "Convergence", "ModeShape", "Panel", "Stiffener", "Stresses", "buckle"]

Kind = Literal["local", "mixed", "global", "none"]

# Limits on the stiffeners' share of a mode's displacement: a bondplugin proposal.
_LOCAL_BELOW, _GLOBAL_ABOVE = 0.25, 0.75
# A mode fades out over this much beyond a limit, so that a slight change of size cannot make a factor jump.
_FADE = 0.1
# The search ends where a stress reaches this share of E, some fifty times any yield strength.
_HIGHEST_STRAIN = 0.1
# The other kind of mode is sought up to this multiple of the lowest factor.
_WIDEST_RATIO = 25.0
_DENSITIES = (1.0, 1.5, 2.2, 3.3, 5.0)


@dataclass(frozen=True)
class Convergence:
    """The discretisation that gave a factor.

    `change` bounds the relative rise of the factor in a coarser model, with three quarters of the terms and
    polynomials two degrees lower. The error of the factor itself is usually a small part of that.
    """

    converged: bool
    change: float
    terms: int
    strips: int
    unknowns: int


@dataclass(frozen=True, eq=False)
class ModeShape:
    """Displacements, of which the greatest is 1, with a row for each `x` and a column for each section point."""

    x: Array
    y: Array
    z: Array  # zero for the points of the plate
    dy: Array
    dz: Array


@dataclass(frozen=True, eq=False)
class _Solution:
    alpha: float
    convergence: Convergence
    system: System  # assembled for stresses of which the greatest is 1
    scale: float  # the greatest stress
    mode: Array | None  # None if the search ended before a mode was found


@dataclass(frozen=True, eq=False)
class Buckling:
    """What `buckle` found. Factors apply to all stresses together."""

    panel: Panel
    stresses: Stresses
    tolerance: float
    _solution: _Solution | None = field(repr=False)

    @property
    def alpha_cr(self) -> float:
        """The lowest factor at which the panel buckles; infinite if nothing is compressed.

        If `kind` is "none" and the factor is finite, it is a lower bound: there a stress reaches E/10.
        """
        return self._solution.alpha if self._solution else math.inf

    @property
    def convergence(self) -> Convergence:
        return self._solution.convergence if self._solution else Convergence(True, 0.0, 0, 0, 0)

    @cached_property
    def kind(self) -> Kind:
        """Whether the stiffeners stay straight in the lowest mode (local), bow with the plate (global), or between."""
        if self._solution is None or self._solution.mode is None:
            return "none"
        share = modes.stiffener_share(self._solution.system, self._solution.mode)
        return "local" if share < _LOCAL_BELOW else "global" if share > _GLOBAL_ABOVE else "mixed"

    @cached_property
    def alpha_local(self) -> float:
        """The lowest local or mixed mode's factor, and at most that with the stiffeners held straight."""
        if self._solution is None or self.kind != "global":
            return self.alpha_cr
        ceiling = _WIDEST_RATIO * self.alpha_cr
        straight = _solve(self.panel, self.stresses, self.tolerance, straight=True, ceiling=ceiling)
        if not straight.convergence.converged:
            return self.alpha_cr
        return self._lowest(straight.system, straight.scale, below=straight.alpha, shares=(0.0, _GLOBAL_ABOVE))

    @cached_property
    def alpha_global(self) -> float:
        """The lowest global or mixed mode's factor, and at most that with the subpanels kept from buckling.

        For a plate with no stiffener it is `alpha_cr`.
        """
        if self._solution is None or self.kind != "local" or not self.panel.stiffeners:
            return self.alpha_cr
        system, scale, bound = self._solution.system, self._solution.scale, self.alpha_bowing
        # The modes on the way up have shorter waves than the lowest, and need a finer model.
        unit = _divided(self.stresses, scale)
        with suppress(RangeError):
            mesh = divide(self.panel, unit, factor=min(bound, 8 * self.alpha_cr) * scale, density=1.0)
            system = assemble(self.panel, unit, mesh)
        return self._lowest(system, scale, below=bound, shares=(_LOCAL_BELOW, math.inf))

    @cached_property
    def alpha_bowing(self) -> float:
        """The factor at which the stiffeners bow if the subpanels are kept from buckling.

        It is `alpha_cr` where the lowest mode is global, and for a plate with no stiffener.
        """
        if self._solution is None or self.kind in ("global", "none") or not self.panel.stiffeners:
            return self.alpha_cr
        scale = self._solution.scale
        ceiling = min(_WIDEST_RATIO * self.alpha_cr, _HIGHEST_STRAIN * self.panel.E / scale)
        return max(self.alpha_cr, 1 / max(modes.bowing_only(self._solution.system) * scale, 1 / ceiling))

    def _lowest(self, system: System, scale: float, *, below: float, shares: tuple[float, float]) -> float:
        """The lowest mode whose share lies within `shares`, or `below`. One just outside counts in part."""
        lowest = below
        for mu, mode in zip(*modes.modes_above(system, 1 / (below * scale)), strict=True):
            alpha = 1 / (float(mu) * scale)
            if alpha >= lowest:
                break
            share = modes.stiffener_share(system, mode, at_least=shares[0] - _FADE)
            outside = max(0.0, shares[0] - share, share - shares[1]) / _FADE
            lowest = min(lowest, alpha + outside * (below - alpha))
        return max(self.alpha_cr, lowest)

    def shape(self, *, stations: int = 61) -> ModeShape:
        """The lowest mode at evenly spaced `stations` along the panel."""
        if self._solution is None or self._solution.mode is None:
            raise RangeError("the panel does not buckle under these stresses, so it has no mode shape")
        if stations < 3:
            raise RangeError(f"a mode shape needs at least 3 stations, not {stations}")
        system = self._solution.system
        x = np.linspace(0, self.panel.a, stations)
        q = np.sin(np.outer(x, system.k)) @ system.displacements(self._solution.mode)
        both = np.array([q @ system.sample_y.T, q @ system.sample_z.T])
        dy, dz = both / both.flat[abs(both).argmax()]
        return ModeShape(x, system.points[:, 0], system.points[:, 1], dy, dz)


def buckle(panel: Panel, stresses: Stresses, *, tolerance: float = 0.01) -> Buckling:
    """Find the panel's lowest buckling mode, refining until `Convergence.change` is within `tolerance`.

    Raises `RangeError` if the panel needs more strips or terms than the solver takes.
    """
    require_positive(tolerance=tolerance)
    if first_guess(panel, stresses) == math.inf:
        return Buckling(panel, stresses, tolerance, None)
    return Buckling(panel, stresses, tolerance, _solve(panel, stresses, tolerance, straight=False))


def _solve(
    panel: Panel, stresses: Stresses, tolerance: float, *, straight: bool, ceiling: float = math.inf
) -> _Solution:
    greatest = float(max(abs(stress) for stress in vars(stresses).values()))
    unit = _divided(stresses, greatest)
    ceiling = min(ceiling * greatest, _HIGHEST_STRAIN * panel.E)
    factor = float(min(first_guess(panel, unit), ceiling))
    solution = None
    for density in _DENSITIES:
        while True:
            try:
                system = assemble(panel, unit, divide(panel, unit, factor=factor, density=density))
            except RangeError:
                if solution is None:
                    raise
                return solution
            mu, mode = modes.lowest_mode(system, scale=1 / factor, straight=straight)
            alpha = 1 / max(mu, 1 / ceiling)
            # Real buckles are well longer than the bound that sized the mesh, which leaves this margin.
            if alpha <= 1.5 * factor:
                break
            factor = min(alpha, 8 * factor)
        found = mu > 1 / ceiling
        change = modes.rise_when_coarser(system, mode, mu) if found else 0.0
        report = Convergence(change <= tolerance, change, system.mesh.terms, len(system.mesh.strips), system.unknowns)
        solution = _Solution(alpha / greatest, report, system, greatest, mode if found else None)
        if report.converged:
            break
    assert solution is not None
    return solution


def _divided(stresses: Stresses, by: float) -> Stresses:
    return Stresses(**{name: float(stress / by) for name, stress in vars(stresses).items()})
