"""R1 to R9: the rules under which a plate, and a bonded or discontinuous stiffener on it, may be checked."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from bondplugin.connections.adhesive_use import GLASS_MARGIN, adhesive_of, coatings
from bondplugin.connections.stiffeners.bay import WELDED_GAP, Bay, is_bonded
from bondplugin.connections.stiffeners.bond import THICKEST_TESTED, lacks
from bondplugin.connections.stiffeners.reduced_stress import GAMMA_SL_RIGID, THESIS
from bondplugin.connections.stiffeners.second_order import exceeds_tolerance
from bondplugin.inputs.settings import Settings
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, NotChecked, Note, Outcome, Outcomes, OutOfRange, Requirement

R1 = Check("R1", "End gap", f"EN 1993-1-5:2006, 9.2.2; {THESIS}, §3.3.3 and §7.5", "standard", "tested")
R2 = Check("R2", "Discontinuous only on webs", f"EN 1993-1-5:2006, 9.2.2; {THESIS}, §3.3.3", "standard", "tested")
R3 = Check("R3", "Stiffness of a bonded stiffener", f"{THESIS}, Eq. 3.51", "paper", "tested")
R4 = Check("R4", "Bond thickness at the ends", f"{THESIS}, §7.2.3", "paper", "tested")
R5 = Check("R5", "Section of a bonded stiffener", f"{THESIS}, §4.2", "paper", "tested")
R6 = Check("R6", "Bow of the plate", f"{THESIS}, §8.2.1", "paper", "tested")
R7 = Check("R7", "Surface and exposure", f"{THESIS}, §5.4", "paper", "tested")
R8 = Check("R8", "Adhesive and service temperature", f"{THESIS}, Table 5.1", "paper", "tested")
R9 = Check("R9", "The plate is held and flat", f"{THESIS}, §3.1 and Fig. 3.21", "paper", "tested")

_MEASURING_NOISE = 0.01  # mm
_SERVICE_RANGE = (-27.0, 53.0)


def check_detailing(outcomes: Outcomes, name: str, piece: Inputs, seen_as: str | None, settings: Settings) -> None:
    """The rules that need no section, so that they are checked even where the bay cannot be."""
    rules: list[tuple[Check, Callable[[Inputs, str], Iterator[Outcome]]]] = [(R1, _end_gap)]
    rules.append((R2, partial(_role, seen_as)))
    if is_bonded(piece):
        rules += [(R4, _thickness), (R5, _section), (R6, _bow), (R7, _surface)]
        rules += [(R8, lambda piece, name: _adhesive(piece, name, settings))]
    for check, rule in rules:
        with outcomes.attempt(check, part=name):
            for outcome in rule(piece, name):
                outcomes.add(outcome)


def check_plate(outcomes: Outcomes, inputs: Inputs, *, bare: bool) -> None:
    """Every buckling rule here presumes four hinged edges and the standard's imperfections."""
    with outcomes.attempt(R9):
        edges = inputs.get("LongEdges", "held")
        if edges == "free":
            outcomes.add(OutOfRange(R9, "A panel with a free long edge is not covered"))
        elif edges == "not modelled" and inputs.get("PanelRole") == "web":
            outcomes.add(Note("No flanges are modelled; as PanelRole is web, both long edges are taken to have one"))
        elif edges == "not modelled":
            raise MissingInput("Nothing in the model holds the panel's long edges: model it, or give LongEdges = held")
        if bare and (bow := abs(inputs.get("Bow", 0.0))):
            limit = min(inputs.need("PanelLength", "PanelWidth")) / 200
            if bow > limit + _MEASURING_NOISE:
                reason = f"A bow of {bow:.3g} mm is above the {limit:.3g} mm that the buckling curves allow for"
                outcomes.add(OutOfRange(R9, f"{reason}: straighten or stiffen the plate"))


def check_stiffness(bay: Bay) -> Iterator[Outcome]:
    for line in bay.lines:
        if any(stiffener.bonded for stiffener in line.stiffeners):
            gamma = bay.gamma_sl(line)
            message = f"γ_sl is {gamma:.1f}; a bonded stiffener needs at least {GAMMA_SL_RIGID:g}"
            yield Requirement(R3, gamma >= GAMMA_SL_RIGID, message, line.name)


def _discontinuous(piece: Inputs) -> bool:
    return is_bonded(piece) or piece.number("EndGap") > WELDED_GAP


def _end_gap(piece: Inputs, name: str) -> Iterator[Outcome]:
    if not _discontinuous(piece):
        return
    gap, t = piece.need("EndGap", "PanelThickness")
    holds = gap <= 3 * t + _MEASURING_NOISE
    yield Requirement(R1, holds, f"The end gap is {gap:.4g} mm; at most 3·t = {3 * t:.4g} mm is allowed", name)
    if is_bonded(piece) and holds and gap > t + _MEASURING_NOISE:
        yield Note(f"An end gap of {gap:.4g} mm raises the peel stress; at most t = {t:.4g} mm is recommended")
    if is_bonded(piece) and piece.get("EndDetail") != "angle":
        yield Note("A bond breaks suddenly, so an angle that holds each end of the stiffener down is recommended")


