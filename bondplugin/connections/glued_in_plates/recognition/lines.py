"""Joint lines: where two panels meet, or a wall meets its floor, and no connector is modelled."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from bondplugin.connections.glued_in_plates.recognition import folds
from bondplugin.connections.glued_in_plates.recognition.connectors import label
from bondplugin.connections.glued_in_plates.recognition.joints import RANK
from bondplugin.connections.glued_in_plates.recognition.timber import grain_angles
from bondplugin.geometry.frames import Frame, relative
from bondplugin.geometry.scene import TOUCHING, Scene, pose_key
from bondplugin.geometry.seams import SHORTEST, Rim, Seam, find_seams, rim_at
from bondplugin.geometry.sheets import Sheet
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, TIMBERS, Part

WIDEST_JOINT = 50.0  # mm of air between two panels
_LEAST_BEARING = 20.0  # mm; a wall that meets a floor at an arris only does not stand on it
_THINNEST = 40.0  # mm; anything thinner is sheathing


@dataclass(frozen=True, eq=False)
class _Meeting:
    seam: Seam  # in the world
    parts: tuple[Part, Part]
    sheets: tuple[Sheet, ...]  # in their parts' own coordinates; a foundation has none


def find_lines(scene: Scene, connections: Sequence[Connection]) -> list[Connection]:
    """The lines between all members that none of `connections` joins."""
    joined = {frozenset(pair) for each in connections for pair in itertools.combinations(each.members, 2)}
    joined |= {frozenset(each.members) for each in connections if len(each.pieces) > len(each.members) == 1}
    panels: dict[Part, list[Sheet]] = {}
    for part in scene.of_kind(TIMBERS):
        with scene.measuring(part.id):
            if sheets := _panels(scene, part):
                panels[part] = sheets
    around = scene.neighbours_of(list(panels), WIDEST_JOINT, TIMBERS | {"concrete", ""})
    known: dict[tuple[object, ...], list[Seam]] = {}
    meetings: list[_Meeting] = []
    for part in panels:
        for other in (part, *around[part.id]):
            if frozenset((part.id, other.id)) not in joined:
                with scene.measuring(part.id):
                    found = list(_meetings(scene, part, other, panels, known))
                    meetings += sorted(found, key=lambda each: -round(each.seam.length))

    touching = defaultdict(list)
    for meeting in meetings:
        if meeting.seam.gap <= TOUCHING:
            for part in meeting.parts:
                touching[part].append(meeting)
    lines = []
    numbers: Counter[tuple[Part, Part]] = Counter()
    for meeting in meetings:
        if meeting.seam.gap <= TOUCHING or (not _bridged(meeting, touching) and _is_clear(scene, meeting)):
            numbers[meeting.parts] += 1
            number = numbers[meeting.parts]
            lines.append(_line(meeting, f"line {number}" if number > 1 else ""))
    return lines


def _panels(scene: Scene, part: Part) -> list[Sheet]:
    """The part's flat panels, in its own coordinates. Beams, posts and sheathing have none."""
    shape = scene.shape(part)
    narrowest, slender = (250.0, 1.5) if scene.kind(part) == "clt" else (600.0, 2.5)
    facets = shape.facets if 2 * sorted(shape.box.half)[1] >= narrowest else ()
    wide = [sheet for sheet in facets if sheet.width >= max(narrowest, slender * sheet.thickness)]
    sheets = [sheet for sheet in wide if sheet.thickness >= _THINNEST]
    if not sheets:
        why = f"it is thinner than {_THINNEST:g} mm" if wide else "it is timber, but not a panel of even thickness"
        scene.decline(part.id, f"has no joint lines: {why}")
    return sheets


