"""What holds for a model as a whole: several files, declarations, bad elements and bad values."""

import json
import math
import re
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import pytest

import bondplugin
from examples.ifc_builder import Builder, Frame, Solid, box
from examples.make_samples import ALONG_X, IN_TIMBER, loads, panel, tee
from tests.commands import run

# W1 of the reference case proposal-example-wall-uplift.
UTILISATION = pytest.approx(0.579972, rel=1e-3)
ACTIONS = loads("short", N=25, Vy=5)


def timber(model):
    model.element("IfcSlab", "Slab", box((-500, -900, -200), (3500, 900, 0)), material="C25/30")
    return panel(model, "IfcWall", "Wall", box((0, -75, 42.5), (3000, 75, 2800)), [30] * 5, "vertical")


def plate(model, x=1360, y=0, joint=IN_TIMBER, actions=ACTIONS, **named):
    solid = Solid(tee(100, gap=42.5), 280, Frame((x, y, 0), **ALONG_X))
    element = model.element("IfcPlate", f"W{x}", solid, material="S355", **named)
    for name, values in (("Bond_Joint", joint), ("Bond_Actions_ULS1", actions)):
        if values:
            model.properties(element, name, values)
    return element


def checked(build, **options):
    model = Builder()
    build(model, timber(model))
    return bondplugin.check(model.file(), **options)


def test_timber_and_steel_in_separate_files(tmp_path):
    wood, steel = Builder("wood", length_unit="m"), Builder("steel", schema="IFC2X3")
    wall, connector = timber(wood), plate(steel)
    paths = [wood.write(tmp_path / "wood.ifc"), steel.write(tmp_path / "steel.ifc")]
    assert bondplugin.check(paths[1]).joints[0].type == "unclassified"
    for first, second, written in ((*paths, "Bond_Summary"), (*paths[::-1], "Bond_Result")):
        result = bondplugin.check(first, with_models=[second])
        (joint,) = result.joints
        assert (joint.id, joint.members[0], joint.utilisation) == (connector.id, wall.id, UTILISATION)
        result.write(tmp_path / "out.ifc")
        assert set(re.findall("Bond_(?:Summary|Result)", (tmp_path / "out.ifc").read_text())) == {written}


def test_checking_an_open_file_changes_nothing_and_applying_twice_adds_nothing():
    builder = Builder()
    timber(builder)
    plate(builder)
    model = builder.file()
    before = model.to_string()
    result = bondplugin.check(model)
    assert model.to_string() == before
    result.apply(model)
    count = len(list(model))
    bondplugin.check(model).apply(model)
    assert len(list(model)) == count


def test_a_makers_properties_are_mapped():
    def build(model, wall):
        element = plate(model, joint=None, actions=None)
        model.properties(element, "Bond_Actions", LoadDuration="short", Vy="5 kN")
        model.properties(element, "Maker", {"Glue": "Purbond CR 421", "Fz": -25.0, "Colour": "red"})

    names = {"Maker.Glue": "Adhesive", "Maker.Fz": {"name": "N", "unit": "kN", "sign": -1}}
    rest = {"bond_thickness": 1, "surface": "ground", "service_class": 1, "temperature": 30}
    (joint,) = checked(build, config={"properties": names, "rules": [{"select": "IfcPlate", "set": rest}]}).joints
    assert joint.utilisation == UTILISATION


def test_the_element_beats_its_type_which_beats_a_rule():
    def build(model, wall):
        element = plate(model, joint={"Temperature": "31 °C"})
        model.element_type("IfcPlateType", "Tee", [element], {"Bond_Joint": IN_TIMBER})

    rules = [{"select": "IfcPlate", "set": {"surface": "untreated", "moisture_change": value}} for value in (1, 2)]
    (joint,) = checked(build, config={"rules": rules}).joints
    assert [joint.inputs.get(name) for name in ("Temperature", "Surface", "MoistureChange")] == [31, "ground", 2]


def test_a_rule_that_selects_nothing_is_a_finding():
    rules = [{"select": "IfcPlate, Name=absent", "set": {"fixing": "bonded"}}]
    result = checked(lambda model, wall: plate(model), config={"rules": rules})
    assert (result.joints[0].status, result.exit_status) == ("PASS", 3)
    assert "selects nothing" in result.findings[0]


def test_actions_on_a_candidate_are_a_finding():
    result = checked(lambda model, wall: [plate(model), plate(model, 360, joint=None)])
    assert result.exit_status == 3
    assert "mere candidate" in result.findings[0]


