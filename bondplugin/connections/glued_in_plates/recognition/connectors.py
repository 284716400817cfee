"""Finds the metal parts that lie in timber, and groups those that form one connector."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field

from bondplugin.connections.glued_in_plates.recognition.slots import Slot, SlotFinder
from bondplugin.geometry.frames import PARALLEL
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.model.parts import METALS, TIMBERS, Part

NEAR = 60.0  # mm; timber this close is named when a plate misses it
_HINGE_GAP = 25.0  # between the plates of a hinge whose pin is not a part
_LONGEST_PROFILE = 1000.0  # an undeclared part beyond this size must sit cleanly in its slot
_SHALLOWEST_BOND = 50.0  # the least depth of the method
_MISSES = ("is wholly buried", "reaches less", "lies on", "stops short")  # the most telling first


@dataclass(eq=False)
class Connector:
    """One or more parts that pass one force."""

    parts: list[Part]
    slots: list[Slot]
    fittings: list[Part] = field(default_factory=list)  # small metal parts fixed to it: base plate, pin, cover plate
    doubts: list[str] = field(default_factory=list)
    sunk: list[Slot] = field(default_factory=list)  # where its bare end dips into the face of other timber


def find_connectors(scene: Scene, finder: SlotFinder) -> list[Connector]:
    never = TIMBERS | {"concrete", "adhesive"}
    parts = [
        part for part in scene.parts if scene.kind(part) in METALS or (part.fixing and scene.kind(part) not in never)
    ]
    timber = scene.neighbours_of(parts, NEAR, TIMBERS)
    found = {}
    for part in parts:
        with scene.measuring(part.id):
            connector = _connector(scene, finder, part, timber[part.id]) if timber[part.id] else None
            if connector is not None:
                found[part.id] = connector
    _name_unknown_members(scene, [part for part in parts if part.fixing and part.id not in found])
    return _joined(scene, found, {scene.kind(part) for part in parts})


def _connector(scene: Scene, finder: SlotFinder, part: Part, members: list[Part]) -> Connector | None:
    if not finder.blades(part):
        scene.decline(part.id, "not a glued-in plate: it is at timber, but has no flat leg that could sit in a slot")
        return None
    slots, misses = [], []
    for member in members:
        inside, outside = finder.slots(part, member)
        slots += inside
        if outside and not inside:
            misses.append((member, outside))
    if not slots:
        for member, outside in misses:
            how = next(miss for start in _MISSES for miss in outside if miss.startswith(start))
            scene.decline(part.id, f"not a glued-in plate: it {how} {label(member)}")
        return None

    slots = [slot for slot in slots if not any(_stands_for(scene, other, slot) for other in slots)]
    connector = Connector([part], slots)
    if any(_same_bond(a, b) for a, b in itertools.combinations(slots, 2)):
        connector.doubts.append("one leg lies in two members that overlap; give the false one Material = ignore")
    square = [slot for slot in slots if not slot.seat.crosswise]
    if square and len(square) < len(slots):
        connector.slots = square
        for slot in slots:
            if slot in square:
                continue
            if len(square) > 1 or slot.member is square[0].member:
                connector.doubts.append(f"the connector also cuts across {label(slot.member)}")
            elif slot.seat.bond.depth < _SHALLOWEST_BOND and not slot.seat.cut:
                connector.sunk.append(slot)
            else:
                connector.slots = [*connector.slots, slot]
    if not part.fixing and _is_a_member(scene, finder, connector):
        scene.decline(part.id, "not a glued-in plate: it is a profile or frame that only runs into the timber")
        return None
    return connector


def _same_bond(a: Slot, b: Slot) -> bool:
    return a is not b and a.seat.blade is b.seat.blade and bool(a.frame.x @ b.frame.x > PARALLEL)


def _stands_for(scene: Scene, panel: Slot, envelope: Slot) -> bool:
    """Whether a leg lies in a CLT panel, and in an envelope of plain timber that is drawn around that panel."""
    kinds = scene.kind(panel.member), scene.kind(envelope.member)
    if kinds != ("clt", "timber") or not _same_bond(panel, envelope) or envelope.member.get("Layup"):
        return False
    return scene.box(envelope.member).gap_to(scene.box(panel.member).frame.origin[None]) < 0


def _is_a_member(scene: Scene, finder: SlotFinder, connector: Connector) -> bool:
    """Whether an undeclared part is a beam, post or frame that clashes with timber."""
    part = connector.parts[0]
    unclean = bool(connector.doubts) or any(slot.doubts for slot in connector.slots)
    large = 2 * float(scene.shape(part).box.half.max()) > _LONGEST_PROFILE
    return unclean and (large or len(finder.blades(part)) > 3)


def _name_unknown_members(scene: Scene, parts: list[Part]) -> None:
    for part_id, members in scene.neighbours_of(parts, -5.0, {""}).items():
        for member in members:
            reason = f"it lies in {label(member)}, whose material is not known: if that is timber, give it a Material"
            scene.decline(part_id, reason)


def _joined(scene: Scene, found: dict[str, Connector], kinds: set[str]) -> list[Connector]:
    """Merge plates in different members that meet each other, or the same fitting."""
    single = {key: each for key, each in found.items() if len(each.slots) == 1}
    parts = [each.parts[0] for each in single.values()]
    touching = scene.neighbours_of(parts, TOUCHING, kinds)
    users = defaultdict(list)
    for part in parts:
        size = float(scene.shape(part).box.half.max())
        for other in touching[part.id]:
            if other.id not in found and scene.shape(other).box.half.max() <= 1.5 * size + 50:
                single[part.id].fittings.append(other)
                users[other.id].append(part)
    near = scene.neighbours_of(parts, _HINGE_GAP, kinds)
    groups = dict(found)
    for part in parts:
        linked = [other for fitting in single[part.id].fittings for other in users[fitting.id]]
        for other in (*near[part.id], *linked):
            if other.id not in single or groups[other.id] is groups[part.id]:
                continue
            if _facing(single[part.id].slots[0], single[other.id].slots[0]):
                ours, theirs = groups[part.id], groups[other.id]
                merged = Connector(
                    ours.parts + theirs.parts,
                    ours.slots + theirs.slots,
                    list(dict.fromkeys(ours.fittings + theirs.fittings)),
                    ours.doubts + theirs.doubts,
                )
                groups.update(dict.fromkeys((member.id for member in merged.parts), merged))
    return list(dict.fromkeys(groups.values()))


def _facing(a: Slot, b: Slot) -> bool:
    """Whether two slots lie opposite each other along edges that run the same way."""
    if a.member is b.member or abs(a.frame.y @ b.frame.y) < 0.996 or a.frame.x @ b.frame.x > PARALLEL:
        return False
    apart = abs(float((b.frame.origin - a.frame.origin) @ a.frame.y))
    return apart < max(a.seat.bond.width, b.seat.bond.width) / 2


def label(part: Part) -> str:
    return f"{part.name} ({part.id})" if part.name else part.id
