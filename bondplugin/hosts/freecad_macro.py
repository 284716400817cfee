"""Checks the glued connections of the document's IFC file, and shows the results on its objects.

This is a FreeCAD macro: `python -m bondplugin.hosts freecad FOLDER` installs it. The check runs in a separate
process, because FreeCAD needs an older IfcOpenShell than bondplugin does. The IFC file is never changed.
"""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import FreeCAD
from nativeifc import ifc_tools

PYTHON = "python"  # the one that has bondplugin; filled in when the macro is installed

# FreeCAD takes a group of our own for a property set, and would write it into the IFC file.
GROUP = "Base"
RESULTS = ("BondStatus", "BondUtilisation", "BondMessage", "BondVerifiedElsewhere", "BondFindings", "BondSummary")


class Refused(Exception):
    """The check cannot be made. The text names the cause and the remedy."""


def check_document(document: Any) -> list[str]:
    """Check each IFC project of a document, and return the summaries."""
    holders = [document, *document.Objects] if document else []
    projects = [item for item in holders if hasattr(item, "IfcFilePath")]
    if not projects:
        raise Refused("This document holds no IFC project. Open an IFC file with File > Open.")
    # Earlier results go first, so that a check that cannot be made leaves no old pass on show.
    for item in holders:
        _forget(item)
    _redraw(document)
    return [_check_project(document, project) for project in projects]


def _check_project(document: Any, project: Any) -> str:
    if not hasattr(project, "BondSchedule"):
        project.addProperty("App::PropertyFile", "BondSchedule", GROUP, "The schedule that bondplugin reads, if any")
    if not project.IfcFilePath or project.Modified:
        raise Refused(f"{project.Label} has changes that are not in its IFC file. Save the IFC file, and check again.")
    answer = _ask(project.IfcFilePath, project.BondSchedule)
    elements = answer["elements"]
    if elements.keys() - {item.GlobalId for item in _objects(document, project)}:
        ifc_tools.create_children(project, recursive=True)  # FreeCAD makes objects only as the tree is opened
        _redraw(document)
    objects = _objects(document, project)
    for item in objects:
        if item.GlobalId in elements:
            _show(item, elements[item.GlobalId])
    lines = answer["lines"]
    if unseen := sorted(elements.keys() - {item.GlobalId for item in objects}):
        lines.insert(0, f"These elements have a result but no object in the document: {', '.join(unseen)}")
    _set(project, "BondSummary", answer["summary"])
    FreeCAD.Console.PrintMessage("\n".join(lines) + "\n")
    return str(answer["summary"])


def _ask(model: str, schedule: str) -> Any:
    # FreeCAD's launchers point these at its own Python and libraries.
    own = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
    environment = {name: value for name, value in os.environ.items() if name not in own} | {"PYTHONUTF8": "1"}
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "elements.json")
        command = [PYTHON, "-P", "-m", "bondplugin.hosts", "elements", os.path.abspath(model), str(output)]
        command += [f"--schedule={schedule}"] if schedule else []
        try:
            done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", env=environment)
        except OSError as error:
            raise Refused(f"Cannot start {PYTHON}: {error.strerror}. Install the macro again.") from None
        if done.returncode or not output.is_file():
            raise Refused(done.stderr.strip() or f"bondplugin stopped with status {done.returncode}.")
        return json.loads(output.read_bytes())


def _objects(document: Any, project: Any) -> list[Any]:
    own = document.Objects if project is document else project.OutListRecursive
    return [item for item in dict.fromkeys(own) if hasattr(item, "GlobalId")]


def _set(item: Any, name: str, value: str | float) -> None:
    item.addProperty("App::PropertyString" if isinstance(value, str) else "App::PropertyFloat", name, GROUP)
    setattr(item, name, value)
    item.setPropertyStatus(name, "ReadOnly")


def _show(item: Any, result: dict[str, Any]) -> None:
    for name, value in result["properties"].items():
        _set(item, f"Bond{name}", value)
    item.purgeTouched()  # a recompute would bring the file's own colours back
    view = item.ViewObject
    if not hasattr(view, "ShapeAppearance"):
        return
    look = view.ShapeAppearance[0]
    if result["colour"]:
        look.DiffuseColor = tuple(byte / 255 for byte in bytes.fromhex(result["colour"][1:]))
    look.Transparency = 0.0 if result["connector"] else 0.75  # most connectors lie inside their members
    view.ShapeAppearance = [look]


def _forget(item: Any) -> None:
    if hasattr(item, "BondStatus") and hasattr(item.ViewObject, "ShapeAppearance"):
        item.ViewObject.ShapeAppearance = [FreeCAD.Material()]
        item.touch()
    for name in RESULTS:
        if name in item.PropertiesList:
            item.removeProperty(name)


def _redraw(document: Any) -> None:
    """FreeCAD colours its objects from a timer after a recompute. That must be over before we colour them."""
    document.recompute()
    if FreeCAD.GuiUp:
        import FreeCADGui

        for _ in range(3):  # a timer may start another
            FreeCADGui.updateGui()


def main() -> None:
    try:
        summaries = check_document(FreeCAD.ActiveDocument)
    except Refused as error:
        FreeCAD.Console.PrintError(f"{error}\n")
        return
    FreeCAD.Console.PrintWarning("bondplugin: " + "; ".join(summaries) + "\n")


if __name__ == "__main__":
    main()
