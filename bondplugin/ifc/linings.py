"""CLT walls that are one solid with their lining or insulation, and whose layers tell where the timber lies."""

import numpy as np

from bondplugin.ifc.bodies import Array, Bodies, Body
from bondplugin.ifc.layers import area_vectors, main_normal
from bondplugin.ifc.materials import Linings

_SAME = 0.1  # mm
_SQUARE = 1e-3  # how far a cosine may lie from 0 or 1


def timber_of(body: Body, placement: Array, linings: Linings, bodies: Bodies) -> Body | None:
    """The wall less its linings, or None unless its shape bears the layers out. `placement` is the element's own."""
    mesh, turn = body.mesh, body.placement[:3, :3]
    normal = main_normal(mesh)
    if abs(turn[2] @ normal) > _SQUARE:
        return None
    if abs(linings.first - linings.last) > _SAME:
        if linings.start is None:
            return None
        offsets = body.points(placement)[:, 1] * linings.sense
        if abs(offsets.min() - linings.start) > _SAME or abs(np.ptp(offsets) - linings.total) > _SAME:
            return None
        normal = normal * np.sign(linings.sense * placement[:3, 1] @ turn @ normal)
    levels = mesh.vertices @ normal
    levels -= levels.min()
    low, high = linings.first, linings.total - linings.last
    at_face = (levels < _SAME) | (levels > linings.total - _SAME)
    in_timber = (levels > low + _SAME) & (levels < high - _SAME)
    vectors = area_vectors(mesh)
    cosines = np.abs(vectors @ normal) / np.maximum(np.linalg.norm(vectors, axis=1), 1e-12)
    # Only with square edges and no step in a lining does moving the faces leave the shape of the timber.
    square = (np.minimum(cosines, 1 - cosines) < _SQUARE).all() and (at_face | in_timber).all()
    if not square or abs(levels.max() - linings.total) > _SAME:
        return None
    moved = bodies.joined([(mesh.vertices + np.outer(levels.clip(low, high) - levels, normal), mesh.faces)])
    return Body(moved.mesh, body.placement @ moved.placement)
