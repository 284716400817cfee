"""The `[stiffeners]` table of the settings: national choices, methods and the sizes to try."""

from typing import Annotated, Literal

import pydantic

from bondplugin.inputs.settings import PartialFactor, Positive, Table
from bondplugin.model.fields import SettingsTable

Sizes = Annotated[tuple[Positive, ...], pydantic.Field(min_length=1, max_length=50)]


class SizeRange(Table):
    heights: Sizes = (40, 50, 60, 70, 80, 90, 100, 120, 140, 150, 160, 180, 200, 250, 300)
    thicknesses: Sizes = (3, 4, 5, 6, 8, 10, 12, 15, 20, 25)


class Options(Table):
    gamma_M0: PartialFactor = 1.0
    gamma_M1: PartialFactor = 1.1
    eta: Annotated[float, pydantic.Field(ge=1, le=1.2)] | None = None  # by grade unless given
    theta: Annotated[float, pydantic.Field(ge=2)] = 6.0  # torsional buckling stress over f_y
    gamma_sl_min: Annotated[float, pydantic.Field(ge=0)] = 25.0  # for the effective width method
    method: Literal["reduced stress", "effective width", "both"] = "reduced stress"
    critical_stress: Literal["auto", "formulas", "solver"] = "auto"
    whole_panel_curve: Literal["annex B", "Winter"] = "annex B"
    extrapolate_to_edge: bool = True
    second_order: Literal["where needed", "always"] = "where needed"
    second_order_eccentricity: bool = False
    count_bond_line: bool = False
    low_imperfections: bool = False  # the thesis's proposal for stiffeners bonded to a new structure
    sizes: SizeRange = SizeRange()


OPTIONS = SettingsTable("stiffeners", Options)
