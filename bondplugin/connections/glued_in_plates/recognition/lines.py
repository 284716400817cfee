"""Joint lines: where two panels meet, or a wall meets its floor, and no connector is modelled."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bondplugin.connections.glued_in_plates.recognition import folds
from bondplugin.connections.glued_in_plates.recognition.connectors import label
from bondplugin.connections.glued_in_plates.recognition.joints import RANK
from bondplugin.connections.glued_in_plates.recognition.timber import grain_angles
from bondplugin.geometry.frames import Box, Frame, relative
from bondplugin.geometry.scene import TOUCHING, Scene, pose_key
from bondplugin.geometry.seams import SHORTEST, Rim, Seam, find_seams, rim_at
from bondplugin.geometry.sheets import Sheet
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, TIMBERS, Part

WIDEST_JOINT = 50.0  # mm of air between two panels
_THINNEST = 40.0  # mm; anything thinner is sheathing


def find_lines(scene: Scene, connections: Sequence[Connection]) -> list[Connection]:
    """The lines between all members that none of `connections` joins."""
    joined = {frozenset(pair) for each in connections for pair in itertools.combinations(each.members, 2)}
    panels: dict[Part, Sheet] = {}
    for part in scene.of_kind(TIMBERS):
        with scene.measuring(part.id):
            sheet = _panel(scene, part)
            if sheet is not None:
                panels[part] = sheet
    around = scene.neighbours_of(list(panels), WIDEST_JOINT, TIMBERS | {"concrete", ""})
    seams: dict[tuple[object, ...], list[Seam]] = {}
    lines: list[Connection] = []
    for part, sheet in panels.items():
        for other in around[part.id]:
            if frozenset((part.id, other.id)) in joined:
                continue
            with scene.measuring(part.id):
                found = []
                if other in panels and part.id < other.id:
                    placement = relative(other.placement, part.placement)
                    key = (part.mesh, other.mesh, pose_key(placement))
                    if key not in seams:
                        seams[key] = find_seams(sheet, panels[other].placed(placement), WIDEST_JOINT)
                    found = [seam.placed(part.placement) for seam in seams[key]]
                elif _is_foundation(scene, other):
                    found = list(_on_foundation(scene, part, sheet.placed(part.placement), other))
                clear = [seam for seam in found if seam.gap <= TOUCHING or _is_clear(scene, seam, part, other)]
                for number, seam in enumerate(clear, 1):
                    line = _line(seam, part, other, panels)
                    lines.append(replace(line, suffix=f"line {number}") if number > 1 else line)
    return lines


def _panel(scene: Scene, part: Part) -> Sheet | None:
    """The part's sheet, in its own coordinates, unless it is a beam, a post or sheathing."""
    shape = scene.shape(part)
    clt = scene.kind(part) == "clt"
    narrowest = 250.0 if clt else 600.0
    sheet = shape.sheet if 2 * sorted(shape.box.half)[1] >= narrowest else None
    if sheet is None or not sheet.solid or sheet.width < max(narrowest, (1.5 if clt else 2.5) * sheet.thickness):
        scene.decline(part.id, "has no joint lines: it is timber, but not a flat, solid panel")
        return None
    if sheet.thickness < _THINNEST:
        scene.decline(part.id, f"has no joint lines: it is thinner than {_THINNEST:g} mm")
        return None
    return sheet


def _is_foundation(scene: Scene, part: Part) -> bool:
    kind = scene.kind(part)
    return kind == "concrete" or (not kind and part.ifc_class.startswith(("IfcSlab", "IfcFooting")))


