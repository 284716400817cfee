"""Expected corners and areas follow from the solids that the tests build."""

import math

import ifcopenshell.geom
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondplugin import limits
from examples.ifc_builder import FORMS, LENGTH_UNITS, SCHEMAS, Builder, Frame, Measure, Raw, Solid, box, rectangle
from tests.ifc.reading import PLATE, area, named, read, read_text, schema_errors, with_plate, world

ANGLE = [(0, 0), (120, 0), (120, 30), (30, 30), (30, 90), (0, 90)]
HOLE = rectangle(20, 10, (50, 10))
SLANTED = Frame((400, -250, 3000), (1, 2, 2), (2, 1, -2))


def assert_corners(part, expected, tolerance=1e-4):
    distances = np.linalg.norm(world(part)[:, None] - np.asarray(expected)[None], axis=2)
    assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < tolerance


@settings(max_examples=20)
@given(
    schema=st.sampled_from(SCHEMAS),
    unit=st.sampled_from(list(LENGTH_UNITS)),
    turn=st.floats(0, 360),
    shift=st.sampled_from([(0, 0, 0), (2.6e9, 5.4e9, 4e5)]),
    holes=st.sampled_from([(), (HOLE,)]),
)
def test_every_form_gives_the_same_solid_in_the_same_place(schema, unit, turn, shift, holes):
    model = Builder(schema=schema, length_unit=unit, turn=turn, shift=shift)
    for form in FORMS:
        model.element("IfcPlate", form, Solid(ANGLE, 200, SLANTED, holes), form=form)
    site = Frame(shift, x=(math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0)).matrix()
    local = np.array([(*corner, z, 1) for ring in (ANGLE, *holes) for corner in ring for z in (0, 200)])
    found = read(model)
    assert [part.name for part in found.parts] == list(FORMS)
    for part in found.parts:
        assert_corners(part, (local @ (site @ SLANTED.matrix()).T)[:, :3])
        assert area(part) == pytest.approx(2 * 5400 + 420 * 200 + len(holes) * (60 * 200 - 2 * 200), rel=1e-6)
        assert np.linalg.det(part.placement[:3, :3]) == pytest.approx(1)
        assert np.abs(part.mesh.vertices).max() < 500


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_builder_writes_valid_and_repeatable_models(schema):
    def build():
        model = Builder(schema=schema, length_unit="inch")
        parts = [model.element("IfcPlate", form, Solid(ANGLE, 5, SLANTED, (HOLE,)), form=form) for form in FORMS]
        model.opening(parts[0], PLATE)
        model.properties(model.assembly("A", parts[:2]), "Bond_Joint", Adhesive="Ä", ServiceClass=1, Flag=True)
        model.element_type("IfcPlateType", "T", parts, {"Bond_Panel": {"Layup": "9-9-9"}}, model.layers([9, 9, 9]))
        for kind in ("GLUE", "BOLT"):
            model.fastener(kind, parts[:2], axis=[(0, 0, 0), (9, 0, 0)])
        return model

    assert schema_errors(build().file()) == []
    assert build().text() == build().text()


@pytest.mark.parametrize("form", ["extrusion", "brep", "triangles", "world", "mirrored"])
def test_geometry_far_out_in_its_own_coordinates_keeps_its_precision(form):
    model = Builder(length_unit="m")
    far = np.array([2.6e9, 5.4e9, 4e5])
    model.element("IfcPlate", "P", [box(far, np.add(far, (280, 5.1, 150)))] * 2, form=form)
    corners = world(read(model).parts[0]) - far
    assert np.array([corners.min(axis=0), corners.max(axis=0)]) == pytest.approx(
        np.array([(0, 0, 0), (280, 5.1, 150)]), abs=1e-4
    )


@pytest.mark.parametrize("form", FORMS)
def test_repeated_shapes_share_one_mesh(form):
    model = Builder()
    for number, width in enumerate([280, 280, 280, 280.01]):
        model.element("IfcPlate", "P", box((600 * number, 0, 0), (600 * number + width, 5, 150)), form=form)
    a, b, c, wider = (part.mesh for part in read(model).parts)
    assert a is b is c is not wider


