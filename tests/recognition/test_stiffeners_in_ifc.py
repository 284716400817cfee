"""Stiffened bays from IFC files to verdicts."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondplugin
from bondplugin.sizing import size
from examples.ifc_builder import FORMS, LENGTH_UNITS, SCHEMAS, Builder, Frame, Solid, box, length, rectangle, stress
from examples.ifc_builder import temperature as celsius

CLASSES = ["IfcPlate", "IfcBeam", "IfcMember", "IfcColumn", "IfcBuildingElementProxy", "IfcDiscreteAccessory"]
I_SECTION = [(6, 0), (6, 2000), (200, 2000), (200, 2030), (-200, 2030), (-200, 2000), (-6, 2000), (-6, 0)]
I_SECTION += [(-200, 0), (-200, -30), (200, -30), (200, 0)]
SETTINGS = """
[adhesives.Epoxy]
E = 2480
G = 873
peel_strength = 35.0
shear_strength = 20.0
glass_transition = 80
gamma_m = 1.5
eta = 0.8
"""
PANEL = {"PanelRole": "web", "PositiveStress": "tension", "EndPost": "rigid"}
GLUE = {"Adhesive": "Epoxy", "BondThickness": length(2), "Surface": "blasted", "ServiceClass": 1}
GLUE |= {"Temperature": celsius(30), "EndDetail": "free", "Bow": length(5)}
STRESSES = {"SigmaTop": stress(-120), "SigmaBottom": stress(60), "Tau": stress(30)}
BOND_STRESSES = {"BondPeel": stress(11.6), "BondShear": stress(3)}


def along_x(start):
    return Frame((start, 0, 0), (1, 0, 0), (0, 1, 0))


def girder(model, stations=(0, 3000), one_solid=False, ifc_class="IfcPlate", form="extrusion"):
    """A web of 2000 × 12 with flanges and pairs of transverse stiffeners; returns the web's element."""
    end = stations[-1] + 7.5
    solids = [box((-7.5, -6, 0), (end, 6, 2000)), *(box((-7.5, -200, z), (end, 200, z + 30)) for z in (-30, 2000))]
    solids = [Solid(I_SECTION, end + 7.5, along_x(-7.5))] if one_solid else solids
    solids += [box((x - 7.5, y, 0), (x + 7.5, y + 150, 2000)) for x in stations for y in (6, -156)]
    web, *_ = (model.element(ifc_class, "Part", solid, material="S235", form=form) for solid in solids)
    return web


def tube(model, name="S1", below_top=666, end=3000, ifc_class="IfcMember", form="extrusion", lift=2):
    """The worked example's SHS 140 × 5, 2 mm off the web and 12 mm short of the transverse stiffeners."""
    z = 2000 - below_top - 70
    solid = Solid(
        rectangle(140, 140, (6 + lift, z)), end - 39, along_x(19.5), (rectangle(130, 130, (11 + lift, z + 5)),)
    )
    return model.element(ifc_class, name, solid, material="S235", form=form)


def glue(model, stiffener):
    model.properties(stiffener, "Bond_Joint", PANEL | GLUE)
    model.properties(stiffener, "Bond_Actions", STRESSES | BOND_STRESSES)


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stiffeners")
    (folder / "bondplugin.toml").write_text(SETTINGS)
    return lambda model: bondplugin.check(model.write(folder / "girder.ifc")).to_dict()


def highest(joint):
    return {key: max(c["utilisation"] or 0 for c in joint["checks"] if c["id"] == key) for key in ("B1", "B2", "A1")}


@pytest.fixture(scope="module")
def plain(check):
    model = Builder()
    girder(model)
    glue(model, tube(model))
    (joint,) = check(model)["joints"]
    return joint


def test_the_worked_example_passes(plain):
    # The thesis's example, recomputed: 189.9 MPa against 235/1.1.
    assert (plain["status"], plain["utilisation"]) == ("PASS", pytest.approx(189.9 / 213.6, rel=0.02))


@settings(max_examples=20)
@given(
    schema=st.sampled_from(SCHEMAS),
    unit=st.sampled_from(list(LENGTH_UNITS)),
    turn=st.floats(0, 360),
    shift=st.sampled_from([(0, 0, 0), (-7e4, 3e3, 12e3), (2.6e9, 5.4e9, 4e5)]),
    one_solid=st.booleans(),
    classes=st.tuples(*[st.sampled_from(CLASSES)] * 2),
    forms=st.tuples(*[st.sampled_from(FORMS)] * 2),
)
def test_the_way_of_export_changes_nothing(check, plain, schema, unit, turn, shift, one_solid, classes, forms):
    model = Builder(schema=schema, length_unit=unit, turn=turn, shift=shift)
    girder(model, one_solid=one_solid, ifc_class=classes[0], form=forms[0])
    glue(model, tube(model, ifc_class=classes[1], form=forms[1]))
    (joint,) = check(model)["joints"]
    assert (joint["type"], joint["status"]) == ("stiffener", "PASS")
    assert joint["geometry"] == pytest.approx(plain["geometry"], rel=1e-3)
    assert highest(joint) == pytest.approx(highest(plain), rel=0.01)


