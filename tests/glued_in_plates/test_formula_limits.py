"""Branches and factors that the worked examples do not reach.

Expected values are the rules of docs/glued-in-plates.md, worked by hand for CL24h, GL24h and beech LVL.
"""

import math

import pytest
from pytest import approx

from bondplugin.connections.glued_in_plates.leg import Holes, Plate, layers_at_slot, may_have_double_faces
from bondplugin.mechanics.guards import RangeError
from tests.glued_in_plates.joints import GLULAM, PERFORATED, plate, ridge, row, says, splice, wall
from tests.glued_in_plates.joints import derived as springs
from tests.working import assert_working

K = 0.9 / 1.3
BEECH = GLULAM | {"MemberGrade": "BauBuche"}
TWO_LEGS = {"pieces": {"a": {}, "b": {}}}


@pytest.mark.parametrize(("width", "k_b"), [(140, 1), (280, 1), (437.5, 0.8)])
def test_the_width_effect_and_the_caps_on_rolling_shear(width, k_b):
    end, side = (row(plate(**BEECH, Width=width, SlotGrain=grain), "G1").values for grain in ("end", "side"))
    assert (end["f_xk"], end["f_yk"]) == approx((3 * k_b * min(1, 1.47 / end["kappa"]), 1.4 * k_b))
    assert (side["f_xk"], side["f_yk"]) == approx((k_b / side["kappa"], 3 * k_b))
    narrow_boards = row(plate(Width=width, SlotGrain="side", BoardWidth=100), "G1").values
    assert narrow_boards["f_xk"] == approx(0.8 * k_b / narrow_boards["kappa"])


@pytest.mark.parametrize(("diameter", "resistance"), [(8, 768), (10, 1200), (12, 1200)])
def test_the_placeholder_of_a_dowel_shrinks_with_its_area_and_never_grows(diameter, resistance):
    assert row(plate(**PERFORATED | {"HoleDiameter": diameter}), "G2").resistance == approx(K * resistance)


def test_more_holes_than_nine_of_8_mm_in_60_by_100_need_an_approval():
    holes = {"Width": 60, "HoleRows": 3, "HolesPerRow": 3, "HolePitch": 18}
    assert plate({"N": 1e3}, **holes, HoleDiameter=8).status == "PASS"
    assert plate({"N": 1e3}, **holes, HoleDiameter=8.02).status == "NOT_CHECKED"


def test_two_dowels_are_the_fewest():
    holes = {"HoleDiameter": 10, "HoleRows": 1, "HolePitch": 20, "Approval": "A"}
    holes["config"] = {"approvals": {"A": {"dowel_resistance": 1500}}}
    assert row(plate({"N": 1e3}, **holes, HolesPerRow=2), "G2").demand == approx(500)
    assert plate({"N": 1e2}, **holes, HolesPerRow=1).status == "OUT_OF_RANGE"


def test_a_net_width_beside_the_holes_is_taken_from_the_edges():
    holes = Holes(d=10, n_x=1, n_y=2, p_x=0, p_y=30, x_c=50)
    assert Plate(b=100, l=100, t_p=6, holes=holes, net_width=79).W_z == approx(79**3 / 100)


@pytest.mark.parametrize(
    ("given", "alpha_u", "k_def"),
    [
        ({}, 2e-4, 0.8),
        ({"ServiceClass": 2}, 2e-4, 1.0),
        (GLULAM, 24e-4, 0.6),
        (GLULAM | {"SlotGrain": "side"}, 2e-4, 0.6),
    ],
)
def test_restraint_follows_the_grain_and_the_service_class(given, alpha_u, k_def):
    for change, strain in (({"MoistureChange": 2}, 2 * alpha_u), ({"TemperatureChange": -10}, 7e-5)):
        values = row(plate(**given, **change), "M1").values
        assert (values["Delta_epsilon"], values["k_def"]) == approx((strain, k_def))


def test_slip_moduli_of_a_side_grain_slot():
    found = springs(splice(SlotGrain="side", FreeLength=0))
    assert (found["SlipModulusX"], found["SlipModulusY"]) == approx((280 * 75 * 10, 280 * 75 * 50))


