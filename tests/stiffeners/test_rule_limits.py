"""Both sides of each rule of docs/stiffeners.md, for a bay of 3000 by 2000 by 12."""

import pytest
from pytest import approx

from bondplugin.connections.stiffeners import bond
from bondplugin.mechanics.stiffener_bond_range import MODEL_FACTOR
from tests.stiffeners.bays import EPOXY, FACTORS, FLAT, LOADS, STRESSES, bonded, row, welded
from tests.working import assert_working


def epoxy(**values):
    return {"adhesive": EPOXY | FACTORS | values}


def says(joint, text):
    return any(text in message for message in joint.messages)


@pytest.mark.parametrize(
    ("rule", "inside", "outside", "status"),
    [
        ("R1", {"EndGap": 36}, {"EndGap": 36.1}, "FAIL"),
        # γ_sl of a flat 10 thick with 370 mm of plate is 25.3 at a height of 137 and 24.8 at 136.
        ("R3", *(FLAT | {"StiffenerHeight": h, "StiffenerThickness": 10} for h in (137, 136)), "FAIL"),
        ("R7", {"ServiceClass": 2}, {"ServiceClass": 3}, "OUT_OF_RANGE"),
        ("R4", {"BondThickness": 1}, {"BondThickness": 0.99}, "FAIL"),
        ("R4", {"BondThickness": 8}, {"BondThickness": 8.1}, "OUT_OF_RANGE"),
        ("R6", {"Bow": 30}, {"Bow": -30.1}, "OUT_OF_RANGE"),
        ("R8", {"Temperature": -27}, {"Temperature": -27.1}, "OUT_OF_RANGE"),
        ("R8", {"Temperature": 53}, {"Temperature": 53.1}, "OUT_OF_RANGE"),
        ("R8", epoxy(E=100), epoxy(E=99.9), "FAIL"),
        ("R8", epoxy(shear_strength=10), epoxy(shear_strength=9.9), "FAIL"),
        ("R8", epoxy(glass_transition=30.1), epoxy(glass_transition=30), "FAIL"),
    ],
)
def test_both_sides_of_a_rule(rule, inside, outside, status):
    assert [row(bonded(**change), rule).status for change in (inside, outside)] == ["PASS", status]


@pytest.mark.parametrize(
    ("text", "quiet", "warned"),
    [
        ("raises the peel stress", {"EndGap": 12}, {"EndGap": 12.1}),
        ("breaks suddenly", {"EndDetail": "angle"}, {"EndDetail": "free"}),
        ("2 to 4 mm is recommended", {"BondThickness": 2}, {"BondThickness": 1}),
        ("was still falling", {"BondThickness": 4}, {"BondThickness": 4.1}),
        ("near the glass transition", epoxy(glass_transition=50), epoxy(glass_transition=49.9)),
    ],
)
def test_where_a_warning_begins(text, quiet, warned):
    assert [says(bonded(**change), text) for change in (quiet, warned)] == [False, True]


def test_a_weld_closes_a_gap_of_three_millimetres():
    assert [welded(EndGap=gap, PanelRole="flange").status for gap in (3, 3.1)] == ["PASS", "FAIL"]


def test_only_a_web_may_lack_its_flanges_in_the_model():
    found = [welded(LongEdges="not modelled", PanelRole=role) for role in ("web", "flange")]
    assert [joint.status for joint in found] == ["PASS", "NOT_CHECKED"]
    assert says(found[0], "No flanges") and not says(welded(), "No flanges")


def test_the_evidence_for_a_bond_ends_at_4_mm_and_one_stiffener():
    for check in ("A1", "R4"):
        assert [row(bonded(BondThickness=t_a), check).evidence for t_a in (4, 4.1)] == ["tested", "extrapolated"]
    assert row(bonded(StiffenerCount=2, StiffenerPosition=None), "A1").evidence == "untested"


def test_without_safety_factors_a_bond_fails_only_beyond_its_bare_strength():
    found = [row(bonded(STRESSES | {"BondShear": tau}, adhesive=EPOXY), "A1").status for tau in (20, 20.1)]
    assert found == ["NOT_CHECKED", "FAIL"]


def test_a_small_peel_is_a_stress_and_a_negative_one_earns_nothing():
    assert bonded(STRESSES | {"BondPeel": 0.5}).highest["A1"] == approx(0.5 / (35 * 0.8 / 1.5))
    assert row(bonded(STRESSES | {"BondPeel": 0}), "A1").status == "NOT_CHECKED"
    assert row(bonded(LOADS | {"BondPeel": -5}), "A1").values["s"] == 0


def test_the_shear_lag_estimate_in_the_warning():
    # By hand: a strip 1000 × 12 and a flat 160 × 16, so λ² = 873 · 16/(2 E) (1/12000 + 1/2560 + 86²/5605333),
    # λ = 0.007723 and τ = 873 · 130/(2 E λ) = 35.0 MPa.
    for shear, warns in ((17.4, True), (17.6, False)):
        assert (
            says(
                bonded({"SigmaTop": -260, "BondShear": shear}, StiffenerPosition=1000, **FLAT),
                "less than half the 35 MPa",
            )
            == warns
        )


@pytest.fixture
def model(monkeypatch):
    """Stands in for the solver, which has its own tests: 2 MPa of peel and 3 of shear. Keeps the panels it is given."""

    class Solved(list):
        x, peel, shear = 0.0, 2.0, -3.0

        def governing(self, **strengths):
            return self

    solved = Solved()
    monkeypatch.setattr(bond, "modelled_stresses", lambda panel, *_: solved.append(panel) or solved)
    return solved


def test_the_model_is_given_the_bay_as_it_is(model):
    bonded(STRESSES)
    bonded(STRESSES, Bow=-9, EndDetail="angle", **FLAT)
    found = [(panel.wall, panel.corner_radius, panel.bow, panel.held_down) for panel in model]
    assert found == [(5, approx(7.5), 3000 / 400, False), (None, None, 9, True)]


def test_the_model_factor_raises_both_stresses(model):
    joint = bonded(STRESSES)
    values = row(joint, "A1").values
    assert MODEL_FACTOR > 1 and (values["sigma"], values["tau"]) == approx((2 * MODEL_FACTOR, 3 * MODEL_FACTOR))
    assert_working(joint)
    model.peel, model.shear = 0.01, 0.0  # so that a combination with no load would govern if it had any stress
    assert bonded(STRESSES, {"Tau": 0}).highest["A1"] == bonded(STRESSES).highest["A1"]


@pytest.mark.parametrize(("share", "built", "proposed"), [(0.99, "PASS", "PASS"), (1.01, "FAIL", "NOT_CHECKED")])
def test_the_model_fails_a_built_bond_and_leaves_a_new_size_open(model, share, built, proposed):
    model.peel, model.shear = 0.0, share * 20 * 0.8 / 1.5 / MODEL_FACTOR
    joint = bonded(STRESSES)
    assert (joint.status, says(joint, "on the safe side")) == (built, built == "FAIL")
    assert bonded(STRESSES, BondStressSource="new size").status == proposed
