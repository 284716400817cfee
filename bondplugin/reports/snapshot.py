"""A close camera on a joint, and the picture that it sees, drawn with no graphics card. Lengths are in mm."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw

from bondplugin.geometry.frames import Array, Frame, cross
from bondplugin.model.parts import Mesh, Part

WIDTH, HEIGHT = 480, 360
FIELD_OF_VIEW = 45.0  # vertical, in degrees; BCF 2.1 allows 45 to 60

_FOCAL = HEIGHT / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))
_MARGIN = 1.25
_LEAST_RADIUS = 80.0  # keeps the camera beyond a viewer's near plane
_NEAR = 20.0
_PAPER, _MEMBERS, _EDGE, _OUTLINE, _FIRST_SHADE, _SHADES = 0, (1, 2), 3, 4, 8, 32
_INKS = [(255, 255, 255), (236, 231, 220), (222, 217, 206), (140, 134, 122), (25, 25, 25), *[(0, 0, 0)] * 3]
_LIGHT = np.array([0.3, -0.6, -0.74])  # in the camera's axes

# From the subject towards the eye. None lies along an axis, so that a box shows three faces.
_TURNS, _RISES = np.radians(np.meshgrid([-60, -30, 30, 60, 120, 150, 210, 240], [25, 50, -25])).reshape(2, -1)
_BEARINGS = np.column_stack([np.cos(_RISES) * np.cos(_TURNS), np.cos(_RISES) * np.sin(_TURNS), np.sin(_RISES)])
_PREFERENCE = np.where(_RISES > 0, 1.0, 0.7) * np.where(_RISES > 0.5, 0.8, 1.0) * np.linspace(1, 0.99, len(_RISES))


@dataclass(frozen=True, eq=False)
class View:
    camera: Frame  # at the eye; x to the right, y down, z ahead
    png: bytes


def view_of(solids: Sequence[Part], members: Sequence[Part], line: Array | None, colour: str) -> View | None:
    """Solids in colour, seen through the members, and framed by the line if there is one. None if nothing has a shape.

    A line with no solids is drawn itself.
    """
    subject = np.concatenate([np.empty((0, 3, 3)), *(_placed(part, part.mesh.faces) for part in solids if part.mesh)])
    ghosts = [(_placed(part, part.mesh.faces), _placed(part, _creases(part.mesh))) for part in members if part.mesh]
    around = np.concatenate([np.empty((0, 3, 3)), *(triangles for triangles, _ in ghosts)])
    focus = line if line is not None else (subject if len(subject) else around).reshape(-1, 3)
    if not len(focus) or not np.isfinite(focus).all():
        return None
    camera = _camera(focus, subject if len(subject) else around, around)
    image = Image.new("L", (WIDTH, HEIGHT), _PAPER)
    pen = ImageDraw.Draw(image)
    for index, (triangles, _) in enumerate(ghosts):
        for corners in _in_picture(_projected(_clipped(camera.local(triangles)))):
            pen.polygon(corners, fill=_MEMBERS[index % 2])
    for _, edges in ghosts:
        for ends in _in_picture(_projected(_shortened(camera.local(edges)))):
            pen.line(ends, fill=_EDGE)
    if len(subject):
        image = Image.fromarray(_with_solids(np.array(image), _clipped(camera.local(subject))))
    elif line is not None:
        path = _projected(camera.local(line))[:, :2].ravel().tolist()
        pen.line(path, fill=_OUTLINE, width=8)
        pen.line(path, fill=_FIRST_SHADE + _SHADES - 1, width=6)
    image.putpalette(_palette(colour))
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1)
    return View(camera, stream.getvalue())


def _placed(part: Part, corners: NDArray[np.int64]) -> Array:
    assert part.mesh is not None
    return part.placed(part.mesh.vertices)[corners]


def _normals(triangles: Array) -> Array:
    """Twice as long as the triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _directions(vectors: Array) -> Array:
    directions: Array = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)
    return directions


