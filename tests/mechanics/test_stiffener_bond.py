import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondplugin.mechanics.bond_criterion import utilisation
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.plated_beam import Member, PlatedBeam, deng_lee_moy
from bondplugin.mechanics.stiffener_bond import BondedPanel, Imperfection, PanelLoad, analyse, bond_stresses
from bondplugin.mechanics.stiffener_bond_range import LIMITS, MODEL_FACTOR, measures, outside_compared_range
from tests.validation import bond_solid_fe, stiffener_bond

WEB = BondedPanel(a=3000, b=2000, t=12, b_1=666, width=140, height=140, wall=5, gap=12, t_a=4, E_a=2480, G_a=873)
LOAD = {"sigma_1": 120, "sigma_2": -60, "tau": 30}
R = {"R_sigma": 41, "R_tau": 19}


def u(stresses):
    point = stresses.governing(**R)
    return float(utilisation(sigma=point.peel, tau=point.shear, **R))


def test_the_beam_limit_is_the_deng_lee_moy_solution():
    # No Poisson effect, and a bond so thin and soft that the closed form's omissions vanish.
    shared = {"gap": 50, "t_a": 0.01, "E_a": 1, "G_a": 0.5}
    bars = BondedPanel(a=3000, b=60, t=30, b_1=30, width=60, height=30, wall=None, nu=0, long_edges_free=True, **shared)
    found = analyse(bars, PanelLoad(q=0.01), [Imperfection()], refinement=3)
    bar = Member(E=210000, A=1800, I=135000, y=15)
    tau, sigma = deng_lee_moy(PlatedBeam(first=bar, second=bar, span=3000, b_a=60, **shared), q=0.01, x=found.x - 50)
    assert found.shear_x[0].mean(axis=1) == pytest.approx(tau, abs=0.01 * tau.max())
    assert found.peel[0].mean(axis=1) == pytest.approx(sigma, abs=0.01 * sigma.max())


@pytest.mark.parametrize(("share", "subcritical"), [(0.97, True), (1.03, False)])
def test_the_critical_load_is_that_of_a_plate_when_the_stiffener_is_a_wire(share, subcritical):
    wire = replace(WEB, a=2000, b_1=1000, width=2, height=2, wall=None)
    sigma = share * 4 * 189800 * (12 / 2000) ** 2  # classical: k = 4
    assert analyse(wire, PanelLoad(sigma_1=sigma, sigma_2=sigma), [Imperfection(0.1)]).subcritical is subcritical


def test_naming_the_edges_the_other_way_round_changes_nothing():
    mirrored = bond_stresses(replace(WEB, b_1=WEB.b - WEB.b_1), sigma_1=-60, sigma_2=120, tau=30)
    assert u(mirrored) == pytest.approx(u(bond_stresses(WEB, **LOAD)), rel=0.01)


def test_no_load_gives_no_stress():
    found = bond_stresses(WEB, sigma_1=0, sigma_2=0)
    assert (found.converged, u(found)) == (True, 0)


def test_refinement_converges():
    values = [u(analyse(WEB, PanelLoad(**LOAD), [Imperfection(7.5)], refinement=r)) for r in (1, 2, 3)]
    assert values[0] == pytest.approx(values[2], rel=0.12)
    assert values[1] == pytest.approx(values[2], rel=0.03)


def test_the_trends_are_those_of_the_thesis():
    # Tables 7.1, 7.3 and 7.10: a thinner bond and a longer gap raise the peel, and holding the end down lowers it.
    def peel(**change):
        return analyse(replace(WEB, **change), PanelLoad(**LOAD), [Imperfection(7.5)]).peel[0, 0].max()

    assert peel(held_down=True) < peel() / 4
    assert peel(gap=0) < peel() < min(peel(t_a=2), peel(gap=36))


def test_a_straight_stiffener_thins_the_bond_where_the_plate_bows_towards_it():
    assert [Imperfection(bow).mid_thickness(WEB) for bow in (-7.5, 1, 7.5)] == [11.5, 3, 0.3]


