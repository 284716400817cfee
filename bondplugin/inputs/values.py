"""Understanding one entry as a value of its field."""

import math
from numbers import Real
from typing import Any

from bondplugin.inputs.quantities import BadValue, Unit, parse_layup, parse_quantity, require_finite, unit_of
from bondplugin.inputs.text import key_of
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.statements import Entry

PER_LENGTH = {Quantity.FORCE: Quantity.FORCE_PER_LENGTH, Quantity.MOMENT: Quantity.MOMENT_PER_LENGTH}
LOADS = frozenset({*PER_LENGTH, *PER_LENGTH.values(), Quantity.STRESS})
_PLAIN = frozenset({Quantity.NUMBER, Quantity.COUNT})
_EXAMPLES = {Quantity.FORCE: "kN", Quantity.MOMENT: "kNm", Quantity.FORCE_PER_LENGTH: "kN/m"}

_WORDS = {
    "bonded": "glued, glue, adhesive, geklebt, eingeklebt, verklebt",
    "welded": "weld, geschweißt",
    "bolted": "bolt, geschraubt",
    "ground": "geschliffen",
    "blasted": "sandblasted, grit blasted, shot blasted, gestrahlt, sandgestrahlt",
    "untreated": "unbehandelt",
    "permanent": "ständig",
    "long": "long-term, lang, längs",
    "medium": "medium-term, mittel",
    "short": "short-term, kurz",
    "instantaneous": "sehr kurz",
    "end": "end grain, Hirnholz",
    "side": "side grain, Seitenholz, Längsholz",
    "vertical": "vertikal, senkrecht",
    "horizontal": "waagrecht, waagerecht",
    "web": "Steg",
    "flange": "Flansch, Gurt",
    "rigid": "starr",
    "non-rigid": "verformbar",
    "free": "frei",
    "angle": "Winkel",
    "tension": "Zug",
    "compression": "Druck",
    "steel": "Stahl",
    "aluminium": "aluminum",
    "concrete": "Beton",
    "timber": "wood, Holz",
    "clt": "BSP, Brettsperrholz",
    "glulam": "BSH, Brettschichtholz",
}
_SYNONYMS = {key_of(word): choice for choice, words in _WORDS.items() for word in words.split(", ")}
_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "ja", "wahr", "x"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0", "nein", "falsch"), False)


def understand(item: Field, entry: Entry, unit: str, *, our_units: bool, lengths_in_mm: bool) -> tuple[Any, bool]:
    """The value in our units, and whether it is an action per length. Raises `BadValue`.

    `unit` is the one in the entry's name. `our_units` holds for the settings and for Python callers, whose bare numbers
    are N, mm and MPa. `lengths_in_mm` fails for a model in other units, where a bare length could be either.
    """
    if entry.problem:
        raise BadValue(entry.problem.rstrip("."))
    quantity, value = item.quantity, entry.value
    if quantity is Quantity.TEXT:
        return _choice(item, as_text(value)) if item.choices else as_text(value), False
    if quantity is Quantity.FLAG:
        if key_of(as_text(value)) not in _FLAGS:
            raise BadValue(f"'{value}' is neither yes nor no. Write one of those")
        return _FLAGS[key_of(as_text(value))], False
    if quantity is Quantity.LAYUP:
        return _layup(item, value, unit), False
    if quantity is Quantity.DATA:
        if not our_units:
            raise BadValue("it is measured in the model and cannot be typed. Remove it")
        return _frozen(value), False
    number, per_length = _number(item, entry, unit, our_units=our_units, lengths_in_mm=lengths_in_mm)
    if quantity is Quantity.COUNT:
        if number != int(number):
            raise BadValue(f"{number:g} is not a whole number. Correct it")
        number = int(number)
    if fault := outside_range(item, number):
        raise BadValue(fault)
    return number, per_length


def outside_range(item: Field, value: Any) -> str:
    """Why a field does not accept a value of the right kind, or nothing."""
    if item.choices and str(value) not in item.choices:
        return f"'{value}' is not one of {', '.join(item.choices)}. Use one of those"
    if isinstance(value, int | float):
        if not math.isfinite(value):
            return f"{value} is not a usable number. Give a finite value"
        if item.sign == "positive" and value <= 0:
            return f"{value:g} is not above zero. Correct it"
        if item.sign == "non-negative" and value < 0:
            return f"{value:g} is negative. Give its size"
        if item.quantity is Quantity.TEMPERATURE and value < -100:
            return f"{value:g} °C is no service temperature. Check its unit"
    return ""


