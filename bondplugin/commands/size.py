"""bondplugin size"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bondplugin.commands import console, options
from bondplugin.errors import InputError

if TYPE_CHECKING:
    from bondplugin.model.joints import Joint
    from bondplugin.sizing import Sizing


def size(
    model: Annotated[
        Path | None, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.", readable=False)
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="An .xlsx or .csv file. [NAME.sized.xlsx]")
    ] = None,
    schedule: options.Schedules = None,
    config: options.Config = None,
    hooks: options.Hooks = None,
    with_models: options.With = None,
    json: options.Json = None,
) -> None:
    """Find the lightest size of each mark that passes, and write a schedule with it. The settings give the ranges.

    Exit status: 0 every mark has a size that passes, 1 a mark still fails, 2 the input cannot be used, 3 something is
    not fully checked, 4 a fault of our own.
    """
    from bondplugin import sizing
    from bondplugin.reports.grids import require_table_path
    from bondplugin.reports.terminal import note_lines

    sources = [*filter(None, [model]), *(schedule or ())]
    if not sources:
        raise InputError("There is nothing to size. Give a model, or a schedule that holds all its own dimensions.")
    output = output or sources[0].parent / f"{sources[0].stem}.sized.xlsx"
    require_table_path(output)
    console.require_separate([output], [*sources, *(with_models or ()), config], json=json)
    with console.progress_bar() as progress:
        found = sizing.size(
            model, schedule=schedule, config=config, hooks=hooks, with_models=with_models or [], progress=progress
        )
        found.write(output)
    if json:
        console.send_json(found.to_dict(), json)
    console.warn(*note_lines(found.result), f"Wrote {output}")
    (console.warn if json == "-" else console.say)(*_lines(found, output))
    raise typer.Exit(found.exit_status)


def _lines(found: Sizing, output: Path) -> list[str]:
    from bondplugin.model.wording import plural
    from bondplugin.reports.terminal import table
    from bondplugin.verdict import rounded

    def verdict(joints: tuple[Joint, ...]) -> str:
        worst = min(joints, key=lambda joint: joint.severity)
        return f"{worst.status} {rounded(worst.utilisation)}".strip()

    rows = [
        (item.mark, str(len(item.before)), verdict(item.before), verdict(item.after), item.message)
        for item in found.marks
    ]
    lines = table([("Mark", "Joints", "Now", "Sized", "Advice"), *rows]) if rows else ["There is no joint to size."]
    lines += ["", *(f"Finding: {text}" for text in found.result.findings)]
    changed = sum(item.advice == "change" for item in found.marks)
    candidates = plural(len(found.result.candidates), "candidate")
    lines.append(f"New sizes for {changed} of {plural(len(rows), 'mark')}, {candidates} not checked.")
    if changed:
        modelled = any(joint.connectors for item in found.marks if item.changes for joint in item.before)
        trust = ' Until the model has the new sizes, set trust = "schedule" under [verdicts].' * modelled
        lines.append(f"Check with --schedule {output} alone: it holds the rows of the schedules that you gave.{trust}")
    return lines
