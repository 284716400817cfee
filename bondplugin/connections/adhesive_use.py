"""The adhesive of a joint: finding it, its design strengths, and the conditions under which it may be used."""

import re
from collections.abc import Iterator
from typing import Any

from bondplugin.inputs.settings import Settings
from bondplugin.materials.adhesives import Adhesive
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, Note, Outcome, Outcomes, OutOfRange, Requirement

GLASS_MARGIN = 20.0  # K between the highest service temperature and the glass transition
ROOM_TEMPERATURE = 30.0
THICKEST_BOND_LINE = 5.0  # mm; the thickest in the tests of any of our sources, which is Ranisch (1982)
# +Z15, +Z25 and +Z35 are through-thickness qualities, and no coatings.
_COATED = re.compile(
    r"(?<!un)(?<!non.)(?:galvani[sz]|verzink|zinca|zingu|coated|painted|beschichtet|lackiert)"
    r"|\bhdg\b|\+ ?z(?![123]5\b)[fma]?\d*\b",
    re.IGNORECASE,
)

CONDITIONS = Check("R1", "Conditions of use", "bondplugin proposal", "proposal", "tested")


def adhesive_of(inputs: Inputs, settings: Settings) -> Adhesive:
    name = inputs.text("Adhesive")
    adhesive = settings.adhesive(name)
    if adhesive is None:
        raise MissingInput(
            f'The adhesive "{name}" is not known: describe it under [adhesives."{name}"] in the settings'
        )
    return adhesive


def constants(adhesive: Adhesive, *keys: str) -> tuple[Any, ...]:
    """These values of the adhesive, or a `MissingInput` that names all that it lacks."""
    if absent := [key for key in keys if getattr(adhesive, key) is None]:
        raise _lacking(adhesive, ", ".join(absent))
    return tuple(getattr(adhesive, key) for key in keys)


def shear_strength(adhesive: Adhesive, thickness: float) -> float:
    strength = adhesive.shear_strength_at(thickness)
    if strength is None:
        raise _lacking(adhesive, "shear_strength")
    return strength


def design_factors(adhesive: Adhesive) -> dict[str, float]:
    """eta and gamma_m, which only the user's own characteristic values can have."""
    if not adhesive.characteristic:
        raise MissingInput(
            f'Only mean values are published for "{adhesive.name}", and they cannot give a pass: put characteristic '
            f'strengths, gamma_m and eta under [adhesives."{adhesive.name}"] in the settings'
        )
    return dict(zip(("eta", "gamma_m"), constants(adhesive, "eta", "gamma_m"), strict=True))


def coatings(inputs: Inputs, *names: str) -> list[str]:
    """The reason to refuse a bond, if one of these grades names a coating."""
    coated = any(_COATED.search(inputs.values[name].value) for name in names if name in inputs.values)
    return ["Coated steel is outside the method: glue onto bare, ground or blasted steel"] if coated else []


def conditions_of_use(
    inputs: Inputs, settings: Settings, *, on_metal: bool = True, warm: float = ROOM_TEMPERATURE
) -> Iterator[Outcome]:
    """Surface, bond line, climate and temperature. Above `warm`, the adhesive's glass transition must be known."""
    outcomes = Outcomes()
    for holder in (inputs.pieces or (inputs,)) if on_metal else ():
        outcomes.add(*(OutOfRange(CONDITIONS, reason) for reason in coatings(holder, "Grade", "MemberGrade")))
    with outcomes.attempt(CONDITIONS):
        if (thickness := inputs.get("BondThickness", 0.0)) > 1.001 * THICKEST_BOND_LINE:
            reason = f"A bond line of {thickness:g} mm is thicker than the {THICKEST_BOND_LINE:g} mm that were tested"
            outcomes.add(OutOfRange(CONDITIONS, f"{reason}: fit the parts more closely"))
    with outcomes.attempt(CONDITIONS):
        if on_metal and inputs.text("Surface") == "untreated":
            outcomes.add(OutOfRange(CONDITIONS, "A bond to untreated metal is not covered: blast or grind it"))
    with outcomes.attempt(CONDITIONS):
        if inputs.number("ServiceClass") > 2:
            outcomes.add(OutOfRange(CONDITIONS, "Service class 3 is not covered: nothing here allows for weathering"))
    with outcomes.attempt(CONDITIONS):
        temperature, adhesive = inputs.number("Temperature"), adhesive_of(inputs, settings)
        if temperature > warm or adhesive.glass_transition is not None:
            (glass,) = constants(adhesive, "glass_transition")
            if temperature > glass - GLASS_MARGIN:
                reason = f"{temperature:g} °C is not {GLASS_MARGIN:g} K below the glass transition of {glass:g} °C"
                outcomes.add(OutOfRange(CONDITIONS, f"{reason}: choose an adhesive that stands more heat"))
        if temperature > warm:
            yield Note(f"No strength is reduced for {temperature:g} °C: the adhesive's data must cover it")
    yield from outcomes.items or [Requirement(CONDITIONS, True, "Surface, climate and temperature are within range")]


def _lacking(adhesive: Adhesive, keys: str) -> MissingInput:
    return MissingInput(
        f'The adhesive "{adhesive.name}" has no {keys}: add to [adhesives."{adhesive.name}"] in the settings'
    )
