"""The checks of a lap joint: L1 the bond, L2 the plates."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from bondplugin.connections.adhesive_use import (
    adhesive_of,
    conditions_of_use,
    constants,
    design_factors,
    shear_strength,
)
from bondplugin.connections.lap_joints.fields import OPTIONS
from bondplugin.connections.lap_joints.sides import THEORIES, Adherend, Side, tension, theories
from bondplugin.connections.metal_parts import MetalPart
from bondplugin.inputs.settings import Settings
from bondplugin.materials.adhesives import Adhesive
from bondplugin.mechanics import bond_criterion
from bondplugin.mechanics.double_lap import ADVISED_SLENDERNESS, BOND_LINES, failure_load
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.single_lap import SingleLap
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, Checked, Derived, Note, Outcome, Outcomes, OutOfRange, Step

TESTED_STEEL = (3.0, 6.0)

_MEAN = Step("tau_m", "N / (2 * b * a)", "MPa", "Mean shear stress on the two bond faces")
_STIFFNESS = (
    Step("S_1", "E_1 * s_1", "N/mm", "One strap"),
    Step("S_2", "E_2 * s_2", "N/mm", "Half the inner plate"),
    Step("c", "", "N/mm³", "Slip constant of the adhesive"),
)
_PEAK = (
    Step("tau_max", "max(K_0, K_a) * tau_m", "MPa", "Peak shear stress"),
    Step("tau_d", "eta * tau_B0 / gamma_m", "MPa", "Design strength at zero overlap"),
)
DOUBLE = Check(
    "L1",
    "Bond",
    "Szépe and Platthy (1964), Eq. (4) and (5)",
    "paper",
    "tested",
    "tau_max",
    "tau_d",
    "MPa",
    (
        _MEAN,
        *_STIFFNESS,
        Step("omega", "a * sqrt(c * (1 / S_1 + 1 / S_2))", "", "Relative length of the overlap"),
        Step("K_0", "omega * (S_2 / tanh(omega) + S_1 / sinh(omega)) / (S_1 + S_2)", "", "At the inner plate's end"),
        Step("K_a", "omega * (S_1 / tanh(omega) + S_2 / sinh(omega)) / (S_1 + S_2)", "", "At the strap's tip"),
        *_PEAK,
    ),
)
TAPERED = replace(
    DOUBLE,
    source="Szépe and Platthy (1964), Eq. (1), solved numerically",
    steps=(
        _MEAN,
        *_STIFFNESS,
        Step("elements", "", "", "Of the shear-lag solver, which follows the taper"),
        Step("K_0", "", "", "Stress over its mean at the inner plate's end, from the solver"),
        Step("K_a", "", "", "The same at the strap's tip"),
        Step("K_max", "", "", "The largest anywhere"),
        Step("tau_max", "K_max * tau_m", "MPa", "Peak shear stress"),
        _PEAK[1],
    ),
)

_LOAD = Step("P", "N / b", "N/mm", "Force per width")
_XI = Step("xi", "sqrt(12 * (1 - nu**2) * P / (E * t**3))", "1/mm", "Straightening of a plate by its tension")
_MOMENT = {
    "goland-reissner": Step("k", "1 / (1 + sqrt(8) * tanh(xi * a / sqrt(32)))", "", "Moment factor"),
    "hart-smith": Step("k", "1 / (1 + xi * a / 2 + (xi * a)**2 / 24)", "", "Moment factor"),
}
_STRESSES = {
    "goland-reissner": (
        Step("B", "a * sqrt(2 * G_a / (E * t * t_a))", "", "Relative length of the overlap"),
        Step("tau", "P / (4 * a) * ((1 + 3 * k) * B / tanh(B) + 3 * (1 - k))", "MPa", "Shear at the end"),
        Step("Phi", "a / (2 * t) * (6 * E_a * t / (E * t_a))**0.25", "", "Relative length in peel"),
        Step("sigma", "", "MPa", "Peel at the end, by Goland and Reissner's closed form in Phi and k"),
    ),
    "hart-smith": (
        Step("r", "3 * (1 - nu**2)"),
        Step("B", "a * sqrt((1 + r) * G_a / (2 * E * t * t_a))", "", "Relative length of the overlap"),
        Step(
            "tau", "P / a * (1 + (1 + r * k * (1 + t_a / t)) * (B / tanh(B) - 1) / (1 + r))", "MPa", "Shear at the end"
        ),
        Step("chi", "(2 * r * E_a / (E * t**3 * t_a))**0.25", "1/mm", "Decay of peel"),
        Step("sigma", "k * P * (t + t_a) / 2 * chi**2", "MPa", "Peel at the end"),
    ),
}
_CRITERION = (
    Step("sigma_d", "eta * sigma_k / gamma_m", "MPa", "Design peel strength"),
    Step("tau_d", "eta * tau_k / gamma_m", "MPa", "Design shear strength"),
    Step("u", "sigma / (2 * sigma_d) + sqrt((sigma / (2 * sigma_d))**2 + (tau / tau_d)**2)", "", "Peel with shear"),
)
_SOURCES = {"goland-reissner": "Goland and Reissner (1944)", "hart-smith": "Hart-Smith (1973)"}
SINGLE = {
    name: Check(
        "L1",
        "Bond",
        f"Stresses by {source}; their use for design is a bondplugin proposal",
        "proposal",
        "extrapolated",
        "u",
        "1",
        steps=(_LOAD, _XI, _MOMENT[name], *_STRESSES[name], *_CRITERION),
    )
    for name, source in _SOURCES.items()
}

_YIELD = Step("f_d", "f_y / gamma_M", "MPa", "Design yield strength")
PLATE = Check(
    "L2",
    "Yield of the plates",
    "Szépe and Platthy (1964), on the bonded width",
    "paper",
    "tested",
    "sigma_x",
    "f_d",
    "MPa",
    (Step("s", "", "mm", "One strap, or half the inner plate"), Step("sigma_x", "N / (2 * b * s)", "MPa"), _YIELD),
)
TAPERED_PLATE = replace(
    PLATE,
    steps=(
        Step("share", "", "", "Share of the force in the plate where its stress is highest, from the solver"),
        Step("s", "", "mm", "Thickness of one strap, or half the inner plate, at that place"),
        Step("sigma_x", "share * N / (2 * b * s)", "MPa"),
        _YIELD,
    ),
)
BENT_PLATE = {
    name: replace(
        PLATE,
        source=f"First yield under the moment of {_SOURCES[name]}",
        steps=(_LOAD, _XI, _MOMENT[name], Step("sigma_x", formula, "MPa", "Tension and bending"), _YIELD),
    )
    for name, formula in {
        "goland-reissner": "P / t * (1 + 3 * k)",
        "hart-smith": "P / t * (1 + 3 * k * (1 + t_a / t))",
    }.items()
}


def check_lap(inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    outcomes = Outcomes()
    for piece in inputs.pieces or (inputs,):
        with outcomes.attempt(DOUBLE, PLATE, part=piece.name):
            side = Side.read(piece)
            for check, make in ((DOUBLE, _single_bond if side.single else _double_bond), (PLATE, _plates)):
                with outcomes.attempt(check, part=piece.name):
                    for outcome in make(side, settings):
                        outcomes.add(outcome)
    yield from outcomes
    if inputs.actions and (inputs.actions["N"] < 0).any():
        name = inputs.actions.combinations[int(inputs.actions["N"].argmin())]
        yield OutOfRange(DOUBLE, f"Combination {name} is compression, and laps are covered in tension only")
    if {"permanent", "long"} & set(inputs.actions.load_durations):
        yield Note("The method rests on short-term tests: the adhesive's eta must allow for this lasting load")
    yield from conditions_of_use(inputs, settings)
    for extra in (_estimates, _quantities):
        with suppress(MissingInput, RangeError):  # the checks have named what is lacking
            yield from extra([Side.read(piece) for piece in inputs.pieces or (inputs,)], settings)


def _double_bond(side: Side, settings: Settings) -> Iterator[Outcome]:
    inputs, check = side.inputs, TAPERED if side.tapered else DOUBLE
    t_a = inputs.get("BondThickness")
    if t_a is not None and not BOND_LINES[0] * 0.999 <= t_a <= BOND_LINES[1] * 1.001:
        reason = f"A bond line of {t_a:g} mm is outside the {BOND_LINES[0]:g} to {BOND_LINES[1]:g} mm of the method"
        yield OutOfRange(check, reason, inputs.name)
    adhesive = adhesive_of(inputs, settings)
    c, tau_B0 = constants(adhesive, "slip_constant", "tau_b0")
    factors, N = design_factors(adhesive), tension(inputs)
    tau_m, tau_d = N / (2 * side.b * side.a), factors["eta"] * tau_B0 / factors["gamma_m"]
    for lap, note in side.double_laps(c):
        x, K, _ = lap.distribution()
        S_1, S_2 = lap.E_1 * lap.s_1, lap.E_2 * lap.s_2
        values = {"N": N, "b": side.b, "a": side.a, "c": c, "tau_B0": tau_B0, "tau_m": tau_m, "tau_d": tau_d, **factors}
        values |= {"E_1": lap.E_1, "E_2": lap.E_2, "s_1": lap.s_1, "s_2": lap.s_2, "S_1": S_1, "S_2": S_2}
        values |= {"omega": side.a * (c / S_1 + c / S_2) ** 0.5, "elements": len(x) - 1}
        values |= {"K_0": K[0], "K_a": K[-1], "K_max": K.max(), "tau_max": K.max() * tau_m}
        tested = _like_the_tests(side) and lap.slenderness <= ADVISED_SLENDERNESS
        shown = check if tested else replace(check, evidence="extrapolated")
        yield Checked(shown, values["tau_max"], tau_d, values, inputs.name, note)


def _like_the_tests(side: Side) -> bool:
    pair = side.first, side.second
    low, high = TESTED_STEEL if side.first.metal.kind == "steel" else (3.0, 3.0)
    alike = side.first.metal.kind == side.second.metal.kind
    return alike and all(0.99 * low <= plate.t <= 1.01 * high and plate.spread < 1.01 for plate in pair)


def _single_values(side: Side, lap: SingleLap, name: str) -> dict[str, float | np.ndarray]:
    N = tension(side.inputs)
    P = N / side.b
    values = {"N": N, "P": P, "xi": np.sqrt(P / lap.D), "k": THEORIES[name][0](lap, P=P)}
    return {**values, "a": side.a, "b": side.b, "t": lap.t, "t_a": lap.t_a, "E": lap.E, "nu": lap.nu}


def _single_bond(side: Side, settings: Settings) -> Iterator[Outcome]:
    adhesive = adhesive_of(side.inputs, settings)
    laps, (sigma_k, E_a) = side.single_laps(adhesive), constants(adhesive, "peel_strength", "E")
    tau_k, factors = shear_strength(adhesive, laps[0].t_a), design_factors(adhesive)
    if len(laps) > 1:
        yield Note(f"Tests show no gain from a thick bond line, so the lap is also checked with {laps[1].t_a:g} mm")
    sigma_d, tau_d = (factors["eta"] * strength / factors["gamma_m"] for strength in (sigma_k, tau_k))
    for lap, name in product(laps, theories(settings[OPTIONS].single_lap)):
        values, r = _single_values(side, lap, name), 3 * (1 - lap.nu**2)
        tau, sigma = (stress(lap, P=values["P"]) for stress in THEORIES[name][1:])
        u = bond_criterion.utilisation(sigma=sigma, tau=tau, R_sigma=sigma_d, R_tau=tau_d)
        B = side.a * ((2 if name == "goland-reissner" else (1 + r) / 2) * lap.G_a / (lap.E * lap.t * lap.t_a)) ** 0.5
        Phi = lap.c / lap.t * (6 * E_a * lap.t / (lap.E * lap.t_a)) ** 0.25
        values |= {"G_a": lap.G_a, "E_a": E_a, "r": r, "B": B, "Phi": Phi, "tau": tau, "sigma": sigma, "u": u}
        values |= {"chi": (E_a / (2 * lap.D * lap.t_a)) ** 0.25}
        values |= {"sigma_k": sigma_k, "tau_k": tau_k, "sigma_d": sigma_d, "tau_d": tau_d, **factors}
        yield Checked(SINGLE[name], u, 1.0, values, side.inputs.name, _SOURCES[name])


def _plates(side: Side, settings: Settings) -> Iterator[Outcome]:
    options, N, part = settings[OPTIONS], tension(side.inputs), side.inputs.name
    for index, plate in enumerate((side.first, side.second)):
        f_y = plate.metal.f_y(plate.t)
        gamma_M = options.gamma_m0 if plate.metal.kind == "steel" else options.gamma_m_aluminium
        strength = {"f_y": f_y, "gamma_M": gamma_M, "f_d": f_y / gamma_M}
        note = "member" if plate.metal.prefix else "connector"
        if side.single:
            for name in theories(options.single_lap):
                values = _single_values(side, side.single_laps(adhesive_of(side.inputs, settings))[0], name)
                arm = 1 + (values["t_a"] / values["t"] if name == "hart-smith" else 0)
                stress = values["P"] / values["t"] * (1 + 3 * values["k"] * arm)
                values |= {"sigma_x": stress, **strength}
                yield Checked(BENT_PLATE[name], stress, f_y / gamma_M, values, part, f"{note}, {_SOURCES[name]}")
        else:
            share, s = _most_stressed(side, plate, index, settings) if plate.taper else (1.0, plate.s)
            stress = share * N / (2 * side.b * s)
            values = {"N": N, "b": side.b, "share": share, "s": s, "sigma_x": stress, **strength}
            yield Checked(TAPERED_PLATE if plate.taper else PLATE, stress, f_y / gamma_M, values, part, note)


def _most_stressed(side: Side, plate: Adherend, index: int, settings: Settings) -> tuple[float, float]:
    """The share of the force and the thickness where a tapered plate is most stressed, often near its tip."""
    (c,) = constants(adhesive_of(side.inputs, settings), "slip_constant")
    places = []
    for lap, _ in side.double_laps(c):
        x, _, in_strap = lap.distribution()
        shares, s = (in_strap, 1 - in_strap)[index], lap.thicknesses(x)[index]
        worst = int((shares / np.maximum(s, 1e-6 * plate.s)).argmax())
        places.append((float(shares[worst]), float(s[worst])))
    return max(places, key=lambda place: place[0] / place[1])


def _estimates(sides: list[Side], settings: Settings) -> Iterator[Outcome]:
    """The paper's approximation for comparison, and a failure load where the adhesive has no safety factors."""
    adhesive = adhesive_of(sides[0].inputs, settings)
    if not (adhesive.characteristic and adhesive.gamma_m and adhesive.eta):
        load = min(_failure_load(side, adhesive, settings) for side in sides)
        meaning = "Mean-value estimate of the bond's failure load, with no safety factor; not a design resistance"
        yield Derived("MeanFailureLoad", load, Quantity.FORCE, meaning)
        yield Note(f"{meaning}: {load / 1000:.3g} kN")
    if not any(side.single for side in sides):
        laps = [lap for side in sides for lap, _ in side.double_laps(*constants(adhesive, "slip_constant"))]
        if max(lap.slenderness for lap in laps) > ADVISED_SLENDERNESS:
            yield Note("The overlap is longer than Szépe and Platthy advise for their tests; more length adds little")
        else:
            meaning = "Peak over mean shear stress by Szépe and Platthy's approximation, for comparison"
            yield Derived(
                "ApproximatePeakFactor", max(max(lap.approximate()) for lap in laps), Quantity.NUMBER, meaning
            )


