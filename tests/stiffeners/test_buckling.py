import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bondplugin.mechanics import finite_strip, sections
from tests.stiffeners.bays import FLAT, LOADS, STRESSES, bonded, row, uniform, welded
from tests.working import assert_working

TEE = {"StiffenerShape": "tee", "StiffenerHeight": 100, "StiffenerWidth": 100, "StiffenerThickness": 10}
TROUGH = {"StiffenerShape": "trapezoid", "StiffenerWidth": 300, "StiffenerTopWidth": 150, "StiffenerThickness": 3}
THREE = {"StiffenerCount": 3, "StiffenerPosition": None}
BARE = {"StiffenerCount": 0}


def test_the_worked_example():
    # Thesis §8.2, recalculated by the rules of its chapter 3. We leave the bond line out of the lever arm.
    joint = bonded()
    assert (joint.status, joint.governing_check) == ("PASS", "B2")
    assert joint.highest["B1"] == pytest.approx(0.6545, rel=1e-3)
    assert joint.highest["B2"] == pytest.approx(0.8887, rel=0.01)
    assert row(bonded(options={"count_bond_line": True}), "B2").values["I_sl"] == pytest.approx(20.211e6, rel=2e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        FLAT,
        TEE,
        TEE | {"StiffenerShape": "angle"},
        TROUGH,
        THREE,
        BARE,
        {"PanelLength": 8000, "Bow": 25},
        {"PanelLength": 900, "EndPost": "non-rigid", "TransverseSides": 1},
        {"StiffenerPosition": 1600},
        {"options": {"critical_stress": "solver"}},
        {"options": {"whole_panel_curve": "Winter", "extrapolate_to_edge": False, "method": "both"}},
        {"options": {"second_order": "always", "second_order_eccentricity": True}},
    ],
)
@pytest.mark.parametrize(
    "actions",
    [
        STRESSES,
        uniform(100) | {"SigmaZ": -20},
        {"Tau": 110},
        {"SigmaTop": -20, "SigmaBottom": 200, "SigmaZ": 30, "Tau": 10},
        uniform(-100),
    ],
)
def test_every_route_shows_its_working(changes, actions):
    joint = welded(actions, **changes)
    assert {"B1", "B2", "B5"} <= set(joint.highest)
    assert_working(joint)


@pytest.mark.parametrize(
    ("a", "bottom", "k_sigma"),
    [(3000, -100, 4.340), (1000, -100, 6.25), (1000, -70, 8.2 / 1.75), (2830, -90, 8.2 / 1.95), (500, -70, 18.0625)],
)
def test_the_buckling_factor_is_that_of_a_hand_calculation(a, bottom, k_sigma):
    # (m/α + α/m)² in uniform compression, else Table 4.1, unless that lies below the column's 1/α²
    joint = welded({"SigmaTop": -100, "SigmaBottom": bottom}, PanelLength=a, **BARE)
    assert row(joint, "B1").values["k_sigma"] == pytest.approx(k_sigma, rel=1e-3)


@pytest.mark.parametrize("section", [{}, FLAT])
def test_a_trace_of_transverse_compression_leaves_the_whole_panel_as_it_was(section):
    without, with_it = (row(welded(uniform(60) | {"SigmaZ": z}, **section), "B2", "") for z in (0, -0.001))
    assert with_it.values["sigma_cr_p"] == without.values["sigma_cr_p"]
    assert with_it.utilisation >= 0.999 * without.utilisation


def test_a_rigid_support_leaves_a_weak_transverse_stiffener_as_a_warning():
    joint = welded(TransverseSupport="rigid", TransverseHeight=50, TransverseSides=1)
    assert joint.status == "PASS"
    assert any(message.startswith("Advisory: B5") for message in joint.messages)


def test_tension_is_checked_for_yield():
    # 230 MPa against 235/1.1
    joint = welded({"SigmaTop": -10, "SigmaBottom": 230})
    assert (joint.status, joint.highest["B1"]) == ("FAIL", pytest.approx(230 * 1.1 / 235))


def test_each_combination_keeps_its_own_route():
    loads = [STRESSES, {"Tau": 100}, uniform(60) | {"SigmaZ": -15}]
    together = welded(*({"Combination": f"C{i}", **load} for i, load in enumerate(loads)))
    for check, utilisation in together.highest.items():
        assert utilisation == pytest.approx(max(welded(load).highest.get(check, 0) for load in loads))
    assert_working(together)


def test_without_a_sign_convention_the_worse_reading_counts():
    both = [bonded(PositiveStress=sign).highest["B1"] for sign in ("tension", "compression")]
    assert bonded(PositiveStress=None).highest["B1"] == max(both) > min(both)


def test_edge_1_is_the_edge_nearer_a_stiffener():
    load = {"Sigma1": -120, "Sigma2": 60, "Tau": 30}
    right, wrong = welded().highest["B1"], welded(StiffenerPosition=1334).highest["B1"]
    assert welded(load).highest["B1"] == right < wrong
    assert welded(load, StiffenerPosition=1334, LevelEdges=True).highest["B1"] == pytest.approx(right)
    assert welded(load, StiffenerPosition=1334, LevelEdges=False).highest["B1"] == wrong
    assert welded(LevelEdges=True).highest["B1"] == pytest.approx(wrong)
    assert welded(load | STRESSES).status == "NOT_CHECKED"


