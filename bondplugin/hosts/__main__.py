"""python -m bondplugin.hosts: sets a host up, and answers for a host that has a Python of its own."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from bondplugin.commands import console
from bondplugin.files import write_bytes

MACRO = "CheckBonds.FCMacro"
_HERE = Path(__file__).resolve().parent
_SHOWN = ("Status", "Utilisation", "Message", "VerifiedElsewhere", "Findings")


def install_macro(folder: Path) -> Path:
    """The macro remembers this Python, which is the one that has bondplugin."""
    text = (_HERE / "freecad_macro.py").read_text(encoding="utf-8")
    write_bytes(folder / MACRO, text.replace('PYTHON = "python"', f"PYTHON = {sys.executable!a}", 1).encode())
    return folder / MACRO


def element_results(model: Path, schedule: Path | None) -> dict[str, Any]:
    """What the result sets would say of each element, and its colour, as plain data."""
    from bondplugin.api import check
    from bondplugin.model.joints import BANDS
    from bondplugin.model.parts import stated_id
    from bondplugin.reports.property_sets import result_sets
    from bondplugin.reports.terminal import note_lines, result_lines

    result = check(model, schedule=schedule)
    at_lines = {key for joint in result.joints if not joint.connectors for key in joint.members}
    stated: dict[str, list[dict[str, Any]]] = {}
    connectors = set()
    for key, sets in result_sets(result.joints, result.parts).items():
        global_id = stated_id(key)
        verdicts = [sets[name] for name in ("Bond_Result", "Bond_Summary") if name in sets]
        stated.setdefault(global_id, []).extend({entry.name: entry.value for entry in one} for one in verdicts)
        if "Bond_Result" in sets:
            connectors.add(global_id)
    elements = {}
    for key, all_values in stated.items():
        values = min(all_values, key=_severity)  # of a connector that is also a member, or of twins
        elements[key] = {
            "properties": {name: values[name] for name in _SHOWN if name in values},
            "colour": BANDS[values["Band"]] if key in connectors or key in at_lines else None,
            "connector": key in connectors,
        }
    return {"summary": result.summary, "lines": [*note_lines(result), *result_lines(result)], "elements": elements}


def _severity(values: dict[str, Any]) -> tuple[int, float]:
    from bondplugin.model.joints import Status

    return Status(values["Status"]).rank, -values.get("Utilisation", 0.0)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bondplugin.hosts", description="Run bondplugin in other programs.")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("ifcpatch", help="print the folder to give as IFCPATCH_RECIPE_DIR")
    freecad = commands.add_parser("freecad", help=f"write {MACRO} into FreeCAD's macro folder")
    freecad.add_argument("folder", type=Path)
    elements = commands.add_parser("elements", help="used by the macro: check a model and save each element's result")
    elements.add_argument("model", type=Path)
    elements.add_argument("output", type=Path)
    elements.add_argument("--schedule", type=Path)
    given = parser.parse_args()
    try:
        if given.command == "ifcpatch":
            print(_HERE / "recipes")
        elif given.command == "freecad":
            console.say(f"Wrote {install_macro(given.folder)}")
        else:
            console.require_separate([given.output], [given.model, given.schedule])
            write_bytes(given.output, json.dumps(element_results(given.model, given.schedule)).encode())
    except Exception as error:
        return console.report_error(error)
    return 0


if __name__ == "__main__":
    sys.exit(main())
