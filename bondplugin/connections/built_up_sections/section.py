"""From named inputs to the cross-sections that must be checked.

There are several where something is not known (the grain of a panel, its effective width, the direction of V) and
where parts start and stop along the beam.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from bondplugin.connections.built_up_sections.fields import PLAIN
from bondplugin.connections.built_up_sections.substances import Substance, substance_of
from bondplugin.inputs.resolve import agree
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import AreaProperties, polygon_properties
from bondplugin.mechanics.shear_flow import BuiltUp, Component, Interface
from bondplugin.model.inputs import Inputs, MissingInput

_WIDTHS_TRIED = 12
_NO_FLOW = 1e-3  # of q times the depth, over V


@dataclass(frozen=True)
class Bar:
    """One part. `outline` holds polygons, each as its rings. A panel's is the rectangle that its rib may claim."""

    name: str
    outline: Sequence[Any]
    substance: Substance
    extent: tuple[float, float] = (0.0, np.inf)
    grains: tuple[bool, ...] = ()  # of a panel only: whether its faces may run along the rib, and across
    connector: bool = False

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        points = np.vstack([polygon[0] for polygon in self.outline])
        (y_0, z_0), (y_1, z_1) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return y_0, z_0, y_1, z_1

    @property
    def area(self) -> float:
        return sum(polygon_properties(polygon[0], polygon[1:]).area for polygon in self.outline)


class Seam(NamedTuple):
    first: int
    second: int
    width: float
    lines: int = 1
    ours: bool = True  # false where something else, a weld say, joins the two


class Flow(NamedTuple):
    """The shear flow V ES/EI at a seam, or in a cross layer of the panel at that seam."""

    seam: Seam
    ES: float
    EI: float
    b_ef: float | None
    note: str
    spread: float | None = None  # for a cross layer: by how much the layers before it widen the glue line


@dataclass(frozen=True)
class Beam:
    bars: tuple[Bar, ...]
    seams: tuple[Seam, ...]

    def name_of(self, seam: Seam) -> str:
        return f"{self.bars[seam.first].name} to {self.bars[seam.second].name}"

    @property
    def depth(self) -> float:
        return max(bar.bounds[3] for bar in self.bars) - min(bar.bounds[1] for bar in self.bars)


def beam_of(inputs: Inputs, settings: Settings) -> Beam:
    if "Interfaces" not in inputs:
        return _plain_beam(inputs, settings)
    measured = dict(inputs.get("PlainSection", ()))
    given = (item for item in PLAIN if item.name in inputs)
    if stated := [item.name for item in given if not agree(item, inputs.get(item.name), measured.get(item.name, -1.0))]:
        raise MissingInput(f"The section is measured from the model, so {', '.join(stated)} cannot apply: remove it")
    bars = []
    for piece in inputs.pieces:
        outline, extent = piece.need("PartOutline", "PartExtent")
        connector = "PartIsConnector" in piece or not piece.member
        substance = substance_of(piece, settings, member=not connector)
        grains = _grains(piece) if "PanelStrip" in piece else ()
        if substance.layup and not grains:
            raise RangeError("CLT is covered only as a panel on a rib")
        bars.append(Bar(piece.name, outline, substance, extent, grains, connector))
    return Beam(tuple(bars), tuple(Seam(*seam) for seam in inputs.get("Interfaces")))


def _grains(panel: Inputs) -> tuple[bool, ...]:
    """Whether the face grain runs along the rib: both ways if nothing tells, or if two inputs disagree."""
    word, (along, across) = panel.get("FaceGrain"), panel.get("PanelStrip", ((), ()))
    told = {panel.get("GrainAlongRib"), True if word in along else False if word in across else None}
    return tuple(way for way in (True, False) if way in told) or (True, False)


def _rectangle(b: float, z_0: float, z_1: float, y: float = 0.0) -> list[Any]:
    return [[[(y - b / 2, z_0), (y + b / 2, z_0), (y + b / 2, z_1), (y - b / 2, z_1)]]]


