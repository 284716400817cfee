"""One leg of a connector as plain numbers: the plate, and the slot that holds it. N, mm and MPa."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple, TypeAlias

from bondplugin.codes.en1995_1_1_2004 import K_CR
from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.materials.steel import E_STEEL, G_STEEL
from bondplugin.materials.timber import C24, Timber
from bondplugin.mechanics import peel
from bondplugin.mechanics.guards import RangeError, require_positive
from bondplugin.mechanics.shear_lag import ShearLag, k_tom
from bondplugin.model.outcomes import Step

Grain: TypeAlias = Literal["end", "side"]

G_A = 400.0
"""Shear modulus of the adhesive in the calibration. Another value would need other bond strengths."""


def least_edge_distance(l: float) -> float:
    """The clear distance from a plate to a corner or an opening."""
    return max(l, 100.0)


class Holes(NamedTuple):
    """A grid of glued holes, centred on the plate's width."""

    d: float
    n_x: int
    n_y: int
    p_x: float
    p_y: float
    x_c: float
    """From the mouth to their centroid."""

    @property
    def area(self) -> float:
        return self.n_x * self.n_y * math.pi * self.d**2 / 4


@dataclass(frozen=True, kw_only=True)
class Plate:
    """Bonded width b, bonded depth l and thickness t_p. `net_width` allows for holes outside the grid."""

    b: float
    l: float
    t_p: float
    E_p: float = E_STEEL
    G_p: float = G_STEEL
    holes: Holes | None = None
    net_width: float | None = None

    def __post_init__(self) -> None:
        require_positive(b=self.b, l=self.l, t_p=self.t_p, E_p=self.E_p, G_p=self.G_p, net_width=self.b_net)

    @property
    def b_net(self) -> float:
        between_holes = self.b - self.holes.n_y * self.holes.d if self.holes else self.b
        return between_holes if self.net_width is None else min(between_holes, self.net_width)

    @property
    def W_z(self) -> float:
        """Net section modulus in the plate's plane. Holes of unknown position are taken at the edges."""
        holes = self.holes
        if holes and self.b_net > self.b - holes.n_y * holes.d - 0.5:
            lost = holes.n_y * holes.d * (holes.d**2 + (holes.n_y**2 - 1) * holes.p_y**2)
            return self.t_p * (self.b**3 - lost) / (6 * self.b)
        return self.t_p * self.b_net**3 / (6 * self.b)

    @cached_property
    def values(self) -> Values:
        return {"b": self.b, "l": self.l, "t_p": self.t_p, "E_p": self.E_p, "G_p": self.G_p}


PLATE_STEPS = Steps(
    Step("b", "", "mm", "bonded width"),
    Step("l", "", "mm", "bonded depth"),
    Step("t_p", "", "mm", "thickness of the plate"),
    Step("E_p", "", "MPa", "elastic modulus of the plate"),
    Step("G_p", "", "MPa", "shear modulus of the plate"),
)


class Layers(NamedTuple):
    """What a central slot leaves of a cross-laminated panel. Where its two sides differ, the thinner counts."""

    t_1: float
    """The rest of the slotted layer, on one side."""
    t_L: float
    """The next layer."""
    t_min: float
    """The lesser sum of the layers in one direction."""
    parallel_to_face: bool | None
    """Whether the slotted layer runs with the face layers; None if the slot cuts a glue line."""


def may_have_double_faces(layup: tuple[float, ...]) -> bool:
    """Thick panels are often made with two parallel layers at each face, which a layup does not show.

    Makers list 30+30-40-30+30 and 20+40-30-40-30-40+20. A layup that repeats two thicknesses is taken to alternate.
    """
    if len(layup) < 5 or layup[2:] == layup[:-2]:
        return False
    if len(layup) < 7:
        return len(layup) == 5 and layup[0] == layup[1] == layup[3] == layup[4] >= 30
    return layup[0] <= layup[1] and layup[-1] <= layup[-2]


def layers_at_slot(layup: tuple[float, ...], t_slot: float) -> Layers:
    """The layers beside a central slot, in a layup whose grain alternates."""
    require_positive(layup=layup, t_slot=t_slot)
    tops = list(accumulate(layup))
    low, high = (tops[-1] - t_slot) / 2, (tops[-1] + t_slot) / 2
    first = sum(top < low for top in tops)
    last = sum(top <= high for top in tops)
    if first < 1 or last > len(layup) - 2:
        raise RangeError(f"a central slot {t_slot:g} mm wide reaches a face layer; the method needs a layer each side")
    t_1 = min(low - tops[first - 1], tops[last] - high)
    sums = [sum(layup[0::2]), sum(layup[1::2])]
    if len(layup) % 2 == 0:  # The two middle layers of an even layup are usually parallel.
        half = len(layup) // 2
        along = sum(layup[:half:2]) + sum(layup[: half - 1 : -2])
        sums += [along, tops[-1] - along]
    if may_have_double_faces(layup):
        across = sum(layup[2:-2:2])
        sums += [across, tops[-1] - across]
    known = first == last and len(layup) % 2 == 1
    return Layers(t_1, min(layup[first - 1], layup[last + 1]), min(sums), first % 2 == 0 if known else None)


