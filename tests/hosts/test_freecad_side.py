"""Our side of the FreeCAD macro. FreeCAD's side is tested by run_freecad.py."""

import ast
import json
import subprocess
import sys

from bondplugin.hosts.__main__ import element_results
from bondplugin.model.joints import BANDS
from tests.hosts.models import hold_downs


def hosts(*arguments):
    return subprocess.run([sys.executable, "-m", "bondplugin.hosts", *arguments], capture_output=True, text=True)


def test_the_installed_macro_names_this_python_and_imports_no_bondplugin(tmp_path):
    assert hosts("freecad", tmp_path).returncode == 0
    tree = ast.parse((tmp_path / "CheckBonds.FCMacro").read_text())
    constants = {node.targets[0].id: node.value for node in tree.body if isinstance(node, ast.Assign)}
    assert constants["PYTHON"].value == sys.executable
    assert not any("bondplugin" in ast.unparse(n) for n in ast.walk(tree) if isinstance(n, ast.Import | ast.ImportFrom))


def test_a_missing_macro_folder_is_named(tmp_path):
    done = hosts("freecad", tmp_path / "absent")
    assert done.returncode == 2 and "does not exist" in done.stderr


def test_elements_get_status_and_colour_and_a_gap_no_utilisation(tmp_path):
    path = hold_downs([("A", 10), ("B", 60), ("C", None)]).write(tmp_path / "wall.ifc")
    answer = json.loads(json.dumps(element_results(path, None)))
    found = {
        (item["connector"], item["properties"]["Status"], "Utilisation" in item["properties"], item["colour"])
        for item in answer["elements"].values()
    }
    assert found == {
        (True, "PASS", True, BANDS["up to 0.5"]),
        (True, "FAIL", True, BANDS["fail"]),
        (True, "NOT_CHECKED", False, BANDS["not checked"]),
        (False, "FAIL", True, None),
    }
    assert answer["summary"].startswith("FAIL: 3 joints")


def test_twins_of_one_global_id_show_the_worse_result(tmp_path):
    path = hold_downs([("A", 10), ("B", 60)]).write(tmp_path / "wall.ifc")
    first, second = (key for key, item in element_results(path, None)["elements"].items() if item["connector"])
    path.write_text(path.read_text().replace(second, first))
    assert element_results(path, None)["elements"][first]["properties"]["Status"] == "FAIL"