def _plain_beam(inputs: Inputs, settings: Settings) -> Beam:
    """A tee, an I, a box, or a rib under CLT."""
    h, t = inputs.need("WebHeight", "WebThickness")
    connector, member = (substance_of(inputs, settings, member=side) for side in (False, True))
    foreign = [
        item.name for item in PLAIN[2:] if item.name in inputs and (item.name == "PanelShare") != bool(member.layup)
    ]
    if foreign:
        kind = "a rib under CLT" if member.layup else "a section with no CLT panel"
        raise MissingInput(f"This is {kind}, so {', '.join(foreign)} cannot apply: remove it")
    if member.layup:
        b = inputs.get("PanelShare") or inputs.number("EffectiveWidth")
        panel = Bar("panel", _rectangle(b, h, h + sum(member.layup)), member, grains=_grains(inputs))
        return Beam((Bar("rib", _rectangle(t, 0, h), connector, connector=True), panel), (Seam(0, 1, min(t, b)),))

    b, t_f = inputs.need("FlangeWidth", "FlangeThickness")
    flanges = {"flange": (b, h, h + t_f)}
    if "BottomFlangeWidth" in inputs or "BottomFlangeThickness" in inputs:
        b, t_f = inputs.need("BottomFlangeWidth", "BottomFlangeThickness")
        flanges["bottom flange"] = (b, -t_f, 0.0)
    webs = {"web": 0.0}
    if spacing := inputs.get("WebSpacing"):
        if not t < spacing <= 1.001 * min(b for b, *_ in flanges.values()) - t:
            raise MissingInput("At this WebSpacing the webs touch each other or stand beside a flange: correct it")
        webs = {"web 1": -spacing / 2, "web 2": spacing / 2}
    bars = [Bar(name, _rectangle(t, 0, h, y), member) for name, y in webs.items()]
    seams = []
    for name, sizes in flanges.items():
        seams += [Seam(len(bars), web, min(t, sizes[0])) for web in range(len(webs))]
        bars.append(Bar(name, _rectangle(*sizes), connector, connector=True))
    return Beam(tuple(bars), tuple(seams))


def worst_flows(beam: Beam, inputs: Inputs) -> list[Flow]:
    """For each of our seams, and each cross layer behind it, the case with the largest shear flow."""
    panel = any(bar.grains for bar in beam.bars)
    if "EffectiveWidth" in inputs and not panel:
        raise MissingInput("EffectiveWidth applies to a timber panel on a rib, and this section has none: remove it")
    axis = "z" if panel else inputs.get("ShearAxis", "z")
    flows = _worst(beam, ("z", "y") if axis == "both" else (axis,), inputs)
    if not _carries(beam, flows) and not panel and axis != "both":
        # A tee that lies on its side in the model is meant for its stiffer axis. Planks side by side are not.
        turned = _worst(beam, ("y" if axis == "z" else "z",), inputs)
        if max((flow.EI for flow in turned), default=0.0) > max((flow.EI for flow in flows), default=0.0):
            flows = turned
    if not _carries(beam, flows):
        raise RangeError(
            "These parts bend side by side, with no shear flow between them; how they share the load is not covered. "
            "If V acts across the interface, give ShearAxis"
        )
    return flows


def _worst(beam: Beam, axes: Sequence[str], inputs: Inputs) -> list[Flow]:
    worst: dict[tuple[Seam, float | None], Flow] = {}
    for axis, present in product(axes, _stretches(beam)):
        for flow in _flows(beam, present, axis, inputs):
            rival = worst.setdefault((flow.seam, flow.spread), flow)
            if flow.ES / flow.EI > rival.ES / rival.EI:
                worst[flow.seam, flow.spread] = flow
    return list(worst.values())


def _carries(beam: Beam, flows: Sequence[Flow]) -> bool:
    return any(flow.ES / flow.EI * beam.depth > _NO_FLOW for flow in flows)


def _stretches(beam: Beam) -> list[frozenset[int]]:
    """The sets of parts that work together somewhere along the beam; also without panels, if others are joined."""
    ends = sorted({end for bar in beam.bars for end in bar.extent})
    long = [(low, high) for low, high in pairwise(ends) if high - low > min(beam.depth, (ends[-1] - ends[0]) / 20)]
    sets = [
        {i for i, bar in enumerate(beam.bars) if bar.extent[0] <= low and high <= bar.extent[1]} for low, high in long
    ]
    sets += [{i for i in present if not beam.bars[i].grains} for present in sets]
    joined = ({end for seam in beam.seams if {*seam[:2]} <= present for end in seam[:2]} for present in sets)
    return list(dict.fromkeys(frozenset(present) for present in joined if present))