def _failure_load(side: Side, adhesive: Adhesive, settings: Settings) -> float:
    if not side.single:
        c, tau_B0 = constants(adhesive, "slip_constant", "tau_b0")
        K = max(float(lap.distribution()[1].max()) for lap, _ in side.double_laps(c))
        return failure_load(b=side.b, a=side.a, tau_B0=tau_B0, K=K)
    from scipy.optimize import brentq

    laps, (R_sigma,) = side.single_laps(adhesive), constants(adhesive, "peel_strength")
    R_tau = shear_strength(adhesive, laps[0].t_a)

    def excess(P: float, lap: SingleLap, name: str) -> float:
        tau, sigma = (stress(lap, P=P) for stress in THEORIES[name][1:])
        return float(bond_criterion.utilisation(sigma=sigma, tau=tau, R_sigma=R_sigma, R_tau=R_tau)) - 1

    cases = product(laps, theories(settings[OPTIONS].single_lap))
    return side.b * min(float(brentq(excess, 0.0, 2 * R_tau * side.a, args=case)) for case in cases)


def _quantities(sides: list[Side], settings: Settings) -> Iterator[Outcome]:
    inputs, kind = sides[0].inputs, sides[0].inputs.text("LapType")
    faces = 2 if kind == "double" else 1  # an inner plate has one piece for each of its members
    area = sum(side.a * side.b for side in sides) * (2 if kind == "inner" and not inputs.member else faces)
    yield Derived("AdhesiveVolume", area * inputs.number("BondThickness") / 1e6, Quantity.NUMBER, "litres")
    length = inputs.get("ConnectorLength")
    if length:
        section = faces * inputs.number("Thickness") * inputs.get("ConnectorWidth", sides[0].b)
        yield Derived("SteelMass", section * length * MetalPart(inputs).density, Quantity.NUMBER, "kg")
