"""D1: whether the plate yields well before anything brittle breaks. A bondplugin proposal. N, mm and MPa."""

import math
from functools import lru_cache

import numpy as np

from bondplugin.connections.glued_in_plates import bond, timber
from bondplugin.connections.glued_in_plates.leg import Slot
from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.model.outcomes import Check, Step

D1 = Check("D1", "Ductility", "bondplugin proposal", "proposal", "untested", "R_over", "R_brittle", "N")
OVERSTRENGTH = {"tension": 1.6, "shear": 2.1}

_GIVEN = (
    Step("b_net", "", "mm", "width less the holes"),
    Step("f_y", "", "MPa", "yield strength of the plate"),
    Step("gamma_Rd", "", "", "overstrength factor"),
    Step("R_brittle", "", "N", "least characteristic resistance of the bond and of T1 to T4"),
    Step("R_over", "gamma_Rd * R_y", "N", "what the plate may reach"),
)
STEPS = {
    "tension": Steps(*_GIVEN, Step("R_y", "b_net * t_p * f_y", "N", "yield of the plate in tension")),
    "shear": Steps(*_GIVEN, Step("R_y", "b_net * t_p * f_y / sqrt(3)", "N", "yield of the plate in shear")),
}


@lru_cache(maxsize=1024)
def hierarchy(slot: Slot, model: bond.BondModel, *, f_y: float, lever: float) -> dict[str, Values]:
    """The working of D1 for pure tension, and for pure shear that applies `lever` from the mouth."""
    unit = {"N": np.array([1.0, 0.0]), "V_y": np.array([0.0, 1.0]), "M_z": np.array([0.0, lever])}
    checks, values = timber.in_plane(slot, unit, 1.0)
    values |= unit
    ratios = [values[check.demand] / values[check.resistance] for check in checks]
    ratios.append(bond.utilisation(slot, model, unit, k_mod=1.0, gamma=1.0)[0]["eta_G"])
    plate = slot.plate
    given = {"b_net": plate.b_net, "t_p": plate.t_p, "f_y": f_y}
    R_y = plate.b_net * plate.t_p * f_y
    return {
        mode: given | {"gamma_Rd": gamma, "R_y": R, "R_over": gamma * R, "R_brittle": float(1 / worst)}
        for (mode, gamma), R, worst in zip(
            OVERSTRENGTH.items(), (R_y, R_y / math.sqrt(3)), np.max(ratios, axis=0), strict=True
        )
    }
