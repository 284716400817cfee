"""The failure loads of Virgolini (2017), Annex B, beside the characteristic resistance of check G1."""

import math
from dataclasses import dataclass
from functools import cache

from bondplugin.codes.en14358_2016 import characteristic
from bondplugin.connections.glued_in_plates import bond
from bondplugin.connections.glued_in_plates.leg import Plate, Slot, layers_at_slot
from bondplugin.materials.steel import metal
from bondplugin.materials.timber import BEECH_LVL, C24, CL24H
from tests.validation import cases

CALIBRATION = "calibration"
SAME_TIMBER = "not independent: the calibration specimens' other ends"
INDEPENDENT = "not used in the calibration"
EXCLUDED = "outside the method"
COLOURS = {CALIBRATION: "#0072B2", SAME_TIMBER: "#56B4E9", INDEPENDENT: "#009E73", EXCLUDED: "#D55E00"}


@dataclass(frozen=True)
class Specimen:
    case: str
    group: str
    role: str
    load: float
    R_k: float


def loads(given):
    """The failure loads of one case, kN."""
    if "specimens_F_max_kN" in given:
        return [load for load in given["specimens_F_max_kN"].values() if load is not None]
    return [given.get("F_max_annex_kN") or given["F_max_kN"]]


def slot_of(given):
    grade = metal(given.get("plate", "S355"))
    plate = Plate(b=given["b_mm"], l=given["l_mm"], t_p=5.0, E_p=grade.E, G_p=grade.G)
    if "slot_type" in given:
        grain, layers = given["slot_type"].removesuffix("-grain"), layers_at_slot((30, 30, 30), 7.0)
        return Slot(plate=plate, t_a=1.0, h=90.0, grain=grain, timber=CL24H, layers=layers)
    return Slot(plate=plate, t_a=1.0, h=60.0, grain="end", timber=BEECH_LVL if "beech" in given["timber"] else C24)


def resistance(given):
    """The machine load, kN, at which G1 is 1 with k_mod = γ_M = 1."""
    forces = {"N": 1e3, "V_y": 0.0, "M_z": 0.0}
    if "load_angle_deg" in given:
        angle, half_gap = math.radians(given["load_angle_deg"]), 2.5
        forces = {"N": -1e3 * math.sin(angle), "V_y": 1e3 * math.cos(angle), "M_z": 1e3 * math.cos(angle) * half_gap}
    return 1 / bond.utilisation(slot_of(given), bond.BondModel(), forces, k_mod=1.0, gamma=1.0)[0]["eta_G"]


def _group(series, given):
    if series == "05":
        return f"05 CLT shear, {given['slot_type']} slot" + (", b = 150" if given["b_mm"] == 150 else ""), CALIBRATION
    wood = "beech LVL" if "beech" in given["timber"] else "spruce"
    name = f"{series} {wood}, {given['configuration'][:9]}"
    if given["plate"].startswith("Al"):
        return f"{name}, aluminium", EXCLUDED
    if given["surface"] == "untreated":
        return f"{name}, untreated steel", EXCLUDED
    return f"{name}, treated steel", {"06": CALIBRATION, "07": SAME_TIMBER}.get(series, INDEPENDENT)


@cache
def specimens():
    """Annex B's 182 loads, and the shear pre-test."""
    return tuple(
        Specimen(id, *_group(id[1:3], case["inputs"]), load, resistance(case["inputs"]))
        for id, case in cases("glued-in-plates").items()
        if id.startswith("s0")
        for load in loads(case["inputs"])
    )


def groups():
    found = {}
    for specimen in sorted(specimens(), key=lambda one: (list(COLOURS).index(one.role), one.group)):
        found.setdefault(specimen.group, []).append(specimen)
    return found


def table():
    lines = [
        "| Series | Part played | Tests | R_k [kN] | R_k / mean | R_k / least | R_k / EN 14358 value | Below R_k |",
        "|---|---|---|---|---|---|---|---|",
    ]
    for name, group in groups().items():
        margins = [one.load / one.R_k for one in group]
        R_k = " or ".join(sorted({f"{one.R_k:.1f}" for one in group}))
        fractile = f"{1 / characteristic(margins).value:.2f}" if len(group) > 2 else "too few"
        lines.append(
            f"| {name} | {group[0].role} | {len(group)} | {R_k} | {len(group) / sum(margins):.2f} | "
            f"{1 / min(margins):.2f} | {fractile} | {sum(margin < 1 for margin in margins)} |"
        )
    return "\n".join(lines)


def plot(path):
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 6), layout="constrained")
    axes, labelled = figure.subplots(), set()
    for row, group in enumerate(groups().values()):
        role = group[0].role
        rows = [row + 0.1 * (number % 5 - 2) * (len(group) > 4) for number in range(len(group))]
        style = {"color": COLOURS[role], "marker": "x" if role == EXCLUDED else "o", "s": 16}
        axes.scatter([one.load / one.R_k for one in group], rows, label=None if role in labelled else role, **style)
        labelled.add(role)
    axes.axvline(1.0, color="black", linewidth=1)
    axes.set_yticks(range(len(groups())), list(groups()))
    axes.set(xlim=(0, None), xlabel="Failure load / characteristic resistance of G1 (below 1 is unsafe)")
    axes.invert_yaxis()
    axes.grid(axis="x", alpha=0.3)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    with matplotlib.rc_context({"svg.hashsalt": "bondplugin", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
