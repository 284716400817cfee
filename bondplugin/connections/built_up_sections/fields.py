"""The inputs and settings of built-up sections. In a model each part of the section is a piece."""

from dataclasses import replace
from typing import Annotated, Any

import pydantic

from bondplugin.codes.en1995_1_1_2004 import GAMMA_M_CONNECTIONS, K_CR
from bondplugin.connections import metal_parts
from bondplugin.connections.timber_use import TIMBERS
from bondplugin.inputs.settings import PartialFactor, Positive, Table
from bondplugin.model import common
from bondplugin.model.fields import Family, Field, Quantity, SettingsTable

Sizes = Annotated[tuple[Positive, ...], pydantic.Field(max_length=200)]


class Options(Table):
    gamma_m2: PartialFactor = 1.25
    gamma_m_timber: PartialFactor = GAMMA_M_CONNECTIONS
    k_cr: Annotated[float, pydantic.Field(gt=0, le=1)] = K_CR
    weld_throats: Sizes = (3, 4, 5, 6, 7, 8, 10, 12)
    bolt_spacings: Sizes = (50, 60, 75, 100, 125, 150, 200, 250, 300)
    glue_widths: Sizes = ()


OPTIONS = SettingsTable("built_up_sections", Options)


def _size(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.LENGTH, meaning, sign="positive", aliases=aliases, **more)


PLAIN = tuple(
    _size(*words, compare=True)
    for words in (
        ("WebHeight", "Of a tee, I, box or rib: clear height of the web, which is the member", "Steghöhe"),
        ("WebThickness", "Thickness of one web, or width of the rib", "Stegdicke"),
        ("WebSpacing", "Of a box: distance between the centres of its two webs", "Stegabstand"),
        ("FlangeWidth", "Width of the flange, which is the connector", "Gurtbreite"),
        ("FlangeThickness", "Thickness of that flange", "Gurtdicke"),
        ("BottomFlangeWidth", "Width of a second flange", "Untergurtbreite"),
        ("BottomFlangeThickness", "Thickness of the second flange", "Untergurtdicke"),
        ("PanelShare", "Width of the panel that belongs to one rib"),
    )
)
_MEASURED = (
    Field("PartOutline", Quantity.DATA, "Of a piece: polygons, each as its rings of points (y, z)", advanced=True),
    Field("PartExtent", Quantity.DATA, "Of a piece: where it starts and ends along the beam", advanced=True),
    Field("PanelStrip", Quantity.DATA, "Of a panel: the FaceGrain words that mean along, and across", advanced=True),
    Field("PartIsConnector", Quantity.DATA, "Of a piece: whether its grade is Grade, not MemberGrade", advanced=True),
    Field("PlainSection", Quantity.DATA, "Names and values of the measured sizes that describe it", advanced=True),
    Field("Interfaces", Quantity.DATA, "Two pieces, width, lines, and whether this joint fixes them", advanced=True),
)

FAMILY = Family(
    "built_up_section",
    "Built-up section",
    fields=(
        *PLAIN,
        *_MEASURED,
        _size("MemberLength", "Length of the beam, for quantities", compare=True, geometry="length"),
        Field(
            "ShearAxis",
            Quantity.TEXT,
            "Axis of the sketch along which V acts; without it the vertical one, or else the worse",
            choices=("z", "y", "both"),
            leeway="any",
            advanced=True,
        ),
        _size("GlueWidth", "Glued width of each interface, if less than the contact", "Klebbreite"),
        _size("EffectiveWidth", "Of a panel on a rib; without it, the width that is worst", "Mitwirkende Breite"),
        common.LAYUP,
        Field(
            "FaceGrain",
            Quantity.TEXT,
            "Grain of the face layers; without it, both along and across the rib are checked",
            on="member",
            choices=("vertical", "horizontal", "long", "short"),
        ),
        Field(
            "GrainAlongRib",
            Quantity.FLAG,
            "The face grain runs along the rib; with no model, FaceGrain cannot tell",
            compare=True,
        ),
        _size("WeldThroat", "Throat of one fillet weld", "Nahtdicke"),
        Field("WeldCount", Quantity.COUNT, "Welds side by side in each interface; without it, one", sign="positive"),
        _size("WeldLength", "Length of each run of an intermittent weld", "Nahtlänge", advanced=True),
        _size("WeldPitch", "From the start of one run to the next", "Nahtteilung", advanced=True),
        Field(
            "WeldStrength",
            Quantity.STRESS,
            "Design shear strength of the weld; without it, from the grade",
            sign="positive",
            advanced=True,
        ),
        _size("BoltSpacing", "Distance between bolts along the beam", "Schraubenabstand"),
        Field("BoltCount", Quantity.COUNT, "Bolts side by side in each interface; without it, one", sign="positive"),
        Field("BoltResistance", Quantity.FORCE, "Design resistance of one bolt in one shear plane", sign="positive"),
        replace(common.SURFACE, required=False),
        metal_parts.ELASTIC_MODULUS,
        Field("V", Quantity.FORCE, "Shear force on the whole section", action=True, aliases=("Querkraft",)),
    ),
    fixings=("bonded", "welded", "bolted"),
    not_covered=(
        "Bending, shear, buckling and deflection of the beam itself",
        "Stress peaks and peel at the ends of a part and under point loads",
        "Loads that pass across an interface, and torsion",
        "Slip and partial composite action",
        "Creep, fatigue and fire",
    ),
    editions=("Elementary beam theory", "EN 1993-1-8:2005", "EN 1995-1-1:2004+A1:2008"),
    settings=(OPTIONS, TIMBERS),
    signs="V is the shear force on the whole section, or on one rib with its strip of panel. Its sign does not matter.",
)
