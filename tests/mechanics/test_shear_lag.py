import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson, solve_bvp

from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.shear_lag import ShearLag, k_tom, k_volkersen, tau_restraint

stiffness = st.floats(5e4, 2e6)
bonds = st.builds(
    ShearLag,
    k=st.floats(1, 500),
    S_1=stiffness,
    S_2=stiffness,
    l=st.floats(5, 400),
    arrangement=st.sampled_from(["pull-pull", "push-pull"]),
)


@given(bonds)
def test_shear_balances_the_force_and_peaks_at_an_end(bond):
    x, tau = bond.distribution(p=300.0, points=2001)
    assert simpson(tau, x=x) == pytest.approx(300.0, rel=1e-6)
    assert tau.max() == pytest.approx(bond.peak(p=300.0))


@given(stiffness, stiffness)
def test_swapping_the_adherends_mirrors_the_distribution(S_1, S_2):
    one = ShearLag(k=65.0, S_1=S_1, S_2=S_2, l=120.0).distribution(p=1.0)[1]
    other = ShearLag(k=65.0, S_1=S_2, S_2=S_1, l=120.0).distribution(p=1.0)[1]
    assert one == pytest.approx(other[::-1])


@pytest.mark.parametrize("arrangement", ["pull-pull", "push-pull"])
def test_agrees_with_a_boundary_value_solution(arrangement):
    k, S_1, S_2, l, p = 65.0, 291500.0, 180000.0, 100.0, 333.0
    C = 1 / S_1 + 1 / S_2
    ends = (-p / S_1, p / S_2) if arrangement == "pull-pull" else (0.0, C * p)
    x = np.linspace(0, l, 51)
    slip = solve_bvp(
        lambda _, y: [y[1], k * C * y[0]], lambda a, b: [a[1] - ends[0], b[1] - ends[1]], x, np.zeros((2, 51)), tol=1e-9
    )
    ours = ShearLag(k=k, S_1=S_1, S_2=S_2, l=l, arrangement=arrangement).tau(x, p=p)
    assert ours == pytest.approx(k * slip.sol(x)[0], rel=1e-5)


@given(st.floats(1e4, 1e12))
def test_a_long_bond_tends_to_the_closed_form_limit_without_overflow(l):
    bond = ShearLag(k=400.0, S_1=3e5, S_2=5e5, l=l)
    with np.errstate(over="raise", invalid="raise"):
        assert np.isfinite(bond.distribution(p=1.0)[1]).all()
        assert bond.peak(p=1.0) == pytest.approx(bond.omega * 5 / 8)


def test_a_short_bond_is_uniform():
    assert ShearLag(k=1e-9, S_1=3e5, S_2=5e5, l=1e-6).kappa == pytest.approx(1.0, rel=1e-12)


def test_arrays_give_what_numbers_give():
    lengths = np.array([50.0, 100.0, 250.0])
    x, tau = ShearLag(k=65.0, S_1=3e5, S_2=5e5, l=lengths).distribution(p=10.0, points=5)
    for column, l in enumerate(lengths):
        assert tau[:, column] == pytest.approx(ShearLag(k=65.0, S_1=3e5, S_2=5e5, l=l).tau(x[:, column], p=10.0))


def test_tom_with_rigid_adherends_is_volkersen():
    assert k_tom(G_a=400, t_a=2, t_1=20, G_1=1e15, t_2=3, G_2=1e15) == pytest.approx(k_volkersen(G_a=400, t_a=2))


def test_restraint_of_a_short_bond_is_the_free_slip_at_its_end():
    assert tau_restraint(k=1.0, S_1=1e9, S_2=1e9, l=10.0, strain=1e-3) == pytest.approx(5e-3)


@pytest.mark.parametrize("bad", [0.0, -1.0, np.nan, np.inf])
@pytest.mark.parametrize("name", ["k", "S_1", "S_2", "l"])
def test_refuses_impossible_input(name, bad):
    with pytest.raises(RangeError, match=name):
        ShearLag(**{"k": 1.0, "S_1": 1.0, "S_2": 1.0, "l": 1.0, name: bad})


def test_refuses_a_point_off_the_bond_and_an_unknown_arrangement():
    with pytest.raises(RangeError, match="on the bond line"):
        ShearLag(k=1.0, S_1=1.0, S_2=1.0, l=1.0).tau(2.0, p=1.0)
    with pytest.raises(RangeError, match="arrangement"):
        ShearLag(k=1.0, S_1=1.0, S_2=1.0, l=1.0, arrangement="pull")
