"""What can be read straight from triangles: planes, faces, sections and rays.

Nothing here rests on a volume or on the way a triangle is wound, since exports are often open or inside out.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Box, Frame
from bondplugin.geometry.polygons import Region
from bondplugin.model.parts import Mesh

_SEEDS = 48  # triangles tried as planes at a time
_ROUNDS = 12  # what is left after these is the small facets of holes and curves
_COARSEST = 0.4  # mm
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


@dataclass(frozen=True, eq=False)
class Planes:
    """The planes that hold a mesh's triangles, largest first. The sign of a normal means nothing."""

    normals: Array  # (n, 3)
    offsets: Array  # (n,) normal · point
    areas: Array  # (n,)
    labels: NDArray[np.intp]  # the plane of each triangle, or -1


@dataclass(frozen=True, eq=False)
class Face:
    """A connected flat piece of the surface. The frame's z points out of the material."""

    frame: Frame
    polygon: Region

    @property
    def normal(self) -> Array:
        return self.frame.z

    @property
    def area(self) -> float:
        return float(self.polygon.area)

    def placed(self, placement: Array) -> "Face":
        return replace(self, frame=self.frame.placed(placement))


class Surface:
    """The triangles of one mesh, in its own coordinates. Each measure is taken when first asked for, and kept."""

    def __init__(self, mesh: Mesh) -> None:
        corners = mesh.vertices[mesh.faces]
        if not np.isfinite(corners).all():
            raise ValueError("its mesh has coordinates that are not numbers")
        a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        normals = a[:, _NEXT] * b[:, _LAST] - a[:, _LAST] * b[:, _NEXT]
        areas = np.sqrt((normals * normals).sum(axis=1)) / 2
        order = np.argsort(-areas, kind="stable")[: np.count_nonzero(areas > 1e-8)]
        if not len(order):
            raise ValueError("its mesh has no area")
        self.triangles: Array = corners[order]  # (m, 3, 3), largest first
        self.areas: Array = areas[order]
        self.normals: Array = normals[order] / (2 * self.areas[:, None])
        self.points: Array = self.triangles.reshape(-1, 3)
        self._regions: dict[int, tuple[Frame, Region]] = {}
        self._faces: dict[int, tuple[Face, ...]] = {}

    @cached_property
    def tolerance(self) -> float:
        """How far a point may lie from its plane. Exporters round coordinates, which warps the faces."""
        triangles, normals = self.triangles[:24], self.normals[:24]
        heights = np.abs(triangles @ normals.T - (normals * triangles[:, 0]).sum(axis=1))
        warps = heights.max(axis=1)
        warps = warps[(heights.min(axis=1) < 1e-6) & (warps < _COARSEST) & (np.abs(normals @ normals.T) > PARALLEL)]
        return min(max(0.02, 2e-4 * float(self.box.half.max()), 2 * float(warps.max(initial=0))), _COARSEST)

    @cached_property
    def box(self) -> Box:
        square = np.abs(self.normals @ self.normals[0]) < 0.01
        second = self.normals[square.argmax()] if square.any() else None
        return Box.around(self.points, Frame.at(self.points[0], self.normals[0], second).axes)

    @cached_property
    def planes(self) -> Planes:
        seed_of = np.full(len(self.areas), -1)
        left = np.arange(len(self.areas))
        offsets = (self.normals * self.triangles[:, 0]).sum(axis=1)
        sides = self.triangles - self.triangles[:, _NEXT]
        slivers = 2 * self.areas < 3 * self.tolerance * np.sqrt((sides * sides).sum(axis=2).max(axis=1))
        for _ in range(_ROUNDS):
            seeds = left[:_SEEDS]
            normals = self.normals[seeds].T
            on = (np.abs(self.triangles[left] @ normals - offsets[seeds]) <= self.tolerance).all(axis=1)
            on &= (np.abs(self.normals[left] @ normals) > 0.999) | slivers[left, None]
            found = on.any(axis=1)
            seed_of[left[found]] = seeds[on[found].argmax(axis=1)]
            left = left[~found]
            if not len(left):
                break
        taken = seed_of >= 0
        areas = np.bincount(seed_of[taken], self.areas[taken])
        seeds = np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)]
        number = np.full(len(self.areas) + 1, -1)
        number[seeds] = np.arange(len(seeds))
        return Planes(self.normals[seeds], offsets[seeds], areas[seeds].astype(float), number[seed_of])

    @cached_property
    def _supports(self) -> tuple[Array, Array]:
        normals = np.vstack([self.box.frame.axes, self.planes.normals[:12]])
        directions = np.vstack([normals, -normals]).T
        return directions, (self.points @ directions).max(axis=0)

    def gap_to(self, points: Array) -> float:
        """As `Box.gap_to`, but it also knows mitres and other sloping faces."""
        directions, reaches = self._supports
        return float(((points @ directions).min(axis=0) - reaches).max())

    def levels(self, frame: Frame) -> tuple[NDArray[np.intp], Array]:
        """The planes that are parallel to the frame's, and the z at which each crosses its z axis."""
        planes = self.planes
        cosines = planes.normals @ frame.z
        numbers = np.flatnonzero(np.abs(cosines) > PARALLEL)
        return numbers, (planes.offsets[numbers] - planes.normals[numbers] @ frame.origin) / cosines[numbers]

    def region(self, plane: int) -> tuple[Frame, Region]:
        """All that lies in one of `planes`."""
        if plane not in self._regions:
            triangles = self.triangles[self.planes.labels == plane]
            frame = Frame.at(triangles[0, 0], self.planes.normals[plane])
            self._regions[plane] = frame, polygons.from_triangles(frame.local(triangles)[..., :2], self.tolerance)
        return self._regions[plane]

    def faces_in(self, plane: int) -> tuple[Face, ...]:
        """The faces in one of `planes`, but for those buried between two solids of the mesh."""
        if plane not in self._faces:
            frame, region = self.region(plane)
            flipped = Frame(frame.origin, frame.axes * [[1], [-1], [-1]])
            faces = []
            for piece in polygons.pieces(region):
                side = self._outer_side(frame, piece)
                if side > 0:
                    faces.append(Face(frame, piece))
                elif side < 0:
                    faces.append(Face(flipped, polygons.carried(piece, frame, flipped)))
            self._faces[plane] = tuple(faces)
        return self._faces[plane]

    def _outer_side(self, frame: Frame, piece: Region) -> int:
        """+1 or -1 for the side of the frame that is air, 0 for neither. A ray into air crosses an even count."""
        heights = (self.points - frame.origin) @ frame.z
        if heights.max() < 2 * self.tolerance:
            return 1
        if heights.min() > -2 * self.tolerance:
            return -1
        inner = shapely.get_coordinates(shapely.point_on_surface(piece))[0]
        corners = shapely.get_coordinates(piece.exterior)
        trials = np.vstack([inner + np.array([0.0137, 0.0071]), 0.863 * corners[:8] + 0.137 * inner + 0.0053])
        inside = shapely.contains_xy(piece, trials)
        inside[0] = True
        votes = 0
        for hits in Rays(self, frame).crossings(trials[inside]):
            votes += sum(z < -2 * self.tolerance for z in hits) % 2 - sum(z > 2 * self.tolerance for z in hits) % 2
        return int(np.sign(votes))

    @cached_property
    def two_sided(self) -> bool:
        """Whether every face is there twice, once for each side."""
        centres = np.round(self.triangles.sum(axis=1), 3).tolist()
        return len(set(map(tuple, centres))) <= 0.55 * len(centres)

    def section(self, frame: Frame) -> Region:
        """The cut through the solid in the frame's plane, with its holes. A missing face is bridged."""
        local = frame.local(self.triangles)
        above = local[..., 2] > 0
        triangle, side = (above != above[:, _NEXT]).nonzero()
        if not len(triangle):
            return polygons.EMPTY
        a, b = local[triangle, side], local[triangle, (side + 1) % 3]
        # Written so that both triangles at an edge give the very same point.
        ends = (a[:, :2] * b[:, 2:] - b[:, :2] * a[:, 2:]) / (b[:, 2:] - a[:, 2:])
        return _enclosed(ends, self.tolerance)


