"""Both sides of each branch of EN 1993-1-5:2006. Expected values are the named table or equation, worked by hand."""

import math

import pytest
from pytest import approx

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.mechanics.guards import RangeError

ROOT_3 = math.sqrt(3)


def test_buckling_factors_of_tables_4_1_and_4_2():
    found = [en.k_sigma(psi=psi) for psi in (0.95, 0.05, 0, -0.5, -1, -1.1, -3)]
    assert found == approx([4.1, 8.2 / 1.1, 7.81, 7.81 + 3.145 + 2.445, 23.88, 5.98 * 4.41, 5.98 * 16])
    assert en.K_SIGMA_OUTSTAND == 0.43
    for psi in (1.01, -3.01):
        with pytest.raises(RangeError):
            en.k_sigma(psi=psi)


def test_shear_buckling_factors_of_equations_a5_and_a6():
    assert [en.k_tau(alpha=alpha) for alpha in (0.9, 1.1)] == approx([4 + 5.34 / 0.81, 5.34 + 4 / 1.21])
    found = [en.k_tau_stiffened(alpha=alpha, count=2, I_sl=8e6, b=1000, t=10) for alpha in (2.9, 3)]  # J = 8
    assert found == approx([4.1 + 7.74 / 8.41 + 4.4, 5.34 + 4 / 9 + 1.0 * 8**0.75])


def test_gross_strips_of_figure_a1():
    found = [en.gross_strip(b_i=900, sigma_stiffener=100, sigma_far=far) for far in (125, 80, 0, -25)]
    assert found == approx([900 * 2.2 / 4.2, 900 * 2 / 4.2, 360, 0.4 * 720])


def test_effective_widths_of_table_4_1():
    found = [width for psi in (1, 0.5, 0, -0.5) for width in en.effective_widths(b=900, psi=psi, rho=0.5)]
    assert found == approx([225, 225, 200, 250, 180, 270, 120, 180])


def test_shear_resistance_and_its_interaction_of_equations_5_2_and_7_1():
    assert en.V_bw_Rd(chi_w=0.5, f_y=220, h_w=1000, t=10, gamma_M1=1.1) == approx(1e6 / ROOT_3)
    found = [en.bending_and_shear(eta_1=0.6, eta_3=eta_3, flange_share=0.2) for eta_3 in (0.3, 0.5, 0.75)]
    assert found == approx([0.6, 0.6, 0.6 + 0.8 * 0.25])


@pytest.mark.parametrize(
    ("x", "z", "square"),
    [(1, 1, 4 + 16 - 1), (1, -1, 4 + 1 + 2), (-1, 1, 1 + 16 + 4), (-1, -1, 1), (1, 0, 4), (0, 1, 16)],
)
def test_equation_10_5_reduces_compression_only(x, z, square):
    stresses = {"sigma_x": x / 2, "sigma_z": z / 2, "tau": 0.4}
    assert en.sigma_eq(**stresses, rho_x=0.5, rho_z=0.25, chi_w=0.8) == approx(math.sqrt(square + 3) / 2)


def test_load_factors_of_equations_10_2_and_10_6():
    # h = 1.5/8 + 0.5/16 = 7/32; under the root 49/1024 + 1/16 + 3/64 + 1/25.
    found = en.alpha_cr(alpha_cr_x=2, alpha_cr_z=4, alpha_cr_tau=5, psi_x=0.5, psi_z=-0.5)
    assert 1 / found == approx(7 / 32 + math.sqrt(161 / 1024 + 0.04))
    assert en.alpha_cr() == math.inf
    assert en.lambda_p(alpha_ult=2, alpha_cr=math.inf) == 0
    with pytest.raises(RangeError):
        en.alpha_cr(alpha_cr_x=0)


def test_where_the_reduction_curves_leave_their_plateaus():
    # Eq. (4.2), (4.3) and Table B.1
    assert [en.lambda_p_limit(psi=psi) for psi in (1, -1)] == approx([0.5 + 0.03**0.5, 0.5 + 0.14**0.5])
    assert [en.rho_internal(lambda_p=x, psi=1) for x in (0.1, 0.67, 0.68)] == approx([1, 1, 0.46 / 0.68**2])
    assert [en.rho_outstand(lambda_p=x) for x in (0.1, 0.748, 0.75, 2)] == approx([1, 1, 0.562 / 0.5625, 0.453])
    assert [en.lambda_p0(psi=psi) for psi in (0, -0.01)] == [0.7, 0.8]
    assert (en.LAMBDA_P0_TRANSVERSE, en.ALPHA_P_ROLLED, en.ALPHA_P_WELDED) == (0.8, 0.13, 0.34)
    assert [en.xi(sigma_cr_p=x, sigma_cr_c=100) for x in (50, 150, 250)] == [0, 0.5, 1]  # 4.5.4(1)


def test_limits_of_table_5_1():
    assert [en.eta(f_y=f_y) for f_y in (460, 460.5)] == [1.2, 1.0]
    assert en.lambda_w(f_y=240, tau_cr=60) == approx(1.52)
    found = [en.chi_w(lambda_w=x, eta=1.2, rigid_end_post=True) for x in (0.69, 0.70, 1.07, 1.08)]
    assert found == approx([1.2, 0.83 / 0.7, 0.83 / 1.07, 1.37 / 1.78])


def test_torsion_of_open_stiffeners_of_equations_9_3_and_9_4():
    assert en.contributing_width(t=10, f_y=940) == approx(75)
    assert en.torsion_ratio_min(f_y=210, E=210e3) == approx(0.0053)
    found = en.sigma_cr_torsion(I_T=1e4, I_w=2e9, I_p=4e6, length=1000 * math.pi, E=2e5, G=8e4)
    assert found == approx((8e8 + 4e8) / 4e6)


def test_transverse_stiffeners_of_9_2_1_and_9_3_3():
    found = [en.I_st_min(a=a, h_w=1000, t=10) for a in (1400, 1420)]
    assert found == approx([1.5e6 / 1.96, 0.75e6])
    found = [en.sigma_m(N_Ed=1e6, b=1000, a_1=1000, a_2=2000, column_to_plate=x) for x in (0.4, 0.8, 1.2)]
    assert found == approx([0.75, 1.2, 1.5])
    assert en.w_0_transverse(a_1=1500, a_2=900, b=1200) == approx(3)
    web = {"lambda_w": 3, "f_y": 99 * ROOT_3, "h_w": 1000, "t": 10, "gamma_M1": 1.1}  # buckles at 100 kN
    assert [en.N_st_tension_field(V_Ed=V, **web) for V in (90e3, 150e3)] == approx([0, 50e3])


def test_the_relative_stiffness_of_a1():
    assert en.gamma_sl(I_sl=8e6, b=2000, t=10) == approx(10.92 * 4)
