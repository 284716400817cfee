"""Steel panels with bonded or welded longitudinal stiffeners. See docs/stiffeners.md."""

from collections.abc import Iterable

from bondplugin.connections.stiffeners.checks import check_bay
from bondplugin.connections.stiffeners.drawing import draw
from bondplugin.connections.stiffeners.fields import FAMILY, TYPE
from bondplugin.connections.stiffeners.options import OPTIONS
from bondplugin.connections.stiffeners.recognise import find_bays
from bondplugin.connections.stiffeners.sizing import propose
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
    return (FAMILY,)


@hookimpl
def classify_connections(scene: Scene) -> Iterable[Connection]:
    return find_bays(scene)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    return check_bay(connection, inputs, settings) if connection.type == TYPE else ()


@hookimpl
def propose_sizes(joint: Joint, settings: Settings) -> Iterable[Proposal]:
    return propose(joint.inputs, settings[OPTIONS]) if joint.type == TYPE else ()


@hookimpl
def draw_joint(joint: Joint, settings: Settings) -> Iterable[Figure]:
    return draw(joint, settings) if joint.type == TYPE else ()
