"""Finding lap joints: pairs of overlapping plates, gathered into single laps, double laps and strapped butt joints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from bondplugin.connections.lap_joints.fields import FAMILY
from bondplugin.connections.lap_joints.measure import End, Lap, LapMeter, NoLap
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.mechanics.double_lap import BOND_LINES
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, Part

RANK = 20
_THICKEST = 80.0
_ALIKE = 0.02
_NECK_REACH = 2.0  # widths from the bond, within which a member's net section is part of the joint
_OFF_CENTRE = "The bond lies off a plate's centre line. N is taken to act on the bond's, with no moment in its plane"


@dataclass(frozen=True, eq=False)
class _Overlap:
    """The one or two bond faces that pass a force from the connectors to the members."""

    kind: str  # a LapType
    connectors: tuple[Part, ...]
    laps: tuple[Lap, ...]

    def ends(self, lap: Lap) -> tuple[End, End]:
        """The connector's and the member's."""
        return lap.ends if lap.ends[0].part in self.connectors else (lap.ends[1], lap.ends[0])


def find_laps(scene: Scene) -> Iterator[Connection]:
    laps = list(_laps(scene))
    by_part: dict[Part, list[Lap]] = defaultdict(list)
    for lap in laps:
        for end in lap.ends:
            by_part[end.part].append(lap)
    joints: dict[frozenset[Part], list[_Overlap]] = defaultdict(list)
    for overlap in _overlaps(laps, by_part):
        joints[frozenset(overlap.connectors)].append(overlap)
    claims = Counter(part for connectors in joints for part in connectors)
    for connectors, overlaps in joints.items():
        own = {lap for overlap in overlaps for lap in overlap.laps}
        crowded = any(_shares_a_place(lap, by_part, own) for lap in own)
        crowded |= any(claims[part] > 1 for part in connectors)
        if connection := _connection(scene, overlaps, crowded):
            yield connection


def _laps(scene: Scene) -> Iterator[Lap]:
    plates = [part for part in scene.of_kind(METALS) if _is_thin(scene, part)]
    order, meter = {part: index for index, part in enumerate(plates)}, LapMeter(scene)
    gap = max([TOUCHING, *(min(part.get("BondThickness") or 0, 10) + 0.1 for part in plates)])
    for key, neighbours in scene.neighbours_of(plates, gap, METALS).items():
        first = scene[key]
        for second in neighbours:
            if order.get(second, -1) < order[first] or abs(_normal(scene, first) @ _normal(scene, second)) < 0.9:
                continue
            declared = [part for part in (first, second) if part.fixing]
            with scene.measuring((declared or [first])[0].id):
                contacts = scene.contacts(first, second, gap if declared else TOUCHING)
                contact = next((c for c in contacts if abs(c.normal @ _normal(scene, first)) > 0.9), None)
                try:
                    if contact:
                        yield meter.measure(first, second, contact)
                except NoLap as why:
                    for part, other in ((first, second), (second, first)):
                        scene.decline(part.id, f"it forms no lap with {other.name or other.id}: {why}")


def _is_thin(scene: Scene, part: Part) -> bool:
    thin, middle, long = np.sort(2 * scene.box(part).half)
    return bool(thin <= min(_THICKEST, 0.6 * middle) and long >= 5 * thin)


def _normal(scene: Scene, part: Part) -> np.ndarray:
    box = scene.box(part)
    return np.asarray(box.frame.axes[box.half.argmin()])


def _back_to_back(part: Part, one: Lap, other: Lap) -> bool:
    """Whether two laps lie on opposite faces of the same end of a plate."""
    ours, theirs = one.end_of(part).frame, other.end_of(part).frame
    x, y, _ = np.abs(ours.local(theirs.origin))
    near = x < max(one.overlap, other.overlap) / 2 and y < max(one.width, other.width) / 2
    return bool(near and ours.z @ theirs.z < -0.99 and ours.x @ theirs.x > 0.9)


def _shares_a_place(lap: Lap, by_part: dict[Part, list[Lap]], own: set[Lap]) -> bool:
    return any(
        other not in own and _back_to_back(end.part, lap, other) for end in lap.ends for other in by_part[end.part]
    )


def _overlaps(laps: Sequence[Lap], by_part: dict[Part, list[Lap]]) -> Iterator[_Overlap]:
    paired: set[Lap] = set()
    for inner, own in by_part.items():
        for pair in combinations(own, 2):
            if paired.isdisjoint(pair) and _back_to_back(inner, *pair):
                paired.update(pair)
                outer = tuple(lap.other(inner).part for lap in pair)
                if inner.fixing and not any(part.fixing for part in outer):
                    yield _Overlap("inner", (inner,), pair)
                else:
                    yield _Overlap("double", outer, pair)
    for lap in laps:
        if lap not in paired:
            ends = sorted(
                lap.ends, key=lambda e: (not e.part.fixing, -len(by_part[e.part]), round(e.length), e.part.id)
            )
            yield _Overlap("single", (ends[0].part,), (lap,))


def _connection(scene: Scene, overlaps: Sequence[_Overlap], crowded: bool) -> Connection | None:
    connectors = sorted(overlaps[0].connectors, key=lambda part: not part.fixing)
    faces = [(overlap, lap, *overlap.ends(lap)) for overlap in overlaps for lap in overlap.laps]
    evidence = {k: v for *_, ours, theirs in faces for k, v in scene.evidence(ours.part, theirs.part).items()}
    doubts = [doubt for overlap in overlaps for doubt in _doubts(overlap)]
    if crowded:
        doubts.append("More plates share this force than a single or double lap has, and its division is not covered")
    elif len(overlaps) > 1:
        doubts += _doubts_of_several(overlaps)
    if "bonded" not in evidence and not any(part.fixing for part in connectors):
        against = [f"it is {fixing} ({proof})" for fixing, proof in evidence.items()]
        against += ["it has holes for bolts" for _, lap, *_ in faces if lap.pierced]
        against += [f"nothing says so and it is no plain lap: {doubt}" for doubt in doubts]
        if against:
            for part in connectors:
                scene.decline(part.id, f"its lap is not taken to be glued, since {against[0]}")
            return None

    notes = [_OFF_CENTRE] * any(_is_off_centre(scene, lap) for _, lap, *_ in faces)
    for _, lap, *ends in faces:
        for end in ends:
            if end.neck is not None:
                between = end.part in connectors and len(overlaps) > 1
                text = f"A hole or notch leaves {end.part.mark} narrower than the bond; its net section is not checked"
                (doubts if between or end.neck < _NECK_REACH * lap.width else notes).append(text)

    pieces: list[Piece] = []
    for number, overlap in enumerate(overlaps, 1):
        plates = dict.fromkeys(overlap.ends(lap)[1].part for lap in overlap.laps)
        for count, member in enumerate(plates, 1):
            name = f"overlap {number}" + (f", plate {count}" if len(plates) > 1 else "")
            pieces.append(Piece(name, _measured(overlap), member.id))
    shared = {
        name: min(piece.measured[name] for piece in pieces)
        for name in ("LapType", "Width", "Thickness", "Overlap", "MemberThickness")
    }
    words = {"double": "two plates lap both faces of", "inner": "one plate lies between", "single": "one plate laps"}
    members = dict.fromkeys(piece.member for piece in pieces)
    return Connection(
        FAMILY.type,
        tuple(part.id for part in connectors),
        tuple(members),
        f"{words[shared['LapType']]} {len(members)} other metal plate{'s' * (len(members) > 1)}, "
        f"over {shared['Overlap']:.0f} mm",
        shared,
        tuple(pieces),
        RANK,
        evidence=evidence,
        doubts=tuple(dict.fromkeys(doubts)),
        notes=tuple(dict.fromkeys(notes)),
    )


def _is_off_centre(scene: Scene, lap: Lap) -> bool:
    sides = (scene.points(end.part, end.frame)[:, 1] for end in lap.ends)
    return any(abs(y.min() + y.max()) / 2 > 1 + _ALIKE * lap.width for y in sides)


def _measured(overlap: _Overlap) -> dict[str, Any]:
    width = min(lap.width for lap in overlap.laps)
    measured = {"LapType": overlap.kind, "Width": width, "Overlap": min(lap.overlap for lap in overlap.laps)}
    for prefix, ends in zip(("", "Member"), zip(*map(overlap.ends, overlap.laps), strict=True), strict=True):
        end = min(ends, key=lambda end: end.thickness)
        measured[f"{prefix}Thickness"] = end.thickness
        if end.taper:
            measured[f"{prefix}TipThickness"], measured[f"{prefix}TaperLength"] = end.taper
        elif overlap.connectors[0].get(f"{prefix}TipThickness") is not None:  # a stated taper that the shape lacks
            measured[f"{prefix}TipThickness"] = end.thickness
        if end.width > 1.01 * width:
            measured[f"{prefix or 'Connector'}Width"] = end.width
        if not prefix:
            measured["ConnectorLength"] = end.length
    gap = max(lap.gap for lap in overlap.laps)
    if gap > 1.01 * BOND_LINES[1]:  # a narrower gap is often drawn by habit, and changes nothing
        measured["BondThickness"] = gap
    return measured


def _doubts(overlap: _Overlap) -> Iterator[str]:
    for lap in overlap.laps:
        if not lap.whole:
            yield "The bonded area is not a whole rectangle: skew ends and holes are not covered"
        elif not all(end.regular for end in lap.ends):
            yield "A plate's thickness varies over the lap other than by one straight taper"
    if len(overlap.laps) == 2:
        outer = [overlap.ends(lap)[overlap.kind == "inner"] for lap in overlap.laps]
        one, other = (
            (lap.overlap, lap.width, end.thickness, *(end.taper or (end.thickness, 0.0)))
            for lap, end in zip(overlap.laps, outer, strict=True)
        )
        offset = np.abs(outer[0].frame.local(outer[1].frame.origin)[:2]).max()
        if not np.allclose(one, other, rtol=_ALIKE, atol=0.05) or offset > 1 + _ALIKE * min(one[:2]):
            yield "The two outer plates differ in size or position, so the lap bends; only symmetric ones are covered"


def _doubts_of_several(overlaps: Sequence[_Overlap]) -> Iterator[str]:
    connector = overlaps[0].connectors[0]
    frames = [next(e.frame for lap in each.laps for e in lap.ends if e.part is connector) for each in overlaps]
    width = min(lap.width for each in overlaps for lap in each.laps)
    aside = abs(frames[0].local(frames[1].origin)[1]) > 1 + _ALIKE * width
    if len(frames) > 2 or aside or frames[0].x @ frames[1].x > -0.999:
        yield "The connector has overlaps that are not in one line, so one force N does not describe them"
    elif overlaps[0].kind == "single" and frames[0].z @ frames[1].z > 0:
        yield (
            "A butt joint with a strap on one face only bends far more than a single lap, and is not covered: "
            "add a strap on the other face"
        )
