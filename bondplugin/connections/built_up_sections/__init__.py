"""Beams built up from parts that are glued, welded or bolted along their length. See docs/built-up-sections.md."""

from collections.abc import Iterable, Iterator

from bondplugin.connections.built_up_sections.checks import check_section
from bondplugin.connections.built_up_sections.drawing import draw
from bondplugin.connections.built_up_sections.fields import FAMILY, OPTIONS
from bondplugin.connections.built_up_sections.recognise import find_sections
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
    return find_sections(scene)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    return check_section(inputs, settings) if connection.type == FAMILY.type else ()


@hookimpl
def propose_sizes(joint: Joint, settings: Settings) -> Iterator[Proposal]:
    """The smallest weld, the widest spacing of bolts or the narrowest glue line. The section stays as it is."""
    if joint.type == FAMILY.type and "Fixing" in joint.inputs.values:
        options, fixing = settings[OPTIONS], joint.inputs.text("Fixing")
        if fixing == "welded":
            yield from (Proposal({"WeldThroat": throat}, throat) for throat in options.weld_throats)
        elif fixing == "bolted":
            yield from (Proposal({"BoltSpacing": spacing}, 1 / spacing) for spacing in options.bolt_spacings)
        else:
            yield from (Proposal({"GlueWidth": width}, width) for width in options.glue_widths)


@hookimpl
def draw_joint(joint: Joint, settings: Settings) -> Iterable[Figure]:
    return draw(joint, settings) if joint.type == FAMILY.type else ()
