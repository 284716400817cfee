"""The property sets that carry results in the model."""

from collections.abc import Collection, Iterable, Sequence

from bondplugin.model.fields import Quantity
from bondplugin.model.joints import Joint
from bondplugin.model.statements import Entry
from bondplugin.version import __version__

Sets = dict[str, dict[str, list[Entry]]]


def worst_by_connector(joints: Iterable[Joint]) -> dict[str, Joint]:
    """A stiffener that runs over several bays is in several joints; the worst speaks for it."""
    worst: dict[str, Joint] = {}
    for joint in joints:
        for key in joint.connectors:
            if key not in worst or joint.severity < worst[key].severity:
                worst[key] = joint
    return worst


def result_sets(joints: Sequence[Joint], elements: Collection[str]) -> Sets:
    """By GlobalId and set name, for those elements that are in the model to be written."""
    sets: Sets = {}
    ratios: dict[str, dict[str, float]] = {}
    at_member: dict[str, list[Joint]] = {}
    for joint in joints:
        highest = joint.highest
        for key in joint.connectors:
            earlier = ratios.get(key)
            ratios[key] = earlier | {n: max(r, earlier.get(n, 0)) for n, r in highest.items()} if earlier else highest
        for key in joint.members:
            at_member.setdefault(key, []).append(joint)
    for key, joint in worst_by_connector(joints).items():
        sets[key] = {"Bond_Result": _result(joint)}
        if ratios[key]:
            sets[key]["Bond_Checks"] = [Entry(name, ratio, Quantity.NUMBER) for name, ratio in ratios[key].items()]
    for key, own in at_member.items():
        sets.setdefault(key, {})["Bond_Summary"] = _summary(own)
    return {key: value for key, value in sets.items() if key in elements}


def _entries(**values: str | float | None) -> list[Entry]:
    return [
        Entry(name, str(value), Quantity.TEXT) if isinstance(value, str) else Entry(name, value, Quantity.NUMBER)
        for name, value in values.items()
        if value is not None and value != ""
    ]


def _references(joints: Iterable[Joint]) -> str:
    claims = (f"{key}: {reference}" for joint in joints for key, reference in joint.verified_elsewhere.items())
    return "; ".join(dict.fromkeys(claims))


def _result(joint: Joint) -> list[Entry]:
    entries = _entries(
        Status=joint.status,
        Utilisation=joint.utilisation,
        Band=joint.band,
        JointType=joint.type,
        GoverningCheck=joint.governing_check,
        GoverningCombination=joint.governing_combination,
        Basis=joint.basis,
        Evidence=joint.evidence,
        Message=joint.message,
        VerifiedElsewhere=_references([joint]),
        Findings=". ".join(joint.findings),
        Version=__version__,
        InputHash=joint.input_hash,
    )
    taken = {entry.name for entry in entries} | {"Utilisation"}
    for item in {item.name: item for item in joint.derived if item.name not in taken}.values():
        # A mass in kg is a plain number, not a ratio that a viewer may show as a percentage.
        entries.append(Entry(item.name, item.value, None if item.quantity is Quantity.NUMBER else item.quantity))
    return entries


def _summary(joints: Sequence[Joint]) -> list[Entry]:
    worst = min(joints, key=lambda joint: joint.severity)
    entries = _entries(
        Status=worst.status,
        Utilisation=worst.utilisation,
        Band=worst.band,
        GoverningJoint=worst.mark,
        GoverningCheck=worst.governing_check,
        Message=worst.message,
        VerifiedElsewhere=_references(joints),
    )
    return [*entries, Entry("JointCount", len(joints), Quantity.COUNT)]
