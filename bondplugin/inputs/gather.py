"""Gathering everything that is known about one connection into its inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from bondplugin.inputs.combinations import gather_actions
from bondplugin.inputs.register import Register
from bondplugin.inputs.resolve import Claims, Remarks, claims_of, joined, member_claims, resolve, shown
from bondplugin.inputs.statements import Source, Statement
from bondplugin.model.common import ON_MEMBER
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
        separate = len({piece.connector for piece in connection.pieces if piece.connector}) > 1
        claims = self._claims(key, connection, extra, family, separate)
        only_member = connection.members[0] if connection.members and not connection.pieces else ""
        whole = _joint_claims(claims, connection)
        values, unusable = self._resolve(whole, only_member, connection.measured, statements, family, remarks)
        is_joint = self._settle_fixing(connection, statements, values, unusable, remarks)
        self._compare_with_members(connection, values, family, remarks)

        from_members = self._member_actions(connection, family)
        given = [(holder, item) for holder in (key, *connection.connectors) for item in register.of_element(holder)]
        holders: dict[Statement, set[str]] = {item: set() for item in extra}
        for holder, statement in (*given, *from_members):
            holders.setdefault(statement, set()).add(holder)
        for statement in holders:
            for _, text in statement.faults:
                remarks.problems[text] = None
        holders |= {row: set() for row in register.durations}
        actions = gather_actions(holders, family, values, remarks, separate=separate)
        if is_joint:
            self.used.update(given, from_members)
            self._compare_with_schedule(key, [*rows, *(item for _, item in from_members)], remarks)

        pieces = []
        for piece in connection.pieces:
            alone = not piece.connector or (len(connection.connectors) < 2 and not separate)
            own = claims if alone else self._piece_claims(claims, piece, connection.connectors, family)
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

    def _claims(
        self, key: str, connection: Connection, extra: Sequence[Statement], family: Family, separate: bool
    ) -> Claims:
        """A row is for the whole joint, unless each connector is a piece of its own."""
        register, fields, connectors = self.register, family.by_name, connection.connectors
        groups = [claims_of(extra, fields)]
        if separate:
            groups += [claims_of(register.of_element(key), fields)] if key not in connectors else []
            return joined(*groups, *(claims_of(register.of_element(item), fields, item) for item in connectors))
        groups.append(claims_of(register.rows_of(key, connection), fields))
        return joined(*groups, *(claims_of(register.own(item), fields, item) for item in connectors))

    def _piece_claims(self, claims: Claims, piece: Piece, connectors: Sequence[str], family: Family) -> Claims:
        """A piece with a connector of its own takes from the others only what that one does not say.

        Its grade and shape never come from them, but the row of the first connector is also the row of the joint.
        """
        if piece.connector not in connectors:  # a rib of the member itself
            claims = joined(claims, claims_of(self.register.own(piece.connector), family.by_name, piece.connector))
        chosen = {}
        for name, items in claims.items():
            own = [claim for claim in items if claim.element in ("", piece.connector)]
            if name != "Fixing" and not any(claim.source is Source.SCHEDULE for claim in own):
                own += [claim for claim in items if claim.source is Source.SCHEDULE and claim.element in connectors[:1]]
            if own or name not in ("Grade", "Material", *piece.measured):
                chosen[name] = own or items
        return chosen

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
                    if item is None or item.on == "member" or item.name in ON_MEMBER:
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

    def _compare_with_members(
        self, connection: Connection, values: Mapping[str, Value], family: Family, remarks: Remarks
    ) -> None:
        """The climate is read from the connector, so a harsher one that is stated on a member must not go unseen."""
        for member in connection.members:
            stated = self.register.parts[member].stated
            for name in ("ServiceClass", "Temperature"):
                if name in stated and name in values and stated[name].value > values[name].value:
                    ours, theirs = (shown(family.by_name[name], item[name].value) for item in (values, stated))
                    remarks.contradiction(
                        f"{name} is {ours} ({values[name].origin}) but {theirs} on the member "
                        f"{self.register.marks[member] or member} ({stated[name].origin}). Correct one of them"
                    )

    def _compare_with_schedule(self, key: str, statements: Sequence[Statement], remarks: Remarks) -> None:
        rows = [item for item in statements if item.source <= Source.SCHEDULE]
        if not rows and len(self.register.rows) > len(self.register.durations):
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


def _joint_claims(claims: Claims, connection: Connection) -> Claims:
    """Of connectors that are fixed in different ways, the first speaks for the joint."""
    if "Fixing" not in claims or not any("Fixing" in piece.measured for piece in connection.pieces):
        return claims
    first = [claim for claim in claims["Fixing"] if claim.element in ("", *connection.connectors[:1])]
    return {name: items for name, items in (claims | {"Fixing": first}).items() if items}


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
