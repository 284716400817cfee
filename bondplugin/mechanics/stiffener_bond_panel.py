"""The panel, its loads and its imperfections, as the bond-line model sees them.

Units are N, mm and MPa. x runs along the stiffener, y across the plate from long edge 1, and z from the plate's
mid-plane towards the stiffener. Plate stresses are positive in compression.
"""

from dataclasses import dataclass

import numpy as np

from bondplugin.mechanics.guards import Array, RangeError, require_non_negative, require_positive

_LARGEST_LOAD = 1e4
MOST_HALF_WAVES = 24
THINNEST_BOND = 0.3  # the least spacer that the thesis on bonded buckling stiffeners uses at midspan


@dataclass(frozen=True, kw_only=True)
class BondedPanel:
    """A hinged plate a by b by t with one stiffener, whose axis lies `b_1` from edge 1.

    The stiffener is a rectangular hollow section, or a solid flat if `wall` is None. It stops `gap` short of each
    end of the panel and is bonded over the flat between its corners; `corner_radius` is the outer one, two walls
    unless given. The bond is `t_a` thick at the ends and `t_a_mid` at midspan; unless that is given, it
    follows from a straight stiffener on the bowed plate. `bow` is a/400 unless given. `held_down` stops the
    stiffener's ends from moving out of plane. With `long_edges_free` the panel is a beam, and with `ends_clamped`
    the plate cannot rotate at its two short edges.
    """

    a: float
    b: float
    t: float
    b_1: float
    width: float
    height: float
    wall: float | None
    gap: float
    t_a: float
    E_a: float
    G_a: float
    corner_radius: float | None = None
    t_a_mid: float | None = None
    bow: float | None = None
    held_down: bool = False
    long_edges_free: bool = False
    ends_clamped: bool = False
    E: float = 210000.0
    nu: float = 0.3

    def __post_init__(self) -> None:
        require_positive(a=self.a, b=self.b, t=self.t, b_1=self.b_1, width=self.width, height=self.height, E=self.E)
        require_positive(t_a=self.t_a, E_a=self.E_a, G_a=self.G_a)
        if self.t_a_mid is not None:
            require_positive(t_a_mid=self.t_a_mid)
        if self.wall is not None:
            require_positive(wall=self.wall)
            if 2 * self.wall >= min(self.width, self.height):
                raise RangeError("the walls fill the hollow section; give wall=None for a solid flat")
        require_non_negative(gap=self.gap, bow=self.w_0, corner_radius=self.radius)
        if not 0 <= self.nu < 0.5:
            raise RangeError(f"nu must be at least 0 and below 0.5, not {self.nu}")
        if self.bond_width <= 0:
            raise RangeError("the corner radius leaves no flat face to bond")
        if 4 * self.gap >= self.a:
            raise RangeError("the stiffener must run over more than half of the panel's length")
        if min(self.subpanels) < self.width / 2:
            raise RangeError("the stiffener must lie within the plate's width")

    @property
    def radius(self) -> float:
        if self.wall is None:
            return 0.0
        return 2 * self.wall if self.corner_radius is None else self.corner_radius

    @property
    def bond_width(self) -> float:
        return self.width - 2 * self.radius

    @property
    def subpanels(self) -> tuple[float, float]:
        return self.b_1, self.b - self.b_1

    @property
    def w_0(self) -> float:
        return self.a / 400 if self.bow is None else self.bow

    @property
    def nu_a(self) -> float:
        """The Poisson's ratio that the adhesive's two moduli imply."""
        return self.E_a / (2 * self.G_a) - 1


@dataclass(frozen=True, kw_only=True)
class PanelLoad:
    """Stresses on the plate alone, and a line load `q` in N/mm that pushes the plate towards the stiffener."""

    sigma_1: float = 0.0
    sigma_2: float = 0.0
    tau: float = 0.0
    sigma_z: float = 0.0
    q: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not abs(value) <= _LARGEST_LOAD:
                raise RangeError(f"{name} must be a number within ±{_LARGEST_LOAD:g}, not {value:g}; check its unit")

    def sigma_x(self, eta: Array) -> Array:
        """Longitudinal stress at the fraction `eta` of the width."""
        return self.sigma_1 + (self.sigma_2 - self.sigma_1) * eta


