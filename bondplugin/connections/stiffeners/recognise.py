"""Finds stiffened steel panels in a model and measures each bay. See docs/stiffener-recognition.md."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from bondplugin.connections.stiffeners.fields import TYPE
from bondplugin.connections.stiffeners.recognise_bays import Bay, Rib, bays_of, end_stiffness, flaws, measure_end
from bondplugin.connections.stiffeners.recognise_plates import (
    LEVEL,
    THICKEST_BOND,
    Footprint,
    Plate,
    cut_above,
    footprints,
    oriented,
    plates_in,
)
from bondplugin.connections.stiffeners.recognise_sections import fit_section
from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Frame
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.scene import TOUCHING, Scene
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.parts import METALS, Mesh, Part

_RANK = 30
# What nothing declares is listed only if it is a panel that could buckle: width in mm, and width over thickness.
_LEAST_WIDTH, _LEAST_SLENDERNESS, _LEAST_SLENDERNESS_BARE = 300.0, 30.0, 60.0
_LEAST_SPAN = 0.8  # and if a profile spans this share of it
_LEAST_DECLARED_WIDTH = 100.0
_FEWEST_CORNERS = 24  # of one solid that is a plate, two flanges and a rib


def find_bays(scene: Scene) -> Iterator[Connection]:
    """One connection for each bay of a steel plate, between its transverse stiffeners."""
    hosts = [part for part in scene.of_kind({"steel", ""}) if _breadth(scene, part) >= _LEAST_DECLARED_WIDTH]
    neighbours = scene.neighbours_of(hosts, THICKEST_BOND, {*METALS, "concrete", ""}) if hosts else {}
    plates: dict[Mesh | None, list[tuple[Frame, float, Region]]] = {}
    bays: list[Bay] = []
    for host in hosts:
        near = [part for part in neighbours[host.id] if scene.box(part).half.max() >= _LEAST_DECLARED_WIDTH / 2]
        if not _may_hold_a_panel(scene, host, near):
            continue
        with scene.measuring(host.id):
            if host.mesh not in plates:
                plates[host.mesh] = plates_in(scene.shape(host))
            for frame, thickness, region in plates[host.mesh]:
                plate = Plate(host, frame.placed(host.placement), thickness, region)
                bays += bays_of(scene, *oriented(plate, footprints(scene, plate, near)))

    bays = [replace(bay, ribs=tuple(rib for rib in bay.ribs if _attached(scene, bay, rib))) for bay in bays]
    profiles = {rib.foot.part for bay in bays for rib in bay.ribs if rib.foot.part is not bay.plate.part}
    bays = [bay for bay in bays if bay.plate.part not in profiles]
    stiffened = {bay.plate for bay in bays if bay.ribs and _is_panel(scene, bay)}
    at_part = defaultdict(list)
    for bay in bays:
        for part in {foot.part for end in bay.ends for foot in end.feet}:
            at_part[part].append(bay)

    found = defaultdict(list)
    for bay in bays:
        if _is_panel(scene, bay) if bay.ribs else _is_bare_bay(scene, bay, bay.plate in stiffened):
            with scene.measuring(bay.plate.part.id):
                connection = _connection(scene, bay, neighbours[bay.plate.part.id], at_part)
                found[connection.connectors[:1], connection.members if not connection.connectors else ()].append(
                    connection
                )
    for group in found.values():
        group.sort(key=lambda connection: np.array(connection.line).mean(axis=0).round().tolist())
        for number, connection in enumerate(group, 1):
            alone = len(group) == 1 and connection.connectors
            yield connection if alone else replace(connection, suffix=f"bay {number}")


def _breadth(scene: Scene, part: Part) -> float:
    return 2 * float(np.sort(scene.box(part).half)[1])


def _may_hold_a_panel(scene: Scene, host: Part, near: Sequence[Part]) -> bool:
    """Tests that need no measuring, and spare the many connectors of a timber building."""
    if host.get("PanelRole") or any(map(_named, (host, *near))):
        return True
    wide = _breadth(scene, host) >= _LEAST_WIDTH
    if all(scene.kind(part) == "concrete" for part in near) and len(scene.shape(host).points) < _FEWEST_CORNERS:
        return False
    if host.fixing == "bonded":
        return wide
    return (wide and scene.kind(host) == "steel") or any(_declared(scene, part) for part in (host, *near))


def _declared(scene: Scene, part: Part) -> bool:
    glued = any(fastener.fixing == "bonded" for fastener in scene.fasteners_at(part))
    return bool(part.fixing or _named(part) or glued)


def _named(part: Part) -> bool:
    return str(part.get("JointType")).lower() == TYPE


def _fixing(scene: Scene, bay: Bay, foot: Footprint) -> str | None:
    """How a stiffener is fixed, if anything tells. A weld in the model outweighs glue in the model."""
    part = foot.part
    if part is bay.plate.part:
        return part.fixing or "welded"
    evidence = scene.evidence(part, bay.plate.part)
    return part.fixing or next((fixing for fixing in ("welded", "bolted", "bonded") if fixing in evidence), None)


def _speaks_for_ribs(bay: Bay, fixings: Sequence[str | None]) -> bool:
    """Whether the plate is declared as a welded panel, and its stiffeners say nothing else."""
    host = bay.plate.part
    # A gap under a stiffener hints at glue.
    silent = all(rib.foot.part is host or not (rib.foot.part.fixing or rib.foot.lift > 0.1) for rib in bay.ribs)
    return _named(host) and host.fixing == "welded" and silent and set(fixings) <= {None, "welded"}


def _attached(scene: Scene, bay: Bay, rib: Rib) -> bool:
    part, fixing = rib.foot.part, _fixing(scene, bay, rib.foot)
    if scene.kind(part) not in METALS and not (scene.kind(part) == "" and fixing):
        return False
    if rib.foot.lift > TOUCHING and fixing != "bonded":
        scene.decline(part.id, f"it stands {rib.foot.lift:.0f} mm off the plate, and nothing says that it is glued")
        return False
    return True


def _is_panel(scene: Scene, bay: Bay) -> bool:
    """Whether a plate with profiles on it is a stiffened panel, rather than the flange of a small section."""
    parts = [bay.plate.part, *(rib.foot.part for rib in bay.ribs)]
    if any(map(_named, parts)):
        return True
    framed = all(bay.supports) or all(end.feet for end in bay.ends)
    slender = bay.width >= _LEAST_WIDTH and bay.width >= _LEAST_SLENDERNESS * bay.plate.thickness
    if any(rib.foot.part.fixing or _fixing(scene, bay, rib.foot) == "bonded" for rib in bay.ribs):
        tallest = max(rib.cut.bounds[3] for rib in bay.ribs)
        if bay.width >= 2 * tallest if framed else slender and bay.width >= 4 * tallest:
            return True
        reason = "the plate under it is too narrow to be a stiffened panel"
    elif max(rib.foot.length for rib in bay.ribs) < _LEAST_SPAN * bay.length:
        reason = "it is too short to stiffen the plate under it"
    elif framed and slender and scene.kind(bay.plate.part) == "steel":
        return True
    else:
        reason = "the plate under it is no slender panel between flanges or transverse stiffeners"
    for part in parts[1:]:
        scene.decline(part.id, reason)
    return False


def _is_bare_bay(scene: Scene, bay: Bay, beside_stiffened: bool) -> bool:
    host, closed = bay.plate.part, all(end.feet for end in bay.ends)
    # A profile that is named a stiffener has walls too, and must never be checked as if it were the panel.
    if _named(host) and host.fixing != "bonded" and bay.width >= _LEAST_WIDTH:
        # Not the overhang beyond an end post, a flange's outstand, or a stiffener within the same element.
        alone = not any(bay.supports) and not any(foot.part is host for end in bay.ends for foot in end.feet)
        whole = alone or (all(bay.supports) and bay.length > bay.width / 6)
        return whole and (closed or bay.length > bay.width / 2 or not any(end.feet for end in bay.ends))
    slender = bay.width >= _LEAST_WIDTH and bay.width >= _LEAST_SLENDERNESS_BARE * bay.plate.thickness
    return closed and all(bay.supports) and (beside_stiffened or (slender and scene.kind(host) == "steel"))


def _connection(scene: Scene, bay: Bay, near: Sequence[Part], at_part: dict[Part, list[Bay]]) -> Connection:
    plate, host = bay.plate, bay.plate.part
    doubts, notes = flaws(bay)
    doubts += _edge_doubts(scene, bay, near)
    measured: dict[str, Any] = {
        "PanelLength": bay.length,
        "PanelWidth": bay.width,
        "PanelThickness": plate.thickness,
        "StiffenerCount": len(bay.ribs),
        "LevelEdges": bool(abs(plate.frame.y[2]) <= LEVEL),
    }
    if role := _role(bay):
        measured["PanelRole"] = role
    if not any(bay.supports):
        measured["LongEdges"] = "not modelled"

    ends = [measure_end(scene, bay, end) for end in bay.ends]
    sized = [end for end in ends if isinstance(end, dict)]
    notes += dict.fromkeys(end for end in ends if isinstance(end, str))
    if len(sized) == 2:
        measured |= min(sized, key=end_stiffness)
        if _rounded(sized[0]) != _rounded(sized[1]):
            notes.append("the transverse stiffeners differ; the less stiff one is checked")
    if lengths := _adjacent_lengths(bay, at_part):
        measured["AdjacentLength"] = min(lengths)

    fixings = [_fixing(scene, bay, rib.foot) for rib in bay.ribs]
    if plate_speaks := _speaks_for_ribs(bay, fixings):
        fixings = ["welded"] * len(fixings)
    pieces = []
    for number, (rib, fixing) in enumerate(zip(bay.ribs, fixings, strict=True), 1):
        own = _measure_rib(scene, bay, rib, doubts, notes)
        if fixing and (len(set(fixings)) > 1 or rib.foot.part is host):
            own["Fixing"] = fixing
        elif not fixing and any(fixings):
            doubts.append(f"nothing says how the stiffener {rib.foot.part.mark} is fixed; give it a Fixing")
        pieces.append(Piece(f"stiffener {number}", _rounded(own), member=host.id, connector=rib.foot.part.id))
    if pieces:
        measured |= pieces[0].measured if len(pieces) == 1 else {}
        measured["EndGap"] = max(piece.measured["EndGap"] for piece in pieces)
    for one, other in combinations(bay.ribs, 2):
        if one.foot.side == other.foot.side and one.cut.envelope.intersection(other.cut.envelope).area > 0:
            doubts.append("a stiffener is interrupted within the bay, or two lie in one place")

    # The first connector speaks for the joint, so a glued one leads.
    order = sorted(
        zip(bay.ribs, fixings, strict=True), key=lambda pair: (pair[1] != "bonded", not pair[0].foot.part.fixing)
    )
    order = [(rib, fixing) for rib, fixing in order if rib.foot.part is not host]
    evidence: dict[str, str] = {}
    for rib, fixing in order:
        if fixing == order[0][1]:
            evidence = scene.evidence(rib.foot.part, host) | evidence
    connectors = tuple(dict.fromkeys(rib.foot.part.id for rib, _ in order))
    if plate_speaks or (not connectors and (host.fixing == "welded" or (_named(host) and (pieces or not host.fixing)))):
        connectors = (host.id, *connectors)
    middle = (bay.top + bay.bottom) / 2
    line = plate.frame.world([[end.centre, middle] for end in bay.ends]).tolist()
    count = {0: "no longitudinal stiffener", 1: "one profile along its face"}.get(len(pieces))
    return Connection(
        TYPE,
        connectors=connectors,
        members=(host.id,),
        reason=f"a bay of a steel plate with {count or f'{len(pieces)} profiles along its faces'}",
        measured=_rounded(measured),
        pieces=tuple(pieces),
        rank=_RANK,
        evidence=evidence,
        doubts=tuple(dict.fromkeys(doubts)),
        notes=tuple(dict.fromkeys(notes)),
        line=tuple((x, y, z) for x, y, z in line),
    )


def _measure_rib(scene: Scene, bay: Bay, rib: Rib, doubts: list[str], notes: list[str]) -> dict[str, Any]:
    """A stiffener's inputs by field name. Adds to the doubts and notes."""
    foot, plate = rib.foot, bay.plate
    name = f"the stiffener {foot.part.mark}"
    gaps = (foot.bounds[0, 0] - bay.ends[0].high, bay.ends[1].low - foot.bounds[0, 1])
    measured: dict[str, Any] = {
        "EndGap": max(0.0, *gaps),
        "StiffenerSide": "front" if foot.side == bay.ribs[0].foot.side else "back",
        "StiffenerPosition": foot.bounds[1].mean() - bay.top,
    }
    shown = {} if foot.part is plate.part else scene.evidence(foot.part, plate.part)
    if (lift := rib.cut.bounds[1]) > 0.1 and _fixing(scene, bay, rib.foot) == "bonded":
        # A mere gap is a drawing convention, whereas BondThickness is what spacers ensure at the ends.
        stated = foot.part.get("BondThickness")
        if stated is None or "bonded" in shown:
            measured["BondThickness"] = lift
        elif abs(stated - lift) > 0.05:
            notes.append(f"{name} is drawn {lift:.2g} mm off the plate; the stated BondThickness is used")
    if foot.part.fixing == "welded" and "bonded" in shown and "welded" not in shown:
        doubts.append(f"{name} is said to be welded, but the model shows {shown['bonded']}; correct one of them")
    if scene.kind(foot.part) not in ("steel", ""):
        doubts.append(f"{name} is not of steel")
    if foot.drift(0) > max(TOUCHING, 0.002 * foot.length):
        doubts.append(f"{name} is not parallel to the panel's edges")

    start, end = max(foot.bounds[0, 0], bay.ends[0].high), min(foot.bounds[0, 1], bay.ends[1].low)
    flanges = [] if foot.part is plate.part else _flanges_of(scene, bay, rib, start, end)
    stations = [start + share * (end - start) for share in (0.503, 0.151, 0.317, 0.683, 0.849)]
    cuts = [cut_above(scene, plate, foot, 0, station, *flanges) for station in stations]
    fit = None if cuts[0].is_empty else fit_section(cuts[0])
    if fit is None:
        doubts.append(f"{name} is not a flat, angle, tee, rectangular hollow section or trough")
        return measured
    prism = None if foot.part is plate.part else scene.prism(foot.part, plate.frame.x)
    changes = any(polygons.differing(cut, cuts[0]) > 0.05 * cuts[0].area for cut in cuts[1:])
    pierced = prism is not None and not prism.uniform and prism.length < foot.length + 2 * foot.height
    if (changes or pierced) and foot.drift(0) <= TOUCHING:
        doubts.append(f"{name} has holes or notches, or its section changes along the bay")
    elif prism is not None and max(prism.start_cut, prism.end_cut) > 1:
        notes.append(f"{name} has sniped or mitred ends; its whole section is used")
    if flanges:
        measured["StiffenerMake"] = "welded"
    return measured | fit.measured | {"StiffenerPosition": fit.axis - bay.top}


