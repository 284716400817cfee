"""Tables in CSV, xlsx and ods files, as people save them. See docs/schedules.md."""

import io
import zipfile
import zlib
from functools import lru_cache
from itertools import islice
from pathlib import Path
from xml.parsers.expat import ExpatError

from bondplugin.errors import InputError
from bondplugin.inputs.tables.cells import Cell, Sheet, Unreadable
from bondplugin.inputs.tables.delimited import read_csv
from bondplugin.inputs.tables.layout import Heading, Kind, KindOf, Layout, Record, Table, mentions_loads
from bondplugin.inputs.tables.numbers import read_numbers
from bondplugin.inputs.tables.ods import read_ods
from bondplugin.inputs.tables.xlsx import read_xlsx
from bondplugin.inputs.text import read_limited
from bondplugin.limits import MAX_TABLE_BYTES
from bondplugin.model.statements import Message

__all__ = ["NOT_DATA", "SUFFIXES", "Cell", "Heading", "Kind", "Record", "Table", "Unreadable", "read_tables"]

SUFFIXES = frozenset({"", ".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xltx", ".xls", ".xlsb", ".ods", ".ots"})
NOT_DATA = "bondplugin does not read this sheet."  # as its first cell, this leaves a sheet out
_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, LookupError, ValueError, EOFError, RuntimeError, OSError)
_SAVE_AGAIN = "Open it in a spreadsheet program and save it as xlsx, ods or CSV."


def read_tables(path: Path, kind_of: KindOf, what: str = "schedule") -> tuple[list[Table], list[Message]]:
    """Every table in a file, and what was left out. With no known heading anywhere there are no tables.

    `kind_of` says what a heading, with any unit, stands for, and gives None for one that it does not know. In a column
    of numbers each cell is a float, a text that `parse_quantity` reads in one way only (a number with its own unit), a
    flag, `Unreadable` or None. Other columns hold what the file holds.
    """
    kind_of = lru_cache(maxsize=100_000)(kind_of)
    sheets = _sheets(read_limited(path, MAX_TABLE_BYTES, what), path.name, kind_of)
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"The {what} {path.name} is empty. Export or save it again.")
    tables: list[Table] = []
    messages: list[Message] = []
    for sheet in sheets:
        if not sheet.rows or NOT_DATA in next(iter(sheet.rows.values())):
            continue
        found = list(Layout(sheet, kind_of, messages).tables())
        if not found:
            text = f"{sheet.origin} is not used: it has no known heading. Correct or map its headings, or remove it."
            messages.append(Message(text, finding=any(map(mentions_loads, islice(sheet.rows.values(), 50)))))
        elif sheet.hidden:
            messages.append(Message(f"{sheet.origin} is hidden, and was read like any other."))
        tables += found
    read_numbers(tables, sheets[0].separator)
    return tables, messages


def _sheets(content: bytes, name: str, kind_of: KindOf) -> list[Sheet]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old Excel file (xls), or has a password. {_SAVE_AGAIN}")
    if content.startswith((b"%PDF", b"ISO-10303", b"<?xml", b"<html", b"<!DOCTYPE", b"\x89PNG", b"\x1f\x8b")):
        raise InputError(f"{name} is not a table in a format that bondplugin reads. Give an xlsx, ods or CSV file.")
    if not content.startswith(b"PK\x03\x04"):
        return [read_csv(content, name, lambda heading: kind_of(heading) is not None)]
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
                raise InputError(f"{name} is above the limit of {MAX_TABLE_BYTES // 1024**2} MB unzipped. Split it.")
            return read_ods(archive, name) if "content.xml" in archive.namelist() else read_xlsx(archive, name)
    except (*_DAMAGE, StopIteration) as error:
        raise InputError(f"{name} is damaged, or is no workbook ({str(error)[:100]}). {_SAVE_AGAIN}") from None
