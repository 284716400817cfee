"""The tables of the settings file for plates glued into timber. Numbers are N, mm and MPa."""

from typing import Annotated, Self

import pydantic

from bondplugin.codes.en1995_1_1_2004 import GAMMA_M_CONNECTIONS
from bondplugin.inputs.settings import PartialFactor, Positive, Table
from bondplugin.model.fields import SettingsTable

Sizes = Annotated[tuple[Positive, ...], pydantic.Field(min_length=1)]


class Options(Table):
    """Partial factors, and the sizes that `bondplugin size` may choose from."""

    gamma_m: PartialFactor = GAMMA_M_CONNECTIONS
    gamma_m0: PartialFactor = 1.0
    gamma_m1: PartialFactor = 1.0
    gamma_m2: PartialFactor = 1.25
    widths: Sizes = (100, 140, 180, 220, 280, 340, 400, 500)
    thicknesses: Sizes = (4, 5, 6, 8, 10, 12)
    depths: Sizes = (50, 75, 100, 125, 150, 200)
    spacings: Sizes = (250, 300, 400, 500, 600, 800, 1000, 1250, 1500)


class Approval(Table):
    """Characteristic values of a product approval. Each one that is given replaces the proposal's."""

    source: str = ""
    f_along_k: Positive | None = None  # bond strength along the grain
    f_across_k: Positive | None = None  # and across it
    dowel_resistance: Positive | None = None  # of one glued hole, both faces together
    gamma_m: PartialFactor | None = None  # of the bond
    k_mod: Annotated[float, pydantic.Field(gt=0, le=1.1)] | None = None  # an upper limit, for the bond
    least_depth: Positive | None = None
    greatest_depth: Positive | None = None

    @pydantic.model_validator(mode="after")
    def _has_a_resistance(self) -> Self:
        if not (self.f_along_k or self.f_across_k or self.dowel_resistance):
            raise ValueError("an approval needs f_along_k, f_across_k or dowel_resistance.")
        return self


OPTIONS = SettingsTable("glued_in_plates", Options)
APPROVALS = SettingsTable("approvals", dict[str, Approval])
