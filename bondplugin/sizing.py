"""The cheapest size of each mark that passes. Plugins propose sizes; only the ordinary checks accept one."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from bondplugin.api import check
from bondplugin.files import PathLike
from bondplugin.inputs.resolve import shown
from bondplugin.judge import INPUT, PLUGIN
from bondplugin.model.connections import Proposal
from bondplugin.model.joints import Joint, Status
from bondplugin.model.statements import Row
from bondplugin.pipeline import Progress, silent
from bondplugin.result import Result
from bondplugin.session import Config, Paths, as_paths
from bondplugin.version import JSON_FORMAT

Changes = Mapping[str, Any]
Advice = Literal["change", "keep", "none passes", "not sized"]
_FAILS, _HELD_BACK, _OTHER = range(3)  # a size fails with every check made; lacks only a check; or neither


@dataclass(frozen=True, eq=False)
class Sized:
    """What sizing found for the joints of one mark and type."""

    advice: Advice
    message: str
    before: tuple[Joint, ...]
    after: tuple[Joint, ...]  # checked with the changes; the same as `before` where there are none
    changes: Mapping[str, Changes] = field(default_factory=dict)  # by joint id, in N, mm and MPa
    tried: int = 0

    @property
    def mark(self) -> str:
        return self.before[0].mark

    @property
    def worst(self) -> Joint:
        return _worst(self.after)


@dataclass(frozen=True, eq=False)
class Sizing:
    marks: tuple[Sized, ...]
    result: Result = field(repr=False)  # of the joints as they are
    rows: tuple[tuple[Row, list[str]], ...] = field(repr=False)  # each schedule row, and the ids that it speaks for

    @property
    def exit_status(self) -> int:
        """As for a check of the joints with their new sizes."""
        statuses = {sized.worst.status for sized in self.marks}
        return 1 if Status.FAIL in statuses else 0 if statuses == {Status.PASS} and not self.result.findings else 3

    def write(self, path: PathLike) -> None:
        """Save a schedule (xlsx or CSV) that takes the place of those given: their rows, with the new sizes."""
        from bondplugin.reports.sized_schedule import write_sized

        self.result._run.require_no_input(Path(path))
        write_sized(path, self)

    def to_dict(self) -> dict[str, Any]:
        marks = [
            {
                "mark": sized.mark,
                "type": sized.worst.type,
                "advice": sized.advice,
                "message": sized.message,
                "tried": sized.tried,
                "joints": [
                    {
                        "id": new.id,
                        "changes": dict(sized.changes.get(new.id, {})),
                        "before": {"status": str(old.status), "utilisation": old.utilisation},
                        "after": {"status": str(new.status), "utilisation": new.utilisation},
                    }
                    for old, new in zip(sized.before, sized.after, strict=True)
                ],
            }
            for sized in self.marks
        ]
        messages = list(self.result.messages)
        return {"format": JSON_FORMAT, "messages": messages, "marks": marks, "exit_status": self.exit_status}


def size(
    model: Any = None,
    *,
    schedule: Paths = None,
    config: Config = None,
    hooks: Paths = None,
    plugins: Sequence[object] = (),
    with_models: Any = (),
    progress: Progress = silent,
) -> Sizing:
    """Find the cheapest size with which every joint of a mark passes. The arguments are those of `check`."""
    schedule = as_paths(schedule)
    result = check(
        model,
        schedule=schedule,
        config=config,
        hooks=hooks,
        plugins=plugins,
        with_models=with_models,
        progress=progress,
    )
    groups: dict[tuple[str, str], list[Joint]] = defaultdict(list)
    for joint in result.joints:
        groups[joint.mark or joint.id, joint.type].append(joint)
    marks = []
    for done, joints in enumerate(groups.values()):
        progress("Sizing marks", done, len(groups))
        marks.append(_size_mark(result, tuple(joints)))
    return Sizing(tuple(marks), result, _rows(result, schedule))


def _rows(result: Result, schedule: Paths) -> tuple[tuple[Row, list[str]], ...]:
    register = result._run.gatherer.register
    covered = defaultdict(list)
    for item in (*result.joints, *result.candidates):
        for statement in register.rows_of(item.id, item.connection):
            covered[statement].append(item.id)
    rows = result.session.read_rows(tuple(dict.fromkeys(as_paths(schedule))))[0]
    return tuple((row, covered[statement]) for row, statement in zip(rows, register.rows, strict=True))


def _size_mark(result: Result, joints: tuple[Joint, ...]) -> Sized:
    # Joints with the same inputs have the same result, so the search needs only one of each.
    distinct = list({(joint.input_hash, joint.status): joint for joint in reversed(joints)}.values())
    distinct.sort(key=lambda joint: joint.severity)
    passes = distinct[0].status is Status.PASS
    proposals = {joint.id: result.session.proposals(joint) for joint in distinct}
    by_hash = {(joint.input_hash, joint.status): joint.id for joint in distinct}

    def verify(option: Mapping[str, Changes]) -> tuple[dict[str, Changes], tuple[Joint, ...]]:
        changes = {joint.id: option[by_hash[joint.input_hash, joint.status]] for joint in joints}
        return changes, tuple(result.recheck(joint, changes[joint.id]) for joint in joints)

    closest: dict[int, tuple[float, Mapping[str, Changes]]] = {}  # of each kind of miss
    tried, nearly = 0, ""
    for tried, option in enumerate(_options(proposals), 1):
        failed = _first_failure(result, distinct, option)
        if failed is None:
            changes, after = verify(option)
            if (failed := _worst(after)).status is Status.PASS:
                if passes and not _saves(joints, after):
                    break
                return Sized("change", _describe_change(joints, after, changes), joints, after, changes, tried)
        elif obstacle := _obstacle(next(j for j in joints if j.id == failed.id), failed):
            return Sized("not sized", f"No size can pass until this is settled: {obstacle}", joints, joints, {}, tried)
        if not nearly and failed.status is Status.NOT_CHECKED:
            changes, after = verify(option)
            nearly = _describe_open(after, changes) if not passes or _saves(joints, after) else ""
        kind, distance = _miss(failed, distinct)
        if kind not in closest or distance < closest[kind][0]:
            closest[kind] = distance, option
    if passes:
        why = "no lighter size in the ranges passes" if tried else "no other size is proposed"
        return Sized("keep", f"Keep it: {why}" + f". {nearly}" * bool(nearly), joints, joints, {}, tried)
    if not closest:
        mixed = all(proposals.values())
        why = "Its joints have no size in common; give them different marks" if mixed else "No other size is proposed"
        return Sized("not sized", f"{why}. {_worst(joints).message}", joints, joints)
    if nearly:
        return Sized("none passes", f"None of {tried} sizes is verified. {nearly}", joints, joints, {}, tried)
    misses = []
    for kind in sorted(closest.keys() - {_OTHER}) or [_OTHER]:
        changes, after = verify(closest[kind][1])
        worst = _worst(after)
        misses.append(f"({_sizes(worst, changes[worst.id])}): {worst.message}")
    message = f"None of {tried} sizes passes. With the closest " + ". Of those not fully checked ".join(misses)
    return Sized("none passes", message, joints, joints, {}, tried)


def _options(proposals: Mapping[str, Sequence[Proposal]]) -> Iterator[dict[str, Changes]]:
    """The sizes that are proposed for every joint, the cheapest first. Each joint keeps its own further changes."""
    names = [{name for proposal in own for name in proposal.changes} for own in proposals.values()]
    shared = sorted(set.intersection(*names))
    by_size = {
        key: {tuple(map(proposal.changes.get, shared)): proposal for proposal in reversed(own)}
        for key, own in proposals.items()
    }
    first = dict.fromkeys(tuple(map(proposal.changes.get, shared)) for proposal in next(iter(proposals.values())))
    common = [sizes for sizes in first if all(sizes in own for own in by_size.values())]
    for sizes in sorted(common, key=lambda sizes: sum(own[sizes].cost for own in by_size.values())):
        yield {key: own[sizes].changes for key, own in by_size.items()}


def _first_failure(result: Result, joints: list[Joint], option: Mapping[str, Changes]) -> Joint | None:
    """A joint that does not pass moves to the front of `joints`, since it will probably refuse the next size too."""
    for index, joint in enumerate(joints):
        trial = result.recheck(joint, option[joint.id])
        if trial.status is not Status.PASS:
            joints.insert(0, joints.pop(index))
            return trial
    return None


def _obstacle(before: Joint, trial: Joint) -> str:
    """What is wrong whatever the size: a shape outside the method, or a fault that a new size left as it was."""

    def faults(joint: Joint) -> list[str]:
        return [line for row in joint.checks if row.id in (INPUT.id, PLUGIN.id) for line in row.message.splitlines()]

    return ". ".join([*trial.connection.doubts, *(line for line in faults(trial) if line in faults(before))])


def _worst(joints: Sequence[Joint]) -> Joint:
    return min(joints, key=lambda joint: joint.severity)


def _miss(trial: Joint, before: Sequence[Joint]) -> tuple[int, float]:
    """How a trial missed, and by how much: its ratio, or the number of reasons that held it back."""
    as_before = trial.status is Status.OUT_OF_RANGE and any(trial.message == joint.message for joint in before)
    if as_before or trial.status is Status.NOT_CHECKED:
        return _HELD_BACK, trial.message.count(";") + trial.message.count(". ")
    complete = all(row.status in (Status.PASS, Status.FAIL) for row in trial.checks if row.check.required)
    return _FAILS if complete else _OTHER, trial.utilisation or math.inf


def _saves(before: Sequence[Joint], after: Sequence[Joint]) -> bool:
    """The present size may lie between those of the ranges, and so be lighter than the lightest that passes."""
    old, new = _steel(before), _steel(after)
    if old is None or new is None or math.isclose(old, new, rel_tol=1e-4):
        return (_worst(after).utilisation or 0.0) > (_worst(before).utilisation or 0.0) * 1.001
    return new < old


def _steel(joints: Sequence[Joint]) -> float | None:
    """A measure for comparing: the steel of each joint, per length of edge where a modelled one stands in a row."""
    total = 0.0
    for joint in joints:
        masses = [float(item.value) for item in joint.derived if item.name == "SteelMass"]
        if not masses:
            return None
        spacing = joint.inputs.values.get("Spacing")
        total += masses[0] / (spacing.value if spacing and "length" not in joint.geometry else 1.0)
    return total


def _sizes(joint: Joint, changes: Changes) -> str:
    fields = joint.family.by_name
    floats = {name: float(value) if fields[name].quantity.unit else value for name, value in changes.items()}
    return ", ".join(f"{name} {shown(fields[name], value)}" for name, value in floats.items())


def _describe_change(before: Sequence[Joint], after: Sequence[Joint], changes: Mapping[str, Changes]) -> str:
    worst, old, new = _worst(after), _steel(before), _steel(after)
    steel = f"; steel {new / old - 1:+.0%}" if old and new and abs(new / old - 1) >= 0.005 else ""
    claims = dict.fromkeys(key for joint in after for key in joint.verified_elsewhere)
    again = f". Verify {', '.join(claims)} again for this size: VerifiedElsewhere was given for the old" * bool(claims)
    return f"Use {_sizes(worst, changes[worst.id])}{steel}. {worst.message}{again}"


def _describe_open(after: Sequence[Joint], changes: Mapping[str, Changes]) -> str:
    """Of a size that fails nothing, and lacks one check alone."""
    worst = _worst(after)
    ids = {row.id for joint in after for row in joint.checks if row.check.required and row.status is not Status.PASS}
    if worst.status is not Status.NOT_CHECKED or len(ids) > 1:
        return ""
    return f"The lightest that passes all but {ids.pop()} has {_sizes(worst, changes[worst.id])}. {worst.message}"
