"""Other stiffeners to try: the same shape and proportions, in each height and thickness of the settings."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from bondplugin.connections.stiffeners.bay import is_bonded, read_section, stiffener_inputs
from bondplugin.connections.stiffeners.options import Options
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.connections import Proposal
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.statements import Value


def propose(inputs: Inputs, options: Options) -> Iterator[Proposal]:
    """The cost is the area of the stiffeners, which all get the same size."""
    try:
        pieces = [piece for _, piece in stiffener_inputs(inputs)]
        if not pieces:
            return
        present, common = read_section(pieces[0]), _common_changes(pieces)
    except (MissingInput, RangeError):
        return
    for h, tw in product(options.sizes.heights, options.sizes.thicknesses):
        changes: dict[str, Any] = {"StiffenerHeight": float(h), "StiffenerThickness": float(tw)}
        if present.shape != "flat":
            changes["StiffenerWidth"] = float(round(present.w * h / present.h))
        if present.shape == "box":
            sides = h, changes["StiffenerWidth"]
            if not max(sides) / 50 <= tw <= min(sides) / 8:  # other tubes are hardly rolled
                continue
            changes |= {"CornerRadius": 2.0 * tw, "InnerRadius": float(tw)}
        elif present.shape == "trapezoid":
            changes["StiffenerTopWidth"] = float(round(pieces[0].number("StiffenerTopWidth") * h / present.h))
        elif present.tf:
            changes["StiffenerFlangeThickness"] = float(round(present.tf * tw / present.tw, 1))
        values = {name: Value(value, "sizing") for name, value in changes.items()}
        try:
            area = sum(read_section(replace(piece, values={**piece.values, **values})).area for piece in pieces)
        except (MissingInput, RangeError):
            continue
        yield Proposal(changes | common, area)


def _common_changes(pieces: list[Inputs]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    t = pieces[0].number("PanelThickness")
    if any(piece.get("EndGap", 0.0) > 3 * t for piece in pieces):
        changes["EndGap"] = t
    if bonded := list(filter(is_bonded, pieces)):
        if any(piece.get("BondThickness", 1.0) < 1 for piece in bonded):
            changes["BondThickness"] = 2.0  # the least that is recommended
        changes["BondStressSource"] = "new size"  # the user's stresses belong to the present size
    return changes
