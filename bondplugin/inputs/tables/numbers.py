"""Numbers that are saved as text. The whole file decides whether 1,250 has a decimal comma."""

import re
from collections.abc import Sequence

from bondplugin.inputs.quantities import BadValue, parse_quantity
from bondplugin.inputs.tables.cells import Cell, Unreadable
from bondplugin.inputs.tables.layout import Table

_PLAIN = re.compile(r"-?\d{1,15}(?:([.,])(?:\d{1,2}|\d{4,20}))?|-?0([.,])\d{3}", re.ASCII)


def read_numbers(tables: Sequence[Table], separator: str) -> None:
    """Replace the text in each column of numbers by a number, a number with its unit, or why it is neither."""
    columns = [[i for i, heading in enumerate(table.headings) if heading.kind == "number"] for table in tables]
    texts = {
        cell
        for table, indices in zip(tables, columns, strict=True)
        for record in table.records
        for index in indices
        if type(cell := record.cells[index]) is str
    }
    values: dict[str, Cell] = {}
    decimals: set[str] = set()
    groupings: set[str] = set()
    for text in texts:
        if plain := _PLAIN.fullmatch(text):
            values[text] = float(text.replace(",", "."))
            decimals.add(plain[1] or plain[2] or "")
        elif decimal := _only_mark(text):
            decimals.add(decimal)
            groupings.update(mark for mark in ".," if mark != decimal and mark in text)
    decimals.discard("")
    if not decimals and separator == ",":  # where commas part the cells, numbers have a decimal point
        decimals.add(".")
    decimal = decimals.pop() if len(decimals) == 1 else ""
    # 2,5 shows what a comma means, but only a number such as 1.234,5 shows that a point marks thousands.
    unproven = ".,".replace(decimal, "") if decimal and not groupings else ""
    for text in texts - values.keys():
        values[text] = _value(text, "" if unproven and unproven in text else decimal)
    for table, indices in zip(tables, columns, strict=True):
        for record in table.records:
            cells = record.cells
            for index in indices:
                if type(cell := cells[index]) is str:
                    cells[index] = values[cell]


def _only_mark(text: str) -> str:
    """The decimal mark, if just one makes a number of the text."""
    if "." not in text and "," not in text:
        return ""
    readable = [mark for mark in ".," if not isinstance(_value(text, mark), Unreadable)]
    return readable[0] if len(readable) == 1 else ""


def _value(text: str, decimal: str) -> Cell:
    if text.startswith("="):
        return Unreadable(text, f"'{text[:40]}' is a formula with no saved value. Type the value")
    try:
        number, unit = parse_quantity(text, decimal)
    except BadValue as error:
        return Unreadable(text, str(error))
    if unit[:1].isdigit():
        return Unreadable(text, f"'{text[:40]}' is not a number. Write one such as 12.5")
    return f"{plain_number(number)} {unit}" if unit else number


def plain_number(number: float) -> str:
    """Text that can be read in one way only: 1.125 becomes 1.1250, which no one takes for 1125."""
    text = f"{number:.15g}"
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
