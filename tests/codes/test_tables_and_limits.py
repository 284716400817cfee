"""Tables and short formulas of the Eurocodes. Expected values are the named table or equation, worked by hand."""

import math

import pytest
from pytest import approx

from bondplugin.codes import en1990_2002, en14358_2016
from bondplugin.codes import en1993_1_1_2005 as ec3
from bondplugin.codes import en1993_1_8_2005 as welds
from bondplugin.codes import en1995_1_1_2004 as ec5
from bondplugin.mechanics.guards import RangeError

DRY = [0.6, 0.7, 0.8, 0.9, 1.1]


@pytest.mark.parametrize(
    ("service_class", "k_mod", "k_def"), [(1, DRY, 0.6), (2, DRY, 0.8), (3, [0.5, 0.55, 0.65, 0.7, 0.9], 2.0)]
)
def test_en1995_tables_3_1_and_3_2(service_class, k_mod, k_def):
    durations = ("permanent", "long", "medium", "short", "instantaneous")
    assert [ec5.k_mod(duration=duration, service_class=service_class) for duration in durations] == k_mod
    assert ec5.k_def(service_class=service_class) == k_def


def test_en1995_block_shear_and_splitting():
    # (A.1), with the head and then the flanks the stronger
    found = [ec5.F_bs_Rk(A_net_t=100, A_net_v=area, f_t0_k=14, f_v_k=4) for area in (700, 800)]
    assert found == approx([2100, 2240])
    assert ec5.F_90_Rk(b=100, h_e=50, h=100) == approx(14e3)  # (8.4)
    with pytest.raises(RangeError):
        ec5.F_90_Rk(b=100, h_e=50, h=50)


def test_en1993_1_1_plateau():
    assert ec3.epsilon(f_y=235) == 1
    # (6.49) at 0.25: Φ = (1 + 0.49 · 0.05 + 0.0625)/2 = 0.5435
    assert [ec3.chi(lambda_bar=x, alpha=0.49) for x in (0.2, 0.25)] == approx([1, 1 / (0.5435 + 0.48259)], rel=1e-5)


def test_en1993_1_8_fillet_welds():
    # Table 4.1, 4.5.2 and 4.5.3.3
    found = [welds.beta_w(grade=grade) for grade in ("S235JR", "S275", "S355J2", "S420", "S460N")]
    assert found == [0.8, 0.85, 0.9, 1, 1]
    assert welds.LEAST_THROAT == 3
    assert welds.f_vw_d(f_u=450, beta_w=0.9, gamma_M2=1.25) == approx(400 / math.sqrt(3))


def test_en14358_takes_three_tests_and_a_scatter_of_five_percent_at_least():
    assert en14358_2016.characteristic([10, 10, 10]).value == approx(10 * math.exp(-0.05 * 25.5 / 8.1))
    assert en14358_2016.characteristic([8, 10, 12]).cov == approx(0.2)
    with pytest.raises(RangeError):
        en14358_2016.characteristic([10, 10])


def test_en1990_takes_three_tests_and_a_scatter_of_ten_percent_at_least():
    k = 2.920 * math.sqrt(4 / 3)  # Student's t at 95 % with two degrees of freedom; 3.37 in Table D1
    found = [en1990_2002.characteristic([10 - d, 10, 10 + d], distribution="normal").value for d in (0.5, 2.9)]
    assert found == approx([10 - k, 10 - 2.9 * k], abs=1e-3)
    assert en1990_2002.characteristic([10] * 3).value == approx(10 * math.exp(-k * math.log(1.01) ** 0.5), rel=1e-4)
    for results in ([10, 10], [7, 10, 13]):
        with pytest.raises(RangeError):
            en1990_2002.characteristic(results, distribution="normal")
