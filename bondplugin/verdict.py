"""From outcomes to a verdict. No other module decides that a joint passes."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bondplugin.inputs.settings import Verdicts
from bondplugin.model.inputs import Actions
from bondplugin.model.joints import CheckResult, Status
from bondplugin.model.outcomes import BASES, EVIDENCES, Checked, NotChecked, Outcome, OutOfRange, Requirement

_CLAIM = re.compile(r"(?:^|[;,\n])\s*([A-Za-z]+\d+(?:\s*(?:,|and|&|\+)\s*[A-Za-z]+\d+)*)\s*:")


@dataclass(frozen=True)
class Verdict:
    status: Status
    utilisation: float | None
    governing: CheckResult | None
    message: str


def parse_verified(text: str) -> dict[str, str] | None:
    """Check ids and references from 'A1: report 24-117; T5, T6: sheet 3', or None if it is not of that form."""
    before, *rest = _CLAIM.split(text)
    references = [reference.strip(" ;,\n") for reference in rest[1::2]]
    if before.strip() or not rest or not all(references):
        return None
    pairs = zip(rest[::2], references, strict=True)
    return {key.upper(): reference for ids, reference in pairs for key in re.findall(r"[A-Za-z]+\d+", ids)}


def governing_rows(outcomes: Sequence[Outcome], actions: Actions) -> list[CheckResult]:
    """One row for each check and part: its worst case and combination. Why one was not made gets a row too."""
    made = [outcome for outcome in outcomes if isinstance(outcome, Checked)]
    rated = iter(_rate(made, actions, every=False))
    rows: dict[tuple[str, str, Status | None], CheckResult] = {}
    for outcome in outcomes:
        if isinstance(outcome, Checked):
            row = next(rated)
        elif isinstance(outcome, Requirement):
            status = Status.PASS if outcome.holds else Status.FAIL
            row = CheckResult(outcome.check, outcome.part, status, message=outcome.message)
        elif isinstance(outcome, NotChecked | OutOfRange):
            status = Status.NOT_CHECKED if isinstance(outcome, NotChecked) else Status.OUT_OF_RANGE
            row = CheckResult(outcome.check, outcome.part, status, message=outcome.reason)
        else:
            continue
        is_rated = row.outcome is not None and row.status is not Status.NOT_CHECKED
        key = (row.check.id + ("" if row.check.required else " advisory"), row.part, None if is_rated else row.status)
        earlier = rows.get(key)
        if earlier is None or (is_rated and _ratio(row) > _ratio(earlier)):
            rows[key] = row
        elif not is_rated and row.message not in earlier.message:
            rows[key] = earlier._replace(message=f"{earlier.message}\n{row.message}")
    return list(rows.values())


def every_combination(rows: Iterable[CheckResult], cases: Sequence[Checked], actions: Actions) -> Iterator[CheckResult]:
    """Each row under every combination, each time for the case (sign, grain) that is worst there."""
    for row in rows:
        if row.outcome is None or row.combination is None:
            yield row
            continue
        alike = [case for case in cases if (case.check.id, case.part) == (row.id, row.part)]
        rated = list(_rate(alike, actions, every=True))
        for position in range(len(actions)):
            other = max(rated[position :: len(actions)], key=_ratio)
            withheld = other.status is Status.PASS and row.status is Status.NOT_CHECKED
            yield other._replace(status=row.status, message=row.message) if withheld else other


def _ratio(row: CheckResult) -> float:
    return math.inf if row.utilisation is None else row.utilisation


def _rate(made: Sequence[Checked], actions: Actions, *, every: bool) -> Iterator[CheckResult]:
    if not made:
        return
    demand = np.empty((len(made), max(len(actions), 1)))
    resistance = np.empty_like(demand)
    for index, outcome in enumerate(made):
        try:
            demand[index], resistance[index] = outcome.demand, outcome.resistance
        except (TypeError, ValueError):
            demand[index] = resistance[index] = math.nan
    with np.errstate(all="ignore"):
        sound = (demand >= 0) & (resistance > 0) & (resistance < math.inf)
        ratios = np.where(sound, demand / resistance, -1.0)
    # A failure in one combination stands even if another has no result; short of that, the gap governs.
    worst = np.where(sound, ratios, 1 + 1e-15).argmax(axis=1).tolist()
    for outcome, line, governing in zip(made, ratios.tolist(), worst, strict=True):
        varies = bool(actions) and (
            isinstance(outcome.demand, np.ndarray) or isinstance(outcome.resistance, np.ndarray)
        )
        for position in range(len(line)) if every else (governing,):
            ratio, name = line[position], actions.combinations[position] if varies else None
            if ratio < 0:
                reason = f"{outcome.check.id} has no usable result: a demand or resistance is negative or not a number"
                yield CheckResult(outcome.check, outcome.part, Status.NOT_CHECKED, None, name, reason)
            else:
                status = Status.PASS if ratio <= 1 else Status.FAIL
                shown = ratio if ratio < math.inf else None
                yield CheckResult(outcome.check, outcome.part, status, shown, name, outcome.note, outcome, position)


def apply_policy(row: CheckResult, policy: Verdicts, verified: Mapping[str, str]) -> CheckResult:
    """Withhold a pass that rests on too little, and accept the engineer's word for a check that was not made."""
    check = row.check
    if row.status is Status.PASS and row.utilisation:
        weak_basis = BASES.index(check.basis) > BASES.index(policy.weakest_basis)
        if weak_basis or EVIDENCES.index(check.evidence) > EVIDENCES.index(policy.weakest_evidence):
            what = f"its basis, {check.basis}," if weak_basis else f"its evidence, {check.evidence},"
            message = f"{check.id} holds, but {what} is weaker than the settings allow. Give VerifiedElsewhere"
            row = row._replace(status=Status.NOT_CHECKED, message=message)
    if row.status is Status.NOT_CHECKED and (reference := verified.get(check.id.upper())):
        message = f"{check.id} is verified elsewhere: {reference}"
        row = row._replace(status=Status.PASS, message=message, verified_elsewhere=reference)
    return row