def as_text(value: Any) -> str:
    """Spreadsheets turn the mark 101 into 101.0."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value).strip()


def _layup(item: Field, value: Any, named: str) -> tuple[float, ...]:
    text = "-".join(map(as_text, value)) if isinstance(value, list | tuple) else as_text(value)
    unit = _unit(item, named or "mm")
    if unit.quantity not in (Quantity.LENGTH, Quantity.NUMBER):
        raise BadValue(f"it is given as {unit.quantity.value}, but layers are lengths. Correct its unit")
    scale = 1.0 if "mm" in key_of(text) else unit.factor  # a cell's own unit overrides its column's
    return tuple(layer * scale for layer in parse_layup(text))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def _choice(item: Field, text: str) -> str:
    key = key_of(text)
    for choice in item.choices:
        if key == key_of(choice):
            return choice
    if _SYNONYMS.get(key) in item.choices:
        return _SYNONYMS[key]
    raise BadValue(outside_range(item, text))


def _unit(item: Field, text: str) -> Unit:
    unit = unit_of(text)
    if unit is None:
        raise BadValue(f"the unit '{text}' is not known. Use {_example(item) or 'none'}")
    return unit


def _example(item: Field) -> str:
    return _EXAMPLES.get(item.quantity, item.quantity.unit)


def _number(item: Field, entry: Entry, named: str, *, our_units: bool, lengths_in_mm: bool) -> tuple[float, bool]:
    value, measure, written = entry.value, entry.measure, ""
    if isinstance(value, str):
        value, written = parse_quantity(value)
    elif type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
        raise BadValue(f"'{value}' is not a number. Write one such as 12.5")
    number = float(require_finite(value))
    if measure is not None and measure not in _PLAIN:
        if named and _unit(item, named).quantity is not Quantity.NUMBER:
            _require_same_scale(item, entry, named)
    elif written or named:
        # A cell's own unit overrides its column's.
        unit = _unit(item, written or named)
        measure = unit.quantity
        if measure is Quantity.TEMPERATURE and item.quantity is Quantity.TEMPERATURE_CHANGE:
            return number * unit.factor, False
        number = number * unit.factor + unit.offset
    if measure is item.quantity:
        return number, False
    if measure is None or measure in _PLAIN:
        if not our_units and number != 0:
            _require_obvious_unit(item, entry, number, lengths_in_mm)
        return number, False
    if item.action and measure is PER_LENGTH.get(item.quantity):
        return number, True
    raise BadValue(f"it is given as {measure.value}, but must be {item.quantity.value}. Correct its unit")


def _require_same_scale(item: Field, entry: Entry, named: str) -> None:
    """A measure has the file's unit. If its name says another, either could have been meant."""
    unit = _unit(item, named)
    if entry.scale is not None and entry.value != 0 and not math.isclose(entry.scale, unit.factor, rel_tol=1e-6):
        raise BadValue(f"its name says {named}, but as a measure it has another unit. Correct one of the two")


def _require_obvious_unit(item: Field, entry: Entry, number: float, lengths_in_mm: bool) -> None:
    quantity = item.quantity
    if quantity is Quantity.PERCENT and entry.measure is Quantity.NUMBER:
        raise BadValue(
            f"as a ratio, {number:g} could mean {number:g} % or {100 * number:g} %. Write it as text, with %"
        )
    if quantity in (Quantity.LENGTH, Quantity.AREA, Quantity.SECOND_MOMENT):
        # Only a bond line is below 1 mm; any other such length was meant as metres.
        doubtful = not lengths_in_mm or (abs(number) < 1 and item.name != "BondThickness")
    else:
        doubtful = quantity in LOADS
    if doubtful:
        unit = _example(item)
        raise BadValue(f"{number:g} has no unit. Name it, as '{item.name} [{unit}]' or '{number:g} {unit}'")
