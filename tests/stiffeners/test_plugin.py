import json

import pytest

import bondplugin
from bondplugin.connections.stiffeners import draw_joint, propose_sizes
from bondplugin.connections.stiffeners.options import OPTIONS
from bondplugin.inputs.settings import load_settings
from bondplugin.mechanics.stiffener_bond import BondedPanel, bond_stresses
from bondplugin.mechanics.stiffener_bond_range import MODEL_FACTOR
from bondplugin.model.figures import Arrow, Map, Plot, Sketch
from tests.stiffeners.bays import EPOXY, FACTORS, FLAT, STRESSES, bonded, row, welded
from tests.working import assert_working

LIGHT = {name: stress / 5 for name, stress in STRESSES.items()}


def settings(**options):
    return load_settings({"adhesives": {"epoxy": EPOXY | FACTORS}, "stiffeners": options}, [OPTIONS])


def test_the_web_panel_model(shared):
    expected = json.loads((shared / "models" / "expected.json").read_text())["web-panel.ifc"]["joints"]
    joints = {joint.mark: joint for joint in bondplugin.check(shared / "models" / "web-panel.ifc").joints}
    assert {mark: joint.status for mark, joint in joints.items()} == {m: j["status"] for m, j in expected.items()}
    for check, utilisation in expected["S1"]["checks"].items():
        assert joints["S1"].highest[check] == pytest.approx(utilisation, rel=expected["S1"]["tolerance"])
    assert joints["S2"].governing_check == "R1"


def test_without_given_stresses_the_bond_line_model_is_used_with_its_factor():
    joint = bonded(LIGHT, BondThickness=4)
    size = {"a": 3000, "b": 2000, "t": 12, "b_1": 666, "width": 140, "height": 140, "wall": 5, "corner_radius": 7.5}
    panel = BondedPanel(gap=12, t_a=4, E_a=2480, G_a=873, **size)
    point = bond_stresses(panel, sigma_1=24, sigma_2=-12, tau=6).governing(R_sigma=35 / 1.875, R_tau=20 / 1.875)
    result = row(joint, "A1")
    assert (result.status, result.basis) == ("PASS", "proposal")
    assert (result.values["sigma"], result.values["tau"]) == pytest.approx(
        (MODEL_FACTOR * point.peel, MODEL_FACTOR * point.shear)
    )
    assert_working(joint)
    assert [type(figure) for figure in draw_joint(joint, settings())] == [Sketch, Sketch, Map, Plot, Plot]


@pytest.mark.parametrize("changes", [{"EndDetail": None}, {"EndDetail": "angle"}, {"PanelThickness": 40}])
def test_outside_its_range_the_model_asks_for_stresses(changes):
    result = row(bonded(LIGHT, **changes), "A1")
    assert result.status == "NOT_CHECKED"
    assert "BondPeel" in result.message


def test_sizes_keep_to_the_range_and_include_a_lighter_flat_that_passes():
    sizes = {"heights": [100, 140, 160], "thicknesses": [12, 16]}
    proposals = sorted(propose_sizes(welded(**FLAT), settings(sizes=sizes)), key=lambda proposal: proposal.cost)
    assert [proposal.cost for proposal in proposals] == pytest.approx([1200, 1600, 1680, 1920, 2240, 2560])
    passing = [proposal.cost for proposal in proposals if welded(**FLAT | proposal.changes).status == "PASS"]
    assert 1200 < passing[0] < 2560


def test_another_size_does_not_inherit_the_users_bond_stresses():
    proposals = list(propose_sizes(bonded(EndGap=50), settings(sizes={"heights": [160], "thicknesses": [6]})))
    (changes,) = (proposal.changes for proposal in proposals)
    assert (changes["EndGap"], changes["StiffenerWidth"]) == (12, 160)
    assert all(result.values.get("sigma") != 11.6 for result in bonded(**changes).checks if result.id == "A1")


def test_a_new_size_that_the_model_cannot_pass_says_what_its_bond_needs():
    assert bonded(BondStressSource="model", BondThickness=4).status != "PASS"
    joint = bonded(BondStressSource="new size", BondThickness=4)
    # The design strengths are 35 and 20 MPa times 0.8/1.5.
    assert joint.status == "NOT_CHECKED"
    assert "BondPeel/18.7 + (BondShear/10.7)² ≤ 1" in joint.message
    assert bonded(LIGHT, BondStressSource="new size", BondThickness=4).status == "PASS"


def test_the_drawings_show_the_stresses_and_the_mode():
    elevation, _, mode, _ = draw_joint(bonded(), settings())
    labels = {item.label for item in elevation.items if isinstance(item, Arrow)}
    assert labels == {"x", "y", "σx = −120 MPa", "σx = +60 MPa", "τ = 30 MPa"}
    assert mode.lines == [2000 - 666]
    assert max(map(abs, mode.values[0] + mode.values[-1])) < 1e-9 < max(map(abs, mode.values[25]))


def test_an_incomplete_bay_has_no_drawing_and_no_sizes():
    joint = bonded(StiffenerHeight=None)
    assert not [*draw_joint(joint, settings()), *propose_sizes(joint, settings())]
