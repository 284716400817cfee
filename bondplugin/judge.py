"""Running the plugins' checks on one joint, and adding what holds for every family."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bondplugin.inputs.gather import Gathered
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.inputs import Inputs, MissingInput, how_to_give
from bondplugin.model.joints import Candidate, CheckResult, Joint, Status
from bondplugin.model.outcomes import BASES, EVIDENCES, Check, Checked, Derived, NotChecked, Note, Outcome, OutOfRange
from bondplugin.session import Session
from bondplugin.verdict import apply_policy, decide, describe, governing_rows, parse_verified

# These ids hold no digit, so VerifiedElsewhere cannot name them.
INPUT = Check("INPUT", "Inputs are complete and agree", "bondplugin", "proposal", "untested")
SCOPE = Check("SCOPE", "The method covers the joint", "bondplugin", "proposal", "untested")
PLUGIN = Check("PLUGIN", "Every plugin ran to its end", "bondplugin", "proposal", "untested")


def judge_all(session: Session, batch: Sequence[Gathered]) -> list[Joint]:
    return [judge(session, gathered) for gathered in batch]


def judge(session: Session, gathered: Gathered) -> Joint:
    candidate = gathered.candidate
    inputs = candidate.inputs
    outcomes = [*_general(gathered), *_from_plugins(session, candidate)]
    claim = inputs.values.get("VerifiedElsewhere")
    verified = parse_verified(claim.value) if claim else {}
    if verified is None:
        outcomes.append(NotChecked(INPUT, "VerifiedElsewhere is not understood. Write it as 'A1: report 24-117'"))
        verified = {}
    policy = session.settings.verdicts
    rows = governing_rows(outcomes, inputs.actions)
    if verified or (policy.weakest_basis, policy.weakest_evidence) != (BASES[-1], EVIDENCES[-1]):
        rows = [apply_policy(row, policy, verified) for row in rows]
    verdict = decide(rows)
    accepted = {row.id: row.verified_elsewhere for row in rows if row.verified_elsewhere}
    loaded = [row.check for row in rows if row.check.required and row.outcome is not None and row.utilisation != 0]
    messages = [
        *(line for row in sorted(rows, key=_rank) if _deserves_message(row) for line in _lines(row)),
        *gathered.findings,
        *candidate.messages,
        *(outcome.text for outcome in outcomes if isinstance(outcome, Note)),
        *(
            f"VerifiedElsewhere names {key}, but it only stands in for a check that is NOT_CHECKED"
            for key in verified
            if key not in map(str.upper, accepted)
        ),
    ]
    answered = [f"{key} is verified elsewhere: {reference}" for key, reference in accepted.items()]
    return Joint(
        **{**vars(candidate), "messages": tuple(dict.fromkeys(text.rstrip(".") for text in messages))},
        status=verdict.status,
        utilisation=verdict.utilisation,
        governing_check=verdict.governing.id if verdict.governing else None,
        governing_combination=verdict.governing.combination if verdict.governing else None,
        basis=max((check.basis for check in loaded), key=BASES.index, default=None),
        evidence=max((check.evidence for check in loaded), key=EVIDENCES.index, default=None),
        message=". ".join([verdict.message, *answered]),
        checks=tuple(rows),
        cases=tuple(outcome for outcome in outcomes if isinstance(outcome, Checked)),
        derived=tuple(outcome for outcome in outcomes if isinstance(outcome, Derived)),
        verified_elsewhere=accepted,
        findings=gathered.findings,
        input_hash=_input_hash(session, candidate),
    )


def _rank(row: CheckResult) -> int:
    return row.status.rank


def _deserves_message(row: CheckResult) -> bool:
    return row.status is not Status.PASS or bool(row.verified_elsewhere)


def _lines(row: CheckResult) -> list[str]:
    return [line if row.check.required else f"Advisory: {line}" for line in describe(row).splitlines()]


def _general(gathered: Gathered) -> Iterator[Outcome]:
    candidate = gathered.candidate
    connection, family, inputs = candidate.connection, candidate.family, candidate.inputs
    for problem in gathered.problems:
        yield NotChecked(INPUT, problem)
    if connection.type == UNCLASSIFIED:
        yield NotChecked(INPUT, connection.reason)
        return
    for doubt in connection.doubts:
        yield OutOfRange(SCOPE, doubt)
    for holder in (inputs, *inputs.pieces):
        fixing = holder.values.get("Fixing")
        if fixing and fixing.value not in family.fixings:
            yield OutOfRange(
                SCOPE, f"It is {fixing.value}; a {family.type} is checked if {' or '.join(family.fixings)}"
            )
    for name in candidate.missing:
        if name == "actions":
            yield NotChecked(INPUT, inputs.actions.absence)
            continue
        try:
            if name == "LoadDuration":
                inputs.actions.durations()
            for holder in inputs.pieces or (inputs,):
                holder.need(name)
            raise MissingInput(how_to_give(family.by_name[name]))
        except MissingInput as error:
            yield NotChecked(INPUT, error.args[0])


def _from_plugins(session: Session, candidate: Candidate) -> list[Outcome]:
    outcomes: list[Outcome] = []
    owner, owner_checked = session.owners.get(candidate.type), False
    arguments = {"connection": candidate.connection, "inputs": candidate.inputs, "settings": session.settings}
    with np.errstate(all="ignore"):  # what is not finite is caught by the verdict
        answers = list(session.plugins.ask("check_connection", **arguments))
    for answer in answers:
        if not answer.items and not answer.error:
            continue
        sound = [item for item in answer.items if isinstance(item, Outcome)]
        if isinstance(answer.error, MissingInput):
            sound += [NotChecked(INPUT, str(reason)) for reason in answer.error.args]
        elif isinstance(answer.error, RangeError):
            sound.append(OutOfRange(SCOPE, str(answer.error)))
        elif answer.error:
            sound.append(NotChecked(PLUGIN, answer.fault))
        elif len(sound) < len(answer.items):
            sound.append(NotChecked(PLUGIN, f"The plugin {answer.plugin} returned something that is not an outcome"))
        if answer.plugin == owner:
            owner_checked = any(isinstance(item, Checked | NotChecked | OutOfRange) for item in sound)
        outcomes += sound
    if not owner_checked and candidate.type != UNCLASSIFIED:
        outcomes.append(NotChecked(PLUGIN, f"The plugin that declares {candidate.type} made no check of this joint"))
    return outcomes


def _input_hash(session: Session, candidate: Candidate) -> str:
    """Changes with anything that can change the result, and not with the joint's name or place."""
    inputs, actions = candidate.inputs, candidate.inputs.actions
    digest = hashlib.sha256(session.fingerprint.encode())
    content = (
        candidate.type,
        candidate.connection.doubts,
        session.settings.adhesive(inputs.values["Adhesive"].value) if "Adhesive" in inputs.values else None,
        [_rounded(holder) for holder in (inputs, *inputs.pieces)],
        actions.combinations,
        actions.load_durations,
        sorted(actions.stated.items()),
    )
    digest.update(repr(content).encode(errors="replace"))
    for name in sorted(actions.values):
        digest.update(actions.values[name].astype("<f4").tobytes())
    return digest.hexdigest()[:16]


def _rounded(inputs: Inputs) -> list[tuple[str, Any]]:
    return sorted([(name, _round(value.value)) for name, value in inputs.values.items()])


def _round(value: Any) -> Any:
    if isinstance(value, float):
        return round(value * 100) if abs(value) < 1e300 else str(value)
    return [_round(item) for item in value] if isinstance(value, tuple) else value
