"""Numbers, units and layups in text, converted once to N, mm, MPa and degrees."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from bondplugin.model.fields import Quantity


class BadValue(ValueError):
    """A value cannot be understood. The text gives the cause and the remedy, but not the place."""


class Unit(NamedTuple):
    quantity: Quantity
    factor: float
    offset: float = 0.0


_POUND = 4.4482216152605
_LENGTHS = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0, "in": 25.4, "inch": 25.4, "ft": 304.8}
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "lbf": _POUND, "lb": _POUND}
_FORCES |= dict.fromkeys(("kip", "kips"), 1e3 * _POUND)
_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "psi": _POUND / 25.4**2, "ksi": 1e3 * _POUND / 25.4**2}


def _unit_table() -> dict[str, Unit]:
    table = {name: Unit(Quantity.STRESS, factor) for name, factor in _STRESSES.items()}
    for length, mm in _LENGTHS.items():
        table[length] = Unit(Quantity.LENGTH, mm)
        table[f"{length}2"] = Unit(Quantity.AREA, mm**2)
        table[f"{length}4"] = Unit(Quantity.SECOND_MOMENT, mm**4)
    for force, newtons in _FORCES.items():
        table[force] = Unit(Quantity.FORCE, newtons)
        for length, mm in _LENGTHS.items():
            table[f"{force}{length}"] = Unit(Quantity.MOMENT, newtons * mm)
            table[f"{force}/{length}"] = Unit(Quantity.FORCE_PER_LENGTH, newtons / mm)
            table[f"{force}/{length}2"] = Unit(Quantity.STRESS, newtons / mm**2)
            for per, per_mm in _LENGTHS.items():
                table[f"{force}{length}/{per}"] = Unit(Quantity.MOMENT_PER_LENGTH, newtons * mm / per_mm)
    table |= dict.fromkeys(("°", "deg", "degree", "degrees", "grad"), Unit(Quantity.ANGLE, 1.0))
    table |= dict.fromkeys(("°c", "c", "degc", "oc"), Unit(Quantity.TEMPERATURE, 1.0))
    table |= dict.fromkeys(("°f", "degf"), Unit(Quantity.TEMPERATURE, 5 / 9, -160 / 9))
    table |= dict.fromkeys(("", "1", "pcs", "stk", "st"), Unit(Quantity.NUMBER, 1.0))
    table["k"] = Unit(Quantity.TEMPERATURE, 1.0, -273.15)
    table["rad"] = Unit(Quantity.ANGLE, 180 / math.pi)
    table["%"] = Unit(Quantity.PERCENT, 1.0)
    return table


_UNITS = _unit_table()
_DASHES = str.maketrans("−–—‐‑", "-----")
_BRACKETED = re.compile(r"(.*?)[\[({]([^\[\](){}]*)[\])}][\s*:]*", re.DOTALL)
_SUFFIXED = re.compile(r"(.*?\S)(?:\s+in\s+|\s+/\s*|,\s*|[\s_]+)(\S+)", re.DOTALL)
_NUMBER = re.compile(r"([+-]?\s?[.,]?\d(?:[\d.,'’ ]*[\d.,])?(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL | re.ASCII)


@lru_cache(maxsize=1024)
def unit_of(text: str) -> Unit | None:
    """A unit in any case and spelling (kN·m, KNM, N/mm², N/mm^2), or None."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).casefold().translate(_DASHES)
    return _UNITS.get(re.sub(r"[\s·⋅*^.\-]", "", plain))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of 'N [kN]', 'N (kN)', 'N in kN' or 'N_kN'. The unit is empty if there is none."""
    heading = heading.strip()
    if len(heading) > 200:
        return heading, ""
    if match := _BRACKETED.fullmatch(heading):
        return match[1].strip(), match[2].strip()
    if (match := _SUFFIXED.fullmatch(heading)) and (unit := unit_of(match[2])) and unit.quantity is not Quantity.NUMBER:
        return match[1], match[2]
    return heading, ""


def parse_number(text: str, decimal: str = "") -> float:
    """A number with a decimal point or comma. One such as 1,250 is refused, unless `decimal` names the mark."""
    plain = unicodedata.normalize("NFKC", text).translate(_DASHES).strip()
    match = re.fullmatch(r"([+-]?) ?([\d.,'’ ]+)([eE][+-]?\d{1,3})?", plain, re.ASCII)
    if not match:
        raise BadValue(f"'{text}' is not a number. Write one such as 12.5")
    sign, body, exponent = match.groups("")
    if not decimal and not exponent and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", body):
        point = body.replace(",", ".")
        raise BadValue(
            f"'{text}' could mean {float(point):g} or {point.replace('.', '')}. "
            "Write it without a thousands separator, or with more or fewer than three decimals"
        )
    if not decimal:
        last = max(".,", key=body.rfind)
        decimal = last if body.count(last) <= 1 else ".,".replace(last, "")
    whole, _, fraction = body.partition(decimal)
    grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}([.,'’ ])\d{3}(\1\d{3})*", whole)
    if not grouped or not re.fullmatch(r"\d*", fraction) or not whole + fraction:
        raise BadValue(f"'{text}' is not a number. Write one such as 12.5")
    return require_finite(float(f"{sign}{re.sub(r'[^0-9]', '', whole) or 0}.{fraction or 0}{exponent}"))


def parse_quantity(text: str, decimal: str = "") -> tuple[float, str]:
    """The number and the unit, as written, of '12,5 kN'."""
    match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text.replace("º", "°")).translate(_DASHES).strip()[:200])
    if not match:
        raise BadValue(f"'{text}' is not a number. Write one such as 12.5")
    return parse_number(match[1], decimal), match[2].strip("[]() ")


def require_finite(number: float) -> float:
    if not abs(number) < 1e30:
        raise BadValue(f"{number} is not a usable number. Give a finite value")
    return number


def parse_layup(text: str) -> tuple[float, ...]:
    """Layer thicknesses in mm from '30-20-30', '30/20/30 mm' or '3 x 30'."""
    refusal = BadValue(f"'{text}' is not a layup. Write each layer's thickness in mm, as 30-20-30")
    plain = unicodedata.normalize("NFKC", text).translate(_DASHES).casefold().replace("mm", " ").strip()
    if len(plain) > 200:
        raise refusal
    plain = re.sub(r"\s*[x×*]\s*", "x", plain)
    separators = r"\s*[-/|;+]\s*|,?\s+" if re.search(r"[-/|;+\s]", plain) else ","
    layers: list[float] = []
    for item in re.split(separators, plain):
        match = re.fullmatch(r"(?:([1-9]\d?)x)?(\d{1,4}(?:[.,]\d{1,2})?)", item, re.ASCII)
        if not match:
            raise refusal
        layers += [float(match[2].replace(",", "."))] * int(match[1] or 1)
    if min(layers) < 1:
        raise refusal
    return tuple(layers)
