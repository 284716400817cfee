"""Shear flow against hand calculations."""

import pytest

from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.shear_flow import BuiltUp, Component, Interface

RING = [Interface(flange, web) for flange in (0, 1) for web in (2, 3)]


def box(right=10):
    flanges = [Component.rectangle(b=100, h=10, z=z, E=1) for z in (-55, 55)]
    return BuiltUp(
        [*flanges, *(Component.rectangle(b=b, h=100, y=y, z=0, E=1) for b, y in ((10, -45), (right, 45)))], RING
    )


def test_the_webs_of_a_symmetric_box_share_equally():
    I = (100 * 120**3 - 80 * 100**3) / 12
    assert box().flows(V=1000) == pytest.approx([1000 * 1000 * 55 / I / 2] * 4)


def test_an_unsymmetric_box_is_refused():
    with pytest.raises(RangeError, match="symmetric"):
        box(right=8).flows(V=1000)


def test_loose_parts_are_refused():
    with pytest.raises(RangeError, match="not all joined"):
        BuiltUp(box().components, RING[:1]).flows(V=1000)


def test_an_angle_takes_the_worse_of_held_and_free():
    # Thin equal legs of length a: I_y = I_z = 5 a³t/24, I_yz = a³t/8 and S_y = S_z = a²t/4.
    # Held, q = 1.2 V/a; free, q = 1.2 (1 - 0.6)/(1 - 0.36) V/a = 0.75 V/a.
    legs = [Component.rectangle(b=100, h=1e-3, y=50, z=0, E=1), Component.rectangle(b=1e-3, h=100, z=50, E=1)]
    assert BuiltUp(legs, [Interface(0, 1)]).flows(V=100) == pytest.approx([1.2], rel=1e-6)


def test_a_free_beam_can_have_flow_where_a_held_one_has_none():
    # Unit areas at (y, z) = (1, 1), (-1, 0) and (0, -1): I_y = I_z = 2 and I_yz = 1. The second has S_y = 0 and
    # S_z = -1, so free q = V (0 + 1/2)/(2 - 1/2) = V/3.
    parts = [Component.rectangle(b=1e-3, h=1e-3, y=y, z=z, E=1) for y, z in ((1, 1), (-1, 0), (0, -1))]
    assert BuiltUp(parts, [Interface(0, 1), Interface(0, 2)]).flows(V=1)[0] == pytest.approx(1 / 3, rel=1e-5)
