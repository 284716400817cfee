"""By-products of a joint with glued-in plates: springs for the structural model, ductility and quantities."""

import math
from collections.abc import Sequence

from bondplugin.codes.en1995_1_1_2004 import K_u
from bondplugin.connections.glued_in_plates import bond, loading
from bondplugin.connections.glued_in_plates.leg import Slot
from bondplugin.materials.steel import DENSITY_STEEL
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.fields import Quantity
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Derived


def derived(
    kind: str, inputs: Inputs, legs: Sequence[tuple[Inputs, tuple[Slot, ...], set[str] | None]], notes: list[str]
) -> list[Derived]:
    """`legs` holds each leg's inputs, its possible slots, and the modes in which it is ductile."""
    try:
        bare = [loading.free_length(kind, leg).per_leg for leg, _, _ in legs]
        line, spacing = inputs.get("LineLength"), inputs.get("Spacing")
    except (MissingInput, RangeError):
        return []  # The checks have named what is lacking.
    if not all(slots for _, slots, _ in legs):
        return []
    slots = [slots[0] for _, slots, _ in legs]
    found = _quantities(slots, bare, math.ceil(line / spacing - 1e-6) if line and spacing else 1)
    if all(modes is not None for _, _, modes in legs):
        modes = sorted(set.intersection(*(modes or set() for _, _, modes in legs)))
        verdict = f"ductile in {' and '.join(modes)}" if modes else "brittle"
        found.append(Derived("Ductility", verdict, Quantity.TEXT, "Whether the plate yields first, by check D1"))
    if any(len(slots) > 1 for _, slots, _ in legs):
        notes.append("No slip modulus is given, as it depends on the slot's grain.")
        return found
    return found + _springs(slots, bare)


def _springs(slots: Sequence[Slot], bare: Sequence[float]) -> list[Derived]:
    """The legs and the bare plate act in series."""
    along = across = 0.0
    for slot, length in zip(slots, bare, strict=True):
        (K_x, K_y), plate = bond.slip_moduli(slot), slot.plate
        area = plate.b_net * plate.t_p
        along += 1 / K_x + length / (plate.E_p * area)
        across += 1 / K_y + 1.2 * length / (plate.G_p * area) + length**3 / (1.5 * plate.E_p * plate.W_z * plate.b)
    springs = []
    for axis, K_ser, way in (("X", 1 / along, "along its legs"), ("Y", 1 / across, "along the edge")):
        meaning = f"of one connector {way}; try half and double"
        springs += [
            Derived(f"SlipModulus{axis}", K_ser, Quantity.FORCE_PER_LENGTH, f"K_ser {meaning}"),
            Derived(f"SlipModulus{axis}Ultimate", K_u(K_ser=K_ser), Quantity.FORCE_PER_LENGTH, f"K_u {meaning}"),
        ]
    return springs


def _quantities(slots: Sequence[Slot], bare: Sequence[float], connectors: int) -> list[Derived]:
    steel = adhesive = 0.0
    for slot, length in zip(slots, bare, strict=True):
        plate = slot.plate
        holes = plate.holes.area * plate.t_p if plate.holes else 0.0
        steel += plate.b * plate.t_p * (plate.l + length) - holes
        adhesive += 2 * plate.b * plate.l * slot.t_a + holes
    return [
        Derived("SteelMass", connectors * steel * DENSITY_STEEL, Quantity.NUMBER, "kg, without flanges and hinges"),
        Derived("AdhesiveVolume", connectors * adhesive / 1e6, Quantity.NUMBER, "litres, without waste"),
    ]