class Rays:
    """Lines along a frame's z, through one mesh."""

    def __init__(self, surface: Surface, frame: Frame) -> None:
        local = frame.local(surface.triangles[np.abs(surface.normals @ frame.z) > 0.01])
        a, b = local[:, _NEXT], local[:, _LAST]
        lines = np.stack([a[..., 1] - b[..., 1], b[..., 0] - a[..., 0], a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]])
        # Barycentric weights and height of each triangle, as linear functions of (x, y, 1).
        weights = lines / lines[2].sum(axis=1)[:, None]
        heights = (weights * local[..., 2]).sum(axis=2)
        terms = np.concatenate([weights.transpose(0, 2, 1), heights[:, None]], axis=1).reshape(3, -1)
        self._slopes, self._constants = terms[:2], terms[2]
        self._step = 2 if surface.two_sided else 1

    def crossings(self, points: Array) -> list[list[float]]:
        """For each (x, y), the ascending z at which the line through it meets the surface."""
        values = (points @ self._slopes + self._constants).reshape(len(points), 4, -1)
        rays, triangles = (values[:, :3].min(axis=1) >= 0).nonzero()
        found: list[list[float]] = [[] for _ in range(len(points))]
        for ray, z in zip(rays.tolist(), values[rays, 3, triangles].round(3).tolist(), strict=True):
            found[ray].append(z)
        return [sorted(heights)[:: self._step] for heights in found]


