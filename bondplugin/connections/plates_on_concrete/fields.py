"""The inputs and settings of steel plates on concrete. Forces and areas are per plate."""

from dataclasses import replace
from typing import Annotated, Any

import pydantic

from bondplugin.connections import metal_parts
from bondplugin.inputs.settings import PartialFactor, Positive, Table
from bondplugin.mechanics.ranisch import GLOBAL_FACTOR
from bondplugin.model import common
from bondplugin.model.fields import Family, Field, Quantity, SettingsTable

Sizes = Annotated[tuple[Positive, ...], pydantic.Field(min_length=1, max_length=50)]


class Options(Table):
    gamma_b: PartialFactor = 1.5
    gamma_m0: PartialFactor = 1.0
    gamma_permanent: PartialFactor = GLOBAL_FACTOR
    widths: Sizes = (50, 60, 80, 100, 120, 150, 200)
    thicknesses: Sizes = (5, 6, 8, 10)
    bond_lengths: Annotated[tuple[Positive, ...], pydantic.Field(max_length=50)] = ()


OPTIONS = SettingsTable("plates_on_concrete", Options)


def _size(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.LENGTH, meaning, sign="positive", aliases=aliases, **more)


_DIMENSION = {"required": True, "compare": True}

FAMILY = Family(
    "plate_on_concrete",
    "Steel plate on concrete",
    fields=(
        _size("Width", "Width of the plate", "Breite", "Blechbreite", geometry="width", **_DIMENSION),
        _size("Thickness", "Thickness of the plate", "Dicke", "Blechdicke", geometry="thickness", **_DIMENSION),
        _size(
            "BondLength",
            "From the last flexural crack, where N acts, to the end of the plate",
            "Verankerungslänge",
            "Verbundlänge",
            required=True,
            geometry="bond_length",
        ),
        _size("MemberWidth", "Width of the concrete face, across the plate", "Bauteilbreite", **_DIMENSION),
        _size("MemberThickness", "Depth of the concrete, normal to the plate", "Bauteilhöhe", **_DIMENSION),
        common.SPACING,
        _size("ConcreteShare", "Width of the face up to its edges, or half way to the next plates", compare=True),
        _size("ConcreteDepth", "Mean depth of concrete that works with the plate, if below half", compare=True),
        _size("ContactLength", "Length over which the plate lies on this member", advanced=True, compare=True),
        Field(
            "PullOffStrength",
            Quantity.STRESS,
            "Mean pull-off strength of the prepared concrete",
            sign="positive",
            aliases=("Haftzugfestigkeit", "Oberflächenzugfestigkeit"),
        ),
        Field(
            "ConcreteStrength",
            Quantity.STRESS,
            "Measured mean cylinder strength; without it, f_ck of the member's grade",
            sign="positive",
            aliases=("Zylinderdruckfestigkeit",),
        ),
        Field("Concave", Quantity.FLAG, "The plate is pressed into a hollow of the surface", advanced=True),
        replace(common.BOND_THICKNESS, required=False),
        metal_parts.YIELD_STRENGTH,
        metal_parts.ELASTIC_MODULUS,
        Field("BarArea", Quantity.AREA, "For the stiffness of a tie: all its bars", sign="positive", advanced=True),
        Field("PlateCount", Quantity.COUNT, "For that stiffness: all its plates", sign="positive", advanced=True),
        Field("TieForce", Quantity.FORCE, "For that stiffness: its service force", sign="positive", advanced=True),
        Field("N", Quantity.FORCE, "Plate force at the start of the anchorage", action=True, aliases=("Normalkraft",)),
        Field(
            "NPermanent",
            Quantity.FORCE,
            "Quasi-permanent plate force there, with no load factors",
            action=True,
            aliases=("NStändig",),
        ),
    ),
    not_covered=(
        "Peeling and separation of the cover at the plate's end",
        "Debonding at intermediate cracks",
        "Bending and shear of the strengthened member",
        "Splices, stacked plates and load shared with bolts",
        "Fatigue, corrosion, long-term strength and fire",
    ),
    editions=("Chen and Teng (2001)", "Ranisch (1982)"),
    settings=(OPTIONS,),
    signs="N and NPermanent are forces in one plate, at the start of its anchorage. Tension is positive.",
)
