"""A bay and its stiffeners, built from named inputs."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.connections.metal_parts import material_of
from bondplugin.connections.stiffeners.options import Options
from bondplugin.materials.steel import NU_STEEL, Metal, metal
from bondplugin.mechanics import sections
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import Section
from bondplugin.mechanics.stiffener_column import Column, column
from bondplugin.model.inputs import Inputs, MissingInput

WELDED_GAP = 3.0  # mm; a weld closes a gap up to this
_SAME_LINE = 2.0  # mm between the axes of a pair on the two faces
_MODULI = (190_000.0, 220_000.0)
_OTHER_METAL = re.compile(
    r"alumin|\bAl ?(?:Mg|Zn|Cu|Si|Mn)|\bAW[ -]?\d{4}|stainless|inox|nichtrostend|\b1\.4[0-5]\d\d\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Stiffener:
    name: str
    y: float
    side: Literal[1, -1]
    section: Section
    f_y: float
    bonded: bool
    continuous: bool  # welded, with no gap: it carries its share of the girder's stress
    t_a: float  # the bond line, where it counts in the lever arm


@dataclass(frozen=True)
class Line:
    """The stiffener at one height, or the pair on the two faces, between subpanels of widths b_1 and b_2."""

    stiffeners: tuple[Stiffener, ...]
    y: float
    b_1: float
    b_2: float

    @property
    def name(self) -> str:
        return " and ".join(stiffener.name for stiffener in self.stiffeners)

    @property
    def closed(self) -> bool:
        return all(stiffener.section.closed for stiffener in self.stiffeners)

    @property
    def continuous_area(self) -> float:
        return sum(stiffener.section.area for stiffener in self.stiffeners if stiffener.continuous)


@dataclass(frozen=True)
class Bay:
    a: float
    b: float
    t: float
    f_y: float
    E: float
    stiffeners: tuple[Stiffener, ...]
    rigid_end_post: bool
    low_imperfections: bool
    nu: float = NU_STEEL

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        groups: list[list[Stiffener]] = []
        for stiffener in sorted(self.stiffeners, key=lambda item: item.y):
            if groups and stiffener.y - groups[-1][0].y <= _SAME_LINE:
                groups[-1].append(stiffener)
            else:
                groups.append([stiffener])
        y = [0.0, *(group[0].y for group in groups), self.b]
        return tuple(Line(tuple(g), y[i + 1], y[i + 1] - y[i], y[i + 2] - y[i + 1]) for i, g in enumerate(groups))

    @property
    def subpanels(self) -> list[tuple[float, float]]:
        """The edges of each subpanel, which lie on the stiffeners' axes."""
        return list(pairwise([0.0, *(line.y for line in self.lines), self.b]))

    @property
    def f_y_min(self) -> float:
        return min([self.f_y, *(stiffener.f_y for stiffener in self.stiffeners)])

    @property
    def bonded(self) -> bool:
        return any(stiffener.bonded for stiffener in self.stiffeners)

    def column(self, line: Line, strip: float) -> Column:
        front, *back = line.stiffeners
        t_a = min(stiffener.t_a for stiffener in line.stiffeners)
        return column(strip=strip, t=self.t, front=front.section, back=back[0].section if back else None, t_a=t_a)

    def sizing_column(self, line: Line) -> Column:
        """The stiffener with 15εt of plate beside each of its feet, where there is that much. EN 1993-1-5, 9.1."""
        reach = en.contributing_width(t=self.t, f_y=self.f_y)
        section = line.stiffeners[0].section
        foot = section.w if section.shape == "trapezoid" else section.bonded_width
        shares = (1.0 if line is self.lines[0] else 0.5, 1.0 if line is self.lines[-1] else 0.5)
        strip = sum(min(foot / 2 + reach, share * b) for share, b in zip(shares, (line.b_1, line.b_2), strict=True))
        if section.shape == "trapezoid":
            strip -= max(0.0, foot - section.bonded_width - 2 * reach)
        return self.column(line, strip)

    def gamma_sl(self, line: Line) -> float:
        return en.gamma_sl(I_sl=self.sizing_column(line).I, b=self.b, t=self.t)


def stiffener_inputs(inputs: Inputs) -> list[tuple[str, Inputs]]:
    """The name and inputs of each stiffener."""
    if inputs.pieces:
        return [(piece.name or f"stiffener {i}", piece) for i, piece in enumerate(inputs.pieces, 1)]
    count = int(inputs.get("StiffenerCount", 1))
    if count > 50:
        raise RangeError(f"StiffenerCount is {count}; at most 50 stiffeners are covered")
    return [(f"stiffener {i}", inputs) for i in range(1, count + 1)]


def is_bonded(piece: Inputs) -> bool:
    return bool(piece.get("Fixing", "bonded") == "bonded")


