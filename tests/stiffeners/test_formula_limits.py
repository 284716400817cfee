"""The values that a calculation sheet prints with no formula, and the choices between its formulas.

By hand from EN 1993-1-5:2006 and §3.4 of the thesis on bonded stiffeners, for a bay of 3000 by 2000 by 12 in S235.
"""

import math

import pytest
from pytest import approx

from bondplugin.connections.stiffeners import checks
from bondplugin.connections.stiffeners.second_order import compression, exceeds_tolerance
from bondplugin.mechanics import sections
from bondplugin.mechanics import stiffener_column as bowed
from bondplugin.mechanics.guards import RangeError
from tests.stiffeners.bays import FLAT, STRESSES, row, uniform, welded
from tests.working import assert_working

CENTRAL = FLAT | {"StiffenerPosition": 1000}  # 160 × 16, of 2560 mm²
BARE = {"StiffenerCount": 0}
ALWAYS = {"second_order": "always"}
SOLVER = {"critical_stress": "solver"}
F_YD = 235 / 1.1


def test_the_mean_of_the_compressive_part():
    found = [compression(*ends) for ends in ((0.6, 0.2), (0.6, 0), (-0.2, 0.6), (0, -1), (-0.2, -0.6))]
    assert found == approx([0.4, 0.3, 0.225, 0, 0])


def test_a_bow_is_within_tolerance_up_to_a_400th():
    assert [exceeds_tolerance(bow, 4000) for bow in (10, -10.01)] == [False, True]


def test_the_column_with_one_stiffener_and_with_two():
    front, back = sections.flat(h=100, tw=10), sections.flat(h=200, tw=10)
    one = bowed.column(strip=300, t=10, front=front, t_a=5)  # centroid 1000 · 60/4000 = 15 off the plate's
    assert (one.e_stiffener, one.e_plate, one.z_plate, one.z_tip) == approx((45, 15, 20, 95))
    two = bowed.column(strip=200, t=10, front=front, back=back)  # centroid (1000 · 55 - 2000 · 105)/5000 = -31
    assert (two.e_stiffener, two.e_plate, two.z_plate, two.z_tip) == approx((86, 31, 36, 174))


def test_the_range_of_the_equivalent_bow():  # Eq. 3.61
    assert [bowed.d_c(alpha_e=x) for x in (0.31, 0.89)] == approx([370.2505, 135.9305])
    for alpha_e in (0.3, 0.9):
        with pytest.raises(RangeError):
            bowed.d_c(alpha_e=alpha_e)


def test_the_bow_under_transverse_compression():
    # Eq. 3.56 and 3.57: a stiffener is stiff from 13 · 1.5³ + 210 (0.3 - 0.2) = 64.875.
    bay = {"a": 3000, "b": 2000}
    assert [bowed.transverse_bow(**bay, b_1=600, b_2=1400, gamma_sl=x) for x in (64.8, 64.9)] == [7.5, 14.5]
    assert bowed.transverse_bow(**bay, b_1=900, b_2=1100, gamma_sl=43.875) == 13
    with pytest.raises(RangeError):
        bowed.transverse_bow(**bay, b_1=901, b_2=1099, gamma_sl=50)
    pressed = uniform(60) | {"SigmaZ": -0.5}
    assert ["w_0z" in row(welded(pressed, StiffenerPosition=y), "B3").values for y in (900, 901)] == [True, False]
    assert "w_0z" not in row(welded(options=ALWAYS), "B3").values


@pytest.mark.parametrize(
    ("actions", "changes", "N_sigma"),
    [
        (uniform(0.5), {}, 0.5 * (12000 + 2560)),
        (uniform(60), {"EndGap": 20}, 60 * 12000),
        # 50 MPa at the stiffener: 2.5/4.5 of the upper subpanel and 0.4 of the lower, each at its mean stress
        ({"SigmaTop": -100}, {}, 50 * 2560 + 12 * (5000 / 9 * (50 + 125 / 9) + 400 * 40)),
        # no stress at the stiffener: half the upper subpanel, at a mean of 25 MPa
        ({"SigmaTop": -100, "SigmaBottom": 100}, {}, 12 * 500 * 25),
        (uniform(-60), {}, 0),
    ],
)
def test_the_axial_force_in_a_bowed_stiffener(actions, changes, N_sigma):
    joint = welded(actions, options=ALWAYS, **CENTRAL, **changes)
    assert row(joint, "B3").values["N_sigma"] == approx(N_sigma)
    assert_working(joint)


