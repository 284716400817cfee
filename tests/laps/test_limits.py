"""Both sides of each limit of the three families, and their quantities.

Limits are those of docs/lap-joints.md, docs/plates-on-concrete.md and docs/built-up-sections.md. Values are by hand.
"""

from functools import partial

import pytest
from pytest import approx

from tests.laps.joints import EPOXY, INPUTS, derived, joint, said
from tests.working import assert_working

lap, plate, beam = (partial(joint, kind) for kind in INPUTS)
welded = partial(beam, Fixing="welded", WeldThroat=4)
SINGLE = {"LapType": "single", "Thickness": 2, "MemberThickness": 2, "Width": 25, "Overlap": 25}
LIGHT = {"N": 1e3}
Q_TEE = 24.2091  # t-section, of tests/reference


def row(found, id):
    return next(one for one in found.checks if one.id == id)


@pytest.mark.parametrize(
    ("make", "name", "inside", "outside", "status"),
    [
        (lap, "BondThickness", 0.1, 0.099, "OUT_OF_RANGE"),
        (lap, "BondThickness", 1, 1.01, "OUT_OF_RANGE"),
        (lap, "ServiceClass", 2, 3, "OUT_OF_RANGE"),
        (lap, "Temperature", 60, 60.1, "OUT_OF_RANGE"),
        (plate, "PullOffStrength", 1.5, 1.49, "FAIL"),
        (plate, "ContactLength", 500, 499, "NOT_CHECKED"),
        (partial(plate, LIGHT), "Width", 150, 150.1, "OUT_OF_RANGE"),
        (partial(plate, LIGHT), "Thickness", 9.375, 9.4, "OUT_OF_RANGE"),  # mn = 8 · 100 t/15000 = 0.5
        # 0.26 (f_c/0.8)^(2/3) = 1.5 at f_c = 11.09
        (partial(plate, LIGHT, PullOffStrength=None), "ConcreteStrength", 11.1, 11.05, "NOT_CHECKED"),
        (welded, "WeldThroat", 3, 2.99, "FAIL"),
        (partial(welded, WeldPitch=100), "WeldLength", 100, 100.1, "NOT_CHECKED"),
        (partial(welded, WeldPitch=100), "WeldLength", 30, 29.9, "OUT_OF_RANGE"),
        (partial(welded, WeldPitch=100, WeldThroat=6), "WeldLength", 36, 35.9, "OUT_OF_RANGE"),
    ],
)
def test_both_sides_of_a_gate(make, name, inside, outside, status):
    assert [make(**{name: value}).status for value in (inside, outside)] == ["PASS", status]


@pytest.mark.parametrize(("make", "warm"), [(lap, 30), (plate, 40)])
def test_where_heat_begins_to_need_a_glass_transition(make, warm):
    config = {"adhesives": {"Epoxy": {key: value for key, value in EPOXY.items() if key != "glass_transition"}}}
    assert [make(config=config, Temperature=warm + more).status for more in (0, 0.1)] == ["PASS", "NOT_CHECKED"]
    assert ["No strength is reduced" in said(make(Temperature=warm + more)) for more in (0, 0.1)] == [False, True]


@pytest.mark.parametrize("make", [lap, plate])
def test_an_unloaded_combination_is_no_compression(make):
    assert [make([LIGHT, {"N": N}]).status for N in (0, -0.1)] == ["PASS", "OUT_OF_RANGE"]


ALUMINIUM = {"Grade": "AlMgSi0.5", "MemberGrade": "AlMgSi0.5", "Overlap": 20}


@pytest.mark.parametrize(
    ("make", "id", "name", "inside", "outside"),
    [
        # Szépe and Platthy: steel of 3 to 6 mm, aluminium of 3 mm, and a < 45 √1.5 = 55.1
        (lap, "L1", "Thickness", 3, 2.9),
        (lap, "L1", "Thickness", 6, 6.1),
        (lap, "L1", "Overlap", 55, 55.5),
        (lap, "L1", "MemberWidth", 40, 41),
        (partial(lap, **ALUMINIUM), "L1", "Thickness", 3, 3.1),
        (partial(lap, **ALUMINIUM), "L1", "MemberGrade", "AlMgSi0.5", "S235"),
        # Ranisch's tests; his cube strengths of 33 and 70 are 26.4 and 56 as cylinders
        (plate, "C1", "Width", 50, 49.5),
        (partial(plate, MemberWidth=200), "C1", "Width", 150, 150.5),
        (plate, "C1", "Thickness", 2.5, 2.4),
        (plate, "C1", "Thickness", 6, 6.1),
        (plate, "C1", "BondLength", 60, 59.5),
        (plate, "C1", "BondLength", 1500, 1502),
        (plate, "C1", "MemberWidth", 150, 149.5),
        (plate, "C1", "MemberWidth", 300, 300.5),
        (plate, "C1", "ConcreteStrength", 26.4, 26.3),
        (plate, "C1", "ConcreteStrength", 56, 56.1),
        (plate, "C1", "BondThickness", 5, 5.1),
    ],
)
def test_where_the_tests_end(make, id, name, inside, outside):
    found = [row(make(LIGHT, **{name: value}), id).evidence for value in (inside, outside)]
    assert found == ["tested", "extrapolated"]


def test_the_yield_of_a_lap_takes_its_partial_factor():
    assert lap(config={"lap_joints": {"gamma_m0": 1.1}}).highest["L2"] == approx(20e3 / 120 / (235 / 1.1))


