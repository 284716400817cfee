"""Habits of other people's scripts. The reference is the plainest file of the same joint, or its drawn size."""

import ifcopenshell
import ifcopenshell.guid
import pytest

import bondplugin
from bondplugin.materials.names import material_named

GLUE = {"Adhesive": "Purbond CR 421", "Surface": "ground", "ServiceClass": "1", "BondThickness": "1 mm"}
GLUE |= {"Temperature": "30 °C", "AnchorDistance": "40 mm", "AnchorOffset": "0 mm"}
CLT = "CLT 150 (30-30-30-30-30) CL24h"


class Script:
    """Writes raw entities, in mm unless `unit` is 1000."""

    def __init__(self, unit=1):
        self.file, self.unit = ifcopenshell.file(schema="IFC4"), unit
        self.context = self.GeometricRepresentationContext(None, "Model", 3, 1e-5, self.axes())
        units = self.UnitAssignment([self.SIUnit(None, "LENGTHUNIT", "MILLI" if unit == 1 else None, "METRE")])
        self.rooted("Project", RepresentationContexts=[self.context], UnitsInContext=units)

    def __getattr__(self, name):
        return getattr(self.file, f"createIfc{name}")

    def rooted(self, name, **values):
        return self.file.create_entity(f"Ifc{name}", ifcopenshell.guid.new(), **values)

    def point(self, *coordinates):
        return self.CartesianPoint([value / self.unit for value in coordinates])

    def axes(self, x=0):
        """The profile's x and y are the world's y and z."""
        turned = (self.Direction((1.0, 0.0, 0.0)), self.Direction((0.0, 1.0, 0.0))) if x else ()
        return self.Axis2Placement3D(self.point(x, 0, 0), *turned)

    def along(self, profile, start, end):
        return self.ExtrudedAreaSolid(
            profile, self.axes(start), self.Direction((0.0, 0.0, 1.0)), (end - start) / self.unit
        )

    def box(self, x, y, z):
        centre = self.Axis2Placement2D(self.point(sum(y) / 2, sum(z) / 2))
        sizes = ((high - low) / self.unit for low, high in (y, z))
        return self.along(self.RectangleProfileDef("AREA", None, centre, *sizes), *x)

    def element(self, name, material, *solids, **values):
        element = self.rooted(name, ObjectPlacement=self.LocalPlacement(None, self.axes()), **values)
        if solids:
            body = self.ShapeRepresentation(self.context, "Body", "SweptSolid", solids)
            element.Representation = self.ProductDefinitionShape(None, None, [body])
        if material:
            material = self.Material(material) if isinstance(material, str) else material
            self.rooted("RelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)
        return element

    def state(self, element, name, values):
        entries = [self.PropertySingleValue(key, None, self.Label(value)) for key, value in values.items()]
        pset = self.rooted("PropertySet", Name=name, HasProperties=entries)
        self.rooted("RelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=pset)

    def cut(self, element, *box):
        opening = self.element("OpeningElement", None, self.box(*box))
        self.rooted("RelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)

    def wall(self, material=CLT, y=(-75, 75), foot=45):
        return self.element("Wall", material, self.box((100, 3000), y, (foot, 2800)))

    def tee(self, top=145):
        return self.box((500, 780), (-60, 60), (0, 5)), self.box((500, 780), (-2.5, 2.5), (5, top))

    def declare(self, element, **inputs):
        self.state(element, "Bond_Joint", GLUE | inputs)
        self.state(element, "Bond_Actions", {"LoadDuration": "short", "N": "15 kN", "Vy": "3 kN"})

    def joint(self, *solids, **inputs):
        if solids:
            self.declare(self.element("Plate", "S355", *solids), **inputs)
        (found,) = bondplugin.check(self.file).joints
        return found


@pytest.fixture(scope="module")
def plain():
    script = Script()
    script.wall()
    joint = script.joint(*script.tee())
    assert (joint.type, joint.status) == ("wall_floor", "PASS")
    return joint.type, joint.status, pytest.approx(joint.utilisation, rel=0.001)


def verdict(joint):
    return joint.type, joint.status, joint.utilisation


@pytest.mark.parametrize(("stated", "passes"), [(40, False), (125, False), (135, True), (160, True)])
def test_an_anchor_stated_well_before_the_flange_does_not_pass(stated, passes):
    script = Script()
    script.wall(foot=145)  # the flange's face is 140 from the mouth, and its mid-plane 142.5
    joint = script.joint(*script.tee(245), AnchorDistance=f"{stated} mm")
    assert (joint.status == "PASS") == passes
    assert passes or "142.5 mm (measured)" in joint.message


def test_a_plate_cast_into_concrete_may_have_its_anchor_anywhere(plain):
    script = Script()
    script.wall()
    script.element("Slab", "C25/30", script.box((1, 3000), (-500, 500), (-200, 0)))
    assert verdict(script.joint(script.box((500, 780), (-2.5, 2.5), (-150, 145)))) == plain


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize("rounded", [False, True])
def test_an_angle_given_by_its_centre_line(plain, unit, rounded):
    script = Script(unit)
    script.wall()
    curve = script.Polyline([script.point(0, 145), script.point(0, 2.5), script.point(70, 2.5)])
    if rounded:
        corners = [(0, 145), (0, 12.5), (2.929, 5.429), (10, 2.5), (70, 2.5)]
        segments = [script.LineIndex((1, 2)), script.ArcIndex((2, 3, 4)), script.LineIndex((4, 5))]
        points = script.CartesianPointList2D([(x / unit, y / unit) for x, y in corners])
        curve = script.IndexedPolyCurve(points, segments)
    profile = script.CenterLineProfileDef("AREA", None, curve, 5 / unit)
    assert verdict(script.joint(script.along(profile, 500, 780))) == plain


@pytest.mark.parametrize("as_parts", [False, True])
def test_layers_that_each_bear_the_name_of_the_whole_panel(plain, as_parts):
    script = Script()
    if as_parts:
        solids = [script.box((100, 3000), (y, y + 30), (45, 2800)) for y in range(-75, 75, 30)]
        layers = [script.element("BuildingElementPart", CLT, solid) for solid in solids]
        script.rooted("RelAggregates", RelatingObject=script.element("Wall", None), RelatedObjects=layers)
    else:
        script.wall(script.MaterialLayerSet([script.MaterialLayer(script.Material(CLT), 30.0) for _ in range(5)]))
    assert verdict(script.joint(*script.tee())) == plain


@pytest.mark.parametrize(
    ("first", "last", "y", "usage", "found"),
    [
        (12.5, 12.5, (-87.5, 87.5), None, True),
        (12.5, 100, (-87.5, 175), ("POSITIVE", -87.5), True),
        (12.5, 100, (-175, 87.5), ("NEGATIVE", 87.5), True),
        (12.5, 100, (-87.5, 175), None, False),  # no side is told
        (12.5, 100, (-87.5, 175), ("POSITIVE", 0.0), False),  # the usage does not fit the solid
        (12.5, 100, (-175, 87.5), ("POSITIVE", -175.0), False),  # the plate lies in the insulation
        (12.5, 12.5, (-95, 95), None, False),
    ],
)
def test_a_wall_in_one_solid_with_its_linings(plain, first, last, y, usage, found):
    script = Script()
    layers = [("Gypsum board", first), (CLT, 150), ("Mineral wool", last)]
    material = script.MaterialLayerSet([script.MaterialLayer(script.Material(name), float(t)) for name, t in layers])
    script.wall(script.MaterialLayerSetUsage(material, "AXIS2", *usage) if usage else material, y)
    joint = script.joint(*script.tee())
    assert verdict(joint) == plain if found else joint.status != "PASS"


@pytest.mark.parametrize(
    ("box", "harmless"),
    [
        (((590, 620), (15, 80), (0, 1200)), False),  # a chase between the probes
        (((50, 3100), (-80, -15), (0, 85)), False),  # a rebate at the mouth
        (((50, 3100), (10, 80), (150, 190)), False),  # a groove past the tip
        (((50, 3100), (10, 80), (400, 440)), True),
        (((900, 930), (15, 80), (0, 1200)), True),
        (((590, 620), (70, 80), (0, 1200)), True),
    ],
)
def test_timber_that_is_cut_away_at_the_bond(plain, box, harmless):
    script = Script()
    script.cut(script.wall(), *box)
    joint = script.joint(*script.tee())
    assert verdict(joint) == plain if harmless else (joint.status, "rebate" in joint.message) == ("OUT_OF_RANGE", True)


def test_a_slot_does_not_cut_a_plate_that_is_part_of_the_wall(plain):
    script = Script()
    wall, plate = script.wall(), script.element("Plate", "S355", *script.tee())
    script.cut(wall, (499, 781), (-3.5, 3.5), (40, 146))
    script.rooted("RelAggregates", RelatingObject=wall, RelatedObjects=[plate])
    script.declare(plate)
    assert verdict(script.joint()) == plain


def test_a_plate_that_is_thinner_outside_the_slot():
    script = Script()
    script.wall()
    sizes = (((-60, 60), (0, 5)), ((-1, 1), (5, 30)), ((-2.5, 2.5), (30, 145)))
    joint = script.joint(*(script.box((500, 780), y, z) for y, z in sizes))
    assert (joint.status, "thinner" in joint.message) == ("OUT_OF_RANGE", True)


def test_an_angle_with_no_offset_gets_a_note():
    script = Script()
    script.wall()
    joint = script.joint(script.box((500, 780), (-2.5, 70), (0, 5)), script.tee()[1])
    assert any("flange lies to one side" in message for message in joint.messages)


def test_an_opening_behind_a_plate_on_concrete_is_seen():
    script = Script()
    beam = script.element("Beam", "C25/30", script.box((1, 4000), (-75, 75), (0, 200)))
    script.cut(beam, (400, 600), (-100, 100), (20, 150))
    script.element("Plate", "S235", script.box((200, 3800), (-50, 50), (-6, -1)))
    (found,) = bondplugin.scan(script.file).candidates
    assert found.connection.measured["ConcreteDepth"] == pytest.approx(20)


def test_a_declared_assembly_gives_its_tag(plain):
    script = Script()
    script.wall()
    whole = script.element("ElementAssembly", None, Tag="HD1")
    parts = [script.element("Plate", "S355", solid, Name="PL5") for solid in script.tee()]
    script.rooted("RelAggregates", RelatingObject=whole, RelatedObjects=parts)
    script.declare(whole)
    joint = script.joint()
    assert (joint.mark, verdict(joint)) == ("HD1", plain)


@pytest.mark.parametrize("as_fastener", [False, True])
def test_glue_under_a_plate_on_a_face_is_reported(as_fastener):
    script = Script()
    script.wall()
    plate = script.element("Plate", "S355", script.box((500, 780), (76, 81), (45, 200)))
    glue = script.box((500, 780), (75, 76), (45, 200))
    if as_fastener:
        script.element("Fastener", None, glue, PredefinedType="GLUE")
    else:
        script.element("BuildingElementProxy", "Epoxy", glue)
    joint = script.joint()
    assert (joint.id, joint.type, joint.status) == (plate.GlobalId, "unclassified", "NOT_CHECKED")
    assert "lies on the surface" in joint.message


def test_a_near_miss_is_not_said_to_lack_its_actions():
    script = Script()
    script.wall()
    assert "stops short" in script.joint(*script.tee(20)).message


def lap(script, material="S235", hole=None):
    """Two ties 40 × 3 with a strap on each face. `hole` is the x of a 20 mm square hole in one tie."""
    ties = [script.element("Plate", "S235", script.box(x, (0, 40), (-1.5, 1.5))) for x in ((100, 499), (501, 900))]
    for z in ((2, 5), (-5, -2)):
        strap = script.element("Plate", material, script.box((464, 536), (0, 40), z))
        script.state(strap, "Bond_Joint", {"Fixing": "bonded", "Grade": "S235"})
    if hole:
        script.cut(ties[0], (hole, hole + 20), (10, 30), (-5, 5))
    (found,) = bondplugin.scan(script.file).joints
    return found


def test_a_stated_grade_tells_a_metal():
    assert lap(Script(), material=None).type == "lap_joint"


@pytest.mark.parametrize(("hole", "doubts", "notes"), [(None, 0, 0), (420, 1, 0), (130, 0, 1)])
def test_a_hole_beside_a_lap_is_seen(hole, doubts, notes):
    connection = lap(Script(), hole=hole).connection
    assert (len(connection.doubts), len(connection.notes)) == (doubts, notes)
    assert all("net section" in text for text in (*connection.doubts, *connection.notes))


@pytest.mark.parametrize(("eastings", "findings"), [(5000.0, []), (5001.0, [True]), (None, [False])])
def test_models_that_lie_differently_on_the_map(eastings, findings):
    timber, steel = Script(), Script()
    timber.wall()
    steel.declare(steel.element("Plate", "S355", *steel.tee()))
    for script, east in ((timber, eastings), (steel, 5000.0)):
        if east:
            script.MapConversion(script.context, script.ProjectedCRS("EPSG:2056"), east, 2000.0, 0.0)
    result = bondplugin.check(steel.file, with_models=[timber.file])
    assert [text in result.findings for text in result.messages if "IfcMapConversion" in text] == findings


@pytest.mark.parametrize(
    ("name", "kind", "layup"),
    [
        ("CLT 30x40x30", "clt", (30, 40, 30)),
        ("BSP 100 (30, 40, 30)", "clt", (30, 40, 30)),
        ("CLT 90 30 30 30", "clt", (30, 30, 30)),
        ("CLT 100x2400x3000", "clt", ()),
        ("CLT 30x40x30x2400", "clt", ()),
        ("Compensato di tavole", "clt", ()),
        ("S355MC", "steel", ()),
    ],
)
def test_more_spellings(name, kind, layup):
    found = material_named(name)
    assert (found.kind, found.layup) == (kind, layup)
