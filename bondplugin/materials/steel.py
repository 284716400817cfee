"""Structural steel grades and aluminium alloys, from their names as exporters write them. Strengths in MPa."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from bondplugin.mechanics.guards import RangeError, require_positive

# EN 1993-1-1:2005, 3.2.6
E_STEEL = 210_000.0
G_STEEL = 81_000.0
NU_STEEL = 0.3
DENSITY_STEEL = 7850e-9  # kg/mm³
DENSITY_ALUMINIUM = 2700e-9

_KSI = 6.894757
_INCH = 25.4


@dataclass(frozen=True)
class Metal:
    """A grade. `strengths` holds (greatest thickness in mm, f_y, f_u), thinnest first."""

    name: str
    kind: Literal["steel", "aluminium"]
    strengths: tuple[tuple[float, float, float], ...]
    source: str
    E: float = E_STEEL
    G: float = G_STEEL

    def f_y(self, thickness: float) -> float:
        """Nominal yield or proof strength. Raises `RangeError` beyond the tabulated thickness."""
        return self._row(thickness)[1]

    def f_u(self, thickness: float) -> float:
        """Nominal tensile strength. Raises `RangeError` beyond the tabulated thickness."""
        return self._row(thickness)[2]

    def _row(self, thickness: float) -> tuple[float, float, float]:
        require_positive(thickness=thickness)
        for row in self.strengths:
            if thickness <= row[0] * (1 + 1e-6):  # a measured 40 mm may carry rounding noise
                return row
        raise RangeError(f"{self.name} is tabulated up to {self.strengths[-1][0]:g} mm, not {thickness:g} mm")


def _european(name: str, product: str, thin: tuple[int, int], thick: tuple[int, int] | None) -> Metal:
    rows = ((40.0, float(thin[0]), float(thin[1])),)
    more = ((80.0, float(thick[0]), float(thick[1])),) if thick else ()
    return Metal(name, "steel", rows + more, f"EN 1993-1-1:2005, Table 3.1 ({product})")


def _american(name: str, f_y: float, f_u: float, inches: float) -> Metal:
    rows = ((inches * _INCH, f_y * _KSI, f_u * _KSI),)
    return Metal(name, "steel", rows, f"ASTM {name}, specified minima", E=200_000.0, G=77_200.0)


def _tested(name: str, kind: Literal["steel", "aluminium"], f_y: float, f_u: float) -> Metal:
    E, G = (E_STEEL, G_STEEL) if kind == "steel" else (72_000.0, 27_100.0)
    return Metal(name, kind, ((math.inf, f_y, f_u),), "nominal values of the glued-in plate tests", E, G)


_HOLLOW = "lower of EN 10210-1 and EN 10219-1"
GRADES: dict[str, Metal] = {
    metal.name: metal
    for metal in (
        _european("S235", "EN 10025-2", (235, 360), (215, 360)),
        _european("S275", "EN 10025-2", (275, 430), (255, 410)),
        _european("S355", "EN 10025-2", (355, 490), (335, 470)),
        _european("S450", "EN 10025-2", (440, 550), (410, 550)),
        _european("S275N", "EN 10025-3", (275, 390), (255, 370)),
        _european("S355N", "EN 10025-3", (355, 490), (335, 470)),
        _european("S420N", "EN 10025-3", (420, 520), (390, 520)),
        _european("S460N", "EN 10025-3", (460, 540), (430, 540)),
        _european("S275M", "EN 10025-4", (275, 370), (255, 360)),
        _european("S355M", "EN 10025-4", (355, 470), (335, 450)),
        _european("S420M", "EN 10025-4", (420, 520), (390, 500)),
        _european("S460M", "EN 10025-4", (460, 540), (430, 530)),
        _european("S420", "lower of EN 10025-3 and -4", (420, 520), (390, 500)),
        _european("S460", "lower of EN 10025-3 and -4", (460, 540), (430, 530)),
        _european("S235W", "EN 10025-5", (235, 360), (215, 340)),
        _european("S355W", "EN 10025-5", (355, 490), (335, 490)),
        _european("S460Q", "EN 10025-6", (460, 570), (440, 550)),
        _european("S235H", _HOLLOW, (235, 360), None),
        _european("S275H", _HOLLOW, (275, 430), None),
        _european("S355H", _HOLLOW, (355, 510), None),
        _european("S275NH", _HOLLOW, (275, 370), None),
        _european("S355NH", _HOLLOW, (355, 470), None),
        _european("S420NH", "EN 10210-1", (420, 540), None),
        _european("S460NH", _HOLLOW, (460, 550), None),
        _european("S275MH", "EN 10219-1", (275, 360), None),
        _european("S355MH", "EN 10219-1", (355, 470), None),
        _european("S420MH", "EN 10219-1", (420, 500), None),
        _european("S460MH", "EN 10219-1", (460, 530), None),
        _american("A36", 36, 58, inches=8),
        _american("A992", 50, 65, inches=4),
        _american("A572-50", 50, 65, inches=4),
        _american("A53-B", 35, 60, inches=1),
        # Round tubes of A500 are weaker than shaped ones; these are the shaped ones.
        _american("A500-A", 39, 45, inches=0.875),
        _american("A500-B", 46, 58, inches=0.875),
        _american("A500-C", 50, 62, inches=0.875),
        _tested("S760MC", "steel", 760, 850),
        _tested("AlMgSi0.5", "aluminium", 160, 200),
        _tested("AlZnMgCu1.5", "aluminium", 485, 540),
    )
}

_START = r"(?<![A-Z0-9])"
_EUROPEAN = re.compile(_START + r"S[ -]?(\d{3})(?!\d)((?: ?(?:J[R0O2]|K2)(?:G\d)?)?)( ?[A-Z][A-Z0-9]*)?")
_DELIVERY = re.compile(r"(?:(N|M|Q)(?:L[12]?)?|(W)P?)?(H?)")
_OTHER_NAMES = {
    re.compile(_START + pattern + r"(?![0-9])"): name
    for pattern, name in {
        r"ST ?37": "S235",  # DIN 17100
        r"ST ?44": "S275",
        r"ST ?52": "S355",
        r"FE ?360": "S235",  # EN 10025:1990
        r"FE ?430": "S275",
        r"FE ?510": "S355",
        r"A[ -]?36": "A36",
        r"A[ -]?992": "A992",
        r"A[ -]?572[ .,-]*(?:GR(?:ADE)?)?[ .-]*50": "A572-50",
        r"A[ -]?53[ .,-]*(?:GR(?:ADE)?)?[ .-]*B(?![A-Z])": "A53-B",
        **{rf"A[ -]?500[ .,-]*(?:GR(?:ADE)?)?[ .-]*{grade}(?![A-Z])": f"A500-{grade}" for grade in "ABC"},
        r"AL ?MG ?SI ?0[.,]5": "AlMgSi0.5",
        r"AL ?ZN ?MG ?CU ?1[.,]5": "AlZnMgCu1.5",
    }.items()
}


def metal(name: str) -> Metal | None:
    """The grade in a name such as `S355J2+N`, `STEEL/S235JR` or `ASTM A36`.

    None if the name holds no tabulated grade, or two different ones.
    """
    text = name.upper().replace("_", " ")
    found = {_european_name(match) for match in _EUROPEAN.finditer(text)}
    found |= {grade for pattern, grade in _OTHER_NAMES.items() if pattern.search(text)}
    if re.search(r"\d{3} ?/ ?\d{3}(?!\d)", text):  # "S235/355"
        return None
    return GRADES.get(found.pop()) if len(found) == 1 else None


def _european_name(match: re.Match[str]) -> str:
    strength, suffix = match[1], match[3] or ""
    if delivery := _DELIVERY.fullmatch(suffix.strip()):
        return f"S{strength}" + "".join(part or "" for part in delivery.groups())
    # S355MC and S350GD are other products with other strengths; "S355 plate" is S355.
    is_word = suffix.startswith(" ") and suffix.strip() not in ("MC", "NC", "GD")
    return f"S{strength}" if is_word else f"S{strength}{suffix.strip()}"
