"""Meshes and parts for tests that need no IFC file."""

import itertools

import numpy as np
import shapely
from scipy.spatial.transform import Rotation

from bondplugin.model.parts import Material, Mesh, Part
from bondplugin.model.statements import Value

_numbers = itertools.count()


def extrusion(profile, length, axes="xyz", start=0.0):
    """A shapely polygon in the first two of `axes`, drawn along the third from `start`."""
    profile = profile if hasattr(profile, "exterior") else shapely.Polygon(profile)
    triangles = []
    for triangle in shapely.constrained_delaunay_triangles(profile).geoms:
        corners = shapely.get_coordinates(triangle)[:3]
        triangles += [[(*corner, z) for corner in corners] for z in (start, start + length)]
    for ring in (profile.exterior, *profile.interiors):
        for a, b in itertools.pairwise(ring.coords):
            triangles.append([(*a, start), (*b, start), (*b, start + length)])
            triangles.append([(*a, start), (*b, start + length), (*a, start + length)])
    points = np.array(triangles, dtype=float).reshape(-1, 3)[:, [axes.index(axis) for axis in "xyz"]]
    return Mesh(points, np.arange(len(points)).reshape(-1, 3))


def block(x, y, z):
    """A box between two values on each axis."""
    return extrusion(shapely.box(x[0], y[0], x[1], y[1]), z[1] - z[0], start=z[0])


def merged(*meshes):
    points = np.vstack([mesh.vertices[mesh.faces].reshape(-1, 3) for mesh in meshes])
    return Mesh(points, np.arange(len(points)).reshape(-1, 3))


def pose(shift=(0, 0, 0), **turns):
    """Turns in degrees about the named axes, in their order, and then a shift."""
    matrix = np.eye(4)
    for axis, angle in turns.items():
        matrix[:3, :3] = Rotation.from_euler(axis, angle, degrees=True).as_matrix() @ matrix[:3, :3]
    matrix[:3, 3] = shift
    return matrix


def moved(mesh, placement):
    return Mesh(mesh.vertices @ placement[:3, :3].T + placement[:3, 3], mesh.faces)


def part(mesh, kind="steel", placement=None, name=None, assembly="", **stated):
    name = name or f"{kind}{next(_numbers):06}"
    values = {key: Value(value, "test") for key, value in stated.items()}
    placement = np.eye(4) if placement is None else placement
    return Part(name, name, "", "IfcBuildingElementProxy", mesh, placement, Material(kind), (), assembly, values)
