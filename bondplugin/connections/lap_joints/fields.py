"""The inputs and settings of lap joints. Each overlap of a joint is a piece, with a member of its own."""

from typing import Annotated, Any, Literal

import pydantic

from bondplugin.connections import metal_parts
from bondplugin.inputs.settings import PartialFactor, Positive, Table
from bondplugin.model.fields import Family, Field, Quantity, SettingsTable

Sizes = Annotated[tuple[Positive, ...], pydantic.Field(min_length=1, max_length=200)]


class Options(Table):
    gamma_m0: PartialFactor = 1.0
    gamma_m_aluminium: PartialFactor = 1.1
    single_lap: Literal["goland-reissner", "hart-smith", "both"] = "both"
    overlaps: Sizes = (*range(10, 100, 5), *range(100, 200, 20), 200, 250, 300)
    thicknesses: Sizes = (2, 3, 4, 5, 6, 8, 10)


OPTIONS = SettingsTable("lap_joints", Options)


def _size(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    more.setdefault("sign", "positive")
    more.setdefault("compare", True)
    return Field(name, Quantity.LENGTH, meaning, aliases=aliases, **more)


FAMILY = Family(
    "lap_joint",
    "Lap joint",
    fields=(
        Field(
            "LapType",
            Quantity.TEXT,
            "double: two straps on one member; inner: one connector between two members; single: one on one",
            required=True,
            choices=("double", "inner", "single"),
            compare=True,
            aliases=("Überlappungsart",),
        ),
        _size("Width", "Bonded width", "Breite", "Blechbreite", required=True, geometry="width"),
        _size("Thickness", "Thickness of one connector", "Dicke", "Blechdicke", required=True, geometry="thickness"),
        _size(
            "Overlap",
            "Bonded length, on one side of a butt gap",
            "Überlappung",
            "Überlappungslänge",
            required=True,
            geometry="overlap",
        ),
        _size("MemberThickness", "Whole thickness of one member", required=True),
        _size("TipThickness", "Thickness of a tapered connector at its tip", "Spitzendicke", sign="non-negative"),
        _size("TaperLength", "Length of the connector's taper; without it, the overlap", "Schäftungslänge"),
        _size("MemberTipThickness", "Thickness of a tapered member at its tip", sign="non-negative"),
        _size("MemberTaperLength", "Length of the member's taper; without it, the overlap"),
        _size("ConnectorWidth", "Width of the connector, where it is wider than the bond"),
        _size("MemberWidth", "Width of the member, where it is wider than the bond"),
        _size(
            "ConnectorLength", "Whole length of the connector, for its mass", advanced=True, compare=False, leeway="any"
        ),
        metal_parts.YIELD_STRENGTH,
        metal_parts.ELASTIC_MODULUS,
        Field("N", Quantity.FORCE, "Force through the whole joint", action=True, aliases=("Normalkraft",)),
    ),
    not_covered=(
        "Peel in a double lap",
        "The plates beyond the overlap, where they narrow or have holes",
        "Bending, shear across the joint and load shared with bolts or welds",
        "Creep, ageing, fatigue and impact, beyond what the adhesive's eta allows for",
        "Fire",
    ),
    editions=("Szépe and Platthy (1964)", "Goland and Reissner (1944)", "Hart-Smith (1973)"),
    settings=(OPTIONS,),
    signs="N is the force through the whole joint, not through one strap. Tension is positive.",
)