def test_shear_loads_a_stiffener_only_in_a_slender_plate():
    # 72 ε/η = 72 · 0.8136/1.2 = 48.82, so t = 40.97
    steel = {"YieldStrength": 355, "options": ALWAYS}
    found = [row(welded({"Tau": 10}, PanelThickness=t, **steel), "B3").values["N_tau"] for t in (40.9, 41.1)]
    assert found == approx([10 * 40.9 * 3000, 0])


@pytest.mark.parametrize(("height", "f_y", "governs"), [(130, 235, "sigma_max"), (130, 690, "w_el"), (100, 235, "n")])
def test_the_worst_of_stress_deflection_and_stability_governs_a_bowed_stiffener(height, f_y, governs):
    joint = welded({"SigmaZ": -30}, YieldStrength=f_y, **CENTRAL | {"StiffenerHeight": height, "StiffenerThickness": 8})
    found = row(joint, "B3")
    if governs == "n":
        assert found.utilisation > found.values["n"] >= 1
    else:
        assert found.utilisation == approx(max(found.values["sigma_max"] / (f_y / 1.1), found.values["w_el"] / 10))
    assert found.check.demand == governs


def test_several_stiffeners_get_no_support_from_the_plate():
    assert row(welded(options=ALWAYS, StiffenerCount=2, StiffenerPosition=None), "B3").values["xi"] == 0


def test_the_strut_between_two_bays_and_its_load():
    values = row(
        welded({"SigmaTop": -100, "SigmaBottom": 25}, AdjacentLength=200, **CENTRAL), "B5", "second order"
    ).values
    assert values["A_st"] == approx(2 * 150 * 15 + (15 + 180 + 100) * 12)
    assert values["N_Ed"] == approx(1600 * 12 * 50 + 37.5 * 2560)
    short = row(welded(uniform(-10), PanelLength=300, TransverseSides=None, **CENTRAL), "B5", "second order").values
    assert (short["A_st"], short["N_Ed"], short["N_tf"]) == approx((150 * 15 + (15 + 300) * 12, 0, 0))


@pytest.mark.parametrize(
    ("actions", "height", "governs"), [(uniform(100), 30, "w_el"), ({"SigmaZ": -100}, 60, "sigma_max")]
)
def test_the_worse_of_stress_and_deflection_governs_a_transverse_stiffener(actions, height, governs):
    found = row(welded(actions, TransverseHeight=height, **BARE), "B5", "second order")
    assert found.utilisation == approx(max(found.values["sigma_max"] / F_YD, found.values["w_el"] / (2000 / 300)))
    assert found.check.demand == governs


def test_a_transverse_stiffener_that_buckles_fails():
    found = row(welded(uniform(200), TransverseHeight=16, TransverseSides=1, **BARE), "B5", "second order")
    assert found.utilisation == approx(found.values["N_eq"] / found.values["N_cr"] / 0.999) and found.status == "FAIL"


def test_the_torsion_of_a_transverse_flat():
    # (9.3): t²/(h² + t²/4) = 5.3 · 235/210000 at t = 11.56
    assert [row(welded(TransverseThickness=t), "B5", "torsion").status for t in (11.6, 11.5)] == ["PASS", "FAIL"]
    assert "1.68 times" in row(welded(), "B5", "torsion").message


def test_the_better_of_the_two_rules_against_torsion_counts():
    tee = {"StiffenerShape": "tee", "StiffenerHeight": 160, "StiffenerWidth": 140, "StiffenerThickness": 10}
    for a in (1000, 9000):
        found = row(welded(PanelLength=a, **tee), "B4")
        values = found.values
        assert values["G"] == approx(210000 / 2.6)
        assert found.utilisation == approx(min(values["r_min"] / values["r_T"], 6 * 235 / values["sigma_cr"]))


def test_an_outstand_of_a_stiffener():
    # Table 4.2: λ = 160/8/(28.42 √0.43) = 1.073, and ρ = (1.073 - 0.188)/1.073²
    joint = welded(uniform(0.5), **CENTRAL | {"StiffenerThickness": 8})
    assert row(joint, "B1", "stiffener 1").demand == approx(0.5 / 0.7686, rel=1e-3)
    assert_working(joint)


