"""Bays of girders drawn from known dimensions, which are the expected values.

A girder runs along x. Its web is 12 thick about y = 0, and 2000 deep from z = 0.
"""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bondplugin.connections.stiffeners.recognise import find_bays
from bondplugin.geometry.scene import Scene
from bondplugin.model.parts import Fastener
from tests.geometry.solids import block, extrusion, merged, moved, part, pose

box = shapely.box
TROUGH = shapely.Polygon([(-150, 0), (150, 0), (75, 200), (-75, 200)])

# Points (down the web, away from it), and what must be measured besides the shape.
PROFILES = {
    "flat": (box(-6, 0, 6, 150), {"Height": 150, "Thickness": 12}),
    "hollow": (box(-70, 0, 70, 120) - box(-65, 5, 65, 115), {"Height": 120, "Width": 140, "Thickness": 5}),
    "tee": (box(-4, 0, 4, 120) | box(-45, 110, 45, 120), {"Width": 90, "FlangeThickness": 10, "Foot": "web"}),
    "tee on its flange": (box(-4, 0, 4, 120) | box(-45, 0, 45, 10), {"Thickness": 8, "Foot": "flange"}),
    "angle down": (box(-5, 0, 5, 150) | box(-5, 140, 70, 150), {"Width": 75, "Toe": "bottom", "Foot": "web"}),
    "angle up": (box(-5, 0, 5, 150) | box(-70, 0, 5, 10), {"Width": 75, "Toe": "top", "Foot": "flange"}),
    "trapezoid": (
        TROUGH
        - (
            TROUGH.buffer(-6, join_style="mitre")
            | (
                TROUGH.buffer(-6, join_style="mitre").union(
                    shapely.Polygon([(-143.592, 0), (143.592, 0), (106.092, 100), (-106.092, 100)])
                )
            )
        ),
        {"Height": 200, "Width": 300, "TopWidth": 150, "Thickness": 6},
    ),
}
HOLLOW = PROFILES["hollow"][0]
I_SECTION = box(-6, 0, 6, 2000) | box(-200, -30, 200, 0) | box(-200, 2000, 200, 2030)


def bar(profile=HOLLOW, x=(18, 2982), below_top=666, side=1, lift=0.0):
    placed = shapely.transform(profile, lambda p: np.c_[side * (6 + lift + p[:, 1]), 2000 - below_top - p[:, 0]])
    return extrusion(placed, x[1] - x[0], "yzx", x[0])


def glued(mesh=None, name="S", **stated):
    return part(mesh or bar(), name=name, **{"Fixing": "bonded", **stated})


def posts(stations=(0, 3000), h=180, sides=(1, -1)):
    return [block((x - 6, x + 6), sorted((6 * side, (6 + h) * side)), (0, 2000)) for x in stations for side in sides]


def flanges(length=3000):
    return [block((-6, length + 6), (-200, 200), z) for z in ((-30, 0), (2000, 2030))]


def girder(stations=(0, 3000), form="plates", web=None, **stated):
    length = stations[-1]
    rolled = I_SECTION.buffer(20, quad_segs=4).buffer(-20, quad_segs=4) if form == "rolled" else I_SECTION
    plate = web or block((-6, length + 6), (-6, 6), (0, 2000))
    own, others = {
        "plates": (plate, flanges(length) + posts(stations)),
        "solid": (extrusion(rolled, length + 12, "yzx", -6), posts(stations)),
        "rolled": (extrusion(rolled, length + 12, "yzx", -6), posts(stations)),
        "one element": (merged(plate, *flanges(length), *posts(stations)), []),
    }[form]
    return [part(own, name="web", **stated), *map(part, others)]


def find(*parts, fasteners=()):
    scene = Scene(parts, fasteners)
    found = list(find_bays(scene))
    assert not scene.failed
    return found


def one(*parts, **more):
    (found,) = find(*parts, **more)
    return found


def holds(measured, **expected):
    assert {name: measured.get(name) for name in expected} == pytest.approx(expected, abs=0.06)


BAY = {"PanelLength": 3000, "PanelWidth": 2000, "PanelThickness": 12, "EndGap": 12, "StiffenerPosition": 666}
POSTS = {"TransverseHeight": 180, "TransverseThickness": 12, "TransverseSides": 2}


