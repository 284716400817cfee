"""The cross-section of a built-up beam, and the shear flow over its depth."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import shapely

from bondplugin.connections.built_up_sections.section import Bar, Beam, beam_of, worst_flows
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.figures import Arrow, Dimension, Figure, Outline, Plot, Sketch
from bondplugin.model.inputs import MissingInput
from bondplugin.model.joints import Joint


def draw(joint: Joint, settings: Settings) -> Iterator[Figure]:
    """What cannot be drawn for want of an input is left out."""
    with suppress(MissingInput, RangeError):
        beam = beam_of(joint.inputs, settings)
        worst = max(worst_flows(beam, joint.inputs), key=lambda flow: (flow.spread is None, flow.ES / flow.EI))
        upright = worst.note.startswith("V along z")
        yield _sketch(beam, upright)
        along = "across" not in worst.note
        yield _flow(beam, float(np.abs(joint.inputs.actions["V"]).max()), upright, worst.b_ef, along)


def _sketch(beam: Beam, upright: bool) -> Sketch:
    items: list[Outline | Dimension | Arrow] = []
    for bar in beam.bars:
        for outline, *holes in bar.outline:
            items.append(Outline(outline, "timber" if bar.substance.timber else "steel"))
            items += [Outline(hole, "void") for hole in holes]
        if bar.substance.layup:
            items += [Outline(layer.exterior.coords[:-1], "cross layer") for layer in _layers(bar, None)[1::2]]
    bounds = np.array([bar.bounds for bar in beam.bars])
    (y_0, z_0), (y_1, z_1) = bounds[:, :2].min(axis=0).tolist(), bounds[:, 2:].max(axis=0).tolist()
    corner = (y_0 - 0.45 * (z_1 - z_0), z_0)
    items += [
        Dimension((y_0, z_1), (y_1, z_1), f"{y_1 - y_0:.4g}"),
        Dimension((y_1, z_0), (y_1, z_1), f"{z_1 - z_0:.4g}", -1.0),
        Arrow(((y_0 + y_1) / 2, z_0), (0, -1), "V") if upright else Arrow((y_0, (z_0 + z_1) / 2), (-1, 0), "V"),
        Arrow(corner, (1, 0), "y", "axis"),
        Arrow(corner, (0, 1), "z", "axis"),
    ]
    widths = ", ".join(dict.fromkeys(f"{seam.width:.4g}" for seam in beam.seams if seam.ours))
    return Sketch(f"Cross-section; width of contact {widths} mm", items)


def _layers(panel: Bar, b_ef: float | None) -> list[shapely.Polygon]:
    y_0, z_0, y_1, z_1 = panel.bounds
    levels = z_0 + np.cumsum([0.0, *(panel.substance.layup or (z_1 - z_0,))])
    centre, half = (y_0 + y_1) / 2, min(b_ef or np.inf, y_1 - y_0) / 2
    return list(shapely.box(centre - half, levels[:-1], centre + half, levels[1:]))


def _flow(beam: Beam, V: float, upright: bool, b_ef: float | None, along: bool) -> Plot:
    """By thin strips, across the whole width at each level."""
    regions = []
    for bar in beam.bars:
        if bar.grains:
            layers = _layers(bar, b_ef)
            bearing = layers[0 if along else 1 :: 2] if bar.substance.layup else layers
            regions += [(layer, bar.substance.E) for layer in bearing]
        else:
            regions += [(shapely.Polygon(outline, holes), bar.substance.E) for outline, *holes in bar.outline]
    axis = int(upright)
    corners = np.array([bar.bounds for bar in beam.bars])[:, [axis, axis + 2]]
    levels = np.union1d(np.linspace(corners.min(), corners.max(), 101), corners.round(6))
    low, high = levels[:-1], levels[1:]
    strips = shapely.box(-1e7, low, 1e7, high) if upright else shapely.box(low, -1e7, high, 1e7)
    EA = np.sum(
        [E * shapely.area(shapely.intersection(region, strips, grid_size=1e-6)) for region, E in regions], axis=0
    )
    arms = (low + high) / 2 - np.average((low + high) / 2, weights=EA)
    q = V * np.abs(np.r_[0.0, np.cumsum(EA * arms)]) / (EA @ (arms**2 + (high - low) ** 2 / 12))
    name = f"{'z' if upright else 'y'} from the edge of the section [mm]"
    curve = ("across the whole section", (levels - levels[0]).tolist(), q.tolist())
    return Plot(f"Shear flow under V = {V / 1000:.4g} kN", name, "shear flow [N/mm]", [curve])
