"""The plugin that writes JSON, the HTML report and BCF. Each writer is imported only when it is asked for."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bondplugin.files import write_bytes
from bondplugin.hookspecs import hookimpl

if TYPE_CHECKING:
    from bondplugin.result import Result


def json_text(document: Mapping[str, Any]) -> str:
    """One line for each joint, so that large files stay quick to write and easy to compare."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(json.dumps(item, allow_nan=False) for item in value) + "\n ]"
        return json.dumps(value, allow_nan=False)

    return "{\n" + ",\n".join(f" {json.dumps(key)}: {text(value)}" for key, value in document.items()) + "\n}\n"


@hookimpl
def report_results(result: Result, outputs: Mapping[str, Path]) -> Iterator[Path]:
    if path := outputs.get("json"):
        write_bytes(path, json_text(result.to_dict()).encode())
        yield path
    if path := outputs.get("report"):
        from bondplugin.reports.html import write_report

        write_report(result, path)
        yield path
    if path := outputs.get("bcf"):
        from bondplugin.reports.bcf import write_bcf

        write_bcf(result, path)
        yield path