def _meetings(
    scene: Scene, part: Part, other: Part, panels: dict[Part, list[Sheet]], known: dict[tuple[object, ...], list[Seam]]
) -> Iterator[_Meeting]:
    if _is_foundation(scene, other):
        for sheet in panels[part] if len(panels[part]) == 1 else ():
            for seam in _on_foundation(scene, part, sheet.placed(part.placement), other):
                yield _Meeting(seam, (part, other), (sheet,))
    elif other in panels and part.id <= other.id:
        ours, theirs = panels[part], panels[other]
        for a, b in itertools.combinations(ours, 2) if part is other else itertools.product(ours, theirs):
            placement = relative(other.placement, part.placement)
            key = (a, b, pose_key(placement))
            if key not in known:
                known[key] = find_seams(a, b.placed(placement), WIDEST_JOINT)
            for seam in known[key]:
                placed = seam.placed(part.placement)
                if placed.breadth >= _LEAST_BEARING or not _wall_and_floor(*placed.rims):
                    yield _Meeting(placed, (part, other), (a, b))


def _wall_and_floor(a: Rim, b: Rim) -> bool:
    return any(folds.is_upright(wall.normal) and folds.is_level(floor.normal) for wall, floor in ((a, b), (b, a)))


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
            covered = contact.area / contact.width
            yield Seam(Frame(middle, frame.axes), contact.length, covered, contact.gap, (rim,), contact.width)


def _bridged(meeting: _Meeting, touching: Mapping[Part, list[_Meeting]]) -> bool:
    """Whether a third panel touches both members along this gap, so that the joints are with that one."""
    frame, reach = meeting.seam.frame, 2 * max(sheet.thickness for sheet in meeting.sheets) + WIDEST_JOINT
    thirds: list[set[Part]] = []
    for part in meeting.parts:
        thirds.append(set())
        for other in touching.get(part, ()):
            along, *aside = frame.local(other.seam.frame.origin).tolist()
            beside = math.hypot(*aside) < reach and abs(along) < other.seam.length / 2
            if beside and abs(other.seam.frame.x @ frame.x) > 0.99:
                thirds[-1].update(other.parts)
    return bool((thirds[0] & thirds[1]) - set(meeting.parts))


def _is_clear(scene: Scene, meeting: _Meeting) -> bool:
    """Whether a gap holds nothing but air and connectors. A sill or a board between two panels parts them."""
    return not any(
        scene.box(other).gap_to(meeting.seam.frame.origin[None]) < 0
        for other in scene.neighbours(meeting.parts[0], meeting.seam.gap)
        if other not in meeting.parts and scene.kind(other) not in METALS | {"adhesive"}
    )


def _line(meeting: _Meeting, suffix: str) -> Connection:
    seam = meeting.seam
    sides = list(zip(zip(meeting.parts, meeting.sheets, strict=False), seam.rims, strict=True))
    glued = [(panel, rim) for panel, rim in sides if rim.ends]
    walls = [(panel, rim) for panel, rim in glued if folds.is_upright(rim.normal) and abs(rim.outward[2]) > 0.5]
    lying = [rim for _, rim in sides if not folds.is_upright(rim.normal)]
    measured = {"LineLength": round(seam.length, 3)}
    notes: list[str] = []
    doubts: list[str] = []
    angle = folds.fold_angle(*(rim.outward for _, rim in sides)) if len(sides) == 2 else 90.0
    if len(glued) == 1:
        angle = min(angle, 180 - angle)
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
    members = list(dict.fromkeys([*(part for (part, _), _ in glued), *meeting.parts]))
    pieces = tuple(_piece(n, part, rim, sheet) for n, ((part, sheet), rim) in enumerate(glued, 1))
    start, end = seam.frame.world([[-seam.length / 2, 0.0], [seam.length / 2, 0.0]]).tolist()
    return Connection(
        kind,
        members=tuple(part.id for part in members),
        reason=f"{what}, with no connector modelled: {' and '.join(label(part) for part in members)}",
        measured=measured,
        pieces=pieces,
        rank=RANK,
        suffix=suffix,
        doubts=tuple(doubts),
        notes=tuple(notes),
        line=((start[0], start[1], start[2]), (end[0], end[1], end[2])),
    )


def _piece(number: int, part: Part, rim: Rim, sheet: Sheet) -> Piece:
    long_side = part.placement[:3, :3] @ sheet.frame.x
    measured = {"MemberThickness": sheet.thickness, "TimberDepth": rim.depth}
    measured |= grain_angles(rim.outward, rim.normal, long_side, sheet.length, sheet.width)
    return Piece(f"leg {number}", {name: round(value, 3) for name, value in measured.items()}, part.id)