def test_the_walls_of_a_stiffener_take_the_stress_at_its_more_compressed_side():
    assert row(welded(), "B1", "stiffener 1").values["sigma_sl"] == approx(120 - 180 * (666 - 67.5) / 2000, rel=5e-3)
    angle = {"StiffenerShape": "angle", "StiffenerWidth": 105, "StiffenerThickness": 10}
    found = [
        row(welded(StiffenerToe=toe, **angle), "B1", "stiffener 1").values["sigma_sl"] for toe in ("top", "bottom")
    ]
    assert found[0] > found[1] + 5  # the toe reaches 100 mm further, and the stress falls by 0.09 MPa/mm
    assert "stiffener 1" not in {one.part for one in welded({"Tau": 30}).checks if one.id == "B1"}


def test_a_subpanel_takes_the_curve_of_the_stiffeners_beside_it():
    pieces = [{"StiffenerPosition": 400}, CENTRAL, {"StiffenerPosition": 1400}, {"StiffenerPosition": 1700}]
    joint = welded(uniform(60), pieces=pieces, options={"critical_stress": "formulas"})
    assert [row(joint, "B1", f"subpanel {i}").values["alpha_e"] for i in range(1, 6)] == [0.34, 0.49, 0.49, 0.34, 0.34]


@pytest.mark.parametrize(
    ("actions", "changes"),
    [
        (uniform(50), {}),
        ({"SigmaZ": -50}, {}),
        ({"SigmaTop": -50, "SigmaBottom": 20, "SigmaZ": -10, "Tau": 20}, BARE),
        ({"SigmaTop": 20, "SigmaBottom": 50, "SigmaZ": -10}, BARE),
        ({"SigmaTop": -50, "SigmaZ": 10}, BARE),
        ({"SigmaTop": -50, "SigmaBottom": 50}, {"StiffenerPosition": 1300}),
    ],
)
def test_stresses_below_one_megapascal_take_the_same_route(actions, changes):
    # The reduced stress method is linear in the load.
    full, faint = (welded({name: value * share for name, value in actions.items()}, **changes) for share in (1, 0.01))
    for id in ("B1", "B2"):
        assert faint.highest[id] == approx(full.highest[id] / 100, rel=1e-4)
    assert_working(faint)


def test_the_formulas_need_a_quarter_of_the_compression_at_the_stiffener():
    options = {"critical_stress": "formulas"}
    found = [welded({"SigmaTop": -40, "SigmaBottom": x}, options=options, **CENTRAL) for x in (20, 20.1)]
    assert [row(joint, "B2").status for joint in found] == ["PASS", "OUT_OF_RANGE"]
    assert row(welded({"SigmaZ": -0.5}, options=options), "B2").status == "OUT_OF_RANGE"


def test_the_column_of_the_most_compressed_stiffener_counts():
    values = row(welded(STRESSES | {"SigmaBottom": -30}, StiffenerCount=2, StiffenerPosition=None), "B2", "").values
    assert values["sigma_sl"] == approx(90)
    for places in ((1333, 667), (667, 1333)):  # unless the other is far weaker
        pieces = [{"StiffenerPosition": places[0]}, FLAT | {"StiffenerPosition": places[1], "StiffenerHeight": 80}]
        values = row(welded({"SigmaTop": -0.9, "SigmaBottom": -0.6}, pieces=pieces), "B2", "").values
        assert values["b_1"] + values["b_2"] == 1333 and values["sigma_sl"] == approx(0.9 - 0.3 * places[1] / 2000)


def test_the_effective_section_takes_its_partial_factor_and_its_flanges():
    options = {"gamma_M0": 1.1}
    assert welded(uniform(-100), options=options, **CENTRAL).highest["B6"] == approx(100 / F_YD)
    flanges = {"FlangeAreaTop": 12e3, "FlangeAreaBottom": 12e3}
    values = row(welded(uniform(-47) | {"Tau": 10}, **flanges, **BARE), "B6").values
    # N = 47 · 48000 takes 0.4 of the flanges; the plastic modulus is 24000 · 1000 + 24000 · 500.
    assert (values["A_eff"], values["m_f"]) == approx((48e3, 0.6 * 24 / 36))
    assert row(welded({"Tau": 10}, FlangeAreaTop=12e3, **BARE), "B6").values["m_f"] == 0


def test_the_gross_section_of_the_effective_width_method():
    values = row(welded({"SigmaTop": -100, "SigmaBottom": 20}, FlangeAreaTop=8e3, **BARE), "B6").values
    # The centroid lies 750 from the top, where the stress is 55 MPa.
    I = 12 * 2000**3 / 12 + 24e3 * 250**2 + 8e3 * 750**2
    assert (values["N_Ed"], values["M_Ed"]) == approx((55 * 32e3, -0.06 * I))


