"""The models with right answers, and real exports. Expected values are the hand calculations of expected.json."""

import json
import math

import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.api.material
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.util.element
import ifcopenshell.util.representation
import ifcopenshell.util.unit
import numpy as np
import pytest

import bondplugin
from tests.commands import run
from tests.working import assert_working

MODELS = ("ridge", "ridge-bare", "wall-floor", "web-panel", "lap", "plate-on-concrete", "built-up")


def expectations(shared, name):
    return json.loads((shared / "models/expected.json").read_text())[f"{name}.ifc"]


def assert_answers(document, expected):
    joints = {joint["mark"]: joint for joint in document["joints"]}
    assert len(document["joints"]) == len(expected["joints"])
    assert document["exit_status"] == expected["exit"]
    for mark, wanted in expected["joints"].items():
        joint, tolerance = joints[mark], wanted.get("tolerance", 0)
        assert (joint["type"], joint["status"]) == (wanted["type"], wanted["status"]), mark
        assert {key: joint["geometry"][key] for key in wanted["geometry"]} == pytest.approx(
            wanted["geometry"], rel=0.01
        )
        assert joint["governing_combination"] == wanted.get("governing_combination", joint["governing_combination"])
        assert (joint["utilisation"] is None) == ("utilisation" not in wanted)
        for key, ratio in wanted.get("checks", {}).items():
            highest = max(row["utilisation"] for row in joint["checks"] if row["id"] == key)
            assert abs(highest - ratio) <= tolerance * ratio + 0.002, (mark, key)
        if "utilisation" in wanted:
            assert abs(joint["utilisation"] - wanted["utilisation"]) <= tolerance * wanted["utilisation"] + 0.002


@pytest.mark.parametrize("name", MODELS)
def test_the_command_line_gives_the_right_answers(shared, tmp_path, name):
    expected = expectations(shared, name)
    schedule = ["--schedule", shared / "models" / expected["schedule"]] if "schedule" in expected else []
    done = run("check", shared / f"models/{name}.ifc", "-o", tmp_path / "out.ifc", "--json", "-", *schedule)
    assert done.exit_code == expected["exit"]
    assert_answers(json.loads(done.stdout), expected)


@pytest.mark.parametrize("change", ["turned and far away", "in metres"])
@pytest.mark.parametrize("name", [name for name in MODELS if name != "ridge-bare"])
def test_the_answers_do_not_depend_on_position_or_unit(shared, name, change):
    model = ifcopenshell.open(shared / f"models/{name}.ifc")
    if change == "in metres":
        model = ifcopenshell.util.unit.convert_file_length_units(model, "METER")
    else:
        site = model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement
        site.Location.Coordinates = (2.6e9, 1.2e9, 4.5e5)
        site.RefDirection.DirectionRatios = (math.cos(2.2), math.sin(2.2), 0.0)
    result = bondplugin.check(model, config=shared / "models/bondplugin.toml")
    assert_answers(result.to_dict(), expectations(shared, name))
    assert sum(assert_working(joint) for joint in result.joints if joint.utilisation)


def test_rules_make_joints_of_a_bare_model(shared):
    bare = shared / "models/ridge-bare.ifc"
    alone = bondplugin.check(bare)
    assert (len(alone.joints), len(alone.candidates), alone.exit_status) == (0, 4, 3)
    ruled = bondplugin.check(bare, config=shared / "models/ridge-rules.toml")
    assert [(joint.status, joint.missing) for joint in ruled.joints] == [("NOT_CHECKED", ("actions",))] * 4


def test_nothing_is_glued_in_the_public_exports(shared, tmp_path):
    done = run("check", shared / "public-ifc", "-o", tmp_path, "--json", "-")
    entries = json.loads(done.stdout)["models"]
    refused = [entry for entry in entries if entry["exit_status"] != 3]
    assert len(entries) == 18
    assert [(entry["exit_status"], "IFC4X1" in entry["error"]) for entry in refused] == [(2, True)]
    assert not any(entry.get("joints") for entry in entries)
    assert len(list(tmp_path.iterdir())) == 17


def test_a_plate_that_a_script_adds_to_the_cadwork_house(shared, tmp_path):
    path = shared / "public-ifc/cadwork30-timber-house.ifc"
    model, wall_id = ifcopenshell.open(path), "2inAVF3wHEV8fZajC0sX7D"
    part = bondplugin.scan(path).parts[wall_id]
    corners = part.mesh.vertices @ part.placement[:3, :3].T + part.placement[:3, 3]
    foot = corners[corners[:, 2] < corners[:, 2].min() + 1]
    line = next(
        item for item in bondplugin.scan(path).candidates if {wall_id, "0ymEXibA1BWxndxJRpcbpU"} == set(item.members)
    )
    along = np.subtract(*line.connection.line[::-1]) / line.geometry["length"]
    across = np.cross((0, 0, 1), along)
    thickness, middle = np.ptp(foot @ across), ((foot @ across).min() + (foot @ across).max()) / 2
    start = np.array(line.connection.line[0]) + 400 * along
    start += (middle - start @ across - 2.5) * across
    start[2] = foot[0, 2] - 40

    def give(element, name, **values):
        pset = ifcopenshell.api.pset.add_pset(model, product=element, name=name)
        ifcopenshell.api.pset.edit_pset(model, pset=pset, properties=values)

    plate = ifcopenshell.api.root.create_entity(model, ifc_class="IfcPlate", name="Hold-down")
    matrix = np.vstack([np.column_stack([along, across, (0, 0, 1), start / 1000]), (0, 0, 0, 1)])
    ifcopenshell.api.geometry.edit_object_placement(model, product=plate, matrix=matrix)
    body = (
        ifcopenshell.util.representation.get_context(model, "Model", "Body")
        or model.by_type("IfcRepresentationContext")[0]
    )
    shape = ifcopenshell.api.geometry.add_wall_representation(model, body, length=0.28, height=0.14, thickness=0.005)
    ifcopenshell.api.geometry.assign_representation(model, product=plate, representation=shape)
    ifcopenshell.api.material.assign_material(
        model, [plate], material=ifcopenshell.api.material.add_material(model, "S355")
    )
    layer = (thickness - 30) / 4
    give(model.by_guid(wall_id), "Bond_Panel", Layup="-".join(f"{t:.1f}" for t in (layer, layer, 30, layer, layer)))
    give(model.by_guid(wall_id), "Bond_Panel", FaceGrain="vertical", Grade="CL24h")
    glue = {"Adhesive": "Purbond CR 421", "BondThickness": "1 mm", "Surface": "ground"}
    give(plate, "Bond_Joint", **glue, ServiceClass=1, Temperature="30 °C", AnchorDistance="40 mm", AnchorOffset="0 mm")
    give(plate, "Bond_Actions_ULS1", LoadDuration="short", N="25 kN", Vy="5 kN")
    model.write(tmp_path / "house.ifc")

    assert run("check", tmp_path / "house.ifc").exit_code == 0
    checked = ifcopenshell.open(tmp_path / "house.checked.ifc")
    stored = ifcopenshell.util.element.get_psets(checked.by_guid(plate.GlobalId))
    assert (stored["Bond_Result"]["Status"], stored["Bond_Result"]["JointType"]) == ("PASS", "wall_floor")
    # The same plate, slotted layer and forces as W1 of wall-floor.ifc.
    assert stored["Bond_Checks"]["G1"] == pytest.approx(0.58, abs=0.003)
