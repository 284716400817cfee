"""Steel plates glued to concrete: their end anchorage in tension. See docs/plates-on-concrete.md."""

from collections.abc import Iterable, Iterator
from itertools import product

from bondplugin.connections.plates_on_concrete.checks import check_plate
from bondplugin.connections.plates_on_concrete.drawing import draw
from bondplugin.connections.plates_on_concrete.fields import FAMILY, OPTIONS
from bondplugin.connections.plates_on_concrete.recognise import find_plates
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
    return find_plates(scene)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    return check_plate(inputs, settings) if connection.type == FAMILY.type else ()


@hookimpl
def propose_sizes(joint: Joint, settings: Settings) -> Iterator[Proposal]:
    """The lightest section. The member fixes the bond length, unless the settings list others to try."""
    if joint.type == FAMILY.type:
        options = settings[OPTIONS]
        for width, thickness in product(options.widths, options.thicknesses):
            section = {"Width": width, "Thickness": thickness}
            if not options.bond_lengths:
                yield Proposal(section, width * thickness)
            for length in options.bond_lengths:
                yield Proposal({**section, "BondLength": length}, width * thickness + length * 1e-6)


@hookimpl
def draw_joint(joint: Joint, settings: Settings) -> Iterable[Figure]:
    return draw(joint, settings) if joint.type == FAMILY.type else ()