def test_a_narrow_plate_tears_out_by_its_flanks():
    found = plate(**GLULAM, Width=20, FreeLength=10, BondedDepth=250, BondThickness=2)
    assert row(found, "T2").resistance == approx(K * 0.7 * 2 * 250 * (120 - 9) * 0.67 * 3.5)
    assert_working(found)


def test_shear_and_splitting_of_timber_with_no_cross_layers():
    single = {"SlotGrain": "side", "Spacing": None, "RowCount": 1, "TimberDepth": 20e3}
    for timber, strength in ((GLULAM, 0.67 * 3.5), (BEECH, 9.0)):
        found = plate({"Vy": 1e3}, **timber, **single)
        assert row(found, "T4").resistance == approx(K * 480 * 120 * strength)
        assert row(found, "T4").values["s"] == 480
        assert row(found, "T2").resistance == approx(K * 14 * 113 * math.sqrt(100 / 0.99))
    assert row(plate(**GLULAM, BondedDepth=75), "T4").resistance == approx(K * 14 * 113 * math.sqrt(280 + 100))


def test_the_tie_across_a_side_grain_slot():
    # e = 11.5 + 30/2
    for N, tie in ((10e3, 0.75 * 10e3 * 26.5 / 100), (-10e3, 0)):
        assert row(plate({"N": N}, SlotGrain="side", CrossScrewResistance=5e3), "T7").demand == approx(tie)
    assert says(plate(SlotGrain="side"), "recommended, for 2 kN") and not says(plate(), "Cross screws")


def test_screws_leave_rolling_shear_as_the_only_limit_on_splitting():
    bare, weak, held = (plate({"Vz": 1e3}, CrossScrewResistance=R) for R in (None, 999, 1000))
    assert held.highest["T6"] == approx(1.5 * 1e3 / (280 * 71.5) / (K * 1.4)) and "I1" not in held.highest
    assert weak.highest["T6"] == bare.highest["T6"]
    bent = [plate({"My": 1e5}, CrossScrewResistance=R).highest["T6"] for R in (None, 1, 1e5)]
    assert bent[0] == bent[1] > bent[2] == 0


def test_the_partial_factors_of_steel_lower_its_resistances():
    loads = [{"N": -10e3}, {"N": 10e3, "My": 1e5}]
    found = plate(loads, Grade="S235", config={"glued_in_plates": {"gamma_m0": 1.1, "gamma_m1": 1.2}})
    assert (row(found, "S1").resistance, row(found, "S2").resistance) == approx((1400 * 235 / 1.1, 235 / 1.1))
    assert found.highest["S3"] == approx(1.2 * plate(loads[:1], Grade="S235").highest["S3"])
    assert "S3" not in plate({"Vy": 1e3}).highest


def test_a_splice_buckles_between_two_fixed_ends():
    assert [row(make({"N": -1e3}), "S3").values["K"] for make in (plate, splice)] == [2, 1]
    assert [plate({"N": -1e3}, BucklingFactor=K).status for K in (0.5, 0.49)] == ["PASS", "OUT_OF_RANGE"]


def test_an_offset_adds_to_the_moment_of_the_shear():
    found = wall({"N": -2e3, "Vz": 500}, AnchorOffset=-10)
    assert row(found, "S2").values["M_y"] == approx(500 * 40 + 2e3 * 10)


@pytest.mark.parametrize("Vz", [1e3, -1e3])
def test_beyond_a_bend_either_sign_of_vz_may_pull(Vz):
    assert row(plate({"Vz": Vz}, FoldAngle=90, **TWO_LEGS), "S1", "b").demand == approx(1e3)
    pressed = row(plate({"Vz": Vz}, FoldAngle=90, **TWO_LEGS), "S3", "b")
    assert pressed.values["N"] == approx(-1e3) and ("reversed" in pressed.message) == (Vz < 0)


def test_only_a_bend_within_half_a_degree_is_flat():
    shears = [row(plate(FoldAngle=angle, **TWO_LEGS), "S2", "b").values["V_z"] for angle in (0.5, 0.6)]
    assert shears == approx([0, 10e3 * math.sin(math.radians(0.6))])
    assert row(splice({"N": 10e3}), "S2", "leg 2").values["V_z"] == 0


