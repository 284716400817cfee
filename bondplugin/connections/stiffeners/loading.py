"""The panel's stresses in each combination, in every reading that the inputs leave open."""

from collections.abc import Sequence
from typing import NamedTuple

from bondplugin.connections.stiffeners.bay import Bay
from bondplugin.model.inputs import Inputs, MissingInput

_TIE = 2.0  # mm


class Stress(NamedTuple):
    """Compression is positive. `top` is the longitudinal stress at y = 0 and `bottom` that at y = b."""

    top: float
    bottom: float
    sigma_z: float = 0.0
    tau: float = 0.0  # its size

    def at(self, share: float) -> float:
        return self.top + (self.bottom - self.top) * share

    @property
    def sigma_1(self) -> float:
        return max(self.top, self.bottom)

    @property
    def sigma_2(self) -> float:
        return min(self.top, self.bottom)


class Reading(NamedTuple):
    stress: Stress
    note: str


Readings = Sequence[Sequence[Reading]]  # for each combination


def read_stresses(inputs: Inputs, bay: Bay) -> Readings:
    actions = inputs.actions
    top, bottom, first, second, sigma_z, tau = (
        actions[name].tolist() for name in ("SigmaTop", "SigmaBottom", "Sigma1", "Sigma2", "SigmaZ", "Tau")
    )
    if not any(map(any, (top, bottom, first, second, sigma_z, tau))):
        raise MissingInput("The panel has no stress: give SigmaTop and SigmaBottom, SigmaZ or Tau")
    positive, level = inputs.get("PositiveStress"), inputs.get("LevelEdges")
    signs = {"compression": 1.0, "tension": -1.0}
    readings = []
    for i, combination in enumerate(actions.combinations):
        if (top[i] or bottom[i]) and (first[i] or second[i]):
            raise MissingInput(f"{combination} gives both SigmaTop or SigmaBottom and Sigma1 or Sigma2: keep one pair")
        if first[i] or second[i]:
            pair, name, orders = (first[i], second[i]), "Sigma1", _orders_of_edge_1(bay, level)
        else:
            pair, name, orders = (top[i], bottom[i]), "SigmaTop", (1, -1) if level else (1,)
        found: dict[Stress, str] = {}
        for meaning in (positive,) if positive else signs:
            for order in orders:
                x_0, x_b = (signs[meaning] * value + 0.0 for value in pair[::order])
                notes = [] if positive else [f"positive read as {meaning}"]
                if len(orders) > 1:
                    notes.append(f"{name} at y = {'0' if order == 1 else 'b'}")
                found.setdefault(Stress(x_0, x_b, signs[meaning] * sigma_z[i] + 0.0, abs(tau[i])), ", ".join(notes))
        readings.append([Reading(*item) for item in found.items()])
    return readings


def _orders_of_edge_1(bay: Bay, level: bool | None) -> tuple[int, ...]:
    """1 if edge 1 is at y = 0, and -1 if it is at y = b."""
    if not bay.lines:
        return (1, -1)
    lead = bay.lines[-1].b_2 - bay.lines[0].b_1
    if lead > _TIE:
        return (1,)
    # On an upright panel whose stiffener is nearer the bottom, many would still call the top edge 1.
    return (-1,) if lead < -_TIE and level else (1, -1)