@pytest.mark.parametrize(("top", "bottom"), [(-90, 30), (0.3, -0.9)])
def test_the_effective_widths_beside_a_stiffener_in_bending(top, bottom):
    # ψ = 1/3 on one side of the stiffener and -1 on the other, with 500 mm compressed. Table 4.1: k = 5.928 and 23.88.
    values = row(welded({"SigmaTop": top, "SigmaBottom": bottom}, **CENTRAL), "B6").values
    slenderness = math.sqrt(235 / (5.928 * 27.33))
    rho = (slenderness - 0.055 * (3 + 1 / 3)) / slenderness**2
    assert sorted((values["rho_1"], values["rho_2"])) == approx((rho, 1), rel=1e-3)
    beside = 12 * (rho * 4000 / 7 + 0.4 * 500) + 2560
    assert (values["A_c"], values["A_c_loc"]) == approx((12 * (4000 / 7 + 200) + 2560, beside), rel=1e-3)
    assert values["A_eff"] == approx(12 * (rho * 3000 / 7 + 800) + values["rho_c"] * beside, rel=1e-3)


FLEXIBLE = CENTRAL | {"StiffenerHeight": 60, "StiffenerThickness": 6}


@pytest.mark.parametrize(
    ("actions", "changes", "checked"),
    [
        (uniform(0.5), FLEXIBLE, True),
        ({"SigmaZ": -0.5}, FLEXIBLE, True),
        ({"Tau": 0.5}, FLEXIBLE, True),
        ({"SigmaTop": 10}, FLEXIBLE, False),
        (uniform(50), FLEXIBLE | {"options": {"critical_stress": "formulas"}}, False),
        (uniform(50), {"options": SOLVER}, False),  # local, beside a stiff hollow section
        (uniform(50), {"options": SOLVER, "PanelLength": 12000}, False),  # global: B2 has it
        (
            uniform(50),
            FLEXIBLE | {"StiffenerHeight": 120, "StiffenerThickness": 12, "PanelLength": 1200},
            False,
        ),  # local
        ({"Tau": 44}, CENTRAL | {"StiffenerHeight": 140, "StiffenerThickness": 12, "options": SOLVER}, True),  # mixed
        (uniform(50), FLEXIBLE | {"StiffenerHeight": 125, "StiffenerThickness": 12, "StiffenerPosition": 300}, False),
    ],
)
def test_the_lowest_mode_is_checked_wherever_a_flexible_stiffener_may_bow(actions, changes, checked):
    assert any(one.part == "lowest mode" for one in welded(actions, **changes).checks) == checked


@pytest.mark.parametrize("curve", ["annex B", "Winter"])
def test_the_lowest_mode_takes_the_curve_of_the_whole_panel(curve):
    joint = welded(uniform(50), options={"whole_panel_curve": curve}, **FLEXIBLE)
    assert ("alpha_p" in row(joint, "B2", "lowest mode").values) == (curve == "annex B")


def test_the_solver_also_takes_two_direct_stresses_together():
    assert "alpha_cr_all" in row(welded(uniform(50) | {"SigmaZ": -10}), "B2", "").values


def test_transverse_stress_with_shear_by_equation_10_6():
    values = row(welded({"SigmaZ": -10, "Tau": 20}, **BARE), "B1").values
    h = 1 / (2 * values["alpha_cr_z"])
    assert (1 / values["alpha_cr"], values["rho_x"]) == approx((h + math.hypot(h, 1 / values["alpha_cr_tau"]), 1))


@pytest.mark.parametrize("sigma_z", [-0.5, 5])
def test_the_working_of_eccentric_and_discontinuous_stiffeners(sigma_z):
    joint = welded(uniform(60) | {"SigmaZ": sigma_z, "Tau": 70}, TransverseSides=1, EndGap=20, **CENTRAL)
    assert row(joint, "B5", "second order").values["N_st"] > 0
    assert sigma_z > 0 or "w_el" in row(joint, "B3").values
    assert_working(joint)


def test_a_discontinuous_stiffener_deflects_as_if_it_carried_its_own_share():
    values = row(welded(uniform(60) | {"SigmaZ": -0.5}, EndGap=20, **CENTRAL), "B3").values
    assert values["w_el"] == approx(values["w_0"] * values["n"] / (1 - values["n"]))


def test_the_web_of_a_tee_is_an_internal_wall_and_its_flange_an_outstand():
    tee = {"StiffenerShape": "tee", "StiffenerThickness": 4, "StiffenerFlangeThickness": 4}
    deep, wide = (
        row(welded(StiffenerHeight=h, StiffenerWidth=w, **tee), "B1", "stiffener 1").values
        for h, w in ((250, 40), (100, 200))
    )
    assert (deep["k_sigma"], wide["k_sigma"]) == (4, 0.43)


