"""The Python API. None of it changes a model or writes a file; `Result.write`, `apply` and `export` do."""

import contextlib
import gc
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from bondplugin.errors import InputError
from bondplugin.files import PathLike
from bondplugin.inputs.gather import Gathered
from bondplugin.model.joints import Candidate
from bondplugin.pipeline import Progress, Run, check_joints, prepare, silent
from bondplugin.result import Result, Survey
from bondplugin.session import Config, Paths, Session, as_paths

SETTINGS_NAME = "bondplugin.toml"
_OUTPUTS = (".checked", ".checked.coloured")


def check(
    model: Any = None,
    *,
    schedule: Paths = None,
    config: Config = None,
    hooks: Paths = None,
    plugins: Sequence[object] = (),
    with_models: Any = (),
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Result:
    """Check every joint of a model, which is a path or an open `ifcopenshell.file`. Raises `InputError`.

    With no model, the schedule's rows must hold their own dimensions. `config` is a settings file or the same as a
    mapping; without it, `bondplugin.toml` beside the model is read. An `executor` shares out the joints.
    """
    with _collector_paused():
        run, gathered = _prepare(model, schedule, config, hooks, plugins, with_models, progress)
        joints = check_joints(run.session, [item for item in gathered if item.is_joint], executor, progress)
    return Result(joints, tuple(_listed(item) for item in gathered if not item.is_joint), run)


def scan(
    model: Any,
    *,
    schedule: Paths = None,
    config: Config = None,
    hooks: Paths = None,
    plugins: Sequence[object] = (),
    with_models: Any = (),
    progress: Progress = silent,
) -> Survey[Candidate]:
    """Find, classify and measure the connections of a model, and check none."""
    with _collector_paused():
        run, gathered = _prepare(model, schedule, config, hooks, plugins, with_models, progress)
    joints = tuple(_listed(item) for item in gathered if item.is_joint)
    return Survey(joints, tuple(_listed(item) for item in gathered if not item.is_joint), run)


def check_many(
    models: PathLike | Iterable[PathLike], *, executor: Executor | None = None, **options: Any
) -> Iterator[tuple[Path, Result | Exception]]:
    """Check models, or all those in a folder, with the options of `check`. An `executor` shares out the models.

    Yields each path, in order, with its result or with the error that stopped it. One bad model does not stop the rest.
    """
    paths = find_models(as_paths(models))
    futures = [executor.submit(_check_anew, uuid.uuid4().hex, path, **options) for path in paths] if executor else []
    futures.reverse()
    for path in paths:
        try:
            outcome: Result | Exception = futures.pop().result() if executor else check(path, **options)
        except Exception as error:
            outcome = error
        yield path, outcome


def _check_anew(token: str, path: Path, **options: Any) -> Result:
    """Dask knows a task by its arguments. With no token, it could answer for a changed file with the old result."""
    return check(path, **options)


def find_models(paths: Iterable[Path]) -> list[Path]:
    """A folder stands for the models in and below it, less those that are named as our own output."""
    found: list[Path] = []
    for path in paths:
        if not path.is_dir():
            found.append(path)
            continue
        models = [file for file in sorted(path.rglob("*")) if file.suffix.lower() in (".ifc", ".ifczip")]
        models = [file for file in models if not file.stem.endswith(_OUTPUTS) and not file.name.startswith(".")]
        if not models:
            raise InputError(f"The folder {path} holds no .ifc or .ifczip file. Name a model or another folder.")
        found += models
    return list({path.resolve(): path for path in found}.values())


def _prepare(
    model: Any,
    schedule: Paths,
    config: Config,
    hooks: Paths,
    plugins: Sequence[object],
    with_models: Any,
    progress: Progress,
) -> tuple[Run, list[Gathered]]:
    schedules = tuple(dict.fromkeys(as_paths(schedule)))
    others = with_models if isinstance(with_models, list | tuple) else [with_models]
    if model is None and (others or not schedules):
        raise InputError("There is nothing to check. Give a model, or a schedule that holds all its own dimensions.")
    sources = [_source(item) for item in (model, *others) if item is not None]
    anchor = sources[0] if sources else schedules[0]
    if config is None and isinstance(anchor, Path) and (anchor.parent / SETTINGS_NAME).is_file():
        config = anchor.parent / SETTINGS_NAME
    run, gathered = prepare(Session.open(hooks=hooks, config=config, plugins=plugins), sources, schedules, progress)
    if config is not None and not isinstance(config, Mapping):
        run.sources += (Path(config),)
    return run, gathered


def _source(model: Any) -> Any:
    return Path(model) if isinstance(model, str | os.PathLike) else model


def _listed(gathered: Gathered) -> Candidate:
    """A connection that is not checked now says why it has its type, and what a check would lack."""
    candidate = gathered.candidate
    lacking = [f"Still needed to check it: {', '.join(candidate.missing)}"] if candidate.missing else []
    connection = candidate.connection
    messages = (connection.reason, *connection.doubts, *gathered.problems, *candidate.messages, *lacking)
    return replace(candidate, messages=tuple(dict.fromkeys(filter(None, messages))))


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """A large model makes millions of objects that all stay alive; searching them for cycles only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
