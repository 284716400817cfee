"""Real exports. Lengths and angles are the model-labelled facts that come with them: within 5 % and 1°."""

import json

import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.api.material
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.unit
import numpy as np
import pytest

import bondplugin

ARCHICAD, CADWORK = "archicad28-walls-floors-roof.ifc", "cadwork30-timber-house.ifc"
FACTS = [
    (ARCHICAD, "0mrl6Z9hP4SQraAPYPAEYs", "2oQgUuH$rEYOqigdW78R2V", "folded_plate", 7962, 30),
    (ARCHICAD, "0mrl6Z9hP4SQraAPYPAEYs", "2BZFIfjy19N8_CtJ2KcIrW", "folded_plate", 17290, 30),
    (ARCHICAD, "2oQgUuH$rEYOqigdW78R2V", "2BZFIfjy19N8_CtJ2KcIrW", "panel_splice", 6754, 0),
    (CADWORK, "1QmrSv$7f8vB34GVkkI57J", "3U_YbDPkP8wh$il6GPzfG6", "folded_plate", 6828, 41.0),
    (CADWORK, "3Zr2lZTZj0GhCS2xwxq5AA", "3U_YbDPkP8wh$il6GPzfG6", "folded_plate", 6831, 36.8),
    (CADWORK, "0TAmI$AOf2HOFYvSNZEV2u", "1QmrSv$7f8vB34GVkkI57J", "panel_splice", 4668, 0),
    (CADWORK, "2inAVF3wHEV8fZajC0sX7D", "0ymEXibA1BWxndxJRpcbpU", "wall_floor", 4064, 90),
    (CADWORK, "3B216$Mvr4dAU7Y4pLIsmx", "1ExlF2Qnv1QA32hRKgFhNX", "wall_floor", 6502, 90),
    (CADWORK, "0NEuSIZFPCggB601vLejaz", "3NprsJ7LfBkg4P6D0AlfMW", "wall_floor", 4765, 90),
    (CADWORK, "0NEuSIZFPCggB601vLejaz", "3M9oL6uxL3wxg7iax8tmey", "wall_floor", 4765, 90),
]


@pytest.fixture(scope="module")
def candidates(shared):
    return {name: bondplugin.scan(shared / "public-ifc" / name).candidates for name in (ARCHICAD, CADWORK)}


@pytest.mark.parametrize(("name", "first", "second", "kind", "length", "fold"), FACTS)
def test_joint_lines(candidates, name, first, second, kind, length, fold):
    (line,) = (each for each in candidates[name] if set(each.members) == {first, second})
    assert line.type == kind
    assert line.geometry["length"] == pytest.approx(length, rel=0.05)
    assert line.geometry["fold_angle"] == pytest.approx(fold, abs=1)


def test_archicad_walls_meet_neither_the_roof_nor_the_slabs(shared):
    """With walls and slabs declared to be timber. They touch at an arris only."""
    rules = {"rules": [{"select": "IfcWall, IfcSlab", "set": {"material": "clt"}}]}
    lines = bondplugin.scan(shared / "public-ifc" / ARCHICAD, config=rules).candidates
    roof = {member for name, *members, _, _, _ in FACTS if name == ARCHICAD for member in members}
    assert {line.type for line in lines if roof.isdisjoint(line.members)} == {"panel_splice", "folded_plate"}
    assert sum(not roof.isdisjoint(line.members) for line in lines) == 3


def test_beam_shoes_are_not_glued_in(shared):
    assert not bondplugin.scan(shared / "public-ifc" / "sketchup-beam-shoes.ifc").candidates


@pytest.mark.parametrize("wall_id", ["3B216$Mvr4dAU7Y4pLIsmx", "0NEuSIZFPCggB601vLejaz"])
def test_a_plate_that_a_script_adds_to_the_cadwork_house(shared, candidates, wall_id):
    """The first wall stands 20 mm above concrete, the second on a timber floor."""
    line = next(
        each for each in candidates[CADWORK] if each.members[0] == wall_id and "wall on" in each.connection.reason
    )
    model = ifcopenshell.open(shared / "public-ifc" / CADWORK)
    wall = model.by_guid(wall_id)
    shape = ifcopenshell.geom.create_shape(world_settings(), wall)
    points = np.reshape(shape.geometry.verts, (-1, 3))
    along = np.subtract(*line.connection.line) / line.geometry["length"]
    axes = np.array([along, np.cross([0, 0, 1], along), [0, 0, 1]])
    low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
    placement = np.eye(4)
    placement[:3, :3] = axes.T
    placement[:3, 3] = np.array([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2 - 0.0025, low[2] - 0.02]) @ axes

    api = ifcopenshell.api
    plate = api.root.create_entity(model, "IfcDiscreteAccessory", name="Hold-down")
    context = wall.Representation.Representations[0].ContextOfItems
    body = api.geometry.add_wall_representation(model, context, length=0.28, height=0.12, thickness=0.005)
    plate.Representation = model.createIfcProductDefinitionShape(None, None, [body])
    api.geometry.edit_object_placement(model, plate, placement)
    api.material.assign_material(model, [plate], material=api.material.add_material(model, "S355"))
    layer = f"{(high[1] - low[1]) * 1000 / 5:.1f}"
    joint = {"Adhesive": "Purbond CR 421", "BondThickness": "1 mm", "Surface": "ground", "ServiceClass": 1}
    joint |= {"Temperature": "30 °C", "AnchorDistance": "20 mm", "AnchorOffset": "0 mm"}
    for element, name, values in (
        (wall, "Bond_Panel", {"Layup": "-".join([layer] * 5), "Grade": "CL24h", "FaceGrain": "vertical"}),
        (plate, "Bond_Joint", joint),
        (plate, "Bond_Actions", {"N": "10 kN", "LoadDuration": "short"}),
    ):
        api.pset.edit_pset(model, api.pset.add_pset(model, element, name), properties=values)

    result = bondplugin.check(model)
    (found,) = result.joints
    assert (found.type, found.status, found.members) == ("wall_floor", "PASS", line.members)
    assert dict(found.geometry) == pytest.approx({"width": 280, "thickness": 5, "bonded_depth": 100}, abs=0.05)
    assert line.id not in {each.id for each in result.candidates}
    result.apply(model)
    assert ifcopenshell.util.element.get_pset(plate, "Bond_Result", "Status") == "PASS"


@pytest.mark.parametrize("change", ["none", "turned and moved", "metres"])
@pytest.mark.parametrize("name", ["ridge.ifc", "wall-floor.ifc"])
def test_models_with_hand_calculations(shared, name, change):
    expected = json.loads((shared / "models" / "expected.json").read_text())[name]["joints"]
    model = ifcopenshell.open(shared / "models" / name)
    if change == "metres":
        model = ifcopenshell.util.unit.convert_file_length_units(model, "METER")
    elif change == "turned and moved":
        site = model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement
        site.Location.Coordinates, site.RefDirection.DirectionRatios = (2.6e9, 1.2e9, 4e5), (-0.6, 0.8, 0.0)
    joints = {joint.mark: joint for joint in bondplugin.check(model).joints}
    assert joints.keys() == expected.keys()
    for mark, joint in joints.items():
        right = expected[mark]
        assert (joint.type, joint.status) == (right["type"], right["status"])
        assert joint.utilisation == pytest.approx(right.get("utilisation"), abs=0.002)
        assert dict(joint.geometry) == pytest.approx(right["geometry"], rel=1e-4)


def world_settings():
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    return settings