def test_the_effective_width_method_binds_only_if_it_is_chosen():
    found = [welded(options={"method": method}) for method in ("reduced stress", "both")]
    assert [row(joint, "B6").check.required for joint in found] == [False, True]


def test_a_slender_stiffener_with_a_gap_counts_in_part_for_buckling_and_not_at_all_in_the_section():
    # Each subpanel keeps 0.5797 of itself, and the outstand of 160 × 8 keeps 0.7686.
    values = row(welded(uniform(0.5), EndGap=20, **CENTRAL | {"StiffenerThickness": 8}), "B6").values
    assert (values["A_c"], values["A_c_loc"]) == approx((12000 + 1280, 6956 + 0.7686 * 1280), rel=5e-4)
    edge, middle = 6000 * values["rho_1"], 12000 * values["rho_1"]  # areas: two strips at the edges, one in the middle
    I = 2 * edge * ((edge / 12) ** 2 / 12 + (1000 - edge / 24) ** 2) + values["rho_c"] * middle**3 / 12**3
    assert values["I_eff"] == approx(I)
    assert values["A_c"] == approx(13280) and values["e_N"] == approx(0, abs=1e-6)
    assert values["A_eff"] == approx(12000 * values["rho_1"] * (1 + values["rho_c"]))


def test_table_4_1_gives_way_where_a_short_plate_is_stronger_as_a_column():
    # ψ = 0 has k = 7.81, which is 1/α² at α = 0.358.
    found = [row(welded({"SigmaTop": -50}, PanelLength=a, **BARE), "B1").values["k_sigma"] for a in (720, 700)]
    assert found == approx([7.81, (1 / 0.35 + 0.35) ** 2])


def test_the_solver_is_given_both_stresses_as_compression():
    # A square plate under equal stresses both ways buckles at 2 σ_E, and σ_E = 189800 (12/2000)².
    joint = welded(uniform(10) | {"SigmaZ": -10}, PanelLength=2000, options=SOLVER, **BARE)
    assert row(joint, "B1").values["alpha_cr_all"] == approx(2 * 6.833 / 10, rel=5e-3)


def test_the_gross_strip_and_its_critical_stress_in_bending():
    # Figure A.1, with ψ = 0.5 above the stiffener and 0 below it.
    for extrapolate, factor in ((True, 2), (False, 1)):
        options = {"extrapolate_to_edge": extrapolate}
        values = row(welded({"SigmaTop": -100}, options=options, **CENTRAL), "B2", "").values
        assert (values["b_sl"], values["sigma_cr_p"]) == approx((5000 / 9 + 400, factor * values["sigma_cr_sl"]))


@pytest.mark.parametrize(("count", "a"), [(2, 5000), (2, 6000), (3, 1500)])
def test_the_shear_factor_of_several_stiffeners_shows_the_formula_that_it_uses(count, a):
    assert_working(welded({"Tau": 30}, StiffenerCount=count, StiffenerPosition=None, PanelLength=a))


@pytest.mark.parametrize(
    ("places", "level", "names", "at_the_top"),
    [
        ((), None, ("Sigma1", "Sigma2"), {90, 0}),
        ((998.9,), None, ("Sigma1", "Sigma2"), {90}),
        ((999,), True, ("Sigma1", "Sigma2"), {90, 0}),
        ((1001,), True, ("Sigma1", "Sigma2"), {90, 0}),
        ((1001.1,), True, ("Sigma1", "Sigma2"), {0}),
        ((700, 1600), True, ("Sigma1", "Sigma2"), {0}),
        ((500,), True, ("SigmaTop", "SigmaBottom"), {90, 0}),
    ],
)
def test_both_edges_are_tried_unless_one_is_nearer_a_stiffener_by_over_2_mm(
    monkeypatch, places, level, names, at_the_top
):
    tried = []
    monkeypatch.setattr(checks, "check_buckling", lambda bay, readings, options: tried.extend(readings[0]) or ())
    stiffeners = {"pieces": [{"StiffenerPosition": y} for y in places]} if places else BARE
    welded(dict(zip(names, (-90, 0), strict=True)), LevelEdges=level, **stiffeners)
    assert {(stress.top, stress.bottom) for stress, _ in tried} == {(top, 90 - top) for top in at_the_top}
    assert all(("at y =" in note) == (len(at_the_top) > 1) for _, note in tried)
