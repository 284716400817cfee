"""A section through a lap joint, and the stresses along its bond line."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bondplugin.connections.adhesive_use import adhesive_of, constants
from bondplugin.connections.lap_joints.fields import OPTIONS
from bondplugin.connections.lap_joints.sides import DISTRIBUTIONS, Adherend, Side, tension, theories
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.figures import Arrow, Dimension, Figure, Outline, Plot, Point, Sketch
from bondplugin.model.inputs import MissingInput
from bondplugin.model.joints import Joint


def draw(joint: Joint, settings: Settings) -> Iterator[Figure]:
    """The overlap that governs. What cannot be drawn for want of an input is left out."""
    ratios = {row.part: row.utilisation or 0.0 for row in joint.checks if row.id == "L1"}
    with suppress(MissingInput, RangeError):
        side = Side.read(max(joint.inputs.pieces or (joint.inputs,), key=lambda piece: ratios.get(piece.name, 0.0)))
        yield _sketch(side)
        yield _stresses(side, settings)


def _profile(plate: Adherend, length: float) -> list[Point]:
    """From the tip and the glued face: the free face of one bond line's share of the plate."""
    if plate.taper is None:
        return [(0.0, plate.s), (length, plate.s)]
    x = np.array([0.0, min(plate.taper.length, length), length])
    return list(zip(x.tolist(), plate.taper.thickness(plate.s, x).tolist(), strict=True))


def _sketch(side: Side) -> Sketch:
    a, free, t_a = side.a, 0.6 * side.a, side.inputs.get("BondThickness", 0.0)
    face = side.second.t / 2
    top = face + t_a + side.first.t
    if side.single:
        member = [(0.0, face), *((x, face - s) for x, s in _profile(side.second, a + free)), (a + free, face)]
    else:
        upper = _profile(side.second, a + free)
        member = [*upper, *((x, -y) for x, y in reversed(upper))]
    strap = [
        (a, face + t_a),
        *((a - x, face + t_a + s) for x, s in _profile(side.first, a + free)),
        (-free, face + t_a),
    ]
    glue = [(0.0, face), (a, face), (a, face + t_a), (0.0, face + t_a)]
    items: list[Outline | Dimension | Arrow] = [Outline(member, "steel")]
    for sign in (1,) if side.single else (1, -1):
        items += [
            Outline([(x, sign * y) for x, y in glue], "adhesive"),
            Outline([(x, sign * y) for x, y in strap], "steel"),
            Arrow((-free, sign * (top - side.first.t / 2)), (-1, 0), "N" if side.single else "N/2"),
        ]
    bottom = -face if side.single else -top
    items += [
        Arrow((a + free, 0.0), (1, 0), "N"),
        Arrow((0.0, bottom - 0.1 * a), (1, 0), "x", "axis"),
        Dimension((0.0, top), (a, top), f"a = {a:.4g}"),
    ]
    plates = f"{side.first.t:.3g} mm on {side.second.t:.3g} mm, bonded {side.b:.4g} mm wide"
    return Sketch(f"Section through {side.inputs.name or 'the overlap'}: {plates}", items)


def _stresses(side: Side, settings: Settings) -> Plot:
    adhesive, N = adhesive_of(side.inputs, settings), float(tension(side.inputs).max())
    curves = []
    if side.single:
        lap, x = side.single_laps(adhesive)[0], np.linspace(0.0, side.a, 201)
        for name in theories(settings[OPTIONS].single_lap):
            for kind, stress in zip(("shear", "peel"), DISTRIBUTIONS[name], strict=True):
                curves.append((f"{kind}, {name.title()}", x.tolist(), stress(lap, P=N / side.b, x=x - lap.c).tolist()))
    else:
        cases = (lap.distribution() for lap, _ in side.double_laps(*constants(adhesive, "slip_constant")))
        x, K, _ = max(cases, key=lambda case: float(case[1].max()))
        shown, mean = np.linspace(0.0, side.a, 101), N / (2 * side.b * side.a)
        curves.append(("shear", shown.tolist(), (mean * np.interp(shown, x, K)).tolist()))
        curves.append(("mean", [0.0, side.a], [mean, mean]))
    return Plot(f"Bond stress under N = {N / 1000:.4g} kN", "x [mm]", "stress [MPa]", curves)
