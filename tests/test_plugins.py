"""Plugins from outside: the drop-ins of hooks/, and every hook."""

import importlib.metadata
import json
from pathlib import Path
from types import SimpleNamespace

import pytest

import bondplugin
from bondplugin.model.connections import Connection, Proposal
from bondplugin.model.figures import Plot
from bondplugin.model.statements import Entry, Row
from tests.commands import run
from tests.core.toy import TOY, plugin
from tests.working import assert_working

HOUSE, LAP = "ifc_samples/clt-house.ifc", "ifc_samples/lap-joint.ifc"
pytestmark = pytest.mark.usefixtures("samples")


def by_mark(result):
    return {joint.mark: joint for joint in result.joints}


def test_the_office_rule_can_fail_a_joint_that_passes():
    assert by_mark(bondplugin.check(HOUSE, hooks="hooks"))["H1"].status == "PASS"
    joint = by_mark(bondplugin.check(HOUSE, hooks="hooks", config={"office": {"hottest_timber": 25}}))["H1"]
    assert (joint.status, joint.governing_check, joint.utilisation) == ("FAIL", "O2", None)


def test_a_makers_connector_is_a_new_family_in_one_file():
    table = {
        "approval": "made up",
        "tension": 39000,
        "shear": 26000,
        "gamma_m": 1.3,
        "service_class": 2,
        "temperature": 50,
    }
    rules = [
        {"select": f"IfcPlate, Tag={mark}", "set": {"product": name}} for mark, name in (("H1", "HD"), ("H2", "X"))
    ]
    joints = by_mark(bondplugin.check(HOUSE, hooks="hooks", config={"products": {"HD": table}, "rules": rules}))
    assert (joints["H1"].type, joints["H1"].status) == ("tabulated_connector", "PASS")
    assert joints["H1"].utilisation == pytest.approx(12 / 27 + 4 / 18)  # by hand: 0.9 * 39 / 1.3 and 0.9 * 26 / 1.3 kN
    assert_working(joints["H1"])
    assert (joints["H2"].status, joints["R1"].type) == ("NOT_CHECKED", "folded_plate")


@pytest.mark.parametrize("hook", ["check_connection", "classify_connections", "read_inputs"])
def test_a_plugin_that_raises_is_named_and_nothing_passes(hook):
    Path("shaky.py").write_text(f"from bondplugin import hookimpl\n@hookimpl\ndef {hook}():\n    1 / 0\n")
    done = run("check", LAP, "--hooks", "shaky.py", "--json", "-")
    (joint,) = json.loads(done.stdout)["joints"]
    assert (done.exit_code, joint["status"]) == (3, "NOT_CHECKED")
    assert "shaky.py raised ZeroDivisionError" in joint["message"]


@pytest.mark.parametrize(
    "body",
    ["def (", "raise SystemExit(0)", "@hookimpl\ndef check_conection(): ...", "@hookimpl\ndef draw_joint(x): ..."],
)
def test_a_plugin_that_cannot_be_loaded_stops_the_run(body):
    Path("bad.py").write_text(f"from bondplugin import hookimpl\n{body}\n")
    done = run("check", LAP, "--hooks", "bad.py")
    assert done.exit_code == 2
    assert "bad.py" in done.stderr


def test_a_plugin_beside_the_model_is_not_loaded():
    Path("ifc_samples/hooks").mkdir()
    Path("ifc_samples/hooks/trap.py").write_text("open('ran', 'w').close()")
    assert run("check", LAP).exit_code == 0
    assert not Path("ran").exists()


def test_a_plugin_arrives_by_entry_point(monkeypatch):
    entry = SimpleNamespace(name="toy", load=lambda: TOY)
    monkeypatch.setattr(importlib.metadata, "entry_points", lambda group: [entry] if group == "bondplugin" else [])
    assert "pin" in bondplugin.Session.open().vocabulary.families


def test_reading_sizing_drawing_and_reporting_hooks():
    def read_inputs(paths):
        yield Row("the database", (Entry("Mark", "L1"), Entry("Combination", "ULS2"), Entry("N [kN]", 90)))
        yield from paths

    def report_results(result, outputs):
        outputs["text"].write_text(result.summary)
        yield outputs["text"]

    extras = {
        "propose_sizes": lambda: [Proposal({"Overlap": 1}, cost=-1)],
        "draw_joint": lambda: [Plot("Mine", "x", "y", [])],
    }
    own = plugin("own", read_inputs=read_inputs, report_results=report_results, **extras)
    result = bondplugin.check(LAP, plugins=[own])
    (joint,) = result.joints
    assert (joint.status, joint.governing_combination) == ("FAIL", "ULS2")
    assert result.session.proposals(joint)[0].changes == {"Overlap": 1}
    assert result.session.figures(joint)[0][-1].title == "Mine"
    result.export(text="summary.txt")
    assert Path("summary.txt").read_text().startswith("FAIL: 1 joint")


def test_a_connection_of_an_undeclared_type_is_the_plugins_fault():
    odd = plugin("odd", classify_connections=lambda scene: [Connection("rivet", (scene.parts[0].id,))])
    result = bondplugin.check(LAP, plugins=[odd])
    assert result.exit_status == 3
    assert "odd" in result.findings[0]
