"""Gathering everything that is known about one connection into its inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bondplugin.inputs.combinations import gather_actions
from bondplugin.inputs.register import Register
from bondplugin.inputs.resolve import Claims, Remarks, claims_of, joined, member_claims, resolve
from bondplugin.inputs.statements import Source, Statement
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.fields import Family
from bondplugin.model.inputs import Inputs
from bondplugin.model.joints import Candidate
from bondplugin.model.statements import Value


@dataclass(frozen=True, eq=False)
class Gathered:
    candidate: Candidate
    is_joint: bool
    problems: tuple[str, ...] = ()  # each stops a pass
    findings: tuple[str, ...] = ()


class Gatherer:
    def __init__(self, register: Register, *, all_joints: bool = False) -> None:
        self.register = register
        self.all_joints = all_joints
        self.families = register.interpreter.vocabulary.families
        self.trust = register.interpreter.settings.verdicts.trust
        self.used: set[tuple[str, Statement]] = set()  # actions that a joint has taken, with their holder
        self._members: dict[tuple[str, str], Claims] = {}

    def gather(self, key: str, connection: Connection, extra: Sequence[Statement] = ()) -> Gathered:
        register, family, remarks = self.register, self.families[connection.type], Remarks()
        rows = [*extra, *register.rows_of(key, connection)]
        statements = rows + [item for connector in connection.connectors for item in register.own(connector)]
        claims = self._claims(rows, connection.connectors, family)
        only_member = connection.members[0] if connection.members and not connection.pieces else ""
        values, unusable = self._resolve(claims, only_member, connection.measured, statements, family, remarks)
        is_joint = self._settle_fixing(connection, statements, values, unusable, remarks)

        from_members = self._member_actions(connection, family)
        for statement in (*statements, *(item for _, item in from_members)):
            for _, text in statement.faults:
                remarks.problems[text] = None
        loads = [*statements, *(item for _, item in from_members), *register.durations]
        actions = gather_actions(loads, family, values, remarks)
        if is_joint:
            self.used.update(from_members)
            for holder in (key, *connection.connectors):
                self.used.update([(holder, item) for item in register.of_element(holder)])
            self._compare_with_schedule(key, rows, remarks)

        pieces = []
        for piece in connection.pieces:
            own = self._piece_claims(key, connection, piece, claims, extra, family)
            measured = {**connection.measured, **piece.measured}
            piece_values, piece_unusable = self._resolve(own, piece.member, measured, statements, family, remarks)
            if "Fixing" in values:
                piece_values.setdefault("Fixing", values["Fixing"])
            names = self._names(piece.member)
            pieces.append(
                Inputs(piece_values, family.by_name, actions, piece_unusable, (), piece.name, piece.member, names)
            )
        inputs = Inputs(
            values, family.by_name, actions, unusable, tuple(pieces), "", only_member, self._names(only_member)
        )
        candidate = Candidate(
            id=key,
            mark=register.marks.get(key, key),
            connection=connection,
            family=family,
            inputs=inputs,
            geometry=_geometry(inputs, family),
            messages=(*connection.notes, *remarks.notes),
            missing=_missing(inputs, family),
        )
        return Gathered(candidate, is_joint, tuple(remarks.problems), tuple(remarks.findings))

    def _claims(self, rows: Sequence[Statement], connectors: Sequence[str], family: Family) -> Claims:
        groups = [claims_of(self.register.own(key), family.by_name, key) for key in connectors]
        return joined(claims_of(rows, family.by_name), *groups)

    def _piece_claims(
        self, key: str, connection: Connection, piece: Piece, claims: Claims, extra: Sequence[Statement], family: Family
    ) -> Claims:
        """A piece with a connector of its own takes from the others only what that one does not say."""
        if not piece.connector or len(connection.connectors) == 1:
            return claims
        rows = [*extra, *self.register.rows_of(key, connection, [piece.connector])]
        shared = {name: items for name, items in claims.items() if name not in ("Grade", "Material", *piece.measured)}
        return shared | self._claims(rows, [piece.connector], family)

    def _resolve(
        self,
        claims: Claims,
        member: str,
        measured: Mapping[str, Any],
        statements: Sequence[Statement],
        family: Family,
        remarks: Remarks,
    ) -> tuple[dict[str, Value], dict[str, str]]:
        faults = [fault for statement in statements for fault in statement.faults]
        if member:
            said = self.register.of_element(member)
            if (member, family.type) not in self._members:
                label = self.register.parts[member].name or member
                self._members[member, family.type] = member_claims(said, family.by_name, member, label)
            claims = joined(claims, self._members[member, family.type])
            for statement in said:
                for item, text in statement.faults:
                    if item is None or item.on == "member" or item.name in ("Grade", "Material"):
                        faults.append((item, text))
                        remarks.problems[text] = None
        values, unusable = resolve(claims, measured, family.by_name, self.trust, remarks)
        for item, text in faults:
            if item is not None and not item.action:
                values.pop(item.name, None)
                unusable[item.name] = text
        return values, unusable

    def _settle_fixing(
        self,
        connection: Connection,
        statements: Sequence[Statement],
        values: dict[str, Value],
        unusable: Mapping[str, str],
        remarks: Remarks,
    ) -> bool:
        """Whether anything says how the connection is fixed. Sets Fixing where that is only implied."""
        explicit, evidence = "Fixing" in values, connection.evidence
        if "Fixing" in unusable:
            remarks.problems[unusable["Fixing"]] = None
            return True
        if not explicit:
            is_line = not connection.connectors
            origins = [item.origin for item in statements if item.declares or (is_line and "Spacing" in item.values)]
            origin = origins[0] if origins else evidence.get("bonded", "assumed" if self.all_joints else "")
            if not origin:
                for fixing, proof in evidence.items():
                    remarks.notes[f"The model shows it as {fixing}: {proof}"] = None
                return False
            values["Fixing"] = Value("bonded", origin)
        if values["Fixing"].value == "bonded":
            said = f"{values['Fixing'].origin} says bonded, but the model shows it as"
            if "welded" in evidence:
                remarks.contradiction(f"{said} welded: {evidence['welded']}. Set Fixing to welded, or remove the weld")
            if "bolted" in evidence and explicit:
                remarks.notes[f"{said} bolted too: {evidence['bolted']}. The bolts are given no credit"] = None
            elif "bolted" in evidence:
                remarks.contradiction(f"{said} bolted: {evidence['bolted']}. State Fixing, as bolted or bonded")
        silent = [key for key in connection.connectors if not self.register.parts[key].fixing]
        if 0 < len(silent) < len(connection.connectors):
            names = ", ".join(self.register.marks[key] or key for key in silent)
            remarks.notes[f"Nothing says how {names} is fixed; it is taken to be like the other connectors"] = None
        return True

    def _member_actions(self, connection: Connection, family: Family) -> list[tuple[str, Statement]]:
        names = {item.name for item in family.fields if item.action and item.on == "member"}
        if not names:
            return []
        return [
            (member, statement)
            for member in connection.members
            for statement in self.register.of_element(member)
            if not names.isdisjoint(statement.actions) or any(f and f.name in names for f, _ in statement.faults)
        ]

    def _compare_with_schedule(self, key: str, rows: Sequence[Statement], remarks: Remarks) -> None:
        if self.register.rows and not rows:
            remarks.findings["The schedule has no row for this joint. Add one"] = None
        if text := self.register.miscounted.get(key):
            if self.trust:
                remarks.notes[text] = None
            else:
                remarks.contradiction(f"{text}. Correct one, or say which to believe with 'trust' under [verdicts]")
        plain = [row for row in rows if row.source is Source.SCHEDULE and not row.actions and not row.combination]
        for first, second in pairwise(plain):
            if first.values == second.values:
                remarks.findings[f"{first.origin} and {second.origin} are duplicates. Remove one"] = None

    def _names(self, member: str) -> tuple[str, ...]:
        part = self.register.parts.get(member)
        return tuple(filter(None, (part.id, part.name, part.tag, part.mark))) if part else ()


def _geometry(inputs: Inputs, family: Family) -> dict[str, float]:
    """The joint's own value, or else the least of its pieces'."""
    geometry = {}
    for item in family.fields:
        if item.geometry:
            holders = [inputs] if item.name in inputs.values else inputs.pieces
            if found := [holder.values[item.name].value for holder in holders if item.name in holder.values]:
                geometry[item.geometry] = min(found)
    return geometry


def _missing(inputs: Inputs, family: Family) -> tuple[str, ...]:
    bonded = "Fixing" not in inputs.values or inputs.values["Fixing"].value == "bonded"
    holders = inputs.pieces or (inputs,)
    names = [
        item.name
        for item in family.fields
        if item.required and not item.action and (bonded or not item.bonded_only)
        if item.name not in inputs.values and any(item.name not in holder.values for holder in holders)
    ]
    if not inputs.actions:
        return (*names, "actions")
    required = (item.name for item in family.fields if item.action and item.required)
    durations = inputs.actions.load_durations
    return (*names, *(n for n in required if (None in durations if n == "LoadDuration" else n not in inputs.actions)))
