"""Nonlinear shear lag: one bond line with any piecewise-linear bond law, between bars whose sections may vary.

Our derivation; see docs/lap-joints.md. Units are N, mm and MPa.

Adherend 1 carries the whole force at x = 0 and ends at x = l. Adherend 2 takes it over and is held at x = l in
"pull-pull", or bears at x = 0 in "push-pull". The adherends are linear bars and the bond is a spring at each node.
Between two kinks of the law all is linear, so the path is followed from kink to kink with no iteration and no step
size, past the peak and through snap-back. The law is reversible: this is no model of unloading or of cyclic load.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive
from bondplugin.mechanics.shear_lag import Arrangement

Along: TypeAlias = float | Callable[[Array], Array]
"""A constant, or a function of x."""

LEAST_ELEMENTS = 40
MOST_ELEMENTS = 100_000
STEPS_PER_KINK = 20
# An exactly balanced joint bifurcates, since both ends reach each kink together. This much imbalance picks a branch.
IMBALANCE = 1e-3


@dataclass(frozen=True)
class BondLaw:
    """Shear stress against slip, as straight lines from the origin through the points; the same for either sign.

    The bond fails at the last point. If the stress there is zero, debonding can be followed along the joint.
    """

    slip: tuple[float, ...]
    stress: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.slip or len(self.slip) != len(self.stress):
            raise RangeError("a bond law needs at least one point, and one stress for each slip")
        require_non_negative(stress=self.stress)
        require_positive(**{"the first stress": self.stress[0]})
        require_positive(**{"each rise in slip": np.diff((0.0, *self.slip))})

    @classmethod
    def brittle(cls, *, k: float, tau_f: float) -> Self:
        """Linear with the slope k, N/mm³, up to failure at tau_f."""
        require_positive(k=k, tau_f=tau_f)
        return cls((tau_f / k,), (tau_f,))

    @classmethod
    def bilinear(cls, *, k: float, tau_f: float, G_f: float) -> Self:
        """Linear up to tau_f, then softening to zero, with the area G_f in N/mm."""
        require_positive(k=k, tau_f=tau_f, G_f=G_f)
        if 2 * G_f / tau_f <= tau_f / k:
            raise RangeError(f"G_f must exceed the elastic energy of the bond, {tau_f**2 / (2 * k):.4g} N/mm")
        return cls((tau_f / k, 2 * G_f / tau_f), (tau_f, 0.0))

    @property
    def G_f(self) -> float:
        """The area under the law, N/mm."""
        return float(np.trapezoid((0.0, *self.stress), (0.0, *self.slip)))

    @property
    def slopes(self) -> Array:
        """The slope of each branch, N/mm³."""
        return np.diff((0.0, *self.stress)) / np.diff((0.0, *self.slip))

    def tau(self, slip: Array) -> Array:
        """The stress at a slip, up to the last point."""
        return np.asarray(np.sign(slip) * np.interp(np.abs(slip), (0.0, *self.slip), (0.0, *self.stress)))


@dataclass(frozen=True)
class BondState:
    """A joint under one force: slip, bond stress and the force in adherend 1 at each node."""

    force: float
    x: Array
    slip: Array
    tau: Array
    N: Array

    @property
    def elements(self) -> int:
        return len(self.x) - 1


@dataclass(frozen=True)
class BondCurve:
    """Force against the slip at either end. `complete` is false if the path was cut short by the cap on steps."""

    force: Array
    slip_0: Array
    slip_l: Array
    elements: int
    complete: bool


@dataclass(frozen=True, kw_only=True)
class BondSlip:
    """A bond line of length l and width b between adherends of axial stiffness EA_1 and EA_2, in N.

    Without `elements` the mesh is chosen from the steepest branch of the law.
    """

    law: BondLaw
    l: float
    b: Along
    EA_1: Along
    EA_2: Along
    arrangement: Arrangement = "pull-pull"
    elements: int | None = None

    def __post_init__(self) -> None:
        require_positive(l=self.l)
        if self.arrangement not in ("pull-pull", "push-pull"):
            raise RangeError(f"arrangement must be 'pull-pull' or 'push-pull', not {self.arrangement!r}")
        if not 2 <= self._count <= MOST_ELEMENTS:
            raise RangeError(f"the bond line needs {self._count} elements; the solver takes 2 to {MOST_ELEMENTS}")

    def capacity(self) -> BondState:
        """The state at the largest force before the bond has failed anywhere."""
        best = (0.0, np.zeros(self._count + 1))
        for force, slip, _ in self._path():
            if force > best[0]:
                best = force, slip
            if np.abs(slip).max() >= self.law.slip[-1]:
                return self._state(*best)
        raise RangeError("the solver did not reach failure of the bond; try another number of elements")

    def at(self, force: float) -> BondState:
        """The state in which the force is first reached."""
        require_non_negative(force=force)
        last_force, last_slip, peak = 0.0, np.zeros(self._count + 1), 0.0
        for reached, slip, _ in self._path():
            if reached >= force:
                share = (force - last_force) / (reached - last_force)
                return self._state(force, last_slip + share * (slip - last_slip))
            last_force, last_slip, peak = reached, slip, max(peak, reached)
        raise RangeError(f"the bond cannot carry {force:.6g} N: its peak is {peak:.6g} N")

    def curve(self) -> BondCurve:
        """The whole path, from no load until the bond breaks or has come off everywhere."""
        rows = [(0.0, 0.0, 0.0, False)]
        rows += [(force, slip[0], slip[-1], ended) for force, slip, ended in self._path()]
        forces, slip_0, slip_l, _ = np.array(rows).T
        return BondCurve(forces, slip_0, slip_l, self._count, complete=rows[-1][3])

    def _sections(self, count: int) -> tuple[Array, Array, Array]:
        """b, EA_1 and EA_2 at the middle of each element, so that a knife edge does no harm."""
        x = (np.arange(count) + 0.5) * self.l / count
        b, EA_1, EA_2 = (
            np.broadcast_to(value(x) if callable(value) else value, x.shape).astype(float)
            for value in (self.b, self.EA_1, self.EA_2)
        )
        require_positive(b=b.min(), EA_1=EA_1.min(), EA_2=EA_2.min(), **{"each section": (b + EA_1 + EA_2).max()})
        return b, EA_1, EA_2

    @cached_property
    def _count(self) -> int:
        if self.elements is not None:
            return self.elements
        b, EA_1, EA_2 = self._sections(LEAST_ELEMENTS)
        lambda_l = self.l * math.sqrt(np.abs(self.law.slopes).max() * (b * (1 / EA_1 + 1 / EA_2)).max())
        return max(LEAST_ELEMENTS, math.ceil(lambda_l / 0.1))

    @cached_property
    def _mesh(self) -> tuple[Array, Array, Array]:
        """Each element's stiffness against slip and bonded area, and the nodal loads under a unit force."""
        b, EA_1, EA_2 = self._sections(self._count)
        h = self.l / self._count
        if self.arrangement == "push-pull":
            share = np.zeros_like(b)
        else:
            if len(self.law.slip) > 1 and np.allclose(EA_1, EA_2[::-1], rtol=IMBALANCE / 2):
                EA_2 = EA_2 * (1 + IMBALANCE)
            share = EA_1 / (EA_1 + EA_2)
        return 1 / (h / EA_1 + h / EA_2), b * h, -np.diff(np.r_[1.0, share, 0.0])

    def _state(self, force: float, slip: Array) -> BondState:
        tau = self.law.tau(slip)
        passed = np.r_[0.0, np.cumsum(self._mesh[1] * (tau[:-1] + tau[1:]) / 2)]
        return BondState(float(force), np.linspace(0.0, self.l, len(slip)), slip, tau, force - passed)

    def _path(self) -> Iterator[tuple[float, Array, bool]]:
        """Force and slips each time that a node reaches a kink, and whether the path ends there."""
        from scipy.linalg.lapack import dgtsv

        k, area, load = self._mesh
        bars, springs = np.r_[k, 0.0] + np.r_[0.0, k], (np.r_[area, 0.0] + np.r_[0.0, area]) / 2
        # Branches are numbered from the most negative slip; the outer two are the failed bond.
        kinks = np.r_[-np.inf, -np.array(self.law.slip[::-1]), self.law.slip, np.inf]
        slopes = np.r_[0.0, self.law.slopes[:0:-1], self.law.slopes, 0.0]
        outer = (0, len(slopes) - 1)
        branch = np.full(len(load), len(self.law.slip))
        force, slip = 0.0, np.zeros(len(load))
        node, heading = -1, 1.0

        for _ in range(STEPS_PER_KINK * len(load) * len(self.law.slip)):
            tangent = springs * slopes[branch]
            if tangent.any():
                rate, force_rate = dgtsv(-k, bars + tangent, -k, load)[3], 1.0
            else:  # On a plateau everywhere, the joint slides as a whole under a constant force.
                rate, force_rate = np.ones(len(load)), 0.0
            if node >= 0 and rate[node] * heading < 0:
                rate, force_rate = -rate, -force_rate
            with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
                reach = np.where(rate == 0, np.inf, (kinks[branch + (rate > 0)] - slip) / rate)
            node = int(reach.argmin())
            step, heading = max(float(reach[node]), 0.0), float(np.sign(rate[node]))
            if not math.isfinite(step):
                return
            force, slip = force + step * force_rate, slip + step * rate
            slip[node] = kinks[branch[node] + (heading > 0)]
            branch[node] += int(heading)
            ended = branch[node] in outer and bool(self.law.stress[-1] > 0 or np.isin(branch, outer).all())
            yield force, slip, ended
            if ended:
                return


def long_joint_capacity(*, G_f: float, b: float, EA_1: float, EA_2: float, arrangement: Arrangement) -> float:
    """The failure load of a long joint of constant section, whatever the shape of its law. From an energy balance."""
    require_positive(G_f=G_f, b=b, EA_1=EA_1, EA_2=EA_2)
    r = EA_1 / EA_2
    k = (1 + r) / max(1.0, r) ** 2 if arrangement == "pull-pull" else 1 / (1 + r)
    return math.sqrt(2 * G_f * b * EA_1 * k)