@pytest.mark.parametrize(("panel", "bent"), [("1", "b"), ("2", "a"), ("neither", "ab")])
def test_the_leg_beyond_the_bend_is_the_one_that_panel1_does_not_name(panel, bent):
    found = plate({"N": 1e3}, FoldAngle=90, Panel1=panel, **TWO_LEGS)
    shears = [row(found, "T5", leg).values["V_z"] for leg in "ab"]
    assert shears == approx([1e3 * (leg in bent) for leg in "ab"])
    assert says(found, "each leg in turn") == (bent == "ab")


def test_two_legs_take_their_actions_at_the_other_mouth_and_one_at_its_own():
    two, one = plate({"Vz": 100}, FoldAngle=0, **TWO_LEGS), plate({"Vz": 100})
    assert (row(two, "S2", "a").values["M_y"], row(one, "S2").values["M_y"]) == (100 * 40, 0)
    assert says(one, "at the slot's mouth") and not says(two, "at the slot's mouth")


def test_with_no_panel1_each_leg_takes_the_whole_of_q():
    found = ridge({"Q": 1e3})  # the panels rise at 30°
    for leg in ("leg 1", "leg 2"):
        assert (row(found, "S1", leg).demand, row(found, "S3", leg).values["N"]) == approx((500, -500))
        assert row(found, "S2", leg).values["M_y"] == approx(1e3 * math.sqrt(0.75) * 20)


def test_a_row_of_two_takes_the_moment_as_a_couple_and_a_single_plate_as_bending():
    pair = wall({"WallM": 1e6}, RowCount=2, RowPosition=500, RowSpread=5e5)
    assert row(pair, "S1").demand == approx(1e3)
    assert row(wall({"WallM": -1e5}, RowCount=1), "S2").values["M_z"] == 1e5
    assert wall({"WallM": 1e6}, RowCount=2, RowPosition=500, RowSpread=2e5).status == "NOT_CHECKED"


@pytest.mark.parametrize(
    ("layup", "may"),
    [
        ((30, 30, 40, 30, 30), True),
        ((40, 40, 20, 40, 40), True),
        ((29, 29, 40, 29, 29), False),
        ((40, 30, 20, 30, 30), False),
        ((30, 30, 20, 40, 30), False),
        ((30, 30, 20, 30, 40), False),
        ((20, 40, 40, 40, 40, 20), False),
        ((20, 40, 30, 40, 30, 40, 20), True),
        ((41, 40, 30, 40, 30, 40, 20), False),
        ((20, 40, 30, 40, 30, 40, 41), False),
    ],
    ids=str,
)
def test_layups_whose_faces_may_be_double(layup, may):
    assert may_have_double_faces(layup) == may


@pytest.mark.parametrize(
    ("layup", "slot", "t_1", "t_L", "t_min"),
    [
        ((30, 25, 30, 20, 45), 8, 6, 20, 45),  # the slot lies at 71 to 79, in the layer from 55 to 85
        ((45, 20, 30, 25, 30), 8, 6, 20, 45),
        ((10, 60, 10), 8, 26, 10, 20),
        ((40, 20, 20, 30), 8, 1, 20, 40),  # with its middle layers parallel, 20 + 20 run across
        ((10, 40, 40, 10), 8, 36, 10, 20),
        ((40, 10, 10, 10, 10, 40), 8, 6, 10, 20),
        ((10, 10, 80, 20, 80, 10, 10), 8, 6, 80, 40),
    ],
    ids=str,
)
def test_the_thinner_side_of_a_slot_counts(layup, slot, t_1, t_L, t_min):
    assert layers_at_slot(layup, slot)[:3] == (t_1, t_L, t_min)


@pytest.mark.parametrize("layup", [(50, 20, 30), (30, 20, 50), (46, 24, 30), (30, 24, 46)], ids=str)
def test_a_slot_may_not_touch_either_face_layer(layup):
    with pytest.raises(RangeError):
        layers_at_slot(layup, 8)


def test_with_unknown_grain_a_result_says_which_one_governs():
    assert "side grain" in row(plate(SlotGrain=None), "G1").message and "grain" not in row(plate(), "G1").message


def test_it_is_said_when_a_plates_own_forces_add_to_the_walls():
    found = [wall({"WallN": 1e3} | own, RowCount=1) for own in ({}, {"N": 1e3}, {"Vy": 1e3})]
    assert [says(joint, "are added to its share") for joint in found] == [False, True, True]
