"""Expected values are the dimensions from which each solid is built."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.geometry.frames import Frame
from bondplugin.geometry.index import BoxIndex
from bondplugin.geometry.scene import Scene
from bondplugin.model.parts import Fastener, Mesh
from tests.geometry.solids import block, extrusion, merged, moved, part, pose

ANGLE = [(0, 0), (80, 0), (80, 6), (6, 6), (6, 120), (0, 120)]
TEE = [(-50, 0), (50, 0), (50, 10), (2.5, 10), (2.5, 150), (-2.5, 150), (-2.5, 10), (-50, 10)]
TUBE = shapely.box(0, 0, 60, 100).difference(shapely.box(4, 4, 56, 96))
FAR = pose((2.6e9, 1.2e9, 4e5), x=20, y=-35, z=111)


def alone(mesh, placement=FAR):
    item = part(mesh, placement=placement)
    return Scene([item]), item


def test_sheet_with_a_door_and_a_window():
    outline = shapely.box(0, 0, 4000, 2600) - shapely.box(500, 0, 1400, 2100) - shapely.box(2000, 900, 3000, 2000)
    scene, wall = alone(moved(extrusion(outline, 120), pose(x=33, z=71)))
    sheet = scene.sheet(wall)
    assert (sheet.length, sheet.width, sheet.thickness) == pytest.approx((4000, 2600, 120))
    assert sheet.outline.area == pytest.approx(outline.area)
    assert [opening.area for opening in sheet.openings] == pytest.approx([1000 * 1100])
    assert sheet.solid


def test_mitred_sheet_has_a_silhouette_larger_than_its_outline():
    scene, panel = alone(extrusion([(0, 0), (2000, 0), (2050, 90), (0, 90)], 3000))
    sheet = scene.sheet(panel)
    assert (sheet.outline.area, sheet.silhouette.area) == pytest.approx((2000 * 3000, 2050 * 3000))


def test_layers_make_one_solid_sheet():
    scene, panel = alone(merged(*(block((0, 3000), (0, 2000), (z, z + 30)) for z in (0, 30, 60))))
    sheet = scene.sheet(panel)
    assert sheet.thickness == pytest.approx(90)
    assert sheet.solid


def test_profiles_are_not_solid_sheets():
    assert Scene.sheet(*alone(extrusion(ANGLE, 900))) is None
    assert not Scene.sheet(*alone(extrusion(TUBE, 900))).solid


@pytest.mark.parametrize("length", [40, 900])
@pytest.mark.parametrize(("profile", "thicknesses"), [(ANGLE, [6, 6]), (TEE, [5, 10]), (TUBE, [4, 4, 4, 4])])
def test_legs(profile, thicknesses, length):
    legs = Scene.legs(*alone(extrusion(profile, length)))
    assert sorted(leg.thickness for leg in legs) == pytest.approx(thicknesses)


@pytest.mark.parametrize("damage", ["none", "no ends", "two-sided"])
def test_prism_of_a_tube(damage):
    mesh = extrusion(TUBE, 900)
    if damage == "no ends":
        mesh = Mesh(mesh.vertices, mesh.faces[np.ptp(mesh.vertices[mesh.faces][..., 2], axis=1) > 0])
    if damage == "two-sided":
        mesh = Mesh(mesh.vertices, np.vstack([mesh.faces, mesh.faces[:, ::-1]]))
    prism = Scene.prism(*alone(mesh))
    assert (prism.length, prism.section.area) == pytest.approx((900, TUBE.area), rel=1e-4)
    assert abs(prism.axis @ FAR[:3, 2]) == pytest.approx(1)
    assert prism.uniform


def test_prism_reports_snipes_and_holes():
    sniped = shapely.Polygon([(0, 0), (2000, 0), (2000, 100), (80, 100), (0, 20)])
    prism = Scene.prism(*alone(extrusion(sniped, 10)))
    assert sorted([prism.start_cut, prism.end_cut]) == pytest.approx([0, 80], abs=1e-4)
    assert prism.uniform
    holed = Scene.prism(*alone(extrusion(sniped - shapely.Point(1000, 50).buffer(20), 10)))
    assert not holed.uniform
    assert holed.section.area == pytest.approx(1000)


def test_section_bridges_a_missing_face():
    mesh = block((0, 300), (0, 200), (0, 100))
    scene, item = alone(Mesh(mesh.vertices, mesh.faces[:-2]), np.eye(4))
    assert scene.section(item, Frame(np.array([0, 0, 40.0]), np.eye(3))).area == pytest.approx(60000)


def test_faces_point_out_of_the_material():
    scene, item = alone(extrusion(TEE, 300), np.eye(4))
    for face in scene.faces(item):
        point = face.frame.world(shapely.get_coordinates(face.polygon.point_on_surface())[0]) + 0.5 * face.normal
        assert not (shapely.contains_xy(shapely.Polygon(TEE), *point[:2]) and 0 < point[2] < 300)
    assert len(scene.faces(item)) == 10


@pytest.mark.parametrize(("gap", "count"), [(0, 1), (2, 1), (3.5, 0), (-5, 0)])
def test_contact_across_a_gap(gap, count):
    a = part(block((0, 200), (0, 40), (0, 5)), placement=FAR)
    b = part(block((165, 400), (0, 40), (5 + gap, 10 + gap)), placement=FAR)
    contacts = Scene([a, b]).contacts(a, b)
    assert len(contacts) == count
    for contact in contacts:
        assert (contact.length, contact.width, contact.gap) == pytest.approx((40, 35, gap), abs=1e-4)
        assert contact.normal == pytest.approx(FAR[:3, 2])


@given(st.integers(0, 10_000), st.integers(0, 300))
def test_index_agrees_with_all_pairs(seed, count):
    random = np.random.default_rng(seed)
    low = random.uniform(0, 100, (count, 3))
    high = low + random.exponential(8, (count, 3))
    expected = ((low[:, None] <= high) & (high[:, None] >= low)).all(axis=2).nonzero()
    assert np.array_equal(BoxIndex(low, high).overlaps(low, high), expected)


def test_neighbours_tell_storeys_and_turned_walls_apart():
    mesh = block((0, 8000), (0, 100), (0, 2800))
    shifts = [(0, 0, 0), (0, 0, 2802), (0, 0, 6000), (0, 900, 0)]
    walls = [part(mesh, "clt", pose(z=45) @ pose(shift)) for shift in shifts]
    scene = Scene(walls)
    assert scene.neighbours(walls[0]) == [walls[1]]
    assert scene.neighbours(walls[0], kinds={"steel"}) == []


def test_evidence_from_relations_position_and_adhesive():
    plate, other = part(block((0, 900), (0, 900), (0, 10))), part(block((0, 900), (700, 710), (10, 90)))
    flat, glue = part(block((0, 900), (100, 110), (11, 90))), part(block((0, 900), (100, 110), (10, 11)), "adhesive")
    weld = Fastener("W", "welded", points=np.array([[0, 700, 10], [900, 700, 10.0]]))
    scene = Scene([plate, other, flat, glue], [weld, Fastener("B", "bolted", (flat.id, other.id))])
    assert scene.evidence(other, plate) == {"welded": "weld W"}
    assert scene.evidence(flat, plate) == {"bonded": f"adhesive {glue.id}"}
    assert scene.evidence(flat, other) == {"bolted": "bolt B"}


def test_a_broken_mesh_costs_only_its_own_element():
    good = part(block((0, 1), (0, 1), (0, 1)))
    flat = part(Mesh(np.zeros((3, 3)), np.array([[0, 1, 2]])))
    lost = part(Mesh(np.full((3, 3), np.nan), np.array([[0, 1, 2]])))
    scene = Scene([flat, good, lost])
    assert scene.parts == (good,)
    assert set(scene.failed) == set(scene.declined) == {flat.id, lost.id}


def test_an_empty_scene_has_no_neighbours():
    assert Scene([]).neighbours_of([]) == {}


def test_turned_copies_are_measured_once_but_mirror_images_are_not():
    mesh = extrusion([(0, 0), (80, 0), (80, 6), (6, 6), (6, 120), (0, 120)], 300)
    turned = moved(mesh, pose((900, 40, -7), x=12, z=70))
    rounded, mirrored = Mesh(turned.vertices.round(3), mesh.faces), Mesh(mesh.vertices * [-1, 1, 1], mesh.faces)
    scene = Scene([part(mesh), part(rounded), part(mirrored), part(Mesh(1.001 * mesh.vertices, mesh.faces))])
    assert [item.mesh is mesh for item in scene.parts] == [True, True, False, False]
    assert np.sort(scene.points(scene.parts[1]), axis=0) == pytest.approx(np.sort(turned.vertices, axis=0), abs=0.01)


@given(st.lists(st.tuples(st.integers(20, 150), st.integers(-100, 100)), min_size=1, max_size=4), st.integers(30, 400))
def test_legs_of_a_plain_extrusion_agree_with_those_found_from_faces(steps, length):
    heading = np.radians(np.cumsum([turn for _, turn in steps]))
    path = np.cumsum([0, *(np.array([size for size, _ in steps]) * np.exp(1j * heading))])
    profile = shapely.LineString(np.column_stack([path.real, path.imag])).buffer(
        2, cap_style="flat", join_style="mitre"
    )
    mesh = moved(extrusion(profile, length), pose(x=25, z=40))
    two_sided = Mesh(mesh.vertices, np.vstack([mesh.faces, mesh.faces[:, ::-1]]))  # is no plain extrusion
    quick, general = (Scene.legs(*alone(each, np.eye(4))) for each in (mesh, two_sided))
    assert not any(leg.rectangles for leg in general)
    assert len(quick) == len(general)
    for leg in quick:
        twin = min(general, key=lambda other: np.linalg.norm(other.frame.origin - leg.frame.origin))
        sizes = [(each.length, each.width, each.thickness, *each.frame.origin) for each in (leg, twin)]
        assert sizes[0] == pytest.approx(sizes[1], abs=0.01)
