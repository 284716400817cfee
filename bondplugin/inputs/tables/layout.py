"""Finding the tables on a sheet: their headings and units, and which rows hold data."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from bondplugin.errors import InputError
from bondplugin.inputs.quantities import split_heading, unit_of
from bondplugin.inputs.tables.cells import Cell, Sheet, Span, Unreadable, letter_of
from bondplugin.inputs.values import LOADS
from bondplugin.model.statements import Message
from bondplugin.model.wording import listed

Kind = Literal["key", "text", "number"]  # a key is text that says what a row is about
KindOf = Callable[[str], Kind | None]

_WORDS = r"(grand |sub-? ?)?totals?|sum|(zwischen|gesamt)?(summe|ergebnis)|(ins)?gesamt|σ|∑"
_TOTAL = re.compile(rf"({_WORDS})\b.{{0,40}}|.{{1,40}} ({_WORDS}):?|∑", re.IGNORECASE)
_UNITS_LABEL = re.compile(r"(units?|einheit(en)?):?", re.IGNORECASE)
_NAMES_UNIT = re.compile(r"[\])]$| in ")  # "Forces [kN]", but not the title "Span 12 m"
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")


class Heading(NamedTuple):
    text: str  # as written, with the unit of a row of units added in square brackets
    letter: str
    kind: Kind | None
    group_unit: str = ""  # of a heading above it that spans several columns, and so may not be meant for this one


class Record(NamedTuple):
    number: int  # of the row, from 1
    cells: list[Cell]  # one for each heading


@dataclass
class Table:
    origin: str  # "forces.xlsx, sheet ULS"
    headings: list[Heading]
    records: list[Record] = field(default_factory=list)

    def place(self, record: Record, heading: Heading) -> str:
        return f"{self.origin}, row {record.number}, column {heading.letter} ({heading.text})"


class Layout:
    def __init__(self, sheet: Sheet, kind_of: KindOf, messages: list[Message]) -> None:
        self.sheet, self.kind_of, self.messages = sheet, kind_of, messages
        self.rows = sheet.rows
        self.skipped: list[int] = []

    def tables(self) -> Iterator[Table]:
        """A later row of headings starts a new table, since its columns or units may differ."""
        across = self._fill_down()
        first = self._first_header()
        if first is None:
            return
        starts = [first, *(n for n, cells in self.rows.items() if n > first and self._is_header(cells))]
        blocks: list[list[int]] = []
        for start in starts:
            if not blocks or start > blocks[-1][-1]:
                blocks.append(self._block(start, blocks[-1][-1] if blocks else 0))
        in_header = {number for block in blocks for number in block}
        for span in across:
            self._fill_across(span, in_header)
        bodies: dict[int, list[int]] = {block[0]: [] for block in blocks}
        titles: list[int] = []
        body = titles
        for number in sorted(self.rows):
            body = bodies.get(number, body)
            if number not in in_header:
                body.append(number)
        self._judge_titles(titles, self._headings(blocks[0]))
        for block in blocks:
            yield self._table(block, bodies[block[0]])
        if self.skipped:
            self._say(f"left out as totals or notes: {_rows(self.skipped)}.")

    def _judge_titles(self, numbers: list[int], headings: dict[int, Heading]) -> None:
        """What lies above the first headings is not read. It may be a table with unknown ones, or mis-sorted rows."""
        loads, lost = False, []
        for number in numbers:
            cells = self.rows[number]
            figures = [index for index, cell in enumerate(cells) if _has_number([cell])]
            expected = [i for i, heading in headings.items() if heading.kind == "number" and _at(cells, i) is not None]
            fits = (
                expected
                and set(expected) <= set(figures)
                and len(cells) - cells.count(None) > max(len(headings) / 2, 2)
            )
            if fits or (loads and len(figures) > 1):
                lost.append(number)
            loads |= not figures and len(cells) - cells.count(None) > 1 and mentions_loads(cells)
        if lost:
            text = f"numbers above the first known headings are not used ({_rows(lost)}). Move or remove them."
            self._say(text, finding=True)

    def _say(self, text: str, *, finding: bool = False) -> None:
        self.messages.append(Message(f"{self.sheet.origin}: {text}", finding))

    def _known(self, cells: Sequence[Cell]) -> dict[str, Kind]:
        return {cell: kind for cell in cells if isinstance(cell, str) and (kind := self.kind_of(cell))}

    def _first_header(self) -> int | None:
        best, most = None, 0
        for number in islice(sorted(self.rows), 200):
            known = self._known(self.rows[number])
            if "key" in known.values() and len(known) > 1 and not _has_number(self.rows[number]):
                return number
            if len(known) > most and (len(known) > 1 or not _has_number(self.rows[number])):
                best, most = number, len(known)
        return best

    def _is_header(self, cells: Sequence[Cell]) -> bool:
        if _has_number(cells):
            return False
        known, filled = self._known(cells), len(cells) - cells.count(None)
        return filled > 1 and ("key" in known.values() or len(known) > max(filled / 2, 1))

    def _block(self, main: int, taken: int) -> list[int]:
        """The rows of one header: perhaps group names above, and more names or units below."""
        above = self.rows.get(main - 1)
        block = [main]
        if above and main - 1 > taken and not _has_number(above) and (not taken or main - 2 not in self.rows):
            block.insert(0, main - 1)
        keys = [i for i, cell in enumerate(self.rows[main]) if isinstance(cell, str) and self.kind_of(cell) == "key"]
        for number in range(main + 1, main + 4):
            cells = self.rows.get(number)
            if cells is None:
                continue
            if not self._is_units(cells, main):
                keyless = all(_at(cells, i) in (None, self.rows[main][i]) for i in keys)
                if _has_number(cells) or not (self._is_header(cells) or (keys and keyless and self._adds(cells, main))):
                    break
            block.append(number)
        return block

    def _adds(self, cells: Sequence[Cell], main: int) -> bool:
        """Whether a row with no key and no number goes on with the headings above it."""
        for index, cell in enumerate(cells):
            above = _at(self.rows[main], index) or ""
            if not isinstance(cell, str) or cell == above:
                continue
            if self.kind_of(cell) or self.kind_of(f"{above} {cell}") or self.kind_of(str(above)) == "number":
                return True
        return False

    def _is_units(self, cells: Sequence[Cell], main: int) -> bool:
        own = [c for i, c in enumerate(cells) if c is not None and c != _at(self.rows[main], i)]
        texts = [c for c in own if not (isinstance(c, str) and _UNITS_LABEL.fullmatch(c))]
        if not own or not all(isinstance(c, str) and (_bare(c) != c or _is_unit(c)) for c in texts):
            return False
        # A lone N below "Forces [kN]" is a name.
        return texts != ["N"] or not split_heading(str(_at(self.rows[main], cells.index("N")) or "a [b]"))[1]

    def _headings(self, block: list[int]) -> dict[int, Heading]:
        main = next((n for n in block[:2] if self._is_header(self.rows[n])), block[0])
        units = [n for n in block if n > block[0] and self._is_units(self.rows[n], main if n != main else block[0])]
        names = [n for n in block if n not in units]
        headings, group_unit = {}, ""
        for index in range(max(len(self.rows[n]) for n in block)):
            stack = list(dict.fromkeys(_label(c) for n in names if (c := _at(self.rows[n], index)) is not None))
            if not stack:
                group_unit = ""
                continue
            text = self._name(stack)
            # In CSV only the first column of a group has its name above it.
            if any(_at(self.rows[n], index) is not None for n in names[:-1]):
                above = (split_heading(upper)[1] for upper in reversed(stack[:-1]) if _NAMES_UNIT.search(upper))
                group_unit = "" if len(stack) > 1 and self.kind_of(stack[-2]) else next(filter(None, above), "")
            for number in units:
                text = self._with_unit(text, _at(self.rows[number], index), stack, number, index)
            headings[index] = Heading(text, letter_of(index), self.kind_of(text), group_unit)
        return headings

    def _name(self, stack: list[str]) -> str:
        if len(stack) > 1 and _bare(stack[-1]) != stack[-1]:  # a unit, in a row that also holds names
            return f"{self._name(stack[:-1])} [{_bare(stack[-1])}]"
        for text in (" ".join(stack[-2:]), stack[-1]):
            if self.kind_of(text):
                return text
        # A symbol below a name adds nothing. Any other word may change its meaning.
        if len(stack) > 1 and self.kind_of(stack[-2]) and len(split_heading(stack[-1])[0]) <= 2:
            unit = split_heading(stack[-1])[1]
            return f"{stack[-2]} [{unit}]" if unit else stack[-2]
        return stack[-1]

    def _with_unit(self, text: str, cell: Cell, stack: list[str], number: int, index: int) -> str:
        if not isinstance(cell, str) or cell in stack or _UNITS_LABEL.fullmatch(cell) or _bare(cell) in ("", "-"):
            return text
        unit, own = _bare(cell), split_heading(text)[1]
        if own and unit_of(own) != unit_of(unit) and self.kind_of(text) == "number":
            raise InputError(
                f"{self.sheet.origin}, row {number}, column {letter_of(index)}: the unit {unit} contradicts the "
                f"heading '{text}'. Correct one of them."
            )
        return text if own else f"{text} [{unit}]"

    def _table(self, block: list[int], body: list[int]) -> Table:
        headings = self._headings(block)
        table = Table(self.sheet.origin, list(headings.values()))
        width = max(len(self.rows[n]) for n in block)
        spare = [index for index in range(width) if index not in headings]
        keys = [index for index, heading in headings.items() if heading.kind == "key"]
        kept = []
        for number in body:
            if _is_aside(self.rows[number], headings, keys):
                self.skipped.append(number)
            else:
                kept.append(number)
        if self.sheet.separator:
            self._require_even(kept, width, headings)
        unheaded: dict[int, bool] = {}
        for number in kept:
            cells = self.rows[number]
            if spare or len(cells) != width:
                for index in (*spare, *range(width, len(cells))):
                    if _at(cells, index) is not None:
                        unheaded[index] = unheaded.get(index, False) or _has_number([cells[index]])
                cells = [_at(cells, index) for index in headings]
            if cells.count(None) < len(cells):
                table.records.append(Record(number, cells))
        for index, numeric in sorted(unheaded.items()):
            # Numbers to the left of a table only count its rows. Elsewhere they may be forces.
            text = f"column {letter_of(index)} has no heading, so it is not used. Give it one, or remove it."
            self._say(text, finding=numeric and index > min(headings))
        return table

    def _require_even(self, numbers: list[int], width: int, headings: dict[int, Heading]) -> None:
        """In CSV a separator too many or too few moves every later value into another column."""
        short: list[int] = []
        lengths = {len(self.rows[number]) for number in numbers}
        for number in numbers if lengths != {width} else ():
            cells = self.rows[number]
            count = f"{self.sheet.origin}, row {number} has {len(cells)} cells, but there are {width} headings."
            if len(cells) > width and (cells[width:].count(None) < len(cells) - width or len(lengths) > 1):
                raise InputError(
                    f"{count} Put quotation marks round any value that holds '{self.sheet.separator}', such as a "
                    "number with a decimal comma, or add the missing heading."
                )
            if any(index >= len(cells) for index in headings):
                if number == self.sheet.unfinished and len(numbers) > 1 and not short:
                    raise InputError(f"{count} The file may have been cut short. Save it again, or complete the row.")
                short.append(number)
        if short:
            self._say(f"fewer cells than headings in {_rows(short)}. The last columns are taken to be empty there.")

    def _fill_down(self) -> list[Span]:
        """A cell that is merged downward holds for each of its rows. Returns the spans that also run across."""
        for span in self.sheet.merged:
            if (cell := _at(self.rows.get(span.top, ()), span.left)) is not None:
                self._spend(span.bottom - span.top)
                for number in range(span.top + 1, span.bottom + 1):
                    if number in self.rows:
                        self._put(number, span.left, cell)
        return [span for span in self.sheet.merged if span.right > span.left]

    def _fill_across(self, span: Span, in_header: set[int]) -> None:
        cells = self.rows.get(span.top, [])
        cell = _at(cells, span.left)
        if cell is None or (span.top not in in_header and not _has_number([cell])):
            if isinstance(cell, str) and cells.count(None) == len(cells) - 1:  # a title or a section's name
                del self.rows[span.top]
            return
        if span.top not in in_header:
            cell = Unreadable(str(cell), "the number is merged across columns. Give each column its own value")
        self._spend((span.bottom - span.top + 1) * (span.right - span.left))
        for number in range(span.top, span.bottom + 1):
            for index in range(span.left + 1, span.right + 1) if number in self.rows else ():
                self._put(number, index, cell)

    def _spend(self, cells: int) -> None:
        self.sheet.size += max(cells, 0)
        self.sheet.require_room(0, 0)

    def _put(self, number: int, index: int, cell: Cell) -> None:
        self.sheet.require_room(number, index)
        cells = self.rows[number]
        cells.extend([None] * (index + 1 - len(cells)))
        cells[index] = cell


def mentions_loads(cells: Sequence[Cell]) -> bool:
    """Whether a cell is, or ends in, a unit of force, moment or stress."""
    units = (unit_of(split_heading(cell)[1] or cell[:20]) for cell in cells if isinstance(cell, str))
    return any(unit and unit.quantity in LOADS for unit in units)


def _at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else None


def _label(cell: Cell) -> str:
    return cell.text if isinstance(cell, Unreadable) else f"{cell:g}" if isinstance(cell, float) else str(cell)


def _bare(text: str) -> str:
    return text[1:-1].strip() if text[0] in "[(" and text[-1] in "])" else text


def _is_unit(text: str) -> bool:
    return text not in ("M", "C", "1") and len(text) < 20 and (unit_of(text) is not None or text in ("kg", "l"))


def _has_number(cells: Sequence[Cell]) -> bool:
    return float in map(type, cells) or any(type(cell) is str and _NUMERIC.match(cell) for cell in reversed(cells))


def _is_aside(cells: Sequence[Cell], headings: dict[int, Heading], keys: list[int]) -> bool:
    """A total or a note. A row that names a key of its own, or a combination called Total, is neither."""
    named = [cell for index in keys if (cell := _at(cells, index)) is not None]
    alone = cells.count(None) == len(cells) - 1
    if not alone and not all(isinstance(cell, str) and _TOTAL.fullmatch(cell) for cell in named):
        return False
    words = {i: cell for i, cell in enumerate(cells) if isinstance(cell, str) and not _NUMERIC.match(cell)}
    if len(words) != 1:
        return False
    ((index, word),) = words.items()
    if alone:
        return not named or word.count(" ") >= 2 or word.startswith(("#", "```", "*")) or bool(_TOTAL.fullmatch(word))
    is_value = index in headings and headings[index].kind == "text" and index != min(headings)
    return not is_value and bool(_TOTAL.fullmatch(word))


def _rows(numbers: list[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers, 8)}"
