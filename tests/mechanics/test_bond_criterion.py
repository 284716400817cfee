import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.mechanics.bond_criterion import failure_index, utilisation
from bondplugin.mechanics.guards import RangeError

R = {"R_sigma": 41, "R_tau": 19}


@given(sigma=st.floats(-100, 100), tau=st.floats(0.01, 100))
def test_stresses_divided_by_the_utilisation_lie_on_the_limit(sigma, tau):
    u = utilisation(sigma=sigma, tau=-tau, **R)
    assert failure_index(sigma=sigma / u, tau=tau / u, **R) == pytest.approx(1)


def test_compression_earns_no_credit():
    assert failure_index(sigma=-50, tau=19, **R) == 1


@pytest.mark.parametrize("bad", [{"sigma": math.nan}, {"sigma": -math.inf}, {"tau": math.nan}, {"R_tau": 0}])
def test_bad_input_is_refused(bad):
    with pytest.raises(RangeError):
        utilisation(**{"sigma": 1, "tau": 1, **R, **bad})
