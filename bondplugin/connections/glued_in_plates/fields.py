"""The inputs of plates glued into timber. See docs/glued-in-plates.md.

A leg is the part of a plate in one slot. Its axes: x out of the slot, y along the panel's edge, z normal to the panel.
Each leg is a piece of its connection, and may have its own value of any input but the slopes and the actions.
"""

from dataclasses import replace
from typing import Any

from bondplugin.connections.glued_in_plates.options import APPROVALS, OPTIONS
from bondplugin.connections.timber_use import TIMBERS
from bondplugin.model import common
from bondplugin.model.fields import Family, Field, Quantity


def _size(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.LENGTH, meaning, sign="positive", aliases=aliases, **more)


def _distance(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.LENGTH, meaning, sign="non-negative", aliases=aliases, **more)


def _force(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.FORCE, meaning, action=True, aliases=aliases, **more)


def _moment(name: str, meaning: str, *aliases: str, **more: Any) -> Field:
    return Field(name, Quantity.MOMENT, meaning, action=True, aliases=aliases, **more)


def _angle(name: str, meaning: str) -> Field:
    return Field(name, Quantity.ANGLE, meaning, compare=True, tolerance=0.5, advanced=True)


def _count(name: str, meaning: str) -> Field:
    return Field(name, Quantity.COUNT, meaning, sign="positive", advanced=True, leeway="less")


_DIMENSION = {"required": True, "compare": True}
_SHAPE = {"advanced": True, "compare": True}
_LESS = {"advanced": True, "leeway": "less"}
_MORE = {"advanced": True, "leeway": "more"}
_PLATE = (
    _size(
        "Width", "Bonded width of the plate, along the edge", "Breite", "Blechbreite", geometry="width", **_DIMENSION
    ),
    _size("Thickness", "Thickness of the plate", "Dicke", "Blechdicke", geometry="thickness", **_DIMENSION),
    _size(
        "BondedDepth",
        "Depth of the plate in its slot, on its mid-plane",
        "Einklebetiefe",
        "Einklebelänge",
        geometry="bonded_depth",
        tolerance=0.5,
        **_DIMENSION,
    ),
    _distance(
        "FreeLength",
        "Bare plate from the slot's mouth to the anchor, flange or hinge; in a splice, to the other mouth",
        "Freie Länge",
        compare=True,
        tolerance=0.5,
    ),
    common.SPACING,
    common.EDGE_SHARE,
    replace(common.GRADE, required=True),
    Field(
        "BucklingFactor",
        Quantity.NUMBER,
        "Buckling length factor of the free length; without it 2, and 1 in a splice, both of which allow sway",
        sign="positive",
        advanced=True,
    ),
)
_HOLES = (
    _size("NetWidth", "Least width of steel across any holes, bolt holes included", "Nettobreite", **_LESS),
    _size("HoleDiameter", "Diameter of the glued holes of a perforated plate", "Lochdurchmesser", **_SHAPE),
    _count("HoleRows", "Rows of glued holes along the edge; taped or exposed rows do not count"),
    _count("HolesPerRow", "Glued holes in each row"),
    _size("HolePitch", "Distance between the centres of holes in a row", "Lochabstand", **_SHAPE),
    _size("HoleRowPitch", "Distance between the rows of holes; without it, HolePitch", **_SHAPE),
    _size("HoleDepth", "From the mouth to the centroid of the glued holes; without it, as deep as fits", **_MORE),
)
_TIMBER = (
    common.LAYUP,
    replace(common.MEMBER_GRADE, required=True),
    Field(
        "SlotGrain",
        Quantity.TEXT,
        "Grain of the slotted layer: into the slot (end) or along the edge (side); without it, from FaceGrain",
        choices=("end", "side"),
        aliases=("Schlitzfaser", "Faserrichtung Schlitz"),
    ),
    Field(
        "FaceGrain",
        Quantity.TEXT,
        "Grain of the face layers; on a slope, vertical means up the slope",
        on="member",
        choices=("vertical", "horizontal", "long", "short"),
        aliases=("Decklage", "Decklagenrichtung", "Faserrichtung"),
    ),
    _size("BoardWidth", "Width of the boards in CLT", "Brettbreite", "Lamellenbreite", on="member", advanced=True),
    _size("MemberThickness", "Thickness of the timber across the plate; without it, the sum of the layup", "Holzdicke"),
    _size("MemberLength", "Long side of the timber, in the plane of the plate", **_SHAPE),
    _size("MemberWidth", "Short side of the timber, in the plane of the plate", **_SHAPE),
    _angle("AngleToVertical", "Between x and the line up the panel; none in a floor"),
    _angle("AngleToLongSide", "Between x and the panel's long side; none in a square"),
)
_POSITION = (
    Field(
        "Eccentricity",
        Quantity.LENGTH,
        "From the timber's mid-plane to the plate's",
        aliases=("Ausmitte",),
        leeway="more",
    ),
    _distance(
        "CornerDistance", "Along the edge, from the plate's centre to the nearest corner", "Eckabstand", leeway="less"
    ),
    _distance("OpeningDistance", "Along the edge, from the plate's centre to the nearest opening", **_LESS),
    _size(
        "TimberDepth",
        "Unbroken timber from the slot's mouth inward, to the far edge or an opening",
        "Holztiefe",
        leeway="less",
    ),
    _size("NeighbourSpacing", "Between the centres of this plate and the nearest other in the edge", **_LESS),
    _size("NeighbourWidth", "Width of that neighbour, where it differs from this plate's", **_MORE),
    _size("LineLength", "Length of a joint line that has no modelled connectors", geometry="length", **_SHAPE),
    Field(
        "RowCount",
        Quantity.NUMBER,
        "Plates in the row, 1 for a single plate; for unequal plates, the row's bond area over this plate's",
        sign="positive",
        leeway="less",
        advanced=True,
    ),
)
_USE = (
    Field(
        "CrossScrewResistance",
        Quantity.FORCE,
        "Design axial resistance of the screws across the panel at one leg, for the longest load duration",
        sign="positive",
        aliases=("Querzugverstärkung",),
    ),
    Field("CompressionByContact", Quantity.FLAG, "The detail passes compression by contact", aliases=("Druckkontakt",)),
    Field("MoistureChange", Quantity.PERCENT, "Change of wood moisture after gluing", aliases=("Feuchteänderung",)),
    Field("TemperatureChange", Quantity.TEMPERATURE_CHANGE, "Change of temperature after gluing", advanced=True),
    Field("Ductile", Quantity.TEXT, "Demands that the plate yield first", choices=("tension", "shear"), advanced=True),
)
_LEG = (*_PLATE, *_HOLES, *_TIMBER, *_POSITION, *_USE, replace(common.LOAD_DURATION, required=True))

