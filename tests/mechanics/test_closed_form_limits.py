"""Terms and branches of the closed forms that no reference case reaches. Values are the named formula, by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from bondplugin.mechanics import concrete_anchorage as models
from bondplugin.mechanics.double_lap import DoubleLap, Taper
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.ranisch import Ranisch
from bondplugin.mechanics.sections import AreaProperties
from bondplugin.mechanics.shear_flow import BuiltUp, Component, Interface
from bondplugin.mechanics.tension_member import PlatedTie

PLATE = models.Anchorage(b=100, t=5, l=250, E=200e3, b_c=400, t_c=100, f_c=27)  # E t = 10⁶


def test_fib_bulletin_14_and_the_model_code():
    # l_e = √(10⁶/4) = 500, so the length factor is 0.5 · 1.5.
    long = 0.64 * 100 * math.sqrt(2e6)
    found = PLATE.fib_bulletin_14(f_ct=2, a=0.9, k_c=0.67)
    assert found == approx(0.9 * 0.67 * 1.06 * math.sqrt(5 / 3 / 1.25) * long * 0.75)
    assert replace(PLATE, b_c=100).fib_bulletin_14(f_ct=2) == approx(long * 0.75)
    found = PLATE.model_code(k=models.MODEL_CODE_CHARACTERISTIC, f_ct=2)
    assert found == approx(0.17 * math.sqrt(1.4) * 100 * math.sqrt(2e6 * 9) * 0.75)


def test_the_dafstb_guideline_and_annex_j():
    # τ_k = 0.366 · 0.85 · 9 = 2.7999, l_e = 1.773 √(201000/2.7999) = 475.06, and 0.52625 · 1.47375 = 0.77556
    assert PLATE.dafstb(f_s=3, alpha_cc=0.85, alpha_ct=0.85) == approx(100 * 750.19 * 0.77556, rel=1e-4)
    assert PLATE.annex_j(f_s=3) == approx(0.2 * 100 * 3000 * 0.75)  # l_e = 1.5 · 1000/3


def test_the_cap_on_the_mean_stress_of_a_short_bond():
    short = replace(PLATE, l=20, f_c=26.4)
    assert short.Z_R() == approx(3.5 * 100 * 20)


@pytest.mark.parametrize(
    "change", [{"l": 10}, {"l": 350}, {"l": 10, "t": 1, "f_c": 56}, {"l": 100, "b_c": 100}], ids=str
)
def test_the_required_length_undoes_the_resistance_whichever_formula_governs(change):
    plate = replace(PLATE, **{"f_c": 40} | change)
    assert plate.required_length(Z_Rk=plate.Z_Rk()) == approx(plate.l)


@pytest.mark.parametrize("printed", [True, False])
def test_ranischs_stresses_balance_the_force_and_peak_at_the_end_of_the_softened_zone(printed):
    joint = Ranisch(b=100, t=5, l=60, A_b=15e3, d=2, G=1540)
    Z = 0.97 * joint.Z_5_23(printed=printed)
    assert 0.97 * replace(joint, d=1, G=770).Z_5_23(printed=printed) == approx(Z)  # only G/d counts
    assert joint.Z_5_38() == approx(replace(joint, d=1, G=770).Z_5_38())
    x = np.linspace(0, 60, 6001)
    tau = joint.tau(x, Z=Z, printed=printed)
    assert 100 * np.trapezoid(tau, x) == approx(Z, rel=1e-4)
    x_1 = joint.softened_length(Z=Z, printed=printed)
    assert joint.tau(x_1 + np.array([-1e-6, 1e-6]), Z=Z, printed=printed) == approx([8, 8])


def test_a_plated_tie_before_it_cracks_and_when_it_yields():
    # Ranisch (6.1) and (6.4), with μ = 0.02 and n μ = 0.16
    tie = PlatedTie(A_b=50e3, A_s=400, A_L=600, E=200e3, n=8, f_ct=2, f_y=240)
    assert (tie.K_I, tie.cracking_force) == approx((25e3 * 57e3, 116e3))
    assert (tie.K_II(N=50e3), tie.k_D(strain=1e-5)) == approx((25e3 * 58e3, 1))
    at_yield = 240 / 200e3 * (1 - 4 * 1.16 / 4.8**2)
    assert tie.mean_strain(N=240e3) == approx(at_yield)
    assert tie.k_D(strain=0.999 * at_yield) == approx(240e3 / at_yield / (25e3 * 58e3), rel=1e-3)
    with pytest.raises(RangeError):
        tie.k_D(strain=1.001 * at_yield)
    assert tie.crack_spacing_parameter(u_s=100, u_L=300) == approx(4 * 1000 / (0.02 * 400))


def test_a_blunt_taper():
    assert Taper(tip=1, length=20).thickness(3, np.array([0, 10, 30])) == approx([1, 2, 3])


@pytest.mark.parametrize("taper", [None, Taper(tip=3, length=10)])
def test_the_share_of_the_force_in_a_strap(taper):
    # Szépe and Platthy (1), for equal plates: 1/2 + sinh(λ (a/2 - x))/(2 sinh(λ a/2)), here with λ a = 4.
    x, _, share = DoubleLap(a=100, s_1=3, s_2=3, E_1=2e5, E_2=2e5, c=480, taper_1=taper).distribution()
    assert share == approx(0.5 + np.sinh(0.04 * (50 - x)) / (2 * math.sinh(2)), abs=2e-3)


def test_a_box_shares_its_flow_equally_only_if_it_is_symmetric():
    def box(E=2e5, b=10, z=0.0, y=0.0):
        flanges = [Component.rectangle(b=100, h=10, z=side * 55, E=2e5, y=30) for side in (1, -1)]
        webs = [
            Component.rectangle(b=10, h=100, z=0, E=2e5, y=-15),
            Component.rectangle(b=b, h=100, z=z, E=E, y=75 + y),
        ]
        return BuiltUp(flanges + webs, [Interface(flange, web) for flange in (0, 1) for web in (2, 3)])

    I = (100 * 120**3 - 80 * 100**3) / 12
    assert box().flows(V=1e3) == approx([1e3 * 55e3 / I / 2] * 4)
    assert box(z=0.01, E=2.0001e5, b=10.001).flows(V=1e3) == approx(box().flows(V=1e3), rel=1e-3)
    assert box().stiffness[1] == approx(2e5 * (120 * 100**3 - 100 * 80**3) / 12)
    for change in ({"E": 1.9e5}, {"b": 11}, {"z": 2}, {"y": -2}):
        with pytest.raises(RangeError):
            box(**change).flows(V=1e3)


def test_a_hat_joined_in_two_lines_is_covered_only_on_the_axis_of_symmetry():
    def hat(y, lines):
        parts = [Component.rectangle(b=200, h=10, z=0, E=1), Component.rectangle(b=20, h=50, z=30, E=1, y=y)]
        return BuiltUp(parts, [Interface(0, 1, lines)]).first_moments()

    assert hat(0, 2) == approx([2000 * 10])
    for y, lines in ((0, 3), (20, 2)):
        with pytest.raises(RangeError):
            hat(y, lines)


def test_two_angles_are_mirror_images_only_if_they_point_opposite_ways():
    def box(second):
        flanges = [Component.rectangle(b=100, h=10, z=z, E=1) for z in (55, -55)]
        angles = [Component(AreaProperties(1e3, y, 0, 8e5, 1e5, I_yz), 1) for y, I_yz in ((-40, 1e5), (40, second))]
        return BuiltUp(flanges + angles, [Interface(flange, web) for flange in (0, 1) for web in (2, 3)])

    assert box(-1.001e5).first_moments() == approx([55e3 / 2] * 4)
    with pytest.raises(RangeError):
        box(1e5).first_moments()
