"""Speed and sensitivity of the bond-line model, over the panels of tests/reference/bond-solid-fe.json.

    OPENBLAS_NUM_THREADS=1 python benchmarks/bond_line.py [--ccx]

With --ccx it also runs the first solid model, for a ratio of CPU times in one run.
"""

import json
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from bond_solid_fe import RESULTS, STRENGTHS, run

from bondplugin.mechanics.bond_criterion import utilisation
from bondplugin.mechanics.stiffener_bond import BondedPanel, PanelLoad, analyse
from bondplugin.mechanics.stiffener_bond_panel import design_imperfections


def design(panel: BondedPanel, load: PanelLoad, refinement: float = 1.0) -> tuple[float, float]:
    """The utilisation under the worst of the four design imperfections, and the CPU seconds taken."""
    start = time.process_time()
    found = analyse(panel, load, design_imperfections(panel, load), refinement=refinement)
    return utilisation(sigma=found.peel, tau=found.shear, **STRENGTHS).max(), time.process_time() - start


def main() -> None:
    cases = [case for case in json.loads(RESULTS.read_text())["cases"] if "mesh" not in case["inputs"]]
    panels = [(BondedPanel(**case["inputs"]["panel"]), PanelLoad(**case["inputs"]["load"])) for case in cases]
    design(*panels[0])  # imports scipy
    u, seconds = np.array([design(*each) for each in panels]).T
    print(f"{len(panels)} panels, four imperfections each")
    print(f"CPU ms: median {1e3 * np.median(seconds):.0f}, most {1e3 * seconds.max():.0f}")
    print(f"under 50 ms: {(seconds < 0.05).sum()}")
    refined = np.array([design(*each, refinement=2)[0] for each in panels]) / u
    clamped = np.array([design(replace(panel, ends_clamped=True), load)[0] for panel, load in panels]) / u
    for name, r in (("refinement 2", refined), ("clamped ends", clamped)):
        print(f"utilisation with {name}, as a ratio: {r.min():.2f} to {r.max():.2f}, median {np.median(r):.2f}")
    if "--ccx" in sys.argv:
        with tempfile.TemporaryDirectory() as folder:
            solid = run(cases[0], Path(folder))["cpu_seconds"]
        print(f"{cases[0]['id']}: CalculiX takes {solid} s for one imperfection, {solid / seconds[0]:.0f} times longer")


if __name__ == "__main__":
    main()
