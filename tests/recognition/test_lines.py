"""Expected values are the dimensions from which each detail is built."""

import pytest
from shapely import box, unary_union

from tests.geometry.solids import block, extrusion, moved, part, pose
from tests.recognition.details import fold, fold_sections, scan, slab, tee, values, wall

STANDING = box(0, 0, 3000, 2800)


def lines(*parts):
    return scan(*parts)[1]


@pytest.mark.parametrize("kind", ["concrete", "clt"])
@pytest.mark.parametrize(("top", "words"), [(0, "wall on a floor"), (3000, "wall under a floor"), (-45, "on a floor")])
def test_wall_and_floor(kind, top, words):
    timber, floor = wall(STANDING - box(500, 0, 1400, 2100) - box(1800, 900, 2600, 2000)), slab(kind, top)
    (line,) = lines(floor, timber)
    assert (line.type, line.members) == ("wall_floor", (timber.id, floor.id))
    assert words in line.reason
    assert line.measured["LineLength"] == pytest.approx(3000)
    assert values(line)["TimberDepth"] == pytest.approx(700 if top > 0 else 900)
    assert values(line)["MemberThickness"] == pytest.approx(150)


@pytest.mark.parametrize("slopes", [(30, 30), (45, 15), (-20, -20), (3, 3)])
@pytest.mark.parametrize("gap", [0, 10, -5])
def test_ridges_and_valleys(slopes, gap):
    (line,) = lines(*fold(slopes, stations=(), gap=gap))
    expected = {"LineLength": 2400, "FoldAngle": abs(sum(slopes)), "Slope1": slopes[0], "Slope2": slopes[1]}
    assert line.type == "folded_plate"
    assert line.measured == pytest.approx(expected)


def test_square_cut_panels_that_touch_at_an_arris():
    panel = block((0, 2500), (-1200, 1200), (0, 90))
    (line,) = lines(part(panel, "clt", pose(y=30)), part(panel, "clt", pose(y=30, z=180)))
    assert (line.measured["FoldAngle"], line.measured["LineLength"]) == pytest.approx((60, 2400))


def test_butted_corner_and_junction():
    corner, junction = (part(block((x, x + 150), (75, 2000), (0, 2500)), "clt") for x in (0, 1500))
    found = lines(wall(STANDING), corner, junction)
    assert sorted((line.type, line.measured["LineLength"], len(line.pieces)) for line in found) == [
        ("folded_plate", 2500, 2),
        ("glued_in_plate", 2500, 1),
    ]


def test_splice_runs_as_far_as_both_panels():
    (line,) = lines(wall(STANDING), wall(box(3000, 500, 5000, 3500)))
    assert (line.type, line.measured, line.doubts) == ("panel_splice", {"LineLength": 2300, "FoldAngle": 0}, ())


def test_half_lap():
    left = extrusion([(0, 0), (2080, 0), (2080, 60), (2000, 60), (2000, 120), (0, 120)], 3000, "xzy")
    (line,) = lines(part(left, "clt"), part(left, "clt", pose((4080, 0, 120), y=180)))
    assert (line.type, line.measured["LineLength"]) == ("panel_splice", 3000)


def test_stepped_splice_is_a_doubt():
    (line,) = lines(wall(STANDING), part(block((3000, 5000), (-75, 15), (0, 2800)), "clt"))
    assert "30 mm apart" in line.doubts[0]


@pytest.mark.parametrize(
    "other",
    [
        part(block((3000, 6000), (75, 3000), (-200, 0)), "clt"),  # at one corner
        part(block((3000, 6000), (-900, 900), (1000, 1200)), "clt"),  # a floor's edge at the wall's end
        part(block((0, 3000), (75, 175), (0, 2800)), "clt"),  # face to face
        part(block((0, 3000), (-100, 100), (2800, 3200)), "glulam"),  # a beam
        part(moved(block((0, 3000), (-75, 75), (0, 2800)), pose((3100, 0, 0))), "clt"),  # too far
    ],
)
def test_no_line(other):
    assert not lines(wall(STANDING), other)


def test_a_sill_parts_wall_and_floor():
    assert not lines(wall(), slab(), part(block((0, 3000), (-75, 75), (0, 45)), "timber"))


def test_no_line_where_connectors_are_modelled():
    assert not lines(wall(), slab(), tee())
    assert not lines(*fold())


def test_the_id_does_not_depend_on_the_order_of_the_parts():
    panels = fold(stations=())
    assert lines(*panels)[0].id == lines(*panels[::-1])[0].id


def test_a_roof_that_is_one_element():
    roof = part(
        extrusion(
            unary_union([s.buffer(1e-6, join_style="mitre") for s in fold_sections((30, 30), gap=0)[0]]), 2400, "xzy"
        ),
        "clt",
    )
    (line,) = lines(roof)
    assert (line.type, line.members, len(line.pieces)) == ("folded_plate", (roof.id,), 2)
    assert (line.measured["FoldAngle"], line.measured["LineLength"]) == pytest.approx((60, 2400))


def test_a_wall_is_not_joined_to_the_floor_beside_the_one_it_stands_on():
    under, beside = (part(block((0, 3000), y, (-200, 0)), "clt") for y in ((-2000, 100), (100, 2000)))
    found = lines(wall(STANDING), under, beside)
    assert sorted((line.type, under.id in line.members) for line in found) == [
        ("panel_splice", True),
        ("wall_floor", True),
    ]
