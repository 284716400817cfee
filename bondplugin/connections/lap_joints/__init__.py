"""Glued laps of metal plates: double, single and tapered. See docs/lap-joints.md."""

from collections.abc import Iterable, Iterator

from bondplugin.connections.lap_joints.checks import check_lap
from bondplugin.connections.lap_joints.drawing import draw
from bondplugin.connections.lap_joints.fields import FAMILY, OPTIONS
from bondplugin.connections.lap_joints.recognise import find_laps
from bondplugin.geometry.scene import Scene
from bondplugin.hookspecs import hookimpl
from bondplugin.inputs.settings import Settings
from bondplugin.model.connections import Connection, Proposal
from bondplugin.model.fields import Family
from bondplugin.model.figures import Figure
from bondplugin.model.inputs import Inputs
from bondplugin.model.joints import Joint
from bondplugin.model.outcomes import Outcome


@hookimpl
def declare_families() -> Iterable[Family]:
    return [FAMILY]


@hookimpl
def classify_connections(scene: Scene) -> Iterable[Connection]:
    return find_laps(scene)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    return check_lap(inputs, settings) if connection.type == FAMILY.type else ()


@hookimpl
def propose_sizes(joint: Joint, settings: Settings) -> Iterator[Proposal]:
    """The shortest overlap with the plates as they are; failing that, the lightest connector."""
    if joint.type == FAMILY.type:
        options = settings[OPTIONS]
        for overlap in options.overlaps:
            yield Proposal({"Overlap": overlap}, overlap)
            for thickness in options.thicknesses:
                cost = max(options.overlaps) + overlap * thickness
                yield Proposal({"Overlap": overlap, "Thickness": thickness}, cost)


@hookimpl
def draw_joint(joint: Joint, settings: Settings) -> Iterable[Figure]:
    return draw(joint, settings) if joint.type == FAMILY.type else ()
