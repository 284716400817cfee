"""The snapshot's own geometry."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.model.parts import Mesh, Part
from bondplugin.reports import snapshot

CORNERS = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
FACES = np.array([triangle for a, b, c, d in SIDES for triangle in ((a, b, c), (a, c, d))])
BLANK = np.zeros((snapshot.HEIGHT, snapshot.WIDTH), np.uint8)


def block(low, size):
    return Part("id", "", "", "IfcPlate", Mesh(np.add(low, CORNERS * size, dtype=float), FACES), np.eye(4))


def test_a_box_has_twelve_creases_even_if_no_vertex_is_shared():
    mesh = block((0, 0, 0), (10, 20, 30)).mesh
    loose = Mesh(mesh.vertices[FACES].reshape(-1, 3), np.arange(36).reshape(-1, 3))
    assert len(snapshot._creases(mesh)) == len(snapshot._creases(loose)) == 12


def test_a_plate_under_a_slab_is_seen_from_below():
    plate, slab = block((-100, -100, -5), (200, 200, 5)), block((-3000, -3000, 0), (6000, 6000, 900))
    assert snapshot.view_of([plate], [slab], None, "#D55E00").camera.origin[2] < -5


def test_the_nearer_triangle_hides_the_farther_in_any_order():
    near = np.array([[-50, -50, 500], [50, -50, 500], [0, 60, 500.0]])
    far = np.array([[-200, -200, 700], [200, -200, 700], [0, 200, 1500.0]])
    centres = [
        snapshot._with_solids(BLANK.copy(), np.array(triangles))[snapshot.HEIGHT // 2, snapshot.WIDTH // 2]
        for triangles in ([near], [near, far], [far, near], [far])
    ]
    assert centres[0] == centres[1] == centres[2] != centres[3] > 0


@given(st.lists(st.integers(-500, 500), min_size=9, max_size=9))
def test_clipping_at_the_eye_loses_no_area(numbers):
    """What is ahead of the near plane, and what is ahead once mirrored in it, make up the whole."""
    triangle = np.reshape(numbers, (1, 3, 3)) + 0.25
    mirrored = triangle * (1, 1, -1) + (0, 0, 2 * snapshot._NEAR)

    def area(triangles):
        return np.linalg.norm(snapshot._normals(triangles), axis=1).sum()

    halves = area(snapshot._clipped(triangle)) + area(snapshot._clipped(mirrored))
    assert halves == pytest.approx(area(triangle), abs=1e-6)
    assert snapshot._with_solids(BLANK.copy(), snapshot._clipped(triangle)).max() < 8 + 32


def test_parts_with_no_shape_give_no_view():
    assert snapshot.view_of([Part("id", "", "", "IfcPlate", None, np.eye(4))], [], None, "#D55E00") is None
