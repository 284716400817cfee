"""One overlap of a lap joint, read from its inputs and put in the terms of the mechanics."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from bondplugin.connections.adhesive_use import constants
from bondplugin.connections.metal_parts import MetalPart
from bondplugin.materials.adhesives import Adhesive
from bondplugin.materials.steel import NU_STEEL
from bondplugin.mechanics import single_lap as theory
from bondplugin.mechanics.double_lap import BOND_LINES, DoubleLap, Taper
from bondplugin.mechanics.guards import Array, RangeError
from bondplugin.model.inputs import Inputs, MissingInput

EQUAL = 0.05  # the plates of a single lap may differ by this share

THEORIES: dict[str, tuple[Callable[..., Array], ...]] = {
    "goland-reissner": (
        theory.goland_reissner_moment_factor,
        theory.goland_reissner_shear,
        theory.goland_reissner_peel,
    ),
    "hart-smith": (theory.hart_smith_moment_factor, theory.hart_smith_shear, theory.hart_smith_peak_peel),
}
"""The moment factor, and the shear and peel at the end."""
DISTRIBUTIONS = {
    "goland-reissner": (theory.goland_reissner_shear, theory.goland_reissner_peel),
    "hart-smith": (theory.hart_smith_shear, theory.hart_smith_peel),
}


@dataclass(frozen=True)
class Adherend:
    metal: MetalPart
    t: float
    faces: int  # 2 for the inner plate of a double lap
    spread: float  # its width over the bond's
    taper: Taper | None  # for one bond face

    @property
    def s(self) -> float:
        return self.t / self.faces


@dataclass(frozen=True)
class Side:
    """In a double lap `first` is a strap and `second` the inner plate."""

    inputs: Inputs
    single: bool
    b: float
    a: float
    first: Adherend
    second: Adherend

    @classmethod
    def read(cls, inputs: Inputs) -> "Side":
        kind, b, a, *_ = inputs.need("LapType", "Width", "Overlap", "Thickness", "MemberThickness")

        def adherend(prefix: str, faces: int) -> Adherend:
            t, tip = inputs.number(f"{prefix}Thickness"), inputs.get(f"{prefix}TipThickness")
            if tip is None and f"{prefix}TaperLength" in inputs:
                raise MissingInput(f"{prefix}TaperLength is given but {prefix}TipThickness is not: give both")
            if tip is not None and tip > t:
                raise MissingInput(f"{prefix}TipThickness exceeds {prefix}Thickness: correct one of them")
            length = inputs.get(f"{prefix}TaperLength", a)
            taper = None if tip in (None, t) else Taper(tip=tip / faces, length=length)
            width = inputs.get(f"{prefix or 'Connector'}Width", b)
            if width < 0.99 * b:
                raise MissingInput(f"Width exceeds {prefix or 'Connector'}Width: correct one of them")
            return Adherend(MetalPart(inputs, prefix), t, faces, max(width / b, 1.0), taper)

        pair = adherend("", 2 if kind == "inner" else 1), adherend("Member", 2 if kind == "double" else 1)
        return cls(inputs, kind == "single", b, a, *(pair[::-1] if kind == "inner" else pair))

    @property
    def tapered(self) -> bool:
        return bool(self.first.taper or self.second.taper)

    def double_laps(self, c: float) -> Iterator[tuple[DoubleLap, str]]:
        """A plate that is wider than the bond is stiffer by an unknown share, so both bounds are given."""
        first, second = self.first, self.second
        for w_1, w_2 in product(*(dict.fromkeys((1.0, plate.spread)) for plate in (first, second))):
            lap = DoubleLap(
                a=self.a,
                s_1=first.s,
                s_2=second.s,
                E_1=first.metal.E * w_1,
                E_2=second.metal.E * w_2,
                c=c,
                taper_1=first.taper,
                taper_2=second.taper,
            )
            yield lap, "" if w_1 == w_2 == 1 else "a wider plate stiffens with its whole width"

    def single_laps(self, adhesive: Adhesive) -> list[theory.SingleLap]:
        """The thinner and softer plate stands for both. The bond line as it is comes first.

        A thick one is also tried at 1 mm: the theories credit its softness, and tests do not (Ranisch, 3.2.3.2).
        """
        pair = self.first, self.second
        t, E = [plate.t for plate in pair], [plate.metal.E for plate in pair]
        if self.tapered or max(max(t) / min(t), max(E) / min(E), *(plate.spread for plate in pair)) > 1 + EQUAL:
            raise RangeError(
                "A single lap is covered only for two untapered plates of the same thickness, width and modulus: "
                "make them equal, or make it a double lap"
            )
        G_a, E_a = constants(adhesive, "G", "E")
        stated = self.inputs.number("BondThickness")
        return [
            theory.SingleLap(overlap=self.a, t=min(t), E=min(E), nu=NU_STEEL, t_a=t_a, G_a=G_a, E_a=E_a)
            for t_a in dict.fromkeys((stated, min(stated, BOND_LINES[1])))
        ]


def tension(inputs: Inputs) -> Array:
    return np.maximum(inputs.actions["N"], 0.0)


def theories(choice: str) -> list[str]:
    return list(THEORIES) if choice == "both" else [choice]