def read_bay(inputs: Inputs, options: Options) -> Bay:
    a, b, t = inputs.need("PanelLength", "PanelWidth", "PanelThickness")
    pieces = stiffener_inputs(inputs)
    for part in inputs.pieces or (inputs,):
        for prefix in ("", "Member"):
            material_of(part, prefix, ("steel",))
    stiffeners = []
    for i, (name, piece) in enumerate(pieces, 1):
        evenly = len(pieces) > 1 and not inputs.pieces
        if evenly and "StiffenerPosition" in inputs:
            raise MissingInput("One StiffenerPosition cannot place several stiffeners: omit it to space them evenly")
        y = b * i / (len(pieces) + 1) if evenly else piece.number("StiffenerPosition")
        stiffeners.append(_stiffener(name, piece, y, options))
    _require_room(stiffeners, b)
    plate = pieces[0][1] if pieces else inputs
    grade = "Grade" if not pieces and "MemberGrade" not in inputs and "Grade" in inputs else "MemberGrade"
    E = inputs.get("ElasticModulus") or _steel(plate, grade).E
    if not _MODULI[0] <= E <= _MODULI[1]:
        raise RangeError(f"ElasticModulus is {E:g} MPa; steel has {_MODULI[0]:g} to {_MODULI[1]:g} MPa. Check its unit")
    return Bay(
        a=a,
        b=b,
        t=t,
        f_y=yield_strength(plate, grade, t),
        E=E,
        stiffeners=tuple(stiffeners),
        rigid_end_post=inputs.get("EndPost") == "rigid",
        low_imperfections=options.low_imperfections
        and bool(stiffeners and inputs.get("NewStructure"))
        and all(stiffener.bonded for stiffener in stiffeners),
    )


def yield_strength(inputs: Inputs, grade: str, thickness: float) -> float:
    steel = _steel(inputs, grade)
    f_y = inputs.get("YieldStrength") or steel.f_y(thickness)
    if f_y > 700:
        raise RangeError(f"The buckling rules cover steels up to f_y = 700 MPa, not {f_y:g} MPa")
    return float(f_y)


def _steel(inputs: Inputs, field: str) -> Metal:
    """With a YieldStrength the grade may be unknown, but it is still never another metal."""
    stated = "YieldStrength" in inputs
    name = str(inputs.get(field, "")) if stated else inputs.text(field)
    grade = metal(name)
    if (grade.kind != "steel") if grade else _OTHER_METAL.search(name):
        raise RangeError(f"{field} '{name}' is not a carbon steel, which the buckling rules are for")
    if grade is None and not stated:
        raise MissingInput(f"{field} '{name}' is not a known steel grade: give one such as S355, or YieldStrength")
    return grade or Metal(name, "steel", (), "YieldStrength")


def _stiffener(name: str, piece: Inputs, y: float, options: Options) -> Stiffener:
    section, bonded = read_section(piece), is_bonded(piece)
    t_a = 0.0
    if bonded and options.count_bond_line:
        t_a = min(piece.number("BondThickness"), piece.get("BondThicknessMid", piece.number("BondThickness")))
    return Stiffener(
        name=name,
        y=y,
        side=-1 if piece.get("StiffenerSide") == "back" else 1,
        section=section,
        f_y=yield_strength(piece, "Grade", max(section.tw, section.tf or 0.0)),
        bonded=bonded,
        continuous=not bonded and piece.get("EndGap", 0.0) <= WELDED_GAP,
        t_a=t_a,
    )


_box = lru_cache(maxsize=256)(sections.box)


def read_section(piece: Inputs) -> Section:
    shape, h, tw = piece.need("StiffenerShape", "StiffenerHeight", "StiffenerThickness")
    if shape == "flat":
        return sections.flat(h=h, tw=tw)
    w = piece.number("StiffenerWidth")
    if shape == "hollow":
        return _box(h=h, w=w, tw=tw, r_outer=piece.get("CornerRadius", 2 * tw), r_inner=piece.get("InnerRadius"))
    if shape == "trapezoid":
        return sections.trapezoid(h=h, w=w, w_top=piece.number("StiffenerTopWidth"), tw=tw)
    tf, foot = piece.get("StiffenerFlangeThickness", tw), piece.get("StiffenerFoot", "web")
    if shape == "tee":
        return sections.tee(h=h, tw=tw, bf=w, tf=tf, foot=foot)
    return sections.angle(h=h, tw=tw, bf=w, tf=tf, foot=foot, towards=-1 if piece.get("StiffenerToe") == "top" else 1)


def _require_room(stiffeners: list[Stiffener], b: float) -> None:
    for side in (1, -1):
        free_from = 0.0
        for stiffener in sorted((item for item in stiffeners if item.side == side), key=lambda item: item.y):
            across = [stiffener.y + y for y, _ in stiffener.section.outline]
            if min(across) <= free_from or max(across) >= b:
                raise RangeError(
                    f"At {stiffener.y:g} mm, {stiffener.name} overlaps an edge of the {b:g} mm wide panel or another "
                    "stiffener: check StiffenerPosition"
                )
            free_from = max(across)
