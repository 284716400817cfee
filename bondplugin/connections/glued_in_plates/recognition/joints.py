"""Gives each connector its type, and gathers its measurements."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bondplugin.connections.glued_in_plates.recognition import folds
from bondplugin.connections.glued_in_plates.recognition.anchors import Anchor, find_anchor, is_thinned
from bondplugin.connections.glued_in_plates.recognition.blades import Bond, sideways_limit
from bondplugin.connections.glued_in_plates.recognition.connectors import Connector, label
from bondplugin.connections.glued_in_plates.recognition.slots import Slot, SlotFinder
from bondplugin.geometry.frames import Box, Frame
from bondplugin.geometry.legs import meeting_line
from bondplugin.geometry.scene import Scene, describe
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, Part

RANK = 40
FLOOR_REACH = 100.0  # mm from a connector to the floor that it is anchored to
_ALIGNED = 0.99985  # cosine of 1°
_ROW = ("Spacing", "EdgeShare", "RowCount", "RowPosition", "RowSpread")


@dataclass
class _Reading:
    """What one type makes of a connector."""

    type: str
    reason: str
    slots: list[Slot]
    measured: dict[str, Any] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    floor: Part | None = None
    nearest_anchor: float = 0.0


class Classifier:
    def __init__(self, scene: Scene, finder: SlotFinder) -> None:
        self._scene, self._finder = scene, finder
        self._anchors: dict[Bond, Anchor] = {}

    def connection(self, connector: Connector, around: list[Part]) -> Connection:
        """`around` are the parts within FLOOR_REACH of its first part."""
        parts = sorted(connector.parts, key=lambda part: (not part.fixing, part.id))
        stated = next((str(part.get("JointType")) for part in parts if part.get("JointType")), "")
        slots = sorted(connector.slots, key=lambda slot: (slot.seat.crosswise, slot.member.id))
        if len(slots) == 1:
            reading = self._single(connector, slots[0], around, stated)
        elif len(slots) == 2 and _in_series(*slots):
            reading = self._pair(slots, stated)
        else:
            reading = _several(slots)
        slots = reading.slots
        distances = [part.get("AnchorDistance") for part in (*parts, *connector.fittings)]
        if min((each for each in distances if each is not None), default=-np.inf) >= reading.nearest_anchor:
            reading.measured.pop("AnchorDistance", None)  # the shape allows it, so it is not held against a measure

        measured = {name: min(slot.measured[name] for slot in slots) for name in ("Width", "Thickness", "BondedDepth")}
        spacings = [slot.measured["Spacing"] for slot in slots if "Spacing" in slot.measured]
        if spacings:
            measured["Spacing"] = min(spacings)
        measured["EdgeShare"] = max(slot.measured["EdgeShare"] for slot in slots)
        for name in _ROW[2:] if reading.type == "wall_floor" else ():
            measured[name] = slots[0].measured[name]
        glue_lines = [slot.measured["BondThickness"] for slot in slots if "BondThickness" in slot.measured]
        if glue_lines:
            measured["BondThickness"] = max(glue_lines)
        pieces = tuple(
            Piece(f"leg {n}", _rounded(slot.measured, _ROW), slot.member.id, slot.connector.id)
            for n, slot in enumerate(slots, 1)
        )
        members = [slot.member for slot in slots] + ([reading.floor] if reading.floor else [])
        assemblies = {part.assembly for part in parts} - {""}
        parts += [part for part in connector.fittings if part.fixing or part.assembly in assemblies]
        doubts = (*connector.doubts, *(doubt for slot in slots for doubt in slot.doubts), *reading.doubts)
        notes = (*(note for slot in slots for note in slot.seat.bond.notes), *reading.notes)
        return Connection(
            reading.type,
            tuple(part.id for part in parts),
            tuple(dict.fromkeys(member.id for member in members)),
            reading.reason,
            _rounded(measured | reading.measured),
            pieces,
            RANK,
            evidence=self._evidence(slots),
            doubts=tuple(dict.fromkeys(doubts)),
            notes=tuple(dict.fromkeys(notes)),
        )

    def _single(self, connector: Connector, slot: Slot, around: list[Part], stated: str) -> _Reading:
        anchor = self._anchor(connector, slot)
        slot.measured["FreeLength"] = anchor.free_length
        shape = "a plate with a flange" if anchor.flanged else "a plate"
        reason = f"{shape} reaches {slot.seat.bond.depth:.0f} mm into {label(slot.member)}"
        reading = _Reading("glued_in_plate", reason, [slot], doubts=list(anchor.doubts))
        for sunk in connector.sunk:
            reading.notes.append(
                f"its bare end lies {sunk.seat.bond.depth:.0f} mm in {label(sunk.member)}; "
                "that is taken as its anchor, not as a bond, and is not checked"
            )
        if stated != "glued_in_plate" and (stated == "wall_floor" or self._in_wall(slot)):
            reading.floor = self._floor(slot, around)
            if reading.floor or anchor.flanged or stated == "wall_floor":
                reading.type = "wall_floor"
                reading.reason += f", at the wall's {'upper' if slot.frame.x[2] > 0 else 'lower'} edge"
                reading.measured = {} if connector.sunk else dict(anchor.measured)
                reading.nearest_anchor = anchor.nearest
                if anchor.one_sided and any(part.get("AnchorOffset") == 0 for part in connector.parts):
                    reading.notes.append(
                        "AnchorOffset is 0, yet the flange lies to one side: a bolt there has an offset"
                    )
        return reading

    def _pair(self, slots: list[Slot], stated: str) -> _Reading:
        if self._in_wall(slots[1]) and not self._in_wall(slots[0]):
            slots = slots[::-1]
        first, second = slots
        a, b = first.frame, second.frame
        names = f"{label(first.member)} and {label(second.member)}"
        subject = "one connector reaches" if first.connector is second.connector else "two joined plates reach"
        reading = _Reading("glued_in_plate", f"{subject} into {names}", slots)
        gap, sideways, step = a.local(b.origin).tolist()
        angle = folds.fold_angle(a.x, b.x)
        reading.measured["FoldAngle"] = angle
        if abs(a.y @ b.y) < _ALIGNED:
            reading.doubts.append("the two edges do not run the same way")
        elif abs(sideways) > sideways_limit(min(first.seat.bond.width, second.seat.bond.width)):
            reading.doubts.append(f"the two legs are {abs(sideways):.0f} mm out of line along the edge")

        line = None if angle < folds.FLAT else meeting_line(a, b)
        if line is not None:
            for slot in slots:
                distance = float((line[0] - slot.frame.origin) @ slot.frame.x)
                if distance < -1:
                    reading.doubts.append("the fold of the connector lies inside the timber")
                slot.measured["HingeDistance"] = slot.measured["FreeLength"] = max(distance, 0.0)
        else:
            for slot in slots:
                slot.measured["FreeLength"] = max(gap, 0.0) if angle < folds.FLAT else slot.seat.bond.free_length
            if gap < -1:
                reading.doubts.append("the two members overlap at the plate")
            if abs(step) > 1:
                reading.doubts.append(f"the two legs are {abs(step):.0f} mm out of plane")

        floor = self._scene.sheet(second.member) if self._in_wall(first) else None
        at_floor = floor is not None and folds.is_level(floor.normal)
        if stated == "wall_floor" or (at_floor and stated not in ("folded_plate", "glued_in_plate")):
            reading.type = "wall_floor"
            reading.reason += ", a wall and a floor"
            reading.measured |= {"AnchorDistance": first.measured["FreeLength"], "AnchorOffset": 0.0}
        elif second.seat.crosswise or abs(a.y @ b.y) < 0.9 or stated == "glued_in_plate":
            pass
        elif angle < folds.FLAT and stated != "panel_splice" and any(map(self._in_rib, slots)):
            reading.reason += ", a rib along another member"
        elif angle < folds.FLAT:
            reading.type = "panel_splice"
            reading.reason += ", which lie in one plane"
        else:
            reading.measured, name, notes = folds.measure_fold(a.x, b.x)
            reading.type = "folded_plate"
            reading.reason += f", which form a {name} with a fold of {angle:.0f}°"
            reading.notes += notes
        if reading.type not in ("folded_plate", "wall_floor"):
            for slot in slots:
                slot.measured.pop("HingeDistance", None)
        return reading

    def _in_wall(self, slot: Slot) -> bool:
        """Whether the slot is in the lower or upper edge of a wall. A beam or a post is no wall."""
        if slot.seat.crosswise or not folds.is_upright(slot.frame.z) or abs(slot.frame.x[2]) < 0.5:
            return False
        return self._in_panel(slot)

    def _in_panel(self, slot: Slot) -> bool:
        wide = float(slot.measured["MemberWidth"]) >= max(2.5 * float(slot.measured["MemberThickness"]), 600)
        return wide or self._scene.kind(slot.member) == "clt"

    def _in_rib(self, slot: Slot) -> bool:
        """Whether the slot runs along a beam."""
        return not self._in_panel(slot) and float(slot.measured.get("AngleToLongSide", 0)) > 45

    def _floor(self, slot: Slot, around: list[Part]) -> Part | None:
        """The nearest floor, roof or foundation that lies beyond the mouth."""
        nearest, least = None, np.inf
        for part in around:
            if part is slot.member or self._scene.kind(part) == "adhesive":
                continue
            half = self._scene.shape(part).box.half
            if half.max() < (max(slot.seat.bond.width, 500) if self._scene.kind(part) in METALS else 150):
                continue
            box = self._scene.box(part)
            ahead = (slot.frame.origin + (slot.seat.bond.free_length + FLOOR_REACH) * slot.frame.x, slot.frame.origin)
            beyond = float((box.frame.origin - slot.frame.origin) @ slot.frame.x) > 0 or _is_roof(box)
            distance = box.gap_to(slot.frame.origin[None])
            if beyond and distance < least and box.gap_to(np.array(ahead)) < FLOOR_REACH / 2:
                nearest, least = part, distance
        return nearest

    def _anchor(self, connector: Connector, slot: Slot) -> Anchor:
        bond, part = slot.seat.bond, slot.connector
        if not connector.fittings and bond in self._anchors:
            return self._anchors[bond]
        legs = [blade.leg.placed(part.placement) for blade in self._finder.blades(part) if blade is not slot.seat.blade]
        for fitting in connector.fittings:
            legs += [blade.leg.placed(fitting.placement) for blade in self._finder.blades(fitting)]
        anchor = find_anchor(bond, slot.frame, legs)
        if is_thinned(bond, slot.frame, legs):
            anchor = replace(anchor, doubts=(*anchor.doubts, "the plate is thinner beyond its bonded part"))
        if not connector.fittings:
            self._anchors[bond] = anchor
        return anchor

    def _evidence(self, slots: list[Slot]) -> dict[str, str]:
        """Glue, and bolts through the bonded area. Anchors, hinge pins and welds between plates say nothing."""
        scene, found = self._scene, {}
        for slot in slots:
            glue = scene.evidence(slot.connector, slot.member).get("bonded")
            if glue:
                found["bonded"] = glue
            bond = slot.seat.bond
            for fastener in scene.fasteners_at(slot.connector):
                if fastener.fixing != "bolted":
                    continue
                through = slot.member.id in fastener.connects
                if fastener.points is not None:
                    centre = Frame(slot.frame.world([-bond.depth / 2, 0.0]), slot.frame.axes)
                    inner = Box(centre, np.array([0.4 * bond.depth, bond.width / 2, 0.0]))
                    through = inner.gap_to(fastener.points) <= 0.5
                if through:
                    found["bolted"] = describe(fastener)
        return found


def _is_roof(box: Box) -> bool:
    """Whether a box is a sloping slab, whose centre says nothing of the side on which it lies."""
    normal = box.frame.axes[box.half.argmin()]
    return not folds.is_upright(normal) and not folds.is_level(normal)


def _in_series(a: Slot, b: Slot) -> bool:
    """Whether the force passes from one leg to the other. A whole folded roof may be one element."""
    if a.frame.x @ b.frame.x > _ALIGNED:
        return False
    if a.member is not b.member:
        return True
    square = not (a.seat.crosswise or b.seat.crosswise)
    return square and abs(float(a.frame.y @ b.frame.y)) > _ALIGNED and abs(float(a.frame.z @ b.frame.z)) < _ALIGNED


def _several(slots: list[Slot]) -> _Reading:
    members = dict.fromkeys(slot.member for slot in slots)
    reason = f"{len(slots)} legs reach into {' and '.join(label(member) for member in members)}"
    for slot in slots:
        slot.measured["FreeLength"] = slot.seat.bond.free_length
    doubt = f"{len(slots)} glued legs share the force in a way that the method does not cover"
    return _Reading("glued_in_plate", reason, slots, doubts=[doubt])


def _rounded(measured: dict[str, Any], leaving: tuple[str, ...] = ()) -> dict[str, Any]:
    """Without the noise of arithmetic, which would put a plate drawn at a limit on either side of it."""
    return {name: round(value, 3) for name, value in measured.items() if name not in leaving}