@dataclass(frozen=True, kw_only=True)
class Slot:
    """A plate centred in timber h thick. `layers` is None where all the grain runs one way.

    s is the spacing of the plates, and `depth` the unbroken timber from the mouth inward.
    """

    plate: Plate
    t_a: float
    h: float
    grain: Grain
    timber: Timber
    layers: Layers | None = None
    s: float = math.inf
    depth: float = math.inf

    def __post_init__(self) -> None:
        require_positive(t_a=self.t_a, h=self.h)
        if self.h <= self.t_slot:
            raise RangeError(f"the slot, {self.t_slot:g} mm wide, leaves nothing of timber {self.h:g} mm thick")

    @property
    def t_slot(self) -> float:
        return self.plate.t_p + 2 * self.t_a

    @property
    def t_s(self) -> float:
        """All the timber on one side of the slot."""
        return (self.h - self.t_slot) / 2

    @property
    def t_1(self) -> float:
        return self.layers.t_1 if self.layers else self.t_s

    @property
    def moduli(self) -> Timber:
        """Softwoods share the moduli of the calibration, so that the peak factors compare."""
        return C24 if self.timber.softwood else self.timber

    @property
    def beta_z(self) -> float:
        """Decay rate of the plate's bending in the slot: a beam on the timber of one side as its bed."""
        return peel.beta(K_n=self.timber.E_90 / self.t_s, D=self.plate.E_p * self.plate.t_p**3 / 12)

    def shear_lag(self, axis: Literal["x", "y"]) -> ShearLag:
        """The bond line under a force along one axis."""
        plate, wood = self.plate, self.moduli
        if (axis == "x") == (self.grain == "end"):
            t, E, G, between = self.t_1, wood.E_0, wood.G, 0.0
        elif self.layers:  # Rolling shear in the slotted layer passes the force on to the next one.
            t, E, G, between = self.layers.t_L, wood.E_0, wood.G, self.t_1 / wood.G_r
        else:
            t, E, G, between = self.t_1, wood.E_90, wood.G_r, 0.0
        k = 1 / (1 / k_tom(G_a=G_A, t_a=self.t_a, t_1=t, G_1=G, t_2=plate.t_p / 2, G_2=plate.G_p) + between)
        return ShearLag(k=k, S_1=E * t, S_2=plate.E_p * plate.t_p / 2, l=plate.l if axis == "x" else plate.b)

    @cached_property
    def values(self) -> Values:
        timber, wood, plate = self.timber, self.moduli, self.plate
        values = plate.values | {
            "t_a": self.t_a,
            "h": self.h,
            "s": min(self.s, plate.b + 2 * plate.l) if self.s == math.inf else self.s,
            "t_slot": self.t_slot,
            "t_s": self.t_s,
            "t_1": self.t_1,
            "G_a": G_A,
            "E_0": wood.E_0,
            "E_90": wood.E_90,
            "G_0": wood.G,
            "G_r": wood.G_r,
            "E_c90": timber.E_90,
            "beta_z": self.beta_z,
            "f_t0k": timber.f_t0_k,
            "f_t90k": timber.f_t90_k,
            "f_c90k": timber.f_c90_k,
            "f_vk": timber.f_v_k,
            "f_rk": timber.f_r_k,
            "k_cr": K_CR if timber.product in ("timber", "glulam") else 1.0,
        }
        if self.layers:
            values |= {"t_L": self.layers.t_L, "t_min": self.layers.t_min, "f_vnetk": timber.f_v_net_k}
        return values


SLOT_STEPS = Steps(
    Step("t_a", "", "mm", "thickness of one bond line"),
    Step("h", "", "mm", "thickness of the timber"),
    Step("s", "", "mm", "spacing of the plates; b + 2 l for a single plate"),
    Step("t_1", "", "mm", "rest of the slotted layer, on one side of the slot"),
    Step("t_L", "", "mm", "the next layer"),
    Step("t_min", "", "mm", "lesser sum of the layers in one direction"),
    Step("G_a", "", "MPa", "shear modulus of the adhesive, as in the calibration"),
    Step("E_0", "", "MPa", "modulus along the grain; for softwood as in the calibration"),
    Step("E_90", "", "MPa", "modulus across the grain; for softwood as in the calibration"),
    Step("G_0", "", "MPa", "shear modulus; for softwood as in the calibration"),
    Step("G_r", "", "MPa", "rolling shear modulus; for softwood as in the calibration"),
    Step("E_c90", "", "MPa", "modulus of the grade in compression across the grain"),
    Step("f_t0k", "", "MPa", "tensile strength along the grain"),
    Step("f_t90k", "", "MPa", "tensile strength across the grain"),
    Step("f_c90k", "", "MPa", "compressive strength across the grain"),
    Step("f_vk", "", "MPa", "shear strength of the gross section"),
    Step("f_vnetk", "", "MPa", "shear strength of the layers in one direction"),
    Step("f_rk", "", "MPa", "rolling shear strength"),
    Step("k_cr", "", "", "allowance for cracks in solid timber and glulam, EN 1995-1-1, 6.1.7"),
    Step("k_mod", "", "", "for the load duration and service class, EN 1995-1-1, Table 3.1"),
    Step("gamma_M", "", "", "partial factor for timber connections"),
    Step("t_slot", "t_p + 2 * t_a", "mm", "width of the slot"),
    Step("t_s", "(h - t_slot) / 2", "mm", "timber on one side of the slot"),
    Step("beta_z", "(3 * E_c90 / (t_s * E_p * t_p**3)) ** 0.25", "1/mm", "decay of the plate's bending in the slot"),
)
