"""CPU time to find and measure the connectors of a timber building, at two sizes.

    python benchmarks/recognition.py [CONNECTORS]

Each house has a slab, four walls on 20 tees, and a ridge with 10 bent plates. In the "repeated" building all houses
are alike; in the "unique" one no two panels are, so that nothing measured on one panel serves another. In the
"exported" one every element is also a mesh of its own in the building's coordinates, rounded to a micrometre.
"""

import math
import sys
import time
from dataclasses import replace
from pathlib import Path

from shapely import box

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from bondplugin.connections.glued_in_plates.recognition import recognise
from bondplugin.geometry.scene import Scene
from bondplugin.model.parts import Mesh, Part
from tests.geometry.solids import block, extrusion, moved, part, pose
from tests.recognition.details import fold_sections, tee

PER_HOUSE = 30


def building(connectors: int, unique: bool) -> list[Part]:
    sections, bent = fold_sections((30, 30))
    ridge_plate, foot = extrusion(bent, 280, "xzy", -140), tee().mesh
    floor = block((-3500, 3500), (-3500, 3500), (-200, 0))
    houses = math.ceil(connectors / PER_HOUSE)
    parts, walls, roofs = [], [], []
    for n in range(houses):
        extra = 0.1 * n * unique
        if unique or not walls:
            outlines = [box(-2925, 45, 3075, 2800 + extra + i) - box(-600, 900, 600, 2000) for i in range(4)]
            walls = [extrusion(outline, 150, "xzy", -75) for outline in outlines]
            roofs = [extrusion(section, 6000 + extra, "xzy", -3000) for section in sections]
        house = pose(z=17) @ pose((8000 * (n % 8), 8000 * (n // 8 % 8), 6000 * (n // 64)))
        parts.append(part(floor, "concrete", house))
        for side, mesh in enumerate(walls):
            place = house @ pose(z=90 * side) @ pose((0, -3000, 0))
            parts.append(part(mesh, "clt", place))
            parts += [part(foot, "steel", place @ pose((x, 0, 0))) for x in range(-2000, 2001, 1000)]
        ridge = house @ pose((0, 0, 4600))
        parts += [part(mesh, "clt", ridge) for mesh in roofs]
        parts += [part(ridge_plate, "steel", ridge @ pose((0, y, 0))) for y in range(-2700, 2701, 600)]
    return parts


def exported(item: Part) -> Part:
    mesh = moved(item.mesh, item.placement)
    corner = mesh.vertices.round(3).min(axis=0)
    return replace(item, mesh=Mesh(mesh.vertices.round(3) - corner, mesh.faces), placement=pose(corner))


def main(connectors: int = 10_000) -> None:
    for name in ("repeated", "unique", "exported"):
        each = []
        for size in (connectors // 10, connectors):
            parts = building(size, name != "repeated")
            parts = [exported(item) for item in parts] if name == "exported" else parts
            start = time.process_time()
            found = recognise(Scene(parts))
            spent = time.process_time() - start
            count = sum(bool(connection.connectors) for connection in found)
            each.append(spent / count)
            print(f"{name:9} {count:6} connectors, {len(found) - count:5} lines: {1000 * each[-1]:.2f} ms a connector")
        print(f"{'':9} time per connector, large over small: {each[1] / each[0]:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
