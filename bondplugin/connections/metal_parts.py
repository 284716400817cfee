"""Modulus and yield strength of a metal part, from its grade or from what the user states."""

from dataclasses import dataclass

from bondplugin.materials.steel import DENSITY_STEEL, metal
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.inputs import Inputs, MissingInput

DENSITY_ALUMINIUM = 2700e-9  # kg/mm³

FIELDS = (
    Field(
        "YieldStrength",
        Quantity.STRESS,
        "Yield strength of metal whose grade is not known; for a known grade, the lower of the two counts",
        sign="positive",
        aliases=("Streckgrenze",),
        advanced=True,
    ),
    Field(
        "ElasticModulus",
        Quantity.STRESS,
        "Modulus of any part whose grade is not known",
        sign="positive",
        advanced=True,
    ),
)


@dataclass(frozen=True)
class MetalPart:
    """The connector, or the member if `prefix` is "Member"."""

    inputs: Inputs
    prefix: str = ""

    @property
    def grade(self) -> str:
        return str(self.inputs.get(f"{self.prefix}Grade", ""))

    @property
    def kind(self) -> str:
        """steel or aluminium; without a grade or a material, the modulus tells."""
        known = metal(self.grade)
        if known:
            return known.kind
        return str(self.inputs.get(f"{self.prefix}Material") or ("steel" if self.E > 150_000 else "aluminium"))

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