def _flanges_of(scene: Scene, bay: Bay, rib: Rib, start: float, end: float) -> list[Part]:
    """The parts that run along a stiffener, clear of the plate, and with it make a built-up section."""
    flanges = []
    for part in scene.neighbours(rib.foot.part, 0.5, "steel"):
        x, y, z = scene.points(part, bay.plate.frame).T
        heights = rib.foot.side * z - bay.plate.thickness / 2
        along = x.min() < start + 0.1 * (end - start) and x.max() > end - 0.1 * (end - start)
        if along and heights.min() > THICKEST_BOND and max(np.ptp(y), np.ptp(heights)) < 2 * rib.foot.height:
            flanges.append(part)
    return flanges


def _edge_doubts(scene: Scene, bay: Bay, near: Sequence[Part]) -> Iterator[str]:
    if any(bay.supports) and not all(bay.supports):
        yield "one long edge of the panel is free, or is not held over the whole bay"
    for end in bay.ends:
        for foot in end.feet:
            if foot.part is not bay.plate.part and _fixing(scene, bay, foot) == "bonded":
                scene.decline(foot.part.id, "it is a transverse stiffener, and the method covers no glued ones")
                yield f"the transverse stiffener {foot.part.mark} is glued, which the method does not cover"
    x_low, y_low, x_high, y_high = bay.clear.bounds
    middle = ((x_low + x_high) / 2, (y_low + y_high) / 2)
    beyond = [(x_low - 20, middle[1]), (x_high + 20, middle[1]), (middle[0], y_low - 20), (middle[0], y_high + 20)]
    held = [*(end.feet for end in bay.ends), *bay.supports]
    points = bay.plate.frame.world([point for point, feet in zip(beyond, held, strict=True) if not feet] or [middle])
    if all(held):
        return
    for part in (bay.plate.part, *near):
        if scene.kind(part) == "concrete" or all(scene.box(part).gap_to(point[None]) > 0 for point in points):
            continue
        cut = scene.section(part, bay.plate.frame)
        if shapely.contains_xy(cut, bay.plate.frame.local(points)[:, :2]).any():
            yield f"the plate goes on into {part.mark} with no support between, so the bay is larger than measured"


