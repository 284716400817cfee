"""bondplugin schedule"""

from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from bondplugin.commands import console, options
from bondplugin.errors import InputError
from bondplugin.files import write_bytes


def schedule(
    model: options.Model,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="An .xlsx or .csv file. [NAME.schedule.xlsx]")
    ] = None,
    config: options.Config = None,
    hooks: options.Hooks = None,
    with_models: options.With = None,
) -> None:
    """Write a schedule to fill in: a row for each joint and candidate, with all that the model knows."""
    from bondplugin import api
    from bondplugin.model.wording import plural
    from bondplugin.reports.grids import require_table_path
    from bondplugin.reports.schedule import write_schedule

    output = output or model.parent / f"{model.stem}.schedule.xlsx"
    require_table_path(output)
    console.require_separate([output], [model, *(with_models or ()), config])
    with console.progress_bar() as progress:
        survey = api.scan(model, config=config, hooks=hooks, with_models=with_models or [], progress=progress)
        progress("Writing", 0, 0)
        kept = _keep_earlier(output)
        write_schedule(output, survey)
    console.warn(*(f"Note: {text}" for text in (*survey.messages, *kept)))
    counts = f"{plural(len(survey.joints), 'joint')} and {plural(len(survey.candidates), 'candidate')}"
    if survey.joints or survey.candidates:
        advice = f"Fill it in, then run: bondplugin check {model} --schedule {output}"
    else:
        advice = f"To see which elements were not looked at, run: bondplugin scan {model}"
    console.say(f"Wrote {output} with {counts}.", advice)


def _keep_earlier(path: Path) -> list[str]:
    """The file that is there may hold hours of typing."""
    if not path.is_file() or not path.stat().st_size:
        return []
    copy = next(copy for number in count(1) if not (copy := path.with_stem(f"{path.stem}.old{number}")).exists())
    try:
        write_bytes(copy, path.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot keep a copy of {path}: {error.strerror}. Close it or name another output.") from None
    return [f"The earlier {path.name} is kept as {copy.name}."]
