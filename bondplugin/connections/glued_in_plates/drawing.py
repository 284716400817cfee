"""Figures of a joint with glued-in plates: a section, a view of one leg, and the bond stress along it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise, product

import numpy as np

from bondplugin.connections.glued_in_plates import describe, loading
from bondplugin.connections.glued_in_plates.leg import Plate
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.shear_lag import ShearLag
from bondplugin.model.figures import Arrow, Dimension, Figure, Outline, Plot, Point, Sketch
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.joints import Joint

Item = Outline | Dimension | Arrow


def figures(joint: Joint) -> Iterator[Figure]:
    """Each figure whose dimensions are known."""
    for draw in (_section, _view, _bond_stress):
        try:
            figure = draw(joint)
        except (MissingInput, RangeError):
            continue
        if figure:
            yield figure


@dataclass(frozen=True)
class _Frame:
    """A leg on the paper: x points at the origin at this angle, and the mouth lies `lever` short of it."""

    angle: float
    lever: float
    flip: int = 1

    def direction(self, x: float, z: float) -> Point:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return x * cos - self.flip * z * sin, x * sin + self.flip * z * cos

    def at(self, x: float, z: float) -> Point:
        return self.direction(x - self.lever, z)

    def box(self, x_0: float, x_1: float, z_0: float, z_1: float) -> list[Point]:
        return [self.at(x_0, z_0), self.at(x_1, z_0), self.at(x_1, z_1), self.at(x_0, z_1)]


def _section(joint: Joint) -> Sketch:
    kind, inputs = joint.type, joint.inputs
    legs = describe.legs_of(kind, inputs)[:2]
    if kind == "folded_plate":
        first, second = loading.slopes_of(inputs)
    else:
        first = -90.0 if kind == "wall_floor" else 0.0
        second = abs(inputs.get("FoldAngle", 0.0)) - first
    levers = [loading.lever(kind, leg, len(legs)) for _, leg in legs]
    frames = [_Frame(first, levers[0]), _Frame(180 - second, levers[-1], -1)]
    items: list[Item] = []
    for (name, leg), frame in zip(legs, frames, strict=False):
        bare = frame.lever or leg.get("FreeLength", 0.0)
        items += _leg_in_section(leg, frame, bare, f" ({name})" if len(legs) > 1 else "")
    frame, offset, t_p = frames[0], legs[0][1].get("AnchorOffset", 0.0), legs[0][1].number("Thickness")
    point = frame.at(frame.lever, offset)
    if offset:
        flange = frame.box(frame.lever - t_p / 2, frame.lever + t_p / 2, 0.0, offset + math.copysign(3 * t_p, offset))
        items += [Outline(flange, "steel"), Dimension((0.0, 0.0), point, f"e_z = {abs(offset):.4g}", -1.0)]
    if kind == "folded_plate":
        way = -1.0 if loading.first_panel(inputs) == 1 else 1.0
        items += [Arrow(point, (way, 0.0), "H"), Arrow(point, (0.0, 1.0), "Q"), Arrow(point, (0.0, 0.0), "T")]
        panel = "leg 2" if way < 0 else "leg 1"
        return Sketch(f"Section across the fold of {abs(first + second):.3g}°; forces on {panel}", items)
    items += [Arrow(point, frame.direction(1, 0), "N"), Arrow(point, frame.direction(0, 1), "Vz")]
    return Sketch("Section across the edge", [*items, Arrow(point, (0.0, 0.0), "Vy")])


def _leg_in_section(leg: Inputs, frame: _Frame, bare: float, name: str) -> list[Item]:
    l, t_p, t_a = leg.need("BondedDepth", "Thickness", "BondThickness")
    layup = leg.get("Layup") or (leg.number("MemberThickness"),)
    h, back, z = sum(layup), -2.2 * l, leg.get("Eccentricity", 0.0)
    faces = [top - h / 2 - z for top in accumulate(layup, initial=0.0)]
    items: list[Item] = [
        Outline(frame.box(back, 0.0, low, high), "cross layer" if number % 2 else "timber")
        for number, (low, high) in enumerate(pairwise(faces))
    ]
    items += [
        Outline(frame.box(-l, 0.0, -t_p / 2 - t_a, t_p / 2 + t_a), "adhesive"),
        Outline(frame.box(-l, bare, -t_p / 2, t_p / 2), "steel"),
        Dimension(frame.at(-l, faces[-1]), frame.at(0.0, faces[-1]), f"l = {l:.4g}{name}", frame.flip),
        Dimension(frame.at(back, faces[0]), frame.at(back, faces[-1]), f"h = {h:.4g}", frame.flip),
    ]
    if bare:
        items.append(Dimension(frame.at(0.0, faces[-1]), frame.at(bare, faces[-1]), f"{bare:.3g}", frame.flip))
    origin = frame.at(back + 0.1 * l, 0.0)
    return [
        *items,
        Arrow(origin, frame.direction(1, 0), "x", "axis"),
        Arrow(origin, frame.direction(0, 1), "z", "axis"),
    ]


def _view(joint: Joint) -> Sketch:
    name, leg = describe.legs_of(joint.type, joint.inputs)[0]
    plate, free = describe.plate_of(leg), loading.free_length(joint.type, leg)
    b, l, bare = plate.b, plate.l, free.per_leg
    frame, side = _Frame(90.0, 0.0, -1), b / 2 + 0.6 * l
    corner = frame.at(-1.45 * l, -side + 0.15 * l)
    items: list[Item] = [
        Outline(frame.box(-1.6 * l, 0.0, -side, side), "timber"),
        Outline(frame.box(-l, 0.0, -b / 2, b / 2), "adhesive"),
        Outline(frame.box(0.0, bare, -b / 2, b / 2), "steel"),
        *_holes(plate, frame),
        Dimension(frame.at(-l, -b / 2), frame.at(-l, b / 2), f"b = {b:.4g}, t_p = {plate.t_p:.3g}", -1.0),
        Dimension(frame.at(-l, b / 2), frame.at(0.0, b / 2), f"l = {l:.4g}", -1.0),
        Arrow(corner, (0.0, 1.0), "x", "axis"),
        Arrow(corner, (1.0, 0.0), "y", "axis"),
        Arrow((0.0, 0.0), (0.0, 1.0), "N"),
        Arrow((0.0, 0.0), (1.0, 0.0), "V_y"),
        Arrow((-b / 4, 0.0), (0.0, 0.0), "M_z", "moment"),
    ]
    return Sketch(f"View of {name}, with the forces at the slot's mouth", items)


def _holes(plate: Plate, frame: _Frame) -> Iterator[Outline]:
    if plate.holes is None or plate.holes.n_x * plate.holes.n_y > 500:
        return
    d, n_x, n_y, p_x, p_y, x_c = plate.holes
    ring = [(d / 2 * math.cos(k * math.pi / 6), d / 2 * math.sin(k * math.pi / 6)) for k in range(12)]
    for i, j in product(range(n_x), range(n_y)):
        x, y = (i - (n_x - 1) / 2) * p_x - x_c, (j - (n_y - 1) / 2) * p_y
        yield Outline([frame.at(x + dx, y + dy) for dx, dy in ring], "void")


def _bond_stress(joint: Joint) -> Plot | None:
    rows = [row for row in joint.checks if row.id == "G1" and row.outcome is not None]
    if not rows:
        return None
    row = max(rows, key=lambda row: row.utilisation or 0.0)
    assert row.outcome is not None
    given = {symbol: row.outcome.values[symbol] for symbol in ("k", "S_1", "S_2")} | row.values
    b, l = given["b"], given["l"]
    lag = ShearLag(k=given["k"], S_1=given["S_1"], S_2=given["S_2"], l=l)
    x, from_N = lag.distribution(p=abs(given["N"]) / (2 * b), points=41)
    along_y = np.abs(given["V_y"] / (2 * b * l) + given["M_c"] * (x - l / 2) / (2 * given["I_p"]))
    depth = (l - x)[::-1].tolist()
    curves = [
        ("τ_x from N, with shear lag", depth, from_N[::-1].tolist()),
        ("τ_x of G1: mean, with torsion", [0.0, l], [given["tau_x"]] * 2),
        ("τ_y of G1: mean, with torsion", depth, along_y[::-1].tolist()),
    ]
    return Plot(f"Bond stress in {row.part} under {row.combination}", "From the mouth [mm]", "Shear [MPa]", curves)
