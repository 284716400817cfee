"""The columns of the schedules that we write, and the sheet that explains them."""

from collections.abc import Iterable, Sequence
from typing import Any

from bondplugin.inputs.quantities import unit_of
from bondplugin.inputs.resolve import shown
from bondplugin.inputs.settings import Settings
from bondplugin.inputs.tables import NOT_DATA
from bondplugin.materials.adhesives import PUBLISHED
from bondplugin.model.fields import Family, Field, Quantity
from bondplugin.reports.grids import Grid, Head, Plain

_UNITS = {
    Quantity.FORCE: "kN",
    Quantity.MOMENT: "kNm",
    Quantity.FORCE_PER_LENGTH: "kN/m",
    Quantity.MOMENT_PER_LENGTH: "kNm/m",
}
_GUIDE = (
    NOT_DATA,
    "Fill in the sheet Schedule and save it. Then run: bondplugin check MODEL --schedule FILE",
    "Yellow cells are required. Grey cells do not apply to that row. A check that needs more names the column.",
    "Blue cells take a combination: its name, its load duration and at least one design action.",
    "A candidate becomes a joint once it has a Fixing or an Adhesive. A row that is left as it is changes nothing.",
    "A joint line has no connector in the model: give it the connector's sizes, a Spacing and forces per metre.",
    "For a further combination, add a row with the same GlobalId and its own Combination, LoadDuration and actions.",
    "To cover all joints of a mark with one row, empty its GlobalId and delete the other rows of that mark.",
    "Tension is positive. An action left empty in a combination that gives others is zero.",
    "Columns that start with 'Note:' are not read. You may change the unit in a heading, and add or move columns.",
)


def unit_for(quantity: Quantity) -> str:
    return _UNITS.get(quantity, quantity.unit)


def heading_of(item: Field, quantity: Quantity | None = None) -> str:
    unit = unit_for(quantity or item.quantity)
    return f"{item.name} [{unit}]" if unit else item.name


def cell_of(item: Field, value: Any, quantity: Quantity | None = None) -> Plain:
    """A value in the unit of its heading."""
    if item.quantity is Quantity.FLAG:
        return "yes" if value else "no"
    if item.quantity in (Quantity.TEXT, Quantity.LAYUP):
        return shown(item, value)
    unit = unit_of(_UNITS.get(quantity or item.quantity, ""))
    return float(f"{value / (unit.factor if unit else 1):.12g}") + 0.0


def head_of(text: str, item: Field | None, settings: Settings) -> Head:
    if item is None:
        return Head(text)
    number_format = "@" if item.quantity in (Quantity.TEXT, Quantity.LAYUP) else ""
    if item.name == "Adhesive":
        names = (*(adhesive.name for adhesive in settings.adhesives.values()), *PUBLISHED)
        return Head(text, tuple(dict.fromkeys(names)), open=True, format=number_format)
    return Head(text, ("yes", "no") if item.quantity is Quantity.FLAG else item.choices, format=number_format)


def guide(columns: Iterable[tuple[str, Field]], families: Sequence[Family]) -> Grid:
    signs = [f"{family.type}: {family.signs}" for family in families if family.signs]
    heads = [Head(text) for text in ("Column", "Meaning", "Choices", "Required for")]
    grid = Grid("Guide", heads, preface=(*_GUIDE, "", *signs, ""))
    for heading, item in columns:
        own = [(family.type, family.by_name[item.name]) for family in families if item.name in family.by_name]
        meanings = dict.fromkeys(declared.meaning for _, declared in own) or [item.meaning]
        required = ", ".join(name for name, declared in own if declared.required)
        grid.rows.append([heading, "; or: ".join(meanings), ", ".join(item.choices) or None, required or None])
    return grid
