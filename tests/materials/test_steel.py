import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.materials.steel import GRADES, metal
from bondplugin.mechanics.guards import RangeError


@pytest.mark.parametrize(
    ("name", "grade"),
    [
        ("S355J2", "S355"),
        ("S355J2+N", "S355"),
        ("s 355 j2 g3", "S355"),
        ("STEEL/S235JR", "S235"),
        ("STEEL/St52-3", "S355"),
        ("Stahl_S235_JRG2", "S235"),
        ("Metal - Steel S275 plate", "S275"),
        ("S355J2H", "S355H"),
        ("S355 NLH", "S355NH"),
        ("S460ML", "S460M"),
        ("S460QL1", "S460Q"),
        ("S355J0WP", "S355W"),
        ("S760 MC", "S760MC"),
        ("A36 Steel Plate/etc: fu=58  fy=36", "A36"),
        ("A992Fy50", "A992"),
        ("A500-GR.B", "A500-B"),
        ("A500A Steel Tube: fu=45  fy=39", "A500-A"),
        ("ASTM A572 Grade 50", "A572-50"),
        ("AlMgSi0,5", "AlMgSi0.5"),
    ],
)
def test_names_as_exporters_write_them(name, grade):
    assert metal(name).name == grade


@pytest.mark.parametrize(
    "name",
    ["", "steel", "S999", "S3550", "S355MC", "S355 MC", "S350GD", "S235 or S355", "S355/235", "A572", "HEA360", "A360"],
)
def test_an_unknown_or_ambiguous_name_has_no_grade(name):
    assert metal(name) is None


def test_strength_falls_with_thickness():
    # EN 1993-1-1:2005, Table 3.1
    steel = GRADES["S355"]
    assert (steel.f_y(40), steel.f_u(40), steel.f_y(41), steel.f_u(80)) == (355, 490, 335, 470)


@pytest.mark.parametrize("thickness", [0, -1, 81, math.nan, math.inf])
def test_a_thickness_outside_the_table_is_refused(thickness):
    with pytest.raises(RangeError):
        GRADES["S235"].f_y(thickness)


@given(st.sampled_from(sorted(GRADES)))
def test_each_grade_is_found_by_its_own_name(name):
    assert metal(name.lower()) is GRADES[name]
    assert all(f_y < f_u for _, f_y, f_u in GRADES[name].strengths)
