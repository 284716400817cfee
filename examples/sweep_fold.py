"""Sweeps a ridge joint over fold angle and spacing: `python examples/sweep_fold.py`. Needs the extra "plot".

Writes sweep_fold.csv and sweep_fold.png. The loads are per length of ridge, so each plate's share follows the spacing.
A flatter fold carries the same downward load with larger forces in its panels. Every input is made up.
"""

import csv
import math

from matplotlib.figure import Figure

from bondplugin import check_joint

ANGLES = range(20, 121, 5)  # by which one panel turns out of the other's plane
SPACINGS = {400: "#0072B2", 600: "#009E73", 800: "#E69F00", 1000: "#CC79A7"}  # mm: the colour of its curve
PLATE = {"Width": 280, "Thickness": 5, "BondedDepth": 75, "FreeLength": 20, "Grade": "S355", "Surface": "ground"}
BOND = {"Adhesive": "Purbond CR 421", "BondThickness": 1, "ServiceClass": 1, "Temperature": 30, "SlotGrain": "end"}
PANEL = {"Layup": "30-30-30", "MemberGrade": "CL24h", "Eccentricity": 0, "CornerDistance": 600, "TimberDepth": 2000}
LOADS = {"RidgeLoad": "20 kN/m", "Q": "1.5 kN/m", "T": "16 kN/m", "LoadDuration": "short"}


def point(angle: float, spacing: float) -> dict:
    joint = check_joint("folded_plate", FoldAngle=angle, Spacing=spacing, actions=LOADS, **PLATE, **BOND, **PANEL)
    verdict = {"status": joint.status, "utilisation": joint.utilisation, "governing_check": joint.governing_check}
    return {"fold_angle": angle, "spacing": spacing, **verdict}


def plot(rows: list[dict], path: str) -> None:
    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for spacing, colour in SPACINGS.items():
        # A joint that is not fully checked has no utilisation, and leaves a gap in its curve.
        ratios = [row["utilisation"] or math.nan for row in rows if row["spacing"] == spacing]
        axes.plot(ANGLES, ratios, "o-", color=colour, markersize=3, label=f"{spacing} mm")
    axes.axhline(1, color="black", linewidth=1, linestyle="--")
    axes.set(xlabel="Fold angle [°]", ylabel="Utilisation", title="Glued-in ridge plate in 3 × 30 CLT", ylim=(0, None))
    axes.legend(title="Spacing")
    axes.grid(alpha=0.3)
    figure.savefig(path, dpi=130)


def main() -> None:
    rows = [point(angle, spacing) for spacing in SPACINGS for angle in ANGLES]
    with open("sweep_fold.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    plot(rows, "sweep_fold.png")
    for spacing in SPACINGS:
        passing = [row["fold_angle"] for row in rows if row["spacing"] == spacing and row["status"] == "PASS"]
        print(f"{spacing} mm passes at: {', '.join(map(str, passing)) or 'no angle'}")


if __name__ == "__main__":
    main()
