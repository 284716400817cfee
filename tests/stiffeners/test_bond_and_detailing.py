import math

import pytest

from tests.stiffeners.bays import BAY, BOND, EPOXY, FACTORS, LOADS, STRESSES, bonded, row, uniform, welded
from tests.validation import cases
from tests.working import assert_working


def test_the_bond_from_given_stresses():
    # By hand: s = 11.6/18.67, t = 3/10.67, u = s/2 + √(s²/4 + t²)
    joint = bonded()
    assert joint.highest["A1"] == pytest.approx(0.7298, abs=1e-4)
    assert_working(joint)
    assert bonded(LOADS | {"BondPeel": 18}).status == "FAIL"


def test_compression_in_the_bond_earns_nothing():
    pressed = LOADS | {"BondPeel": -11.6}
    assert bonded(pressed).highest["A1"] == pytest.approx(3 / 10.667, rel=1e-3)
    assert bonded(pressed, PositiveStress="compression").highest["A1"] == bonded().highest["A1"]


@pytest.mark.parametrize("adhesive", [EPOXY, EPOXY | {"gamma_m": 1.5}, EPOXY | {"eta": 0.8}])
def test_no_bond_passes_without_safety_factors(adhesive):
    assert row(bonded(adhesive=adhesive), "A1").status == "NOT_CHECKED"
    assert row(bonded(LOADS | {"BondShear": 25}, adhesive=adhesive), "A1").status == "FAIL"


def test_published_means_give_no_pass():
    joint = bonded(Adhesive="Elantech ADH 90.91")
    assert (joint.status, row(joint, "B2").status) == ("NOT_CHECKED", "PASS")
    assert "gamma_m" in row(joint, "A1").message


@pytest.mark.parametrize("stresses", [{"BondPeel": 0}, {"BondPeel": -4}, {"BondPeel": 0, "BondShear": 0}])
def test_a_loaded_panel_with_an_unloaded_bond_gives_no_pass(stresses):
    assert row(bonded(STRESSES | stresses), "A1").status == "NOT_CHECKED"


@pytest.mark.parametrize(("stresses", "expected"), [({"BondPeel": 11.6}, 11.6 / 18.667), ({"BondShear": 3}, 0.28125)])
def test_one_bond_stress_alone_gives_a_ratio_but_no_pass(stresses, expected):
    # By hand, against design strengths of 35 and 20 MPa times 0.8/1.5
    joint = bonded(STRESSES | stresses)
    assert (joint.status, joint.highest["A1"]) == ("NOT_CHECKED", pytest.approx(expected, rel=1e-4))
    assert "Give both" in joint.message


@pytest.mark.parametrize(("shear", "warns"), [(1, True), (4.8, False)])
def test_a_shear_far_below_the_shear_lag_estimate_draws_a_warning(shear, warns):
    # The thesis's solid model of this panel (§8.2) has 4.8 MPa.
    assert any("shear lag" in message for message in bonded(LOADS | {"BondShear": shear}).messages) == warns


def test_a_bonded_bay_needs_its_bow():
    joint = bonded(Bow=None)
    assert (joint.status, joint.highest["B2"]) == ("NOT_CHECKED", bonded().highest["B2"])
    assert "Bow is missing" in joint.message


def test_a_bare_plate_must_be_as_flat_as_the_curves_presume():
    # min(a, b)/200 = 10 mm: thesis, Fig. 3.21
    assert [welded(uniform(40), StiffenerCount=0, Bow=bow).status for bow in (10, -11)] == ["PASS", "OUT_OF_RANGE"]


def test_plate_test_2_is_rejected():
    # It debonded at 101.4 MPa, below its design buckling load (thesis, Table 7.9).
    given = cases("bonded-stiffeners")["plate-test-bonded-2"]["inputs"]
    plate = {"PanelLength": 1350, "PanelWidth": 900, "PanelThickness": 4, "YieldStrength": 281, "Bow": 4.5}
    tube = {"StiffenerPosition": 450, "StiffenerHeight": 40, "StiffenerWidth": 40, "StiffenerThickness": 3}
    tube |= {"CornerRadius": 0, "InnerRadius": 0, "BondThickness": given["ta_end_mm"], "EndGap": given["gap_mm"]}
    joint = bonded(uniform(90), BondThicknessMid=given["ta_mid_mm"], **plate, **tube)
    assert (joint.status, row(joint, "B2").status) == ("FAIL", "PASS")
    assert (row(joint, "R1").status, row(joint, "R4").status) == ("FAIL", "FAIL")
    assert row(joint, "A1").status != "PASS"


def test_the_model_refuses_several_stiffeners():
    joint = bonded(STRESSES, StiffenerCount=2, StiffenerPosition=None)
    assert row(joint, "A1").status == "NOT_CHECKED"
    assert "BondPeel" in row(joint, "A1").message


