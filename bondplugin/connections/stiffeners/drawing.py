"""Pictures of a bay: its elevation and section, its buckling mode, and the stresses in its bond."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bondplugin.connections.adhesive_use import adhesive_of
from bondplugin.connections.stiffeners import bond, critical
from bondplugin.connections.stiffeners.bay import Bay, read_bay, stiffener_inputs
from bondplugin.connections.stiffeners.loading import Stress, read_stresses
from bondplugin.connections.stiffeners.options import OPTIONS
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.figures import Arrow, Dimension, Figure, Map, Outline, Plot, Sketch
from bondplugin.model.inputs import MissingInput
from bondplugin.model.joints import CheckResult, Joint

_Item = Outline | Dimension | Arrow


def draw(joint: Joint, settings: Settings) -> Iterator[Figure]:
    """Whatever the inputs allow; the checks have already said what is missing."""
    with suppress(MissingInput, RangeError):
        bay = read_bay(joint.inputs, settings[OPTIONS])
        gaps = [piece.get("EndGap", 0.0) for _, piece in stiffener_inputs(joint.inputs)]
        buckling = _worst(joint, "B1", "B2")
        stress = _stress(joint, bay, buckling) if buckling else None
        yield _elevation(bay, gaps, stress, f", {buckling.combination}" if buckling else "")
        if bay.stiffeners:
            yield _section(bay)
        if buckling and stress:
            with suppress(RangeError):
                yield _mode(bay, stress, str(buckling.combination))
        yield from _bond(joint, bay, settings)


def _worst(joint: Joint, *ids: str) -> CheckResult | None:
    made = [row for row in joint.checks if row.id in ids and row.outcome is not None and row.utilisation is not None]
    return max(made, key=lambda row: row.utilisation or 0.0, default=None)


def _stress(joint: Joint, bay: Bay, row: CheckResult) -> Stress:
    cases = read_stresses(joint.inputs, bay)[row.position]
    note = row.outcome.note if row.outcome else ""
    return next((case for case in cases if note == case.note), cases[0]).stress


def _rectangle(x_0: float, x_1: float, y_0: float, y_1: float) -> list[tuple[float, float]]:
    return [(x_0, y_0), (x_1, y_0), (x_1, y_1), (x_0, y_1)]


def _elevation(bay: Bay, gaps: list[float], stress: Stress | None, suffix: str) -> Sketch:
    a, b = bay.a, bay.b
    items: list[_Item] = [Outline(_rectangle(0, a, 0, b), "steel")]
    for stiffener, gap in zip(bay.stiffeners, gaps, strict=True):
        across = [b - stiffener.y - y for y, _ in stiffener.section.outline]
        shape = _rectangle(gap, a - gap, min(across), max(across))
        items.append(Outline(shape, "hidden" if stiffener.side < 0 else "adhesive" if stiffener.bonded else "steel"))
    gap_text = f", end gap {max(gaps):.4g}" if any(gaps) else ""
    items += [
        Dimension((0, 0), (a, 0), f"a = {a:.5g}, t = {bay.t:.3g}{gap_text}", -1),
        Dimension((0, 0), (0, b), f"b = {b:.5g}", 2.5 if bay.lines else 1),
        Arrow((0.04 * a, 0.96 * b), (1, 0), "x", "axis"),
        Arrow((0.04 * a, 0.96 * b), (0, -1), "y", "axis"),
    ]
    if bay.lines:
        items += [Dimension((0, b - y_1), (0, b - y_0), f"{y_1 - y_0:.4g}") for y_0, y_1 in bay.subpanels]
    if stress:
        direct = (("σx", stress.top, (a, b), (1, 0)), ("σx", stress.bottom, (a, 0), (1, 0)))
        for name, value, at, (dx, dy) in (*direct, ("σz", stress.sigma_z, (a / 2, b), (0, 1))):
            if value:
                way = -1 if value > 0 else 1
                items.append(Arrow(at, (way * dx, way * dy), f"{name} = {-value:+.4g} MPa".replace("-", "−")))
        if stress.tau:
            items.append(Arrow((1.02 * a, 0.45 * b), (0, 1), f"τ = {stress.tau:.4g} MPa"))
    return Sketch(f"Elevation{suffix} (tension positive)", items)


def _section(bay: Bay) -> Sketch:
    """The first stiffener, standing on the plate."""
    stiffener = bay.stiffeners[0]
    section = stiffener.section
    left, right = (limit(y for y, _ in section.outline) for limit in (min, max))
    margin = section.h / 2
    items: list[_Item] = [
        Outline(_rectangle(left - margin, right + margin, -bay.t, 0), "steel"),
        Outline(section.outline, "steel"),
        *(Outline(hole, "void") for hole in section.holes),
        Dimension((left, 0), (left, section.h), f"{section.h:.4g}"),
        Dimension((left, section.h), (right, section.h), f"{section.w:.4g}"),
        Dimension((right + margin, -bay.t), (right + margin, 0), f"t = {bay.t:.3g}", -1),
    ]
    name = "hollow section" if section.shape == "box" else section.shape
    fixing = f"bonded over {section.bonded_width:.4g}" if stiffener.bonded else "welded"
    return Sketch(f"{stiffener.name.capitalize()}: {name}, {section.tw:.3g} thick, {fixing}", items)


def _mode(bay: Bay, stress: Stress, combination: str) -> Map:
    buckling = critical.solution(bay, stress)
    shape = buckling.shape(stations=41)
    plate = np.flatnonzero(shape.z == 0)
    plate = plate[np.argsort(shape.y[plate])]
    y = np.linspace(0, bay.b, 31)
    w = np.array([np.interp(y, shape.y[plate], row[plate]) for row in shape.dz]).T
    title = (
        f"Lowest buckling mode under {combination}, by finite strips: {buckling.kind}, αcr = {buckling.alpha_cr:.3g}"
    )
    return Map(title, shape.x.tolist(), y.tolist(), w[::-1].tolist(), [bay.b - line.y for line in bay.lines])


def _bond(joint: Joint, bay: Bay, settings: Settings) -> Iterator[Plot]:
    row = _worst(joint, "A1")
    if row is None or row.outcome is None:
        return
    values = row.values
    share = np.linspace(0, 1, 41)
    limit = ("design limit", (share * values["R_taud"]).tolist(), ((1 - share**2) * values["R_sigmad"]).tolist())
    acting = (str(row.combination), [0.0, values["tau"]], [0.0, max(values["sigma"], 0.0)])
    yield Plot("Bond stresses and their limit", "shear τ [MPa]", "peel σ [MPa]", [limit, acting])
    if "k_m" not in values:
        return
    ((_, piece),) = stiffener_inputs(joint.inputs)
    panel = bond.bonded_panel(bay, bay.stiffeners[0], piece, adhesive_of(piece, settings))
    found = bond.modelled_stresses(panel, _stress(joint, bay, row), bay.f_y_min)
    curves = [
        (name, found.x.tolist(), (values["k_m"] * field.max(axis=(0, 2))).tolist())
        for name, field in (("peel σ", found.peel), ("shear τ", found.shear))
    ]
    yield Plot(f"Highest bond stresses along the stiffener under {row.combination}", "x [mm]", "MPa", curves)