# The shape only suggests it: a plate's end, or the middle of a flange.
_ANCHOR_DISTANCE = _distance(
    "AnchorDistance", "From the slot's mouth to where the actions apply", "Ankerabstand", leeway="more"
)
_ANCHOR_OFFSET = Field(
    "AnchorOffset",
    Quantity.LENGTH,
    "From the plate's mid-plane to where the actions apply",
    aliases=("Ankerversatz",),
    leeway="more",
)
_FOLD_ANGLE = Field(
    "FoldAngle",
    Quantity.ANGLE,
    "Angle by which the panels depart from one plane; without slopes, a symmetric ridge",
    compare=True,
    tolerance=0.5,
    geometry="fold_angle",
    aliases=("Faltwinkel", "Knickwinkel"),
)
_HINGE_DISTANCE = _distance(
    "HingeDistance", "From the slot's mouth to where the legs' mid-planes meet; without it, FreeLength", **_MORE
)
_FORCES = (
    _force("N", "Force out of the slot; tension and uplift are positive", "Normalkraft"),
    _force("Vy", "Shear along the edge"),
    _force("Vz", "Shear normal to the panel"),
)
_MOMENTS = (
    _moment("My", "Moment that bends the plate out of its plane"),
    _moment("Mz", "Moment in the plane of the plate"),
    _moment("Mx", "Torque about the direction of the slot", advanced=True),
)
_RIB = (
    _size(
        "InnerLeverArm", "Of a rib with its panel: EI/ES, with S of the part on one side of the joint", advanced=True
    ),
    _force("V", "Shear force on a rib with its panel; it adds V × Spacing / InnerLeverArm to Vy", advanced=True),
)

