"""What a run leaves for others to act on: a topic for each mark that does not pass, and one for each finding."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bondplugin.model.joints import BANDS, Candidate, Joint, Status
from bondplugin.model.wording import listed, plural
from bondplugin.verdict import rounded

if TYPE_CHECKING:
    from bondplugin.result import Result

_MOST_VERDICTS = 20  # that one topic spells out
_MOST_IDS = 6  # beside one verdict
_TITLE_LENGTH = 120


@dataclass(frozen=True, eq=False)
class Topic:
    key: str  # the same in every run, whatever the status
    title: str
    lines: tuple[str, ...]
    type: str
    priority: str
    labels: tuple[str, ...] = ()
    is_open: bool = True
    colour: str = BANDS["not checked"]
    connections: tuple[Candidate, ...] = ()  # the first is shown
    elements: tuple[str, ...] = ()  # those that are in no connection


def topics_of(result: Result) -> list[Topic]:
    """The worst first. A pass that rests on `VerifiedElsewhere` gets a closed topic, so that the claim is seen."""
    marks: dict[str, list[Joint]] = {}
    for joint in sorted(result.joints, key=lambda joint: joint.severity):
        marks.setdefault(joint.mark or joint.id, []).append(joint)
    topics = [topic for mark, joints in marks.items() if (topic := _of_mark(mark, joints))]
    topics += _of_findings(result)
    if not result.joints:
        text = "Nothing says that a connection here is glued. Give Fixing or Adhesive in Bond_Joint or in a schedule."
        topics.append(Topic("no joint", "No joint was checked", (text,), "Warning", "Normal"))
    return sorted(topics, key=lambda topic: not topic.is_open)


def _of_mark(mark: str, joints: Sequence[Joint]) -> Topic | None:
    worst = joints[0]
    passes = worst.status is Status.PASS
    concerned = [joint for joint in joints if (joint.verified_elsewhere if passes else joint.status is not Status.PASS)]
    if not concerned:
        return None
    worst = concerned[0]
    title = f"{mark}: {worst.status}"
    if passes:
        title += f", {', '.join(worst.verified_elsewhere)} verified elsewhere"
    elif worst.governing_check:
        title += f", {worst.governing_check}" + (f" at {rounded(worst.utilisation)}" if worst.utilisation else "")
    verb = "verified elsewhere in part" if passes else "not passing"
    claims = _unique(f"{key}: {text}" for joint in joints for key, text in joint.verified_elsewhere.items())
    notes = [text for text in worst.messages if text not in worst.message]
    lines = (
        f"Mark {mark}, {worst.family.title or worst.type}: {len(concerned)} of {plural(len(joints), 'joint')} {verb}.",
        *_verdicts(concerned),
        *(f"VerifiedElsewhere {claim}" for claim in claims),
        *(["", f"On {worst.id}:", *(f"- {text}" for text in notes)] if notes else []),
    )
    labels = _unique(label for joint in concerned for label in (str(joint.status), joint.type))
    labels += ("VerifiedElsewhere",) if claims else ()
    kind, priority = {Status.FAIL: ("Error", "High"), Status.PASS: ("Info", "Low")}.get(
        worst.status, ("Warning", "Normal")
    )
    return Topic(f"mark {mark}", title, lines, kind, priority, labels, not passes, BANDS[worst.band], tuple(concerned))


def _verdicts(joints: Sequence[Joint]) -> Iterator[str]:
    alike: dict[str, list[str]] = {}
    for joint in joints:
        alike.setdefault(f"{joint.status}: {joint.message}", []).append(joint.id)
    for verdict, ids in list(alike.items())[:_MOST_VERDICTS]:
        yield f"{verdict} [{listed(ids, _MOST_IDS)}]"
    if rest := sum(len(ids) for ids in list(alike.values())[_MOST_VERDICTS:]):
        yield f"... and {plural(rest, 'more joint')}, none worse than these."


def _of_findings(result: Result) -> Iterator[Topic]:
    found: list[Candidate] = [*result.candidates, *result.joints]
    holders = {key: item for item in found for key in item.connectors} | {item.id: item for item in found}
    for text, keys in result.finding_elements.items():
        title = text if len(text) <= _TITLE_LENGTH else f"{text[: _TITLE_LENGTH - 3]}..."
        yield Topic(
            f"finding {text}",
            f"Finding: {title}",
            (text,),
            "Warning",
            "Normal",
            ("Finding",),
            connections=tuple(dict.fromkeys(holders[key] for key in keys if key in holders)),
            elements=tuple(key for key in keys if key not in holders),
        )


def _unique(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))
