"""From the named inputs of one leg to its plate, timber and slot."""

import math
from functools import lru_cache
from typing import NamedTuple

from bondplugin.connections.glued_in_plates.leg import (
    Grain,
    Holes,
    Layers,
    Plate,
    Slot,
    layers_at_slot,
    may_have_double_faces,
)
from bondplugin.connections.glued_in_plates.loading import least_legs
from bondplugin.connections.glued_in_plates.options import APPROVALS, Approval
from bondplugin.connections.timber_use import entry_named, is_cross_laminated, timber_of
from bondplugin.inputs.settings import Settings
from bondplugin.materials.steel import Metal, metal
from bondplugin.materials.timber import CL24H, Timber, with_narrow_boards
from bondplugin.model.inputs import Inputs, MissingInput

_SQUARE_WITHIN = 5.0  # degrees
_metal = lru_cache(maxsize=256)(metal)
_slot = lru_cache(maxsize=1024)(Slot)  # Like legs share one slot, and with it all that it has worked out.
_layers_at_slot = lru_cache(maxsize=256)(layers_at_slot)
_BOTH: tuple[Grain, ...] = ("end", "side")


class Slots(NamedTuple):
    """The slot of one leg, once for each grain direction that it may have."""

    cases: tuple[Slot, ...]
    mixed: bool
    """The grain is oblique, or the slot cuts a glue line."""
    assumptions: tuple[str, ...]


def legs_of(kind: str, inputs: Inputs) -> list[tuple[str, Inputs]]:
    """The name and inputs of each leg. With no model, the joint's own inputs serve every leg."""
    legs = inputs.pieces or (inputs,) * least_legs(kind)
    return [(leg.name or f"leg {number}", leg) for number, leg in enumerate(legs, 1)]


def plate_of(leg: Inputs) -> Plate:
    b, t_p, l = leg.need("Width", "Thickness", "BondedDepth")
    net_width, holes = leg.get("NetWidth"), _holes(leg, b, l)
    if net_width is not None and net_width > b * 1.001:
        raise MissingInput(f"NetWidth, {net_width:g} mm, exceeds Width, {b:g} mm: correct one of them")
    grade = _metal(leg.get("Grade", ""))
    if grade is None:
        return Plate(b=b, l=l, t_p=t_p, holes=holes, net_width=net_width)
    return Plate(b=b, l=l, t_p=t_p, E_p=grade.E, G_p=grade.G, holes=holes, net_width=net_width)


def _holes(leg: Inputs, b: float, l: float) -> Holes | None:
    if not ("HoleDiameter" in leg or "HoleRows" in leg or "HolesPerRow" in leg):
        return None
    d, n_x, n_y = leg.need("HoleDiameter", "HoleRows", "HolesPerRow")
    p_y = leg.number("HolePitch") if n_y > 1 else leg.get("HolePitch", 0.0)
    p_x = leg.get("HoleRowPitch") or (leg.number("HolePitch") if n_x > 1 else 0.0)
    half = ((n_x - 1) * p_x + d) / 2
    x_c = leg.get("HoleDepth", l - half)
    overlap = (n_y > 1 and p_y <= d) or (n_x > 1 and p_x <= d)
    if overlap or (n_y - 1) * p_y + d >= b or not half - 0.5 <= x_c <= l - half + 0.5:
        raise MissingInput(
            f"{n_x} rows of {n_y} holes of {d:g} mm do not fit a bond of {b:g} by {l:g} mm: correct HoleRows, "
            "HolesPerRow, HolePitch or HoleDepth"
        )
    return Holes(d, n_x, n_y, p_x, p_y, x_c)


def metal_of(leg: Inputs) -> Metal:
    name = leg.text("Grade")
    grade = _metal(name)
    if grade is None:
        raise MissingInput(f"The plate's Grade '{name}' is not known: give a steel grade such as S235 or S355")
    return grade


def approval_of(leg: Inputs, settings: Settings) -> tuple[str, Approval | None]:
    """The approval's name, and its values if the settings hold them."""
    name, approvals = leg.get("Approval", ""), settings[APPROVALS]
    own = entry_named(approvals, name) if name else None
    return (name, None) if own is None else (own, approvals[own])


def spacing_of(leg: Inputs) -> float:
    """The distance to the next plate; infinite if there is none."""
    return float(min(leg.get("Spacing", math.inf), leg.get("NeighbourSpacing", math.inf)))