def test_a_stiffener_with_a_weld_is_not_checked_as_glued(check):
    model = Builder()
    web, stiffener = girder(model), tube(model)
    model.fastener("WELD", (web, stiffener))
    result = check(model)
    assert (result["joints"], [found["type"] for found in result["candidates"]]) == ([], ["stiffener"])
    glue(model, stiffener)
    assert [joint["status"] for joint in check(model)["joints"]] == ["NOT_CHECKED"]


def test_a_glued_stiffener_beside_a_welded_one_keeps_its_bond_check(check):
    model = Builder()
    girder(model)
    model.properties(tube(model, "W", 300), "Bond_Joint", Fixing="welded")
    glue(model, tube(model, "G", 900))
    (joint,) = check(model)["joints"]
    assert (joint["mark"], len(joint["connectors"])) == ("G", 2)
    assert [c["part"] for c in joint["checks"] if c["id"] == "A1"] == ["stiffener 2"]


def test_a_stiffener_over_two_bays_is_checked_in_each(check):
    model = Builder()
    girder(model, (0, 3000, 5000))
    glue(model, tube(model, end=5000))
    assert [joint["geometry"]["panel_length"] for joint in check(model)["joints"]] == [3000, 2000]


def test_an_opening_stops_a_pass(check):
    model = Builder()
    model.opening(girder(model, one_solid=True), box((1000, -50, 300), (1400, 50, 700)))
    glue(model, tube(model))
    assert [joint["status"] for joint in check(model)["joints"]] == ["OUT_OF_RANGE"]


def test_an_unstiffened_web_is_checked_when_it_is_declared(check):
    model = Builder()
    web = girder(model, one_solid=True)
    model.properties(web, "Bond_Joint", PANEL, JointType="stiffener", Fixing="welded")
    model.properties(web, "Bond_Actions", STRESSES)
    (joint,) = check(model)["joints"]
    assert (joint["status"], joint["governing_check"]) == ("FAIL", "B1")  # why the example needs its stiffener


@pytest.mark.parametrize("lift", [0, 0.5, 4])
def test_the_stated_bond_thickness_holds_whatever_gap_is_drawn(check, plain, lift):
    model = Builder()
    girder(model)
    glue(model, tube(model, lift=lift))
    (joint,) = check(model)["joints"]
    assert (joint["status"], highest(joint)) == ("PASS", pytest.approx(highest(plain)))
    assert any("mm off the plate" in message for message in joint["messages"]) == bool(lift)


@pytest.mark.parametrize("stated", [{"StiffenerShape": "hollow"}, {"StiffenerFoot": "web"}, {"LevelEdges": True}])
def test_a_statement_that_the_shape_contradicts_stops_a_pass(check, stated):
    model = Builder()
    girder(model)
    tee = [(6, 1280), (20, 1280), (20, 1323), (126, 1323), (126, 1337), (20, 1337), (20, 1380), (6, 1380)]
    stiffener = model.element("IfcMember", "T", Solid(tee, 2985, along_x(7.5)), material="S235")
    model.properties(stiffener, "Bond_Joint", PANEL | stated, Fixing="welded")
    model.properties(stiffener, "Bond_Actions", SigmaTop=stress(-40))
    (joint,) = check(model)["joints"]
    assert joint["status"] == "NOT_CHECKED"
    assert any(next(iter(stated)) in message for message in joint["messages"])


def test_a_tee_of_two_plates_cannot_be_stated_to_be_rolled(check):
    model = Builder()
    girder(model)
    web = [(6, 1323), (116, 1323), (116, 1337), (6, 1337)]
    flange = [(116, 1280), (130, 1280), (130, 1380), (116, 1380)]
    stiffener = model.element("IfcMember", "web", Solid(web, 2985, along_x(7.5)), material="S235")
    model.element("IfcMember", "flange", Solid(flange, 2985, along_x(7.5)), material="S235")
    model.properties(stiffener, "Bond_Joint", PANEL, Fixing="welded", StiffenerMake="rolled")
    model.properties(stiffener, "Bond_Actions", SigmaTop=stress(-40))
    (joint,) = check(model)["joints"]
    assert joint["status"] == "NOT_CHECKED"
    assert any("StiffenerMake is rolled" in message for message in joint["messages"])


