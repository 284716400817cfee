"""Choosing one value for each input from several statements, and noticing where they disagree."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bondplugin.inputs.statements import Source, Statement
from bondplugin.inputs.text import key_of
from bondplugin.inputs.values import outside_range
from bondplugin.materials.steel import metal
from bondplugin.model.common import ON_MEMBER
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.statements import MEASURED, Value

KEYS = frozenset({"GlobalId", "Mark", "Count"})  # these find a joint; they are not its inputs
_SIZES = frozenset({Quantity.LENGTH, Quantity.AREA, Quantity.SECOND_MOMENT, Quantity.ANGLE, Quantity.COUNT})


class Claim(NamedTuple):
    source: Source
    value: Any
    origin: str
    element: str = ""


Claims = dict[str, list[Claim]]


@dataclass
class Remarks:
    """What turned up while one joint's inputs were gathered. The dicts are ordered sets."""

    problems: dict[str, None] = field(default_factory=dict)  # stop a pass
    findings: dict[str, None] = field(default_factory=dict)  # also reported for the run as a whole
    notes: dict[str, None] = field(default_factory=dict)

    def contradiction(self, text: str) -> None:
        self.problems[text] = self.findings[text] = None


def claims_of(statements: Iterable[Statement], fields: Mapping[str, Field], element: str = "") -> Claims:
    claims: Claims = {}
    for statement in statements:
        for name, value in statement.values.items():
            if name in fields and name not in KEYS:
                claims.setdefault(name, []).append(Claim(statement.source, value, statement.origin, element))
    return claims


def member_claims(statements: Iterable[Statement], fields: Mapping[str, Field], element: str, label: str) -> Claims:
    """What a member says of itself, under the names that a joint uses for it."""
    claims: Claims = {}
    for statement in statements:
        for own_name, value in statement.values.items():
            name = ON_MEMBER.get(own_name, own_name)
            if name in fields and fields[name].on == "member":
                claim = Claim(statement.source, value, f"{statement.origin} ({label})", element)
                claims.setdefault(name, []).append(claim)
    return claims


def joined(*groups: Claims) -> Claims:
    claims: Claims = {}
    for group in groups:
        for name, items in group.items():
            claims[name] = claims[name] + items if name in claims else items
    return claims


def resolve(
    claims: Claims, measured: Mapping[str, Any], fields: Mapping[str, Field], trust: str | None, remarks: Remarks
) -> tuple[dict[str, Value], dict[str, str]]:
    """The chosen values, and why some have none."""
    values = {name: Value(value, MEASURED) for name, value in measured.items() if value is not None}
    unusable = {}
    for name, items in claims.items():
        item = fields[name]
        if name in values:
            items = [*items, Claim(Source.SHAPE, values.pop(name).value, MEASURED)]
        best = items[0]
        if len(items) > 1:
            items = sorted(items, key=_source)
            best = items[0]
            if rival := _rival(item, items):
                unusable[name] = f"{name} is {_both(item, best, rival)}. Correct one of them"
                whole_joint = best.source is Source.SCHEDULE and not (best.element and rival.element)
                if whole_joint or best.element == rival.element:
                    remarks.contradiction(unusable[name])
                continue
            if best.source is not Source.SIZING:
                best = _reconcile(item, items, trust, remarks)
        if fault := outside_range(item, best.value):
            unusable[name] = f"{best.origin}, {name}: {fault}"
            remarks.problems[unusable[name]] = None
        elif name == "Layup" and (misfit := _misfit(item, best, measured.get("MemberThickness"), trust)):
            unusable[name] = misfit
            remarks.contradiction(misfit)
        else:
            values[name] = Value(best.value, best.origin)
    return values, unusable


def _source(claim: Claim) -> Source:
    return claim.source


def _rival(item: Field, items: list[Claim]) -> Claim | None:
    """Another value of the same precedence, or the one that prevails on another connector.

    A schedule speaks for all the connectors. Among one element's rules the last wins, and it comes first.
    """
    best = items[0]
    leading: dict[str, Claim] = {}
    for claim in items:
        first = leading.setdefault(claim.element, claim)
        if claim.source is best.source:
            counts = claim is first or claim.source is not Source.RULE
        else:
            stated = best.source > Source.SCHEDULE and claim.source is not Source.SHAPE
            counts = claim is first and stated and item.on == "connector"
        if counts and not agree(item, best.value, claim.value, exactly=True):
            return claim
    return None


