import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.codes.en1993_1_1_2005 import IMPERFECTION_FACTORS, chi
from bondplugin.mechanics.guards import RangeError

slenderness = st.floats(0, 6)
ratios = st.floats(-3, 1)


@pytest.mark.parametrize(("psi", "k"), [(1, 4.0), (0, 7.81), (-1, 23.9), (-2, 53.82)])
def test_k_sigma_meets_the_table(psi, k):
    # EN 1993-1-5, Table 4.1; 5.98·3² at -2
    assert en.k_sigma(psi=psi) == pytest.approx(k, rel=1e-3)


@pytest.mark.parametrize(("alpha", "k"), [(0.5, 6.25), (1, 4), (math.sqrt(2), 4.5), (3, 4)])
def test_k_sigma_follows_the_garland_curve(alpha, k):
    # (m/α + α/m)² by hand
    assert en.k_sigma_uniform(alpha=alpha) == pytest.approx(k)


def test_k_tau_on_each_branch():
    # Eq. (A.5) and (A.6) by hand, with J = 8
    assert [en.k_tau(alpha=alpha) for alpha in (0.5, 1, 2)] == pytest.approx([25.36, 9.34, 6.34])
    stiffened = {"I_sl": 8e6, "b": 1000, "t": 10}
    assert en.k_tau_stiffened(alpha=2, count=2, **stiffened) == pytest.approx(4.1 + 7.74 / 4 + 4.4)
    assert en.k_tau_stiffened(alpha=2, count=3, **stiffened) == pytest.approx(6.34 + 2.25 * 8**0.75)
    assert en.k_tau_stiffened(alpha=4, count=1, **stiffened) == pytest.approx(5.59 + 4.2)


def test_the_two_branches_of_the_supported_column_meet():
    section = {"I_sl": 2e7, "b_1": 600, "b_2": 1400, "t": 12}
    a_c = en.a_c(**section)
    short, long = (en.sigma_cr_sl(a=a_c * f, A_sl=1e4, E=210000, nu=0.3, **section) for f in (0.999, 1.001))
    assert short == pytest.approx(long, rel=0.005)


def test_gross_strips():
    # Figure A.1 by hand: half in uniform compression, then ψ = 0.5 from each side, then a change of sign
    pairs = [(1, 1), (1, 2), (2, 1), (1, -1)]
    widths = [en.gross_strip(b_i=900, sigma_stiffener=here, sigma_far=far) for here, far in pairs]
    assert widths == pytest.approx([450, 500, 400, 180])


@pytest.mark.parametrize(
    ("curve", "value"), [("a0", 0.7253), ("a", 0.6656), ("b", 0.597), ("c", 0.5399), ("d", 0.4671)]
)
def test_buckling_curves(curve, value):
    # Eq. (6.49) of EN 1993-1-1 by hand, at a slenderness of 1
    assert chi(lambda_bar=1, alpha=IMPERFECTION_FACTORS[curve]) == pytest.approx(value, abs=1e-4)


def test_chi_w_on_each_branch():
    # Table 5.1 by hand
    found = [en.chi_w(lambda_w=x, eta=1.2, rigid_end_post=rigid) for x in (0.5, 1, 2) for rigid in (True, False)]
    assert found == pytest.approx([1.2, 1.2, 0.83, 0.83, 1.37 / 2.7, 0.415])


@given(slenderness, st.floats(0, 2), ratios)
def test_no_reduction_rises_with_slenderness(x, more, psi):
    for curve in (
        lambda x: en.rho_internal(lambda_p=x, psi=psi),
        lambda x: en.rho_outstand(lambda_p=x),
        lambda x: en.rho_annex_b(lambda_p=x, alpha_p=0.34, lambda_p0=en.lambda_p0(psi=psi)),
        lambda x: chi(lambda_bar=x, alpha=0.49),
    ):
        assert 0 < curve(x + more) <= curve(x) + 1e-12 <= 1 + 1e-12


@given(st.floats(0.1, 100), ratios)
def test_one_stress_alone_keeps_its_critical_factor(alpha, psi):
    assert en.alpha_cr(alpha_cr_x=alpha, psi_x=psi) == pytest.approx(alpha)
    assert en.alpha_cr(alpha_cr_tau=alpha) == pytest.approx(alpha)


def test_biaxial_compression_takes_the_factor_v():
    # By hand: 200² + 100² − 0.25·200·100
    assert en.sigma_eq(sigma_x=100, sigma_z=50, tau=0, rho_x=0.5, rho_z=0.5) == pytest.approx(math.sqrt(45000))


@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf])
def test_impossible_sizes_are_refused(bad):
    with pytest.raises(RangeError):
        en.sigma_E(t=bad, b=1000, E=210000, nu=0.3)
    with pytest.raises(RangeError):
        en.k_tau(alpha=bad)
