"""A schedule to fill in: a row for each joint and candidate, holding what the model knows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bondplugin.files import PathLike
from bondplugin.inputs.combinations import UNNAMED, tributary_length
from bondplugin.inputs.resolve import agree, shown
from bondplugin.inputs.schedules import OWN_COLUMN
from bondplugin.inputs.values import PER_LENGTH
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.model import common
from bondplugin.model.fields import Field, Quantity
from bondplugin.model.joints import Candidate
from bondplugin.model.statements import MEASURED
from bondplugin.reports.grids import Filled, Grid, Head, Plain, write_grids
from bondplugin.reports.schedule_columns import cell_of, guide, head_of, heading_of
from bondplugin.result import Survey

REQUIRED, ACTION, NOT_APPLICABLE = "FFE699", "DDEBF7", "E7E6E6"
_FIRST = (common.GLOBAL_ID, common.MARK, common.JOINT_TYPE)
_NOTES = (OWN_COLUMN, "Note: to fill in", "Note: members", "Note: also in the model")


class _Column(NamedTuple):
    item: Field
    per_length: bool = False

    @property
    def quantity(self) -> Quantity:
        return PER_LENGTH[self.item.quantity] if self.per_length else self.item.quantity

    @property
    def is_load(self) -> bool:
        return self.item.action and self.item.quantity is not Quantity.TEXT


def write_schedule(path: PathLike, survey: Survey[Any]) -> None:
    """As xlsx or CSV, by the ending of the name."""
    connections: list[Candidate] = [*survey.joints, *survey.candidates]
    settings, joints = survey.session.settings, {joint.id for joint in survey.joints}
    known = [_known(connection) for connection in connections]
    columns = _columns(connections, known)
    headings = [(heading_of(column.item, column.quantity), column.item) for column in columns]
    heads = [*(head_of(text, item, settings) for text, item in headings), *map(Head, _NOTES)]
    grid = Grid("Schedule", heads, frozen=2)
    for connection, (values, others) in zip(connections, known, strict=True):
        missing = _missing(connection)
        members = "; ".join(survey.parts[member].name or member for member in connection.members)
        texts = (_kind(connection, connection.id in joints), ", ".join(missing), members, "; ".join(others))
        notes = [text or None for text in texts]
        keys = {"GlobalId": connection.id, "Mark": connection.mark or None}
        for number, actions in enumerate(list(_combinations(connection)) or [{}]):
            given = {**keys, **actions} if number else {**keys, **values, **actions}
            cells = [_cell(connection, column, given, missing, first=not number) for column in columns]
            grid.rows.append([*cells, *([None] * len(notes) if number else notes)])
    families = {connection.type: connection.family for connection in connections}
    write_grids(path, [grid, guide(headings, list(families.values()))])


def _is_line(connection: Candidate) -> bool:
    return not connection.connectors


def _per_length(connection: Candidate, item: Field) -> bool:
    """Whether this action goes into the column per metre."""
    wanted = _is_line(connection) or connection.inputs.actions.per_length
    return wanted and item.action and item.quantity in PER_LENGTH and "Spacing" in connection.family.by_name


def _kind(connection: Candidate, is_joint: bool) -> str:
    kind = "joint" if is_joint else "joint line" if _is_line(connection) else "candidate"
    shown_as = [f"the model shows it as {fixing}" for fixing in connection.connection.evidence if fixing != "bonded"]
    return "; ".join((kind, *shown_as, *connection.connection.doubts))


def _missing(connection: Candidate) -> tuple[str, ...]:
    """The required inputs, the layup of CLT, and for a line the sizes that a modelled connector would have given."""
    fields, holders = connection.family.by_name, connection.inputs.pieces or (connection.inputs,)
    wanted = [name for name, item in fields.items() if item.compare and not item.advanced and _is_line(connection)]
    if "Layup" in fields and any(getattr(h.values.get("MemberMaterial"), "value", "") == "clt" for h in holders):
        wanted.append("Layup")
    names = [name for name in wanted if any(name not in holder for holder in holders)]
    duration = ["LoadDuration"] * (fields["LoadDuration"].required and "actions" in connection.missing)
    return tuple(dict.fromkeys((*names, *connection.missing, *duration)))


def _known(connection: Candidate) -> tuple[dict[str, Any], list[str]]:
    """The values that a row can hold without changing the joint, and the rest in words.

    A cell overrides the model for every piece. So it holds no value that differs between pieces, and no measurement
    that would not be compared with the model, since that would go stale unnoticed. JointType lets a row be checked
    with no model, so it is left out where the row cannot tell all that speaks against the joint.
    """
    inputs, values, others = connection.inputs, {}, []
    found_as = connection.connection
    stands_alone = connection.type != UNCLASSIFIED and not found_as.doubts and set(found_as.evidence) <= {"bonded"}
    for item in connection.family.fields:
        if item.action or item.quantity is Quantity.DATA or item.name in ("JointType", "Material", "MemberMaterial"):
            continue
        found = [holder.values.get(item.name) for holder in inputs.pieces or (inputs,)]
        given = [value for value in found if value is not None]
        if not given:
            continue
        measured = any(value.origin == MEASURED for value in given)
        numbers = [_rounded(value.value) if measured else value.value for value in given]
        alike = len(given) == len(found) and all(agree(item, numbers[0], other, exactly=True) for other in numbers)
        disputed = any(message.startswith(f"{item.name} is ") for message in connection.messages)
        # Stating Fixing would settle the doubt that bolts in the model raise.
        disputed |= item.name == "Fixing" and "bolted" in connection.connection.evidence
        stands_alone &= not disputed and (alike or item.required)
        if alike and not disputed and (not measured or (item.compare and not item.advanced)):
            values[item.name] = numbers[0]
        elif item.geometry or not item.advanced:
            others.append(f"{item.name} {' / '.join(dict.fromkeys(shown(item, number) for number in numbers))}")
    return values | ({"JointType": connection.type} if stands_alone else {}), others


def _rounded(value: Any) -> Any:
    return round(float(value), 3) + 0.0 if isinstance(value, float) else value


def _columns(connections: Sequence[Candidate], known: Sequence[tuple[dict[str, Any], list[str]]]) -> list[_Column]:
    columns = {(item.name, False): _Column(item) for item in _FIRST}
    for connection, (values, _) in zip(connections, known, strict=True):
        holder = (connection.inputs.pieces or (connection.inputs,))[0]
        for item in connection.family.fields:
            used = item.name in values or item.name in connection.missing
            used |= item.on == "connector" and item.name in connection.inputs.actions
            offered = not item.advanced and item.name not in holder.values and item.name != "Count"
            if (used or offered) and item.quantity is not Quantity.DATA:
                column = _Column(item, _per_length(connection, item))
                earlier = columns.setdefault((item.name, column.per_length), column)
                if earlier.item.choices != item.choices:
                    columns[item.name, column.per_length] = earlier._replace(item=_both(earlier.item, item))
    if not connections:
        columns |= {(item.name, False): _Column(item) for item in common.FIELDS if not item.advanced}
    needed = {name for connection in connections for name in _missing(connection)}
    needed |= {"Fixing", *(name for values, _ in known for name in values), *(item.name for item in _FIRST)}

    def order(column: _Column) -> tuple[int, bool, bool]:
        """What is known or needed, then the actions, then what is optional."""
        return 1 if column.item.action else 0 if column.item.name in needed else 2, column.is_load, column.per_length

    return sorted(columns.values(), key=order)


def _both(first: Field, second: Field) -> Field:
    return replace(first, choices=tuple(dict.fromkeys(first.choices + second.choices)))


def _combinations(connection: Candidate) -> Iterator[dict[str, Any]]:
    actions, fields = connection.inputs.actions, connection.family.by_name
    length = tributary_length(connection.inputs.values) or 1.0
    for index, name in enumerate(actions.combinations):
        given: dict[str, Any] = {
            key: float(values[index]) / (length if _per_length(connection, fields[key]) else 1)
            for key, values in actions.values.items()
            if fields[key].on == "connector" and actions.stated[key][index]
        }
        if given:
            yield given | {
                "Combination": None if name == UNNAMED else name,
                "LoadDuration": actions.load_durations[index],
            }


def _cell(
    connection: Candidate, column: _Column, given: dict[str, Any], missing: Sequence[str], *, first: bool
) -> Plain | Filled:
    item = connection.family.by_name.get(column.item.name)
    if item is None or column.per_length != _per_length(connection, item):
        return Filled(None, NOT_APPLICABLE)
    if (value := given.get(item.name)) is not None:
        return cell_of(item, value, column.quantity)
    if item.name in missing and (first or item.action):
        return Filled(None, REQUIRED)
    return Filled(None, ACTION) if item.action and "actions" in missing else None