@pytest.mark.parametrize("theory", ["goland-reissner", "hart-smith"])
def test_a_single_lap_bends_its_plates_across_the_bond_line_as_it_is(theory):
    found = lap({"N": 2500}, {"lap_joints": {"single_lap": theory}}, **SINGLE, BondThickness=2)
    arm = 2 if theory == "hart-smith" else 1  # 1 + t_a/t
    assert row(found, "L2").demand == approx(50 * (1 + 3 * arm * row(found, "L2").values["k"]))
    assert "also checked with 1 mm" in said(found)


def test_a_knife_edge_is_stressed_by_the_shear_at_its_tip():
    # Equilibrium of the last millimetre: the stress is K_a times that at the strap's root.
    strap = lap(Overlap=200, TipThickness=0, MemberGrade="S355")
    assert row(strap, "L2").demand == approx(row(strap, "L1").values["K_a"] * 20e3 / 240, rel=0.01)
    inner = lap(Overlap=200, Thickness=1.5, Grade="S355", MemberThickness=6, MemberTipThickness=0)
    assert inner.highest == approx(strap.highest, rel=0.01)  # the same joint, seen from its other end
    assert_working(inner)


@pytest.mark.parametrize(("kind", "plates"), [({}, 2), ({"LapType": "single"}, 1)])
def test_quantities_of_a_lap(kind, plates):
    found = derived(lap(**kind, ConnectorLength=80))
    assert found["AdhesiveVolume"] == approx(plates * 40 * 35 * 0.5e-6)
    assert found["SteelMass"] == approx(plates * 40 * 3 * 80 * 7850e-9)


def test_quantities_of_a_plate_and_of_a_section():
    found = derived(plate(ContactLength=2000))
    assert (found["SteelMass"], found["AdhesiveVolume"]) == approx((7.85, 0.1))
    assert derived(beam(MemberLength=3000))["AdhesiveVolume"] == approx(8 * 3000 * 0.5e-6)
    assert derived(welded(MemberLength=3000))["AdhesiveVolume"] == 0


def test_a_stated_permanent_force_accounts_for_a_load_factor_of_up_to_one_and_a_half():
    found = [plate({"N": N, "NPermanent": 20e3, "LoadDuration": "permanent"}).status for N in (30e3, 30.1e3)]
    assert found == ["PASS", "NOT_CHECKED"]
    assert [plate({"N": N, "NPermanent": 20e3}).status for N in (20e3, 19.9e3)] == ["PASS", "NOT_CHECKED"]


@pytest.mark.parametrize(
    ("text", "quiet", "warned"),
    [
        ("prime the whole", {}, {"ServiceClass": 2}),
        ("below the effective length", {"BondLength": 453}, {"BondLength": 452}),  # √(210000 · 5/√26.4) = 452.06
        ("other end must be anchored", {"ContactLength": 1000}, {"ContactLength": 998}),
        ("sustained mean bond stress", {"BondLength": 100}, {"BondLength": 99}),  # 15 kN over 100 l
    ],
)
def test_where_a_plate_begins_to_draw_a_warning(text, quiet, warned):
    assert [text in said(plate(**change)) for change in (quiet, warned)] == [False, True]


def test_a_thin_plate_yields_before_its_anchorage_fails():
    thin = partial(plate, config={"plates_on_concrete": {"gamma_m0": 1.25}}, Thickness=0.5)
    assert row(thin(LIGHT), "C1").resistance == approx(100 * 0.5 * 235 / 1.25)
    assert ["RequiredBondLength" in derived(thin({"N": N})) for N in (9399, 9401)] == [True, False]


def test_welds_and_bolts_share_the_flow_by_their_count():
    assert row(welded(), "F2").demand == approx(Q_TEE / 4, rel=1e-5)
    bolted = beam(Fixing="bolted", BoltSpacing=50, BoltResistance=5000, BoltCount=2)
    assert row(bolted, "F3").demand == approx(Q_TEE * 25, rel=1e-5)


def test_a_weld_is_as_strong_as_its_thicker_part():
    # EN 1993-1-1, Table 3.1: f_u of S355 falls to 470 MPa above 40 mm.
    steel = {"Grade": "S355", "MemberGrade": "S355"}
    thin, thick = (row(welded(**steel, FlangeThickness=t), "F2").values["f_u"] for t in (40, 41))
    assert thin > thick == 470


def test_an_inner_connector_is_glued_on_both_faces():
    assert derived(lap(LapType="inner"))["AdhesiveVolume"] == approx(2 * 40 * 35 * 0.5e-6)


def test_the_weaker_end_of_a_plate_gives_its_resistance():
    for lengths in ((100, 500), (500, 100)):
        found = plate(LIGHT, pieces=[{"BondLength": length} for length in lengths])
        assert derived(found)["DesignResistance"] == derived(plate(LIGHT, BondLength=100))["DesignResistance"]


def test_a_measured_strength_is_the_mean_in_the_modulus_of_a_tie():
    E_cm = 22e3 * 2.64**0.3  # EN 1992-1-1, Table 3.1
    found = derived(plate(BarArea=314, PlateCount=2, TieForce=200e3))["TieStiffnessUncracked"]
    assert found == approx(E_cm * (150 * 200 - 1314) + 210e3 * 1314)
    by_class = plate(BarArea=314, PlateCount=2, TieForce=200e3, ConcreteStrength=None, MemberGrade="C25/30")
    assert derived(by_class)["TieStiffnessUncracked"] == approx(22e3 * 3.3**0.3 * (150 * 200 - 1314) + 210e3 * 1314)


@pytest.mark.parametrize("timber", ["Grade", "MemberGrade"])
def test_steel_on_either_side_of_a_glue_line_must_be_treated(timber):
    assert beam({"V": 100}, **{timber: "GL24h"}, Surface="untreated").status == "OUT_OF_RANGE"
