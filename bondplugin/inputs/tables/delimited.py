"""CSV in any common encoding, with commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from bondplugin.errors import InputError
from bondplugin.inputs.tables.cells import Cell, Sheet, text_cell
from bondplugin.inputs.text import decode

_SEPARATORS = ",;\t|"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


class _Cells(dict[str, Cell]):
    def __missing__(self, text: str) -> Cell:
        cell = self[text] = text_cell(text)
        return cell


def read_csv(content: bytes, name: str, is_heading: Callable[[str], bool]) -> Sheet:
    text = decode(content).rstrip("\x1a")
    if hint := _HINT.match(text):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _headings(text[:100_000], each, is_heading))
    sheet, cells, number, widest = Sheet(name, separator=separator), _Cells(), 0, 2
    quoted = '"' in text
    try:
        # A quote that is never closed takes in the line end that is added here, and so shows itself.
        for number, row in enumerate(_split(text + "\n\0", separator), 1):
            if quoted and any(_swallows_rows(cell, separator, widest) for cell in row):
                raise csv.Error("a quotation mark is not closed")
            widest = max(widest, len(row))
            sheet.add(number, [cells[cell] for cell in row])
    except csv.Error as error:
        raise InputError(
            f"{name}, near row {number}: {error}. Remove any stray quotation mark, or save the table again as CSV."
        ) from None
    sheet.unfinished = 0 if text.endswith(("\n", "\r")) else number - 1
    return sheet


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != " ")


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    return ("\n" in cell or "\r" in cell) and (cell.endswith("\n\0") or cell.count(separator) >= max(width - 1, 2))


def _headings(text: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """The most headings that this separator brings out in one row, and then the most cells."""
    rows = [row[:200] for row in islice(_split(text, separator), 60)]
    known = (sum(is_heading(cell) for cell in map(text_cell, row) if isinstance(cell, str)) for row in rows)
    return max(known, default=0), max(map(len, rows), default=0)
