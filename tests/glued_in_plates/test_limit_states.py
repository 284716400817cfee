"""Expected values are the reference file's worked examples, or hand calculations written out in the test."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.glued_in_plates.joints import GLULAM, PERFORATED, derived, plate, ridge, row, says, splice, wall
from tests.validation import cases
from tests.working import assert_working

K = 0.9 / 1.3
APPROVED = {"approvals": {"Z-1": {"dowel_resistance": 1500, "source": "Table 2"}}}


@pytest.mark.parametrize(
    ("case", "make", "part"),
    [
        ("ridge-leg2", lambda: ridge(Panel1="1"), "leg 2"),
        ("wall-uplift", wall, "leg 1"),
        (
            "wall-compression-side-grain",
            lambda: wall({"N": -20e3, "Vy": 5e3}, Layup="30-30-30", SlotGrain="side"),
            "leg 1",
        ),
    ],
)
def test_worked_examples_from_named_inputs(case, make, part):
    result, expected = make(), cases("glued-in-plates")[f"proposal-example-{case}"]["expected"]
    assert result.status == "PASS"
    for id in (key for key in expected if len(key) == 2):
        assert row(result, id, part).utilisation == approx(expected[id], rel=1e-4, abs=1e-6), id


ALL = {"N": -9e3, "Vy": 4e3, "Vz": -700, "My": 2e4, "Mz": -1e5, "Mx": 3e4}
BRANCHES = {
    "wall": lambda: wall({"N": 9e3, "Vy": -4e3, "Vz": 500}, AnchorOffset=-10, MoistureChange=2, Ductile="tension"),
    "row": lambda: wall({"WallN": -9e3, "WallV": 9e3, "WallM": -9e6}, RowCount=3, RowPosition=-1e3, RowSpread=2e6),
    "single": lambda: wall({"WallM": -1e5}, RowCount=1, Spacing=None),
    "angle in two panels": lambda: wall({"N": 2e3, "Vy": 2e3, "Vz": 500}, FoldAngle=90, pieces=[{}, {}]),
    "valley": lambda: ridge({"H": 900, "Q": 90, "M": 1e4, "RidgeLoad": 4e3}, Slope1=-20, Slope2=-40),
    "contact": lambda: ridge({"H": -900, "T": 900}, CompressionByContact=True, CrossScrewResistance=100),
    "splice": lambda: splice(ALL, SlotGrain="side", MoistureChange=1, TemperatureChange=20, Ductile="shear"),
    "bent": lambda: plate(ALL, FoldAngle=40, AnchorOffset=4, pieces=[{}, {}]),
    "bent, loaded away from the bend": lambda: plate(ALL, FoldAngle=40, AnchorDistance=10, pieces=[{}, {}]),
    "rib": lambda: plate({"V": -2e3, "Vy": 500}, InnerLeverArm=300),
    "glulam end": lambda: plate(ALL, **GLULAM, AnchorOffset=5, MoistureChange=1),
    "glulam side": lambda: plate(ALL | {"N": 2e3}, **GLULAM, SlotGrain="side", CrossScrewResistance=9e3),
    "beech": lambda: plate(ALL, **GLULAM | {"MemberGrade": "BauBuche"}, SlotGrain=None, NetWidth=240),
    "dowels": lambda: plate(ALL, **PERFORATED, Approval="Z-1", config=APPROVED),
    "approved": lambda: plate(ALL, Approval="A", config={"approvals": {"A": {"f_along_k": 2, "f_across_k": 1}}}),
}


@pytest.mark.parametrize("branch", BRANCHES)
def test_every_printed_formula_gives_its_value(branch):
    result = BRANCHES[branch]()
    assert result.status in ("PASS", "FAIL"), result.message
    assert assert_working(result) > 50
    assert all(step.symbol in one.values for one in result.checks for step in one.check.steps)


def test_the_longest_duration_can_govern_with_the_smaller_load():
    result = wall([{"N": 25e3}, {"N": 20e3, "LoadDuration": "permanent", "Combination": "G"}])
    assert result.governing_combination == "G"
    assert result.utilisation == approx(wall({"N": 20e3}).utilisation * 0.9 / 0.6)
    assert says(result, "Permanent load governs")


@pytest.mark.parametrize(("first", "second"), [(30, 30), (10, 50), (-25, -40), (90, 0), (45, -15)])
def test_each_leg_carries_the_hinge_force_by_vector_projection(first, second):
    force, P = np.array([4e3, 1e3]), 3e3
    result = ridge({"H": 4e3, "Q": 1e3, "RidgeLoad": P}, Slope1=first, Slope2=second, FoldAngle=None, Panel1="1")
    a, b = np.radians([first, second])
    axes = np.array([[np.cos(a), np.sin(a)], [-np.cos(b), np.sin(b)]])
    membrane = np.linalg.solve(axes.T, [0.0, -P])
    for number, (axis, on_panel) in enumerate(zip(axes, (force, -force), strict=True)):
        values = row(result, "S2", f"leg {number + 1}").values
        assert values["N"] == approx(axis @ on_panel + membrane[number])
        assert values["V_z"] == approx(abs(axis[0] * on_panel[1] - axis[1] * on_panel[0]))


def test_without_panel1_the_worse_sign_of_q_counts():
    slopes = {"Slope1": 10, "Slope2": 50}
    one, other = (ridge(Panel1=panel, **slopes).utilisation for panel in "12")
    assert one != approx(other)
    for name in (None, "no such panel"):
        assert ridge(Panel1=name, **slopes).utilisation == approx(max(one, other))
    assert says(ridge(), "both signs of Q")


def test_a_shallow_fold_refuses_membrane_action_only():
    assert ridge({"RidgeLoad": 100}, FoldAngle=14).status == "OUT_OF_RANGE"
    assert ridge({"RidgeLoad": 100}, FoldAngle=15).status == "PASS"
    assert ridge({"H": 100}, FoldAngle=14).status == "PASS"


def test_at_a_right_angle_uplift_shears_the_floor():
    values = row(wall({"N": 2e3}, FoldAngle=90, pieces={"wall": {}, "floor": {}}), "S2", "floor").values
    assert (values["N"], values["V_z"], values["M_y"]) == approx((0, 2e3, 2e3 * 40), abs=1e-6)


def test_a_row_shares_the_wall_in_both_senses():
    actions, shape = {"WallN": 6e3, "WallV": 9e3, "WallM": 20e6}, {"RowCount": 3, "RowSpread": 2e6}
    for position in (-1000, 1000):
        outer = wall(actions, RowPosition=position, **shape)
        assert row(outer, "G1").utilisation == approx(row(wall({"N": 12e3, "Vy": 3e3}), "G1").utilisation)
        assert row(outer, "S3").values["N"] == approx(-8e3)
    assert row(wall(actions, RowPosition=0, **shape), "G1").values["N"] == approx(2e3)
    assert wall(actions).status == wall(actions, RowCount=3, RowPosition=0, RowSpread=0).status == "NOT_CHECKED"


def test_a_splice_takes_its_actions_midway():
    values = row(splice({"Vy": 1e3, "Vz": 100, "Mz": -500}), "S2").values
    assert (values["M_z"], values["M_y"]) == approx((1e3 * 10 + 500, 100 * 10))


def test_the_second_leg_takes_the_moment_from_where_the_actions_apply():
    forces, legs = {"Vy": 1e3, "Vz": 100}, {"pieces": {"a": {}, "b": {}}, "AnchorDistance": 10}
    # In one plane the mouths are 40 apart, so the actions lie 30 from the second.
    straight = row(plate(forces, FoldAngle=0, **legs), "S2", "b").values
    assert (straight["M_y"], straight["M_z"]) == approx((100 * 30, 1e3 * 30))
    # Round a right angle they lie 30 before the bend and 40 beyond it: Vz is axial there, and Vy twists the leg.
    bent = row(plate(forces, FoldAngle=90, **legs), "S2", "b").values
    assert (bent["M_y"], bent["M_z"], bent["V_z"]) == approx((100 * 30, 1e3 * 40, 6 * 1e3 * 30 / 280))


def test_a_rib_loads_each_plate_with_its_shear_flow():
    # Two like halves of a section 600 deep: I/S = 2/3 of 600. So V S/I over 1 m is 4 kN * 1000/400.
    rib = splice({"Vy": 10e3}, Spacing=1000, FreeLength=0).highest["G1"]
    result = plate({"V": -4e3}, InnerLeverArm=400, Layup="30-30-30", BondedDepth=75)
    assert result.highest["G1"] == approx(rib) and row(result, "G1").evidence == "untested"
    assert row(plate({"V": 4e3, "Vy": -1e3}, InnerLeverArm=400, EdgeShare=1200), "T4").demand == approx(13e3)
    assert "InnerLeverArm" in plate({"V": 4e3}).message
    assert plate({"V": 4e3}, InnerLeverArm=400, Spacing=None, RowCount=1).status == "NOT_CHECKED"


def test_what_the_tests_do_not_cover_is_said():
    assert "beyond the tests" not in wall().message and not says(wall(), "qualify")
    for size in ({"Width": 300}, {"BondedDepth": 110}, {"Thickness": 10}):
        assert "beyond the tests" in wall(**size).message
    assert says(wall(Adhesive="Other"), "qualify Other")
    for duration, warned in (("long", True), ("medium", False)):
        assert says(wall({"N": 1e3, "LoadDuration": duration}, SlotGrain="side"), "should be avoided") == warned


def test_contact_lifts_compression_only():
    assert wall({"N": -200e3}).status == "FAIL"
    assert wall({"N": -200e3}, CompressionByContact=True).utilisation == 0
    assert wall(CompressionByContact=True).utilisation == wall().utilisation


def test_a_force_beyond_the_critical_one_fails():
    slender = {"Thickness": 3, "FreeLength": 140, "Width": 150}
    N_cr = row(plate({"N": -1e3}, **slender), "S3").values["N_cr"]
    ratios = [row(plate({"N": -f * N_cr, "My": 100}, **slender), "S3").utilisation for f in (0.999, 1, 1.5, 50)]
    assert ratios == sorted(ratios) and ratios[0] > 1


def test_screws_lift_splitting_only_while_they_hold():
    loads = {"H": 6e3, "Q": 1.5e3, "T": 18e3}
    bare, held, weak = (ridge(loads, CrossScrewResistance=R) for R in (None, 8e3, 4e3))
    assert (bare.status, bare.governing_check) == ("FAIL", "I1")
    assert held.status == "PASS" and "I1" not in held.highest
    assert held.highest["T7"] == approx(1.5 * 4279.58 / 8e3, rel=1e-4)
    assert held.highest["G1"] == bare.highest["G1"]
    assert weak.highest["T7"] > 1 and weak.highest["I1"] == approx(bare.highest["I1"])


def test_a_perforated_plate_needs_its_approval_and_cites_it():
    unapproved = plate({"N": 10e3}, **PERFORATED)
    assert unapproved.status == "NOT_CHECKED" and "dowel_resistance" in unapproved.message
    result = plate({"N": 10e3}, **PERFORATED, Approval="z-1", config=APPROVED)
    assert result.status == "PASS" and "G1" not in result.highest
    assert row(result, "G2").utilisation == approx(10e3 / 36 / (K * 1500))
    assert "Z-1 (Table 2)" in row(result, "G2").source
    assert row(result, "S1").resistance == approx(0.9 * 65 * 2.5 * 360 / 1.25)


def test_the_worst_dowel_and_the_net_modulus_agree_with_a_sum_over_the_holes():
    result = plate({"N": 3e3, "Vy": 5e3, "Mz": 1e5}, **PERFORATED, HoleDepth=30, Approval="Z-1", config=APPROVED)
    x, y = np.meshgrid(15 * (np.arange(3) - 1), 15 * (np.arange(12) - 5.5))
    turn = (1e5 + 5e3 * 30) / (x**2 + y**2).sum()
    assert row(result, "G2").demand == approx(np.hypot(3e3 / 36 + turn * y, 5e3 / 36 + turn * x).max())
    inertia = 2.5 * (185**3 / 12 - (10 * y[:, 0] ** 2 + 10**3 / 12).sum())
    assert row(result, "S2").values["W_z"] == approx(inertia / 92.5)


def test_a_few_holes_change_the_plate_but_not_the_bond():
    holed = wall(HoleDiameter=8, HoleRows=3, HolesPerRow=3, HolePitch=20)
    assert holed.highest["G1"] == wall().highest["G1"] and holed.highest["S1"] > wall().highest["S1"]


def test_an_approval_overrides_the_proposal_either_way():
    for strength in (0.5, 4.0):
        config = {"approvals": {"ETA-1": {"f_along_k": strength, "gamma_m": 1.5, "k_mod": 0.8}}}
        bond = row(wall({"N": 25e3}, Approval="ETA-1", config=config), "G1")
        assert bond.utilisation == approx(25e3 / (2 * 280 * 100) / (0.8 * strength / 1.5))
        assert "ETA-1" in bond.source
    assert wall(Approval="ETA-2", config=config).status == "NOT_CHECKED"
    unknown = wall(Approval="ETA-2")
    assert "ETA-2" not in row(unknown, "G1").source and unknown.status == "NOT_CHECKED"
    assert unknown.highest == wall().highest


def test_timber_with_no_cross_layers_can_split():
    side = plate({"N": 10e3}, **GLULAM, SlotGrain="side", TimberDepth=400)
    assert row(side, "T2").resistance == approx(K * 14 * 113 * math.sqrt(100 / 0.75))
    assert row(side, "T1").utilisation == approx(10e3 / (280 + 200 * math.tan(math.radians(15))) / 113 / (K * 0.5))
    pressed = plate({"N": -10e3}, **GLULAM, SlotGrain="side")
    assert row(pressed, "T1").utilisation == approx(row(side, "T1").utilisation * 0.5 / 2.5)
    assert row(plate({"Vy": 1e3}, **GLULAM), "T4").resistance == approx(K * 14 * 113 * math.sqrt(380))
    assert "T3" not in side.highest


def test_ductility():
    assert derived(wall())["Ductility"] == "brittle"
    assert wall(Ductile="tension").status == "FAIL"
    fuse = wall({"N": 1e3}, Ductile="tension", NetWidth=30, Grade="S235")
    assert fuse.status == "PASS" and "tension" in derived(fuse)["Ductility"]
    assert row(fuse, "D1").demand == approx(1.6 * 30 * 5 * 235)
    assert row(fuse, "D1").resistance == approx(2 * 280 * 100 * 1.54357, rel=1e-5)


def test_moisture_warns_and_is_refused_from_four_percent():
    warned = splice(
        {"Vy": 20e3}, SlotGrain="side", Layup="30-30-30", MoistureChange=3.9, TemperatureChange=40, Width=400
    )
    assert row(warned, "M1").utilisation > 1 and warned.status == "PASS" and says(warned, "Advisory")
    assert wall(MoistureChange=4).status == wall(MoistureChange=-4).status == "OUT_OF_RANGE"


def test_slip_moduli_add_the_legs_and_the_bare_plate_in_series():
    springs = derived(splice())
    assert springs["SlipModulusX"] == approx(1 / (2 / (2 * 280 * 75 * 35) + 20 / (210e3 * 1400)))
    assert springs["SlipModulusXUltimate"] == approx(2 / 3 * springs["SlipModulusX"])
    # Virgolini's series 05 measured 198 to 214 kN/mm at 90° and 999 to 1170 at 0°, over a 5 mm gap.
    assert 198e3 < derived(splice(FreeLength=5))["SlipModulusY"] < 214e3
    assert 950e3 < derived(splice(FreeLength=5, SlotGrain="side"))["SlipModulusY"] < 1170e3
    assert "SlipModulusX" not in derived(splice(SlotGrain=None))
    assert springs["SteelMass"] == approx(280 * 5 * 170 * 7850e-9)
    assert springs["AdhesiveVolume"] == approx(4 * 280 * 75 / 1e6)


def test_evidence_follows_the_load_and_the_slot():
    assert row(splice(), "G1").evidence == "tested"
    assert row(splice(Adhesive="Other"), "G1").evidence == row(wall(), "G1").evidence == "extrapolated"
    assert row(wall(SlotGrain="side"), "G1").evidence == "untested"
