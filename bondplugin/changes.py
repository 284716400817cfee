"""What differs from the results that a model already holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from bondplugin.model.joints import Joint, Status
from bondplugin.model.parts import Model
from bondplugin.reports.property_sets import worst_by_connector
from bondplugin.verdict import rounded

Kind = Literal["worse", "appeared", "vanished", "stale", "better"]
KINDS: tuple[Kind, ...] = ("worse", "appeared", "vanished", "stale", "better")
NOTICEABLE = 0.005  # of utilisation


@dataclass(frozen=True)
class Change:
    """`stale` is a stored result whose inputs have changed since, though the verdict is much the same."""

    kind: Kind
    id: str
    mark: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.mark}: {self.kind} ({self.before or 'no result'} before, {self.after or 'no joint'} now)"


def changes_since(model: Model, joints: Sequence[Joint]) -> list[Change]:
    """Nothing, for a model that was never checked."""
    return sorted(_compare(model, joints), key=lambda change: KINDS.index(change.kind)) if model.stored else []


def _compare(model: Model, joints: Sequence[Joint]) -> Iterator[Change]:
    parts = {part.id: part for part in model.parts}
    current = worst_by_connector(joints)
    told = set()
    for key, joint in current.items():
        if key not in parts or joint in told:
            continue
        stored = model.stored.get(key)
        if kind := "appeared" if stored is None else _kind(stored, joint):
            told.add(joint)
            after = f"{joint.status} {rounded(joint.utilisation)}".strip()
            yield Change(kind, key, joint.mark, _state(stored) if stored else "", after)
    for key, stored in model.stored.items():
        if key not in current:
            yield Change("vanished", key, (parts[key].mark if key in parts else "") or key, _state(stored), "")


def _utilisation(stored: Mapping[str, Any]) -> float | None:
    value = stored.get("Utilisation")
    return float(value) if isinstance(value, int | float) else None


def _state(stored: Mapping[str, Any]) -> str:
    return f"{stored.get('Status', '')} {rounded(_utilisation(stored))}".strip()


def _kind(stored: Mapping[str, Any], joint: Joint) -> Kind | None:
    if stored.get("Status") not in tuple(Status):
        return "stale"
    status, before = Status(stored["Status"]), _utilisation(stored)
    if joint.status is not status:
        # A failure that can no longer be checked has not improved.
        worse = joint.status is Status.FAIL or status is Status.PASS
        return "worse" if worse else "better" if joint.status is Status.PASS else "stale"
    if before is not None and joint.utilisation is not None and abs(joint.utilisation - before) > NOTICEABLE:
        return "worse" if joint.utilisation > before else "better"
    return "stale" if stored.get("InputHash") != joint.input_hash else None
