import math

import pytest

from bondplugin.materials.adhesives import PUBLISHED, Adhesive
from bondplugin.mechanics.guards import RangeError

TABLE = ((1.0, 24.0), (3.0, 20.0))


def test_shear_strength_is_interpolated_and_held_outside_the_table():
    glue = Adhesive("glue", "test", shear_strength_by_thickness=TABLE)
    assert [glue.shear_strength_at(t) for t in (0.5, 2, 8)] == [24, 22, 20]
    assert [glue.extrapolates(t) for t in (0.5, 1, 3, 8)] == [True, False, False, True]


def test_the_lower_of_table_and_single_value_holds():
    glue = Adhesive("glue", "test", shear_strength=21, shear_strength_by_thickness=TABLE)
    assert [glue.shear_strength_at(t) for t in (1, 3)] == [21, 20]


def test_an_unknown_strength_stays_unknown():
    assert Adhesive("glue", "test").shear_strength_at(2) is None


def test_published_values_are_means_without_safety_factors():
    assert {(glue.characteristic, glue.gamma_m, glue.eta) for glue in PUBLISHED.values()} == {(False, None, None)}


@pytest.mark.parametrize("name", ["E", "G", "peel_strength", "shear_strength", "gamma_m", "eta"])
@pytest.mark.parametrize("value", [0, -1, math.inf, math.nan])
def test_impossible_values_are_refused_by_name(name, value):
    with pytest.raises(RangeError, match=name):
        Adhesive("glue", "test", **{name: value})


@pytest.mark.parametrize("table", [TABLE[::-1], ((1, 2), (1, 3)), ((1, 0),)])
def test_a_bad_table_is_refused(table):
    with pytest.raises(RangeError, match="shear_strength_by_thickness"):
        Adhesive("glue", "test", shear_strength_by_thickness=table)