@pytest.mark.parametrize("form", ["plates", "solid", "rolled", "one element"])
def test_a_bay_is_the_same_however_the_girder_is_modelled(form):
    bay = one(*girder(form=form), glued())
    assert (bay.id, bay.members, bay.doubts, bay.notes) == ("S", ("web",), (), ())
    holds(bay.measured, **BAY, **POSTS, PanelRole="web", LevelEdges=False, StiffenerCount=1, AdjacentLength=None)


@pytest.mark.parametrize("name", PROFILES)
def test_sections_are_measured(name):
    profile, sizes = PROFILES[name]
    bay = one(*girder(), glued(bar(profile, side=-1)))
    assert not bay.doubts
    holds(bay.measured, **BAY, StiffenerShape=name.split()[0], **{f"Stiffener{key}": sizes[key] for key in sizes})


@pytest.mark.parametrize("chords", [2, 4, 12])
def test_corner_radii_do_not_depend_on_the_mesh(chords):
    core = box(-60, 10, 60, 130)
    bay = one(*girder(), glued(bar(core.buffer(10, quad_segs=chords) - core.buffer(5, quad_segs=chords))))
    holds(bay.measured, CornerRadius=10, InnerRadius=5, StiffenerThickness=5, StiffenerWidth=140, StiffenerHeight=140)


@settings(max_examples=25)
@example(
    name="flat",
    form="solid",
    a=4096,
    below_top=300,
    gap=0,
    side=1,
    turns=(35.85080670157966, 9.44021116422121, 0),
    baked=True,
    far=0,
)
@given(
    name=st.sampled_from(list(PROFILES)),
    form=st.sampled_from(["plates", "solid", "one element"]),
    a=st.integers(900, 7000),
    below_top=st.integers(300, 1700),
    gap=st.integers(0, 60),
    side=st.sampled_from([1, -1]),
    turns=st.tuples(st.floats(-60, 60), st.floats(-30, 30), st.floats(0, 360)),
    baked=st.booleans(),
    far=st.sampled_from([0, 5.4e9]),
)
def test_position_changes_no_measure(name, form, a, below_top, gap, side, turns, baked, far):
    parts = [*girder((0, a), form), glued(bar(PROFILES[name][0], (6 + gap, a - 6), below_top, side))]
    turn, shift = pose(**dict(zip("xyz", turns, strict=True))), pose((far, -far / 7, 4e5))
    placed = [
        replace(p, mesh=moved(p.mesh, turn), placement=shift) if baked else replace(p, placement=shift @ turn)
        for p in parts
    ]
    bay = one(*placed)
    assert not bay.doubts
    holds(bay.measured, **BAY | {"PanelLength": a, "EndGap": gap, "StiffenerPosition": below_top}, **POSTS)
    holds(bay.measured, **{f"Stiffener{key}": size for key, size in PROFILES[name][1].items()})


def test_the_top_edge_follows_gravity():
    parts = [*girder(), glued()]
    holds(one(*(replace(p, placement=pose(x=180)) for p in parts)).measured, StiffenerPosition=1334)
    assert one(*(replace(p, placement=pose(x=90)) for p in parts)).measured["LevelEdges"]


def test_a_stiffener_over_several_bays_gives_one_connection_each():
    first, second, bare = find(*girder((0, 3000, 5000, 7500)), glued(bar(x=(18, 4974))))
    assert (first.id, second.id, bare.connectors) == ("S/bay 1", "S/bay 2", ())
    holds(first.measured, PanelLength=3000, EndGap=12, AdjacentLength=2000)
    holds(second.measured, PanelLength=2000, EndGap=20, AdjacentLength=2500)
    holds(bare.measured, PanelLength=2500, StiffenerCount=0, EndGap=None)


def test_several_stiffeners_share_a_bay():
    lower = part(bar(PROFILES["flat"][0], (6, 2994), 1300, -1), name="W", Fixing="welded")
    bay = one(*girder(), lower, glued(bar(below_top=500)))
    assert (bay.connectors, bay.doubts) == (("S", "W"), ())
    holds(bay.pieces[0].measured, StiffenerPosition=500, StiffenerSide="front", Fixing="bonded", EndGap=12)
    holds(bay.pieces[1].measured, StiffenerPosition=1300, StiffenerSide="back", Fixing="welded", EndGap=0)


def test_an_undeclared_stiffener_is_not_glued_by_its_neighbour():
    assert "nothing says how" in one(*girder(), glued(), part(bar(below_top=1300))).doubts[0]


