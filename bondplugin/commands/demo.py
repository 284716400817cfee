"""bondplugin demo"""

from pathlib import Path
from typing import Annotated

import typer

from bondplugin.commands import console
from bondplugin.errors import InputError
from bondplugin.files import write_bytes

SHOWN = ("clt-house.ifc", "steel-girder.ifc")


def samples_folder() -> Path:
    """Inside the package once it is installed, and beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "samples" if (package / "samples").is_dir() else package.parent / "ifc_samples"


def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to put the samples.")] = Path(
        "bondplugin-demo"
    ),
) -> None:
    """Copy the sample models into a folder, and check a CLT house and a steel girder there."""
    from bondplugin import api
    from bondplugin.reports import terminal

    samples = {folder / path.name: path.read_bytes() for path in samples_folder().glob("[!.]*")}
    try:
        for target, content in samples.items():
            if target.exists() and target.read_bytes() != content:
                raise InputError(f"{target} differs from the sample and would be overwritten. Name another folder.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use the folder {folder}: {error.strerror}. Name another.") from None
    for target, content in samples.items():
        write_bytes(target, content)
    for name in SHOWN:
        model = folder / name
        result = api.check(model)
        checked, report = model.with_suffix(".checked.ifc"), model.with_suffix(".html")
        result.export(report=report)
        result.write(checked)
        console.say(f"$ bondplugin check {model} --report {report}", *terminal.result_lines(result), "")
    console.say(
        f"Some joints fail or lack an input on purpose. Open {folder / SHOWN[0].replace('.ifc', '.html')} next."
    )
