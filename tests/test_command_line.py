"""The commands as a user runs them. Exit statuses and outputs are those of docs/outputs.md."""

import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import pytest

import bondplugin.api
from examples.make_samples import samples as sample_texts
from tests.commands import run

HOUSE, LAP = "ifc_samples/clt-house.ifc", "ifc_samples/lap-joint.ifc"
pytestmark = pytest.mark.usefixtures("samples")


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_samples_are_what_their_script_writes(samples):
    assert {path.name: path.read_bytes().decode() for path in samples.iterdir()} == sample_texts()


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("clt-house", 1),
        ("steel-girder", 1),
        ("clt-house-no-forces", 3),
        ("lap-joint", 0),
        ("plated-beam", 0),
        ("built-up-beam", 0),
    ],
)
def test_exit_statuses(name, status):
    assert run("check", f"ifc_samples/{name}.ifc").exit_code == status
    assert Path(f"ifc_samples/{name}.checked.ifc").exists()


def test_the_table_has_the_worst_joint_first_and_counts_the_candidates():
    lines = run("check", HOUSE).stdout.splitlines()
    assert [line.split()[3] for line in lines[1:7]] == ["FAIL", "OUT_OF_RANGE", "NOT_CHECKED", "PASS", "PASS", "PASS"]
    assert lines[-1].startswith("FAIL: 16 joints")
    assert "candidates not checked" in lines[-1]


def test_results_read_back_and_a_second_run_adds_nothing():
    document = json.loads(run("check", HOUSE, "-o", "first.ifc", "--json", "-").stdout)
    model = ifcopenshell.open("first.ifc")
    for joint in document["joints"]:
        stored = ifcopenshell.util.element.get_pset(model.by_guid(joint["id"]), "Bond_Result")
        assert (stored["Status"], stored.get("Utilisation")) == (joint["status"], pytest.approx(joint["utilisation"]))
    for candidate in document["candidates"]:
        for key in candidate["connectors"]:
            assert not ifcopenshell.util.element.get_psets(model.by_guid(key))
    summaries = {e.Name: ifcopenshell.util.element.get_pset(e, "Bond_Summary") for e in model.by_type("IfcElement")}
    assert (summaries["South roof"]["Status"], summaries["South roof"]["JointCount"]) == ("FAIL", 8)
    assert (summaries["North wall"]["Status"], summaries["North wall"].get("Utilisation")) == ("OUT_OF_RANGE", None)
    types = {item.Name: item.NominalValue.is_a() for item in model.by_type("IfcPropertySingleValue")}
    assert (types["Utilisation"], types["SteelMass"]) == ("IfcRatioMeasure", "IfcReal")
    again = run("check", "first.ifc", "-o", "second.ifc", "--config", "ifc_samples/bondplugin.toml", "--json", "-")
    assert json.loads(again.stdout)["changes"] == []
    assert Path("second.ifc").read_bytes() == Path("first.ifc").read_bytes()