def test_openings_are_cut_and_tell_like_walls_apart():
    model = Builder(turn=30, shift=(2.6e9, 5.4e9, 0))
    for y, x in ((0, 500), (1000, 500), (2000, 1200), (3000, None)):
        wall = model.element("IfcWall", "W", box((0, y, 0), (3000, y + 90, 2500)))
        if x:
            model.opening(wall, box((x, y - 10, 500), (x + 1000, y + 100, 1500)))
    a, b, moved, whole = read(model).parts
    assert a.mesh is b.mesh is not moved.mesh
    assert area(whole) - area(a) == pytest.approx(2 * 1000**2 - 4 * 1000 * 90)
    assert np.linalg.norm(world(b).mean(axis=0) - world(a).mean(axis=0)) == pytest.approx(1000, abs=1e-3)


def mapped(model, item, origin=None, **operator):
    body = model.add("IfcShapeRepresentation", model.context, "Body", "SweptSolid", [item])
    source = model.add("IfcRepresentationMap", origin or model._origin, body)
    ifc_class = "IfcCartesianTransformationOperator3DnonUniform"
    return model.add("IfcMappedItem", source, model.add(ifc_class, LocalOrigin=model._point((7, 8, 9)), **operator))


def nested_maps(model):
    inner = mapped(model, model._extrusion(Solid(ANGLE, 50, SLANTED)), model._axes(SLANTED), Scale=2.0, Scale2=3.0)
    return mapped(model, inner, Axis1=model.add("IfcDirection", [0.0, 1.0, 0.0]), Scale=1.0, Scale3=0.5)


def oblique_extrusion(model):
    place = model.add("IfcAxis2Placement2D", model._point((30, 40)), model.add("IfcDirection", [3.0, 4.0]))
    profile = model.add("IfcRectangleProfileDef", Raw(".AREA."), None, place, 200.0, 5.0)
    direction = model.add("IfcDirection", [1.0, 2.0, -3.0])
    return model.add("IfcExtrudedAreaSolid", profile, model._axes(SLANTED), direction, 100.0)


def profile_with_arc(model):
    points = model.add("IfcCartesianPointList2D", [[0.0, 0.0], [100.0, 0.0], [120.0, 20.0], [100.0, 40.0], [0.0, 40.0]])
    steps = [("IfcLineIndex", [1, 2]), ("IfcArcIndex", [2, 3, 4]), ("IfcLineIndex", [4, 5, 1])]
    curve = model.add("IfcIndexedPolyCurve", points, [Measure(*step) for step in steps])
    profile = model.add("IfcArbitraryClosedProfileDef", Raw(".AREA."), None, curve)
    return model.add("IfcExtrudedAreaSolid", profile, None, model._up, 5.0)


def indirect_indices(model):
    corners = [[500.0, 500.0, 500.0], [0.0, 0.0, 0.0], [90.0, 0.0, 0.0], [0.0, 90.0, 0.0], [0.0, 0.0, 90.0]]
    faces = [[1, 3, 2], [1, 2, 4], [2, 3, 4], [3, 1, 4]]
    points = model.add("IfcCartesianPointList3D", corners)
    return model.add("IfcTriangulatedFaceSet", points, CoordIndex=faces, PnIndex=[2, 3, 4, 5])


@pytest.mark.parametrize("make", [nested_maps, oblique_extrusion, profile_with_arc, indirect_indices])
def test_short_cuts_agree_with_the_full_kernel(make):
    model = Builder()
    model.element("IfcPlate", "P", Representation=model.shape([make(model)], None))
    file, settings = model.file(), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, file.by_type("IfcPlate")[0])
    assert_corners(read(model).parts[0], np.reshape(shape.geometry.verts, (-1, 3)) * 1000)


def test_rounded_hollow_sections_keep_their_wall():
    model = Builder()
    section = {"XDim": 100.0, "YDim": 60.0, "WallThickness": 4.0, "InnerFilletRadius": 4.0, "OuterFilletRadius": 8.0}
    profile = model.add("IfcRectangleHollowProfileDef", Raw(".AREA."), **section)
    tube = model.add("IfcExtrudedAreaSolid", profile, None, model._up, 1000.0)
    model.element("IfcMember", "Tube", Representation=model.shape([tube], "SweptSolid"))
    perimeters = 2 * (84 + 44) * 2 + 2 * math.pi * (8 + 4)
    assert area(read(model).parts[0]) == pytest.approx(perimeters * (1000 + 4), rel=2e-3)


