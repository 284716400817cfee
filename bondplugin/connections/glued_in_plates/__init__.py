"""Plates glued into timber: wall to floor, folded plate, panel splice, and any other. See docs/glued-in-plates.md."""

from collections.abc import Iterable

from bondplugin.connections.glued_in_plates import checks, drawing, sizing
from bondplugin.connections.glued_in_plates.fields import FAMILIES
from bondplugin.connections.glued_in_plates.recognition import recognise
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
    return FAMILIES.values()


@hookimpl
def classify_connections(scene: Scene) -> Iterable[Connection]:
    return recognise(scene)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    return checks.check_joint(connection, inputs, settings) if connection.type in FAMILIES else ()


@hookimpl
def propose_sizes(joint: Joint, settings: Settings) -> Iterable[Proposal]:
    return sizing.proposals(joint, settings) if joint.type in FAMILIES else ()


@hookimpl
def draw_joint(joint: Joint) -> Iterable[Figure]:
    return drawing.figures(joint) if joint.type in FAMILIES else ()