def test_a_stiffener_with_glue_is_not_passed_as_welded(check):
    model = Builder()
    web, stiffener = girder(model), tube(model)
    model.fastener("GLUE", (web, stiffener))
    model.properties(stiffener, "Bond_Joint", PANEL, Fixing="welded")
    model.properties(stiffener, "Bond_Actions", STRESSES)
    assert [joint["status"] for joint in check(model)["joints"]] == ["OUT_OF_RANGE"]


@pytest.mark.parametrize(("lift", "statuses"), [(0, ["PASS"]), (2, [])])
def test_a_web_declared_as_a_welded_panel_speaks_for_stiffeners_that_touch_it(check, lift, statuses):
    model = Builder()
    web, _ = girder(model), tube(model, lift=lift)
    model.properties(web, "Bond_Joint", PANEL, JointType="stiffener", Fixing="welded")
    model.properties(web, "Bond_Actions", STRESSES)
    assert [joint["status"] for joint in check(model)["joints"] if joint["type"] == "stiffener"] == statuses


@pytest.mark.parametrize(
    ("stated", "status"),
    [({}, "NOT_CHECKED"), ({"PanelRole": "flange"}, "NOT_CHECKED"), (PANEL, "PASS"), ({"LongEdges": "held"}, "PASS")],
)
def test_a_plate_with_no_flanges_is_not_taken_as_held(check, stated, status):
    model = Builder()
    model.element("IfcPlate", "Web", box((-7.5, -6, 0), (3007.5, 6, 2000)), material="S235")
    for x in (0, 3000):
        model.element("IfcPlate", "Post", box((x - 7.5, 6, 0), (x + 7.5, 156, 2000)), material="S235")
    flat = model.element("IfcPlate", "Flat", box((7.5, 6, 1326), (2992.5, 166, 1342)), material="S235")
    model.properties(flat, "Bond_Joint", stated, Fixing="welded")
    model.properties(flat, "Bond_Actions", SigmaTop=stress(-60))
    assert [joint["status"] for joint in check(model)["joints"]] == [status]


def test_a_flange_that_is_called_a_web_takes_no_glued_stiffener(check):
    model = Builder()
    solids = [box((-7.5, -1000, -12), (3007.5, 1000, 0))]
    solids += [box((-7.5, y, -12), (3007.5, y + 12, 1500)) for y in (-1012, 1000)]
    for solid in solids + [box((x - 7.5, -1000, 0), (x + 7.5, 1000, 1500)) for x in (0, 3000)]:
        model.element("IfcPlate", "Part", solid, material="S235")
    solid = Solid(rectangle(140, 140, (-70, 2)), 2961, along_x(19.5), (rectangle(130, 130, (-65, 7)),))
    glue(model, model.element("IfcMember", "S", solid, material="S235"))
    (joint,) = check(model)["joints"]
    assert [c["id"] for c in joint["checks"] if c["status"] != "PASS"] == ["R2"]


def test_sizing_finds_the_lightest_flat_and_names_what_a_glued_tube_lacks(tmp_path):
    config = tmp_path / "bondplugin.toml"
    config.write_text(SETTINGS + "[stiffeners.sizes]\nheights = [100, 120, 140, 160]\nthicknesses = [4, 12, 16]")
    model = Builder()
    girder(model, (0, 3000, 6000))
    glued = tube(model, end=2950)
    flat = model.element("IfcPlate", "W", box((3007.5, 6, 1330), (5992.5, 86, 1338)), material="S235")
    glue(model, glued)
    model.properties(flat, "Bond_Joint", PANEL, Fixing="welded")
    model.properties(flat, "Bond_Actions", STRESSES)
    sized = {item.mark: item for item in size(model.write(tmp_path / "girder.ifc")).marks}
    (changes,) = sized["W"].changes.values()
    # By a hand calculation of B2, 140 × 16 is at 0.991, 140 × 12 at 1.009 and 120 × 16 at 1.020; 160 × 12 twists.
    assert (changes["StiffenerHeight"], changes["StiffenerThickness"]) == (140, 16)
    assert sized["S1"].advice == "none passes"
    assert all(text in sized["S1"].message for text in ("StiffenerHeight 120 mm", "EndGap 12 mm", "BondPeel/18.7"))


def test_the_sample_panels_have_their_stated_sizes(shared):
    expected = json.loads((shared / "models" / "expected.json").read_text())["web-panel.ifc"]["joints"]
    result = bondplugin.check(shared / "models" / "web-panel.ifc").to_dict()
    assert len(result["candidates"]) == 1
    for joint in result["joints"]:
        sizes = expected.pop(joint["mark"])["geometry"]
        assert np.allclose([joint["geometry"][key] for key in sizes], list(sizes.values()))
    assert not expected