def decide(rows: Sequence[CheckResult]) -> Verdict:
    required = [row for row in rows if row.check.required]
    status = min((row.status for row in required), key=lambda item: item.rank, default=Status.NOT_CHECKED)
    rated = [row for row in required if row.outcome is not None]
    top = max(rated, key=_ratio, default=None)
    if status is Status.PASS and top is not None:
        return Verdict(status, top.utilisation, top, describe(top))
    if status is Status.PASS or not required:
        return Verdict(Status.NOT_CHECKED, None, None, "No check gave a utilisation for this joint")
    if top is not None and top.status is Status.FAIL:
        return Verdict(status, top.utilisation, top, describe(top))
    causes = [row for row in required if row.status is status]
    lines = dict.fromkeys(line.rstrip(".") for row in causes for line in describe(row).splitlines())
    return Verdict(status, None, causes[0] if status is Status.FAIL else None, ". ".join(lines))


def describe(row: CheckResult) -> str:
    if row.outcome is None or row.status is Status.NOT_CHECKED or row.verified_elsewhere:
        return f"{row.id}: {row.message}" if row.status is Status.FAIL else row.message
    details = ", ".join(filter(None, (row.part, row.combination, row.message)))
    ratio = "has no stable solution" if row.utilisation is None else f"is at {rounded(row.utilisation)}"
    return f"{row.id} {row.check.title} {ratio}" + (f" ({details})" if details else "")


def rounded(utilisation: float | None, digits: int = 2) -> str:
    """A utilisation as text. One above 1 never rounds down to 1.00."""
    if utilisation is None:
        return ""
    return f"{max(utilisation, 1 + 10**-digits) if utilisation > 1 else utilisation:.{digits}f}"
