"""Models built from their dimensions. Each must give what the same dimensions give as plain numbers."""

import math

import pytest
from pytest import approx

import bondplugin
from examples.ifc_builder import Builder, Frame, Solid, box, circle, length, rectangle
from examples.make_samples import ALONG_X, IN_TIMBER, glued, loads, panel, tee
from tests.glued_in_plates.joints import GLULAM, plate, ridge, row, says, wall

UPLIFT = loads("short", N=10, Vy=2)


def hold_down(stated=None, *, x=1000.0, y=0.0, height=2800.0, angle=False, timber=None, on_wall=None, **options):
    """A plate 280 by 5, glued 100 deep into a wall 150 thick that stands 45 above a slab."""
    model = Builder()
    model.element("IfcSlab", "Slab", box((-500, -1000, -200), (3500, 1000, 0)), material="C25/30")
    solid = box((0, -75, 45), (3000, 75, 45 + height))
    if timber:
        member = model.element("IfcWall", "Wall", solid, material=timber)
        model.properties(member, "Bond_Panel", {"FaceGrain": "vertical", **(on_wall or {})})
    else:
        panel(model, "IfcWall", "Wall", solid, [30] * 5, "vertical")
    shape = [Solid(tee(100), 280, Frame((x - 140, y, 0), **ALONG_X))]
    if angle:  # its bolt lies 35 off the plate
        flange = Solid(rectangle(280, 70, (x - 140, -2.5)), 5, holes=(circle(13, (x, 35)),))
        shape = [flange, box((x - 140, -2.5, 5), (x + 140, 2.5, 145))]
    glued(model, model.element("IfcPlate", "P", shape, material="S355"), IN_TIMBER | (stated or {}), ULS=UPLIFT)
    return bondplugin.check(model.file(), **options)


def test_a_hold_down_gives_the_ratios_of_its_dimensions():
    (joint,) = hold_down().joints
    assert joint.status == "PASS"
    assert joint.highest == approx(wall({"N": 10e3, "Vy": 2e3}, AnchorDistance=42.5).highest, rel=1e-4)


@pytest.mark.parametrize(
    ("shape", "name", "stated", "status"),
    [
        ({"y": 3.0}, "Eccentricity", 0, "OUT_OF_RANGE"),
        ({"x": 200.0}, "CornerDistance", 500, "OUT_OF_RANGE"),
        ({"height": 240.0}, "TimberDepth", 2000, "OUT_OF_RANGE"),
        ({"angle": True}, "AnchorOffset", 0, "FAIL"),
        ({}, "CornerDistance", 1500, "NOT_CHECKED"),
    ],
)
def test_a_stated_value_cannot_improve_on_the_shape(shape, name, stated, status):
    given = {name: length(stated)}
    (joint,) = hold_down(given, **shape).joints
    assert joint.status == status and says(joint, f"{name} is {stated} mm") and says(joint, "(measured)")
    assert hold_down(given, **shape, config={"verdicts": {"trust": "stated"}}).joints[0].status == "PASS"
    by_shape = hold_down(given, **shape, config={"verdicts": {"trust": "shape"}}).joints[0]
    assert by_shape.status == hold_down(**shape).joints[0].status


def test_a_stated_value_may_be_more_cautious_than_the_shape():
    (joint,) = hold_down({"CornerDistance": length(300), "AnchorOffset": length(2)}).joints
    assert joint.status == "PASS" and row(joint, "S2").values["M_y"] == approx(10e3 * 2)


@pytest.mark.parametrize(("trust", "status"), [("schedule", "PASS"), ("model", "OUT_OF_RANGE")])
def test_a_schedule_is_trusted_as_the_settings_say(tmp_path, trust, status):
    schedule = tmp_path / "joints.csv"
    schedule.write_text("Mark,CornerDistance [mm]\nP,500\n")
    (joint,) = hold_down(x=200.0, schedule=schedule, config={"verdicts": {"trust": trust}}).joints
    assert joint.status == status and says(joint, "the settings trust")


def test_a_change_can_be_tried_out():
    result = hold_down(x=200.0)
    assert result.recheck(result.joints[0], {"CornerDistance": 500}).status == "PASS"


def test_a_panel_named_for_its_boards_is_not_taken_for_solid_timber():
    (joint,) = hold_down(timber="C24").joints
    assert joint.status == "NOT_CHECKED" and "Layup" in joint.message
    (solid,) = hold_down(timber="C24", on_wall={"Material": "timber"}).joints
    assert solid.status == "PASS" and row(solid, "G1").values["t_1"] == approx((150 - 7) / 2)
    (graded,) = hold_down(timber="Wood", on_wall={"Grade": "CLT C24"}).joints
    assert graded.status == "NOT_CHECKED" and "Layup" in graded.message