def slots_of(leg: Inputs, plate: Plate, settings: Settings) -> Slots:
    assumptions: list[str] = []
    try:
        timber = timber_of(leg, settings)
    except MissingInput:
        if not is_cross_laminated(leg):
            raise
        # The gate on materials keeps the joint from passing, and the engineer still sees roughly where it stands.
        timber = CL24H
        assumptions.append("The CLT has no known grade, so its utilisations are provisional: they assume CL24h.")
    if timber.remark:
        assumptions.append(timber.remark)
    t_a, layers = leg.number("BondThickness"), None
    if timber.product == "clt":
        (layup,) = leg.need("Layup")
        if len(layup) == 1:
            raise MissingInput(f"The Layup, {layup[0]:g}, has one layer: give every layer of the CLT, as 30-30-30")
        layers = _layers_at_slot(layup, plate.t_p + 2 * t_a)
        board = leg.get("BoardWidth")
        if board is not None and board < 4 * max(layup):
            timber = with_narrow_boards(timber)
        elif board is None and timber.f_r_k > 0.8:
            assumptions.append("Boards are taken as at least four times as wide as thick; if not, give BoardWidth.")
    h = _thickness(leg, settings)
    grains, mixed = _grains(leg, timber, layers, assumptions)
    s, depth = spacing_of(leg), leg.get("TimberDepth", math.inf) if layers is None else math.inf
    cases = (
        _slot(plate=plate, t_a=t_a, h=h, grain=grain, timber=timber, layers=layers, s=s, depth=depth)
        for grain in grains
    )
    return Slots(tuple(cases), mixed, tuple(assumptions))


def _thickness(leg: Inputs, settings: Settings) -> float:
    layup, measured = leg.get("Layup"), leg.get("MemberThickness")
    if not layup:
        return leg.number("MemberThickness")
    h = float(sum(layup))
    trusted = settings.verdicts.trust in ("stated", "schedule")
    if measured is not None and abs(measured - h) > max(0.5, 0.01 * h) and not trusted:
        raise MissingInput(
            f"The Layup {'-'.join(f'{t:g}' for t in layup)} adds up to {h:g} mm, but the panel is {measured:.4g} mm "
            'thick: correct one, or set trust = "stated" under [verdicts]'
        )
    return h


def _grains(
    leg: Inputs, timber: Timber, layers: Layers | None, assumptions: list[str]
) -> tuple[tuple[Grain, ...], bool]:
    """The slot types to check, and whether the slot is truly of neither."""
    if layers and layers.parallel_to_face is None:
        assumptions.append("The slot cuts a glue line, or the layup is even: both grain directions are checked.")
        return _BOTH, True
    stated, face = leg.get("SlotGrain"), leg.get("FaceGrain")
    if layers and may_have_double_faces(leg.get("Layup")):
        if stated:
            return (stated,), False
        assumptions.append("The two outer layers may be parallel, so both directions are checked. Give SlotGrain.")
        return _BOTH, False
    if layers and len(leg.get("Layup")) > 3:
        assumptions.append("The layers' grain is taken to alternate; write parallel layers as one in the Layup.")
    if not (stated or face) and timber.product in ("glulam", "timber") and _is_a_bar(leg):
        face = "long"
        assumptions.append("The grain is taken along the member; if it is not, give FaceGrain or SlotGrain.")
    angle = leg.get("AngleToVertical" if face in ("vertical", "horizontal") else "AngleToLongSide") if face else None
    if angle is None:
        if stated:
            return (stated,), False
        why = f"FaceGrain '{face}' does not tell the grain at this slot" if face else "The slot's grain is not given"
        assumptions.append(f"{why}: both directions are checked and the worse counts. Give SlotGrain or FaceGrain.")
        return _BOTH, False
    angle = abs((angle + 90) % 180 - 90)
    if _SQUARE_WITHIN < angle < 90 - _SQUARE_WITHIN:
        assumptions.append("The grain is oblique to the slot: both directions are checked and the worse counts.")
        return _BOTH, True
    face_along_x = (angle < 45) == (face in ("vertical", "long"))
    grain: Grain = "end" if face_along_x == (layers is None or layers.parallel_to_face) else "side"
    if stated and stated != grain:
        raise MissingInput(
            f"SlotGrain is {stated}, but FaceGrain {face} puts {grain} grain in this slot: correct one. In the Layup, "
            "write parallel neighbouring layers as one"
        )
    return (grain,), False


def _is_a_bar(leg: Inputs) -> bool:
    return bool(leg.get("MemberLength", 0.0) >= 4 * leg.get("MemberWidth", math.inf))
