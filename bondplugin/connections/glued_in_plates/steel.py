"""The plate: S1 to S4, after EN 1993-1-1:2005, on the net section where there are holes.

Each function takes the forces at the mouth by symbol and returns its own working by symbol. N is positive in tension
and the other forces are magnitudes. N, mm and MPa.
"""

import math
from functools import lru_cache

import numpy as np

from bondplugin.codes import en1993_1_1_2005 as ec3
from bondplugin.connections.glued_in_plates.leg import Plate
from bondplugin.connections.glued_in_plates.working import Steps, Values
from bondplugin.model.outcomes import Check, Step

S1 = Check("S1", "Plate in tension", "EN 1993-1-1, 6.2.3", "standard", "extrapolated", "N_t", "N_tRd", "N")
S2 = Check(
    "S2",
    "Plate section at the mouth",
    "EN 1993-1-1, 6.2.1, with the mean shear stress",
    "standard",
    "extrapolated",
    "sigma_eq",
    "sigma_Rd",
    "MPa",
)
S3 = Check(
    "S3",
    "Buckling of the free length",
    "bondplugin proposal, after EN 1993-1-1, 6.3.1",
    "proposal",
    "untested",
    "eta_S3",
    "1",
)
S4 = Check("S4", "Shear buckling of the free length", "EN 1993-1-1, 6.2.6(6), with η = 1.2", "standard", "untested")

STEPS = Steps(
    Step("f_y", "", "MPa", "yield strength of the plate"),
    Step("f_u", "", "MPa", "tensile strength of the plate"),
    Step("gamma_M0", "", "", "partial factor for yield"),
    Step("gamma_M1", "", "", "partial factor for buckling"),
    Step("gamma_M2", "", "", "partial factor for rupture"),
    Step("b_net", "", "mm", "width less the holes"),
    Step("W_z", "", "mm³", "net section modulus in the plate's plane; t_p b²/6 with no holes"),
    Step("l_f", "", "mm", "free length"),
    Step("K", "", "", "buckling length factor"),
    Step("m", "", "", "glued ends of the free length"),
    Step("A_net", "b_net * t_p", "mm²", "net section"),
    Step("N_t", "max(N, 0)", "N", "tension in the leg"),
    Step("N_tRd", "min(b * t_p * f_y / gamma_M0, 0.9 * A_net * f_u / gamma_M2)", "N", "yield or rupture"),
    Step("sigma_M", "6 * M_y / (b_net * t_p**2) + M_z / W_z", "MPa", "bending stress"),
    Step(
        "sigma_eq",
        "sqrt((abs(N) / A_net + sigma_M) ** 2 + 3 * (V_y**2 + V_z**2) / A_net**2)",
        "MPa",
        "equivalent stress",
    ),
    Step("sigma_Rd", "f_y / gamma_M0", "MPa", "design yield strength"),
    Step("L_cr", "K * (l_f + m / beta_z)", "mm", "buckling length; fixity lies 1/β_z inside the slot"),
    Step("N_cr", "pi**2 * E_p * b_net * t_p**3 / (12 * L_cr**2)", "N", "critical force"),
    Step("lambda_bar", "sqrt(A_net * f_y / N_cr)", "", "slenderness"),
    Step("Phi", "0.5 * (1 + 0.49 * (lambda_bar - 0.2) + lambda_bar**2)", "", "for curve c"),
    Step("chi", "min(1, 1 / (Phi + sqrt(Phi**2 - lambda_bar**2)))", "", "reduction factor, EN 1993-1-1, (6.49)"),
    Step("N_c", "max(-N, 0)", "N", "compression in the leg"),
    Step(
        "eta_S3",
        "gamma_M1 * (N_c / (chi * A_net * f_y) + sigma_M / (f_y * max(1 - N_c / N_cr, 0.001))) if N_c > 0 else 0",
        "",
        "compression and amplified bending; the first term alone exceeds 1 from N_cr on",
    ),
)


def section(plate: Plate, forces: Values, *, f_y: float, f_u: float, gamma_M0: float, gamma_M2: float) -> Values:
    """S1 and S2."""
    b_net, t_p, W_z = plate.b_net, plate.t_p, plate.W_z
    A_net = b_net * t_p
    sigma_M = forces["M_y"] * (6 / (b_net * t_p**2)) + forces["M_z"] / W_z
    shear = np.hypot(forces["V_y"], forces["V_z"]) * (math.sqrt(3) / A_net)
    given = {"f_y": f_y, "f_u": f_u, "gamma_M0": gamma_M0, "gamma_M2": gamma_M2, "b_net": b_net, "W_z": W_z}
    return given | {
        "A_net": A_net,
        "N_t": np.maximum(forces["N"], 0.0),
        "N_tRd": min(plate.b * t_p * f_y / gamma_M0, 0.9 * A_net * f_u / gamma_M2),
        "sigma_M": sigma_M,
        "sigma_eq": np.hypot(abs(forces["N"]) / A_net + sigma_M, shear),
        "sigma_Rd": f_y / gamma_M0,
    }


def buckling(plate: Plate, values: Values, *, l_f: float, K: float, m: int, beta_z: float, gamma_M1: float) -> Values:
    """S3. `values` holds the forces and the working of `section`."""
    f_y, N_c = values["f_y"], np.maximum(-values["N"], 0.0)
    strut = _strut(plate, f_y, K * (l_f + m / beta_z))
    eta = N_c / (strut["chi"] * values["A_net"] * f_y)
    eta = eta + values["sigma_M"] / (f_y * np.maximum(1 - N_c / strut["N_cr"], 0.001))
    given = {"l_f": l_f, "K": K, "m": m, "gamma_M1": gamma_M1}
    return strut | given | {"N_c": N_c, "eta_S3": np.where(N_c > 0, gamma_M1 * eta, 0.0)}


@lru_cache(maxsize=1024)
def _strut(plate: Plate, f_y: float, L_cr: float) -> Values:
    N_cr = math.pi**2 * plate.E_p * plate.b_net * plate.t_p**3 / (12 * L_cr**2)
    slenderness = ec3.lambda_bar(f_y=f_y, sigma_cr=N_cr / (plate.b_net * plate.t_p))
    alpha = ec3.IMPERFECTION_FACTORS["c"]
    chi = ec3.chi(lambda_bar=slenderness, alpha=alpha)
    Phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)  # for the calculation sheet
    return {"L_cr": L_cr, "N_cr": N_cr, "lambda_bar": slenderness, "Phi": Phi, "chi": chi}


def longest_free_length(plate: Plate, *, f_y: float) -> float:
    """S4: the free length up to which shear buckling needs no check. The limit b is our proposal."""
    return min(60 * ec3.epsilon(f_y=f_y) * plate.t_p, plate.b)
