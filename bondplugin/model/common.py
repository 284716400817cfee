"""The inputs that every family has. A family may declare one again, for instance to require it."""

from bondplugin.model.fields import Field, Quantity

LOAD_DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
MATERIALS = ("clt", "glulam", "timber", "lvl", "steel", "aluminium", "concrete", "adhesive", "ignore")

GLOBAL_ID = Field("GlobalId", Quantity.TEXT, "Key of a schedule row: the id of a joint or element", aliases=("GUID",))
MARK = Field(
    "Mark",
    Quantity.TEXT,
    "Name shared by like joints; without it the Tag, then the Name",
    aliases=("Position", "Pos", "Positionsnummer", "Marke", "Kennzeichen"),
)
COUNT = Field(
    "Count",
    Quantity.COUNT,
    "How many joints the schedule row expects under its mark",
    sign="non-negative",
    aliases=("Quantity", "Qty", "Anzahl", "Stück", "Stückzahl", "Menge"),
)
JOINT_TYPE = Field("JointType", Quantity.TEXT, "Overrides the recognised type", aliases=("Verbindungstyp",))
FIXING = Field(
    "Fixing",
    Quantity.TEXT,
    "How the connector is fixed",
    choices=("bonded", "welded", "bolted"),
    aliases=("Befestigung", "Verbindungsart"),
    leeway="any",
)
MATERIAL = Field(
    "Material",
    Quantity.TEXT,
    "What the element is made of, where its material's name does not tell",
    choices=MATERIALS,
    aliases=("Werkstoff",),
    advanced=True,
)
ADHESIVE = Field(
    "Adhesive",
    Quantity.TEXT,
    "Name of the adhesive",
    required=True,
    bonded_only=True,
    aliases=("Klebstoff", "Kleber"),
)
BOND_THICKNESS = Field(
    "BondThickness",
    Quantity.LENGTH,
    "Thickness of one bond line",
    required=True,
    bonded_only=True,
    sign="positive",
    compare=True,
    aliases=("Klebfugendicke", "Klebschichtdicke", "Fugendicke"),
)
SURFACE = Field(
    "Surface",
    Quantity.TEXT,
    "Preparation of the metal before gluing",
    required=True,
    bonded_only=True,
    choices=("ground", "blasted", "untreated"),
    aliases=("Oberfläche",),
)
GRADE = Field(
    "Grade",
    Quantity.TEXT,
    "Grade of the connector; without it, taken from its material's name",
    compare=True,
    aliases=("Steel grade", "Stahlsorte", "Stahlgüte", "Güte"),
)
SERVICE_CLASS = Field(
    "ServiceClass",
    Quantity.COUNT,
    "Service class of EN 1995-1-1",
    required=True,
    bonded_only=True,
    choices=("1", "2", "3"),
    aliases=("Nutzungsklasse", "NKL"),
)
TEMPERATURE = Field(
    "Temperature",
    Quantity.TEMPERATURE,
    "Highest service temperature of the bond",
    required=True,
    bonded_only=True,
    aliases=("Temperatur",),
)
APPROVAL = Field("Approval", Quantity.TEXT, "Name of a product approval in the settings", aliases=("Zulassung",))
VERIFIED_ELSEWHERE = Field(
    "VerifiedElsewhere",
    Quantity.TEXT,
    "Checks that the engineer answers for, as 'A1: report 24-117'; separate several by semicolons",
)
MEMBER_GRADE = Field(
    "MemberGrade",
    Quantity.TEXT,
    "Grade of the panel or member; on the member itself it is called Grade",
    on="member",
    compare=True,
    aliases=("Panel grade", "Timber grade", "Concrete grade", "Festigkeitsklasse", "Holzgüte", "Betongüte"),
)
MEMBER_MATERIAL = Field(
    "MemberMaterial",
    Quantity.TEXT,
    "What the panel or member is made of; on the member itself it is called Material",
    on="member",
    choices=MATERIALS,
    advanced=True,
)
ON_MEMBER = {GRADE.name: MEMBER_GRADE.name, MATERIAL.name: MEMBER_MATERIAL.name}  # a member's name: the joint's
COMBINATION = Field(
    "Combination",
    Quantity.TEXT,
    "Name of the load combination",
    action=True,
    aliases=("Load combination", "Load case", "Kombination", "Lastkombination", "Lastfall", "LK"),
)
LOAD_DURATION = Field(
    "LoadDuration",
    Quantity.TEXT,
    "Load-duration class of the combination",
    action=True,
    choices=LOAD_DURATIONS,
    aliases=("Duration", "Lasteinwirkungsdauer", "Lastdauer", "KLED"),
)

FIELDS = (
    GLOBAL_ID,
    MARK,
    COUNT,
    JOINT_TYPE,
    FIXING,
    MATERIAL,
    ADHESIVE,
    BOND_THICKNESS,
    SURFACE,
    GRADE,
    SERVICE_CLASS,
    TEMPERATURE,
    APPROVAL,
    VERIFIED_ELSEWHERE,
    MEMBER_GRADE,
    MEMBER_MATERIAL,
    COMBINATION,
    LOAD_DURATION,
)

# Not every family has these, but they mean the same wherever they are declared.
LAYUP = Field(
    "Layup",
    Quantity.LAYUP,
    "Layer thicknesses of a timber panel, as 30-30-30",
    on="member",
    compare=True,
    aliases=("Aufbau", "Schichtaufbau", "Lagenaufbau"),
)
SPACING = Field(
    "Spacing",
    Quantity.LENGTH,
    "Distance between the centres of connectors in a row; it multiplies forces per length",
    sign="positive",
    compare=True,
    tolerance=1.0,
    geometry="spacing",
    aliases=("Abstand", "Achsabstand"),
)
EDGE_SHARE = Field(
    "EdgeShare",
    Quantity.LENGTH,
    "The connector's share of the edge; it multiplies forces per length where it exceeds the spacing",
    sign="positive",
    leeway="more",
    advanced=True,
)
