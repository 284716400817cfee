"""Excel workbooks, in one pass.

The libraries that we tried read an error or a formula with no saved value as an empty cell, which would pass for a
zero force, or need a second pass to tell them apart.
"""

import posixpath
import re
import zipfile

from bondplugin.inputs.tables.archive import Attributes, LocalNames, elements, stream
from bondplugin.inputs.tables.cells import NO_SAVED_VALUE, Cell, Sheet, Span, date_cell, error_cell, text_cell

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General', re.IGNORECASE)
_BUILT_IN = {"9": "%", "10": "%"} | {str(n): "d" for n in (*range(14, 23), *range(27, 37), 45, 46, 47)}
_DIGITS = "0123456789"


class _Columns(dict[str, int]):
    def __missing__(self, letters: str) -> int:
        if not re.fullmatch("[A-Za-z]{1,3}", letters):
            raise ValueError(f"it has a column called '{letters[:20]}'")
        index = self[letters] = sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(letters.upper()))) - 1
        return index


def read_xlsx(archive: zipfile.ZipFile, name: str) -> list[Sheet]:
    book = next(path for kind, path in _relations(archive, "").values() if kind == "officeDocument")
    relations = _relations(archive, book)
    parts = dict(relations.values())
    strings = _shared_strings(archive, parts["sharedStrings"]) if "sharedStrings" in parts else []
    formats = _formats(archive, parts["styles"]) if "styles" in parts else {}
    tags = elements(archive, book)
    # Programs that cannot calculate save 0 for every formula, and ask for a calculation on loading.
    stale = any(tag == "calcPr" and given.get("fullCalcOnLoad") in ("1", "true") for tag, given in tags)
    sheets = []
    for tag, given in tags:
        if tag == "sheet" and relations[given["id"]][0] == "worksheet":
            sheet = Sheet(f"{name}, sheet {given['name']}", hidden=given.get("state", "visible") != "visible")
            reader = _SheetReader(sheet, strings, formats, stale)
            stream(archive, relations[given["id"]][1], reader.start, reader.end, reader.pieces.append)
            sheets.append(sheet)
    return sheets


def _relations(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by id."""
    folder, base = posixpath.split(part)
    return {
        given["Id"]: (
            given["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, given["Target"])).lstrip("/"),
        )
        for tag, given in elements(archive, posixpath.join(folder, "_rels", f"{base}.rels"))
        if tag == "Relationship"
    }


def _text(text: str) -> Cell:
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text).encode(errors="replace").decode()
    return text_cell(text)


def _shared_strings(archive: zipfile.ZipFile, member: str) -> list[Cell]:
    strings: list[Cell] = []
    pieces: list[str] = []
    runs: list[str] = []
    local = LocalNames()

    def end(tag: str) -> None:
        if local[tag] == "t":
            runs.append("".join(pieces))
        elif local[tag] == "rPh":  # a reading aid, and no part of the text
            del runs[-1:]
        elif local[tag] == "si":
            strings.append(_text("".join(runs)))
            runs.clear()

    stream(archive, member, lambda tag, given: pieces.clear(), end, pieces.append)
    return strings


def _formats(archive: zipfile.ZipFile, member: str) -> dict[str, str]:
    """The styles under which a number shows as a date ("d") or a percentage ("%")."""
    styles: list[str] = []
    kinds, inside = dict(_BUILT_IN), False
    for tag, given in elements(archive, member):
        if tag == "numFmt" and not styles:
            code = _LITERAL.sub("", given.get("formatCode", ""))
            kinds[given["numFmtId"]] = "d" if re.search("[dmyhs]", code, re.IGNORECASE) else "%" if "%" in code else ""
        elif tag in ("cellXfs", "cellStyleXfs"):
            inside = tag == "cellXfs"
        elif tag == "xf" and inside:
            styles.append(kinds.get(given.get("numFmtId", ""), ""))
    return {str(index): kind for index, kind in enumerate(styles) if kind}


class _SheetReader:
    def __init__(self, sheet: Sheet, strings: list[Cell], formats: dict[str, str], stale: bool) -> None:
        self.sheet, self.strings, self.formats, self.stale = sheet, strings, formats, stale
        self.local, self.columns = LocalNames(), _Columns()
        self.pieces: list[str] = []
        self.cells: list[Cell] = []
        self.given: Attributes = {}
        self.value: str | None = None
        self.number, self.index, self.formula = 0, -1, False

    def start(self, tag: str, given: Attributes) -> None:
        tag = self.local[tag]
        if tag == "c":
            self.given, self.value, self.formula = given, None, False
        elif tag == "v" or tag == "t":
            self.pieces.clear()
        elif tag == "row":
            self.number, self.index, self.cells = int(given.get("r", self.number + 1)), -1, []
        elif tag == "f":
            self.formula = True
        elif tag == "mergeCell":
            first, _, last = given["ref"].partition(":")
            self.sheet.merged.append(Span(*self._place(first), *self._place(last or first)))

    def end(self, tag: str) -> None:
        tag = self.local[tag]
        if tag == "v" or tag == "t":
            self.value = (self.value or "") + "".join(self.pieces)
        elif tag == "c":
            place = self.given.get("r")
            index = self.index = self.columns[place.rstrip(_DIGITS)] if place else self.index + 1
            if (cell := self._cell()) is None:
                return
            if index != len(self.cells):
                self.sheet.require_room(self.number, index)
                if index < len(self.cells):
                    raise ValueError(f"cell {place} is out of order")
                self.cells.extend([None] * (index - len(self.cells)))
            self.cells.append(cell)
        elif tag == "row":
            if self.number in self.sheet.rows:
                raise ValueError(f"row {self.number} occurs twice")
            self.sheet.add(self.number, self.cells)

    def _place(self, reference: str) -> tuple[int, int]:
        letters = reference.rstrip(_DIGITS)
        return int(reference[len(letters) :]), self.columns[letters]

    def _cell(self) -> Cell:
        value, kind = self.value, self.given.get("t", "n")
        if self.formula and (value is None or (not value and kind != "str") or (self.stale and value in ("0", ""))):
            return NO_SAVED_VALUE
        if kind == "e":
            return error_cell(value or "#N/A")
        if not value:
            return None
        if kind == "n":
            shown = self.formats.get(self.given.get("s", "0"))
            if shown is None:
                return float(value)
            return date_cell(value) if shown == "d" else f"{float(value) * 100:.9f} %"
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return value in ("1", "true")
        return date_cell(value) if kind == "d" else _text(value)