def test_a_body_given_twice_counts_once_and_a_box_is_no_body():
    model = Builder()
    bodies = [
        model.add("IfcShapeRepresentation", model.context, name, "SweptSolid", [model._extrusion(solid)])
        for name, solid in (("Clearance", box((0, 0, 0), (900, 900, 900))), ("Body", PLATE), ("Body", PLATE))
    ]
    model.element("IfcPlate", "P", Representation=model.add("IfcProductDefinitionShape", None, None, bodies))
    bounds = model.add("IfcBoundingBox", model._point((0, 0, 0)), 1.0, 1.0, 1.0)
    boxed = model.element("IfcPlate", "Boxed", Representation=model.shape([bounds], "BoundingBox", None))
    found = read(model)
    assert [area(part) for part in found.parts] == [pytest.approx(2 * (280 * 150 + 5 * 430))]
    assert found.skipped == {boxed.id: "it has no body"}


def no_depth(model):
    return {"Representation": model.shape([model._extrusion(PLATE._replace(depth=0.0))], "SweptSolid")}


def one_of_two_solids(model):
    solids = [model._extrusion(PLATE), model._extrusion(PLATE._replace(depth=-9.0))]
    return {"Representation": model.shape(solids, "SweptSolid")}


def missing_solid(model):
    return {"Representation": model.shape([model._extrusion(PLATE), Raw("#9999")], "SweptSolid")}


def missing_placement(model):
    return {"solid": PLATE, "ObjectPlacement": model.add("IfcLocalPlacement", Raw("#9999"), model._origin)}


def cyclic_placement(model):
    first = model.add("IfcLocalPlacement", Raw(f"#{len(model._lines) + 2}"), model._origin)
    return {"solid": PLATE, "ObjectPlacement": model.add("IfcLocalPlacement", first, model._origin)}


def deep_placement(model):
    placement = None
    for _ in range(limits.MAX_PLACEMENT_DEPTH + 1):
        placement = model.add("IfcLocalPlacement", placement, model._origin)
    return {"solid": PLATE, "ObjectPlacement": placement}


def parallel_axes(model):
    axes = model.add("IfcAxis2Placement3D", model._point((0, 0, 0)), model._up, model._up)
    return {"solid": PLATE, "ObjectPlacement": model.add("IfcLocalPlacement", None, axes)}


def cyclic_map(model):
    return {"Representation": model.shape([mapped(model, Raw(f"#{len(model._lines) + 5}"))], "MappedRepresentation")}


def deep_map(model):
    item = model._extrusion(PLATE)
    for _ in range(limits.MAX_MAPPING_DEPTH + 1):
        item = mapped(model, item)
    return {"Representation": model.shape([item], "MappedRepresentation")}


def cyclic_cut(model):
    solid = model._extrusion(PLATE)
    cut = model.add("IfcBooleanResult", Raw(".DIFFERENCE."), Raw(f"#{len(model._lines) + 1}"), solid)
    return {"Representation": model.shape([cut], "CSG")}


def cut_of_no_solid(model):
    cut = model.add("IfcBooleanResult", Raw(".DIFFERENCE."), model._origin, model._extrusion(PLATE))
    return {"Representation": model.shape([cut], "CSG")}


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda model: {}, "it has no body"),
        (no_depth, "cannot be meshed"),
        (one_of_two_solids, "cannot be meshed"),
        (missing_solid, "missing entity"),
        (missing_placement, "missing entity"),
        (cyclic_placement, "relative to itself"),
        (deep_placement, "nested more than 200"),
        (parallel_axes, "placement"),
        (cyclic_map, "contains itself"),
        (deep_map, "nested more than 50"),
        (cyclic_cut, "contains itself"),
        (cut_of_no_solid, "lacks a solid"),
    ],
)
def test_a_broken_connector_is_named_and_kept_while_the_rest_is_read(tmp_path, damage, reason):
    model, _ = with_plate()
    broken = model.element("IfcPlate", "Broken", **damage(model))
    model.properties(broken, "Bond_Joint", BondThickness=Measure("IfcLengthMeasure", 1))
    found, _ = read_text(tmp_path, model.text())
    assert named(found)["Broken"].mesh is None
    assert named(found)["Plate"].mesh is not None
    assert reason in found.skipped[broken.id]
    assert any(broken.id in message.text and reason in message.text for message in found.messages)


def test_a_wall_whose_opening_is_broken_is_not_taken_for_whole():
    model = Builder()
    wall = model.element("IfcWall", "W", box((0, 0, 0), (3000, 90, 2500)))
    model.opening(wall, PLATE._replace(depth=0.0))
    found = read(model)
    assert not found.parts
    assert wall.id in found.messages[0].elements
