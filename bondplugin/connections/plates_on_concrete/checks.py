"""The checks of a plate on concrete: C1 its anchorage, C2 the permanent force, and the models that stand beside."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bondplugin.connections.adhesive_use import THICKEST_BOND_LINE, conditions_of_use
from bondplugin.connections.metal_parts import MetalPart, material_of
from bondplugin.connections.plates_on_concrete.fields import OPTIONS, Options
from bondplugin.inputs.settings import Settings
from bondplugin.materials.concrete import MEAN_MARGIN, Concrete, concrete
from bondplugin.mechanics import concrete_anchorage as models
from bondplugin.mechanics import ranisch
from bondplugin.mechanics.concrete_anchorage import Anchorage
from bondplugin.mechanics.guards import Array, RangeError
from bondplugin.mechanics.tension_member import PlatedTie
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import Actions, Inputs, MissingInput
from bondplugin.model.outcomes import (
    Check,
    Checked,
    Derived,
    NotChecked,
    Note,
    Outcome,
    Outcomes,
    OutOfRange,
    Requirement,
    Step,
)

LEAST_PULL_OFF = 1.5
SUSTAINED_STRESS = 1.5
WARM = 40.0
LARGEST_LOAD_FACTOR = 1.5
STRONGEST_CONCRETE = 120.0  # MPa; C100/115 has a mean of 108

_BOND = (
    Step("b_c", "", "mm", "Width of concrete for this plate: the member's, or the spacing if less"),
    Step("t_c", "", "mm", "Depth of concrete for this plate: half the member's"),
    Step("L_e", "sqrt(E * t / sqrt(f_c))", "mm", "Effective length, Chen and Teng"),
    Step("beta_p", "sqrt((2 - b / b_c) / (1 + b / b_c))", "", "Width factor"),
    Step("beta_L", "sin(pi / 2 * min(l / L_e, 1))", "", "Length factor"),
    Step("Z_CT", "0.315 * beta_p * beta_L * sqrt(f_c) * b * L_e", "N", "Chen and Teng's value for design"),
    Step("mn", "8 * b * t / (b_c * t_c)", "", "Stiffness of the plate over the concrete's"),
    Step("Z_u", "b * sqrt(205000 * t * 8 * (1 - mn) * 0.000127 * l)", "N", "Ranisch, Eq. (5.40) with Table 5.4"),
    Step("k_c", "(min(f_c / 0.8, 70) / 33)**(1 / 3)", "", "From his concrete to this one"),
    Step("Z_R", "min(Z_u, 3.5 * b * l) * k_c", "N", "With his cap on the mean stress"),
    Step("Z_Rk", "min(Z_CT, Z_R)", "N", "Nominal resistance of the bond"),
)
_SOURCE = "bondplugin proposal, from Chen and Teng (2001) and Ranisch (1982)"
ANCHORAGE = Check(
    "C1",
    "End anchorage",
    _SOURCE,
    "proposal",
    "tested",
    "N",
    "Z_Rd",
    "N",
    (*_BOND, Step("Z_Rd", "min(Z_Rk / gamma_b, b * t * f_y / gamma_M0)", "N", "Bond, or yield of the plate")),
)
PERMANENT = Check(
    "C2",
    "Permanent force",
    _SOURCE,
    "proposal",
    "extrapolated",
    "N_perm",
    "Z_perm",
    "N",
    (*_BOND, Step("Z_perm", "Z_Rk / gamma_perm", "N", "Limit of the quasi-permanent force")),
)
SUBSTRATE = Check("R2", "Concrete surface", "bondplugin proposal", "proposal", "tested")


def check_plate(inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    outcomes, options = Outcomes(), settings[OPTIONS]
    pieces = inputs.pieces or (inputs,)
    plates = []
    for piece in pieces:
        with outcomes.attempt(ANCHORAGE, PERMANENT, part=piece.name):
            plate = anchorage_of(piece)
            plates.append((plate.Z_Rk(), plate, piece))
            for outcome in _forces(plate, piece, options):
                outcomes.add(outcome)
    with outcomes.attempt(SUBSTRATE):
        outcomes.add(*_substrate(inputs, [plate for _, plate, _ in plates]))
    yield from outcomes
    yield from conditions_of_use(inputs, settings, warm=WARM)
    if "ServiceClass" in inputs.values and inputs.number("ServiceClass") == 2:
        yield Note("Plates rusted under the bond within two years outdoors: prime the whole of the steel")
    if plates:
        _, plate, piece = min(plates, key=lambda item: item[0])
        for extra in (_resistances, _comparisons, _quantities):
            with suppress(MissingInput, RangeError):  # the checks have named what is lacking
                yield from extra(plate, piece, options)
        if any(name in inputs for name in ("BarArea", "PlateCount", "TieForce")):
            try:
                yield from _tie(plate, piece)
            except (MissingInput, RangeError) as error:
                yield Note(f"The tie's stiffness is not given. {'; '.join(error.args)}")


def anchorage_of(inputs: Inputs) -> Anchorage:
    b, t, l, width, depth = inputs.need("Width", "Thickness", "BondLength", "MemberWidth", "MemberThickness")
    steel = MetalPart(inputs)
    if steel.kind != "steel":
        raise RangeError(f"Only steel plates are covered, and this one is {steel.kind}")
    material_of(inputs, "Member", ("concrete",))
    if l > 1.001 * inputs.get("ContactLength", l):
        raise MissingInput(
            f"BondLength is {l:g} mm, but the plate's contact is only {inputs.get('ContactLength'):.0f} mm long: "
            "correct it"
        )
    b_c = min(width, inputs.get("Spacing", width), inputs.get("ConcreteShare", width))
    t_c = min(depth / 2, inputs.get("ConcreteDepth", depth))
    return Anchorage(b=b, t=t, l=l, E=steel.E, b_c=b_c, t_c=t_c, f_c=_strength(inputs))


def _strength(inputs: Inputs) -> float:
    if "ConcreteStrength" in inputs:
        f_c = inputs.number("ConcreteStrength")
        if f_c > STRONGEST_CONCRETE:
            raise RangeError(f"ConcreteStrength is {f_c:g} MPa, above that of any class of concrete: check its unit")
        return f_c
    grade = inputs.get("MemberGrade", "")
    known = concrete(grade)
    if known is None:
        cause = f"'{grade}' is not a known class of concrete" if grade else "is missing"
        raise MissingInput(f"MemberGrade {cause}: give a class such as C25/30, or a measured ConcreteStrength")
    return known.f_ck


def _untested(plate: Anchorage, inputs: Inputs) -> list[str]:
    ranges = {
        "width": (plate.b, 50, 150, "mm"),
        "thickness": (plate.t, 2.5, 6, "mm"),
        "bond length": (plate.l, 60, 1500, "mm"),
        "concrete width": (plate.b_c, 150, 300, "mm"),
        "cube strength": (plate.f_c / models.CYLINDER_OVER_CUBE, ranisch.CUBE_STRENGTH, 70, "MPa"),
        "bond line": (inputs.get("BondThickness", 0.0), 0, THICKEST_BOND_LINE, "mm"),
    }
    return [
        f"{name} {value:.4g} {unit} (tested {low:g} to {high:g})"
        for name, (value, low, high, unit) in ranges.items()
        if not 0.999 * low <= value <= 1.001 * high
    ]


def _forces(plate: Anchorage, inputs: Inputs, options: Options) -> Iterator[Outcome]:
    untested, part, Z_Rk = _untested(plate, inputs), inputs.name, plate.Z_Rk()
    if untested:
        yield Note(f"Outside Ranisch's tests: {'; '.join(untested)}")
    if plate.l < plate.L_e:
        yield Note(f"The bond length is below the effective length of {plate.L_e:.0f} mm")
    if plate.l > 1.001 * inputs.get("ContactLength", np.inf) / 2:
        yield Note("BondLength is more than half the plate's contact: its other end must be anchored too")
    values = {**vars(plate), "L_e": plate.L_e, "beta_p": plate.beta_p, "beta_L": plate.beta_L, "Z_Rk": Z_Rk}
    values |= {"Z_CT": plate.chen_teng(K=models.CHEN_TENG_DESIGN), "Z_R": plate.Z_R(), "k_c": plate.strength_factor}
    values |= {"mn": plate.thesis.mn, "Z_u": plate.thesis.Z_5_40()}

    actions = inputs.actions
    for check, name in ((ANCHORAGE, "N"), (PERMANENT, "NPermanent")):
        if (actions[name] < 0).any():
            combination = actions.combinations[int(actions[name].argmin())]
            yield OutOfRange(check, f"{name} is compression in {combination}; only plates in tension are covered", part)
    N, N_perm = np.maximum(actions["N"], 0.0), np.maximum(actions["NPermanent"], 0.0)
    if N.max() < N_perm.max():
        yield NotChecked(ANCHORAGE, "N is below NPermanent, but must be the whole design force: correct it", part)
    Z_perm, note = Z_Rk / options.gamma_permanent, ""
    if (lasting := _lasting_force(actions)).any():
        name = actions.combinations[int(lasting.argmax())]
        cause = f"Combination {name} is a lasting load, which NPermanent does not cover"
        if lasting.max() > Z_perm:
            yield NotChecked(PERMANENT, f"{cause}: give that force with no load factors as NPermanent", part)
        else:
            N_perm, note = np.maximum(N_perm, lasting), "the factored N of a lasting load stands in for NPermanent"
            yield Note(f"{cause}, so C2 is checked for its whole N")
    elif "NPermanent" not in actions:
        yield Note(
            "NPermanent is not given, so the plate is taken to carry no permanent force; "
            f"C2 allows {Z_perm / 1000:.3g} kN"
        )
    if N_perm.max() > SUSTAINED_STRESS * plate.b * plate.l:
        yield Note(
            f"The sustained mean bond stress exceeds {SUSTAINED_STRESS} MPa; tests above 2 MPa failed within days"
        )
    permanent = {**values, "N_perm": N_perm, "gamma_perm": options.gamma_permanent, "Z_perm": Z_perm}
    yield Checked(PERMANENT, N_perm, Z_perm, permanent, part, note)
    factors = {"f_y": MetalPart(inputs).f_y(plate.t), "gamma_b": options.gamma_b, "gamma_M0": options.gamma_m0}
    Z_Rd, check = plate.Z_Rd(**factors), replace(ANCHORAGE, evidence="extrapolated") if untested else ANCHORAGE
    yield Checked(check, N, Z_Rd, {**values, **factors, "N": N, "Z_Rd": Z_Rd}, part)


def _lasting_force(actions: Actions) -> Array:
    """N of each permanent or long-term combination that the stated NPermanent cannot account for, and else zero.

    N holds load factors, so it only bounds the quasi-permanent force: it can show that C2 holds, but not that it fails.
    """
    N, stated = np.maximum(actions["N"], 0.0), max(float(actions["NPermanent"].max()), 0.0)
    durations = np.array(actions.load_durations)
    permanent = (durations == "permanent") & (1.001 * LARGEST_LOAD_FACTOR * stated < N)
    return np.where(permanent | ((durations == "long") & (stated == 0)), N, 0.0)


def _substrate(inputs: Inputs, plates: list[Anchorage]) -> Iterator[Outcome]:
    if inputs.get("Concave"):
        yield OutOfRange(
            SUBSTRATE, "A plate pressed into a hollow pulls itself off, and is not covered: level the face"
        )
    strength = inputs.get("PullOffStrength")
    if strength is None and any(_tensile_strength(plate) < LEAST_PULL_OFF for plate in plates):
        reason = f"Concrete this weak cannot be assumed to reach a pull-off strength of {LEAST_PULL_OFF} MPa"
        yield NotChecked(SUBSTRATE, f"{reason}: test it and give PullOffStrength")
    elif strength is None:
        yield Note(f"A pull-off strength of at least {LEAST_PULL_OFF} MPa is assumed: test it and give PullOffStrength")
    else:
        message = f"The pull-off strength is {strength:g} MPa, and must be at least {LEAST_PULL_OFF} MPa"
        yield Requirement(SUBSTRATE, strength >= LEAST_PULL_OFF * (1 - 1e-9), message)


def _tensile_strength(plate: Anchorage) -> float:
    return ranisch.tensile_strength(cube_strength=plate.f_c / models.CYLINDER_OVER_CUBE)


def _resistances(plate: Anchorage, inputs: Inputs, options: Options) -> Iterator[Outcome]:
    """These need no force, so they are given for a plate with no actions too."""
    Z_Rd = plate.Z_Rd(f_y=MetalPart(inputs).f_y(plate.t), gamma_b=options.gamma_b, gamma_M0=options.gamma_m0)
    yield Derived("DesignResistance", Z_Rd, Quantity.FORCE, "Of the anchorage, Z_Rd")
    yield Derived(
        "EffectiveLength", plate.L_e, Quantity.LENGTH, "Chen and Teng's, beyond which their value is constant"
    )
    actions = inputs.actions
    lasting = np.maximum(actions["NPermanent"], _lasting_force(actions))
    needed = max(options.gamma_b * actions["N"].max(), options.gamma_permanent * lasting.max())
    if needed > 0:
        length = plate.required_length(Z_Rk=float(needed))
        if length is None or actions["N"].max() > plate.b * plate.t * MetalPart(inputs).f_y(plate.t) / options.gamma_m0:
            yield Note("No bond length can anchor this force: use a larger plate, or more plates")
        else:
            yield Derived("RequiredBondLength", length, Quantity.LENGTH, "The shortest that satisfies C1 and C2")


def _comparisons(plate: Anchorage, inputs: Inputs, options: Options) -> Iterator[Outcome]:
    thesis, f_ct = plate.thesis, _tensile_strength(plate)
    f_s = inputs.get("PullOffStrength", LEAST_PULL_OFF)
    old, frp = "historical mean for cube strength 33 MPa", "for FRP; to be confirmed"
    for name, value, meaning in (
        ("RanischFormula", thesis.Z_5_40(), f"Ranisch Eq. (5.40), {old}"),
        ("RanischPrinted", thesis.Z_5_23(printed=True), f"Ranisch Eq. (5.23) with its sign error, {old}"),
        ("RanischCorrected", thesis.Z_5_23(printed=False), f"Ranisch Eq. (5.23) corrected, {old}"),
        ("ChenTengMean", plate.chen_teng(K=models.CHEN_TENG_MEAN), "Chen and Teng, mean"),
        ("FibBulletin14", plate.fib_bulletin_14(f_ct=f_ct), f"fib Bulletin 14, unsafe on steel tests, {frp}"),
        (
            "FibModelCode",
            plate.model_code(k=models.MODEL_CODE_CHARACTERISTIC, f_ct=f_ct),
            f"fib Model Code 2010, characteristic, {frp}",
        ),
        ("DAfStb", plate.dafstb(f_s=f_s), f"DAfStb guideline, characteristic and short-term, with its law {frp}"),
        ("AnnexJ", plate.annex_j(f_s=f_s), f"EN 1992-1-1:2023 Annex J without its partial factor, {frp}"),
    ):
        yield Derived(name, value, Quantity.FORCE, f"For comparison only: {meaning}")
    yield Note(
        f"Ranisch's historical estimate of the failure load is {thesis.Z_5_40() / 1000:.3g} kN. "
        "It and the other models beside DesignResistance are for comparison only"
    )


def _quantities(plate: Anchorage, inputs: Inputs, options: Options) -> Iterator[Outcome]:
    area = plate.b * inputs.number("ContactLength")
    yield Derived("SteelMass", area * plate.t * MetalPart(inputs).density, Quantity.NUMBER, "kg, of the bonded length")
    yield Derived("AdhesiveVolume", area * inputs.number("BondThickness") / 1e6, Quantity.NUMBER, "litres")


def _tie(plate: Anchorage, inputs: Inputs) -> Iterator[Outcome]:
    A_s, count, width, depth = inputs.need("BarArea", "PlateCount", "MemberWidth", "MemberThickness")
    f_ck = plate.f_c - MEAN_MARGIN * ("ConcreteStrength" in inputs)
    tie = PlatedTie(
        A_b=width * depth,
        A_s=A_s,
        A_L=count * plate.b * plate.t,
        E=plate.E,
        n=plate.E / Concrete("", f_ck).E_cm,
        f_ct=_tensile_strength(plate),
        f_y=MetalPart(inputs).f_y(plate.t),
    )
    yield Derived("TieStiffnessUncracked", tie.K_I, Quantity.FORCE, "EA of the plated tie, Ranisch Eq. (6.1)")
    stiffness = min(tie.K_II(N=inputs.number("TieForce")), tie.K_I)
    yield Derived(
        "TieStiffness", stiffness, Quantity.FORCE, "Its secant EA under TieForce, Ranisch Eq. (6.2) and (6.4)"
    )
