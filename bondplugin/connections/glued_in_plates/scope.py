"""The gates of the method, E1 to E4. A joint outside any of them is out of range, however small its forces."""

import math

from bondplugin.connections.adhesive_use import GLASS_MARGIN, coatings
from bondplugin.connections.glued_in_plates.describe import metal_of, spacing_of
from bondplugin.connections.glued_in_plates.leg import Slot, least_edge_distance
from bondplugin.connections.glued_in_plates.options import Approval
from bondplugin.connections.timber_use import timber_of
from bondplugin.inputs.settings import Settings
from bondplugin.materials.names import material_named
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, Note, Outcome, OutOfRange, Requirement

_SOURCE = "bondplugin proposal, from the range of Virgolini (2017)"
E1 = Check("E1", "Scope: climate", _SOURCE, "proposal", "extrapolated")
E2 = Check("E2", "Scope: materials", _SOURCE, "proposal", "extrapolated")
E3 = Check("E3", "Scope: proportions of the slot", _SOURCE, "proposal", "extrapolated")
E4 = Check("E4", "Scope: position in the timber", _SOURCE, "proposal", "extrapolated")

HOTTEST = 60.0
"""The thesis's limit, for an adhesive that softens near 80 °C."""
LEAST_DENSITY = 350.0
CENTRED_WITHIN = 0.5
_NOISE = 0.01  # mm that a measured length may lack
_WIDEST_SAWN = 600.0  # mm


def _verdict(check: Check, part: str, breaches: list[str], within: str) -> list[Outcome]:
    if breaches:
        return [OutOfRange(check, breach, part) for breach in breaches]
    return [Requirement(check, True, within, part)]


def climate(inputs: Inputs, settings: Settings) -> list[Outcome]:
    """E1, for one leg. A breach is reported even when another input of the gate is missing."""
    service_class, temperature = inputs.get("ServiceClass"), inputs.get("Temperature")
    adhesive, limit = settings.adhesive(inputs.get("Adhesive", "")), HOTTEST
    if adhesive and adhesive.glass_transition is not None:
        limit = min(limit, adhesive.glass_transition - GLASS_MARGIN)
    breaches = []
    if service_class is not None and int(service_class) > 2:
        breaches.append(f"Service class {service_class} is outside the method, which covers classes 1 and 2")
    if temperature is not None and not -273.15 < temperature <= limit + 1e-9:
        why = "" if limit == HOTTEST else f", {GLASS_MARGIN:g} K below the adhesive's glass transition"
        breaches.append(f"A temperature of {temperature:g} °C is outside the method, which ends at {limit:g} °C{why}")
    if not breaches:
        inputs.need("ServiceClass", "Temperature")
    return _verdict(E1, "", breaches, f"Service class 1 or 2, and at most {limit:g} °C")


def plate_material(leg: Inputs, part: str) -> list[Outcome]:
    """E2, for the plate."""
    breaches, material = [], leg.get("Material")
    if leg.get("Surface") == "untreated":
        breaches.append("Untreated steel bonds too weakly for the method: grind or blast it")
    breaches += coatings(leg, "Grade")
    if material in (None, "steel") and not breaches:
        is_alloy = material_named(leg.get("Grade", "")).kind == "aluminium"  # tabulated or not
        material = "aluminium" if is_alloy else metal_of(leg).kind
    if material not in (None, "steel"):
        breaches.append(f"A plate of {material} is outside the method, which covers steel only")
    if not breaches:
        leg.need("Surface")
    return _verdict(E2, f"{part}, plate", breaches, "Ground or blasted steel")


def timber_material(leg: Inputs, part: str, settings: Settings) -> list[Outcome]:
    """E2, for the timber."""
    timber, breaches = timber_of(leg, settings), []
    if timber.rho_k < LEAST_DENSITY:
        breaches.append(f"{timber.name} is lighter than the spruce of the tests: the method needs C24 or denser")
    elif timber.product == "timber" and _is_an_unexplained_panel(leg):
        raise MissingInput(
            f"The member is a panel {leg.get('MemberWidth'):.0f} mm wide, but its grade is that of sawn timber: give "
            "its Layup if it is CLT, or Material = timber in Bond_Panel if all its grain runs one way"
        )
    return _verdict(E2, f"{part}, timber", breaches, f"{timber.name}, with values from {timber.source}")


