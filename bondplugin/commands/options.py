"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.", readable=False)]
Schedules = Annotated[
    list[Path] | None,
    typer.Option("--schedule", metavar="FILE", help="Connectors or forces, as xlsx, ods or CSV. May be repeated."),
]
Config = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", help="Settings. By default, bondplugin.toml beside the model."),
]
Hooks = Annotated[
    list[Path] | None, typer.Option("--hooks", metavar="DIR", help="A folder of plugins, or one file. May be repeated.")
]
With = Annotated[
    list[Path] | None,
    typer.Option("--with", metavar="OTHER", help="Another discipline's model, read but not written. May be repeated."),
]
Json = Annotated[
    str | None, typer.Option("--json", metavar="FILE", help="Write the results as JSON; - is standard output.")
]