def test_welds_are_evidence_even_on_the_second_stiffener():
    weld = Fastener("weld", "welded", ("T", "web"))
    assert "welded" in one(*girder(), part(bar(), name="T"), fasteners=[weld]).evidence
    assert "welded" in one(*girder(), glued(), glued(bar(below_top=1300), "T"), fasteners=[weld]).evidence


def test_a_rib_of_the_girders_own_solid_is_welded():
    section = I_SECTION | box(6, 1000, 156, 1012)
    bay = one(part(extrusion(section, 3012, "yzx", -6)), *map(part, posts()), glued())
    holds(bay.pieces[1].measured, StiffenerShape="flat", StiffenerHeight=150, StiffenerPosition=994, Fixing="welded")


def test_a_rib_of_an_element_that_is_said_to_be_glued_is_not_taken_for_welded():
    whole = merged(block((-6, 3006), (-6, 6), (0, 2000)), *flanges(), *posts(), bar(lift=2))
    bay = one(glued(whole, JointType="stiffener"))
    holds(bay.pieces[0].measured, StiffenerShape="hollow", Fixing="bonded", EndGap=12, BondThickness=2)


def test_a_tee_of_two_plates_is_one_welded_section():
    web, flange = bar(box(-4, 0, 4, 110)), bar(box(-45, 110, 45, 120))
    bay = one(*girder(), glued(web), part(flange))
    holds(bay.measured, StiffenerShape="tee", StiffenerHeight=120, StiffenerMake="welded")


def test_the_flange_of_a_box_girder_lies_between_its_webs():
    section = (box(-1000, 0, 1000, 1500) - box(-985, 20, 985, 1480)) | box(-1400, 1480, 1400, 1500)
    diaphragms = [part(block((x - 6, x + 6), (-985, 985), (20, 1480))) for x in (0, 3000)]
    rib = glued(block((18, 2982), (-6, 6), (20, 170)))
    bays = find(part(extrusion(section, 3012, "yzx", -6)), *diaphragms, rib)
    (bay,) = [bay for bay in bays if bay.connectors]
    assert not bay.doubts
    holds(bay.measured, PanelLength=3000, PanelWidth=1970, PanelThickness=20, StiffenerPosition=985)
    holds(bay.measured, PanelRole="flange", LevelEdges=True, TransverseSupport="rigid")


def test_the_weaker_end_is_reported_and_a_missing_one_is_not_invented():
    web = [part(block((-6, 3006), (-6, 6), (0, 2000))), *map(part, flanges()), *map(part, posts([0])), glued()]
    holds(one(*web, *map(part, posts([3000], 120, [-1]))).measured, TransverseHeight=120, TransverseSides=1)
    holds(one(*web).measured, TransverseSupport=None, TransverseHeight=None, PanelLength=3006)


def test_a_stiffener_of_part_height_bounds_no_bay():
    stub = part(block((1494, 1506), (-186, -6), (1400, 2000)))
    holds(one(*girder(), stub, glued()).measured, **BAY)


@pytest.mark.parametrize("kind", ["concrete", ""])
@pytest.mark.parametrize("fabric", [((1450, 1550), (-3000, -6), (0, 2000)), ((-6, 3006), (-3000, -6), (900, 1000))])
def test_a_wall_or_floor_against_the_web_divides_no_bay(kind, fabric):
    holds(one(*girder(), part(block(*fabric), kind), glued()).measured, **BAY, **POSTS)


def test_a_concrete_slab_holds_the_edge_that_it_lies_on():
    web, bottom, _, *others = girder()
    slab = part(block((-6, 3006), (-1000, 1000), (2000, 2200)), "concrete")
    bay = one(web, bottom, *others, slab, glued())
    assert not bay.doubts
    holds(bay.measured, **BAY)


def test_glue_under_a_transverse_stiffener_puts_the_bay_outside_the_method():
    post = part(posts([3000], sides=[1])[0], name="T")
    bay = one(*girder()[:5], post, glued(), fasteners=[Fastener("glue", "bonded", ("T", "web"))])
    assert "is glued" in bay.doubts[0]


def test_a_cleat_on_a_transverse_stiffener_does_not_move_the_end():
    cleat = part(block((6, 14), (6, 130), (1264, 1404)))
    holds(one(*girder(), cleat, glued()).measured, **BAY, **POSTS)


