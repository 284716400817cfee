"""What users and files state, before and after it is understood."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from bondplugin.model.fields import Quantity

MEASURED = "measured"  # the origin of a value that the shape gives


class Entry(NamedTuple):
    """A property, cell or key as it was written."""

    name: str  # may hold a unit: "N [kN]"
    value: Any  # text (which may hold a unit), a number or a flag
    measure: Quantity | None = None  # set if the number is already in our unit of this quantity
    problem: str = ""  # why the value cannot be used, with the remedy
    place: str = ""  # the column of a cell
    scale: float | None = None  # the factor that took a measure from the file's unit to ours


class PropertySet(NamedTuple):
    name: str
    entries: tuple[Entry, ...]
    on_type: bool = False


@dataclass(frozen=True)
class Row:
    """A schedule row: entries for the joints that its GlobalId or Mark names. Empty cells are left out."""

    origin: str  # "forces.xlsx, sheet ULS, row 7"
    entries: tuple[Entry, ...]


class Value(NamedTuple):
    """An understood input, in N, mm, MPa and degrees, and where it came from."""

    value: Any
    origin: str


@dataclass(frozen=True)
class Message:
    """Something to tell about the run as a whole. A finding keeps the exit status from being 0."""

    text: str
    finding: bool = False
    elements: tuple[str, ...] = ()
