"""Each example runs as a user would run it, from a folder of its own."""

import csv
import runpy
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset
from PIL import Image

from bondplugin import Session

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
RIDGE = 0.8631  # the worked ridge of tests/reference/glued-in-plates.json: 4, 1 and 12 kN on a plate every 600 mm


def run(name, folder, *arguments):
    command = [sys.executable, EXAMPLES / f"{name}.py", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines(), sorted(path.name for path in folder.iterdir())


def stored(path):
    model = ifcopenshell.open(path)
    return [(plate.Tag, found) for plate in model.by_type("IfcPlate") if (found := get_pset(plate, "Bond_Result"))]


def test_plain_numbers_check_every_type(tmp_path):
    lines, files = run("plain_numbers", tmp_path)
    types = set(Session.open().vocabulary.families) - {"unclassified"}
    assert {tuple(line.split()[:2]) for line in lines} == {(kind, "PASS") for kind in types}
    assert files == []
    joints = runpy.run_path(str(EXAMPLES / "plain_numbers.py"))["main"]()
    assert joints["folded_plate"].utilisation == pytest.approx(RIDGE, rel=0.01)
    assert joints["lap_joint"].highest["L2"] == pytest.approx(20e3 / (40 * 3 * 235))  # N / (A f_y)
    assert joints["glued_in_plate"].governing_combination == "dead"  # 11 / 0.6 exceeds 14 / 0.9, by k_mod


def test_sweep_is_linear_in_spacing_and_worse_for_flat_folds(tmp_path):
    lines, files = run("sweep_fold", tmp_path)
    assert files == ["sweep_fold.csv", "sweep_fold.png"]
    rows = list(csv.DictReader((tmp_path / "sweep_fold.csv").read_text().splitlines()))
    ratio = {(int(row["fold_angle"]), int(row["spacing"])): float(row["utilisation"]) for row in rows}
    assert {(row["status"], float(row["utilisation"]) <= 1) for row in rows} == {("PASS", True), ("FAIL", False)}
    # Loads per length double with the spacing; membrane forces grow as 1 / sin of half the fold.
    assert ratio[60, 1000] / ratio[60, 800] == pytest.approx(1000 / 800)
    assert ratio[20, 600] > ratio[60, 600] > ratio[120, 600]
    assert lines[0].startswith("400 mm passes at: 20,") and not lines[3].startswith("1000 mm passes at: 20,")
    with Image.open(tmp_path / "sweep_fold.png") as picture:
        assert (0, 0x72, 0xB2) in {colour for _, colour in picture.convert("RGB").getcolors(10**6)}


def test_the_loop_stops_at_the_first_size_that_passes(tmp_path):
    lines, files = run("resize_loop", tmp_path)
    assert files == ["roof.checked.ifc"]
    # Ten plates would be the worked ridge. So eight are at 1.08, and nine at 0.96.
    assert all("FAIL" in line for line in lines[:-1]) and lines[-2].startswith("8 plates of 280 mm")
    results = [found for _, found in stored(tmp_path / files[0])]
    assert [found["Status"] for found in results] == ["PASS"] * 9
    assert max(found["Utilisation"] for found in results) == pytest.approx(RIDGE * 10 / 9, rel=0.01)


def test_results_are_added_and_read_back(tmp_path):
    lines, files = run("add_results", tmp_path)
    assert files == ["clt-house.checked.ifc"]
    # As examples/make_samples.py builds them: R2 is overloaded, R3 has no forces and H3 is untreated.
    results = stored(tmp_path / files[0])
    not_passing = sorted((mark, found["Status"]) for mark, found in results if found["Status"] != "PASS")
    assert not_passing == [("H3", "OUT_OF_RANGE"), ("R2", "FAIL"), ("R2", "FAIL"), ("R3", "NOT_CHECKED")]
    assert len(lines) == 5 and lines[-1].startswith("FAIL: 16 joints")


def test_the_settings_beside_the_model_are_used(tmp_path):
    lines, _ = run("add_results", tmp_path, EXAMPLES.parent / "ifc_samples/lap-joint.ifc")
    assert len(lines) == 1 and lines[0].startswith("PASS: 1 joint")  # its adhesive is only in the settings
