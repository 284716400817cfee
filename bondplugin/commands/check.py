"""bondplugin check"""

from __future__ import annotations

import contextlib
import importlib.util
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bondplugin.commands import console, options
from bondplugin.errors import InputError
from bondplugin.model.wording import plural
from bondplugin.version import JSON_FORMAT

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from bondplugin.result import Result

NAME = "{name}"
_SEVERITY = (0, 3, 1, 2, 4)  # of exit statuses, when several models give several


def _file(flag: str, text: str) -> Any:
    return typer.Option(flag, metavar="FILE", help=text)


def check(
    models: Annotated[
        list[Path] | None,
        typer.Argument(metavar="MODEL...", help="Models (.ifc, .ifczip), or a folder of them.", readable=False),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT", help="The checked model; a folder for many. [NAME.checked.ifc]"),
    ] = None,
    schedule: options.Schedules = None,
    config: options.Config = None,
    hooks: options.Hooks = None,
    with_models: options.With = None,
    json: options.Json = None,
    report: Annotated[Path | None, _file("--report", "Write an HTML report with calculation sheets.")] = None,
    bcf: Annotated[Path | None, _file("--bcf", "Write a BCF topic for each mark that does not pass.")] = None,
    xlsx: Annotated[Path | None, _file("--xlsx", "Write results, findings and quantities as a workbook.")] = None,
    export: Annotated[
        list[str] | None, typer.Option(metavar="FORMAT=FILE", help="Write csv, or a format that a plugin adds.")
    ] = None,
    colour: Annotated[
        bool, typer.Option("--colour", "--color", help="Also write OUT.coloured.ifc, styled by utilisation.")
    ] = False,
    all_combinations: Annotated[
        bool, typer.Option("--all-combinations", help="List each check under every combination in the JSON.")
    ] = False,
    jobs: Annotated[int, typer.Option("--jobs", "-j", min=1, metavar="N", help="Worker processes.")] = 1,
) -> None:
    """Check the joints of a model, and write their utilisations back.

    With many models, put {name} in the name of each report. With none, the schedule must hold all its own dimensions.

    Exit status: 0 every joint passes, 1 a joint fails, 2 the input cannot be used, 3 something is not fully checked,
    4 a fault of our own.
    """
    from bondplugin.api import find_models

    formats = {name: path for name, path in {"report": report, "bcf": bcf, "xlsx": xlsx}.items() if path}
    for item in export or ():
        name, _, path = item.partition("=")
        if not name or not path:
            raise InputError(f"--export {item} is not of the form FORMAT=FILE. Write, say, --export csv=results.csv.")
        formats[name] = Path(path)
    if "bcf" in formats and importlib.util.find_spec("bcf") is None:
        raise InputError('--bcf needs the extra "bcf". In the bondplugin folder, run: pip install ".[bcf]"')
    if not models and (output or colour):
        raise InputError("With no model there is none to write. Leave out -o and --colour, or give a model.")
    arguments = {"schedule": schedule, "config": config, "hooks": hooks, "with_models": with_models or []}
    plan = _Plan(output, formats, colour, json, all_combinations, arguments)
    paths = find_models(models or [])
    with _workers(jobs) as executor:
        if models and (len(models) > 1 or models[0].is_dir()):
            raise typer.Exit(_check_many(paths, plan, executor))
        raise typer.Exit(_check_one(paths[0] if paths else None, plan, executor))


