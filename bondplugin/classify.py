"""Asking the plugins what they recognise, and settling rival claims whatever their order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from bondplugin.geometry.scene import Scene
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.model.connections import Connection
from bondplugin.model.parts import METALS, Fastener, Part
from bondplugin.session import Session


@dataclass
class Classified:
    connections: dict[str, Connection] = field(default_factory=dict)  # by id
    problems: dict[str, str] = field(default_factory=dict)  # connection id: why it cannot pass
    faults: list[str] = field(default_factory=list)  # of plugins; no joint can pass
    declined: dict[str, list[str]] = field(default_factory=dict)  # element id: why it was not taken
    failed: dict[str, str] = field(default_factory=dict)  # element id: why it could not be measured
    foreign: set[str] = field(default_factory=set)  # ids of elements of connections that are left to another model


def classify(
    session: Session, parts: Mapping[str, Part], fasteners: Iterable[Fastener], skipped: Mapping[str, str]
) -> Classified:
    fasteners = list(fasteners)
    usable = [part for part in parts.values() if part.mesh is not None and part.material.kind != "ignore"]
    scene = Scene(usable, fasteners)
    found = Classified()
    proposals: list[Connection] = []
    for answer in session.plugins.ask("classify_connections", scene=scene):
        sound = [item for item in answer.items if _is_sound(item, session, parts)]
        if answer.error:
            found.faults.append(f"{answer.fault}, while classifying")
        elif len(sound) < len(answer.items):
            found.faults.append(f"The plugin {answer.plugin} gave a connection of an unknown type or element")
        proposals += sound
    found.declined = {key: list(reasons) for key, reasons in scene.declined.items()}
    found.failed = dict(scene.failed)

    claimed: dict[str, str] = {}
    for connection in sorted(proposals, key=lambda item: _precedence(item, parts)):
        rival = next((key for key in connection.connectors if claimed.get(key, connection.type) != connection.type), "")
        if rival:
            found.declined.setdefault(rival, []).append(
                f"It also fits {connection.type}, but {claimed[rival]} prevails"
            )
            continue
        claimed.update(dict.fromkeys(connection.connectors, connection.type))
        key, number = connection.id, 1
        while key in found.connections:
            number += 1
            key = f"{connection.id}/{number}"
        found.connections[key] = connection
    _add_unclassified(found, parts, [*fasteners, *_loose_glue(scene)], skipped)
    for key, connection in found.connections.items():
        stated = _stated_type(connection, parts)
        if stated and stated != connection.type:
            found.connections[key] = _retyped(connection, stated)
            if session.settings.verdicts.trust != "stated":
                found.problems[key] = (
                    f"JointType is {stated}, but the shape does not show one ({connection.type}: {connection.reason}). "
                    'Correct it, or give every dimension and set trust = "stated" under [verdicts]'
                )
    return found


def _is_sound(item: object, session: Session, parts: Mapping[str, Part]) -> bool:
    if not isinstance(item, Connection) or item.type not in session.vocabulary.families:
        return False
    elements = (*item.connectors, *item.members, *(piece.member for piece in item.pieces if piece.member))
    return bool(elements) and all(key in parts for key in elements)


def _stated_type(connection: Connection, parts: Mapping[str, Part]) -> str | None:
    return next(filter(None, (parts[key].get("JointType") for key in connection.connectors)), None)


def _precedence(connection: Connection, parts: Mapping[str, Part]) -> tuple[object, ...]:
    overruled = _stated_type(connection, parts) != connection.type
    return overruled, -connection.rank, connection.type, connection.id, connection.members


def _retyped(connection: Connection, kind: str) -> Connection:
    """Measurements of one type mean nothing in another, so none is kept."""
    return replace(connection, type=kind, measured={}, pieces=(), reason="JointType says so; nothing is measured")


def _loose_glue(scene: Scene) -> list[Fastener]:
    """Glue that no relation ties to a part, with the metal that it lies at, smallest first."""
    named = {fastener.id for fastener in scene.fasteners if fastener.connects}
    metal: dict[str, list[Part]] = defaultdict(list)
    for part in scene.of_kind(METALS):
        for key in scene.glue_at(part):
            metal[key].append(part)
    return [
        Fastener(key, "bonded", tuple(part.id for part in sorted(at, key=lambda part: scene.box(part).half.sum())))
        for key, at in metal.items()
        if key not in named
    ]


def _add_unclassified(
    found: Classified, parts: Mapping[str, Part], fasteners: Iterable[Fastener], skipped: Mapping[str, str]
) -> None:
    """Whatever is declared as glued becomes a joint, so that it cannot go unnoticed."""
    connectors = {key for connection in found.connections.values() for key in connection.connectors}
    covered = set(connectors)
    for connection in found.connections.values():
        if "bonded" in connection.evidence or any(parts[key].fixing for key in connection.connectors):
            covered.update(connection.members)
    glued: dict[str, dict[str, str]] = defaultdict(dict)
    for fastener in fasteners:
        loose = [key for key in fastener.connects if key in parts and key not in covered]
        if fastener.fixing == "bonded" and loose and connectors.isdisjoint(fastener.connects):
            glued[loose[0]]["bonded"] = f"the glue {fastener.id}"
    for key, part in parts.items():
        if key in covered or part.material.kind in ("ignore", "adhesive"):
            continue
        if part.fixing == "bonded" or key in glued:
            reasons = [skipped[key]] if key in skipped else found.declined.get(key, [])
            material = f"its material is taken as {part.material.kind}"
            if not part.material.kind:
                material = f"its material '{part.material.name}' does not tell what it is, so give Material"
            seen = "; ".join(reason.rstrip(".") for reason in reasons) or "no type of connection fits its shape"
            reason = f"Declared as glued, but not recognised: {seen}; {material}"
            found.connections[key] = Connection(UNCLASSIFIED, (key,), reason=reason, evidence=glued.get(key, {}))
