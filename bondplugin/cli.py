"""The command line. It imports neither ifcopenshell nor scipy until a command needs them."""

import functools
import io
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from bondplugin.commands import console
from bondplugin.commands.calibrate import calibrate
from bondplugin.commands.check import check
from bondplugin.commands.demo import demo
from bondplugin.commands.ids import ids
from bondplugin.commands.scan import scan
from bondplugin.commands.schedule import schedule
from bondplugin.commands.size import size
from bondplugin.version import __version__

INTERRUPTED = 130

# No markup: it would eat the units in "N [kN]".
app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Left to itself an error would exit with 1, which means that a joint fails."""

    @functools.wraps(command)
    def run(*args: Any, **kwargs: Any) -> None:
        try:
            command(*args, **kwargs)
        except typer.Exit:
            raise
        except KeyboardInterrupt:
            raise typer.Exit(INTERRUPTED) from None
        except Exception as error:
            raise typer.Exit(console.report_error(error)) from None

    return run


def _show_version(wanted: bool) -> None:
    if wanted:
        console.say(f"bondplugin {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Find the glued connections in an IFC model, check them, and write the utilisations back."""


for _command in (check, scan, schedule, size, calibrate, ids, demo):
    app.command()(_guarded(_command))


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small: more threads only contend with --jobs
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console that lacks a letter must not stop the run
    try:
        app(prog_name="bondplugin")
    except Exception as error:
        sys.exit(console.report_error(error))
