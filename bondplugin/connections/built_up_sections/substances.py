"""What each part of a built-up section is made of."""

from dataclasses import dataclass, replace

from bondplugin.connections.metal_parts import MetalPart
from bondplugin.connections.timber_use import is_cross_laminated, timber_of
from bondplugin.inputs.settings import Settings
from bondplugin.materials.steel import E_STEEL, Metal, metal
from bondplugin.materials.timber import Timber
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.parts import METALS, TIMBERS


@dataclass(frozen=True)
class Substance:
    """A metal, whose grade may be unknown, or a timber. Only CLT has a layup."""

    E: float
    metal: Metal | None = None
    timber: Timber | None = None
    layup: tuple[float, ...] = ()
    density: float = 0.0  # of a metal


def substance_of(inputs: Inputs, settings: Settings, *, member: bool) -> Substance:
    prefix = "Member" if member else ""
    kind, grade = inputs.get(f"{prefix}Material"), inputs.get(f"{prefix}Grade")
    if kind is None and grade is None:
        raise MissingInput(f"{prefix}Grade is missing: give it, as S235, GL24h or CL24h")
    known = metal(grade or "") if kind not in TIMBERS else None
    if known or kind in METALS:
        plain_steel = known is None and kind == "steel" and "ElasticModulus" not in inputs
        part = MetalPart(inputs, prefix)
        return Substance(E_STEEL if plain_steel else part.E, metal=known, density=part.density)
    if kind is not None and kind not in TIMBERS:
        raise RangeError(f"A part is of {kind}; built-up sections are covered in metal and timber only")
    if not member:
        inputs.need("Grade")
        own = {f"Member{name}": inputs.values[name] for name in ("Grade", "Material") if name in inputs.values}
        inputs = replace(inputs, values=own, unusable={})
    timber = timber_of(inputs, settings)
    crossed = is_cross_laminated(inputs) or timber.product == "clt"
    if crossed and not member:
        raise RangeError("CLT is covered as the panel on a rib, which is the member, and not as the connector")
    return Substance(timber.E_0, timber=timber, layup=tuple(inputs.need("Layup")[0]) if crossed else ())
