"""Runs every check of a bay that can be made."""

from collections.abc import Iterator

from bondplugin.connections.stiffeners import effective_width
from bondplugin.connections.stiffeners.bay import Bay, is_bonded, read_bay, stiffener_inputs
from bondplugin.connections.stiffeners.bond import A1, check_bond
from bondplugin.connections.stiffeners.detailing import check_detailing, check_plate, check_stiffness
from bondplugin.connections.stiffeners.loading import Readings, read_stresses
from bondplugin.connections.stiffeners.options import OPTIONS
from bondplugin.connections.stiffeners.reduced_stress import B1, B2, check_buckling
from bondplugin.connections.stiffeners.second_order import B3, check_second_order
from bondplugin.connections.stiffeners.supports import B5, check_torsion, check_transverse
from bondplugin.inputs.settings import Settings
from bondplugin.materials.steel import DENSITY_STEEL, metal
from bondplugin.model.connections import Connection
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import Inputs
from bondplugin.model.outcomes import Derived, Note, Outcome, Outcomes


def check_bay(connection: Connection, inputs: Inputs, settings: Settings) -> Outcomes:
    outcomes, options = Outcomes(), settings[OPTIONS]
    pieces: list[tuple[str, Inputs]] = []
    with outcomes.attempt(B1, B2):
        pieces = stiffener_inputs(inputs)
    for name, piece in pieces:
        check_detailing(outcomes, name, piece, connection.measured.get("PanelRole"), settings)
    check_plate(outcomes, inputs, bare=not pieces)
    with outcomes.attempt(B1, B2, *([A1] if any(is_bonded(piece) for _, piece in pieces) else [])):
        bay = read_bay(inputs, options)
        outcomes.add(*check_stiffness(bay), *check_torsion(bay, options), *_quantities(bay, pieces))
        readings = read_stresses(inputs, bay)
        outcomes.add(*check_buckling(bay, readings, options), *_assumptions(bay, inputs, readings))
        with outcomes.attempt(B3):
            bow = max((abs(piece.get("Bow", 0.0)) for _, piece in pieces), default=0.0)
            outcomes.add(*check_second_order(bay, readings, options, bow))
        with outcomes.attempt(B5):
            outcomes.add(*check_transverse(bay, inputs, readings, options))
        if B6 := effective_width.applicable(bay.bonded, options):
            with outcomes.attempt(B6):
                outcomes.add(*effective_width.check_effective_width(B6, bay, inputs, readings, options))
        for stiffener, (name, piece) in zip(bay.stiffeners, pieces, strict=True):
            if stiffener.bonded:
                with outcomes.attempt(A1, part=name):
                    outcomes.add(*check_bond(bay, stiffener, piece, inputs, readings, settings))
    return outcomes


def _assumptions(bay: Bay, inputs: Inputs, readings: Readings) -> Iterator[Outcome]:
    if "PositiveStress" not in inputs:
        yield Note("PositiveStress is not given, so both signs were checked and the worse counts")
    if any("at y =" in note for cases in readings for _, note in cases):
        yield Note("It is not certain which edge has which stress, so both ways were checked and the worse counts")
    if "EndPost" not in inputs and any(stress.tau for cases in readings for stress, _ in cases):
        yield Note("EndPost is not given, so it is taken as non-rigid, which is the worse")
    if bay.bonded:
        yield Note("The buckling checks count on the stiffener, so they hold only if the bond (A1) does")
    if bay.stiffeners and not bay.bonded and "Bow" not in inputs:
        yield Note(f"Bow is not given, so the plate is taken to be flat within a/400 = {bay.a / 400:.3g} mm")
    for part in inputs.pieces or (inputs,):
        f_y = part.get("YieldStrength", 0.0)
        for grade in (metal(part.get(name, "")) for name in ("Grade", "MemberGrade")):
            if grade and f_y > grade.strengths[0][1]:
                yield Note(f"YieldStrength, {f_y:g} MPa, is used for all the steel, although {grade.name} has less")
    if bay.low_imperfections:
        yield Note("Lower imperfections are used for a new bonded panel. That is a research proposal, not a standard")


def _quantities(bay: Bay, pieces: list[tuple[str, Inputs]]) -> Iterator[Outcome]:
    mass = volume = 0.0
    for stiffener, (_, piece) in zip(bay.stiffeners, pieces, strict=True):
        length = max(0.0, bay.a - 2 * piece.get("EndGap", 0.0))
        mass += DENSITY_STEEL * stiffener.section.area * length
        if stiffener.bonded:
            volume += stiffener.section.bonded_width * length * piece.get("BondThickness", 0.0) * 1e-6
    yield Derived("SteelMass", mass, Quantity.NUMBER, "of the longitudinal stiffeners, in kg")
    if volume:
        yield Derived("AdhesiveVolume", volume, Quantity.NUMBER, "in litres")