def test_glue_in_the_model_makes_a_joint_and_a_bolt_stops_a_pass():
    glued = checked(lambda model, wall: model.fastener("GLUE", (plate(model, joint=None), wall)))
    assert [(joint.type, joint.status) for joint in glued.joints] == [("wall_floor", "NOT_CHECKED")]
    bolted = checked(lambda model, wall: model.fastener("BOLT", (plate(model), wall)))
    assert bolted.joints[0].status == "NOT_CHECKED"


@pytest.mark.parametrize(("trust", "width"), [(None, None), ("schedule", None), ("stated", 400), ("shape", 280)])
def test_a_stated_dimension_that_the_shape_contradicts(trust, width):
    def build(model, wall):
        plate(model, joint=IN_TIMBER | {"Width": "400 mm"})

    (joint,) = checked(build, config={"verdicts": {"trust": trust}}).joints
    assert joint.status == ("PASS" if width else "NOT_CHECKED")
    assert joint.geometry["width"] == pytest.approx(width or 400)


def test_naming_a_type_does_not_make_a_near_miss_a_joint():
    stated = {"JointType": "wall_floor", "Width": "280 mm", "Thickness": "5 mm", "BondedDepth": "100 mm"}
    (joint,) = checked(lambda model, wall: plate(model, y=160, joint=IN_TIMBER | stated)).joints
    assert joint.status == "NOT_CHECKED"
    assert "shape does not show" in joint.message


def test_a_connector_with_no_body_is_named_and_the_rest_is_checked():
    def build(model, wall):
        plate(model)
        model.properties(model.element("IfcPlate", "Ghost", material="S355"), "Bond_Joint", IN_TIMBER)

    assert {joint.mark: joint.status for joint in checked(build).joints} == {"Ghost": "NOT_CHECKED", "W1360": "PASS"}


def test_a_misspelt_load_stops_a_pass():
    (joint,) = checked(lambda model, wall: plate(model, actions=ACTIONS | {"Vzz": "9 kN"})).joints
    assert joint.status == "NOT_CHECKED"


SAMPLES = Path(__file__).parent.parent / "ifc_samples"


@pytest.mark.parametrize("name", ["clt-house", "steel-girder", "lap-joint", "plated-beam", "built-up-beam"])
def test_no_impossible_value_passes_in_any_family(name):
    result = bondplugin.check(SAMPLES / f"{name}.ifc")
    passing = {joint.type: joint for joint in result.joints if joint.status == "PASS"}
    assert passing
    for joint in passing.values():
        for item in joint.family.fields:
            if not item.quantity.unit:
                continue
            is_size = item.geometry and item.quantity.unit == "mm" and item.sign != "non-negative"
            wrong = [math.nan, math.inf, -math.inf, *([0, -5] if is_size or item.sign == "positive" else [])]
            for value in wrong:
                spoilt = result.recheck(joint, {item.name: value})
                assert spoilt.status != "PASS", (item.name, value)
                assert "PLUGIN" not in [row.id for row in spoilt.checks], spoilt.message


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", 'Träger "A" & Söhne', "[/x] N [kN]"])
def test_users_text_stays_text_in_the_terminal_json_and_model(name, tmp_path):
    model = Builder()
    timber(model)
    element = plate(model, tag=name, actions=ACTIONS | {"Combination": name})
    done = run("check", model.write(tmp_path / "m.ifc"), "--json", tmp_path / "m.json")
    assert done.stdout.splitlines()[1].startswith(name)
    assert json.loads((tmp_path / "m.json").read_text())["joints"][0]["mark"] == name
    stored = ifcopenshell.open(tmp_path / "m.checked.ifc")
    assert ifcopenshell.util.element.get_pset(stored.by_guid(element.id), "Bond_Result")["GoverningCombination"] == name


def first_passing(name):
    result = bondplugin.check(SAMPLES / f"{name}.ifc")
    return result, next(joint for joint in result.joints if joint.status == "PASS")


@pytest.mark.parametrize("name", ["clt-house", "steel-girder", "lap-joint", "plated-beam", "built-up-beam"])
def test_coated_steel_is_out_of_range_in_every_family(name):
    # The tests behind every family were on bare steel.
    result, joint = first_passing(name)
    grade = joint.inputs.get("Grade")
    statuses = [result.recheck(joint, {"Grade": f"{grade} {word}"}).status for word in ("galvanised", "unverzinkt")]
    assert statuses == ["OUT_OF_RANGE", "PASS"]


@pytest.mark.parametrize("name", ["plated-beam", "built-up-beam"])
def test_a_bond_line_thicker_than_any_tested_is_out_of_range(name):
    # Ranisch (1982) tested bond lines up to 5 mm.
    result, joint = first_passing(name)
    assert [result.recheck(joint, {"BondThickness": mm}).status for mm in (5, 5.1)] == ["PASS", "OUT_OF_RANGE"]
