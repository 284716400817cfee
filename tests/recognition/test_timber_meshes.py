"""However a detail is meshed and placed, it measures as it does when clean and at the origin."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import box

from bondplugin.model.parts import Mesh
from tests.geometry.solids import moved, pose
from tests.recognition.details import WALL, fold, plate, scan, slab, tee, wall

DETAILS = {
    "tees": [wall(WALL - box(1900, 0, 2700, 2100)), slab(), tee(500), tee(1300)],
    "slotted": [wall(slot=(box(1355, 0, 1645, 150), 7)), slab(), tee()],
    "ridge": fold((40, 20), (500, 1100), radius=10),
    "closed valley": fold((-25, -25), gap=0),
    "slotted ridge": fold(slot=7),
    "splice": fold((0, 0), gap=5),
    "beam": [wall(box(0, 0, 5000, 400), 120, "glulam"), plate(box(-80, 150, 120, 250))],
    "ridge line": fold((35, 25), (), gap=0),
    "wall line": [wall(box(0, 0, 3000, 2800)), slab("clt")],
    "footing line": [wall(), slab()],
}
SPOILS = ("none", "inside out", "mixed winding", "two-sided", "split edges", "rounded")


def spoilt(part, spoil, random):
    turn = pose(random.uniform(-3000, 3000, 3), **dict(zip("xyz", random.uniform(0, 360, 3), strict=True)))
    mesh = moved(part.mesh, turn)
    triangles = mesh.vertices[mesh.faces]
    chosen = random.random(len(triangles)) < 0.5
    if spoil in ("inside out", "mixed winding"):
        chosen |= spoil == "inside out"
        triangles[chosen] = triangles[chosen, ::-1]
    elif spoil == "two-sided":
        triangles = np.vstack([triangles, triangles[:, ::-1]])
    elif spoil == "split edges":
        a, b, c = triangles[chosen].transpose(1, 0, 2)
        middle = 0.37 * a + 0.63 * b
        triangles = np.vstack([triangles[~chosen], np.stack([a, middle, c], 1), np.stack([middle, b, c], 1)])
    elif spoil == "rounded":
        triangles = triangles.round(2)
    points = triangles[random.permutation(len(triangles))].reshape(-1, 3)
    mesh = Mesh(points, np.arange(len(points)).reshape(-1, 3))
    return replace(part, mesh=mesh, placement=part.placement @ np.linalg.inv(turn))


def summary(parts):
    connectors, lines, _ = scan(*parts)
    found = {}
    for each in (*connectors, *lines):
        found[each.id, " ".join((each.type, *each.doubts, *each.members))] = 1
        for piece in (each, *each.pieces):
            name = getattr(piece, "name", "")
            found |= {(each.id, name, key): abs(value) for key, value in piece.measured.items()}
    return found


@settings(max_examples=120)
@given(st.sampled_from(sorted(DETAILS)), st.sampled_from(SPOILS), st.integers(0, 2**32))
def test_measures_do_not_depend_on_the_mesh(name, spoil, seed):
    random = np.random.default_rng(seed)
    site = pose(random.uniform(-5e9, 5e9, 3), z=random.uniform(0, 360))
    parts = [spoilt(part, spoil, random) for part in DETAILS[name]]
    expected = summary(DETAILS[name])
    found = summary([replace(parts[i], placement=site @ parts[i].placement) for i in random.permutation(len(parts))])
    assert expected
    assert found == pytest.approx(expected, rel=2e-3, abs=0.05)
