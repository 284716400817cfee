"""bondplugin scan"""

from typing import Annotated

import typer

from bondplugin.commands import console, options


def scan(
    model: options.Model,
    json: options.Json = None,
    schedule: options.Schedules = None,
    config: options.Config = None,
    hooks: options.Hooks = None,
    with_models: options.With = None,
    explain: Annotated[
        str | None, typer.Option(metavar="GLOBALID", help="Tell why one element was or was not taken.")
    ] = None,
) -> None:
    """List the connections of a model: why each has its type, and what is missing to check it."""
    from bondplugin import api
    from bondplugin.reports import terminal

    console.require_separate([], [model, *(schedule or ()), *(with_models or ()), config], json=json)
    with console.progress_bar() as progress:
        survey = api.scan(
            model, schedule=schedule, config=config, hooks=hooks, with_models=with_models or [], progress=progress
        )
    lines = survey.explain(explain) if explain else terminal.survey_lines(survey)
    if json:
        console.send_json(survey.to_dict() | ({"explanation": lines} if explain else {}), json)
    console.warn(*terminal.note_lines(survey))
    if json != "-":
        console.say(*lines)