_AXES = "Axes of a leg: x out of the slot, y along the edge, z normal to the panel. N is positive in tension; "


def _family(name: str, title: str, signs: str, *fields: Field) -> Family:
    return Family(
        name,
        title,
        (*_LEG, *fields),
        not_covered=(
            "anchors, prying, bolts, welds, hinges and cross screws",
            "the timber member away from the joint",
            "fire, fatigue and earthquake",
            "qualification of the adhesive, and factory gluing of degreased, uncoated steel at up to 15 % moisture",
        ),
        editions=("EN 1995-1-1:2004+A1:2008", "EN 1993-1-1:2005", "Virgolini, master's thesis, TU Graz, 2017"),
        settings=(OPTIONS, APPROVALS, TIMBERS),
        signs=f"{_AXES}the other actions combine with their worst signs. {signs}",
    )


WALL_FLOOR = _family(
    "wall_floor",
    "Wall to floor",
    "N, Vy and Vz act at the anchor. WallN, WallV and WallM act on the whole row, at its centroid.",
    replace(_ANCHOR_DISTANCE, required=True),
    replace(_ANCHOR_OFFSET, required=True),
    replace(_FOLD_ANGLE, advanced=True),
    _HINGE_DISTANCE,
    Field(
        "RowPosition",
        Quantity.LENGTH,
        "From the centroid of the row to this plate's centre",
        advanced=True,
        leeway="more",
    ),
    Field(
        "RowSpread",
        Quantity.AREA,
        "Sum of RowPosition² over the row, each weighted by its bond area over this plate's",
        sign="non-negative",
        leeway="less",
        advanced=True,
    ),
    *_FORCES,
    _force("WallN", "Uplift on the whole wall, shared among its row", on="member", advanced=True),
    _force("WallV", "Racking shear on the whole wall, shared among its row", on="member", advanced=True),
    _moment("WallM", "Overturning moment on the whole wall, about its row's centroid", on="member", advanced=True),
)
FOLDED_PLATE = _family(
    "folded_plate",
    "Folded plate",
    "The hinge exerts on panel 1 the forces H (horizontal, towards panel 2), Q (upward) and T (along the edge).",
    _FOLD_ANGLE,
    _angle("Slope1", "Rise of the first leg's panel to the fold; negative in a valley"),
    _angle("Slope2", "Rise of the second leg's panel to the fold; negative in a valley"),
    _HINGE_DISTANCE,
    Field(
        "Panel1",
        Quantity.TEXT,
        "Name, Tag or GlobalId of the panel that Q lifts (1 or 2 with no model); without it both signs are checked",
    ),
    _force("H", "Horizontal force at the hinge; positive pulls the panels together"),
    _force("Q", "Vertical force at the hinge, upward on panel 1"),
    _force("T", "Shear along the fold"),
    _moment("M", "Moment about the fold, where there is no hinge"),
    _force("RidgeLoad", "Downward load normal to the fold, carried by membrane action", "Firstlast", advanced=True),
)
PANEL_SPLICE = _family(
    "panel_splice",
    "Panel splice",
    "The actions apply midway between the panels.",
    replace(_FOLD_ANGLE, advanced=True),
    *_FORCES,
    *_MOMENTS,
    *_RIB,
)
GLUED_IN_PLATE = _family(
    "glued_in_plate",
    "Glued-in plate",
    "The actions apply at the slot's mouth, unless AnchorDistance or AnchorOffset is given.",
    _ANCHOR_DISTANCE,
    _ANCHOR_OFFSET,
    replace(_FOLD_ANGLE, advanced=True),
    Field(
        "Panel1",
        Quantity.TEXT,
        "Of two legs, the member in whose axes the actions are given; without it each is taken in turn",
        advanced=True,
    ),
    *_FORCES,
    *_MOMENTS,
    *_RIB,
)

FAMILIES = {family.type: family for family in (WALL_FLOOR, FOLDED_PLATE, PANEL_SPLICE, GLUED_IN_PLATE)}