def _flows(beam: Beam, present: frozenset[int], axis: str, inputs: Inputs) -> Iterator[Flow]:
    seams = [seam for seam in beam.seams if {*seam[:2]} <= present]
    panels = [index for index in sorted(present) if beam.bars[index].grains]
    solids = {index: _component(beam.bars[index]) for index in sorted(present) if index not in panels}
    widths: list[float | None] = [None]
    if panels:
        widest = max(beam.bars[index].bounds[2] - beam.bars[index].bounds[0] for index in panels)
        stated, narrowest = inputs.get("EffectiveWidth"), min(seam.width for seam in seams)
        if stated and stated > 1.01 * widest:
            raise MissingInput(f"EffectiveWidth exceeds the rib's share of the panel, {widest:.0f} mm: correct it")
        widths = [stated] if stated else np.geomspace(narrowest, widest, _WIDTHS_TRIED).tolist()
    for b_ef, layers in product(widths, product(*(_layerings(beam.bars[index]) for index in panels))):
        components, where = list(solids.values()), {index: position for position, index in enumerate(solids)}
        inner: list[Interface] = []
        crossed: list[tuple[int, int, float]] = []  # interface, panel, spread
        for index, (layup, along) in zip(panels, layers, strict=True):
            where[index] = len(components)
            for number, component in enumerate(_layers(beam, index, layup, along, b_ef or 0.0)):
                if number:
                    inner.append(Interface(len(components) - 1, len(components)))
                if component.E == 0 and number < len(layup) - 1:
                    crossed.append((len(seams) + len(inner), index, 2 * sum(layup[:number])))
                components.append(component)
        section = BuiltUp(components, [Interface(where[s.first], where[s.second], s.lines) for s in seams] + inner)
        section = section.turned() if axis == "y" else section
        ES, EI = section.first_moments(), section.stiffness[0]
        words = [f"V along {axis}"]
        words += [f"face grain {'along' if along else 'across'} the rib" for layup, along in layers if len(layup) > 1]
        words += [f"without {bar.name}" for index, bar in enumerate(beam.bars) if index not in present]
        note = ", ".join(dict.fromkeys(words))
        for position, seam in enumerate(seams):
            if seam.ours:
                yield Flow(seam, ES[position], EI, b_ef, note)
                for layer, index, spread in crossed:
                    if index in seam[:2]:
                        yield Flow(seam, ES[layer], EI, b_ef, note, spread)


def _component(bar: Bar) -> Component:
    shapes = [polygon_properties(polygon[0], polygon[1:]) for polygon in bar.outline]
    whole = BuiltUp([Component(shape, 1.0) for shape in shapes], ())
    area = sum(shape.area for shape in shapes)
    return Component(AreaProperties(area, *whole.centroid, *whole.stiffness), bar.substance.E)


def _layerings(panel: Bar) -> list[tuple[tuple[float, ...], bool]]:
    """The layers from the rib outwards, and whether the first runs along it. A layup does not say which way is up."""
    layup, thickness = panel.substance.layup, panel.bounds[3] - panel.bounds[1]
    if not layup:
        return [((thickness,), True)]
    if abs(sum(layup) - thickness) > max(1.0, 0.01 * thickness):
        raise MissingInput(f"The Layup adds up to {sum(layup):g} mm, but the panel is {thickness:.4g} mm: correct it")
    if len(layup) % 2 == 0 or len(layup) < 3:
        raise MissingInput("The Layup must alternate in grain and so have 3, 5 or more layers: add up parallel ones")
    return list(product(dict.fromkeys((layup, layup[::-1])), panel.grains))


def _layers(beam: Beam, index: int, layup: Sequence[float], along: bool, b_ef: float) -> Iterator[Component]:
    """Cross layers carry no bending stress."""
    panel = beam.bars[index]
    y_0, z_0, y_1, z_1 = panel.bounds
    rib = next(beam.bars[sum(seam[:2]) - index] for seam in beam.seams if index in seam[:2])
    face, outward = (z_0, 1) if rib.bounds[1] + rib.bounds[3] < z_0 + z_1 else (z_1, -1)
    for number, h in enumerate(layup):
        z = face + outward * (sum(layup[:number]) + h / 2)
        E = panel.substance.E if (number % 2 == 0) == along else 0.0
        yield Component.rectangle(b=min(b_ef, y_1 - y_0), h=h, y=(y_0 + y_1) / 2, z=z, E=E)
