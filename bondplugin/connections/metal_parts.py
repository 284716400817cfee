"""Modulus and yield strength of a metal part, from its grade or from what the user states."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from bondplugin.materials.names import material_named
from bondplugin.materials.steel import DENSITY_ALUMINIUM, DENSITY_STEEL, metal
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.parts import METALS

_FIBRE_COMPOSITE = re.compile(r"\b(?:[ABCG]?FRP|[CG]FK)\b|carbodur|carbon.?fib|kohle(?:nstoff)?faser", re.IGNORECASE)

YIELD_STRENGTH = Field(
    "YieldStrength",
    Quantity.STRESS,
    "Yield strength of metal whose grade is not known; for a known grade, the lower of the two counts",
    sign="positive",
    aliases=("Streckgrenze",),
    advanced=True,
)
ELASTIC_MODULUS = Field(
    "ElasticModulus",
    Quantity.STRESS,
    "Modulus of any part whose grade is not known",
    sign="positive",
    advanced=True,
)


def material_of(inputs: Inputs, prefix: str, covered: Collection[str]) -> str:
    """The kind that a part's Material and Grade tell, if any. Stated strengths never make up for the wrong kind."""
    stated, grade = inputs.get(f"{prefix}Material", ""), inputs.get(f"{prefix}Grade", "")
    graded = "other" if _FIBRE_COMPOSITE.search(grade) else material_named(grade).kind
    if graded == "timber":  # A lone C30 or C45 also names a concrete or a steel.
        graded = ""
    for name, value, kind in (("Material", stated, stated), ("Grade", grade, graded)):
        if kind and kind not in covered:
            raise RangeError(f"{prefix}{name} is {value}, but the method covers only {' and '.join(sorted(covered))}")
    if stated and graded and stated != graded:
        raise MissingInput(f"{prefix}Material is {stated}, but {prefix}Grade {grade} is {graded}: correct one of them")
    return str(stated or graded)


@dataclass(frozen=True)
class MetalPart:
    """The connector, or the member if `prefix` is "Member"."""

    inputs: Inputs
    prefix: str = ""

    def __post_init__(self) -> None:
        material_of(self.inputs, self.prefix, METALS)

    @property
    def grade(self) -> str:
        return str(self.inputs.get(f"{self.prefix}Grade", ""))

    @property
    def kind(self) -> str:
        """steel or aluminium; without a grade or a material, the modulus tells."""
        known = metal(self.grade)
        if known:
            return known.kind
        return material_of(self.inputs, self.prefix, METALS) or ("steel" if self.E > 150_000 else "aluminium")

    @property
    def density(self) -> float:
        return DENSITY_STEEL if self.kind == "steel" else DENSITY_ALUMINIUM

    @property
    def E(self) -> float:
        known = metal(self.grade)
        return known.E if known else self._stated("ElasticModulus")

    def f_y(self, thickness: float) -> float:
        known = metal(self.grade)
        if known is None:
            return self._stated("YieldStrength")
        return float(min(known.f_y(thickness), self.inputs.get("YieldStrength", float("inf"))))

    def _stated(self, name: str) -> float:
        if name not in self.inputs:
            cause = f"'{self.grade}' is not a known metal" if self.grade else "is missing"
            raise MissingInput(f"{self.prefix}Grade {cause}: give a grade such as S355, or give {name}")
        return self.inputs.number(name)
