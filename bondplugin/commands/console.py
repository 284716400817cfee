"""Results go to standard output; progress, warnings and errors go to standard error."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from bondplugin.errors import InputError
from bondplugin.files import require_writable, write_bytes

UNUSABLE_INPUT, OUR_FAULT = 2, 4


def printable(text: str) -> str:
    """Users' text may hold control characters, which a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def say(*lines: str) -> None:
    emit("".join(f"{printable(line)}\n" for line in lines))


def emit(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough; the exit status must still be the verdict
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def warn(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def report_error(error: BaseException, subject: str = "") -> int:
    """Print one line, and return the exit status that the error deserves."""
    if isinstance(error, InputError):
        warn(f"Error: {subject}{error}")
        return UNUSABLE_INPUT
    if isinstance(error, MemoryError):
        warn(f"Error: {subject}There is not enough memory. Split the model, or use a larger machine.")
        return UNUSABLE_INPUT
    if os.environ.get("BONDPLUGIN_TRACEBACK"):
        import traceback

        traceback.print_exception(error)
    warn(
        f"Fault in bondplugin, not a verdict: {subject}{type(error).__name__}: {error}. "
        "Please report it, with the output of a run under BONDPLUGIN_TRACEBACK=1."
    )
    return OUR_FAULT


def require_separate(outputs: Iterable[Path], inputs: Iterable[Path | None], *, json: str | None = None) -> None:
    """Refuse, before any work, outputs that cannot be written or that would overwrite an input or each other."""
    from bondplugin.api import SETTINGS_NAME

    taken = {path.resolve(): "an input" for given in inputs if given for path in (given, given.parent / SETTINGS_NAME)}
    for path in [*outputs, Path(json)] if json and json != "-" else outputs:
        require_writable(path)
        if path.resolve() in taken:
            raise InputError(f"Cannot write {path}: it is {taken[path.resolve()]} of this run. Name another output.")
        taken[path.resolve()] = "another output"


def send_json(document: Mapping[str, Any], target: str) -> None:
    from bondplugin.reports.builtin import json_text

    if target == "-":
        emit(json_text(document))
    else:
        write_bytes(target, json_text(document).encode())


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Shows on a terminal only, and leaves no trace."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        stages: dict[str, Any] = {}

        def update(stage: str, done: int, total: int) -> None:
            if stage not in stages:
                for task in stages.values():
                    bar.remove_task(task)
                stages.clear()
                stages[stage] = bar.add_task(printable(stage), total=total or None)
            bar.update(stages[stage], completed=done)

        yield update
