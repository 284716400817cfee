"""Checking one joint from plain numbers, with no model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from bondplugin.errors import InputError
from bondplugin.inputs.gather import Gatherer
from bondplugin.inputs.register import Register
from bondplugin.inputs.statements import Interpreter, Source
from bondplugin.judge import judge
from bondplugin.model.connections import Connection, Piece
from bondplugin.model.joints import Joint
from bondplugin.reports import records
from bondplugin.session import Config, Paths, Session

Values = Mapping[str, Any]


@dataclass(frozen=True, eq=False, repr=False)
class LoneJoint(Joint):
    """A joint with no result around it, so it can show and convert itself."""

    def to_dict(self, *, all_combinations: bool = False) -> dict[str, Any]:
        return records.joint_dict(self, all_combinations=all_combinations)

    def to_record(self) -> dict[str, Any]:
        return records.flat_records([self])[0]

    def _repr_html_(self) -> str:
        return records.html_table([self], self.family.title)


def check_joint(
    type: str,
    /,
    *,
    actions: Values | Sequence[Values] = (),
    pieces: Sequence[Values] | Mapping[str, Values] = (),
    config: Config = None,
    hooks: Paths = None,
    plugins: Sequence[object] = (),
    session: Session | None = None,
    **inputs: Any,
) -> LoneJoint:
    """Check a joint of a type from its inputs, given by name: numbers in N, mm and MPa, or text with a unit.

    `actions` holds one mapping for each combination. `pieces` holds what differs between legs or stiffeners.
    For many calls with the same settings, pass `session=Session.open(config=...)`.
    """
    if session is None:
        plain = config is None and hooks is None and not plugins
        session = _plain_session() if plain else Session.open(hooks=hooks, config=config, plugins=plugins)
    if type not in session.vocabulary.families:
        raise InputError(f"'{type}' is not a type of connection. Use one of {', '.join(session.vocabulary.families)}.")
    interpreter = Interpreter(session.vocabulary, session.settings)
    statements = [interpreter.plain(Source.ELEMENT, "given", inputs)]
    for number, values in enumerate([actions] if isinstance(actions, Mapping) else actions, 1):
        statements.append(interpreter.plain(Source.ELEMENT, f"actions {number}", values))
        statements[-1].combination = statements[-1].combination or str(number)
    named = pieces if isinstance(pieces, Mapping) else {f"piece {n}": values for n, values in enumerate(pieces, 1)}
    own = [interpreter.plain(Source.ELEMENT, name, values) for name, values in named.items()]
    for statement in own:
        statements[0].faults += statement.faults
        if statement.actions:
            statements[0].faults += ((None, f"{statement.origin} holds actions. Give them under `actions`"),)
    # A piece's value replaces the joint's, as a measured one does.
    given, varied = statements[0].values, {name for statement in own for name in statement.values}
    shared = {name: given.pop(name) for name in sorted(varied & given.keys())}
    connection = Connection(type, measured=shared, pieces=tuple(Piece(item.origin, item.values) for item in own))
    gatherer = Gatherer(Register(interpreter, ()), all_joints=True)
    return LoneJoint(**vars(judge(session, gatherer.gather(given.get("Mark", type), connection, statements))))


@lru_cache(maxsize=1)
def _plain_session() -> Session:
    return Session.open()
