"""Every hook. The built-in families, schedule reader and reports use these same hooks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from bondplugin.geometry.scene import Scene
    from bondplugin.inputs.settings import Settings
    from bondplugin.inputs.vocabulary import Vocabulary
    from bondplugin.model.connections import Connection, Proposal
    from bondplugin.model.fields import Family
    from bondplugin.model.figures import Figure
    from bondplugin.model.inputs import Inputs
    from bondplugin.model.joints import Joint
    from bondplugin.model.outcomes import Outcome
    from bondplugin.model.statements import Message, Row
    from bondplugin.result import Result

hookspec = pluggy.HookspecMarker("bondplugin")
hookimpl = pluggy.HookimplMarker("bondplugin")


@hookspec
def declare_families() -> Iterable[Family]:
    """Return the types of connection that this plugin brings or extends, with their inputs."""
    return ()


@hookspec
def read_inputs(paths: Sequence[Path], vocabulary: Vocabulary, settings: Settings) -> Iterable[Row | Message | Path]:
    """Return schedule rows and messages, and each of `paths` that this plugin has read."""
    return ()


@hookspec
def classify_connections(scene: Scene) -> Iterable[Connection]:
    """Return the connections that this plugin recognises in the model, measured."""
    return ()


@hookspec
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterable[Outcome]:
    """Return this plugin's outcomes, or nothing for a connection that it does not cover."""
    return ()


@hookspec
def propose_sizes(joint: Joint, settings: Settings) -> Iterable[Proposal]:
    """Return other sizes to try for a joint. The ordinary checks verify them."""
    return ()


@hookspec
def draw_joint(joint: Joint, settings: Settings) -> Iterable[Figure]:
    """Return sketches and plots for a joint's calculation sheet."""
    return ()


@hookspec
def report_results(result: Result, outputs: Mapping[str, Path]) -> Iterable[Path]:
    """Write those of the requested outputs (format: path) that this plugin knows, and return their paths."""
    return ()
