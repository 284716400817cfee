"""OpenDocument spreadsheets, in one pass."""

import zipfile

from bondplugin.inputs.tables.archive import Attributes, stream
from bondplugin.inputs.tables.cells import NO_SAVED_VALUE, Cell, Sheet, Span, date_cell, error_cell, text_cell

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = ("text:p", "text:s", "text:tab", "text:line-break")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes", "table:dde-links")


def read_ods(archive: zipfile.ZipFile, name: str) -> list[Sheet]:
    reader = _Reader(name)
    stream(archive, "content.xml", reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: list[Sheet] = []
        self.pieces: list[str] = []
        self.cells: list[Cell] = []
        self.given: Attributes = {}
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.number = self.repeats = self.index = self.aside = 0

    def text(self, text: str) -> None:
        if not self.aside:
            self.pieces.append(text)

    def start(self, tag: str, given: Attributes) -> None:
        if self.aside or tag in _ASIDES:
            self.aside += 1
        elif tag in _CELLS:
            self.given, self.pieces = given, []
        elif tag in _SPACES:
            self.pieces.append(" ")
        elif tag == "table:table-row":
            self.cells, self.index, self.repeats = [], 0, int(given.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            hidden = given.get("table:style-name") in self.hidden_styles
            self.sheets.append(Sheet(f"{self.name}, sheet {given.get('table:name', '')}", hidden=hidden))
            self.number = 1
        elif tag == "style:style":
            self.style = given.get("style:name", "")
        elif tag == "style:table-properties" and given.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
        elif tag in _CELLS:
            self._end_cell(self.sheets[-1])
        elif tag == "table:table-row":
            if self.cells:
                self.sheets[-1].require_room(self.number + self.repeats - 1, 0)
                for number in range(self.number, self.number + self.repeats):
                    self.sheets[-1].add(number, self.cells.copy())
            self.number += self.repeats

    def _end_cell(self, sheet: Sheet) -> None:
        repeats = int(self.given.get("table:number-columns-repeated", 1))
        if (cell := self._cell()) is not None:
            sheet.require_room(self.number, self.index + repeats - 1)
            self.cells += [None] * (self.index - len(self.cells)) + [cell] * repeats
            down = int(self.given.get("table:number-rows-spanned", 1)) - 1
            across = int(self.given.get("table:number-columns-spanned", 1)) - 1
            if down or across:
                sheet.merged.append(Span(self.number, self.index, self.number + down, self.index + across))
        self.index += repeats

    def _cell(self) -> Cell:
        given, text = self.given, "".join(self.pieces)
        kind = given.get("office:value-type")
        if given.get("calcext:value-type") == "error":
            return error_cell(text.strip())
        if kind in ("float", "currency", "percentage"):
            if isinstance(shown := text_cell(text), tuple):  # older programs save an error as a zero
                return shown
            if "office:value" not in given:
                return NO_SAVED_VALUE
            number = float(given["office:value"])
            return f"{number * 100:.9f} %" if kind == "percentage" else number
        if kind in ("date", "time"):
            return date_cell(text.strip())
        if kind == "boolean":
            return given.get("office:boolean-value") == "true"
        if kind is None and not text and "table:formula" in given:
            return NO_SAVED_VALUE
        return text_cell(given.get("office:string-value") or text)