def _role(seen_as: str | None, piece: Inputs, name: str) -> Iterator[Outcome]:
    if _discontinuous(piece):
        role = piece.text("PanelRole")
        if (role, seen_as) == ("web", "flange"):
            reason = "PanelRole is web, but the plate lies level between two webs, as a flange does"
            yield NotChecked(R2, f"{reason}: correct it, or answer for R2 with VerifiedElsewhere", name)
            return
        message = f"The plate is a {role}; a bonded or discontinuous stiffener may be used only on a web"
        yield Requirement(R2, role == "web", message, name)


def _thickness(piece: Inputs, name: str) -> Iterator[Outcome]:
    t_a = piece.number("BondThickness")
    check = replace(R4, evidence="extrapolated") if t_a > THICKEST_TESTED else R4
    message = f"The bond is {t_a:.3g} mm thick at the ends; it must be at least 1 mm, and 2 to 4 mm is recommended"
    yield Requirement(check, t_a >= 1 - 1e-6, message, name)
    if t_a > 2 * THICKEST_TESTED:
        yield OutOfRange(R4, f"A bond of {t_a:.3g} mm is thicker than any that was studied: keep it within 8 mm", name)
    elif t_a > THICKEST_TESTED:
        yield Note(f"Bond strength was tested up to 4 mm and was still falling there, so {t_a:.3g} mm is extrapolated")
    elif 1 <= t_a < 2:
        yield Note(message)


def _section(piece: Inputs, name: str) -> Iterator[Outcome]:
    shape = piece.text("StiffenerShape")
    if piece.get("StiffenerMake") == "welded":
        yield Requirement(R5, False, "A section welded from plates is not true enough to bond: use a rolled one", name)
    elif shape == "trapezoid":
        yield OutOfRange(R5, "A trapezoid stands on two thin edges, whose bond was not studied: weld it", name)
    else:
        yield Requirement(R5, True, f"The {shape} section is taken to be rolled", name)


def _bow(piece: Inputs, name: str) -> Iterator[Outcome]:
    bow, a = piece.need("Bow", "PanelLength")
    verdict = "above a/400, so B3 is made with it" if exceeds_tolerance(bow, a) else "within a/400"
    if abs(bow) > a / 100:
        yield OutOfRange(R6, f"A bow of {abs(bow):.3g} mm is above a/100: straighten the plate", name)
        return
    yield Requirement(R6, True, f"The bow of {abs(bow):.3g} mm is {verdict}", name)
    if bow:
        yield Note("On a bowed plate the bond's thickness varies: spacers must ensure BondThickness at the ends")


def _surface(piece: Inputs, name: str) -> Iterator[Outcome]:
    yield from (OutOfRange(R7, reason, name) for reason in coatings(piece, "Grade", "MemberGrade"))
    surface = piece.text("Surface")
    if surface == "ground":
        yield OutOfRange(R7, "Bonded stiffeners were tested only on blasted steel, not ground: blast it", name)
    else:
        yield Requirement(R7, surface == "blasted", f"The steel is {surface}; it must be blasted and cleaned", name)
    if int(piece.get("ServiceClass", 1)) == 3:
        yield OutOfRange(R7, "Bonded stiffeners were not tested in the weather (service class 3): shelter them", name)


def _adhesive(piece: Inputs, name: str, settings: Settings) -> Iterator[Outcome]:
    adhesive = adhesive_of(piece, settings)
    t_a, temperature = piece.need("BondThickness", "Temperature")
    E, R_tau, glass = adhesive.E, adhesive.shear_strength_at(t_a), adhesive.glass_transition
    if E is not None and E < 100:
        yield Requirement(R8, False, f"The adhesive's modulus is {E:g} MPa; at least 100 MPa is needed", name)
    if R_tau is not None and R_tau < 10:
        yield Requirement(R8, False, f"The adhesive's shear strength is {R_tau:g} MPa; at least 10 MPa is needed", name)
    if glass is not None:
        message = f"The bond reaches {temperature:g} °C; it must stay below its glass transition of {glass:g} °C"
        yield Requirement(R8, temperature < glass, message, name)
        if glass - GLASS_MARGIN < temperature < glass:
            yield Note(f"{temperature:g} °C is near the glass transition of {glass:g} °C, where the adhesive softens")
    if not _SERVICE_RANGE[0] <= temperature <= _SERVICE_RANGE[1]:
        yield OutOfRange(R8, f"{temperature:g} °C is outside the method's service range of −27 to 53 °C", name)
    known = {"E": E, "shear_strength": R_tau, "glass_transition": glass}
    if absent := [key for key, value in known.items() if value is None]:
        raise MissingInput(lacks(adhesive, *absent))
