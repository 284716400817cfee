"""Writing tables as xlsx or CSV. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from bondplugin.errors import InputError
from bondplugin.files import PathLike, replacing, require_writable, write_bytes
from bondplugin.inputs.tables.cells import letter_of
from bondplugin.inputs.tables.numbers import plain_number

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_TEXT = 32_767  # Excel's limit for a cell
_SPARE_ROWS = 1_000  # drop-down lists reach this far below the table

Plain = str | float | None


class Filled(NamedTuple):
    value: Plain
    colour: str  # RRGGBB


class Head(NamedTuple):
    text: str
    choices: tuple[str, ...] = ()
    open: bool = False  # the choices are only suggestions
    format: str = ""  # a spreadsheet's number format; "@" keeps 20-10-20 from becoming a date


@dataclass
class Grid:
    name: str
    heads: Sequence[Head]
    rows: list[Sequence[Plain | Filled]] = field(default_factory=list)
    preface: Sequence[str] = ()  # lines above the headings
    frozen: int = 0  # columns that stay in view


def require_table_path(path: PathLike) -> None:
    if Path(path).suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"Cannot write {path}: a schedule is written as xlsx or CSV. End its name in .xlsx or .csv.")
    require_writable(path)


def write_grids(path: PathLike, grids: Sequence[Grid]) -> None:
    """By the ending of the name. CSV holds the first grid only."""
    require_table_path(path)
    if Path(path).suffix.lower() == ".csv":
        write_csv(path, grids[0])
    else:
        write_xlsx(path, grids)


def write_csv(path: PathLike, grid: Grid) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_csv_cell(head.text) for head in grid.heads)
    writer.writerows([_csv_cell(_plain(cell)) for cell in row] for row in grid.rows)
    write_bytes(path, text.getvalue().encode("utf-8-sig"))  # without the mark, Excel garbles °C


def _plain(cell: Plain | Filled) -> Plain:
    value = cell.value if isinstance(cell, Filled) else cell
    if isinstance(value, str):
        return _CONTROL.sub(" ", value)[:_LONGEST_TEXT]
    return value if value is None or math.isfinite(value) else str(value)


def _csv_cell(value: Plain) -> str:
    if isinstance(value, str):
        return f"'{value.lstrip()}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else plain_number(value)


def write_xlsx(path: PathLike, grids: Sequence[Grid]) -> None:
    from openpyxl import Workbook

    with replacing(path) as stream:
        book = Workbook(write_only=True)
        book.properties.creator = "bondplugin"
        book.calculation.fullCalcOnLoad = False
        for grid in grids:
            _write_sheet(book.create_sheet(grid.name), grid)
        book.save(stream)


def _write_sheet(sheet: Any, grid: Grid) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Border, Font, PatternFill, Side

    styles: dict[tuple[str, str, bool], Any] = {}

    def make(value: Plain | Filled, number_format: str = "", *, bold: bool = False) -> Any:
        plain, colour = _plain(value), value.colour if isinstance(value, Filled) else ""
        if not (colour or number_format or isinstance(plain, str)):
            return plain
        cell = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", plain) if isinstance(plain, str) else plain)
        if isinstance(plain, str):
            cell.data_type = "s"
        if (key := (colour, number_format, bold)) not in styles:
            cell.number_format, cell.font = number_format or "General", Font(name="Calibri", size=11, bold=bold)
            if colour:  # a fill hides the grid lines
                cell.fill, cell.border = PatternFill("solid", fgColor=colour), Border(*[Side("thin", "BFBFBF")] * 4)
            styles[key] = cell._style
        cell._style = styles[key]  # several times faster than naming the style again
        return cell

    top = len(grid.preface) + 1
    sheet.freeze_panes = None if grid.preface else f"{letter_of(grid.frozen)}2"
    sheet.auto_filter.ref = f"A{top}:{letter_of(len(grid.heads) - 1)}{top + len(grid.rows)}"
    for index, head in enumerate(grid.heads):
        texts = (value for row in grid.rows[:200] if isinstance(value := _plain(row[index]), str))
        column = sheet.column_dimensions[letter_of(index)]
        column.width = min(max([len(head.text) + 2, 8, *map(len, texts), *map(len, head.choices)]) + 3, 90)
        column.number_format = head.format or "General"
        _offer_choices(sheet, head, f"{letter_of(index)}{top + 1}:{letter_of(index)}", top + len(grid.rows))
    for line in grid.preface:
        sheet.append([make(line)])
    sheet.append([make(Filled(head.text, "DDE5EE"), bold=True) for head in grid.heads])
    for row in grid.rows:
        sheet.append([make(value, head.format) for value, head in zip(row, grid.heads, strict=True)])


def _offer_choices(sheet: Any, head: Head, start: str, last_row: int) -> None:
    from openpyxl.worksheet.datavalidation import DataValidation

    # A list within a cell's rule holds 255 characters, and no comma or quotation mark.
    usable = [choice for choice in head.choices if not re.search(r'[,"]', choice) and not _CONTROL.search(choice)]
    while len(",".join(usable)) > 255:
        usable.pop()
    if usable:
        strict = not head.open and len(usable) == len(head.choices)
        rule = DataValidation(type="list", formula1=f'"{",".join(usable)}"', allow_blank=True, showErrorMessage=strict)
        rule.add(f"{start}{last_row + _SPARE_ROWS}")
        sheet.data_validations.append(rule)