def test_changes_since_the_stored_results():
    run("check", HOUSE, "-o", "first.ifc")
    model = ifcopenshell.open("first.ifc")
    plates = {plate.Tag: plate for plate in model.by_type("IfcPlate")}

    def prop(mark, pset, name):
        owner = model.by_id(ifcopenshell.util.element.get_pset(plates[mark], pset)["id"])
        return next(item for item in owner.HasProperties if item.Name == name)

    prop("H1", "Bond_Actions_ULS wind", "N").NominalValue = model.createIfcForceMeasure(20.0)
    prop("H2", "Bond_Actions_ULS wind", "N").NominalValue = model.createIfcForceMeasure(10.0)
    prop("R1", "Bond_Joint", "ServiceClass").NominalValue = model.createIfcInteger(2)
    model.by_id(ifcopenshell.util.element.get_pset(plates["R3"], "Bond_Joint")["id"]).Name = "Other"
    rules = {"rules": [{"select": "IfcPlate, Tag=G1", "set": {"fixing": "bonded"}}]}
    config = {"adhesives": {"Sample epoxy": {}}} | rules
    changes = bondplugin.check(model, config=config).changes
    assert [(change.kind, change.mark) for change in changes] == [
        ("worse", "H1"),
        ("appeared", "G1"),
        ("appeared", "G1"),
        ("vanished", "R3"),
        ("stale", "R1"),
        ("better", "H2"),
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.ifc"], "does not exist"),
        (["empty.ifc"], "empty"),
        (["ifc_samples/forces.csv"], "IFC"),
        (["short.ifc"], "cut short"),
        ([HOUSE, "-o", "nowhere/out.ifc"], "does not exist"),
        ([HOUSE, "-o", "hooks"], "folder"),
        ([HOUSE, "--json", "out.json", "--report", "nowhere/out.html"], "does not exist"),
        ([HOUSE, "--json", HOUSE], "an input"),
        ([HOUSE, "--json", "ifc_samples/bondplugin.toml"], "an input"),
        ([HOUSE, "--schedule", "ifc_samples/forces.csv", "--xlsx", "ifc_samples/forces.csv"], "an input"),
        ([HOUSE, "--schedule", "absent.csv"], "does not exist"),
        ([HOUSE, "--config", "absent.toml"], "does not exist"),
        ([HOUSE, "--hooks", "absent"], "no plugin"),
        ([HOUSE, "--export", "pdf=out.pdf"], "No plugin writes"),
        ([HOUSE, "--with", HOUSE], "twice"),
        ([HOUSE, LAP, "--report", "one.html"], "{name}"),
        ([], "nothing to check"),
    ],
)
def test_bad_input_gives_one_line_and_leaves_no_file(arguments, cause):
    Path("empty.ifc").touch()
    Path("short.ifc").write_bytes(Path(HOUSE).read_bytes()[:-4000])
    before = files()
    done = run("check", *arguments)
    assert (done.exit_code, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
    assert files() == before


def test_a_fault_of_ours_never_looks_like_a_failing_joint(monkeypatch):
    monkeypatch.setattr(bondplugin.api, "check_joints", lambda *_: 1 / 0)
    done = run("check", HOUSE)
    assert done.exit_code == 4
    assert "Traceback" not in done.stderr


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "bcf", None)
    done = run("check", HOUSE, "--bcf", "topics.bcf")
    assert done.exit_code == 2
    assert 'pip install ".[bcf]"' in done.stderr


def test_many_models_give_the_same_with_any_number_of_workers_and_a_bad_one_stops_nothing():
    Path("ifc_samples/broken.ifc").write_text("not a model")
    outcomes = []
    for jobs in (1, 2):
        done = run("check", "ifc_samples", "--jobs", jobs, "--json", "-", "--export", "csv={name}.csv")
        outcomes.append((done.exit_code, done.stdout, files()))
    assert outcomes[0] == outcomes[1]
    statuses = {Path(entry["model"]).stem: entry["exit_status"] for entry in json.loads(outcomes[0][1])["models"]}
    assert (outcomes[0][0], len(statuses), statuses["broken"], statuses["lap-joint"]) == (2, 7, 2, 0)


def test_a_second_run_on_a_folder_leaves_the_coloured_copies_out():
    Path("one").mkdir()
    Path("one/lap.ifc").write_bytes(Path(LAP).read_bytes())
    for _ in range(2):
        assert "1 model: " in run("check", "one", "--colour").stdout
    assert len(list(Path("one").iterdir())) == 3


def test_workers_share_the_joints_of_one_model_with_drop_in_plugins():
    alone, shared = (run("check", HOUSE, "--hooks", "hooks", "--json", "-", "-j", jobs).stdout for jobs in (1, 2))
    assert alone == shared
    assert '"O1"' in alone


def test_scan_explains_itself_and_writes_no_model():
    before = files()
    done = run("scan", HOUSE, "--json", "-")
    gable = next(item for item in json.loads(done.stdout)["candidates"] if item["mark"] == "G1")
    assert (done.exit_code, gable["type"]) == (0, "wall_floor")
    assert {"Adhesive", "actions"} <= set(gable["missing"])
    assert "Connector of the candidate G1" in run("scan", HOUSE, "--explain", gable["id"]).stdout
    assert run("scan", HOUSE, "--explain", gable["id"].swapcase()).exit_code == 2
    assert files() == before


def test_demo_runs_twice_and_keeps_a_users_edits():
    assert [run("demo").exit_code, run("demo").exit_code] == [0, 0]
    assert Path("bondplugin-demo/clt-house.html").exists()
    Path("bondplugin-demo/bondplugin.toml").write_text("# mine")
    assert run("demo").exit_code == 2
    assert Path("bondplugin-demo/bondplugin.toml").read_text() == "# mine"


def test_progress_shows_on_a_terminal_only():
    command = [sys.executable, "-m", "bondplugin", "check", LAP]
    screen, terminal = pty.openpty()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        shown = b""
        while b"Wrote" not in shown:
            shown += os.read(screen, 65536)
    os.close(screen)
    assert b"Checking joints" in shown
    assert "Checking joints" not in run("check", LAP).stderr
