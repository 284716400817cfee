"""bondplugin ids"""

from pathlib import Path
from typing import Annotated

import typer

from bondplugin.commands import console, options
from bondplugin.errors import InputError
from bondplugin.files import write_bytes


def ids(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="Where to write. By default, here.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="PATH", help="The same, or the name of the first .ids file."),
    ] = None,
    actions: Annotated[
        bool, typer.Option("--actions/--no-actions", help="Whether the model must hold the forces, or a schedule will.")
    ] = True,
    hooks: options.Hooks = None,
) -> None:
    """Write an IDS of what a model must hold, an IDS that demands PASS, and property set templates."""
    from bondplugin.ifc.templates import templates
    from bondplugin.reports.ids import input_requirements, pass_requirements
    from bondplugin.session import Session

    if folder and output:
        raise InputError("Both a folder and -o are given. Give one of them.")
    families = Session.open(hooks=hooks).vocabulary.families.values()
    target = output or folder or Path()
    inputs = target if target.suffix.lower() == ".ids" else target / "bondplugin-inputs.ids"
    stem = inputs.stem.removesuffix("-inputs")
    files = {
        inputs: (input_requirements(families, actions=actions), "what a model must hold"),
        inputs.with_name(f"{stem}-pass.ids"): (pass_requirements(), "every joint passes"),
        inputs.with_name(f"{stem}-templates.ifc"): (templates(families), "property set templates"),
    }
    try:
        inputs.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {inputs.parent}: {error.strerror}. Name another.") from None
    console.require_separate(files, [])
    for path, (content, purpose) in files.items():
        write_bytes(path, content)
        console.say(f"Wrote {path}: {purpose}.")