def test_no_solid_model_within_the_range_is_above_the_factored_model():
    for row in bond_solid_fe.rows():
        if row.defines_range:
            assert MODEL_FACTOR * min(row.ratios.values()) >= 1, row.case


def test_no_fe_value_of_the_thesis_is_above_the_design_value():
    assert [row for row in stiffener_bond.model_rows() if row.design < row.fe] == []


def test_the_limits_claim_no_more_than_was_compared():
    compared = [measures(row.stresses) for row in bond_solid_fe.rows() if row.defines_range]
    for name, (low, high) in LIMITS.items():
        values = [each[name] for each in compared]
        assert high <= max(values) * 1.001, name
        # Towards no load the response only becomes more nearly linear.
        assert low >= min(values) * 0.999 or name.startswith(("largest plate", "plate shear", "added")), name


def test_the_web_of_the_thesis_example_is_in_range():
    assert outside_compared_range(bond_stresses(WEB, **LOAD), f_y=235) == ()


@pytest.mark.parametrize(
    ("change", "load", "reason"),
    [
        ({"wall": None, "width": 35}, {}, "hollow"),
        ({"held_down": True}, {}, "held down"),
        ({"ends_clamped": True}, {}, "hinged"),
        ({"E": 70000}, {}, "steel"),
        ({"t_a": 0.3}, {}, "thickness at the ends"),
        ({"gap": 50}, {}, "end gap"),
        ({"G_a": 1240}, {}, "Poisson"),
        ({"bow": 30}, {}, "bow"),
        ({}, {"sigma_z": 5}, "transverse"),
        ({}, {"tau": 140}, "critical"),
        ({}, {"sigma_1": 230}, "yields"),
    ],
)
def test_leaving_the_range_is_named(change, load, reason):
    reasons = outside_compared_range(bond_stresses(replace(WEB, **change), **LOAD | load), f_y=235)
    assert any(reason in text for text in reasons)


def test_a_chosen_imperfection_or_a_failed_iteration_cannot_pass():
    assert outside_compared_range(analyse(WEB, PanelLoad(**LOAD), [Imperfection()]), f_y=235)
    assert outside_compared_range(replace(bond_stresses(WEB, **LOAD), converged=False), f_y=235)


@pytest.mark.parametrize("name", ["a", "b", "t", "b_1", "width", "height", "wall", "t_a", "t_a_mid", "E_a", "G_a", "E"])
@pytest.mark.parametrize("value", [0, -1, math.inf, math.nan])
def test_impossible_sizes_are_refused(name, value):
    with pytest.raises(RangeError, match=name):
        replace(WEB, **{name: value})


@pytest.mark.parametrize("change", [{"wall": 70}, {"b_1": 50}, {"gap": 1000}, {"corner_radius": 70}, {"G_a": 800}])
def test_impossible_combinations_are_refused(change):
    with pytest.raises(RangeError):
        bond_stresses(replace(WEB, **change), **LOAD)


@pytest.mark.parametrize("value", [math.nan, math.inf, 1e200])
def test_an_impossible_load_is_refused(value):
    with pytest.raises(RangeError, match="sigma_1"):
        bond_stresses(WEB, sigma_1=value, sigma_2=0)


@settings(max_examples=25, deadline=None)
@given(
    t=st.floats(3, 40),
    a=st.floats(500, 12000),
    b_1=st.floats(70, 1930),
    gap=st.floats(0, 100),
    wall=st.none() | st.floats(2, 30),
    corner_radius=st.floats(0, 60),
    t_a=st.floats(0.05, 20),
)
def test_any_buildable_panel_gives_finite_stresses(**sizes):
    found = bond_stresses(replace(WEB, **sizes), sigma_1=3, sigma_2=-1, tau=1)
    assert np.isfinite([found.peel, found.shear]).all()
    assert u(found) > 0
