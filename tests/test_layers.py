"""The layers of docs/architecture.md."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

from bondplugin import Session, hookspecs

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "bondplugin"
BASE = {"errors", "limits", "files", "version"}
NUMERIC = {"mechanics", "codes", "materials"}
MAY_IMPORT = {
    "mechanics": NUMERIC,
    "codes": NUMERIC,
    "materials": {"model", *NUMERIC},
    "model": {"model", "mechanics"},
    "geometry": {"geometry", "model", "mechanics"},
    "ifc": {"ifc", "model", "materials", "inputs", *BASE},
    "inputs": {"inputs", "model", "materials", "hookspecs", *BASE},
    "connections": {"connections", "model", "geometry", "inputs", "hookspecs", *NUMERIC},
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


MODULES = {path.relative_to(PACKAGE).with_suffix("").parts: list(imports(path)) for path in PACKAGE.rglob("*.py")}


def importers(*names):
    return {module for module, found in MODULES.items() if any(tuple(name[: len(names)]) == names for name in found)}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    used = {
        (module, name[1])
        for module, found in MODULES.items()
        for name in found
        if name[:-1] and name[0] == "bondplugin"
    }
    assert sorted(pair for pair in used if pair[0][0] == layer and pair[1] not in MAY_IMPORT[layer]) == []


def test_only_the_reader_and_writer_import_ifcopenshell():
    assert {module[0] for module in importers("ifcopenshell")} - {"hosts"} == {"ifc"}


@pytest.mark.parametrize("library", ["pydantic", "pluggy"])
def test_formulas_and_geometry_stand_alone(library):
    assert not {module[0] for module in importers(library)} & {*NUMERIC, "geometry", "model"}


def test_families_do_not_import_each_other_and_the_core_names_none():
    families = [path.name for path in (PACKAGE / "connections").iterdir() if (path / "__init__.py").exists()]
    for family in families:
        assert {module[:2] for module in importers("bondplugin", "connections", family)} == {("connections", family)}
    types = "|".join(kind for kind in Session.open().vocabulary.families if kind != "unclassified")
    for module in MODULES:
        if module[0] != "connections":
            assert not re.search(f'"({types})"', PACKAGE.joinpath(*module).with_suffix(".py").read_text("utf-8")), (
                module
            )


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "bondplugin", "--help"], capture_output=True, text=True
    )
    assert "check" in run.stdout
    assert not re.search(r"\| +(ifcopenshell|scipy|numpy|pydantic)\b", run.stderr)


def test_every_hook_is_documented_and_used_by_a_built_in_plugin():
    manual = (ROOT / "docs/plugins.md").read_text(encoding="utf-8")
    source = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    hooks = {name: hook for name, hook in vars(hookspecs).items() if hasattr(hook, "bondplugin_spec")}
    assert len(hooks) == 7
    for name, hook in hooks.items():
        assert f"`{name}({', '.join(hook.__code__.co_varnames[: hook.__code__.co_argcount])})`" in manual
        assert f"@hookimpl\ndef {name}(" in source
