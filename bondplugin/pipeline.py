"""Read, find, classify, gather inputs, check. It names no family of connection."""

import hashlib
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bondplugin.classify import Classified, classify
from bondplugin.errors import InputError
from bondplugin.inputs.gather import Gathered, Gatherer
from bondplugin.inputs.register import Register
from bondplugin.inputs.statements import Interpreter, Source, Statement
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.judge import judge_all
from bondplugin.model.joints import Joint
from bondplugin.model.parts import METALS, Model
from bondplugin.model.statements import Message
from bondplugin.model.wording import listed
from bondplugin.session import Session

Progress = Callable[[str, int, int], None]  # stage, done, total (0 where it is not known)
BATCH = 200


def silent(stage: str, done: int, total: int) -> None:
    """Shows no progress."""


@dataclass(eq=False)
class Run:
    """Everything up to the checks."""

    session: Session
    gatherer: Gatherer
    found: Classified
    models: tuple[Model, ...] = ()
    document: Any = None  # the writer's handle on the first model
    files: dict[str, str] = field(default_factory=dict)  # name: SHA-256, of every input file
    sources: tuple[Path, ...] = ()
    messages: list[Message] = field(default_factory=list)

    def gather(self, key: str, extra: Sequence[Statement] = ()) -> Gathered:
        gathered = self.gatherer.gather(key, self.found.connections[key], extra)
        problems = [*self.found.faults, *filter(None, [self.found.problems.get(key)])]
        return replace(gathered, problems=(*problems, *gathered.problems)) if problems else gathered

    def require_no_input(self, output: Path) -> None:
        if any(output.resolve() == source.resolve() for source in self.sources):
            raise InputError(f"{output} is an input of this run and would be overwritten. Name another output.")


def prepare(
    session: Session, sources: Sequence[Any], schedules: Sequence[Path], progress: Progress
) -> tuple[Run, list[Gathered]]:
    """`sources` are paths or open IFC files. The first is the model; with none, the schedule stands alone."""
    rows, messages, faults = session.read_rows(schedules)
    register = Register(Interpreter(session.vocabulary, session.settings), rows)
    models, document = _read(session, sources, progress)
    messages += [message for model in models for message in model.messages]
    messages += _misplaced(models)
    if models:
        progress("Finding connections", 0, 0)
        register.declare(models)
        skipped = {key: why for model in models for key, why in model.skipped.items()}
        found = classify(session, register.parts, (item for model in models for item in model.fasteners), skipped)
        messages += _drop_foreign(found, models)
        register.link(found.connections)
    else:
        found = Classified(register.schedule_only())
    found.faults[:0] = faults
    files = {model.name: model.sha256 for model in models}
    files |= {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in schedules if path.is_file()}
    if session.settings.name:
        files[session.settings.name] = session.settings.sha256
    paths = (*(source for source in sources if isinstance(source, Path)), *schedules)
    run = Run(session, Gatherer(register, all_joints=not models), found, models, document, files, paths, messages)
    gathered = []
    for done, key in enumerate(found.connections):
        if done % BATCH == 0:
            progress("Gathering inputs", done, len(found.connections))
        gathered.append(run.gather(key))
    gathered.sort(key=lambda item: (_natural(item.candidate.mark), item.candidate.id))
    run.messages += _remarks(run, gathered)
    return run, gathered


