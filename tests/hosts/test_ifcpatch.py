"""The recipe, run by ifcpatch itself. Expected values are those of the Python API on the same files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import ifcpatch
import pytest
from ifcopenshell.util.element import get_pset

import bondplugin
from tests.hosts.models import TEXT, hold_downs

SAMPLES = Path(__file__).resolve().parents[2] / "ifc_samples"


@pytest.fixture(scope="module")
def recipes():
    return subprocess.check_output([sys.executable, "-m", "bondplugin.hosts", "ifcpatch"], text=True).strip()


@pytest.fixture
def patch(recipes, tmp_path):
    def run(model, *arguments):
        command = [sys.executable, "-m", "ifcpatch", "-i", model, "-o", "out.ifc", "-r", "CheckBonds"]
        command += ["-a", *arguments] if arguments else []
        environment = os.environ | {"IFCPATCH_RECIPE_DIR": recipes}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


def stored(model):
    found = {element.GlobalId: get_pset(element, "Bond_Result") for element in model.by_type("IfcElement")}
    return {key: (r["Status"], round(r.get("Utilisation", 0), 9), r["Message"]) for key, r in found.items() if r}


def expected(result):
    assert result.joints
    return {key: (j.status, round(j.utilisation or 0, 9), j.message) for j in result.joints for key in j.connectors}


def test_the_command_takes_a_schedule_and_settings(patch, tmp_path):
    model = shutil.copy(SAMPLES / "clt-house-no-forces.ifc", tmp_path)
    done = patch(model, SAMPLES / "bondplugin.toml", SAMPLES / "forces.csv")
    result = bondplugin.check(SAMPLES / "clt-house-no-forces.ifc", schedule=SAMPLES / "forces.csv")
    assert done.returncode == 0 and result.summary in done.stdout
    assert stored(ifcopenshell.open(tmp_path / "out.ifc")) == expected(result)
    assert result.summary in (tmp_path / "ifcpatch.log").read_text()


def test_the_command_finds_the_settings_beside_the_model(patch, tmp_path):
    assert patch(SAMPLES / "lap-joint.ifc").returncode == 0
    assert {status for status, _, _ in stored(ifcopenshell.open(tmp_path / "out.ifc")).values()} == {"PASS"}


def test_bad_input_gives_one_line_and_no_output(patch, tmp_path):
    done = patch(SAMPLES / "lap-joint.ifc", "absent.csv")
    assert done.returncode == 2 and "absent.csv" in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "out.ifc").exists()


def test_from_python_a_second_run_replaces_the_first(recipes, monkeypatch, caplog):
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", recipes)
    model = hold_downs([("A", 10), ("B", 60)], combination=TEXT, schema="IFC2X3").file()
    result = bondplugin.check(model)
    sizes = [len(list(ifcpatch.execute({"file": model, "recipe": "CheckBonds"}))) for _ in range(2)]
    assert sizes[0] == sizes[1] and stored(model) == expected(result)
    assert all(TEXT in message for _, _, message in stored(model).values())
    assert "default settings" in caplog.text
    with pytest.raises(bondplugin.InputError, match="both settings files"):
        ifcpatch.execute({"file": model, "recipe": "CheckBonds", "arguments": ["a.toml", "b.toml"]})