def _is_an_unexplained_panel(leg: Inputs) -> bool:
    """CLT is often exported under the class of its boards, and would be overrated as solid timber."""
    material = leg.values.get("MemberMaterial")
    if material and not material.origin.startswith(("material", "element name", "type name")):
        return False
    return bool(leg.get("MemberWidth", 0.0) > max(_WIDEST_SAWN, 4 * leg.get("MemberThickness", 0.0)))


def bond_line(leg: Inputs, part: str, approval: Approval | None, *, approved: bool) -> list[Outcome]:
    """Breaches of E3 that need no timber to tell. An approval widens the depths only if it covers the whole bond."""
    least, greatest = (approval and approval.least_depth) or 50.0, (approval and approval.greatest_depth) or 250.0
    if not approved:
        least, greatest = max(least, 50.0), min(greatest, 250.0)
    limits = (("BondThickness", 0.5, 2.0), ("BondedDepth", least, greatest))
    breaches = _outside(*((name, leg.get(name), low, high) for name, low, high in limits if name in leg.values))
    return [OutOfRange(E3, breach, part) for breach in breaches]


def timber_beside(slot: Slot, part: str) -> list[Outcome]:
    """The rest of E3."""
    breaches = _outside(
        ("The rest of the slotted layer on each side", slot.t_1, 8.0, math.inf),
        ("The timber on each side of the slot", slot.t_s, 26.0, math.inf),
    )
    return _verdict(E3, part, breaches, "Bond thickness, bonded depth and the timber beside the slot are in range")


def _outside(*limits: tuple[str, float, float, float]) -> list[str]:
    return [
        f"{name} is {value:.4g} mm; the method needs "
        + (f"at least {low:g} mm" if value < low else f"at most {high:g} mm")
        for name, value, low, high in limits
        if not low - _NOISE <= value <= high + _NOISE
    ]


def position(leg: Inputs, part: str, *, modelled: bool) -> list[Outcome]:
    """E4. On a joint line the plates have no position yet, so what cannot be measured becomes an instruction."""
    b, l = leg.need("Width", "BondedDepth")
    edge, line = least_edge_distance(l), leg.get("LineLength")
    breaches, offset = [], abs(leg.get("Eccentricity", 0.0))
    if offset > CENTRED_WITHIN:
        breaches.append(f"The plate lies {offset:.3g} mm off the timber's mid-plane; the method needs it centred")
    neighbour = max(b, leg.get("NeighbourWidth", b)) if "NeighbourSpacing" not in leg else leg.get("NeighbourWidth", b)
    corner = leg.get("CornerDistance", math.inf if line is None else line / 2)
    for name, clear, least in (
        ("The clear distance to the corner", corner - b / 2, edge),
        ("The clear distance to an opening", leg.get("OpeningDistance", math.inf) - b / 2, edge),
        ("The clear distance to the next plate", spacing_of(leg) - (b + neighbour) / 2, l),
        ("The timber beyond the plate's tip", leg.get("TimberDepth", math.inf) - l, 1.5 * l),
    ):
        if clear < least - _NOISE:
            breaches.append(f"{name} is {clear:.0f} mm; the method needs at least {least:.4g} mm")
    if breaches:
        return _verdict(E4, part, breaches, "")
    if not modelled and spacing_of(leg) == math.inf and (line is not None or leg.get("RowCount") != 1):
        raise MissingInput("Spacing is missing: give it, or RowCount = 1 for a single plate")
    if line is None:
        leg.need("Eccentricity", "CornerDistance", "TimberDepth")
        return _verdict(E4, part, [], "Centred, and clear of corners, openings and other plates")
    leg.need("TimberDepth")
    instruction = f"Set out the plates centred in the panels, and at least {edge:.4g} mm clear of corners and openings."
    return [*_verdict(E4, part, [], "Clear of the other plates"), Note(instruction)]


def require_dry(moisture_change: float) -> None:
    if moisture_change >= 4:
        raise RangeError(f"A moisture change of {moisture_change:g} % is outside the method, which needs less than 4 %")
