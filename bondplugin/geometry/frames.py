"""Right-handed axes in space, and boxes along them. Lengths are in mm."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]

PARALLEL = 0.99996  # cosine of 0.5°

_CORNERS = np.array([[i, j, k] for i in (-1.0, 1.0) for j in (-1.0, 1.0) for k in (-1.0, 1.0)])


def cross(a: Array, b: Array) -> Array:
    """Cross product of two vectors; for a single pair it is many times quicker than numpy's."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def unit(vector: Array) -> Array:
    direction: Array = vector / float(vector @ vector) ** 0.5
    return direction


def angle_between(a: Array, b: Array) -> float:
    """In degrees, from 0 to 180, and exact near both ends."""
    normal = cross(a, b)
    return math.degrees(math.atan2(float(normal @ normal) ** 0.5, float(a @ b)))


@dataclass(frozen=True, eq=False)
class Frame:
    """An origin and three unit axes. Polygons that come with a frame lie in its x and y."""

    origin: Array  # (3,)
    axes: Array  # (3, 3); the rows are x, y and z

    @classmethod
    def at(cls, origin: Array, z: Array, x: Array | None = None) -> "Frame":
        """The frame with this z, whose x is as close to the given one as can be."""
        z0, z1, z2 = z.tolist()
        size = math.hypot(z0, z1, z2)
        z0, z1, z2 = z0 / size, z1 / size, z2 / size
        if x is None:
            least = min(abs(z0), abs(z1), abs(z2))
            x0, x1, x2 = (1, 0, 0) if abs(z0) == least else (0, 1, 0) if abs(z1) == least else (0, 0, 1)
        else:
            x0, x1, x2 = x.tolist()
        y0, y1, y2 = z1 * x2 - z2 * x1, z2 * x0 - z0 * x2, z0 * x1 - z1 * x0
        size = math.hypot(y0, y1, y2)
        y0, y1, y2 = y0 / size, y1 / size, y2 / size
        x_axis = [y1 * z2 - y2 * z1, y2 * z0 - y0 * z2, y0 * z1 - y1 * z0]
        return cls(origin, np.array([x_axis, [y0, y1, y2], [z0, z1, z2]]))

    @property
    def x(self) -> Array:
        return self.axes[0, :]

    @property
    def y(self) -> Array:
        return self.axes[1, :]

    @property
    def z(self) -> Array:
        return self.axes[2, :]

    def local(self, points: ArrayLike) -> Array:
        coordinates: Array = (np.asarray(points, dtype=float) - self.origin) @ self.axes.T
        return coordinates

    def world(self, points: ArrayLike) -> Array:
        """The inverse of `local`. Points with two coordinates lie in the frame's plane."""
        coordinates = np.asarray(points, dtype=float)
        placed: Array = coordinates @ self.axes[: coordinates.shape[-1]] + self.origin
        return placed

    def placed(self, placement: Array) -> "Frame":
        """This frame after a (4, 4) rotation and shift."""
        rotation = placement[:3, :3]
        return Frame(rotation @ self.origin + placement[:3, 3], self.axes @ rotation.T)

    def lifted(self, z: float) -> "Frame":
        return Frame(self.origin + z * self.z, self.axes)


@dataclass(frozen=True, eq=False)
class Box:
    """A box around a shape, along the shape's own main directions."""

    frame: Frame  # at its centre
    half: Array  # (3,) half of each side

    @classmethod
    def around(cls, points: Array, axes: Array) -> "Box":
        local = points @ axes.T
        low, high = local.min(axis=0), local.max(axis=0)
        return cls(Frame((low + high) / 2 @ axes, axes), (high - low) / 2)

    @property
    def corners(self) -> Array:
        return self.frame.world(_CORNERS * self.half)

    def placed(self, placement: Array) -> "Box":
        return Box(self.frame.placed(placement), self.half)

    def gap_to(self, points: Array) -> float:
        """How far the hull of the points is from the box at least; negative where they may overlap."""
        columns = zip(self.frame.local(points).T.tolist(), self.half.tolist(), strict=True)
        return float(max(max(min(values), -max(values)) - half for values, half in columns))


def relative(source: Array, target: Array) -> Array:
    """The placement that takes coordinates of one placed mesh to those of another."""
    back = target[:3, :3].T
    placement = np.eye(4)
    placement[:3, :3] = back @ source[:3, :3]
    placement[:3, 3] = back @ (source[:3, 3] - target[:3, 3])
    return placement