def test_a_plate_in_the_end_of_a_glulam_beam():
    model = Builder(turn=25)
    model.element("IfcBeam", "Beam", box((0, -60, 0), (4000, 60, 600)), material="GL24h")
    steel = model.element("IfcPlate", "P", box((-40, -2.5, 160), (100, 2.5, 440)), material="S355")
    glued(model, steel, IN_TIMBER, ULS=UPLIFT)
    (joint,) = bondplugin.check(model.file()).joints
    assert (joint.type, joint.status) == ("glued_in_plate", "PASS") and says(joint, "give AnchorDistance")
    assert joint.highest == approx(plate({"N": 10e3, "Vy": 2e3}, **GLULAM).highest, rel=1e-4)


@pytest.mark.parametrize("slopes", [(20, 50), (-35, -15)])
@pytest.mark.parametrize("first", "12")
def test_a_ridge_or_valley_with_unequal_slopes(slopes, first):
    model, plates = Builder(turn=40), []
    for name, slope, side in zip("12", slopes, (-1, 1), strict=True):
        cos, sin = math.cos(math.radians(slope)), math.sin(math.radians(slope))

        def strip(start, end, thickness, cos=cos, sin=sin, side=side):
            corners = rectangle(end - start, thickness, (start, -thickness / 2))
            return [(side * (s * cos + n * sin), n * cos - s * sin) for s, n in corners]

        roof = Solid(strip(40, 2000, 90), 3000, Frame(**ALONG_X))
        panel(model, "IfcSlab", f"Roof {name}", roof, [30] * 3, "horizontal")
        plates.append(Solid(strip(0, 115, 5), 280, Frame((1000, 0, 0), **ALONG_X)))
    steel = model.element("IfcPlate", "P", plates, material="S355")
    forces = {"H": 2, "Q": 1, "T": 5, "RidgeLoad": 6}
    glued(model, steel, IN_TIMBER | {"Panel1": f"Roof {first}"}, ULS=loads("short", **forces))
    (joint,) = bondplugin.check(model.file()).joints
    given = {"Slope1": slopes[0], "Slope2": slopes[1], "FoldAngle": None, "FreeLength": 40, "Panel1": first}
    expected = ridge({name: 1e3 * value for name, value in forces.items()}, **given)
    assert joint.status == expected.status and joint.highest == approx(expected.highest, rel=2e-3)


def test_plates_between_two_beams_take_the_shear_flow():
    model = Builder()
    for name, low, high in (("Upper", 0, 240), ("Lower", -360, 0)):
        model.element("IfcBeam", name, box((0, -60, low), (1800, 60, high)), material="GL24h")
    for x in (160, 760, 1360):
        steel = model.element("IfcPlate", "P", box((x, -2.5, -75), (x + 280, 2.5, 75)), material="S355")
        glued(model, steel, IN_TIMBER | {"InnerLeverArm": length(400)}, ULS=loads("short", V=2))
    joints = bondplugin.check(model.file()).joints
    assert [(joint.status, row(joint, "T4").demand) for joint in joints] == [("PASS", approx(2e3 * 600 / 400))] * 3


def corner(stated):
    """An angle that joins a wall and a floor, with a narrower margin in the floor: its leg there is 60 deep."""
    model = Builder()
    panel(model, "IfcWall", "Wall", box((0, -75, 100), (3000, 75, 2800)), [30] * 5, "vertical")
    panel(model, "IfcSlab", "Floor", box((0, 100, -75), (3000, 2000, 75)), [30] * 5, "short")
    profile = [(-2.5, -2.5), (160, -2.5), (160, 2.5), (2.5, 2.5), (2.5, 200), (-2.5, 200)]
    steel = model.element("IfcPlate", "P", Solid(profile, 280, Frame((1000, 0, 0), **ALONG_X)), material="S355")
    glued(model, steel, IN_TIMBER | {"JointType": "glued_in_plate"} | stated, ULS=loads("short", N=1))
    return bondplugin.check(model.file()).joints[0]


def test_actions_on_two_unlike_legs_are_taken_in_the_axes_of_each():
    one, other = corner({"Panel1": "Wall"}).highest, corner({"Panel1": "Floor"}).highest
    assert one["T5"] != approx(other["T5"])
    assert corner({}).highest == approx({id: max(one[id], other[id]) for id in one})
