"""Finding bars that are joined along their length, to each other or to a timber panel."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bondplugin.connections.built_up_sections.fields import FAMILY
from bondplugin.connections.built_up_sections.measure import Touch, axis_of, length_of, measure_section
from bondplugin.connections.built_up_sections.plain import plain_sizes
from bondplugin.geometry.frames import PARALLEL
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, TIMBERS, Part

RANK = 10
MOST_PARTS = 30
_PANEL_WIDTH = 1500.0  # solid timber wider than this is a panel, of which each rib has a strip
_SLENDER = {True: 2.0, False: 8.0}  # least length over width, by whether a part of the pair is declared
_SHARED = {True: 0.2, False: 0.7}  # least share of the longer part's length
_SHORTEST_UNDECLARED = 1000.0


def find_sections(scene: Scene) -> Iterator[Connection]:
    parts = scene.of_kind(METALS | TIMBERS)
    panels = {part for part in parts if _is_panel(scene, part)}
    bars = [part for part in parts if part not in panels and _slenderness(scene, part) >= _SLENDER[True]]
    touches: dict[Part, list[Touch]] = defaultdict(list)
    for touch in _touches(scene, bars, panels):
        touches[touch.first].append(touch)
        touches[touch.second].append(touch)
    seen: set[Part] = set()
    for bar in bars:
        if bar in touches and bar not in seen:
            group = [bar]
            seen.add(bar)
            for part in group:
                found = {touch.other(part): None for touch in touches[part]}
                group += [other for other in found if other not in seen and other not in panels]
                seen.update(other for other in found if other not in panels)
            with scene.measuring(next((part for part in group if part.fixing), bar).id):
                yield from list(_connections(scene, group, touches, panels))


def _sides(scene: Scene, part: Part) -> list[float]:
    return sorted((2 * scene.box(part).half).tolist())


def _slenderness(scene: Scene, part: Part) -> float:
    _, middle, long = _sides(scene, part)
    return long / max(middle, 1e-6)


def _is_panel(scene: Scene, part: Part) -> bool:
    thin, middle, _ = _sides(scene, part)
    return scene.kind(part) == "clt" or (scene.kind(part) in TIMBERS and middle > max(_PANEL_WIDTH, 5 * thin))


def _touches(scene: Scene, bars: Sequence[Part], panels: set[Part]) -> Iterator[Touch]:
    """Undeclared timber counts only as a rib on CLT: studs and plates lie side by side in every framed wall."""
    order = {part: index for index, part in enumerate(bars)}
    at_glue = {part for near in scene.neighbours_of(scene.of_kind("adhesive")).values() for part in near}
    declared = {part for part in bars if part.fixing or part in at_glue or _is_glued(scene, part)}
    likely = {
        part
        for part in bars
        if _slenderness(scene, part) >= _SLENDER[False] and length_of(scene, part) >= _SHORTEST_UNDECLARED
    }
    gap = max([TOUCHING, *(min(part.get("BondThickness") or 0, 10) + 0.1 for part in declared)])
    asked = [part for part in bars if part in declared or part in likely]
    neighbours = scene.neighbours_of(asked, gap, METALS | TIMBERS)
    tried: set[frozenset[Part]] = set()
    # Whatever is joined along a declared beam belongs to its section, so the search spreads from those first.
    queue, reached = [part for part in asked if part in declared], set(declared)
    for lenient, parts in ((True, queue), (False, asked)):
        for bar in parts:
            if bar.id not in neighbours:
                neighbours[bar.id] = scene.neighbours(bar, gap, METALS | TIMBERS)
            for other in neighbours[bar.id]:
                if frozenset((bar, other)) in tried or not (other in order or other in panels):
                    continue
                metals = other in likely and {scene.kind(bar), scene.kind(other)} <= METALS
                if not lenient and not metals and not (scene.kind(other) == "clt" and scene.kind(bar) in TIMBERS):
                    continue
                tried.add(frozenset((bar, other)))
                with scene.measuring(bar.id):
                    touch = _touch(scene, bar, other, other in panels, lenient, gap if lenient else TOUCHING)
                    if touch:
                        yield touch
                        if lenient and other in order and other not in reached:
                            reached.add(other)
                            queue.append(other)


def _is_glued(scene: Scene, part: Part) -> bool:
    return any(fastener.fixing == "bonded" for fastener in scene.fasteners_at(part))


def _touch(scene: Scene, bar: Part, other: Part, on_panel: bool, lenient: bool, gap: float) -> Touch | None:
    axis, box = axis_of(scene, bar), scene.box(other)
    if not on_panel and abs(axis @ axis_of(scene, other)) < PARALLEL:
        return None
    if on_panel and _slenderness(scene, bar) < 4:
        return None
    face = box.frame.axes[box.half.argmin()]
    contacts = [
        contact
        for contact in scene.contacts(bar, other, gap)
        if abs(contact.normal @ axis) < 0.01 and (not on_panel or abs(contact.normal @ face) > 0.999)
    ]
    if not contacts:
        return None
    touch = Touch(bar, other, tuple(contacts), axis)
    shorter, longer = sorted((length_of(scene, bar), float(np.ptp(scene.points(other) @ axis))))
    share = max(_SHARED[lenient], 0.5) if on_panel and scene.kind(bar) in METALS else _SHARED[lenient]
    if touch.length < 0.7 * shorter or touch.length < share * longer:
        if bar.fixing:
            scene.decline(bar.id, f"it runs along too little of {other.name or other.id} to form one beam with it")
        return None
    return touch


def _connections(
    scene: Scene, group: list[Part], touches: dict[Part, list[Touch]], panels: set[Part]
) -> Iterator[Connection]:
    own = list(dict.fromkeys(touch for part in group for touch in touches[part]))
    evidence = {touch: scene.evidence(touch.first, touch.second) for touch in own}
    fixings: dict[str, list[Part]] = defaultdict(list)
    for part in group:
        if part.fixing:
            fixings[part.fixing].append(part)
    if len(group) > MOST_PARTS:
        for part in group:
            scene.decline(part.id, f"it is one of more than {MOST_PARTS} parts that lie along each other")
        return
    if not fixings:
        shown = {fixing: proof for found in evidence.values() for fixing, proof in found.items()}
        if shown and "bonded" not in shown:
            for part in group:
                scene.decline(part.id, f"it is part of a built-up beam with a {next(iter(shown.values()))}, not glued")
            return
    parts = list(dict.fromkeys(part for touch in own for part in (touch.first, touch.second)))
    section = measure_section(scene, parts, own, panels, touches)
    if section is None:
        return
    if not fixings and section.doubts and not any("bonded" in found for found in evidence.values()):
        for part in group:
            scene.decline(part.id, f"it is not declared as glued, and is no plain built-up beam: {section.doubts[0]}")
        return
    if not fixings:
        largest = None if len(parts) > len(group) else max(group, key=lambda part: (section.areas[part], part.id))
        fixings[""] = [part for part in group if part is not largest]
    names = _names(parts)
    for fixing, connectors in fixings.items():
        ours = {touch: _is_ours(touch, fixing, connectors, evidence[touch], len(fixings) > 1) for touch in own}
        members = tuple(part.id for part in parts if part not in connectors)
        # A connector's piece names a member too, so that what all members share is a value of the whole joint.
        pieces = tuple(
            Piece(names[part], {**section.parts[part], "PartIsConnector": (True,)}, next(iter(members), ""), part.id)
            if part in connectors
            else Piece(names[part], section.parts[part], part.id)
            for part in parts
        )
        sizes = plain_sizes(section, connectors) if all(ours.values()) else {}
        measured = {"ShearAxis": section.shear_axis, "MemberLength": section.length, **sizes}
        seams = tuple(
            (parts.index(touch.first), parts.index(touch.second), *section.seams[touch], ours[touch]) for touch in own
        )
        yield Connection(
            FAMILY.type,
            tuple(part.id for part in connectors),
            members,
            f"{len(parts)} parts lie along each other over {section.length:.0f} mm",
            {**measured, "Interfaces": seams, "PlainSection": tuple(sizes.items())},
            pieces,
            RANK,
            evidence={key: proof for touch in own if ours[touch] for key, proof in evidence[touch].items()},
            doubts=section.doubts,
            notes=(f"The section is taken to consist of {', '.join(names.values())}",) if len(parts) > 2 else (),
        )


def _is_ours(touch: Touch, fixing: str, connectors: Sequence[Part], evidence: dict[str, str], mixed: bool) -> bool:
    """An interface between two members is fixed like the rest, unless something says otherwise."""
    if touch.first in connectors or touch.second in connectors:
        return bool(fixing) or not evidence or "bonded" in evidence
    return not mixed and (not evidence or fixing in evidence)


def _names(parts: Sequence[Part]) -> dict[Part, str]:
    names = [part.name or part.tag or "part" for part in parts]
    return {
        part: name if names.count(name) == 1 else f"{name} {names[: index + 1].count(name)}"
        for index, (part, name) in enumerate(zip(parts, names, strict=True))
    }
