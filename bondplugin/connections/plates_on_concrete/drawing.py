"""The end of a plate on concrete, and how its resistance grows with the bond length."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bondplugin.connections.metal_parts import MetalPart
from bondplugin.connections.plates_on_concrete.checks import anchorage_of
from bondplugin.connections.plates_on_concrete.fields import OPTIONS
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.concrete_anchorage import CHEN_TENG_DESIGN, Anchorage
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.figures import Arrow, Dimension, Figure, Outline, Plot, Point, Sketch
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.joints import Joint


def draw(joint: Joint, settings: Settings) -> Iterator[Figure]:
    """The anchorage that governs. What cannot be drawn for want of an input is left out."""
    ratios = {row.part: row.utilisation or 0.0 for row in joint.checks if row.id == "C1"}
    inputs = max(joint.inputs.pieces or (joint.inputs,), key=lambda piece: ratios.get(piece.name, 0.0))
    with suppress(MissingInput, RangeError):
        plate = anchorage_of(inputs)
        yield _sketch(plate, inputs)
        yield _resistance(plate, inputs, settings)
        yield _bond_stress(plate, float(inputs.actions["N"].max()))


def _rectangle(x_0: float, y_0: float, x_1: float, y_1: float) -> list[Point]:
    return [(x_0, y_0), (x_1, y_0), (x_1, y_1), (x_0, y_1)]


def _sketch(plate: Anchorage, inputs: Inputs) -> Sketch:
    l, depth, t_a = plate.l, inputs.number("MemberThickness"), inputs.get("BondThickness", 0.0)
    start, end, bottom = -0.25 * l, 1.15 * l, -t_a - plate.t
    return Sketch(
        f"Anchorage from the last crack; plate {plate.b:.4g} × {plate.t:.3g} mm on {plate.b_c:.4g} mm of concrete",
        [
            Outline(_rectangle(start, 0.0, end, depth), "concrete"),
            Outline([(-0.01 * l, 0.0), (0.01 * l, 0.0), (0.0, 0.6 * depth)], "void"),
            Outline(_rectangle(start, -t_a, l, 0.0), "adhesive"),
            Outline(_rectangle(start, bottom, l, -t_a), "steel"),
            Dimension((0.0, bottom), (l, bottom), f"l = {l:.4g}", -1.0),
            Dimension((end, 0.0), (end, depth), f"{depth:.4g}", -1.0),
            Arrow((start, bottom + plate.t / 2), (-1, 0), "N"),
            Arrow((0.0, 0.75 * depth), (1, 0), "x", "axis"),
        ],
    )


def _resistance(plate: Anchorage, inputs: Inputs, settings: Settings) -> Plot:
    options, f_y = settings[OPTIONS], MetalPart(inputs).f_y(plate.t)
    lengths = (np.linspace(0.01, 1.5, 60) * max(plate.l, plate.L_e)).tolist()
    plates = [replace(plate, l=length) for length in lengths]
    design = [each.Z_Rd(f_y=f_y, gamma_b=options.gamma_b, gamma_M0=options.gamma_m0) / 1000 for each in plates]
    curves = [
        ("design resistance", lengths, design),
        ("Chen and Teng, unfactored", lengths, [each.chen_teng(K=CHEN_TENG_DESIGN) / 1000 for each in plates]),
        ("Ranisch, unfactored", lengths, [each.Z_R() / 1000 for each in plates]),
    ]
    if inputs.actions:
        N = float(inputs.actions["N"].max()) / 1000
        curves.append(("N at this length", [0.0, plate.l, plate.l], [N, N, 0.0]))
    return Plot("Resistance against bond length", "bond length [mm]", "force [kN]", curves)


def _bond_stress(plate: Anchorage, N: float) -> Plot:
    state = plate.thesis.joint(push_pull=True).at(N)
    title = f"Bond stress under N = {N / 1000:.4g} kN with Ranisch's mean bond law; for illustration"
    return Plot(title, "x [mm]", "stress [MPa]", [("shear", state.x.tolist(), state.tau.tolist())])
