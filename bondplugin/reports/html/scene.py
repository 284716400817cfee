"""The triangles of the 3D view, about the model's own centre so that single precision is enough."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bondplugin.model.joints import Joint
from bondplugin.model.parts import Part
from bondplugin.reports.html.packing import packed

TRIANGLES = 400_000  # for the connectors, and again for all else; past it, shapes are drawn as boxes or left out
_CORNERS = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
_BOX = np.array([triangle for a, b, c, d in _SIDES for triangle in ((a, b, c), (a, c, d))])

Solid = tuple[NDArray[np.float64], NDArray[np.int64]]


def scene_data(parts: Mapping[str, Part], joints: Sequence[Joint]) -> dict[str, Any] | None:
    """`joints` come worst first, so a connector of several joints takes the colour of the worst."""
    drawn = {key: part for key, part in parts.items() if part.mesh is not None}
    if not drawn:
        return None
    owners: dict[str, int] = {}
    for index, joint in enumerate(joints):
        owners.update({key: index for key in joint.connectors if key in drawn and key not in owners})
    connectors = dict(zip(owners, _within_budget([drawn[key] for key in owners]), strict=True))
    members = {key for joint in joints for key in joint.members}
    others = [part for key, part in drawn.items() if key not in owners and (key in members or _is_context(part))]
    others.sort(key=lambda part: part.id not in members)
    context = _within_budget(others[: TRIANGLES // len(_BOX)])
    solids = [*connectors.values(), *context]
    if not solids:
        return None
    origin = np.median([vertices.mean(axis=0) for vertices, _ in solids], axis=0)
    boxes = np.full((len(joints), 6), np.nan)
    lines = []
    for index, joint in enumerate(joints):
        points = [connectors[key][0] for key in joint.connectors if key in connectors]
        if joint.connection.line:
            points.append(np.array(joint.connection.line))
            if not joint.connectors:
                lines.append([index, *(points[0][[0, -1]] - origin).ravel().round(1).tolist()])
        if points:
            boxes[index] = np.concatenate([(cloud := np.vstack(points) - origin).min(axis=0), cloud.max(axis=0)])
    counts = [len(vertices) for vertices, _ in connectors.values()]
    return {
        "connectors": _merged(list(connectors.values()), origin),
        "owners": packed(np.repeat(list(owners.values()), counts).astype("<u4").tobytes()),
        "context": _merged(context, origin),
        "boxes": packed(boxes.astype("<f4").tobytes()),
        "lines": lines,
    }


def _is_context(part: Part) -> bool:
    return part.material.kind not in ("ignore", "adhesive")


def _within_budget(parts: Sequence[Part]) -> list[Solid]:
    """The most finely meshed parts give way to boxes first."""
    sizes = np.sort([len(part.mesh.faces) for part in parts if part.mesh])
    fitting = sizes[np.cumsum(sizes) <= TRIANGLES]
    finest = np.inf if len(fitting) == len(sizes) else max(len(_BOX), fitting.max(initial=0) - 1)
    solids = []
    for part in parts:
        assert part.mesh is not None
        vertices, faces = part.mesh.vertices, part.mesh.faces
        if len(faces) > finest:
            vertices, faces = vertices.min(axis=0) + _CORNERS * np.ptp(vertices, axis=0), _BOX
        solids.append((part.placed(vertices), faces))
    return solids


def _merged(solids: Sequence[Solid], origin: NDArray[np.float64]) -> dict[str, str]:
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in solids)])
    vertices = np.vstack([np.empty((0, 3)), *(vertices - origin for vertices, _ in solids)])
    faces = np.vstack([np.empty((0, 3)), *(faces + start for (_, faces), start in zip(solids, starts, strict=False))])
    return {"vertices": packed(vertices.astype("<f4").tobytes()), "faces": packed(faces.astype("<u4").tobytes())}