def _enclosed(ends: Array, tolerance: float) -> Region:
    """The area inside segments that are given as consecutive pairs of points."""
    keys = ends[:, 0] + 1j * ends[:, 1]
    rings = polygons.closed_rings(keys.tolist())
    if rings:
        shells = [shapely.polygons(np.array(ring).view(float).reshape(-1, 2)) for ring in rings]
        region = shells[0]
        if len(shells) > 1:
            outer, *inner = shapely.get_exterior_ring(sorted(shells, key=lambda shell: -shell.area))
            region = shapely.polygons(outer, inner)
        if region.is_valid:
            return shapely.simplify(region, tolerance / 2)
    unique, counts = np.unique(keys, return_counts=True)
    segments = np.vstack([ends.reshape(-1, 2, 2), *_bridges(unique[counts % 2 == 1])])
    noded = shapely.union_all(shapely.linestrings(segments), grid_size=0.001)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    if not len(cells):
        return polygons.EMPTY
    return polygons.merged(cells[_solid_cells(cells, segments)], tolerance)


def _solid_cells(cells: NDArray[np.object_], segments: Array) -> NDArray[np.bool_]:
    """Which cells hold material: those that a ray leaves by an odd count of segments."""
    points = shapely.get_coordinates(shapely.point_on_surface(cells))
    a, b = segments[:, 0] - points[:, None], segments[:, 1] - points[:, None]
    spans = (a[..., 1] > 0) != (b[..., 1] > 0)
    ahead = (a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0] > 0) == (b[..., 1] > a[..., 1])
    counts = (spans & ahead).sum(axis=1)
    solid: NDArray[np.bool_] = counts % 2 == 1
    return solid if solid.any() else counts // 2 % 2 == 1  # each face is there twice


def _bridges(loose: NDArray[np.complex128]) -> list[Array]:
    """Segments that join the loose ends of an open outline in pairs, nearest first."""
    first, second = np.triu_indices(len(loose), 1)
    free, bridges = set(range(len(loose))), []
    for pair in np.argsort(np.abs(loose[first] - loose[second])):
        i, j = int(first[pair]), int(second[pair])
        if i in free and j in free:
            free -= {i, j}
            bridges.append(np.array([[[loose[i].real, loose[i].imag], [loose[j].real, loose[j].imag]]]))
            if not free:
                break
    return bridges
