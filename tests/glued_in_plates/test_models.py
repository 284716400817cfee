"""Whole models: what is measured, checked and written back. Expected values are hand calculations."""

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.util.element
from pytest import approx

import bondplugin
from tests.glued_in_plates.joints import derived, row


def test_a_row_shares_the_actions_on_its_wall(shared):
    model = ifcopenshell.open(shared / "models" / "wall-floor.ifc")
    wall = model.by_guid(bondplugin.check(model).joints[0].members[0])
    actions = ifcopenshell.api.pset.add_pset(model, product=wall, name="Bond_Actions_Wind")
    given = {"WallN": "90 kN", "WallV": "30 kN", "WallM": "40 kNm", "LoadDuration": "short"}
    ifcopenshell.api.pset.edit_pset(model, pset=actions, properties=given)
    joints = bondplugin.check(model).joints
    # Three plates at 1 m: 90/3 kN each, and 40 kNm / 2 m on the outer two.
    assert sorted(row(joint, "S1").demand for joint in joints) == approx([30e3, 50e3, 50e3])
    assert [row(joint, "T4").demand for joint in joints] == approx([10e3] * 3)


def test_the_slip_modulus_is_written_back(shared):
    model = ifcopenshell.open(shared / "models" / "ridge.ifc")
    result = bondplugin.check(model)
    result.apply(model)
    joint = next(one for one in result.joints if one.mark == "R1")
    K_ser = 1 / (2 / (2 * 280 * 75 * 35) + 2 * 20 / (210e3 * 280 * 5))
    assert derived(joint)["SlipModulusX"] == approx(K_ser, rel=1e-3)
    written = ifcopenshell.util.element.get_pset(model.by_guid(joint.id), "Bond_Result")
    assert written["SlipModulusX"] == approx(K_ser, rel=1e-3)
