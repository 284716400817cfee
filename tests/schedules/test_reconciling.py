"""A schedule against the model that it describes."""

import json

import pytest

import bondplugin
from tests.schedules.reading import save_xlsx
from tests.schedules.sheets import records, run, table, verdicts
from tests.schedules.splice import GLUE, SHEAR, TRUST, splice

A, B = ({"Mark": mark} | GLUE | SHEAR for mark in "AB")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return splice(tmp_path_factory.mktemp("model"))[0]


def test_the_bare_ridge_with_its_schedule(shared):
    folder = shared / "models"
    expected = json.loads((folder / "expected.json").read_text())["ridge-bare.ifc"]
    result = bondplugin.check(folder / "ridge-bare.ifc", schedule=folder / expected["schedule"])
    assert (result.exit_status, [joint.mark for joint in result.joints]) == (expected["exit"], list(expected["joints"]))
    for joint, right in zip(result.joints, expected["joints"].values(), strict=True):
        assert (joint.status, joint.governing_combination) == (right["status"], right["governing_combination"])
        ours = {"joint": joint.utilisation, **{check: joint.highest[check] for check in right["checks"]}}
        assert ours == pytest.approx({"joint": right["utilisation"], **right["checks"]}, rel=right["tolerance"])


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        ([A, B, B | {"Mark": "C"}], "row 4 matches nothing"),
        ([A, B, B], "are duplicates"),
        ([A, B, B | {"Vy [kN]": 3}], "contradict each other"),
        ([A, B, {"Mark": "B", "Surface": "blasted"}], "Surface is ground"),
        ([A | {"Anzahl": 3}, B], "Count is 3"),
        ([A | {"Width [cm]": 30}, B], "Width is 300 mm"),
        ([A | {"Grade": "S235"}, B], "Grade is S235"),
        ([A, {"Mark": "B"} | SHEAR], "mere candidate"),
    ],
)
def test_each_mistake_is_a_finding_in_every_output(model, tmp_path, rows, finding):
    outputs = ("-o", tmp_path / "m.ifc", "--json", tmp_path / "r.json", "--xlsx", tmp_path / "r.xlsx")
    done = run("check", model, "--schedule", table(tmp_path, *rows), *outputs)
    assert done.exit_code == 3
    assert finding in done.stdout
    assert finding in json.loads((tmp_path / "r.json").read_text())["findings"][0]
    assert finding in records(tmp_path / "r.xlsx", "Findings")[0]["Text"]


def test_a_joint_with_no_row_is_a_finding(tmp_path):
    result = bondplugin.check(splice(tmp_path, declared=True)[0], schedule=table(tmp_path, A))
    assert (result.exit_status, result.findings) == (3, ("B: The schedule has no row for this joint. Add one.",))


def test_the_settings_may_trust_the_schedule(model, tmp_path):
    result = bondplugin.check(model, schedule=table(tmp_path, A | {"Width [mm]": 300}), config=TRUST)
    assert (result.exit_status, result.joints[0].geometry["width"]) == (0, 300)


def test_a_global_id_matches_with_its_case_and_falls_back_on_the_mark(tmp_path):
    model, ids = splice(tmp_path)
    stale = {"GlobalId": ids[2].swapcase()} | GLUE | SHEAR
    assert "matches nothing" in bondplugin.check(model, schedule=table(tmp_path, stale)).findings[0]
    result = bondplugin.check(model, schedule=table(tmp_path, stale | {"Mark": "B"}))
    assert (result.exit_status, [joint.id for joint in result.joints]) == (0, ids[2:])
    assert "Mark" in result.messages[0]


def test_types_forces_and_durations_in_separate_sheets_and_files(model, tmp_path):
    durations = [["Combination", "Load duration"], ["wind", "short"], ["dead", "permanent"]]
    types = save_xlsx(tmp_path, Types=[["Mark", *GLUE], ["B", *GLUE.values()]], Durations=durations)
    forces = table(tmp_path, *({"Mark": "B", "LK": name, "Vy [kN]": v} for name, v in (("wind", 10), ("dead", 8))))
    (joint,) = bondplugin.check(model, schedule=[types, forces]).joints
    # 8 / 0.6 exceeds 10 / 0.9, with k_mod from EN 1995-1-1, Table 3.1.
    assert (joint.status, joint.combinations, joint.governing_combination) == ("PASS", 2, "dead")


def test_a_force_per_metre_is_multiplied_by_the_spacing(model, tmp_path):
    per_metre = table(tmp_path, B | {"Vy [kN]": None, "Vy [kN/m]": 15}, name="metre.csv")  # 15 kN/m x 0.8 m = 12 kN
    total = bondplugin.check(model, schedule=table(tmp_path, B))
    assert verdicts(bondplugin.check(model, schedule=per_metre)) == verdicts(total)


@pytest.mark.parametrize("cell", ["#REF!", "1,250", "=A1", "twelve"])
def test_a_force_that_cannot_be_read_stops_its_joint_and_no_other(model, tmp_path, cell):
    result = bondplugin.check(model, schedule=table(tmp_path, A, B | {"N [kN]": cell}))
    assert [joint.status for joint in result.joints] == ["PASS", "PASS", "NOT_CHECKED"]
    assert "rows.csv, row 3, column J" in result.joints[2].message


@pytest.mark.parametrize(
    ("heading", "cell", "status"),
    [
        *((heading, 3, "NOT_CHECKED") for heading in ("Vx [kN]", "Fz", "Nd", "Vyy", "Uplift [t]", "Uplift [kg]")),
        *((heading, 3, "PASS") for heading in ("No.", "Nr", "Storey", "Weight [kg]", "Length [mm]")),
        ("Date", "2020-01-31", "PASS"),
        ("Drawing", "3a", "PASS"),
        ("Uplift", "3 t", "NOT_CHECKED"),
        ("Uplift", "3 N", "NOT_CHECKED"),
    ],
)
def test_an_unknown_column_stops_a_pass_only_if_it_may_be_a_load(model, tmp_path, heading, cell, status):
    result = bondplugin.check(model, schedule=table(tmp_path, B | {heading: cell}))
    assert result.joints[0].status == status
    assert f"'{heading}' is not a known input" in result.messages[0]
