"""Concrete strength classes, read from their names. Units are MPa."""

import re
from dataclasses import dataclass

CLASSES = {
    8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50,
    45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115,
}  # fmt: skip
"""Characteristic cylinder and cube strengths: the classes of EN 206, and the national C28/35 and C32/40."""
MEAN_MARGIN = 8.0
"""f_cm - f_ck. EN 1992-1-1:2004, Table 3.1."""

_NAME = re.compile(r"(?<![A-Z0-9])C[ _]?(\d{1,3}) ?[/_-] ?(\d{2,3})(?!\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Concrete:
    name: str
    f_ck: float

    @property
    def E_cm(self) -> float:
        """Secant modulus, from f_cm = f_ck + 8. EN 1992-1-1:2004, Table 3.1."""
        return float(22_000 * ((self.f_ck + MEAN_MARGIN) / 10) ** 0.3)


def concrete(name: str) -> Concrete | None:
    """The class that a name such as `beton_C20/25` spells out; None if there is none, or more than one.

    A lone `C30` is not read, since it may be a cylinder strength, a cube strength or a timber. Nor is lightweight `LC`.
    """
    found = {(int(cylinder), int(cube)) for cylinder, cube in _NAME.findall(name)}
    if len(found) != 1:
        return None
    cylinder, cube = found.pop()
    return Concrete(f"C{cylinder}/{cube}", float(cylinder)) if CLASSES.get(cylinder) == cube else None
