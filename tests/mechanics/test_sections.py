import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import angle, box, flat, polygon_properties, tee, trapezoid

SECTIONS = [
    flat(h=150, tw=8),
    tee(h=200, tw=4, bf=100, tf=6),
    tee(h=200, tw=4, bf=100, tf=6, foot="flange"),
    angle(h=200, tw=4, bf=100, tf=6, towards=-1),
    angle(h=200, tw=4, bf=100, tf=6, foot="flange"),
    box(h=160, w=100, tw=4),
    box(h=160, w=100, tw=4, r_outer=8),
    trapezoid(h=250, w=300, w_top=150, tw=5),
]


@given(st.floats(0, math.pi), st.sampled_from([0, 1e7]), st.booleans())
def test_a_turned_frame_follows_mohrs_circle(turn, shift, reverse):
    rotation = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    outline, hole = (square * half @ rotation + shift for half in ([30, 50], [20, 40]))
    found = polygon_properties(outline[::-1] if reverse else outline, [hole])
    strong, weak = (60 * 100**3 - 40 * 80**3) / 12, (100 * 60**3 - 80 * 40**3) / 12
    mean, radius = (strong + weak) / 2, (strong - weak) / 2
    assert (found.area, found.y_c, found.z_c) == pytest.approx((2800, shift, shift), abs=1e-4)
    assert (found.I_y, found.I_z, found.I_yz) == pytest.approx(
        (mean + radius * math.cos(2 * turn), mean - radius * math.cos(2 * turn), -radius * math.sin(2 * turn)), abs=1
    )


def test_flat_and_tee_by_hand():
    bar = flat(h=100, tw=10)
    assert (bar.area, bar.z_c, bar.I_t, bar.I_p) == pytest.approx((1000, 50, 1e5 / 3, 1e7 / 3 + 1e5 / 12))
    upright, lying = (tee(h=110, tw=10, bf=100, tf=10, foot=foot) for foot in ("web", "flange"))
    assert (upright.z_c, lying.z_c, upright.bonded_width, lying.bonded_width) == pytest.approx((77.5, 32.5, 10, 100))
    assert upright.I_y == pytest.approx(1e7 / 12 + 1e5 / 12 + 2000 * 27.5**2)
    assert upright.I_w == pytest.approx(105**2 * 1e7 / 12)  # the flange's I_z times its lever squared


def test_a_round_cornered_tube_by_closed_forms():
    tube = box(h=140, w=140, tw=5, r_outer=10)
    assert tube.area == pytest.approx(140**2 - 130**2 - (4 - math.pi) * (10**2 - 5**2), rel=1e-4)
    assert tube.bonded_width == 120
    assert box(h=140, w=140, tw=5).I_t == pytest.approx(135**3 * 5, rel=0.003)  # Bredt


@pytest.mark.parametrize("section", SECTIONS)
def test_the_walls_have_the_sections_stiffness(section):
    about_face = 0.0
    for wall in section.mid_lines:
        low, high = wall.start[1], wall.end[1]
        about_face += math.dist(wall.start, wall.end) * wall.thickness * (low**2 + low * high + high**2) / 3
    assert about_face == pytest.approx(section.I_y + section.area * section.z_c**2, rel=0.025)


@pytest.mark.parametrize(
    "make",
    [
        lambda: flat(h=math.nan, tw=10),
        lambda: flat(h=10, tw=100),
        lambda: tee(h=100, tw=10, bf=8, tf=10),
        lambda: angle(h=100, tw=10, bf=50, tf=10, foot="toe"),
        lambda: box(h=100, w=10, tw=5),
        lambda: box(h=100, w=100, tw=5, r_outer=60),
        lambda: trapezoid(h=100, w=100, w_top=4, tw=5),
        lambda: polygon_properties([(0, 0), (1, 1), (2, 2)]),
    ],
)
def test_impossible_sections_are_refused(make):
    with pytest.raises(RangeError):
        make()