@pytest.mark.parametrize(
    ("rule", "changes", "status"),
    [
        ("R1", {"EndGap": 36}, "PASS"),
        ("R1", {"EndGap": 36.1}, "FAIL"),
        ("R2", {"PanelRole": "flange"}, "FAIL"),
        ("R2", {"PanelRole": None}, "NOT_CHECKED"),
        ("R3", {"StiffenerHeight": 80, "StiffenerWidth": 80}, "FAIL"),
        ("R4", {"BondThickness": 0.9}, "FAIL"),
        ("R4", {"BondThickness": 1}, "PASS"),
        ("R4", {"BondThickness": 8}, "PASS"),
        ("R4", {"BondThickness": 9}, "OUT_OF_RANGE"),
        ("R5", {"StiffenerMake": "welded"}, "FAIL"),
        ("R5", {"StiffenerShape": "trapezoid", "StiffenerTopWidth": 100}, "OUT_OF_RANGE"),
        ("R9", {"LongEdges": "free"}, "OUT_OF_RANGE"),
        ("R6", {"Bow": 31, "StiffenerThickness": 12, "CornerRadius": 18}, "OUT_OF_RANGE"),
        ("R7", {"Surface": "untreated"}, "FAIL"),
        ("R7", {"Surface": "ground"}, "OUT_OF_RANGE"),
        ("R7", {"ServiceClass": 3}, "OUT_OF_RANGE"),
        ("R8", {"Temperature": 60}, "OUT_OF_RANGE"),
        ("R8", {"Temperature": 80}, "FAIL"),
        ("R8", {"adhesive": EPOXY | FACTORS | {"E": 90}}, "FAIL"),
        ("R8", {"adhesive": EPOXY | FACTORS | {"shear_strength": 9}}, "FAIL"),
        ("R8", {"Adhesive": "unheard of"}, "NOT_CHECKED"),
    ],
)
def test_detailing(rule, changes, status):
    joint = bonded(**changes)
    assert (row(joint, rule).status, joint.status) == (status, status)


def test_a_rule_is_checked_even_where_buckling_cannot_be():
    joint = bonded(EndGap=50, MemberGrade="mystery")
    assert (joint.status, row(joint, "B2").status) == ("FAIL", "NOT_CHECKED")


def test_a_welded_stiffener_has_no_bond_and_only_the_rules_for_a_gap():
    assert not {"A1", "R1", "R2"} & {row.id for row in welded(PanelRole="flange").checks}
    assert [welded(EndGap=gap).status for gap in (20, 40)] == ["PASS", "FAIL"]
    assert welded(EndGap=20, PanelRole="flange").status == "FAIL"


@pytest.mark.parametrize("name", ["PanelLength", "PanelThickness", "StiffenerHeight", "StiffenerPosition", "EndGap"])
@pytest.mark.parametrize("value", [None, -1, math.nan, math.inf])
def test_a_missing_or_impossible_size_never_passes(name, value):
    assert name in BAY | BOND
    joint = bonded(**{name: value})
    assert joint.status == "NOT_CHECKED"
    assert name in joint.message


def test_a_yield_strength_replaces_the_grade_but_not_its_modulus():
    assert row(welded(YieldStrength=300, MemberGrade="A36"), "B2").values["E"] == 200_000
    assert row(welded(YieldStrength=300, MemberGrade="puddled", Grade=None), "B2").values["f_y"] == 300


@pytest.mark.parametrize(
    "changes",
    [
        {"StiffenerPosition": 1990},
        {"Grade": "AlMgSi0.5"},
        {"YieldStrength": 2350},
        {"ElasticModulus": 2.1e6},  # in kgf/cm²
        *({"YieldStrength": 240, "MemberGrade": name} for name in ("AlMgSi0.5", "EN AW-6082", "1.4301")),
        {"YieldStrength": 240, "Grade": "Aluminium"},
        {"YieldStrength": 240, "Grade": None, "Material": "aluminium"},
        {"YieldStrength": 240, "MemberGrade": None, "MemberMaterial": "aluminium"},
        *({"YieldStrength": 240, "MemberGrade": name} for name in ("AlMg3", "GL24h", "C25/30")),
        {"MemberMaterial": "clt"},
    ],
)
def test_a_bay_outside_the_method_is_refused(changes):
    assert bonded(**changes).status == "OUT_OF_RANGE"


def test_a_yield_strength_above_the_grade_draws_a_warning():
    assert any("although S235 has less" in text for text in welded(YieldStrength=355, Grade="S355").messages)
    assert not any("although" in text for text in welded(YieldStrength=235).messages)


def test_a_panel_with_no_stress_is_not_passed():
    assert welded({"SigmaTop": 0}).status == "NOT_CHECKED"
