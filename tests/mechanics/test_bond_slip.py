"""The nonlinear solver against closed forms that share no code with it."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.mechanics.bond_slip import BondLaw, BondSlip, long_joint_capacity
from bondplugin.mechanics.concrete_anchorage import Yuan
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.ranisch import Ranisch
from bondplugin.mechanics.shear_lag import ShearLag

LAW = BondLaw((0.02, 0.2), (5.0, 0.0))
BARS = {"b": 100.0, "EA_1": 1e8, "EA_2": 4e8}


def spread(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


ratios = st.just(1.0) | spread(0.05, 20)
arrangements = st.sampled_from(["pull-pull", "push-pull"])


def length(lambda_l, k, ratio):
    return lambda_l / math.sqrt(k * 100 * (1 + ratio) / 1e8)


@given(k=spread(20, 2000), ratio=ratios, lambda_l=spread(0.1, 1500), arrangement=arrangements)
def test_a_linear_law_gives_volkersen(k, ratio, lambda_l, arrangement):
    l = length(lambda_l, k, ratio)
    law = BondLaw.brittle(k=k, tau_f=10)
    state = BondSlip(law=law, l=l, b=100, EA_1=1e8, EA_2=1e8 / ratio, arrangement=arrangement).capacity()
    closed = ShearLag(k=k, S_1=1e6 / ratio, S_2=1e6, l=l, arrangement=arrangement)
    assert state.force == pytest.approx(10 * 100 * l / closed.kappa, rel=5e-3)


@given(k=spread(20, 2000), ratio=ratios, lambda_l=spread(0.1, 1100), ductility=spread(1.1, 60))
def test_push_pull_gives_yuan(k, ratio, lambda_l, ductility):
    l, s_1, bars = length(lambda_l, k, ratio), 5 / k, {"b": 100, "EA_1": 1e8, "EA_2": 1e8 / ratio}
    state = BondSlip(law=BondLaw((s_1, s_1 * ductility), (5, 0)), l=l, arrangement="push-pull", **bars).capacity()
    assert state.force == pytest.approx(Yuan(tau_1=5, s_1=s_1, s_f=s_1 * ductility, **bars).peak(l=l), rel=5e-3)


@given(ratio=ratios, lambda_l=spread(80, 1100), plateau=spread(1.1, 5), fall=spread(1.2, 4), arrangement=arrangements)
def test_a_long_joint_gives_the_energy_balance_for_any_law(ratio, lambda_l, plateau, fall, arrangement):
    law = BondLaw((0.02, 0.02 * plateau, 0.02 * plateau * fall), (5, 5, 0))
    bars = {"b": 100, "EA_1": 1e8, "EA_2": 1e8 / ratio, "arrangement": arrangement}
    state = BondSlip(law=law, l=length(lambda_l, 250, ratio), **bars).capacity()
    assert state.force == pytest.approx(long_joint_capacity(G_f=law.G_f, **bars), rel=5e-3)


@given(t=st.floats(2.5, 6), l=st.floats(60, 1500))
def test_pull_pull_gives_ranisch_with_the_right_sign(t, l):
    plate = Ranisch(b=100, t=t, l=l, A_b=20_000)
    assert plate.joint().capacity().force == pytest.approx(plate.Z_5_23(printed=False), rel=5e-3)


@given(ratio=ratios, l=spread(20, 1000), arrangement=arrangements)
def test_the_whole_curve_ends_unloaded(ratio, l, arrangement):
    joint = BondSlip(law=LAW, l=l, b=100, EA_1=1e8, EA_2=1e8 / ratio, arrangement=arrangement)
    curve = joint.curve()
    assert curve.complete
    assert abs(curve.force[-1]) < 1e-6 * curve.force.max()
    assert joint.capacity().force <= curve.force.max() <= 1.02 * joint.capacity().force


def test_a_long_joint_snaps_back():
    slip = BondSlip(law=LAW, l=1000, arrangement="push-pull", **BARS).curve().slip_0
    assert slip.max() > 4 * LAW.slip[-1]
    assert slip[-1] == pytest.approx(LAW.slip[-1])


def test_a_short_plastic_joint_carries_its_whole_area():
    joint = BondSlip(law=BondLaw((0.02, 1.0, 2.0), (5, 5, 0)), l=50, **BARS)
    assert joint.capacity().force == pytest.approx(5 * 100 * 50)
    assert joint.curve().complete


def test_a_softened_state_with_varying_width_is_in_equilibrium():
    def b(x):
        return 100 - x / 5

    state = BondSlip(law=LAW, l=300, b=b, EA_1=lambda x: 1e6 * b(x), EA_2=4e8).at(70e3)
    assert state.slip[0] > LAW.slip[0]
    assert np.trapezoid(b(state.x) * state.tau, state.x) == pytest.approx(70e3, rel=1e-3)
    assert state.N[[0, -1]] == pytest.approx([70e3, 0], abs=1e-3)


def test_the_error_falls_with_the_square_of_the_element_length():
    exact = 5 * 100 * 300 / ShearLag(k=250, S_1=1e6, S_2=4e6, l=300).kappa
    law = BondLaw.brittle(k=250, tau_f=5)
    coarse, fine = (BondSlip(law=law, l=300, elements=n, **BARS).capacity().force - exact for n in (40, 80))
    assert coarse / fine == pytest.approx(4, rel=0.02)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: BondLaw((0.2, 0.1), (5, 0)),
        lambda: BondLaw((0.1,), (math.nan,)),
        lambda: BondLaw((0.1, 0.2), (5,)),
        lambda: BondLaw.bilinear(k=10, tau_f=5, G_f=1),
        lambda: BondSlip(law=LAW, l=0, **BARS),
        lambda: BondSlip(law=LAW, l=1e9, **BARS),
        lambda: BondSlip(law=LAW, l=100, b=lambda x: 50 - x, EA_1=1e8, EA_2=1e8),
        lambda: BondSlip(law=LAW, l=100, **BARS).at(1e6),
    ],
)
def test_impossible_input_is_refused(attempt):
    with pytest.raises(RangeError):
        attempt()