def test_the_formulas_refuse_what_they_do_not_cover():
    joint = welded(options={"critical_stress": "formulas"}, **THREE)
    assert (joint.status, row(joint, "B1").status) == ("OUT_OF_RANGE", "PASS")
    assert "several stiffeners" in row(joint, "B2").message


def test_solver_and_formulas_agree_on_a_flat():
    # Two independent routes; the solver counts the flat's torsion and the plate's shear lag.
    by = {route: welded(uniform(60), options={"critical_stress": route}, **FLAT) for route in ("formulas", "solver")}
    assert by["solver"].highest["B2"] == pytest.approx(by["formulas"].highest["B2"], rel=0.1)


@settings(max_examples=25)
@example(0.625, 0.46875, -0.5, 40, 1)  # a flexible stiffener, which the formulas overrate by 6 %
@given(st.floats(0.6, 4), st.floats(0.15, 0.5), st.floats(-1, 1), st.floats(40, 220), st.floats(0, 1))
def test_the_formulas_do_not_overrate_the_lowest_mode(alpha, place, psi, h, shear):
    # The finite strip solver is the witness.
    load = {"SigmaTop": -100, "SigmaBottom": -100 * psi, "Tau": 50 * shear}
    size = {"StiffenerShape": "flat", "StiffenerHeight": h, "StiffenerThickness": h / 10}
    joint = welded(load, PanelLength=2000 * alpha, StiffenerPosition=2000 * place, **size)
    ours = min(r.values.get("alpha_cr", math.inf) for r in joint.checks if r.id in ("B1", "B2"))
    flat = finite_strip.Stiffener(y=2000 * place, section=sections.flat(h=h, tw=h / 10))
    panel = finite_strip.Panel(a=2000 * alpha, b=2000, t=12, E=210000, nu=0.3, stiffeners=(flat,))
    stresses = finite_strip.Stresses(sigma_1=-100, sigma_2=-100 * psi, tau=50 * shear)
    assert ours <= 1.05 * finite_strip.buckle(panel, stresses).alpha_cr


def test_a_pair_on_both_faces_acts_as_one():
    pair = [{"StiffenerSide": "front"}, {"StiffenerSide": "back"}]
    joint = welded(pieces=pair, **FLAT)
    values = row(joint, "B2").values
    # By hand: one bar 16 × 332 through the plate, and the rest of the strip
    assert values["I_sl"] == pytest.approx(16 * 332**3 / 12 + (values["b_sl"] - 16) * 12**3 / 12)
    assert welded(pieces=[pair[0], pair[0]], **FLAT).status == "OUT_OF_RANGE"


def test_the_weaker_steel_governs_the_whole_panel():
    joint = welded(MemberGrade="S355")
    assert (row(joint, "B1", "subpanel 1").values["f_y"], row(joint, "B2").values["f_y"]) == (355, 235)


def test_a_slender_wall_of_the_stiffener_is_reduced():
    # By hand: c/t = 198/2, λ = 99/56.8 = 1.742, ρ = (1.742 − 0.22)/1.742²
    thin = {"StiffenerHeight": 200, "StiffenerWidth": 200, "StiffenerThickness": 2, "CornerRadius": 0, "InnerRadius": 0}
    assert row(welded(**thin), "B1", "stiffener 1").values["rho"] == pytest.approx(0.5016, rel=2e-3)


def test_second_order_is_added_for_a_large_bow_or_transverse_compression():
    assert "B3" not in bonded(Bow=7.5).highest
    assert bonded(Bow=-20).highest["B3"] == bonded(Bow=20).highest["B3"] > bonded(Bow=7.6).highest["B3"]
    assert "B3" in bonded(LOADS | {"SigmaZ": -5}).highest
    assert "B3" not in bonded(LOADS | {"SigmaZ": 5}).highest
    assert row(welded(uniform(100), Bow=10, **FLAT | {"StiffenerHeight": 40}), "B3").status == "FAIL"


def test_torsion_of_a_flat():
    # By hand: I_T/I_p = t²/(h² + t²/4) against 5.3·235/210000
    assert welded(**FLAT).highest["B4"] == pytest.approx(5.3 * 235 / 210000 * 100.25)
    assert row(welded(**FLAT | {"StiffenerThickness": 10}), "B4").status == "FAIL"
    assert row(bonded(**FLAT), "B4").status == "NOT_CHECKED"
    assert bonded(VerifiedElsewhere="B4: report 7", **FLAT | {"StiffenerThickness": 10}).status == "FAIL"


def test_warping_helps_a_short_tee():
    tee = TEE | {"StiffenerHeight": 160, "StiffenerWidth": 140}
    assert [row(welded(PanelLength=a, **tee), "B4").status for a in (1000, 3000)] == ["PASS", "FAIL"]


