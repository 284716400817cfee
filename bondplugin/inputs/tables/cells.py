"""The cells of a sheet, before anything is known about its headings."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from bondplugin.errors import InputError
from bondplugin.limits import MAX_COLUMNS, MAX_ROWS, MAX_TABLE_CELLS


class Unreadable(NamedTuple):
    """A cell that holds something, but nothing that can be used. It must never be taken for an empty one."""

    text: str
    reason: str  # with the remedy


Cell = str | float | bool | Unreadable | None

NO_SAVED_VALUE = Unreadable(
    "=", "the formula has no saved value. Recalculate the file in a spreadsheet program and save it, or type the value"
)
_ERROR = re.compile(r"#[^\W\d_][^\s]*[!?]|#(N/?[AVDB]|BEZUG|#+)|(Err|Fehler):\d{3}")
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_DASHES = frozenset({"", "-", "--", "–", "—"})


def error_cell(text: str) -> Unreadable:
    return Unreadable(text, f"the cell holds the error {text}. Mend its formula, or type the value")


def date_cell(text: str) -> Unreadable:
    return Unreadable(
        text, "the spreadsheet has made a date or time of this cell. Format it as a number or text and type it again"
    )


def text_cell(text: str) -> Cell:
    """Text without stray spacing. A lone dash is an empty cell."""
    if not (text.isascii() and text.isprintable()):
        text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    text = text.strip()
    if text in _DASHES:
        return None
    if text[0] in "#EF" and _ERROR.fullmatch(text):
        return error_cell(text)
    # The apostrophe that keeps a spreadsheet from running text as a formula.
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def letter_of(index: int) -> str:
    """A column's letters, counting from 0."""
    return (letter_of(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


class Span(NamedTuple):
    """Merged cells. Rows count from 1, columns from 0, and both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    origin: str  # "forces.xlsx, sheet ULS"
    rows: dict[int, list[Cell]] = field(default_factory=dict)  # by number; only those that hold something
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    separator: str = ""  # of a CSV file
    unfinished: int = 0  # the last row of a CSV file, if no line end follows it
    size: int = 0

    def add(self, number: int, cells: list[Cell]) -> None:
        if cells.count(None) == len(cells):
            return
        if len(cells) > MAX_COLUMNS:
            self.require_room(number, max(i for i, cell in enumerate(cells) if cell is not None))
            del cells[MAX_COLUMNS:]
        self.size += len(cells)
        self.require_room(number, 0)
        self.rows[number] = cells

    def require_room(self, number: int, index: int) -> None:
        if number > MAX_ROWS or index >= MAX_COLUMNS or self.size > MAX_TABLE_CELLS:
            raise InputError(
                f"{self.origin} is above the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or "
                f"{MAX_TABLE_CELLS:,} cells. Split it, or delete what lies outside the table."
            )