def check_joints(
    session: Session, gathered: Sequence[Gathered], executor: Executor | None, progress: Progress
) -> tuple[Joint, ...]:
    size = max(1, min(BATCH, len(gathered) // 16))
    batches = [gathered[start : start + size] for start in range(0, len(gathered), size)]
    joints: list[Joint] = []
    progress("Checking joints", 0, len(gathered))
    for batch in (executor.map if executor else map)(judge_all, [session] * len(batches), batches):
        joints += batch
        progress("Checking joints", len(joints), len(gathered))
    return tuple(joints)


def _read(session: Session, sources: Sequence[Any], progress: Progress) -> tuple[tuple[Model, ...], Any]:
    if not sources:
        return (), None
    from bondplugin.ifc.reader import read_model

    selectors = [rule.select for rule in session.settings.rules]
    models: list[Model] = []
    documents = []
    for source in sources:
        progress(f"Reading {source.name if isinstance(source, Path) else 'the model'}", 0, 0)
        model, document = read_model(source, selectors=selectors, properties=tuple(session.settings.properties))
        if any(model.sha256 and model.sha256 == other.sha256 for other in models):
            raise InputError(f"{model.name} is given twice. Give --with only other models.")
        models.append(model)
        documents.append(document)
    return tuple(models), documents[0]


def _misplaced(models: Sequence[Model]) -> Iterator[Message]:
    """Models are joined by their own coordinates, which is wrong if they lie differently on the map."""
    for other in models[1:]:
        ours, theirs = (model.map_conversion or (0.0,) * 4 for model in (models[0], other))
        if math.dist(ours, theirs) > 1e-3:
            yield Message(
                f"{models[0].name} and {other.name} differ in their IfcMapConversion, which is not applied. "
                "Unless they share their coordinates, export them again from one origin.",
                finding=bool(models[0].map_conversion and other.map_conversion),
            )


def _drop_foreign(found: Classified, models: Sequence[Model]) -> Iterator[Message]:
    """What lies wholly in another discipline's model is checked with that model."""
    if len(models) == 1:
        return
    own = {part.id for part in models[0].parts}
    count = len(found.connections)
    for key, connection in list(found.connections.items()):
        elements = (*connection.connectors, *connection.members)
        declared_only = connection.type == UNCLASSIFIED  # it may have been meant for this model's members
        if own.isdisjoint(elements) and not declared_only:
            found.foreign.update(elements)
            del found.connections[key]
    if count := count - len(found.connections):
        yield Message(f"Connections that lie wholly in the other models are not checked here: {count}.")


def _natural(mark: str) -> list[Any]:
    """Sorts R2 before R10."""
    return [(len(text), text) if index % 2 else text for index, text in enumerate(re.split(r"(\d+)", mark.casefold()))]


def _remarks(run: Run, gathered: Sequence[Gathered]) -> Iterator[Message]:
    register = run.gatherer.register
    yield from (Message(f"{fault}. No joint can pass until it is mended.", finding=True) for fault in run.found.faults)
    yield from register.messages
    yield from map(Message, register.interpreter.unknown_columns.values())
    for key, why in run.found.failed.items():
        yield Message(f"{register.parts[key].name or 'Element'} ({key}) cannot be measured: {why}", elements=(key,))
    findings = ((text, item.candidate.id) for item in gathered if item.is_joint for text in item.findings)
    yield from _grouped(findings, register)
    yield from _grouped(_stray(run, gathered), register)


def _stray(run: Run, gathered: Sequence[Gathered]) -> Iterator[tuple[str, str]]:
    """Actions that no joint has taken, with the element that they were given for."""
    register, used = run.gatherer.register, run.gatherer.used
    candidates = {
        key for item in gathered if not item.is_joint for key in (item.candidate.id, *item.candidate.connectors)
    }
    members = {key for item in gathered if item.is_joint for key in item.candidate.members}
    taken = {statement for _, statement in used}
    on_members = {name for name, item in register.interpreter.vocabulary.fields.items() if item.on == "member"}
    bystanders = members | {key for key, part in register.parts.items() if part.material.kind not in (*METALS, "")}
    told = set()
    for key, statement in register.stray_actions(used):
        if key in told or (key in run.found.foreign and statement.source is not Source.SCHEDULE):
            continue
        if key in candidates:
            text = f"{statement.origin} gives actions for a mere candidate. Give Fixing or Adhesive to check it"
        elif statement in taken and on_members.isdisjoint(statement.actions) and key in bystanders:
            continue  # it shares a mark, type or assembly with the joints that took them, and has lost nothing
        elif key in run.found.foreign:
            text = f"{statement.origin} is not used: the connection lies wholly in another model. Check that one"
        elif not statement.actions and key in members:
            text = statement.faults[0][1]
        else:
            text = f"{statement.origin} is not used: the element is no connector of a joint. Try scan --explain"
        told.add(key)
        yield text, key


def _grouped(findings: Iterable[tuple[str, str]], register: Register) -> Iterator[Message]:
    """One message for each text, naming the joints or elements that it concerns."""
    keys: dict[str, list[str]] = {}
    for text, key in findings:
        keys.setdefault(text, []).append(key)
    for text, ids in keys.items():
        marks = list(dict.fromkeys(register.marks.get(key) or key for key in ids))
        yield Message(f"{listed(marks, 8)}: {text}.", finding=True, elements=tuple(ids))