def _on_foundation(scene: Scene, wall: Part, sheet: Sheet, base: Part) -> Iterator[Seam]:
    """The longest line in which a wall's lower or upper edge lies at a part of any shape."""
    if not folds.is_upright(sheet.normal):
        return
    contacts = [
        contact
        for contact in scene.contacts(wall, base, WIDEST_JOINT, WIDEST_JOINT)
        if abs(contact.normal[2]) > 0.7 and abs(contact.frame.x @ sheet.normal) < 0.5
        if contact.length >= SHORTEST and contact.width >= 0.25 * sheet.thickness
    ]
    if contacts:
        contact = max(contacts, key=lambda each: each.length)
        frame = Frame.at(contact.frame.origin, contact.normal, contact.frame.x)
        stretch = [(-contact.length / 2, contact.length / 2)]
        rim = rim_at(sheet, frame.origin, frame.x, stretch)
        if rim is not None and rim.ends:
            middle = frame.origin + contact.gap / 2 * contact.normal
            yield Seam(Frame(middle, frame.axes), contact.length, contact.area / contact.width, contact.gap, (rim,))


def _is_clear(scene: Scene, seam: Seam, *members: Part) -> bool:
    """Whether a gap holds nothing but air and connectors. A sill or a board between two panels parts them."""
    for other in scene.neighbours(members[0], seam.gap):
        if other not in members and scene.kind(other) not in METALS | {"adhesive"}:
            box: Box = scene.box(other)
            if box.gap_to(seam.frame.origin[None]) < 0:
                return False
    return True


def _line(seam: Seam, a: Part, b: Part, panels: dict[Part, Sheet]) -> Connection:
    sides = list(zip((a, b), seam.rims, strict=False))
    glued = [(part, rim) for part, rim in sides if rim.ends]
    walls = [(part, rim) for part, rim in glued if folds.is_upright(rim.normal) and abs(rim.outward[2]) > 0.5]
    lying = [rim for _, rim in sides if not folds.is_upright(rim.normal)]
    measured = {"LineLength": round(seam.length, 3)}
    notes: list[str] = []
    doubts: list[str] = []
    angle = folds.fold_angle(*(rim.outward for _, rim in sides)) if len(sides) == 2 else 90.0
    if walls and (len(sides) == 1 or (lying and (len(glued) == 1 or folds.is_level(lying[0].normal)))):
        glued = walls[:1]
        kind, what = "wall_floor", f"a wall {'under' if glued[0][1].outward[2] > 0 else 'on'} a floor"
        measured["FoldAngle"] = angle
    elif len(glued) == 1:
        kind, what = "glued_in_plate", "the edge of one panel at the face of another"
        measured["FoldAngle"] = angle
    elif angle < folds.FLAT:
        kind, what = "panel_splice", "two panels in one plane"
        measured["FoldAngle"] = angle
        if seam.step > 1:
            doubts.append(f"the mid-planes of the panels are {seam.step:.0f} mm apart, so no plate is central in both")
    else:
        fold, name, remarks = folds.measure_fold(glued[0][1].outward, glued[1][1].outward)
        kind, what = "folded_plate", f"a {name} with a fold of {angle:.0f}°"
        measured |= fold
        notes += remarks
    if seam.covered < 0.95 * seam.length:
        notes.append(f"openings or notches leave {seam.covered:.0f} mm of the line for connectors")
    if seam.gap > TOUCHING:
        notes.append(f"the members are {seam.gap:.0f} mm apart")
    members = list(dict.fromkeys([*(part for part, _ in glued), a, b]))
    pieces = tuple(_piece(n, part, rim, panels[part]) for n, (part, rim) in enumerate(glued, 1))
    start, end = seam.frame.world([[-seam.length / 2, 0.0], [seam.length / 2, 0.0]]).tolist()
    return Connection(
        kind,
        members=tuple(part.id for part in members),
        reason=f"{what}, with no connector modelled: {' and '.join(label(part) for part in members)}",
        measured=measured,
        pieces=pieces,
        rank=RANK,
        doubts=tuple(doubts),
        notes=tuple(notes),
        line=((start[0], start[1], start[2]), (end[0], end[1], end[2])),
    )


def _piece(number: int, part: Part, rim: Rim, sheet: Sheet) -> Piece:
    long_side = part.placement[:3, :3] @ sheet.frame.x
    measured = {"MemberThickness": sheet.thickness, "TimberDepth": rim.depth}
    measured |= grain_angles(rim.outward, rim.normal, long_side, sheet.length, sheet.width)
    return Piece(f"leg {number}", {name: round(value, 3) for name, value in measured.items()}, part.id)