def test_a_notched_transverse_stiffener_bounds_the_bay_but_is_not_measured():
    notched = extrusion(box(6, 0, 186, 2000) - box(6, 1250, 140, 1420), 12, "yzx", 2994)
    bay = one(*girder()[:5], part(notched), glued())
    holds(bay.measured, **BAY, TransverseHeight=None)
    assert "notched" in bay.notes[0]


def test_web_plates_that_meet_at_a_transverse_stiffener_are_neighbours():
    webs = [part(block(x, (-6, 6), (0, 2000))) for x in ((-6, 3000), (3000, 4506))]
    bay, _ = find(*webs, *map(part, flanges(4500) + posts((0, 3000, 4500))), glued())
    assert not bay.doubts
    holds(bay.measured, **BAY, AdjacentLength=1500)


def web_of(outline):
    return girder(web=extrusion(outline, 12, "xzy", -6))


WHOLE = box(-6, 0, 3006, 2000)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([*web_of(WHOLE - box(1000, 300, 1400, 600)), glued()], "opening of 400 × 300"),
        ([*web_of(WHOLE - box(1000, 0, 1200, 150)), glued()], "not a whole rectangle"),
        ([part(extrusion([(0, 0), (3000, 500), (3000, 2000), (0, 2000)], 12, "xzy", -6)), glued()], "not a whole"),
        ([*girder()[:2], *map(part, posts()), glued()], "edge of the panel is free"),
        ([*girder(), glued(bar(box(-50, 0, 50, 8) | box(-3, 0, 3, 100) | box(-50, 92, 50, 100)))], "is not a flat"),
        ([*girder(), glued(moved(bar(x=(40, 2900)), pose(y=2)))], "not parallel"),
        ([*girder(), glued(bar(x=(18, 1490))), glued(bar(x=(1510, 2982)), "T")], "interrupted"),
        ([*girder(), part(bar(), "aluminium", Fixing="bonded")], "not of steel"),
        ([*girder(), glued(extrusion(box(18, 6, 2982, 156) - box(700, 30, 760, 90), 12, "xyz", 1300))], "notches"),
        ([*girder()[:5], *(glued(mesh, f"T{n}") for n, mesh in enumerate(posts([3000]))), glued()], "is glued"),
        ([*girder()[:5], part(block((3006, 5000), (-6, 6), (0, 2000))), glued()], "goes on into"),
    ],
)
def test_what_the_method_does_not_cover_is_flagged(parts, words):
    (bay,) = [bay for bay in find(*parts) if bay.pieces]
    assert words in " ".join(bay.doubts)


def test_a_modelled_bond_line_is_measured():
    holds(one(*girder(), glued(bar(lift=4))).measured, **BAY, BondThickness=4, StiffenerHeight=120)


@pytest.mark.parametrize(
    "parts",
    [
        [*girder(), glued(bar(lift=20))],
        [*girder(), part(bar(lift=6))],
        [*girder(), part(bar(x=(500, 2400)))],
        [*girder(), glued(bar(box(-100, 0, 100, 10)))],
        [*girder(), part(bar(), "timber", Fixing="bonded")],
        [part(block((0, 3000), (-100, 100), (0, 10))), glued(block((0, 3000), (-5, 5), (10, 110)))],
        [part(block((0, 3000), (-6, 6), (0, 2000)), "clt"), glued()],
    ],
    ids=[
        "20 mm off",
        "6 mm off and undeclared",
        "short and undeclared",
        "doubler",
        "timber batten",
        "glued tee",
        "timber panel",
    ],
)
def test_near_misses_are_no_stiffeners(parts):
    assert not [bay for bay in find(*parts) if bay.connectors]


def test_a_declared_web_is_the_connector_of_its_unstiffened_bays():
    bays = find(*girder((0, 3000, 5000), "solid", JointType="stiffener", Fixing="welded"))
    assert [(bay.id, bay.measured["PanelLength"]) for bay in bays] == [("web/bay 1", 3000), ("web/bay 2", 2000)]


@pytest.mark.parametrize("fixing", ["bonded", "welded"])
@pytest.mark.parametrize("profile", [HOLLOW, box(-5, 0, 5, 320), box(-200, 0, 200, 200) - box(-195, 5, 195, 195)])
def test_the_walls_of_a_named_stiffener_are_no_panels(fixing, profile):
    assert one(*girder(), glued(bar(profile), JointType="stiffener", Fixing=fixing)).members == ("web",)
    assert not find(glued(bar(profile), JointType="stiffener"))