@dataclass(frozen=True)
class _Plan:
    output: Path | None
    formats: Mapping[str, Path]
    colour: bool
    json: str | None
    all_combinations: bool
    arguments: Mapping[str, Any]

    def checked_model(self, model: Path) -> Path:
        suffix = model.suffix if model.suffix.lower() == ".ifczip" else ".ifc"
        return self.output or model.with_name(f"{model.stem}.checked{suffix}")

    def coloured_model(self, model: Path) -> Path:
        checked = self.checked_model(model)
        return checked.with_name(f"{checked.stem}.coloured{checked.suffix}")

    def reports(self, model: Path | None) -> dict[str, Path]:
        stem = model.stem if model else "schedule"
        return {name: Path(str(path).replace(NAME, stem)) for name, path in self.formats.items()}

    def for_one_of_many(self, model: Path) -> _Plan:
        alone = replace(self, output=None)
        return replace(self, output=self.output / alone.checked_model(model).name) if self.output else self

    def outputs(self, model: Path | None) -> list[Path]:
        paths = list(self.reports(model).values())
        if model:
            paths += [self.checked_model(model), *([self.coloured_model(model)] if self.colour else [])]
        return paths

    def require_separate(self, outputs: Sequence[Path], models: Sequence[Path]) -> None:
        given = self.arguments
        inputs = [*models, *(given["schedule"] or ()), *given["with_models"], given["config"]]
        console.require_separate(outputs, inputs, json=self.json)

    def write(self, model: Path | None, result: Result) -> list[str]:
        """The model comes last: a report that cannot be made then leaves no checked model behind."""
        result.export(**self.reports(model))
        if model and self.colour:
            result.write(self.coloured_model(model), colour=True)
        if model:
            result.write(self.checked_model(model))
        return [f"Wrote {path}" for path in self.outputs(model)]


def _check_one(model: Path | None, plan: _Plan, executor: Executor | None) -> int:
    from bondplugin import api
    from bondplugin.reports import terminal

    if model and not model.exists():
        raise InputError(f"The model {model} does not exist. Check its name and folder.")
    in_place = model is not None and plan.checked_model(model).resolve() == model.resolve()
    plan.require_separate(plan.outputs(model), [model] if model and not in_place else [])
    with console.progress_bar() as progress:
        result = api.check(model, executor=executor, progress=progress, **plan.arguments)
        progress("Writing", 0, 0)
        written = plan.write(model, result)
    if plan.json:
        console.send_json(result.to_dict(all_combinations=plan.all_combinations), plan.json)
    console.warn(*terminal.note_lines(result), *written)
    (console.warn if plan.json == "-" else console.say)(*terminal.result_lines(result))
    return result.exit_status


def _check_many(models: Sequence[Path], plan: _Plan, executor: Executor | None) -> int:
    for name, path in plan.formats.items():
        if NAME not in str(path):
            raise InputError(f"With many models, the {name} file needs {NAME} in its name, as '{NAME}{path.suffix}'.")
    if plan.output and not plan.output.is_dir():
        raise InputError(f"With many models, -o must be a folder, and {plan.output} is none. Make it first.")
    plans = [plan.for_one_of_many(model) for model in models]
    present = [path for model, own in zip(models, plans, strict=True) if model.exists() for path in own.outputs(model)]
    plan.require_separate(present, models)
    futures = [executor.submit(_check_in_batch, *job) for job in zip(models, plans, strict=True)] if executor else []
    show = console.warn if plan.json == "-" else console.say
    entries, statuses = [], []
    for index, model in enumerate(models):
        try:
            with console.progress_bar() as progress:
                progress(model.name, index, len(models))
                lines, entry = futures[index].result() if executor else _check_in_batch(model, plans[index])
            show(f"{model}", *lines, "")
        except Exception as error:
            entry = {"exit_status": console.report_error(error, f"{model}: "), "error": str(error)}
        entries.append({"model": str(model), **entry})
        statuses.append(entry["exit_status"])
    if plan.json:
        console.send_json({"format": JSON_FORMAT, "models": entries}, plan.json)
    words = {0: "pass", 1: "fail", 3: "incomplete", 2: "unusable", 4: "stopped by a fault of ours"}
    counts = ", ".join(f"{statuses.count(status)} {word}" for status, word in words.items() if status in statuses)
    show(f"{plural(len(models), 'model')}: {counts}")
    return int(max(statuses, key=_SEVERITY.index))


def _check_in_batch(model: Path, plan: _Plan) -> tuple[list[str], dict[str, Any]]:
    """Runs in a worker, and sends back only text and plain data."""
    from bondplugin import api
    from bondplugin.reports import terminal

    result = api.check(model, **plan.arguments)
    plan.write(model, result)
    lines = [*terminal.note_lines(result), *terminal.result_lines(result)]
    document = result.to_dict(all_combinations=plan.all_combinations) if plan.json else {}
    return lines, {**document, "exit_status": result.exit_status}


@contextlib.contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    executor = ProcessPoolExecutor(jobs, mp_context=multiprocessing.get_context("spawn"))
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)
