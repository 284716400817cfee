"""The bond-line model against our own solid CalculiX models."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from bondplugin.mechanics.bond_criterion import utilisation
from bondplugin.mechanics.stiffener_bond import BondedPanel, BondStresses, Imperfection, PanelLoad, analyse
from bondplugin.mechanics.stiffener_bond_range import MODEL_FACTOR
from tests.validation import Comparison, cases

TITLE = "Bond line of a stiffener: solid finite elements"
REFERENCE = "bond-solid-fe"
NOT_COMPUTED = {}
STRENGTHS = {"R_sigma": 41.0, "R_tau": 21.8}


@dataclass(frozen=True)
class Row:
    case: str
    fe: dict
    stresses: BondStresses

    @property
    def defines_range(self):
        """Whether this is a panel of the kind that may pass, on the standard mesh."""
        return "mesh" not in cases(REFERENCE)[self.case]["inputs"]

    @property
    def model(self):
        peel, shear = self.stresses.peel, self.stresses.shear
        return {"peel": peel.max(), "shear": shear.max(), "u": utilisation(sigma=peel, tau=shear, **STRENGTHS).max()}

    @property
    def ratios(self):
        return {key: value / self.fe[key] for key, value in self.model.items()}


@cache
def rows():
    found = []
    for name, case in cases(REFERENCE).items():
        given = case["inputs"]
        panel, load = BondedPanel(**given["panel"]), PanelLoad(**given["load"])
        found.append(Row(name, case["expected"], analyse(panel, load, [Imperfection(**given["imperfection"])])))
    return found


def comparisons():
    """The deflection, which shows that both solve the same problem. The stresses are in the introduction's table."""
    for row in rows():
        ours = float(row.stresses.midspan_deflection[0])
        yield Comparison(
            row.case, "midspan deflection", row.fe["midspan_deflection"], ours, "CalculiX", rel=0.25, abs=0.05
        )


def summary():
    ratios = [row.ratios for row in rows() if row.defines_range]
    lines = ["| Model / FE | Least | Mean | Greatest | Within 25 % |", "|---|--:|--:|--:|--:|"]
    for key, name in (("peel", "Peak peel"), ("shear", "Peak shear"), ("u", "Utilisation")):
        r = np.array([each[key] for each in ratios])
        lines.append(
            f"| {name} | {r.min():.2f} | {r.mean():.2f} | {r.max():.2f} | {(abs(r - 1) <= 0.25).sum()} of {len(r)} |"
        )
    return lines


def introduction(folder):
    lines = [
        "The [bond-line model](../bond-line-model.md) beside solid models of the same panels, with the same "
        f"imperfection and before the model factor of {MODEL_FACTOR}. Stresses are peaks over the bond line's "
        "mid-plane, in MPa; *u* is the utilisation for strengths of 41.0 and 21.8 MPa. Ratios that miss 25 % are bold. "
        "The summary covers the panels that define the range, which are those on the standard mesh.",
        "",
        *summary(),
        "",
        "| Case | Mesh | a × b × t | Section | Gap | Bond | σ1, σ2, τ | Bow | FE peel | on the edge | FE shear "
        "| Model / FE: peel | shear | u |",
        "|---|---|---|---|--:|--:|---|--:|--:|--:|--:|--:|--:|--:|",
    ]
    for row in rows():
        p, load = row.stresses.panel, row.stresses.load
        cells = [
            row.case,
            cases(REFERENCE)[row.case]["inputs"].get("mesh", "standard"),
            f"{p.a:g} × {p.b:g} × {p.t:g}",
            " × ".join(f"{size:g}" for size in (p.height, p.width, p.wall) if size),
            f"{p.gap:g}",
            f"{p.t_a:g}",
            f"q = {load.q:g}" if load.q else f"{load.sigma_1:g}, {load.sigma_2:g}, {load.tau:g}",
            f"{row.stresses.imperfections[0].bow:+.1f}",
            *(f"{row.fe[key]:.1f}" for key in ("peel", "peel_on_edge", "shear")),
            *(f"{r:.2f}" if abs(r - 1) <= 0.25 else f"**{r:.2f}**" for r in row.ratios.values()),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"
