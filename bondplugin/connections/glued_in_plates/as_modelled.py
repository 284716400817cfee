"""A stated distance or count may be more cautious than the model's shape, but never more favourable.

Plain dimensions are compared both ways when the inputs are gathered. These are the inputs that an engineer has reason
to make worse than the shape, and that would otherwise lift a gate or lighten a load without a word.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bondplugin.inputs.resolve import agree, shown
from bondplugin.model.connections import Connection
from bondplugin.model.inputs import Inputs
from bondplugin.model.statements import Value

_WORSE_IF_LESS = (
    "CornerDistance",
    "OpeningDistance",
    "TimberDepth",
    "NeighbourSpacing",
    "NetWidth",
    "HoleRows",
    "HolesPerRow",
    "RowCount",
    "RowSpread",
)
_WORSE_IF_MORE = (
    "Eccentricity",
    "AnchorOffset",
    "HingeDistance",
    "NeighbourWidth",
    "HoleDepth",
    "RowPosition",
    "EdgeShare",
)
# The thickness has no cautious side, as it decides which layup fits.
_SENSES = dict.fromkeys(_WORSE_IF_LESS, -1) | dict.fromkeys(_WORSE_IF_MORE, 1) | {"MemberThickness": 0}
_TRIAL = "changed for this check"  # the origin of a value that is being tried out, as in sizing
_SCHEDULE_ROW = re.compile(r", row \d+$")


def reconciled(connection: Connection, inputs: Inputs, trust: str | None, notes: list[str]) -> tuple[Inputs, list[str]]:
    """The inputs with the shape's value wherever the stated one is more favourable, and those contradictions."""
    contradictions: list[str] = []
    legs = tuple(
        _corrected(leg, {**connection.measured, **piece.measured}, trust, notes, contradictions)
        for piece, leg in zip(connection.pieces, inputs.pieces, strict=True)
    )
    joint = _corrected(inputs, connection.measured, trust, notes, contradictions)
    return replace(joint, pieces=legs), list(dict.fromkeys(contradictions))


def _corrected(
    inputs: Inputs, measured: Mapping[str, Any], trust: str | None, notes: list[str], contradictions: list[str]
) -> Inputs:
    corrected = {}
    for name in sorted(_SENSES.keys() & measured.keys() & inputs.values.keys()):
        stated, shape, item = inputs.values[name], measured[name], inputs.fields[name]
        if shape is None or stated.origin in ("measured", _TRIAL) or agree(item, abs(stated.value), abs(shape)):
            continue
        if _SENSES[name] * (abs(shape) - abs(stated.value)) < 0:
            continue
        text = f"{name} is {shown(item, stated.value)} ({stated.origin}) but {shown(item, shape)} (measured)"
        scheduled = _SCHEDULE_ROW.search(stated.origin)
        if trust == "stated" or (trust == "schedule" and scheduled):
            notes.append(f"{text}; the settings trust the former.")
            continue
        corrected[name] = Value(shape, "measured")
        if trust == "shape" or (trust == "model" and scheduled):
            notes.append(f"{text}; the settings trust the latter.")
        else:
            contradictions.append(f"{text}. Correct one, or say which to believe with 'trust' under [verdicts]")
    return replace(inputs, values={**inputs.values, **corrected}) if corrected else inputs
