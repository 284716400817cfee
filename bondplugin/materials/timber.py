"""Timber grades: characteristic strengths and mean moduli in MPa, densities in kg/m³."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, TypeAlias

from bondplugin.mechanics.guards import require_positive

Product: TypeAlias = Literal["clt", "glulam", "timber", "lvl"]

_THESIS = "Virgolini (2017), section 6-2 and Table 7.1"


@dataclass(frozen=True, kw_only=True)
class Timber:
    """One grade. For CLT, f_t0_k and f_v_net_k act on the layers of one direction and f_v_k on the gross section."""

    name: str
    product: Product
    source: str
    f_t0_k: float
    f_t90_k: float
    f_c90_k: float
    f_v_k: float
    f_r_k: float
    E_0: float
    E_90: float
    """In compression, where that differs."""
    G: float
    G_r: float
    rho_k: float
    f_v_net_k: float | None = None
    softwood: bool = True
    remark: str = ""
    """What was assumed in matching these values to the name given."""

    def __post_init__(self) -> None:
        require_positive(**{name: value for name, value in vars(self).items() if type(value) in (int, float)})


CL24H = Timber(
    name="CL24h", product="clt", source=_THESIS, f_t0_k=16.0, f_t90_k=0.5, f_c90_k=3.0, f_v_k=3.5, f_v_net_k=5.5,
    f_r_k=1.4, E_0=11600.0, E_90=450.0, G=650.0, G_r=100.0, rho_k=385.0,
)  # fmt: skip
BEECH_LVL = Timber(
    name="beech LVL", product="lvl", source=_THESIS, f_t0_k=70.0, f_t90_k=1.5, f_c90_k=10.0, f_v_k=9.0, f_r_k=3.3,
    E_0=16800.0, E_90=470.0, G=780.0, G_r=780.0, rho_k=680.0, softwood=False,
    remark="The source gives no rolling shear modulus for beech LVL; its upper bound G is used, on the safe side.",
)  # fmt: skip

# EN 338:2016, from secondary sources that agree: f_t0_k, f_c90_k, f_v_k, E_0, E_90, G, rho_k.
_SOLID = {
    14: (7.2, 2.0, 3.0, 7000, 230, 440, 290),
    16: (8.5, 2.2, 3.2, 8000, 270, 500, 310),
    18: (10.0, 2.2, 3.4, 9000, 300, 560, 320),
    20: (11.5, 2.3, 3.6, 9500, 320, 590, 330),
    22: (13.0, 2.4, 3.8, 10000, 330, 630, 340),
    24: (14.5, 2.5, 4.0, 11000, 370, 690, 350),
    27: (16.5, 2.5, 4.0, 11500, 380, 720, 360),
    30: (19.0, 2.7, 4.0, 12000, 400, 750, 380),
}
# EN 14080:2013, from secondary sources that agree: f_t0_k, E_0, rho_k.
_GLULAM = {
    "GL20h": (16.0, 8400, 340), "GL22h": (17.6, 10500, 370), "GL24h": (19.2, 11500, 385), "GL26h": (20.8, 12100, 405),
    "GL28h": (22.3, 12600, 425), "GL30h": (24.0, 13600, 430), "GL32h": (25.6, 14200, 440),
    "GL20c": (15.0, 10400, 355), "GL22c": (16.0, 10400, 355), "GL24c": (17.0, 11000, 365), "GL26c": (19.0, 12000, 385),
    "GL28c": (19.5, 12500, 390), "GL30c": (19.5, 13000, 390), "GL32c": (19.5, 13500, 400),
}  # fmt: skip


def _solid(grade: int) -> Timber:
    f_t0_k, f_c90_k, f_v_k, E_0, E_90, G, rho_k = _SOLID[grade]
    # EN 338 has no rolling shear: 1.0 is the thesis's value for C24, and 0.8 is twice f_t90_k (EN 1995-1-1, 6.1.7).
    return Timber(
        name=f"C{grade}", product="timber", source=f"EN 338:2016; rolling shear from {_THESIS}", f_t0_k=f_t0_k,
        f_t90_k=0.4, f_c90_k=f_c90_k, f_v_k=f_v_k, f_r_k=1.0 if grade >= 24 else 0.8, E_0=E_0, E_90=E_90, G=G,
        G_r=G / 10, rho_k=rho_k,
    )  # fmt: skip


def _glulam(name: str) -> Timber:
    f_t0_k, E_0, rho_k = _GLULAM[name]
    return Timber(
        name=name, product="glulam", source="EN 14080:2013", f_t0_k=f_t0_k, f_t90_k=0.5, f_c90_k=2.5, f_v_k=3.5,
        f_r_k=1.2, E_0=E_0, E_90=300.0, G=650.0, G_r=65.0, rho_k=rho_k,
    )  # fmt: skip


GRADES = {grade.name: grade for grade in (CL24H, BEECH_LVL, *map(_solid, _SOLID), *map(_glulam, _GLULAM))}
C24 = GRADES["C24"]


def with_narrow_boards(clt: Timber) -> Timber:
    """CLT whose boards are less than four times as wide as they are thick, and so weaker in rolling shear."""
    return replace(clt, f_r_k=min(clt.f_r_k, 0.8), G_r=min(clt.G_r, 65.0))


@lru_cache(maxsize=256)
def find_timber(name: str, *, cross_laminated: bool = False) -> Timber | None:
    """The grade that a name such as "CLT CL24h" or "BSH GL 28c" spells out, or None.

    A name with several grades ("C24/C16") gives the weakest. A solid timber class on a cross-laminated panel is read as
    that of its boards.
    """
    text = name.casefold()
    classes = re.findall(r"(?<![a-z])(cl|gl|c)[ _-]?(\d\d)(?!\d)(?: ?([hc])(?![a-z]))?", text)
    if re.search(r"c ?\d\d ?/ ?\d\d", text):  # Concrete, or a pair of classes that cannot be told from it.
        return None
    if "baubuche" in text or (re.search("lvl|fsh|furnier", text) and re.search("beech|buche", text)):
        return None if cross_laminated else BEECH_LVL
    found = [_one(prefix, int(number), suffix, cross_laminated) for prefix, number, suffix in classes]
    known = [grade for grade in found if grade]
    return min(known, key=lambda grade: grade.f_t0_k) if known and len(known) == len(found) else None


def _one(prefix: str, number: int, suffix: str, cross_laminated: bool) -> Timber | None:
    if prefix == "cl":
        if number == 24 and suffix == "h":
            return CL24H
        if number > 24 and suffix == "h":
            return replace(CL24H, remark=f"CL{number}h is checked with the values of the weaker class CL24h.")
        return _one("c", 24, "", True) if number >= 24 and not suffix else None
    if prefix == "gl":
        if cross_laminated:
            return None
        if suffix:
            return GRADES.get(f"GL{number}{suffix}")
        pair = GRADES.get(f"GL{number}c"), GRADES.get(f"GL{number}h")
        if pair[0] is None or pair[1] is None:
            return None
        remark = f"GL{number} is checked as the weaker of GL{number}c and GL{number}h."
        return replace(pair[0], rho_k=min(pair[0].rho_k, pair[1].rho_k), remark=remark)
    boards = GRADES.get(f"C{number}")
    if number in (35, 40, 45, 50):
        boards = replace(GRADES["C30"], remark=f"C{number} is checked with the values of the weaker class C30.")
    if boards is None or not cross_laminated:
        return boards
    if number < 24:
        return None
    return replace(
        CL24H,
        name=f"CLT of C{number} boards",
        f_t0_k=min(CL24H.f_t0_k, boards.f_t0_k),
        f_t90_k=boards.f_t90_k,
        f_c90_k=boards.f_c90_k,
        rho_k=boards.rho_k,
        remark=f"CLT of C{number} boards is checked as CL24h, with the tensile and bearing strengths of one board.",
    )
