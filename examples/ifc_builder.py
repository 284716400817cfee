"""A small builder of IFC models, for the examples, benchmarks and tests. Give it N, mm, MPa and degrees.

    model = Builder("splice", schema="IFC2X3", length_unit="m")
    wall = model.element("IfcWall", "Wall", box((0, 0, 0), (3000, 90, 2500)), material="CLT CL24h")
    plate = model.element("IfcPlate", "P1", box((500, 42.5, -60), (780, 47.5, 75)), material="S355", form="brep")
    model.properties(plate, "Bond_Actions", N=force(12_000), LoadDuration="short")
    model.write("splice.ifc")

The same calls always give the same bytes.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import ifcopenshell
import numpy as np
import shapely

from bondplugin.ifc.step import quoted, real
from bondplugin.model.connections import derived_id

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
FORMS = ("extrusion", "brep", "faceset", "triangles", "mapped", "mirrored", "scaled", "clipping", "world")
"""Ways to write the same solid. "world" is a mesh in the building's coordinates; IFC2X3 has B-reps for meshes."""

Point = Sequence[float]
Profile = Sequence[Point]
Faces = list[list[list[int]]]
Values = Mapping[str, object]


class Frame(NamedTuple):
    """A profile lies in the frame's x and y (which is z × x), and is extruded along z."""

    origin: Point = (0, 0, 0)
    z: Point = (0, 0, 1)
    x: Point = (1, 0, 0)

    def matrix(self) -> np.ndarray:
        z = np.divide(self.z, np.linalg.norm(self.z))
        x = np.array(self.x, float) - np.dot(self.x, z) * z
        x /= np.linalg.norm(x)
        return np.vstack([np.column_stack([x, np.cross(z, x), z, self.origin]), (0, 0, 0, 1)])


class Solid(NamedTuple):
    profile: Profile  # corners (x, y), the first not repeated
    depth: float
    frame: Frame = Frame()
    holes: Sequence[Profile] = ()  # further profiles


class Measure(NamedTuple):
    """A typed value. Lengths, forces and stresses are converted to the file's units unless `unit` is given."""

    ifc_type: str
    value: object
    unit: object = None  # an entity, from `Builder.add`


class Raw(str):
    """Text that goes into the file as it is: a reference, or a word such as .AREA."""


class Element(Raw):
    id: str  # its GlobalId


def rectangle(width: float, height: float, corner: Point = (0, 0)) -> Profile:
    x, y = corner
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def circle(diameter: float, centre: Point = (0, 0), sides: int = 24) -> Profile:
    angles = np.linspace(0, 2 * math.pi, sides, endpoint=False)
    return [(centre[0] + diameter / 2 * math.cos(a), centre[1] + diameter / 2 * math.sin(a)) for a in angles]


def box(low: Point, high: Point) -> Solid:
    """The solid between two corners, along the building's axes."""
    return Solid(rectangle(high[0] - low[0], high[1] - low[1]), high[2] - low[2], Frame(low))


def length(mm: float) -> Measure:
    return Measure("IfcLengthMeasure", mm)


def force(newtons: float) -> Measure:
    return Measure("IfcForceMeasure", newtons)


def moment(newton_mm: float) -> Measure:
    return Measure("IfcTorqueMeasure", newton_mm)


def line_force(newtons_per_mm: float) -> Measure:
    return Measure("IfcLinearForceMeasure", newtons_per_mm)


def stress(megapascals: float) -> Measure:
    return Measure("IfcPressureMeasure", megapascals)


def temperature(celsius: float) -> Measure:
    return Measure("IfcThermodynamicTemperatureMeasure", celsius)


