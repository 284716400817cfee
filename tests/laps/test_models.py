"""From shapes to verdicts. The expected values are those of the same joint given by plain numbers."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondplugin
from bondplugin import sizing
from examples.ifc_builder import FORMS, LENGTH_UNITS, SCHEMAS, Frame, Solid, circle, length, rectangle
from tests.laps.joints import CONFIG, derived, joint, said, session
from tests.laps.models import Model, butt_joint, plated_beam, ribbed_panel, single_lap, tee
from tests.working import assert_working

SHEAR_D = 0.8 * 20 / 1.5
RIB = {"FlangeWidth": None, "FlangeThickness": None, "Grade": "GL24h", "MemberGrade": "CL24h", "Layup": "30-30-30"}
RIB |= {"WebHeight": 300, "WebThickness": 100, "EffectiveWidth": 600}
DETAILS = {
    "double lap": (butt_joint, "lap_joint", None, {}),
    "knife edge": (lambda model: butt_joint(model, tip=0), "lap_joint", None, {"TipThickness": 0}),
    "blunt taper": (lambda model: butt_joint(model, tip=1, gap=0), "lap_joint", None, {"TipThickness": 1}),
    "single lap": (
        single_lap,
        "lap_joint",
        {"N": 2e3},
        {"LapType": "single", "Width": 50, "Overlap": 25, "Thickness": 2, "MemberThickness": 2},
    ),
    "plated beam": (plated_beam, "plate_on_concrete", None, {"ConcreteStrength": 30}),
    "tee": (tee, "built_up_section", None, {}),
    "rib": (ribbed_panel, "built_up_section", {"V": 10e3}, RIB),
}
CLASSES = ("IfcPlate", "IfcMember", "IfcBeam", "IfcColumn", "IfcDiscreteAccessory", "IfcBuildingElementProxy")
angles = st.sampled_from([0, 90, 180]) | st.floats(-180, 180)
models = st.builds(
    Model,
    tilt=st.tuples(angles, angles, angles),
    forms=st.lists(st.sampled_from(FORMS), min_size=1, max_size=3),
    classes=st.lists(st.sampled_from(CLASSES), min_size=1, max_size=3),
    schema=st.sampled_from(SCHEMAS),
    length_unit=st.sampled_from(list(LENGTH_UNITS)),
    turn=angles,
    shift=st.sampled_from([(0, 0, 0), (12e3, -7e3, 3e3), (6e8, 5.2e9, 4e5)]),
)


@pytest.mark.parametrize("detail", DETAILS)
@settings(max_examples=10)
@given(model=models)
def test_type_and_utilisation_do_not_depend_on_how_it_is_modelled(detail, model):
    build, kind, actions, inputs = DETAILS[detail]
    build(model)
    found, expected = model.joint(), joint(kind, actions, **inputs)
    assert (found.type, found.status) == (kind, "PASS"), found.messages
    assert found.highest == pytest.approx(expected.highest, rel=0.01)


@pytest.mark.parametrize("detail", DETAILS)
def test_measured_joints_show_their_working_and_are_drawn(detail):
    DETAILS[detail][0](model := Model())
    found = model.joint()
    assert_working(found)
    answers = list(session().plugins.ask("draw_joint", joint=found, settings=session().settings))
    assert sum(len(answer.items) for answer in answers) >= 2
    assert not any(answer.error for answer in answers)


@pytest.mark.parametrize("name", ["lap.ifc", "plate-on-concrete.ifc", "built-up.ifc"])
def test_the_shared_models(shared, name):
    expected = json.loads((shared / "models" / "expected.json").read_text())[name]["joints"]
    found = {item.mark: item for item in bondplugin.check(shared / "models" / name).joints}
    assert found.keys() == expected.keys()
    for mark, answer in expected.items():
        assert (found[mark].type, found[mark].status) == (answer["type"], answer["status"])
        assert found[mark].highest == pytest.approx(answer["checks"], abs=1e-4)


@pytest.mark.parametrize("build", [butt_joint, plated_beam, tee])
class TestEvidence:
    def test_what_is_not_declared_is_a_candidate(self, build):
        build(model := Model(), declared=False)
        result = model.check()
        assert (len(result.joints), len(result.candidates)) == (0, 1)

    @pytest.mark.parametrize("kind", ["WELD", "BOLT"])
    def test_welds_and_bolts_speak_against_glue(self, build, kind):
        for declared in (False, True):
            connectors, members = build(model := Model(), declared=declared)
            model.builder.fastener(kind, (connectors[0], members[0]))
            result = model.check()
            assert [item.status for item in result.joints] == ["NOT_CHECKED"] * declared
            assert not result.candidates

    def test_glue_in_the_model_makes_a_joint(self, build):
        connectors, members = build(model := Model(), declared=False)
        model.builder.fastener("GLUE", (connectors[0], members[0]))
        assert model.joint().type != "unclassified"

    def test_declaring_every_part_changes_nothing(self, build):
        connectors, members = build(model := Model())
        before = model.joint()
        model.builder.properties(members, "Bond_Joint", Adhesive="Epoxy")
        assert model.joint().highest == pytest.approx(before.highest)
        assert connectors[0].id in model.joint().connectors


@pytest.mark.parametrize(
    ("build", "status"),
    [
        (lambda model: butt_joint(model, thicknesses=(3,)), "OUT_OF_RANGE"),
        (lambda model: butt_joint(model, thicknesses=(3, 5)), "OUT_OF_RANGE"),
        (lambda model: butt_joint(model, gap=20), "NOT_CHECKED"),
        (lambda model: plated_beam(model, gap=20), "NOT_CHECKED"),
    ],
)
def test_near_misses_never_pass(build, status):
    build(model := Model())
    joints = model.check().joints
    assert joints
    assert {item.status for item in joints} <= {status, "FAIL"}


def test_the_shorter_overlap_and_the_weaker_member_govern():
    model = Model()
    model.block("Left", (-400, -1), (0, 40), (-1.5, 1.5), "S355")
    model.block("Right", (1, 400), (0, 40), (-1.5, 1.5), "S235")
    straps = [model.block(f"Strap {z}", (-31, 51), (0, 40), (z, z + 3), "S355") for z in (2, -5)]
    model.declare(straps, {"N": 20e3})
    assert model.joint().highest == pytest.approx(joint("lap_joint", Overlap=30).highest)


def test_a_declared_plate_between_two_others():
    model = Model()
    inner = model.block("Inner", (0, 400), (0, 40), (-1.5, 1.5))
    for z in (2, -5):
        model.block(f"Outer {z}", (-400, 35), (0, 40), (z, z + 3))
    model.declare(inner, {"N": 20e3})
    assert model.joint().highest == pytest.approx(joint("lap_joint").highest)


def test_a_taper_or_a_bond_line_that_the_shape_contradicts_stops_a_pass():
    straps, _ = butt_joint(model := Model(), declared=False)
    model.declare(straps, {"N": 20e3}, TipThickness=length(0))
    assert model.joint().status == "NOT_CHECKED"
    butt_joint(model := Model(), gap=2.5)
    assert model.joint().status == "NOT_CHECKED"


def test_stacked_plates_on_concrete_are_out_of_range():
    plated_beam(model := Model())
    model.block("Second plate", (800, 3200), (-50, 50), (-12, -7))
    assert model.joint().status == "OUT_OF_RANGE"


def test_a_hole_in_the_bond_is_out_of_range():
    model = Model()
    model.block("Inner", (0, 400), (0, 40), (-1.5, 1.5))
    strap = Solid(rectangle(435, 40, (-400, 0)), 3, holes=(circle(14, (17, 20)),))
    straps = [model.add(f"Outer {z}", strap._replace(frame=Frame((0, 0, z)))) for z in (2, -5)]
    model.declare(straps, {"N": 2e3})
    assert model.joint().status == "OUT_OF_RANGE"


def test_plates_on_a_slab_share_its_width():
    model = Model(tilt=(0, 0, 30))
    model.block("Slab", (0, 4000), (0, 3000), (0, 200), "C30/37")
    plates = [model.block(f"P{y}", (200, 3800), (y - 50, y + 50), (-6, -1)) for y in (60, 260, 1500)]
    model.declare(plates, {"N": 20e3}, BondLength=length(500))
    widths = {item.mark: item.checks[0].values["b_c"] for item in model.check().joints}
    assert widths == pytest.approx({"P60": 160, "P260": 200, "P1500": 1240})


def test_a_base_plate_and_a_framed_wall_are_no_candidates():
    model = Model()
    model.block("Footing", (0, 1000), (0, 1000), (-500, 0), "C30/37")
    model.block("Base plate", (300, 700), (300, 700), (0, 20))
    for x in (2000, 2060):
        model.block(f"Stud {x}", (x, x + 60), (0, 120), (0, 2500), "C24")
    assert not model.check().candidates


def girder(model, webs):
    for y in webs:
        model.block(f"Web {y}", (0, 3000), (y - 4, y + 4), (-100, 100))
    return [model.block(f"Flange {z}", (0, 3000), (-50, 50), (z, z + 10)) for z in (100, -110)]


@pytest.mark.parametrize("webs", [(0,), (-46, 46)])
def test_every_interface_of_an_i_and_of_a_box(webs):
    model = Model()
    model.declare(girder(model, webs), {"V": 10e3})
    I = (100 * 220**3 - (100 - 8 * len(webs)) * 200**3) / 12
    ratios = [row.utilisation for row in model.joint().checks if row.id == "F1"]
    assert ratios == pytest.approx([10e3 * 1000 * 105 / I / (8 * len(webs)) / SHEAR_D] * 2 * len(webs))


def test_an_unsymmetric_box_is_out_of_range():
    model = Model()
    model.declare(girder(model, (-46, 20)), {"V": 10e3})
    assert model.joint().status == "OUT_OF_RANGE"


def test_one_flange_glued_and_one_welded():
    model = Model()
    top, bottom = girder(model, (0,))
    model.declare(top, {"V": 10e3})
    model.declare(bottom, {"V": 10e3}, Fixing="welded", WeldThroat=length(4), WeldCount=2)
    assert [(item.status, *item.highest) for item in model.check().joints] in (
        [("PASS", "F1"), ("PASS", "F2")],
        [("PASS", "F2"), ("PASS", "F1")],
    )


def test_a_steel_plate_under_timber():  # the case two-materials, with C24 (11 000 MPa) for its 10 500
    model = Model()
    model.block("Joist", (0, 4000), (-50, 50), (0, 200), "C24")
    model.declare(model.block("Plate", (400, 3600), (-50, 50), (-4.5, -0.5)), {"V": 20e3})
    wood, steel, arm = 11e3 * 20_000, 210e3 * 400, 102.5
    reduced = wood * steel / (wood + steel)
    q = 20e3 * reduced * arm / (wood * 200**2 / 12 + steel * 4**2 / 12 + reduced * arm**2)
    found = model.joint()
    assert found.highest["F1"] == pytest.approx(q / 100 / SHEAR_D)
    assert "anchorage of its ends" in said(found)


def test_plates_on_the_sides_of_a_joist_have_no_shear_flow_to_check():
    model = Model()
    model.block("Joist", (0, 4000), (0, 100), (0, 200), "GL24h")
    model.declare([model.block("Plate", (0, 4000), y, (0, 200)) for y in ((-5, 0), (100, 105))], {"V": 20e3})
    assert model.joint().status == "OUT_OF_RANGE"


def test_a_tapered_beam_never_passes():
    model = Model()
    model.add("Web", Solid([(0, 0), (2000, 60), (2000, 100), (0, 100)], 8, Frame((0, 4, 0), z=(0, -1, 0))))
    model.declare(model.block("Flange", (0, 2000), (-50, 50), (100, 110)), {"V": 2e3})
    assert model.joint().status in ("OUT_OF_RANGE", "NOT_CHECKED")


def test_each_rib_has_its_share_of_the_panel_and_the_face_grain_counts():
    ribbed_panel(model := Model(), ribs=(300, 900, 1500), width=1800, panel={"FaceGrain": "long"})
    joints = model.check().joints
    assert [derived(item)["EffectiveWidth"] for item in joints] == pytest.approx([600] * 3)
    assert joints[1].highest == pytest.approx(joint("built_up_section", {"V": 10e3}, **RIB, GrainAlongRib=True).highest)
    ribbed_panel(model := Model(), EffectiveWidth=length(900))
    assert model.joint().status == "NOT_CHECKED"


@pytest.mark.parametrize(
    ("build", "config", "changes"),
    [
        # 20 kN needs K/a <= 0.0533 per mm: K is 1.08 at 20 mm and 1.12 at 25 mm.
        (butt_joint, {}, {"Overlap": 25}),
        (butt_joint, {"lap_joints": {"overlaps": [10, 28, 50]}}, {"Overlap": 28}),
        # Z_Rd is 27.7 kN for 60 × 5, and 35.5 kN for 80 × 5.
        (plated_beam, {"plates_on_concrete": {"thicknesses": [5]}}, {"Width": 80, "Thickness": 5}),
        (lambda model: tee(model, Fixing="welded", WeldThroat=length(6)), {}, {"WeldThroat": 3}),
    ],
)
def test_sizing(tmp_path, build, config, changes):
    build(model := Model())
    (mark,) = sizing.size(model.builder.write(tmp_path / "model.ifc"), config=CONFIG | config).marks
    assert [item.status for item in mark.after] == ["PASS"]
    assert {name: mark.after[0].inputs.get(name) for name in changes} == changes


def test_ties_that_are_not_in_line_bend_their_straps():
    model = Model()
    model.block("Left", (-400, -1), (0, 40), (-1.5, 1.5))
    model.block("Right", (1, 400), (30, 70), (-1.5, 1.5))
    model.declare([model.block(f"Strap {z}", (-36, 36), (0, 70), (z, z + 3)) for z in (2, -5)], {"N": 10e3})
    assert model.joint().status == "OUT_OF_RANGE"


@pytest.mark.parametrize("pitch", [0, 20, 45])
def test_a_box_rafter_is_loaded_in_its_vertical_plane(pitch):
    model = Model(tilt=(0, pitch, 40))
    model.declare(girder(model, (-46, 46)), {"V": 10e3})
    found, I = model.joint(), (100 * 220**3 - 84 * 200**3) / 12
    assert found.highest["F1"] == pytest.approx(10e3 * 1000 * 105 / I / 16 / SHEAR_D, rel=1e-4)
    assert derived(found)["SteelMass"] == pytest.approx(2 * 1000 * 3000 * 7850e-9, rel=1e-4)