@dataclass(frozen=True)
class Imperfection:
    """A bow of the whole panel, positive towards the stiffener, and waves in the two subpanels.

    `waves` holds the amplitude in each subpanel and `half_waves` their number along the panel.
    """

    bow: float = 0.0
    waves: tuple[float, float] = (0.0, 0.0)
    half_waves: int = 1

    def __post_init__(self) -> None:
        if not np.isfinite([self.bow, *self.waves]).all() or not 1 <= self.half_waves <= MOST_HALF_WAVES:
            raise RangeError(f"an imperfection needs finite amplitudes and 1 to {MOST_HALF_WAVES} half waves")

    def __str__(self) -> str:
        side = "towards" if self.bow > 0 else "away from"
        waves = " and ".join(f"{wave:+.1f}" for wave in self.waves)
        return f"bow of {abs(self.bow):.1f} mm {side} the stiffener, subpanel waves of {waves} mm"

    def plate(self, panel: BondedPanel, x: Array, y: Array) -> Array:
        """Initial deflection of the plate on the grid of `x` by `y`. The bow has its full value at the stiffener."""
        left, right = panel.b_1 - panel.width / 2, panel.b_1 + panel.width / 2
        # Each subpanel takes a quarter sine, so that the plate is level under the stiffener.
        near = np.clip(y / left, 0.0, 1.0) if left > 0 else np.ones_like(y)
        far = np.clip((panel.b - y) / (panel.b - right), 0.0, 1.0) if right < panel.b else np.ones_like(y)
        along = np.pi * x / panel.a
        w = self.bow * np.outer(np.sin(along), np.sin(np.pi / 2 * np.minimum(near, far)))
        for amplitude, across in zip(self.waves, (near, far), strict=True):
            w += amplitude * np.outer(np.sin(self.half_waves * along), np.sin(np.pi * across))
        return np.asarray(w)

    def mid_thickness(self, panel: BondedPanel) -> float:
        """Thickness of the bond line at midspan."""
        if panel.t_a_mid is not None:
            return panel.t_a_mid
        return max(panel.t_a - self.bow, min(THINNEST_BOND, panel.t_a))

    def bond_thickness(self, panel: BondedPanel, x: Array) -> Array:
        """Thickness of the bond line, which varies as a half sine between the stiffener's ends."""
        along = np.clip((x - panel.gap) / (panel.a - 2 * panel.gap), 0.0, 1.0)
        return np.asarray(panel.t_a + (self.mid_thickness(panel) - panel.t_a) * np.sin(np.pi * along))

    def stiffener(self, panel: BondedPanel, x: Array) -> Array:
        """Initial deflection of the stiffener, which rests on the bond line."""
        return self.bow * np.sin(np.pi * x / panel.a) + self.bond_thickness(panel, x) - panel.t_a


def design_imperfections(panel: BondedPanel, load: PanelLoad) -> tuple[Imperfection, ...]:
    """The bow in both directions, each with subpanel waves of both signs.

    The waves accompany the bow at 70 % of min(a, b_i)/200 (thesis on bonded buckling stiffeners, Fig. 3.21). They
    have opposite signs in the two subpanels, and are about as long as the more critical subpanel is wide.
    """
    widths = [b_i - panel.width / 2 for b_i in panel.subpanels]
    edges = load.sigma_x(np.array([0.0, panel.b_1 / panel.b, 1.0]))
    # Stress over critical stress, to a common factor: k = 4 for the mean compression and 5.34 for shear.
    demand = [
        width**2 * (float(np.maximum(edges[i : i + 2], 0.0).mean()) / 4 + abs(load.tau) / 5.34 / 2)
        for i, width in enumerate(widths)
    ]
    critical = widths[int(demand[1] > demand[0])]
    m = min(max(1, round(panel.a / critical)), MOST_HALF_WAVES) if critical > 0 else 1
    first, second = (0.7 * min(panel.a, width) / 200 for width in widths)
    return tuple(
        Imperfection(side * panel.w_0, (sign * first, -sign * second), m) for side in (1, -1) for sign in (1, -1)
    )
