"""The inputs of a stiffened bay. x runs along the stiffeners; y runs across the panel, from its top edge."""

from dataclasses import replace
from typing import Any

from bondplugin.connections.stiffeners.options import OPTIONS
from bondplugin.model import common
from bondplugin.model.fields import Family, Field, Quantity

TYPE = "stiffener"


def _size(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    more = {"sign": "positive", "compare": True, **more}
    return Field(name, Quantity.LENGTH, meaning, aliases=aliases, **more)


def _choice(name: str, meaning: str, choices: tuple[str, ...], *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.TEXT, meaning, choices=choices, aliases=aliases, **more)


def _stress(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.STRESS, meaning, action=True, aliases=aliases, **more)


_BAY = (
    _size(
        "PanelLength",
        "Length a of the bay, between the centres of the transverse stiffeners",
        "Beulfeldlänge",
        required=True,
        geometry="panel_length",
    ),
    _size("PanelWidth", "Clear width b of the plate", "Beulfeldbreite", required=True, geometry="panel_width"),
    _size("PanelThickness", "Thickness of the panel", "Stegdicke", required=True, geometry="panel_thickness"),
    _choice("PanelRole", "Whether the plate is a web or a flange", ("web", "flange"), "Blechart", leeway="any"),
    _choice("EndPost", "End post of the girder; without it, non-rigid", ("rigid", "non-rigid"), "Auflagersteife"),
    _choice(
        "LongEdges",
        "Whether flanges or webs hold both long edges; needed only where the model has none",
        ("held", "free", "not modelled"),
        leeway="any",
        advanced=True,
    ),
    Field("LevelEdges", Quantity.FLAG, "Neither long edge is higher than the other", compare=True, advanced=True),
    Field(
        "Bow",
        Quantity.LENGTH,
        "Measured bow of the plate along the stiffener, in either direction. A welded bay is taken as within "
        "a/400 without it",
        required=True,
        bonded_only=True,
        aliases=("Vorkrümmung", "Vorverformung"),
    ),
    Field("NewStructure", Quantity.FLAG, "The plate is new, not part of an existing structure", advanced=True),
    Field(
        "YieldStrength",
        Quantity.STRESS,
        "Yield strength of all the steel, in place of its grades",
        sign="positive",
        aliases=("Streckgrenze",),
        advanced=True,
    ),
    Field(
        "ElasticModulus",
        Quantity.STRESS,
        "Young's modulus of the steel, in place of its grade's",
        sign="positive",
        advanced=True,
    ),
    *(
        Field(
            f"FlangeArea{edge}",
            Quantity.AREA,
            f"Effective area of the girder's {edge.lower()} flange, for the effective width method",
            sign="non-negative",
            advanced=True,
        )
        for edge in ("Top", "Bottom")
    ),
)

_STIFFENERS = (
    Field(
        "StiffenerCount",
        Quantity.COUNT,
        "Number of longitudinal stiffeners; 0 is an unstiffened bay. With no model, several are evenly spaced",
        sign="non-negative",
        compare=True,
        aliases=("Steifenanzahl",),
        advanced=True,
    ),
    _size("StiffenerPosition", "From the top edge to the stiffener's axis", "Steifenlage", tolerance=1.0),
    _choice(
        "StiffenerShape",
        "Section of the stiffener",
        ("flat", "angle", "tee", "hollow", "trapezoid"),
        "Steifenform",
        compare=True,
    ),
    _size("StiffenerHeight", "Overall height, from the face of the plate", "Steifenhöhe"),
    _size("StiffenerWidth", "Width of a hollow section, of a flange, or of a trapezoid at the plate", "Steifenbreite"),
    _size("StiffenerThickness", "Thickness of a flat, of a web or of every wall", "Steifendicke"),
    _size("StiffenerFlangeThickness", "Of an angle or tee; without it, as the web", advanced=True),
    _size("StiffenerTopWidth", "Outer width of a trapezoid at its top", advanced=True),
    _size(
        "CornerRadius",
        "Outer radius of a hollow section; without it, twice the wall",
        sign="non-negative",
        tolerance=1.0,
        advanced=True,
    ),
    _size(
        "InnerRadius",
        "Inner radius of a hollow section; without it, the outer less the wall",
        sign="non-negative",
        tolerance=1.0,
        advanced=True,
    ),
    _choice("StiffenerFoot", "What an angle or tee stands on; without it, its web", ("web", "flange"), advanced=True),
    _choice("StiffenerToe", "The edge to which an angle's flange points", ("top", "bottom"), advanced=True),
    _choice("StiffenerSide", "The face of the plate that carries the stiffener", ("front", "back"), advanced=True),
    _choice("StiffenerMake", "How the section is made; without it, rolled", ("rolled", "welded"), advanced=True),
    _size(
        "EndGap",
        "Larger gap between the stiffener's ends and the transverse stiffeners; 0 if it is continuous",
        "Endabstand",
        sign="non-negative",
        tolerance=0.5,
        geometry="end_gap",
    ),
    _choice(
        "EndDetail", "What holds a bonded stiffener's ends, for the bond-line model", ("free", "angle"), "Enddetail"
    ),
    _size("BondThicknessMid", "Thickness of the bond line at midspan; without it, as at the ends", advanced=True),
    _choice(
        "BondStressSource",
        "'model' sets BondPeel and BondShear aside. So does 'new size', which asks for new ones if the model gives no "
        "pass",
        ("given", "model", "new size"),
        advanced=True,
    ),
)

_TRANSVERSE = (
    _choice(
        "TransverseSupport",
        "What bounds the bay: a transverse stiffener, or a diaphragm or cross girder that is known to be rigid",
        ("stiffener", "rigid"),
        leeway="any",
    ),
    _size("TransverseHeight", "Outstand of the weaker transverse stiffener", "Quersteifenhöhe"),
    _size("TransverseThickness", "Thickness of that stiffener or of its web", "Quersteifendicke"),
    _size("TransverseFlangeWidth", "Width of its flange, if it is a tee", advanced=True),
    _size("TransverseFlangeThickness", "Thickness of that flange", advanced=True),
    Field(
        "TransverseSides",
        Quantity.COUNT,
        "On how many faces of the plate it stands; without it, one",
        choices=("1", "2"),
        compare=True,
    ),
    Field("TransverseGrade", Quantity.TEXT, "Its grade; without it, the plate's", advanced=True, leeway="any"),
    _size("AdjacentLength", "Length of the shorter neighbouring bay; without it, as this one", advanced=True),
)

_ACTIONS = (
    _choice(
        "PositiveStress",
        "What a positive panel stress means; without it, both readings are checked",
        ("tension", "compression"),
        "Vorzeichen",
    ),
    _stress("SigmaTop", "Longitudinal stress at the top edge", "Sigma oben"),
    _stress("SigmaBottom", "Longitudinal stress at the bottom edge", "Sigma unten"),
    _stress("Sigma1", "Where neither edge is higher: longitudinal stress at the edge nearer a stiffener"),
    _stress("Sigma2", "Longitudinal stress at the other edge"),
    _stress("SigmaZ", "Uniform transverse stress in the plane of the plate"),
    _stress("Tau", "Shear stress in the plate", "Schubspannung"),
    _stress("BondPeel", "Design peel stress in the bond from your own analysis; tension is positive"),
    _stress("BondShear", "Design shear stress in the bond at the same point"),
)

FAMILY = Family(
    TYPE,
    "Stiffened steel panel",
    fields=(*_BAY, *_STIFFENERS, *_TRANSVERSE, *_ACTIONS, replace(common.SERVICE_CLASS, required=False)),
    fixings=("bonded", "welded"),
    not_covered=(
        "the girder as a whole, in whose section a discontinuous stiffener must not be counted",
        "patch loads, bearing stiffeners, end posts and flange-induced buckling",
        "welds, and the angles and bolts that hold a stiffener's ends",
        "fatigue, web breathing and fire",
        "creep, ageing and moisture in the bond, beyond the adhesive's factor eta",
    ),
    editions=("EN 1993-1-5:2006", "EN 1993-1-1:2005", "Thesis on bonded buckling stiffeners"),
    settings=(OPTIONS,),
    signs=(
        "x runs along the stiffeners and y across the panel, from its top edge. PositiveStress says how the panel's "
        "stresses are read. In the working, σ is positive in compression, as in EN 1993-1-5; peel is positive in "
        "tension."
    ),
)
