"""Timber details built from their dimensions, which the tests then expect to be measured."""

import math

import numpy as np
import shapely

from bondplugin.connections.glued_in_plates.recognition import recognise
from bondplugin.geometry.scene import Scene
from tests.geometry.solids import block, extrusion, merged, part, pose

WALL = shapely.box(0, 45, 3000, 2800)


def scan(*parts, fasteners=()):
    """The connectors found, the joint lines found, and the scene."""
    scene = Scene(parts, fasteners)
    found = recognise(scene)
    assert not scene.failed
    return [each for each in found if each.connectors], [each for each in found if not each.connectors], scene


def only(*parts, fasteners=()):
    (connection,) = scan(*parts, fasteners=fasteners)[0]
    return connection


def values(connection, leg=0):
    return {**connection.measured, **connection.pieces[leg].measured}


def wall(outline=WALL, thickness=150, kind="clt", slot=None, **stated):
    """Upright in x and z about y = 0. `slot` is its outline in x and z, and its width."""
    if slot is None:
        return part(extrusion(outline, thickness, "xzy", -thickness / 2), kind, **stated)
    cut, width = slot
    side = (thickness - width) / 2
    layers = [(outline, side, -thickness / 2), (outline - cut, width, -width / 2), (outline, side, width / 2)]
    return part(merged(*(extrusion(shape, size, "xzy", start) for shape, size, start in layers)), kind, **stated)


def slab(kind="concrete", top=0.0):
    return part(block((-500, 3500), (-1000, 1000), (top - 200, top)), kind)


def tee(x=1500, width=280, top=145, y=0.0, t=5, **stated):
    h = t / 2
    profile = [(-60, 0), (60, 0), (60, 5), (h, 5), (h, top), (-h, top), (-h, 5), (-60, 5)]
    return part(extrusion(profile, width, "yzx", -width / 2), placement=pose((x, y, 0)), **stated)


def plate(outline, y=0.0, t=5, **stated):
    """Flat, in the plane of `wall`."""
    return part(extrusion(outline, t, "xzy", y - t / 2), **stated)


def fold_sections(slopes, *, thickness=90, gap=20.0, depth=75, t=5, radius=0.0, slot=0.0):
    """Cross-sections about a hinge at the origin: two panels mitred on the bisector, and the bent plate."""
    first, second = (math.radians(slope) for slope in slopes)
    inward = np.array([[-math.cos(first), -math.sin(first)], [math.cos(second), -math.sin(second)]])
    normals = np.array([[-math.sin(first), math.cos(first)], [math.sin(second), math.cos(second)]])
    lean = math.tan((first + second) / 2)
    panels = []
    for x, z in zip(inward, normals, strict=True):
        h = thickness / 2
        corners = [(gap - h * lean, h), (2500, h), (2500, -h), (gap + h * lean, -h)]
        panel = shapely.Polygon([s * x + n * z for s, n in corners])
        if slot:
            panel -= shapely.LineString([-50 * x, (gap + depth + 2) * x]).buffer(slot / 2, cap_style="flat")
        panels.append(panel)
    middle = [np.zeros(2)]
    if radius and lean:
        side = math.copysign(1, lean)
        centre = radius * abs(lean) * inward[0] - side * radius * normals[0]
        turns = np.linspace(first, -second, 7)
        middle = [centre + side * radius * np.array([-math.sin(turn), math.cos(turn)]) for turn in turns]
    line = shapely.LineString([(gap + depth) * inward[0], *middle, (gap + depth) * inward[1]])
    return panels, line.buffer(t / 2, cap_style="flat", join_style="mitre")


def fold(slopes=(30, 30), stations=(1200,), width=280, kind="clt", **sizes):
    """Two panels 2400 long, folded about the y axis, with a bent plate at each station."""
    panels, bent = fold_sections(slopes, **sizes)
    mesh = extrusion(bent, width, "xzy", -width / 2)
    timber = [part(extrusion(panel, 2400, "xzy"), kind) for panel in panels]
    return timber + [part(mesh, placement=pose((0, y, 0))) for y in stations]
