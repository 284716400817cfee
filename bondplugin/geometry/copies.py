"""Exporters often write each copy of a part as a mesh of its own, turned and rounded. This finds the copies."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bondplugin.geometry.frames import Array
from bondplugin.model.parts import Mesh, Part

_SAME = 0.005  # mm by which a vertex of a copy may stray
_TRIED = 4  # earlier meshes of the same size that a mesh is compared with


def share_meshes(parts: Sequence[Part]) -> list[Part]:
    """The same parts, with each copy of an earlier mesh replaced by that mesh and a placement."""
    originals: dict[tuple[object, ...], list[Mesh]] = {}
    copies: dict[Mesh | None, tuple[Mesh, Array]] = {}
    for mesh in dict.fromkeys(part.mesh for part in parts):
        if mesh is None or not len(mesh.vertices):
            continue
        size = float(np.square(mesh.vertices - mesh.vertices[0]).sum()) ** 0.5
        if not np.isfinite(size):
            continue
        alike = originals.setdefault((len(mesh.vertices), mesh.faces.tobytes(), round(size)), [])
        for original in alike[-_TRIED:]:
            placement = _fit(original.vertices, mesh.vertices)
            if placement is not None:
                copies[mesh] = original, placement
                break
        else:
            alike.append(mesh)
    return [
        replace(part, mesh=copy[0], placement=part.placement @ copy[1]) if (copy := copies.get(part.mesh)) else part
        for part in parts
    ]


def _fit(source: Array, target: Array) -> Array | None:
    """The turn and shift that take each point to its twin (Kabsch's method), or None if there is none."""
    ours, theirs = source.mean(axis=0), target.mean(axis=0)
    left, _, right = np.linalg.svd((target - theirs).T @ (source - ours))
    turn = left @ right
    if np.abs((source - ours) @ turn.T + theirs - target).max() > _SAME or np.linalg.det(turn) < 0:
        return None
    placement = np.eye(4)
    placement[:3, :3], placement[:3, 3] = turn, theirs - turn @ ours
    return placement
