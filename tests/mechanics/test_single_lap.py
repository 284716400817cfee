import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson

from bondplugin.mechanics import single_lap as sl
from bondplugin.mechanics.guards import RangeError

LAP = sl.SingleLap(overlap=25, t=2, E=210000, nu=0.3, t_a=0.2, G_a=714, E_a=2000)
STRESSES = [sl.goland_reissner_shear, sl.goland_reissner_peel, sl.hart_smith_shear, sl.hart_smith_peel]


@given(overlap=st.floats(2, 200), t=st.floats(1, 10), P=st.floats(1, 2000))
def test_shear_balances_the_load(overlap, t, P):
    lap, x = replace(LAP, overlap=overlap, t=t), np.linspace(-overlap / 2, overlap / 2, 2001)
    for shear in (sl.goland_reissner_shear, sl.hart_smith_shear):
        assert simpson(shear(lap, P=P, x=x), x=x) == pytest.approx(P, rel=1e-5)


def test_goland_reissner_peel_balances_the_shear_force_at_the_end():
    # Equilibrium of one adherend: V = k P sqrt(P/D) t/2.
    x, P = np.linspace(-LAP.c, LAP.c, 2001), 300
    V = sl.goland_reissner_moment_factor(LAP, P=P) * P * math.sqrt(P / LAP.D) * LAP.t / 2
    assert simpson(sl.goland_reissner_peel(LAP, P=P, x=x), x=x) == pytest.approx(V, rel=1e-6)


def test_hart_smith_peel_of_a_long_overlap_has_no_resultant():
    lap, x = replace(LAP, overlap=100), np.linspace(-50, 50, 4001)
    assert simpson(sl.hart_smith_peel(lap, P=300, x=x), x=x) == pytest.approx(0, abs=1e-4)


def test_the_two_theories_agree_for_a_thin_bond_at_no_load():
    # With nu = 0, k = 1 and t_a/t -> 0 the two formulas are the same.
    lap = replace(LAP, nu=0, t_a=1e-7, G_a=1e-3)
    assert sl.hart_smith_concentration(lap, P=0) == pytest.approx(sl.goland_reissner_concentration(lap, P=0))


@pytest.mark.parametrize("stress", STRESSES)
def test_a_very_long_overlap_does_not_overflow(stress):
    values = stress(replace(LAP, overlap=1e5), P=300, x=np.linspace(-5e4, 5e4, 11))
    assert np.isfinite(values).all()
    assert values[0] == pytest.approx(values[-1])
    assert values[-1] == values.max() > 0


@pytest.mark.parametrize("stress", STRESSES)
def test_loads_and_positions_broadcast(stress):
    table = stress(LAP, P=np.array([[100], [300]]), x=[0, 5, LAP.c])
    assert table.shape == (2, 3)
    assert table[1, 2] == pytest.approx(stress(LAP, P=300))


@pytest.mark.parametrize("stress", STRESSES)
@pytest.mark.parametrize("bad", [{"P": -1}, {"P": math.nan}, {"P": 1, "x": 13}, {"P": 1, "x": math.nan}])
def test_bad_load_or_position_is_refused(stress, bad):
    with pytest.raises(RangeError):
        stress(LAP, **bad)


def test_peel_needs_the_adhesive_modulus():
    with pytest.raises(RangeError, match="E_a"):
        sl.hart_smith_peel(replace(LAP, E_a=None), P=1)