def _role(bay: Bay) -> str | None:
    if not all(bay.supports):
        return None
    x, y, _ = abs(bay.plate.frame.axes[:, 2])
    if y > 0.7 or all(any(foot.crosses for foot in side) for side in bay.supports):
        return "web"
    return "flange" if max(x, y) < 0.2 else None


def _adjacent_lengths(bay: Bay, at_part: dict[Part, list[Bay]]) -> list[float]:
    """Of the bays that share a transverse stiffener with this one, in the same plate or the next."""
    frame, lengths = bay.plate.frame, []
    for other in {other for end in bay.ends for foot in end.feet for other in at_part[foot.part]} - {bay}:
        centres = [[end.centre, (other.top + other.bottom) / 2] for end in other.ends]
        x, y, z = frame.local(other.plate.frame.world(centres)).T
        in_line = abs(frame.z @ other.plate.frame.z) > PARALLEL and abs(z[0]) < 50 and bay.top < y[0] < bay.bottom
        meets = any(abs(x - end.centre).min() < TOUCHING for end in bay.ends)
        if in_line and meets and all(end.feet for end in other.ends):
            lengths.append(other.length)
    return lengths


def _rounded(measured: dict[str, Any]) -> dict[str, Any]:
    """To a hundredth of a millimetre, so that a gap drawn at its limit is not found beyond it."""
    return {name: round(float(size), 2) if isinstance(size, float) else size for name, size in measured.items()}
