"""Adhesives: the user's own values, and published ones as data. Units are N, mm, MPa and degrees Celsius.

Published strengths are means of short-term tests at room temperature. They are never a default and carry no safety
factors. See docs/bond-line-model.md.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from types import MappingProxyType

import numpy as np

from bondplugin.mechanics.guards import RangeError, require_positive

_POSITIVE = ("E", "G", "peel_strength", "shear_strength", "slip_constant", "tau_b0", "gamma_m", "eta")


@dataclass(frozen=True)
class Adhesive:
    """What is known of one adhesive; None where nothing is. Design strength = eta * strength / gamma_m.

    `characteristic` is True for characteristic strengths and False for means. `slip_constant` and `tau_b0` are the
    lap-joint constants c and strength at zero overlap. `shear_strength_by_thickness` holds pairs of bond thickness
    and strength, in rising order of thickness.
    """

    name: str
    source: str
    E: float | None = None
    G: float | None = None
    peel_strength: float | None = None
    shear_strength: float | None = None
    slip_constant: float | None = None
    tau_b0: float | None = None
    glass_transition: float | None = None
    gamma_m: float | None = None
    eta: float | None = None
    characteristic: bool = True
    shear_strength_by_thickness: tuple[tuple[float, float], ...] = ()

    def __post_init__(self) -> None:
        require_positive(**{key: value for key in _POSITIVE if (value := getattr(self, key)) is not None})
        if self.glass_transition is not None and not math.isfinite(self.glass_transition):
            raise RangeError(f"glass_transition must be a finite number, not {self.glass_transition}")
        require_positive(shear_strength_by_thickness=self.shear_strength_by_thickness)
        if any(thin[0] >= thick[0] for thin, thick in pairwise(self.shear_strength_by_thickness)):
            raise RangeError("shear_strength_by_thickness must list each thickness once, in rising order")

    def shear_strength_at(self, thickness: float) -> float | None:
        """Shear strength of a bond line of this thickness, or None if the adhesive has none.

        A table is interpolated linearly and keeps its end values outside; `extrapolates` tells when that happens.
        Where there is both a table and a single value, the lower holds.
        """
        require_positive(thickness=thickness)
        if not self.shear_strength_by_thickness:
            return self.shear_strength
        thicknesses, strengths = zip(*self.shear_strength_by_thickness, strict=True)
        return min(float(np.interp(thickness, thicknesses, strengths)), self.shear_strength or math.inf)

    def extrapolates(self, thickness: float) -> bool:
        """Whether there is a table of shear strengths and this thickness lies outside it."""
        table = self.shear_strength_by_thickness
        return bool(table) and not table[0][0] <= thickness <= table[-1][0]


def isotropic_shear_modulus(*, E: float, nu: float) -> float:
    """G of an isotropic solid."""
    require_positive(E=E)
    if not -1 < nu <= 0.5:
        raise RangeError(f"nu must be above -1 and at most 0.5, not {nu}")
    return E / (2 * (1 + nu))


_STIFFENER_THESIS = "Thesis on bonded buckling stiffeners, Tables 5.2, 5.3, 5.4 and 5.7; means, on blasted steel"

PUBLISHED: Mapping[str, Adhesive] = MappingProxyType(
    {
        adhesive.name: adhesive
        for adhesive in (
            Adhesive(
                name="Elantech ADH 90.91",
                source=f"{_STIFFENER_THESIS} (its adhesive A)",
                E=2480.0,
                G=isotropic_shear_modulus(E=2480.0, nu=0.42),
                peel_strength=41.0,
                shear_strength_by_thickness=((0.2, 27.5), (0.5, 23.8), (1.0, 23.6), (2.0, 21.8), (4.0, 19.0)),
                glass_transition=50.0,  # the lower end of the data sheet's 50 to 57
                characteristic=False,
            ),
            Adhesive(
                name="Teroson EP 5055",
                source=f"{_STIFFENER_THESIS} (its adhesive B)",
                E=1270.0,
                G=isotropic_shear_modulus(E=1270.0, nu=0.41),
                peel_strength=37.7,
                shear_strength_by_thickness=((0.2, 22.9), (0.5, 19.9), (1.0, 16.7), (2.0, 13.8), (4.0, 13.9)),
                glass_transition=82.0,
                characteristic=False,
            ),
            Adhesive(
                name="Purbond CR 421",
                source="Virgolini (2017), chapter 7; both moduli are assumed there, not measured",
                E=500.0,
                G=400.0,
                characteristic=False,
            ),
            Adhesive(
                name="Epamin II",
                source="Szépe and Platthy (1964); the slip constant holds for steel adherends only",
                slip_constant=247.0,
                tau_b0=31.4,
                characteristic=False,
            ),
        )
    }
)
