import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import simpson

from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.plated_beam import Member, PlatedBeam, deng_lee_moy, equivalent_load, smith_teng

PLATE, FLAT = Member(E=210000, A=2300, I=19167, y=5), Member(E=210000, A=1650, I=415940, y=27.5)
BEAM = PlatedBeam(first=PLATE, second=FLAT, span=1400, gap=30, b_a=30, t_a=2, E_a=2480, G_a=873.24)


@pytest.mark.parametrize("method", [deng_lee_moy, smith_teng])
def test_shear_is_antisymmetric_and_peel_symmetric(method):
    tau, sigma = method(BEAM, q=6, x=np.linspace(0, BEAM.length, 41))
    assert tau == pytest.approx(-tau[::-1], abs=1e-9)
    assert sigma == pytest.approx(sigma[::-1])


def test_peel_has_next_to_no_resultant():
    # Member 2 has no support and no load of its own. The closed form drops small terms.
    x = np.linspace(0, BEAM.length / 2, 4001)
    sigma = deng_lee_moy(BEAM, q=6, x=x)[1]
    assert abs(simpson(sigma, x=x)) < 0.03 * simpson(np.abs(sigma), x=x)


def test_thermal_misfit_gives_the_shear_lag_value():
    # With no load the shear equation is tau'' = lambda^2 tau, with tau'(0) = -G_a misfit/t_a.
    lam = math.sqrt(873.24 * 15 * (32.5 * 5 / PLATE.D + BEAM.axial_flexibility))
    assert deng_lee_moy(BEAM, q=0, misfit=1e-4)[0] == pytest.approx(873.24 / 2 * 1e-4 / lam)


def test_a_very_long_beam_does_not_overflow():
    assert np.isfinite(deng_lee_moy(replace(BEAM, span=1e6), q=1e-3, x=[0, 5e5])).all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: replace(BEAM, gap=700),
        lambda: replace(BEAM, t_a=0),
        lambda: deng_lee_moy(replace(BEAM, span=100), q=6),
        lambda: deng_lee_moy(BEAM, q=math.nan),
        lambda: deng_lee_moy(BEAM, q=6, x=-1),
        lambda: equivalent_load(N=1e5, w_0=3, a=1400, n=1),
    ],
)
def test_input_outside_the_range_is_refused(call):
    with pytest.raises(RangeError):
        call()
