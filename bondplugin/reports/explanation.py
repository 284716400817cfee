"""Why one element was or was not taken."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bondplugin.errors import InputError
from bondplugin.model.joints import Candidate

if TYPE_CHECKING:
    from bondplugin.result import Survey


def explain(survey: Survey[Any], key: str, declined: Sequence[str]) -> list[str]:
    part = survey.parts.get(key)
    skipped = [model.skipped[key] for model in survey.models if key in model.skipped]
    listed = [*(("joint", item) for item in survey.joints), *(("candidate", item) for item in survey.candidates)]
    roles = [line for kind, item in listed for line in _role(key, kind, item)]
    if part is None and not skipped and not roles:
        twins = [other for other in survey.parts if other.casefold() == key.casefold()]
        hint = f"Did you mean {twins[0]}? Case matters." if twins else "Put it in single quotes if it holds a $."
        raise InputError(f"No element or connection has the GlobalId {key}. {hint}")
    lines = []
    if part is not None:
        material = part.material
        lines.append(f"{part.ifc_class} '{part.name}' ({key}), mark {part.mark or 'none'}")
        if material.kind:
            lines.append(f"Material '{material.name}' is taken as {material.kind} ({material.origin or 'by its name'})")
        else:
            lines.append(f"Material '{material.name}' does not tell what it is. Give Material in a rule or property")
        lines += [f"{name} = {value.value} ({value.origin})" for name, value in part.stated.items()]
    lines += [f"Skipped: {why}" for why in skipped]
    lines += [f"Not taken: {why}" for why in dict.fromkeys(declined)]
    if not roles and not skipped and not declined:
        lines.append("Not taken: it meets no other element in a way that makes a type of connection")
    return lines + roles


def _role(key: str, kind: str, item: Candidate) -> list[str]:
    if key not in (item.id, *item.connectors, *item.members):
        return []
    role = "Connector of the" if key in item.connectors else "Member of the" if key in item.members else "The"
    lines = [f"{role} {kind} {item.mark} ({item.id}), a {item.type}: {item.connection.reason}"]
    if key not in item.members:
        lines += [f"  {text}" for text in item.messages]
    return lines