def test_transverse_stiffeners():
    # By hand: 0.75·b·t³ against a bar 15 × 312 and 360 mm of plate
    assert row(welded(), "B5", "stiffness").utilisation == pytest.approx(2.592e6 / (15 * 312**3 / 12 + 360 * 144))
    assert row(welded(TransverseHeight=50, TransverseSides=1), "B5", "stiffness").status == "FAIL"
    assert row(welded(TransverseThickness=8), "B5", "torsion").status == "FAIL"
    unknown = {"TransverseHeight": None, "TransverseThickness": None}
    assert welded(**unknown).status == "NOT_CHECKED"
    assert welded(TransverseSupport="rigid", **unknown).status == "PASS"


def test_a_transverse_stiffener_meets_the_simple_stiffness_rule_at_its_limit():
    # With no axial force the added deflection is w_0/(π⁴·E·I/(σ_m·b⁴) − 1): the classical amplification.
    found = row(welded(uniform(60), **BARE), "B5", "second order").values
    assert found["sigma_m"] == pytest.approx(0.5 * 60 * 12 * 2 / 3000)
    stiffness = math.pi**4 * 210000 * found["I_st"] / (found["sigma_m"] * 2000**4)
    assert found["w_el"] == pytest.approx(2000 / 300 / (stiffness - 1))


def test_effective_width_of_a_bare_plate():
    # By hand: λ = √(235/27.33) = 2.932 and ρ = 0.3155, for a square plate
    joint = welded(uniform(60), PanelLength=2000, options={"method": "effective width"}, **BARE)
    assert (joint.governing_check, joint.utilisation) == ("B6", pytest.approx(60 / 0.3155 / 235, rel=1e-3))


def test_effective_width_in_bending():
    # By hand for ψ = −1: λ = 1.200, ρ = 0.757, so a hole of 243 mm centred 424.3 mm below the top edge
    values = row(welded({"SigmaTop": -100, "SigmaBottom": 100}, **BARE), "B6").values
    assert values["A_eff"] == pytest.approx(12 * (2000 - 243), rel=1e-3)
    assert values["e_N"] == pytest.approx(-243 * (1000 - 424.3) / (2000 - 243), rel=3e-3)


def test_effective_width_of_a_stiffened_plate():
    # By hand: each subpanel keeps ρ·b; the halves beside the stiffener, and the stiffener, then keep ρ_c of that.
    values = row(welded(uniform(80), StiffenerPosition=1000, **FLAT), "B6").values
    plate = 12000 * 0.5797
    assert values["rho_1"] == pytest.approx(0.5797, rel=1e-3)
    assert values["beta_A"] == pytest.approx((plate + 2560) / 14560, rel=1e-3)
    assert values["A_eff"] == pytest.approx(plate + values["rho_c"] * (plate + 2560), rel=1e-3)


def test_flanges_relieve_the_effective_section():
    load = {"SigmaTop": -150, "SigmaBottom": 150, "Tau": 50}
    flanged = welded(load, FlangeAreaTop=15000, FlangeAreaBottom=15000, **BARE)
    assert 150 / 235 < flanged.highest["B6"] < welded(load, **BARE).highest["B6"]


def test_the_effective_width_method_never_replaces_the_checks_of_a_bonded_panel():
    joint = bonded(options={"method": "effective width"})
    assert (row(joint, "B2").check.required, row(joint, "B6").evidence) == (True, "untested")


def test_low_imperfections_need_a_new_structure():
    options = {"low_imperfections": True}
    assert bonded(options=options).utilisation == bonded().utilisation
    new = bonded(options=options, NewStructure=True)
    assert (row(new, "B2").values["alpha_0"], row(new, "B2").basis) == (0.21, "proposal")


stresses = st.floats(-200, 200).filter(lambda value: abs(value) > 1)


@settings(max_examples=25)
@given(stresses, stresses, st.floats(0, 100), st.floats(300, 1700), st.floats(1.1, 3))
def test_mirror_symmetry_and_proportion(top, bottom, tau, y, factor):
    joint = welded({"SigmaTop": top, "SigmaBottom": bottom, "Tau": tau}, StiffenerPosition=y)
    mirrored = {"SigmaTop": factor * bottom, "SigmaBottom": factor * top, "Tau": -factor * tau}
    other = welded(mirrored, StiffenerPosition=2000 - y)
    for check in ("B1", "B2", "B6"):
        if check != "B6" or not tau:
            assert other.highest[check] == pytest.approx(factor * joint.highest[check], rel=0.01)
    assert joint.highest["B1"] >= max(abs(top), abs(bottom)) * 1.1 / 235 * (1 - 1e-9)


def test_a_mixed_lowest_mode_is_checked_too():
    weak = FLAT | {"StiffenerHeight": 118, "StiffenerThickness": 11.8, "StiffenerPosition": 496}
    joint = welded({"SigmaTop": -100, "SigmaBottom": 9, "Tau": 44}, PanelLength=4272, **weak)
    assert row(joint, "B2", "lowest mode").values["alpha_cr"] < row(joint, "B2", "").values["alpha_cr"]
    assert_working(joint)
