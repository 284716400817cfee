"""Expected values are the dimensions from which each detail is built."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from bondplugin.model.parts import Fastener, Mesh
from tests.geometry.solids import block, extrusion, merged, moved, part, pose
from tests.recognition.details import WALL, fold, fold_sections, only, plate, scan, slab, tee, values, wall

FLAT = box(1360, 0, 1640, 145)


def assert_measures(connection, leg=0, **expected):
    measured = values(connection, leg)
    assert {name: measured.get(name) for name in expected} == pytest.approx(expected, abs=0.02)


def test_tee_under_a_wall():
    timber, floor = wall(), slab()
    joint = only(timber, floor, tee(500))
    assert (joint.type, joint.members, joint.doubts) == ("wall_floor", (timber.id, floor.id), ())
    assert_measures(joint, Width=280, Thickness=5, BondedDepth=100, FreeLength=42.5, MemberThickness=150, Spacing=None)
    assert_measures(joint, Eccentricity=0, CornerDistance=500, OpeningDistance=None, TimberDepth=2755, EdgeShare=3000)
    assert_measures(joint, AnchorDistance=42.5, AnchorOffset=0, AngleToVertical=0, AngleToLongSide=90, RowCount=1)


def test_uneven_row():
    joints = scan(wall(), slab(), tee(500), tee(1100), tee(2500, width=140))[0]
    assert [joint.measured["Spacing"] for joint in joints] == pytest.approx([600, 600, 1400])
    assert [joint.measured["EdgeShare"] for joint in joints] == pytest.approx([800, 1000, 1200])
    assert [abs(joint.measured["RowPosition"]) for joint in joints] == pytest.approx([640, 40, 1360])
    assert_measures(joints[2], RowCount=5, RowSpread=2 * 640**2 + 2 * 40**2 + 1360**2, NeighbourWidth=280)


def test_upper_and_lower_edges_are_separate_rows():
    top = plate(box(1360, 2700, 1640, 2845))
    joints = scan(wall(), slab(), slab("concrete", 3045), tee(1400), top)[0]
    assert [(joint.type, joint.measured.get("Spacing")) for joint in joints] == [("wall_floor", None)] * 2


def test_doors_and_windows_are_openings():
    outline = WALL - box(1800, 0, 2600, 2100) - box(300, 400, 900, 1500)
    near_door, under_window = scan(wall(outline), slab(), tee(1500), tee(600))[0]
    assert_measures(near_door, OpeningDistance=300, CornerDistance=1500, TimberDepth=2755)
    assert_measures(under_window, OpeningDistance=1200, TimberDepth=355)


def test_recesses_are_not_openings():
    outline = box(0, 0, 3000, 2800) - box(1340, 0, 1660, 45) - box(1800, 0, 2120, 80)
    shallow, deep = scan(wall(outline), slab(), tee(1500), tee(1960, top=180))[0]
    for joint in (shallow, deep):
        assert_measures(joint, BondedDepth=100, OpeningDistance=None, Spacing=460)
        assert not joint.doubts


@pytest.mark.parametrize(("width", "glue"), [(5, None), (7, 1), (13, 4)])
def test_a_cut_slot_changes_nothing_and_gives_the_glue_line(width, glue):
    joint = only(wall(slot=(box(1355, 0, 1645, 150), width)), slab(), tee())
    assert not joint.doubts
    assert_measures(joint, BondedDepth=100, MemberThickness=150, TimberDepth=2755, BondThickness=glue)
    assert_measures(joint, OpeningDistance=None)


def test_layers_make_one_panel():
    layers = merged(*(extrusion(WALL, 30, "xzy", y) for y in range(-75, 75, 30)))
    assert_measures(only(part(layers, "clt"), slab(), tee()), MemberThickness=150, Eccentricity=0, BondedDepth=100)


def test_a_pocket_over_the_bond_thins_the_timber():
    pocketed = merged(extrusion(WALL, 110, "xzy", -75), extrusion(WALL - box(1400, 0, 1600, 300), 40, "xzy", 35))
    assert_measures(only(part(pocketed, "clt"), slab(), tee()), MemberThickness=110, Eccentricity=20)


def test_off_centre_plate():
    assert_measures(only(wall(), slab(), tee(y=30)), Eccentricity=30, MemberThickness=150)


@pytest.mark.parametrize(("holes", "offset"), [((), None), ((1430, 1570), 35)])
def test_an_angle_has_an_offset_only_by_its_bolt_holes(holes, offset):
    foot = box(1360, -2.5, 1640, 70)
    for x in holes:
        foot -= shapely.Point(x, 35).buffer(7, quad_segs=3)
    angle = part(merged(extrusion(foot, 5), block((1360, 1640), (-2.5, 2.5), (5, 145))))
    assert_measures(only(wall(), slab(), angle), AnchorOffset=offset, AnchorDistance=42.5, BondedDepth=100)


def test_a_base_plate_welded_on_is_the_flange():
    web, base = (
        plate(box(1360, 10, 1640, 145), assembly="A"),
        part(block((1360, 1640), (-60, 60), (0, 10)), assembly="A"),
    )
    joint = only(wall(), slab(), web, base, fasteners=[Fastener("W", "welded", (web.id, base.id))])
    assert (joint.connectors, joint.evidence) == ((web.id, base.id), {})
    assert_measures(joint, AnchorDistance=40, AnchorOffset=0)


def perforated(rows, columns):
    holes = [shapely.Point(x, z).buffer(5, quad_segs=3) for z in rows for x in columns]
    return plate(FLAT - shapely.union_all(holes))


def test_only_holes_in_the_timber_are_glued():
    joint = only(wall(), slab(), perforated((15, 75, 100, 125), range(1400, 1601, 40)))
    assert not joint.doubts
    assert_measures(joint, HoleRows=3, HolesPerRow=6, HoleDiameter=10, HolePitch=40, HoleRowPitch=25, HoleDepth=55)
    assert_measures(joint, NetWidth=220, AnchorDistance=45, Width=280, BondedDepth=100)


def test_many_holes_off_a_grid_are_a_doubt():
    joint = only(wall(), slab(), perforated((60, 75, 100, 130), range(1380, 1621, 20)))
    assert "not one even grid" in joint.doubts[0]
    assert_measures(joint, HoleRows=None, NetWidth=150)


def test_a_neck_gives_the_net_width():
    assert_measures(only(wall(), slab(), plate(box(1360, 40, 1640, 145) | box(1450, 0, 1550, 40))), NetWidth=100)


def test_chamfers_shorten_the_bond():
    outline = shapely.Polygon([(1360, 0), (1640, 0), (1640, 131), (1626, 145), (1374, 145), (1360, 131)])
    joint = only(wall(), slab(), plate(outline))
    assert not joint.doubts
    assert_measures(joint, Width=280, BondedDepth=100 - 14**2 / 280)


@pytest.mark.parametrize(
    ("connector", "words"),
    [
        (plate(shapely.Polygon([(1360, 0), (1640, 0), (1600, 145), (1400, 145)])), "tapered"),
        (plate(affinity.rotate(FLAT, 4)), "askew"),
        (plate(box(1360, 0, 1640, 2900), Fixing="bonded"), "right through"),
        (plate(box(-20, 0, 260, 145)), "more than one edge"),
        (plate(FLAT - box(1480, 30, 1520, 200)), "teeth"),
        (plate(FLAT | box(1600, 0, 1900, 40)), "not in line"),
        (part(moved(block((1360, 1640), (-2.5, 2.5), (0, 145)), pose(x=3))), "3.0° out of parallel"),
        (part(block((1500, 1505), (-20, 200), (500, 780))), "across the layers"),
        (part(extrusion(box(-30, 0, 30, 145) - box(-25, 5, 25, 145), 280, "yzx", 1360)), "2 glued legs"),
    ],
)
def test_shapes_outside_the_method_are_doubts(connector, words):
    assert words in " ".join(only(wall(), slab(), connector).doubts)


def test_a_plate_modelled_twice_is_a_doubt():
    assert [bool(joint.doubts) for joint in scan(wall(), slab(), tee(), tee())[0]] == [True, True]


@pytest.mark.parametrize(
    ("connector", "words"),
    [
        (plate(FLAT, y=77.5), "lies on the surface"),
        (plate(FLAT, y=72.5), "lies on the surface"),
        (plate(FLAT, y=70), "lies on the surface"),
        (plate(FLAT, y=97.5), "stops short"),
        (tee(top=25), "stops short"),
        (tee(top=45), "lies on the surface"),
        (tee(top=53), "less than 10 mm"),
        (plate(box(1360, 500, 1640, 600)), "wholly buried"),
        (part(extrusion(box(-78, 42, 78, 200) - box(-75, 45, 75, 200), 80, "yzx", 1400)), "lies on the surface"),
        (part(extrusion(shapely.Point(1500, 0).buffer(8), 200)), "no flat leg"),
    ],
)
def test_near_misses_are_declined(connector, words):
    found, _, scene = scan(wall(), slab(), connector)
    assert not found
    assert words in scene.declined[connector.id][0]


def test_a_plate_in_a_doorway_is_not_in_the_wall():
    assert not scan(wall(WALL - box(1000, 0, 2000, 2100)), slab(), tee())[0]


def test_a_plate_flush_with_the_edge():
    joint = only(wall(), slab(), plate(box(1360, 45, 1640, 145)))
    assert_measures(joint, Width=280, BondedDepth=100, FreeLength=0, AnchorDistance=None)


def test_a_plate_into_a_timber_floor():
    shallow, deep = (only(wall(), slab("clt", 45), plate(box(1360, z, 1640, 145))) for z in (10, -55))
    assert (shallow.type, shallow.doubts, len(shallow.pieces)) == ("wall_floor", (), 1)
    assert "AnchorDistance" not in shallow.measured
    assert (deep.type, len(deep.pieces)) == ("wall_floor", 2)
    assert "across the layers" in deep.doubts[0]


@pytest.mark.parametrize("kind", ["glulam", "timber", "lvl"])
def test_plate_in_the_end_of_a_beam(kind):
    joint = only(wall(box(0, 0, 5000, 400), 120, kind), plate(box(-80, 150, 120, 250)))
    assert (joint.type, joint.doubts) == ("glued_in_plate", ())
    assert_measures(joint, Width=100, BondedDepth=120, FreeLength=80, AngleToLongSide=0, CornerDistance=200)


def test_a_wall_with_no_floor_unless_the_type_is_stated():
    assert only(wall(), plate(FLAT)).type == "glued_in_plate"
    assert only(wall(), plate(FLAT, JointType="wall_floor")).type == "wall_floor"


def test_unknown_materials_need_a_statement():
    connector = tee(Fixing="bonded")
    found, _, scene = scan(wall(kind=""), connector)
    assert not found
    assert "give it a Material" in scene.declined[connector.id][0]
    assert only(wall(kind="", Layup=(30,) * 5), tee(kind="", Fixing="bonded")).type == "wall_floor"


def test_only_bolts_through_the_bond_are_evidence():
    parts = wall(box(0, 0, 3000, 2800) - box(1340, 0, 1660, 45)), slab(), tee()
    anchor = Fastener("A", "bolted", points=np.array([[1500, 40, -100], [1500, 40, 20.0]]))
    dowel = Fastener("D", "bolted", points=np.array([[1500, -75, 100], [1500, 75, 100.0]]))
    assert only(*parts, fasteners=[anchor]).evidence == {}
    assert only(*parts, fasteners=[dowel]).evidence == {"bolted": "bolt D"}
    assert "bonded" in only(*parts, part(block((1360, 1640), (2.5, 3.5), (45, 145)), "adhesive")).evidence


@pytest.mark.parametrize("slopes", [(30, 30), (45, 15), (-20, -20), (10, -40), (45, 45), (2, 2)])
@pytest.mark.parametrize("sizes", [{}, {"radius": 10}, {"gap": 0}, {"slot": 7}])
def test_folds(slopes, sizes):
    joint = only(*fold(slopes, **sizes))
    assert (joint.type, joint.doubts) == ("folded_plate", ())
    for leg in (0, 1):
        assert_measures(joint, leg, Slope1=slopes[0], Slope2=slopes[1], FoldAngle=abs(sum(slopes)), Width=280)
        assert_measures(joint, leg, BondedDepth=75, HingeDistance=sizes.get("gap", 20), MemberThickness=90)


def test_a_sharp_mitre_that_bares_the_bond_is_a_doubt():
    assert "mitre leaves only" in only(*fold((65, 65))).doubts[0]


def test_wall_corner():
    joint = only(*(replace(each, placement=pose(x=90) @ each.placement) for each in fold((45, 45))))
    assert joint.type == "folded_plate"
    assert_measures(joint, FoldAngle=90, Slope1=45, Slope2=45, AngleToVertical=90)


def test_angle_in_a_wall_and_a_floor():
    floor, upright, angle = fold((0, 90))
    joint = only(floor, upright, angle)
    assert (joint.type, joint.members) == ("wall_floor", (upright.id, floor.id))
    assert_measures(joint, FoldAngle=90, AnchorDistance=20)


@pytest.mark.parametrize("pin", [0, 8, 20])
def test_two_joined_plates(pin):
    bent = fold_sections((30, 30), gap=40)[1]
    sides = box(-200, -200, -pin, 200), box(pin, -200, 200, 200)
    halves = [part(extrusion(bent & side, 280, "xzy", 1060)) for side in sides]
    hinge = [part(extrusion(shapely.Point(0, 0).buffer(23), 280, "xzy", 1060))] if pin == 20 else []
    joint = only(*fold(stations=(), gap=40), *halves, *hinge)
    assert (joint.type, joint.doubts, joint.connectors) == ("folded_plate", (), tuple(half.id for half in halves))
    assert_measures(joint, FoldAngle=60, HingeDistance=40, Width=280)


@pytest.mark.parametrize("gap", [0, 10])
def test_splice(gap):
    joint = only(*fold((0, 0), gap=gap))
    assert (joint.type, joint.doubts) == ("panel_splice", ())
    assert_measures(joint, 1, BondedDepth=75, FreeLength=2 * gap, FoldAngle=0, AngleToVertical=None)


def test_a_panel_with_a_missing_edge_face():
    timber = wall()
    corners = timber.mesh.vertices[timber.mesh.faces]
    holed = Mesh(timber.mesh.vertices, timber.mesh.faces[corners[..., 2].max(axis=1) > 45])
    assert_measures(only(part(holed, "clt"), slab(), tee()), BondedDepth=100, CornerDistance=1500)


def test_a_roof_that_is_one_element():
    left, right, bent = fold()
    found, lines, _ = scan(part(merged(left.mesh, right.mesh), "clt"), bent)
    assert ([(joint.type, joint.doubts) for joint in found], lines) == ([("folded_plate", ())], [])
    assert_measures(found[0], FoldAngle=60, BondedDepth=75, MemberThickness=90)


def test_a_glued_plate_shares_a_walls_forces_only_with_glued_plates():
    joints = scan(wall(), slab(), tee(500, Fixing="bonded"), tee(1500, Fixing="bonded"), tee(2500))[0]
    assert [joint.measured["RowCount"] for joint in joints] == [2, 2, 3]
    assert_measures(joints[0], RowSpread=2 * 500**2, Spacing=1000)


def test_an_envelope_gives_way_to_its_panel_but_a_second_panel_is_a_doubt():
    panel = wall()
    joint = only(wall(thickness=300, kind="timber"), panel, slab(), tee())
    assert (joint.pieces[0].member, joint.doubts) == (panel.id, ())
    assert "two members that overlap" in only(wall(), panel, slab(), tee()).doubts[0]


def test_beams_on_each_other_are_a_rib_unless_a_splice_is_stated():
    beams = [wall(box(0, z, 5000, z + 400), 120, "glulam") for z in (0, 400)]
    assert only(*beams, plate(box(1000, 300, 1280, 500))).type == "glued_in_plate"
    assert only(*beams, plate(box(1000, 300, 1280, 500), JointType="panel_splice")).type == "panel_splice"
