"""The oracle is the ordinary check, run on every size of a small range."""

import json
from itertools import product

import pytest

import bondplugin
from bondplugin.sizing import size
from tests.schedules.sheets import records, run, table, verdicts
from tests.schedules.splice import GLUE, SHEAR, TRUST, splice

SIZES = {"widths": [100, 200, 400], "thicknesses": [3, 6], "depths": [50, 100], "spacings": [600, 1200]}
RANGES = {"glued_in_plates": SIZES}
ALONE = GLUE | {
    "JointType": "panel_splice",
    "Width [cm]": 28,
    "Thickness [mm]": 5,
    "BondedDepth [mm]": 75,
    "FreeLength [mm]": 10,
    "Spacing [mm]": 800,
    "Eccentricity [mm]": 0,
    "CornerDistance [mm]": 400,
    "TimberDepth [mm]": 2000,
    "Grade": "S355",
    "MemberGrade": "CL24h",
    "Layup": "30-30-30",
}


@pytest.mark.parametrize("ending", ["xlsx", "csv"])
def test_a_mark_gets_the_lightest_size_that_all_its_joints_pass(tmp_path, ending):
    model, ids = splice(tmp_path)
    forces = [{"GlobalId": key} | SHEAR | {"Vy [kN]": v} for key, v in zip(ids, (3, 30, 3), strict=True)]
    given = [table(tmp_path, {"Mark": "A"} | GLUE, {"Mark": "B"} | GLUE), table(tmp_path, *forces, name="forces.csv")]
    sizing = size(model, schedule=given, config=RANGES)
    assert [joint.status for joint in sizing.marks[0].before].count("FAIL") == 1
    for sized in sizing.marks:
        passing = {
            (b, t, l): b * t * (2 * l + 10)
            for b, t, l in product(SIZES["widths"], SIZES["thicknesses"], SIZES["depths"])
            if all(
                sizing.result.recheck(joint, {"Width": b, "Thickness": t, "BondedDepth": l}).status == "PASS"
                for joint in sized.before
            )
        }
        assert {tuple(changes.values()) for changes in sized.changes.values()} == {min(passing, key=passing.get)}
    sizing.write(path := tmp_path / f"sized.{ending}")
    again = bondplugin.check(model, schedule=path, config=TRUST)
    assert (sizing.exit_status, again.exit_status) == (0, 0)
    assert [joint.utilisation for joint in again.joints] == [j.utilisation for s in sizing.marks for j in s.after]
    assert bondplugin.check(model, schedule=path).exit_status == 3  # the model still has the old plates


def test_a_schedule_alone_with_forces_per_metre(tmp_path):
    rows = [{"Mark": "A"} | ALONE | SHEAR, {"Mark": "B"} | ALONE | SHEAR | {"Vy [kN]": None, "Vy [kN/m]": 2}]
    sizing = size(schedule=table(tmp_path, *rows), config=RANGES)
    assert [sized.changes[sized.mark].get("Spacing") for sized in sizing.marks] == [None, 1200]
    sizing.write(tmp_path / "sized.csv")
    again = bondplugin.check(schedule=tmp_path / "sized.csv")
    assert (again.exit_status, again.joints[1].inputs.actions["Vy"][0]) == (0, 2400)


def test_a_present_size_that_is_lighter_than_any_in_the_ranges_is_kept(tmp_path):
    config = {"glued_in_plates": SIZES | {"thicknesses": [12], "widths": [400]}}
    (sized,) = size(schedule=table(tmp_path, {"Mark": "A"} | ALONE | SHEAR), config=config).marks
    assert (sized.advice, sized.changes) == ("keep", {})


@pytest.mark.parametrize(
    ("change", "advice", "cause", "status"),
    [
        ({"Vy [kN]": 900}, "none passes", "With the closest (Width 400 mm", 1),
        ({"Surface": "untreated"}, "none passes", "Untreated steel", 3),
        ({"Temperature [°C]": None}, "not sized", "Temperature is missing", 3),
        ({"N [kN]": "1,250"}, "not sized", "could mean 1.25 or 1250", 3),
        ({"Fz [kN]": 50}, "not sized", "'Fz [kN]' is not a known input", 3),
    ],
)
def test_where_nothing_passes_it_says_why_and_its_schedule_does_not_pass(tmp_path, change, advice, cause, status):
    sizing = size(schedule=table(tmp_path, {"Mark": "A"} | ALONE | SHEAR | change), config=RANGES)
    assert (sizing.marks[0].advice, sizing.exit_status) == (advice, status)
    assert cause in sizing.marks[0].message
    sizing.write(tmp_path / "sized.csv")
    assert verdicts(bondplugin.check(schedule=tmp_path / "sized.csv")) == verdicts(sizing.result)


def test_the_command_on_a_model_with_its_own_forces(tmp_path):
    model, _ = splice(tmp_path, declared=True, shear=30e3)
    done = run("size", model, "--json", "-")
    assert (done.exit_code, [mark["advice"] for mark in json.loads(done.stdout)["marks"]]) == (0, ["change"] * 2)
    path = tmp_path / "splice.sized.xlsx"
    assert [row["Mark"] for row in records(path)] == ["A", "A", "B"]
    assert (bondplugin.check(model).exit_status, bondplugin.check(model, schedule=path, config=TRUST).exit_status) == (
        1,
        0,
    )
    assert run("size", model, "--schedule", path, "-o", path).exit_code == 2


def test_mapped_signs_are_not_turned_twice(tmp_path):
    config = RANGES | {"columns": {"N": {"name": "N", "sign": -1}}}
    size(schedule=table(tmp_path, {"Mark": "A", "N [kN]": -2} | ALONE | SHEAR), config=config).write(tmp_path / "s.csv")
    assert bondplugin.check(schedule=tmp_path / "s.csv", config=config).joints[0].inputs.actions["N"][0] == 2000
