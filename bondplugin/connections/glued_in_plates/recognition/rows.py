"""Rows of plates in one edge: spacing, share of the edge, neighbours, and each plate's place in the row."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from bondplugin.connections.glued_in_plates.recognition.slots import SAME_EDGE, Slot, clear_of
from bondplugin.geometry.scene import Scene

_SAME_DIRECTION = 0.996  # cosine of 5°
_RECESS_PLAY = 100.0  # mm by which a recess may be wider than its plate, on each side


def measure_rows(scene: Scene, slots: Iterable[Slot]) -> None:
    """Add to each slot what depends on the others in its edge."""
    members = defaultdict(list)
    for slot in slots:
        members[slot.member.id].append(slot)
    for member_id, found in members.items():
        with scene.measuring(member_id):
            for row in _rows(found):
                _measure(row)


def _rows(slots: list[Slot]) -> Iterator[list[Slot]]:
    directions: list[list[Slot]] = []
    for slot in slots:
        for group in directions:
            ours, theirs = slot.frame, group[0].frame
            if ours.x @ theirs.x > _SAME_DIRECTION and abs(ours.z @ theirs.z) > _SAME_DIRECTION:
                group.append(slot)
                break
        else:
            directions.append([slot])
    for group in directions:
        frame = group[0].frame
        levels = frame.local([slot.frame.origin for slot in group])[:, 0].tolist()
        row: list[Slot] = []
        last = min(levels)
        for level, slot in sorted(zip(levels, group, strict=True), key=lambda pair: pair[0]):
            if level - last > SAME_EDGE:
                yield row
                row = []
            row.append(slot)
            last = level
        yield row


def _share(row: list[Slot], ys: list[float]) -> None:
    """How a wall's forces divide. A plate that is known to be glued gets no help from those that are not."""
    areas = [slot.seat.bond.width * slot.seat.bond.depth for slot in row]
    glued = [slot.connector.fixing == "bonded" for slot in row]
    for only_glued in set(glued):
        counted = [(area, y) for area, y, sure in zip(areas, ys, glued, strict=True) if sure or not only_glued]
        total = sum(area for area, _ in counted)
        centroid = sum(area * y for area, y in counted) / total
        spread = sum(area * (y - centroid) ** 2 for area, y in counted)
        for slot, area, y, sure in zip(row, areas, ys, glued, strict=True):
            if sure == only_glued:
                slot.measured |= {"RowCount": total / area, "RowSpread": spread / area, "RowPosition": y - centroid}


def _measure(row: list[Slot]) -> None:
    frame = min(row, key=lambda slot: slot.connector.id).frame
    places = frame.local([slot.frame.origin for slot in row]).tolist()
    ordered = sorted(zip(places, row, strict=True), key=lambda pair: pair[0][1])
    row = [slot for _, slot in ordered]
    xs, ys = ([place[axis] for place, _ in ordered] for axis in (0, 1))
    signs = [1.0 if slot.frame.y @ frame.y > 0 else -1.0 for slot in row]
    widths = [slot.seat.bond.width for slot in row]
    ends = [y + sign * end for y, sign, slot in zip(ys, signs, row, strict=True) for end in slot.seat.edge]
    bounds = [min(ends), *((a + b) / 2 for a, b in itertools.pairwise(ys)), max(ends)]
    _share(row, ys)

    for i, slot in enumerate(row):
        measured = slot.measured
        measured["EdgeShare"] = max(bounds[i + 1] - bounds[i], widths[i])
        beside = [j for j in (i - 1, i + 1) if 0 <= j < len(row)]
        if beside:
            nearest = min(beside, key=lambda j: abs(ys[j] - ys[i]) - widths[j] / 2)
            distance = abs(ys[nearest] - ys[i])
            if distance < (widths[i] + widths[nearest]) / 2 - 0.5:
                slot.doubts.append(f"it shares its stretch of the edge with plate {row[nearest].connector.id}")
            else:
                measured["Spacing"] = min(abs(ys[j] - ys[i]) for j in beside)
                measured["NeighbourSpacing"] = distance
                if abs(widths[nearest] - widths[i]) > 0.5:
                    measured["NeighbourWidth"] = widths[nearest]
        if slot.seat.openings:
            recesses = [
                (signs[i] * (ys[j] - ys[i]), widths[j] / 2 + _RECESS_PLAY, xs[i] - xs[j])
                for j in range(len(row))
                if xs[j] < xs[i] - 0.5
            ]
            distances = [
                clear_of(low, high)
                for low, high, depth in slot.seat.openings
                if not any(y - half <= low and high <= y + half and depth <= sunk + 5 for y, half, sunk in recesses)
            ]
            if distances:
                measured["OpeningDistance"] = min(distances)