def _reconcile(item: Field, items: list[Claim], trust: str | None, remarks: Remarks) -> Claim:
    """Hold a schedule against the model, and whatever is stated against the shape."""
    best = items[0]
    scheduled = best.source is Source.SCHEDULE
    is_size = item.compare or (item.quantity in _SIZES and not item.choices)
    in_model = next((claim for claim in items if claim.source in (Source.ELEMENT, Source.TYPE)), None)
    shape = next((claim for claim in items if claim.source is Source.SHAPE), None)
    for other in (in_model, shape):
        if other is None or other is best or agree(item, best.value, other.value):
            continue
        measured = other.origin == MEASURED
        if _within_leeway(item, best.value, other.value) if measured else not is_size:
            continue
        text = f"{item.name} is {_both(item, best, other)}"
        if trust == "shape" or (trust == "model" and scheduled):
            remarks.notes[f"{text}; the settings trust the latter"] = None
            best, scheduled = other, False
        elif trust == "stated" or (trust == "schedule" and scheduled):
            remarks.notes[f"{text}; the settings trust the former"] = None
        elif item.quantity is Quantity.TEXT and not scheduled and not measured:  # a material's name proves little
            remarks.notes[f"{text}; the former is used"] = None
        else:
            remarks.contradiction(f"{text}. Correct one, or say which to believe with 'trust' under [verdicts]")
            if measured and item.leeway != "none":
                best = other  # it is the worse, so a failure shows
    return best


def _misfit(item: Field, layup: Claim, thickness: float | None, trust: str | None) -> str:
    """Why a layup cannot be that of a panel of the measured thickness, or nothing."""
    total = sum(layup.value)
    believed = trust == "stated" or (trust == "schedule" and layup.source is Source.SCHEDULE)
    if thickness is None or believed or abs(total - thickness) <= max(0.5, 0.01 * total):
        return ""
    return (
        f"The Layup {shown(item, layup.value)} ({layup.origin}) adds up to {total:g} mm, but the panel is "
        f'{thickness:.4g} mm thick. Correct one, or set trust = "stated" under [verdicts]'
    )


def _within_leeway(item: Field, stated: Any, measured: Any) -> bool:
    if item.leeway in ("none", "any"):
        return item.leeway == "any"
    stated, measured = abs(stated), abs(measured)
    return agree(item, stated, measured) or bool(stated < measured) == (item.leeway == "less")


def agree(item: Field, first: Any, second: Any, *, exactly: bool = False) -> bool:
    if first == second:
        return True
    if isinstance(first, str) and isinstance(second, str):
        return key_of(first) == key_of(second) or (item.compare and _same_grade(first, second))
    if isinstance(first, tuple) and isinstance(second, tuple):
        same = len(first) == len(second) and item.quantity is Quantity.LAYUP
        return same and all(agree(item, a, b, exactly=exactly) for a, b in zip(first, second, strict=True))
    if item.quantity in (Quantity.COUNT, Quantity.FLAG, Quantity.DATA):
        return False
    size = max(abs(first), abs(second))
    return bool(abs(first - second) <= (1e-9 * size if exactly else max(item.tolerance, 0.01 * size)))


def _same_grade(first: str, second: str) -> bool:
    """S355 and S355J2 have one strength."""
    known = metal(first)
    return known is not None and known == metal(second)


def shown(item: Field, value: Any) -> str:
    if item.quantity is Quantity.LAYUP:
        return "-".join(f"{layer:g}" for layer in value)
    if isinstance(value, float):
        return f"{value:.6g} {item.quantity.unit}".strip()
    return str(value)


def _both(item: Field, first: Claim, second: Claim) -> str:
    return f"{shown(item, first.value)} ({first.origin}) but {shown(item, second.value)} ({second.origin})"
