"""A table of test results, one specimen a row. See docs/lap-joints.md."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bondplugin.errors import InputError
from bondplugin.inputs.quantities import BadValue, parse_quantity, require_finite, split_heading, unit_of
from bondplugin.inputs.tables import Cell, Heading, Kind, Table, Unreadable, read_tables
from bondplugin.inputs.text import key_of
from bondplugin.model.fields import Quantity

COLUMNS: dict[str, tuple[Quantity, *tuple[str, ...]]] = {
    "FailureLoad": (
        Quantity.FORCE,
        "Load",
        "Force",
        "F",
        "Fu",
        "Fmax",
        "Ultimate load",
        "Max load",
        "Bruchlast",
        "Last",
    ),
    "FailureStress": (Quantity.STRESS, "Stress", "Strength", "Mean stress", "tau", "tau_m", "Bruchspannung"),
    "Overlap": (Quantity.LENGTH, "a", "Overlap length", "Überlappung", "Überlappungslänge"),
    "Width": (Quantity.LENGTH, "b", "Breite"),
    "Thickness": (Quantity.LENGTH, "Strap thickness", "Dicke", "Laschendicke"),
    "MemberThickness": (Quantity.LENGTH, "Inner thickness", "Inner plate thickness", "Mittelblechdicke"),
    "BondThickness": (Quantity.LENGTH, "Klebfugendicke", "Klebschichtdicke"),
    "ElasticModulus": (Quantity.STRESS, "E", "E-Modul"),
    "Grade": (Quantity.TEXT, "Stahlsorte", "Güte"),
    "Adhesive": (Quantity.TEXT, "Klebstoff", "Kleber"),
    "Series": (Quantity.TEXT, "Group", "Serie", "Reihe"),
    "Specimen": (Quantity.TEXT, "Test", "No", "Nr", "Id", "Mark", "Probe", "Prüfkörper"),
}
_NAMES = {key_of(alias): name for name, (_, *aliases) in COLUMNS.items() for alias in (name, *aliases)}
_EXAMPLES = {Quantity.FORCE: "kN", Quantity.STRESS: "MPa", Quantity.LENGTH: "mm"}
_SUMMARY = re.compile(
    r"(mean|average|avg|median|min(imum)?|max(imum)?|std|st\W*dev\w*|standard dev\w*|s\.?d|c\.?o\.?v|characteristic"
    r"|coefficient of variation|mittel(wert)?|mw|standardabw\w*|stabw|variationskoeff\w*|charakteristisch\w*)(?![\w-])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    origin: str
    values: Mapping[str, Any]  # by column name, in N, mm and MPa


def read_specimens(path: Path) -> tuple[list[Row], list[str]]:
    """The rows that hold a result, and notes on what was left out."""
    tables, messages = read_tables(path, _kind_of, what="table of tests")
    notes, rows = [message.text for message in messages], []
    for table in tables:
        names = [_name_of(heading.text) for heading in table.headings]
        if not {"FailureLoad", "FailureStress"} & set(names):
            notes.append(f"{table.origin} is not used: it has no FailureLoad or FailureStress.")
            continue
        if twice := next((name for name in names if name and names.count(name) > 1), None):
            raise InputError(f"{table.origin} has two columns for {twice}. Keep one, and give each test its own row.")
        if unknown := [heading.text for heading, name in zip(table.headings, names, strict=True) if not name]:
            notes.append(f"{table.origin}: these columns are not used: {', '.join(unknown)}.")
        rows += _rows(table, names, notes)
    if not rows:
        raise InputError(
            f"{path.name} holds no test results. Give one row for each specimen, with a column such as "
            "'FailureLoad [kN]' or 'FailureStress [MPa]'."
        )
    return rows, notes


def _name_of(heading: str) -> str | None:
    return _NAMES.get(key_of(split_heading(heading)[0])) or _NAMES.get(key_of(heading))


def _kind_of(heading: str) -> Kind | None:
    name = _name_of(heading)
    if name is None:
        return None
    return "key" if name == "Specimen" else "text" if COLUMNS[name][0] is Quantity.TEXT else "number"


def _is_summary(names: list[str | None], cells: Sequence[Cell | None]) -> bool:
    """By its label: the specimen's name wherever that column stands, or else the first cell.

    A series or an adhesive may be called "Max load" or "Mean 2", so there the word must stand alone.
    """
    column = names.index("Specimen") if "Specimen" in names else 0
    for index in {0, column}:
        cell = cells[index]
        label = cell.text if isinstance(cell, Unreadable) else cell
        match = _SUMMARY.fullmatch if names[index] in ("Series", "Adhesive") else _SUMMARY.match
        if isinstance(label, str) and match(label.strip()):
            return True
    return False


def _rows(table: Table, names: list[str | None], notes: list[str]) -> list[Row]:
    rows = []
    for record in table.records:
        origin, values = f"{table.origin}, row {record.number}", {}
        if _is_summary(names, record.cells):
            notes.append(f"{origin} is left out: it is a summary, not a specimen.")
            continue
        for name, heading, cell in zip(names, table.headings, record.cells, strict=True):
            if name and cell is not None:
                try:
                    values[name] = _value(name, heading, cell)
                except BadValue as error:
                    raise InputError(f"{table.place(record, heading)}: {str(error).rstrip('.')}.") from None
        if "FailureLoad" not in values and "FailureStress" not in values:
            raise InputError(f"{origin} has no result. Give its FailureLoad, or remove the row.")
        rows.append(Row(origin, values))
    return rows


def _value(name: str, heading: Heading, cell: Cell) -> float | str:
    quantity = COLUMNS[name][0]
    if isinstance(cell, Unreadable):
        raise BadValue(cell.reason)
    if quantity is Quantity.TEXT:
        return f"{cell:g}" if isinstance(cell, float) else str(cell).strip()
    number, own = (cell, "") if isinstance(cell, float) else parse_quantity(str(cell))
    written = own or split_heading(heading.text)[1] or ("mm" if quantity is Quantity.LENGTH else "")
    unit = unit_of(written) if written else None
    if unit is None or unit.quantity is not quantity:
        cause = f"'{written}' is no unit of {quantity.value}" if written else "there is no unit"
        raise BadValue(f"{cause}. Write the heading as '{name} [{_EXAMPLES[quantity]}]'")
    if require_finite(number) <= 0:
        raise BadValue(f"{name} must be above zero, not {number:g}")
    return number * unit.factor