class Builder:
    """`turn` about the vertical and `shift` move the whole building. `force_units` declares kN, kNm and MPa."""

    def __init__(
        self,
        name: str = "model",
        *,
        schema: str = "IFC4",
        length_unit: str = "mm",
        turn: float = 0.0,
        shift: Point = (0, 0, 0),
        force_units: bool = True,
    ) -> None:
        self.name, self.schema, self._unit = name, schema, LENGTH_UNITS[length_unit]
        self._identifier = "IFC4X3_ADD2" if schema == "IFC4X3" else schema
        self._lines, self._contained, self._materials, self._maps, self._history = [], {}, {}, {}, None
        self._sizes = {"IfcLengthMeasure": self._unit, "IfcPositiveLengthMeasure": self._unit}
        self._sizes |= {"IfcForceMeasure": 1e3, "IfcTorqueMeasure": 1e6}
        if schema == "IFC2X3":
            maker = self.add("IfcOrganization", Name="bondplugin")
            user = self.add("IfcPersonAndOrganization", self.add("IfcPerson", FamilyName="examples"), maker)
            tool = self.add("IfcApplication", maker, "1", "bondplugin examples", "examples")
            self._history = self.add("IfcOwnerHistory", user, tool, None, Raw(".NOCHANGE."), CreationDate=0)
        self._origin = None
        self._origin, self._up = self._axes(Frame()), self.add("IfcDirection", [0.0, 0.0, 1.0])
        self.context = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-3 / self._unit, self._origin)
        units = self.add("IfcUnitAssignment", self._units(length_unit, force_units))
        whole = self.rooted("IfcProject", name, RepresentationContexts=[self.context], UnitsInContext=units)
        x = (math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0)
        self._placement = None
        for ifc_class, frame in (("Site", Frame(shift, x=x)), ("Building", Frame()), ("BuildingStorey", Frame())):
            self._placement = self.placement(frame)
            self.storey = self.rooted(
                f"Ifc{ifc_class}", ifc_class, ObjectPlacement=self._placement, CompositionType=Raw(".ELEMENT.")
            )
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[self.storey])
            whole = self.storey

    def add(self, ifc_class: str, *values: object, **named: object) -> Raw:
        """Any entity, with its attributes in order or by name, in the file's own units."""
        positions, blanks = _attributes(self._identifier, ifc_class)
        texts = [*map(_literal, values), *blanks[len(values) :]]
        for name, value in named.items():
            texts[positions[name]] = _literal(value)
        reference = f"#{len(self._lines) + 1}"
        self._lines.append(f"{reference}={ifc_class.upper()}({','.join(texts)});")
        return Raw(reference)

    def rooted(
        self, ifc_class: str, name: str | None = None, *, GlobalId: str | None = None, **named: object
    ) -> Element:
        """Any entity that has a GlobalId."""
        key = GlobalId or derived_id(self.name, str(len(self._lines)))
        made = Element(self.add(ifc_class, key, self._history, name, **named))
        made.id = key
        return made

    def element(
        self,
        ifc_class: str,
        name: str,
        solid: Solid | list[Solid] | None = None,
        *,
        material: str | None = None,
        form: str = "extrusion",
        tag: str | None = None,
        **named: object,
    ) -> Element:
        """An element from one solid, a list of them or none. `material` is a name, or an entity as from `layers`."""
        solids = [solid] if isinstance(solid, Solid) else solid or []
        frame = solids[0].frame if len(solids) == 1 and form != "world" else Frame()
        if solids:
            own = [item._replace(frame=Frame()) for item in solids] if frame is solids[0].frame else solids
            items = [self._item(item, form) for item in own]
            named["Representation"] = self.shape([item for item, _ in items], items[0][1])
        made = self.rooted(ifc_class, name, **{"ObjectPlacement": self.placement(frame), "Tag": tag, **named})
        self._contained[made] = None
        if material is not None:
            self.assign(made, material)
        return made

    def placement(self, frame: Frame) -> Raw:
        return self.add("IfcLocalPlacement", self._placement, self._axes(frame))

    def shape(self, items: list[Raw], kind: str, identifier: str | None = "Body") -> Raw:
        body = self.add("IfcShapeRepresentation", self.context, identifier, kind, items)
        return self.add("IfcProductDefinitionShape", None, None, [body])

    def opening(self, element: Element, solid: Solid) -> Element:
        """Cut a solid, given in the building's coordinates, out of an element."""
        opening = self.element("IfcOpeningElement", "Opening", solid)
        del self._contained[opening]
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)
        return opening

    def material(self, name: str) -> Raw:
        if name not in self._materials:
            self._materials[name] = self.add("IfcMaterial", name)
        return self._materials[name]

    def layers(
        self, thicknesses: Sequence[float], material: str | Sequence[str] = "CLT CL24h", name: str | None = None
    ) -> Raw:
        """A set of layers, of one material or of one for each."""
        names = [material] * len(thicknesses) if isinstance(material, str) else material
        pairs = zip(names, thicknesses, strict=True)
        layers = [self.add("IfcMaterialLayer", self.material(n), t / self._unit) for n, t in pairs]
        return self.add("IfcMaterialLayerSet", layers, name)

    def assign(self, element: Element, material: str) -> None:
        material = material if isinstance(material, Raw) else self.material(material)
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)

    def property_set(self, name: str, values: Values) -> Element:
        """Values are text, flags, plain numbers, measures such as `force(4000)`, or ready properties from `add`."""
        items = [value if isinstance(value, Raw) else self._property(key, value) for key, value in values.items()]
        return self.rooted("IfcPropertySet", name, HasProperties=items)

    def properties(
        self, elements: Element | Sequence[Element], name: str, values: Values | None = None, /, **more: object
    ) -> Element:
        """Give one element, or a list of them, a property set."""
        made = self.property_set(name, {**(values or {}), **more})
        related = [elements] if isinstance(elements, Raw) else list(elements)
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=related, RelatingPropertyDefinition=made)
        return made

    def element_type(
        self,
        ifc_class: str,
        name: str,
        elements: Sequence[Element],
        sets: Mapping[str, Values] | None = None,
        material: str | None = None,
    ) -> Element:
        """A type for the elements. `sets` maps the names of property sets to their values."""
        made = [self.property_set(key, values) for key, values in (sets or {}).items()]
        typed = "PredefinedType" in _attributes(self._identifier, ifc_class)[0]
        named = {"PredefinedType": Raw(".NOTDEFINED.")} if typed else {}
        kind = self.rooted(ifc_class, name, HasPropertySets=made or None, **named)
        self.rooted("IfcRelDefinesByType", RelatedObjects=list(elements), RelatingType=kind)
        if material is not None:
            self.assign(kind, material)
        return kind

    def assembly(
        self, name: str, parts: Sequence[Element], ifc_class: str = "IfcElementAssembly", **named: object
    ) -> Element:
        """A whole of parts; with a class such as IfcWall, a panel of layers."""
        if ifc_class == "IfcElementAssembly":
            named.setdefault("PredefinedType", Raw(".NOTDEFINED."))
        whole = self.element(ifc_class, name, **named)
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))
        for part in parts:
            self._contained.pop(part, None)
        return whole

    def fastener(
        self, kind: str, between: Sequence[Element] = (), *, solid: Solid | None = None, axis: Sequence[Point] = ()
    ) -> Element:
        """A "GLUE", "WELD" or "BOLT", with a solid, an axis through points or no shape. `between` is two elements."""
        named = {} if self.schema == "IFC2X3" else {"PredefinedType": Raw(f".{kind}.")}
        if len(axis):
            line = self.add("IfcPolyline", [self._point(point) for point in axis])
            named["Representation"] = self.shape([line], "Curve3D", "Axis")
        made = self.element("IfcMechanicalFastener" if kind == "BOLT" else "IfcFastener", kind.title(), solid, **named)
        if between:
            ends = {"RelatingElement": between[0], "RelatedElement": between[1]}
            self.rooted("IfcRelConnectsWithRealizingElements", RealizingElements=[made], **ends)
        return made

    def text(self) -> str:
        count = len(self._lines)
        if self._contained:
            place = {"RelatedElements": list(self._contained), "RelatingStructure": self.storey}
            self.rooted("IfcRelContainedInSpatialStructure", **place)
        lines, self._lines = self._lines, self._lines[:count]
        header = [
            "FILE_DESCRIPTION(('ViewDefinition [CoordinationView]'),'2;1');",
            f"FILE_NAME({quoted(self.name)},'2026-01-01T00:00:00',(''),(''),'bondplugin','bondplugin examples','');",
            f"FILE_SCHEMA(('{self._identifier}'));",
        ]
        return "\n".join(["ISO-10303-21;\nHEADER;", *header, "ENDSEC;\nDATA;", *lines, "ENDSEC;\nEND-ISO-10303-21;\n"])

    def file(self) -> ifcopenshell.file:
        return ifcopenshell.file.from_string(self.text())

    def write(self, path: str | Path) -> Path:
        Path(path).write_bytes(self.text().encode())
        return Path(path)

    def si_unit(self, unit_type: str, name: str, prefix: str | None = None) -> Raw:
        return self.add("IfcSIUnit", Raw("*"), Raw(f".{unit_type}."), prefix and Raw(f".{prefix}."), Raw(f".{name}."))

    def derived_unit(self, unit_type: str, *powers: tuple[Raw, int]) -> Raw:
        """From pairs of a unit and its exponent."""
        elements = [self.add("IfcDerivedUnitElement", unit, exponent) for unit, exponent in powers]
        return self.add("IfcDerivedUnit", elements, Raw(f".{unit_type}."))

    def _units(self, name: str, forces: bool) -> list[Raw]:
        unit = metre = self.si_unit("LENGTHUNIT", "METRE")
        if name in ("mm", "cm"):
            unit = self.si_unit("LENGTHUNIT", "METRE", {"mm": "MILLI", "cm": "CENTI"}[name])
        elif name != "m":
            size = self.add("IfcMeasureWithUnit", Measure("IfcLengthMeasure", self._unit / 1000), metre)
            dimensions = self.add("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            unit = self.add("IfcConversionBasedUnit", dimensions, Raw(".LENGTHUNIT."), name, size)
        units = [unit, self.si_unit("PLANEANGLEUNIT", "RADIAN")]
        if forces:
            kilonewton = self.si_unit("FORCEUNIT", "NEWTON", "KILO")
            units += [
                kilonewton,
                self.si_unit("PRESSUREUNIT", "PASCAL", "MEGA"),
                self.si_unit("THERMODYNAMICTEMPERATUREUNIT", "DEGREE_CELSIUS"),
                self.derived_unit("TORQUEUNIT", (kilonewton, 1), (metre, 1)),
                self.derived_unit("LINEARFORCEUNIT", (kilonewton, 1), (metre, -1)),
            ]
        return units

    def _property(self, name: str, value: object) -> Raw:
        if not isinstance(value, Measure):
            kinds = ((bool, "IfcBoolean"), (int, "IfcInteger"), (float, "IfcReal"), (str, "IfcLabel"))
            value = Measure(next(ifc_type for kind, ifc_type in kinds if isinstance(value, kind)), value)
        elif value.ifc_type.endswith("Measure") and value.ifc_type != "IfcCountMeasure":
            value = value._replace(value=value.value / (1.0 if value.unit else self._sizes.get(value.ifc_type, 1.0)))
        return self.add("IfcPropertySingleValue", name, None, value, value.unit)

    def _point(self, point: Point) -> Raw:
        return self.add("IfcCartesianPoint", [value / self._unit for value in point])

    def _axes(self, frame: Frame) -> Raw:
        if self._origin and tuple(map(tuple, frame)) == Frame():
            return self._origin
        matrix = frame.matrix()
        z, x = (self.add("IfcDirection", matrix[:3, column].tolist()) for column in (2, 0))
        return self.add("IfcAxis2Placement3D", self._point(frame.origin), z, x)

    def _item(self, solid: Solid, form: str) -> tuple[Raw, str]:
        """A solid in one of `FORMS`, and the type of representation that goes with it."""
        if form == "extrusion":
            return self._extrusion(solid), "SweptSolid"
        if form == "clipping":
            longer = self._extrusion(solid._replace(depth=1.5 * solid.depth))
            end = solid.frame._replace(origin=tuple((solid.frame.matrix() @ (0, 0, solid.depth, 1))[:3]))
            beyond = self.add("IfcHalfSpaceSolid", self.add("IfcPlane", self._axes(end)), False)
            return self.add("IfcBooleanClippingResult", Raw(".DIFFERENCE."), longer, beyond), "Clipping"
        if form in ("mapped", "mirrored", "scaled"):
            return self._mapped(solid, form), "MappedRepresentation"
        points, faces = _faces(solid, triangles=form in ("triangles", "world"))
        if form == "brep" or self.schema == "IFC2X3":
            return self._brep(points, faces), "Brep"
        listed = self.add("IfcCartesianPointList3D", (points / self._unit).tolist())
        faces = [[[corner + 1 for corner in ring] for ring in face] for face in faces]
        if form == "faceset":
            made = [
                self.add("IfcIndexedPolygonalFaceWithVoids", outer, inner)
                if inner
                else self.add("IfcIndexedPolygonalFace", outer)
                for outer, *inner in faces
            ]
            return self.add("IfcPolygonalFaceSet", listed, Faces=made), "Tessellation"
        return self.add("IfcTriangulatedFaceSet", listed, CoordIndex=[face[0] for face in faces]), "Tessellation"

    def _extrusion(self, solid: Solid) -> Raw:
        rings = [[self._point(corner) for corner in ring] for ring in (solid.profile, *solid.holes)]
        outer, *inner = [self.add("IfcPolyline", [*ring, ring[0]]) for ring in rings]
        if inner:
            profile = self.add("IfcArbitraryProfileDefWithVoids", Raw(".AREA."), None, outer, inner)
        else:
            profile = self.add("IfcArbitraryClosedProfileDef", Raw(".AREA."), None, outer)
        return self.add("IfcExtrudedAreaSolid", profile, self._axes(solid.frame), self._up, solid.depth / self._unit)

    def _mapped(self, solid: Solid, form: str) -> Raw:
        """The map holds the solid halved or mirrored, and the item undoes that."""
        scale, side = (2.0 if form == "scaled" else 1.0), (-1 if form == "mirrored" else 1)
        rings = [tuple((x / scale, side * y / scale) for x, y in ring) for ring in (solid.profile, *solid.holes)]
        source = Solid(rings[0], solid.depth / scale, Frame(), tuple(rings[1:]))
        if source not in self._maps:
            body = self.add("IfcShapeRepresentation", self.context, "Body", "SweptSolid", [self._extrusion(source)])
            self._maps[source] = self.add("IfcRepresentationMap", self._origin, body)
        x, y, z = (self.add("IfcDirection", axis) for axis in (solid.frame.matrix()[:3, :3] * (1, side, 1)).T.tolist())
        target = self.add("IfcCartesianTransformationOperator3D", x, y, self._point(solid.frame.origin), scale, z)
        return self.add("IfcMappedItem", self._maps[source], target)

    def _brep(self, points: np.ndarray, faces: Faces) -> Raw:
        corners, made = [self._point(point) for point in points.tolist()], []
        for face in faces:
            loops = [self.add("IfcPolyLoop", [corners[index] for index in ring]) for ring in face]
            bounds = [
                self.add("IfcFaceBound" if i else "IfcFaceOuterBound", loop, True) for i, loop in enumerate(loops)
            ]
            made.append(self.add("IfcFace", bounds))
        return self.add("IfcFacetedBrep", self.add("IfcClosedShell", made))


def _faces(solid: Solid, triangles: bool) -> tuple[np.ndarray, Faces]:
    """The corners of a solid, and its outward faces as rings of their indices: the outer ring, then any holes."""
    region = shapely.orient_polygons(shapely.Polygon(solid.profile, solid.holes))
    flat = [ring.coords[:-1] for ring in (region.exterior, *region.interiors)]
    index = {corner: i for i, corner in enumerate(corner for ring in flat for corner in ring)}
    rings, count = [[index[corner] for corner in ring] for ring in flat], len(index)
    sides = [[a, b, b + count, a + count] for ring in rings for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    ends = [rings]
    if triangles:
        pieces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(region)))
        ends = [[[index[corner] for corner in piece.exterior.coords[:-1]]] for piece in pieces]
        sides = [triangle for a, b, c, d in sides for triangle in ([a, b, c], [a, c, d])]
    faces = [[ring[::-1] for ring in end] for end in ends] + [
        [[i + count for i in ring] for ring in end] for end in ends
    ]
    points = np.array([(*corner, z, 1) for z in (0, solid.depth) for corner in index]) @ solid.frame.matrix().T
    return points[:, :3], faces + [[side] for side in sides]


@cache
def _attributes(schema: str, ifc_class: str) -> tuple[dict[str, int], list[str]]:
    """The position of each attribute of a class, and what stands for it when it is not given."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class)
    positions = {item.name(): i for i, item in enumerate(declaration.all_attributes())}
    return positions, ["*" if derived else "$" for derived in declaration.derived()]


def _literal(value: object) -> str:
    if value is None:
        return "$"
    if isinstance(value, str):
        return value if isinstance(value, Raw) else quoted(value)
    if isinstance(value, Measure):
        return f"{value.ifc_type.upper()}({_literal(value.value)})"
    if isinstance(value, list | tuple):
        return f"({','.join(map(_literal, value))})"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    return str(value) if isinstance(value, int) else real(value)
