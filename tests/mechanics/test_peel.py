import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson

from bondplugin.mechanics import peel
from bondplugin.mechanics.engineering_estimate import EngineeringEstimate
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.shear_lag import ShearLag


def arm(l, k=65.3):
    return peel.ArmPeel(bond=ShearLag(k=k, S_1=291500.0, S_2=525000.0, l=l), p=333.0, K_n=500.0, E_1=11000.0, t_1=26.5)


@given(st.floats(0.003, 0.1), st.floats(20, 300), st.floats(1, 1e4), st.floats(1, 1e6))
def test_the_bed_balances_the_end_shear_and_moment(beta, l, V, M):
    s = np.linspace(0, l, 2001)
    sigma = peel.sigma_any_length(s, V=V, M=M, b=100.0, l=l, beta=beta)
    assert 100 * simpson(sigma, x=s) == pytest.approx(V, abs=1e-6 * (V + M / l))
    assert -100 * simpson(sigma * s, x=s) == pytest.approx(M, abs=1e-6 * (V * l + M))
    assert np.abs(sigma).max() == pytest.approx(peel.sigma_end(V=V, M=M, b=100.0, l=l, beta=beta), rel=1e-6)


@pytest.mark.parametrize("beta", [1e-9, 0.99e-4, 1.01e-4])
def test_a_stiff_beam_bears_as_a_rigid_footing(beta):
    # Statics: 4 V/(b l) + 6 M/(b l²) for a force at the edge.
    assert peel.sigma_end(V=1e3, M=1e4, b=10.0, l=100.0, beta=beta) == pytest.approx(4.6, rel=1e-6)


@pytest.mark.parametrize("l", [500.0, 1e5, 1e9])
def test_a_long_beam_is_the_semi_infinite_one(l):
    s, load = np.linspace(0, 100, 11), {"V": 1e3, "M": 1e4, "b": 60.0, "beta": 0.05}
    assert peel.sigma_any_length(s, l=l, **load) == pytest.approx(peel.sigma_long(s, **load), abs=1e-8)
    assert peel.sigma_end(l=l, **load) == pytest.approx(peel.sigma_long(0.0, **load))


@given(st.floats(20, 400))
def test_peel_balances_the_eccentric_shear_on_the_arm(l):
    """The arm's moment at every section, by statics from the free end, must equal D w'' = D σ''/K_n."""
    joint = arm(l)
    s, sigma = joint.distribution(4001)
    tau = joint.bond.tau(l - s, p=joint.p)
    curvature = np.gradient(np.gradient(sigma, s), s) / joint.K_n
    for i in (1000, 2000, 3900):
        statics = 26.5 / 2 * simpson(tau[: i + 1], x=s[: i + 1]) - simpson((sigma * (s[i] - s))[: i + 1], x=s[: i + 1])
        assert 11000 * 26.5**3 / 12 * curvature[i] == pytest.approx(statics, abs=1e-4 * joint.p * 26.5 / 2)


def test_the_closed_form_holds_for_a_long_arm_and_refuses_a_short_one():
    assert arm(1e6).sigma_long(0.0) == pytest.approx(arm(1e6).sigma(0.0), rel=0.01)
    with pytest.raises(RangeError, match="closed form"):
        arm(50.0).sigma_long(0.0)


@given(st.floats(1e3, 1e5), st.floats(30, 300), st.floats(0, 1))
def test_the_estimate_is_in_equilibrium(F, l, share):
    estimate = EngineeringEstimate(F=F, b=60.0, l=l, t_1=26.5, share=share)
    s, tau, sigma = estimate.distribution()
    assert 2 * 60 * simpson(tau, x=s) == pytest.approx(F)
    assert -60 * simpson(sigma * s, x=s) == pytest.approx(share * estimate.M_0, abs=1e-6)
    assert sigma == pytest.approx(-sigma[::-1], abs=1e-9)
