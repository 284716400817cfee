"""Panels that an exporter split into one part for each layer, or for each board."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondplugin.ifc.bodies import Array, Bodies, Body
from bondplugin.ifc.materials import Layer, layered, mixed
from bondplugin.materials.names import THICKEST_LAYER
from bondplugin.model.parts import Material, Mesh

_FLUSH = 0.6  # mm; layers may be apart by a glue line


class Board(NamedTuple):
    body: Body
    material: Material
    name: str


def area_vectors(mesh: Mesh) -> Array:
    corners = mesh.vertices[mesh.faces]
    return np.asarray(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2)


def main_normal(mesh: Mesh) -> Array:
    """The direction in which most of the surface faces, either way."""
    vectors = area_vectors(mesh)
    areas = np.linalg.norm(vectors, axis=1)
    normals = vectors / np.maximum(areas, 1e-12)[:, None]
    tried = normals[np.argsort(-areas, kind="stable")[:24]]
    return np.asarray(tried[np.argmax((np.abs(tried @ normals.T) > 0.99999) @ areas)])


def stacked(boards: Sequence[Board], product: str, bodies: Bodies) -> tuple[Body, Material] | None:
    """The one panel that the boards make if they lie face on face, else None."""
    frame = boards[0].body.placement
    normal = main_normal(boards[0].body.mesh)
    points = [board.body.points(frame) for board in boards]
    spans = [(float((p @ normal).min()), float((p @ normal).max())) for p in points]
    levels: list[list[int]] = []
    for row in sorted(range(len(boards)), key=spans.__getitem__):
        if levels and np.allclose(spans[row], spans[levels[-1][0]], rtol=0, atol=_FLUSH):
            levels[-1].append(row)
        else:
            levels.append([row])
    bounds = [spans[level[0]] for level in levels]
    if len(levels) < 2 or any(abs(upper[0] - lower[1]) > _FLUSH for lower, upper in pairwise(bounds)):
        return None
    if any(top - bottom > THICKEST_LAYER + _FLUSH for bottom, top in bounds):
        return None
    depth = bounds[-1][1] - bounds[0][0]
    if any(b.material.layup and abs(sum(b.material.layup) - depth) > _FLUSH for b in boards):  # Whole panels, stacked.
        return None
    facing = [
        np.abs(area_vectors(Mesh(p, b.body.mesh.faces)) @ normal).sum() for p, b in zip(points, boards, strict=True)
    ]
    areas = [sum(facing[row] for row in level) for level in levels]
    centres = np.array([_middle(np.concatenate([points[row] for row in level])) for level in levels])
    apart = np.ptp(centres - np.outer(centres @ normal, normal), axis=0).max()
    if min(areas) < 0.7 * max(areas) or apart > 0.25 * np.sqrt(max(areas) / 2):  # Ribs, or sheets that only overlap.
        return None
    layers = [
        Layer(mixed([boards[row].material for row in level], ""), top - bottom, boards[level[0]].name)
        for level, (bottom, top) in zip(levels, bounds, strict=True)
    ]
    faces = [board.body.mesh.faces for board in boards]
    for (lower, upper), (_, height) in zip(pairwise(levels), bounds, strict=False):
        _open_interface([(row, row in upper) for row in lower + upper], points, faces, normal, height)
    whole = bodies.joined(list(zip(points, faces, strict=True)))
    return Body(whole.mesh, frame @ whole.placement), layered(layers, product, "layer parts")


def _middle(points: Array) -> Array:
    return np.asarray((points.min(axis=0) + points.max(axis=0)) / 2)


def _open_interface(
    rows: Sequence[tuple[int, bool]],
    points: Sequence[Array],
    faces: list[NDArray[np.int64]],
    normal: Array,
    height: float,
) -> None:
    """Drop the faces between two layers where they cover each other, so that they do not pass for surfaces."""
    inner, moments = {}, np.zeros((2, 4))
    for row, above in rows:
        inner[row] = (np.abs(points[row] @ normal - height) <= _FLUSH)[faces[row]].all(axis=1)
        areas = np.abs(area_vectors(Mesh(points[row], faces[row][inner[row]])) @ normal)
        moments[int(above)] += (areas.sum(), *(areas @ points[row][faces[row][inner[row]]].mean(axis=1)))
    if moments[0, 0] > 0 and abs(moments[0, 0] - moments[1, 0]) < 1.0:
        centres = moments[:, 1:] / moments[:, :1]
        if np.linalg.norm(centres[0] - centres[1]) < 1e-3:
            for row, mask in inner.items():
                faces[row] = faces[row][~mask]
