"""The checks of a built-up section: F1 glue, F2 welds, F3 bolts, F4 the timber beside a glue line."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from bondplugin.codes import en1993_1_8_2005 as welds
from bondplugin.codes.en1995_1_1_2004 import k_mod
from bondplugin.connections.adhesive_use import adhesive_of, conditions_of_use, design_factors, shear_strength
from bondplugin.connections.built_up_sections.fields import OPTIONS
from bondplugin.connections.built_up_sections.section import Bar, Beam, Flow, beam_of, worst_flows
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, Checked, Derived, Note, Outcome, Outcomes, Requirement, Step

_FLOW = (
    Step("b_ef", "", "mm", "Effective width of the panel"),
    Step("ES", "", "Nmm", "First moment of what the interface cuts off, weighted by modulus"),
    Step("EI", "", "Nmm²", "Bending stiffness of the whole section"),
    Step("q", "abs(V) * ES / EI", "N/mm", "Shear flow"),
)
_SHEAR = Step("tau", "q / b", "MPa", "On the glued width")
GLUE = Check(
    "F1",
    "Glue line",
    "Shear flow by beam theory; its use for design is a bondplugin proposal",
    "proposal",
    "extrapolated",
    "tau",
    "tau_d",
    "MPa",
    (*_FLOW, _SHEAR, Step("tau_d", "eta * tau_k / gamma_m", "MPa", "Design shear strength of the adhesive")),
)
_THROAT = Step("tau", "q / (n * a_w * share)", "MPa", "On the throats; share is the welded part of the length")
WELDS = Check(
    "F2",
    "Welds",
    "EN 1993-1-8:2005, 4.5.3.3; to be confirmed",
    "standard",
    "tested",
    "tau",
    "f_vwd",
    "MPa",
    (*_FLOW, _THROAT, Step("f_vwd", "f_u / (sqrt(3) * beta_w * gamma_M2)", "MPa", "Of the weaker part")),
)
STATED_WELDS = replace(WELDS, source="Shear flow by beam theory, and WeldStrength", steps=(*_FLOW, _THROAT))
BOLTS = Check(
    "F3",
    "Bolts",
    "Shear flow by beam theory, and BoltResistance",
    "standard",
    "tested",
    "F_v",
    "F_Rd",
    "N",
    (*_FLOW, Step("F_v", "q * e / n", "N", "Force in one shear plane")),
)
TIMBER = Check(
    "F4",
    "Timber at the glue line",
    "EN 1995-1-1:2004, 6.1.7; the width in a cross layer is a bondplugin proposal",
    "proposal",
    "extrapolated",
    "tau",
    "f_d",
    "MPa",
    (
        *_FLOW,
        Step("b", "", "mm", "The glued width; in a cross layer, widened at 45° through the layers before it"),
        Step("tau", "q / (k_cr * b)", "MPa"),
        Step("f_d", "k_mod * f_k / gamma_M", "MPa", "In shear, or in rolling shear for a cross layer"),
    ),
)
THROAT = Check("R2", "Least weld throat", "EN 1993-1-8:2005, 4.5.2; to be confirmed", "standard", "tested")

_Maker = Callable[[Beam, Flow, Inputs, Settings], Iterator[Outcome]]


def check_section(inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    outcomes, fixing, on_metal = Outcomes(), inputs.get("Fixing", "bonded"), "Surface" in inputs
    by_fixing: dict[str, list[tuple[Check, _Maker]]] = {
        "bonded": [(GLUE, _glue), (TIMBER, _timber)],
        "welded": [(WELDS, _welds)],
        "bolted": [(BOLTS, _bolts)],
    }
    with outcomes.attempt(by_fixing[fixing][0][0]):
        beam = beam_of(inputs, settings)
        on_metal = any(not bar.substance.timber for seam in beam.seams if seam.ours for bar in _pair(beam, seam[:2]))
        flows = worst_flows(beam, inputs)
        for flow in flows:
            for check, make in by_fixing[fixing]:
                if flow.spread is None or check is TIMBER:
                    with outcomes.attempt(check, part=beam.name_of(flow.seam)):
                        outcomes.add(*make(beam, flow, inputs, settings))
        outcomes.add(*_remarks(beam, flows, inputs))
    yield from outcomes
    if fixing == "bonded":
        yield from conditions_of_use(inputs, settings, on_metal=on_metal)
    elif fixing == "welded" and "WeldThroat" in inputs.values:
        throat = inputs.number("WeldThroat")
        message = f"The throat is {throat:g} mm, and must be at least {welds.LEAST_THROAT:g} mm"
        yield Requirement(THROAT, throat >= welds.LEAST_THROAT * (1 - 1e-9), message)


def _pair(beam: Beam, ends: tuple[int, int]) -> list[Bar]:
    return [beam.bars[end] for end in ends]


def _flow(flow: Flow, inputs: Inputs) -> dict[str, Any]:
    V = inputs.actions["V"]
    values = {"V": V, "ES": flow.ES, "EI": flow.EI, "q": np.abs(V) * flow.ES / flow.EI}
    return values | ({"b_ef": flow.b_ef} if flow.b_ef else {})


def glued_width(flow: Flow, inputs: Inputs) -> float:
    return float(min(flow.seam.width, inputs.get("GlueWidth", np.inf)))


def _glue(beam: Beam, flow: Flow, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    adhesive, b = adhesive_of(inputs, settings), glued_width(flow, inputs)
    tau_k, factors = shear_strength(adhesive, inputs.number("BondThickness")), design_factors(adhesive)
    values = _flow(flow, inputs) | factors | {"b": b, "tau_k": tau_k}
    values |= {"tau": values["q"] / b, "tau_d": factors["eta"] * tau_k / factors["gamma_m"]}
    yield Checked(GLUE, values["tau"], values["tau_d"], values, beam.name_of(flow.seam), flow.note)


def _timber(beam: Beam, flow: Flow, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    options, rolling = settings[OPTIONS], flow.spread is not None
    for bar in _pair(beam, flow.seam[:2]):
        timber = bar.substance.timber
        if timber is None or (rolling and not bar.substance.layup):
            continue
        values, service_class = _flow(flow, inputs), int(inputs.number("ServiceClass"))
        # A combination with no stated duration is taken as permanent, which is the worst.
        durations = inputs.actions.load_durations
        factor = np.array([k_mod(duration=each or "permanent", service_class=service_class) for each in durations])
        if None in durations:
            yield Note("LoadDuration is not given for every combination, and is taken as permanent there")
        b = glued_width(flow, inputs)
        b = min(b + (flow.spread or 0.0), max(flow.b_ef or b, b))
        k_cr = options.k_cr if timber.product in ("timber", "glulam") else 1.0
        f_k = timber.f_r_k if rolling else timber.f_v_k
        values |= {"b": b, "k_cr": k_cr, "tau": values["q"] / (k_cr * b), "k_mod": factor, "f_k": f_k}
        values |= {"gamma_M": options.gamma_m_timber, "f_d": factor * f_k / options.gamma_m_timber}
        note = f"{'rolling shear' if rolling else 'shear'} in {bar.name}, {flow.note}"
        yield Checked(TIMBER, values["tau"], values["f_d"], values, beam.name_of(flow.seam), note)
        if timber.remark:
            yield Note(timber.remark)


def _welds(beam: Beam, flow: Flow, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    pair = _pair(beam, flow.seam[:2])
    if any(bar.substance.timber for bar in pair):
        raise RangeError("Timber cannot be welded: correct Fixing")
    a_w, n, share = inputs.number("WeldThroat"), inputs.get("WeldCount", 1), 1.0
    if "WeldCount" not in inputs:
        yield Note("WeldCount is not given, so one weld is taken in each interface; a double fillet is 2")
    if "WeldLength" in inputs or "WeldPitch" in inputs:
        length, pitch = inputs.need("WeldLength", "WeldPitch")
        if length > pitch:
            raise MissingInput("WeldLength exceeds WeldPitch: correct one of them")
        if length < max(30, 6 * a_w):
            raise RangeError("A run shorter than 30 mm or six throats carries no load: lengthen it")
        share = length / pitch
    values = _flow(flow, inputs) | {"a_w": a_w, "n": n, "share": share}
    values["tau"] = values["q"] / (n * a_w * share)
    if "WeldStrength" in inputs:
        check, strength = STATED_WELDS, {"f_vwd": inputs.number("WeldStrength")}
    else:
        check, strength = WELDS, min((_weld_strength(bar, settings) for bar in pair), key=lambda item: item["f_vwd"])
    yield Checked(check, values["tau"], strength["f_vwd"], values | strength, beam.name_of(flow.seam), flow.note)


def _weld_strength(bar: Bar, settings: Settings) -> dict[str, float]:
    grade = bar.substance.metal
    try:
        beta_w = welds.beta_w(grade=grade.name if grade else "")
    except RangeError:
        grade = None
    if grade is None:
        raise MissingInput(
            f"The grade of {bar.name} gives no weld strength: give one from S235 to S460, or WeldStrength"
        )
    y_0, z_0, y_1, z_1 = bar.bounds
    thickness = min(y_1 - y_0, z_1 - z_0, grade.strengths[-1][0])  # an upper bound for a profile
    values = {"f_u": grade.f_u(thickness), "beta_w": beta_w, "gamma_M2": settings[OPTIONS].gamma_m2}
    return values | {"f_vwd": welds.f_vw_d(**values)}


def _bolts(beam: Beam, flow: Flow, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    (e, F_Rd), n = inputs.need("BoltSpacing", "BoltResistance"), inputs.get("BoltCount", 1)
    if "BoltCount" not in inputs:
        yield Note("BoltCount is not given, so one bolt is taken in each interface at each spacing")
    values = _flow(flow, inputs) | {"e": e, "n": n, "F_Rd": F_Rd}
    values["F_v"] = values["q"] * e / n
    yield Checked(BOLTS, values["F_v"], F_Rd, values, beam.name_of(flow.seam), flow.note)


def _remarks(beam: Beam, flows: list[Flow], inputs: Inputs) -> Iterator[Outcome]:
    seams = [flow for flow in flows if flow.spread is None]
    worst = max(seams, key=lambda flow: flow.ES / flow.EI)
    if worst.b_ef:
        how = (
            "as stated"
            if "EffectiveWidth" in inputs
            else "the width within the rib's share that is worst for the joint"
        )
        yield Note(f"The panel's effective width is {worst.b_ef:.0f} mm, {how}")
        yield Derived("EffectiveWidth", worst.b_ef, Quantity.LENGTH, "Of the panel, in the governing case")
    axis = inputs.get("ShearAxis", "z")
    if axis != "both" and not worst.b_ef and not worst.note.startswith(f"V along {axis}"):
        yield Note(
            f"A shear force along {axis} causes no shear flow between these parts, so V is taken along the stiffer axis"
        )
    start, end = min(bar.extent[0] for bar in beam.bars), max(bar.extent[1] for bar in beam.bars)
    for bar in beam.bars:
        if not bar.grains and np.isfinite(end) and max(bar.extent[0] - start, end - bar.extent[1]) > beam.depth:
            yield Note(f"{bar.name} stops within the beam: shear flow does not verify the anchorage of its ends")
    with suppress(MissingInput):
        q = float(_flow(worst, inputs)["q"].max())
        yield Derived("ShearFlow", q, Quantity.FORCE_PER_LENGTH, "The largest in any interface")
    with suppress(MissingInput):
        mass = sum(
            bar.area
            * bar.substance.density
            * (np.ptp(bar.extent) if np.isfinite(end) else inputs.number("MemberLength"))
            for bar in beam.bars
            if bar.connector
        )
        yield Derived("SteelMass", float(mass), Quantity.NUMBER, "kg, of the connectors")
    with suppress(MissingInput):
        if inputs.get("Fixing") == "bonded":
            length, t_a = inputs.need("MemberLength", "BondThickness")
            volume = sum(glued_width(flow, inputs) for flow in seams) * length * t_a
            yield Derived("AdhesiveVolume", volume / 1e6, Quantity.NUMBER, "litres")
        else:
            yield Derived("AdhesiveVolume", 0.0, Quantity.NUMBER, "litres")