@lru_cache(maxsize=256)
def _creases(mesh: Mesh) -> NDArray[np.int64]:
    """The pairs of vertices between which the surface ends or bends sharply."""
    _, first, welded = np.unique(mesh.vertices.round(2), axis=0, return_index=True, return_inverse=True)
    edges = np.sort(first[welded.ravel()][mesh.faces][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    order = np.lexsort(edges.T)
    edges, normals = edges[order], _directions(_normals(mesh.vertices[mesh.faces]))[order // 3]
    repeated = (edges[1:] == edges[:-1]).all(axis=1)
    smooth = repeated & (np.abs((normals[1:] * normals[:-1]).sum(axis=1)) > 0.9)
    creases: NDArray[np.int64] = edges[~np.append(False, repeated) & ~np.append(smooth, False)]
    return creases


def _camera(focus: Array, subject: Array, members: Array) -> Frame:
    """From where much of the subject shows, little lies in the way, and the eye is not inside a member."""
    centre = (focus.min(axis=0) + focus.max(axis=0)) / 2
    radius = max(float(np.linalg.norm(focus - centre, axis=1).max()), _LEAST_RADIUS)
    distance = _MARGIN * radius / math.sin(math.radians(FIELD_OF_VIEW / 2))
    shown = np.abs(_normals(subject) @ _BEARINGS.T).sum(axis=0) + 1
    hits = _hits(members - centre)
    buried = (hits > distance).sum(axis=0) % 2
    in_the_way = ((hits > 0) & (hits <= distance)).sum(axis=0)
    bearing = _BEARINGS[(shown * _PREFERENCE * 0.4**in_the_way * 1e-3**buried).argmax()]
    return Frame.at(centre + distance * bearing, -bearing, cross(-bearing, np.array([0.0, 0.0, 1.0])))


def _hits(triangles: Array) -> Array:
    """How far from the origin each bearing meets each triangle, or zero."""
    sides = np.cross(triangles, triangles[:, [1, 2, 0]]) @ _BEARINGS.T
    inside = (sides > 0).all(axis=1) | (sides < 0).all(axis=1)
    volumes = (_normals(triangles) * triangles[:, 0]).sum(axis=1, keepdims=True)
    distances: Array = np.divide(volumes, sides.sum(axis=1), out=np.zeros(inside.shape), where=inside)
    return distances


def _towards(points: Array, others: Array) -> Array:
    """Each point that is too near, moved along the way to the other until it is far enough."""
    behind, span = points[:, 2] < _NEAR, others[:, 2] - points[:, 2]
    share = np.divide(_NEAR - points[:, 2], span, out=np.zeros(len(points)), where=behind)
    moved: Array = points + share[:, None] * (others - points)
    return moved


def _shortened(edges: Array) -> Array:
    start, end = edges[edges[:, :, 2].max(axis=1) > _NEAR].transpose(1, 0, 2)
    return np.stack([_towards(start, end), _towards(end, start)], axis=1)


def _clipped(triangles: Array) -> Array:
    """What lies ahead of the eye. A triangle that loses one corner becomes two."""
    if triangles[:, :, 2].min(initial=math.inf) > _NEAR:
        return triangles
    ordered = np.take_along_axis(triangles, triangles[:, :, 2].argsort(axis=1)[:, :, None], axis=1)
    near, middle, far = ordered[ordered[:, 2, 2] > _NEAR].transpose(1, 0, 2)
    cut = _towards(near, far)
    split = (near[:, 2] < _NEAR) & (middle[:, 2] > _NEAR)
    rest = np.stack([cut[split], _towards(near[split], middle[split]), middle[split]], axis=1)
    return np.concatenate([np.stack([cut, _towards(middle, far), far], axis=1), rest])


def _projected(points: Array) -> Array:
    """Column, row and nearness, which unlike depth varies linearly across the picture."""
    nearness = _NEAR / points[..., 2:]
    return np.concatenate([points[..., :2] * nearness * (_FOCAL / _NEAR) + (WIDTH / 2, HEIGHT / 2), nearness], axis=-1)


def _in_picture(shapes: Array) -> list[list[float]]:
    flat = shapes[:, :, :2]
    seen = flat[(flat.max(axis=1) > 0).all(axis=1) & (flat.min(axis=1) < (WIDTH, HEIGHT)).all(axis=1)]
    listed: list[list[float]] = seen.reshape(-1, 2 * shapes.shape[1]).tolist()
    return listed


def _runs(starts: NDArray[np.int64], counts: NDArray[np.int64]) -> NDArray[np.int64]:
    """The ranges from each start, one after another."""
    numbers: NDArray[np.int64] = np.arange(counts.sum()) + np.repeat(starts - counts.cumsum() + counts, counts)
    return numbers


def _pixel(positions: Array, size: int) -> NDArray[np.int64]:
    """The first pixel whose centre is at or past each position."""
    return np.clip(np.ceil(positions - 0.5), 0, size).astype(np.int64)


def _with_solids(picture: NDArray[np.uint8], triangles: Array) -> NDArray[np.uint8]:
    """Fill all triangles row by row at once. A pixel keeps the nearest, whose shade rides in the low bits."""
    shades = (np.abs(_directions(_normals(triangles)) @ _LIGHT).clip(0, 0.999) * _SHADES).astype(np.int64)
    flat = _projected(triangles)
    flat = np.take_along_axis(flat, flat[:, :, 1].argsort(axis=1)[:, :, None], axis=1)
    first = _pixel(flat[:, 0, 1], HEIGHT)
    heights = _pixel(flat[:, 2, 1], HEIGHT) - first
    rows, owners = _runs(first, heights), np.repeat(np.arange(len(flat)), heights)
    top, middle, bottom = flat[owners].transpose(1, 0, 2)

    def crossing(start: Array, end: Array) -> Array:
        points: Array = start + ((rows + 0.5 - start[:, 1]) / (end[:, 1] - start[:, 1]))[:, None] * (end - start)
        return points

    upper = (rows + 0.5 < middle[:, 1])[:, None]
    one, other = crossing(top, bottom), crossing(np.where(upper, top, middle), np.where(upper, middle, bottom))
    left = _pixel(np.minimum(one[:, 0], other[:, 0]), WIDTH)
    widths = _pixel(np.maximum(one[:, 0], other[:, 0]), WIDTH) - left
    slope = np.divide(other[:, 2] - one[:, 2], other[:, 0] - one[:, 0], out=np.zeros(len(rows)), where=widths > 0)
    columns = _runs(left, widths)
    nearness = np.repeat(one[:, 2] + slope * (0.5 - one[:, 0]), widths) + np.repeat(slope, widths) * columns
    nearest = np.zeros(WIDTH * HEIGHT, np.int64)
    keys = (nearness * 2**40).astype(np.int64) << 8 | np.repeat(shades[owners] + _FIRST_SHADE, widths)
    np.maximum.at(nearest, np.repeat(rows * WIDTH, widths) + columns, keys)
    inks = nearest.astype(np.uint8).reshape(HEIGHT, WIDTH)
    np.copyto(picture, inks, where=inks > 0)
    levels = inks.astype(np.int16)
    outline = (np.abs(levels[1:, 1:] - levels[:-1, 1:]) > 3) | (np.abs(levels[1:, 1:] - levels[1:, :-1]) > 3)
    # A solid that is only a few pixels wide would be all outline, and lose its colour.
    picture[1:, 1:][outline & (inks[1:, 1:] == 0)] = _OUTLINE
    return picture


@lru_cache(maxsize=16)
def _palette(colour: str) -> bytes:
    shades = np.linspace(0.6, 1, _SHADES)[:, None] * ImageColor.getrgb(colour)
    return np.vstack([_INKS, shades]).round().astype(np.uint8).tobytes()
