"""How the buckling checks with their formulas compare with the finite strip solver, on seeded random panels.

    OPENBLAS_NUM_THREADS=1 python benchmarks/stiffener_formulas.py [PANELS]

Each panel is 2000 × 12 in S235, with one welded flat. The default is 200 panels.
"""

import math
import sys

import numpy as np

import bondplugin
from bondplugin.mechanics import sections
from bondplugin.mechanics.finite_strip import Panel, Stiffener, Stresses, buckle

B, T = 2000.0, 12.0
FIXED = {"PanelWidth": B, "PanelThickness": T, "Grade": "S235", "MemberGrade": "S235", "Fixing": "welded", "EndGap": 0}
FIXED |= {"StiffenerShape": "flat", "TransverseSupport": "rigid", "PositiveStress": "tension", "EndPost": "rigid"}


def compare(a: float, y: float, h: float, psi: float, tau: float) -> tuple[float, float]:
    """Our lowest critical factor over the solver's, and the utilisation with the solver forced over the default."""
    inputs = FIXED | {"PanelLength": a, "StiffenerPosition": y, "StiffenerHeight": h, "StiffenerThickness": h / 10}
    actions = {"SigmaTop": -100.0, "SigmaBottom": -100 * psi, "Tau": tau}
    default, forced = (
        [row for row in joint.checks if row.id in ("B1", "B2")]
        for joint in (
            bondplugin.check_joint("stiffener", actions=actions, config=config, **inputs)
            for config in (None, {"stiffeners": {"critical_stress": "solver"}})
        )
    )
    panel = Panel(a=a, b=B, t=T, E=210000.0, nu=0.3, stiffeners=(Stiffener(y, sections.flat(h=h, tw=h / 10)),))
    lowest = buckle(panel, Stresses(sigma_1=-100.0, sigma_2=-100 * psi, tau=tau)).alpha_cr
    ours = min(row.values.get("alpha_cr", math.inf) for row in default)
    return ours / lowest, max(row.utilisation for row in forced) / max(row.utilisation for row in default)


def main(count: int) -> None:
    random = np.random.default_rng(1)
    panels = random.uniform([0.6 * B, 0.15 * B, 60, -1, -50], [4 * B, 0.5 * B, 220, 1, 50], (count, 5))
    panels[:, 4] = panels[:, 4].clip(0)  # half of them have no shear
    ratios = np.array([compare(*panel) for panel in panels.tolist()]).T
    names = ("lowest alpha_cr of B1 and B2 over the solver's", "utilisation with the solver forced over the default")
    for name, ratio in zip(names, ratios, strict=True):
        print(f"{name}: {ratio.min():.2f} to {ratio.max():.2f}, median {np.median(ratio):.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
