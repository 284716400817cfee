"""The schedule to fill in and the workbook of results. Sizes are those that tests/schedules/splice.py models."""

import pytest
from openpyxl import load_workbook

import bondplugin
from bondplugin.reports.schedule import REQUIRED, write_schedule
from tests.laps import models as laps
from tests.schedules.sheets import fill_in, records, run, table, verdicts
from tests.schedules.splice import GLUE, SHEAR, splice

RISKY = ("=1+1", "@SUM(A1)", "-2+3")


@pytest.mark.parametrize("ending", ["xlsx", "csv"])
@pytest.mark.parametrize("declared", [False, True])
def test_an_untouched_schedule_changes_nothing(tmp_path, ending, declared):
    model, _ = splice(tmp_path, RISKY, declared=declared)
    run("schedule", model, "-o", path := tmp_path / f"s.{ending}")
    before, after = bondplugin.check(model), bondplugin.check(model, schedule=path)
    assert (len(after.joints), len(after.candidates)) == ((3, 0) if declared else (0, 3))
    assert (verdicts(after), after.messages) == (verdicts(before), ())
    assert [joint.combinations for joint in after.joints] == [2] * len(after.joints)


@pytest.mark.parametrize("name", ["ridge", "wall-floor", "web-panel", "lap", "plate-on-concrete", "built-up"])
def test_an_untouched_schedule_changes_nothing_in_any_family(shared, tmp_path, name):
    model = shared / "models" / f"{name}.ifc"
    run("schedule", model, "-o", path := tmp_path / "s.xlsx")
    before, after = bondplugin.check(model), bondplugin.check(model, schedule=path)
    assert (verdicts(after), after.messages) == (verdicts(before), before.messages)
    assert len(after.candidates) == len(before.candidates)


def test_the_layup_in_a_row_does_not_make_timber_of_its_connector(tmp_path):
    model, ids = splice(tmp_path, material="Unnamed")
    row = {"GlobalId": ids[0], "JointType": "panel_splice", "Layup": "30-30-30"}
    assert bondplugin.scan(model, schedule=table(tmp_path, row)).parts[ids[0]].material.kind != "clt"


def test_filling_in_the_marked_cells_is_enough(tmp_path):
    model, ids = splice(tmp_path)
    run("schedule", model, "-o", path := tmp_path / "s.xlsx")
    row = records(path)[2]
    assert (row["GlobalId"], row["Width [mm]"], row["BondedDepth [mm]"], row["Layup"]) == (ids[2], 280, 75, "30-30-30")
    book = load_workbook(path)
    head, first = list(book["Schedule"].rows)[:2]
    marked = {name.value for name, cell in zip(head, first, strict=True) if cell.fill.fgColor.rgb.endswith(REQUIRED)}
    assert marked == {*GLUE, "LoadDuration"}
    assert '"ground,blasted,untreated"' in [rule.formula1 for rule in book["Schedule"].data_validations.dataValidation]
    explained = {row[0] for row in book["Guide"].values}
    assert {cell.value for cell in head if not cell.value.startswith("Note:")} <= explained
    fill_in(path, {"B": GLUE | SHEAR})
    result = bondplugin.check(model, schedule=path)
    by_hand = bondplugin.check(model, schedule=table(tmp_path, {"Mark": "B"} | GLUE | SHEAR))
    assert (verdicts(result), result.exit_status, len(result.candidates)) == (verdicts(by_hand), 0, 2)


def test_a_joint_line_asks_for_all_that_its_checks_need(tmp_path):
    model, _ = splice(tmp_path, ())
    run("schedule", model, "-o", path := tmp_path / "s.xlsx")
    (row,) = records(path)
    sizes = {"Width": 280, "Thickness": 5, "BondedDepth": 75, "FreeLength": 10, "Spacing": 800}
    typed = GLUE | {"Grade": "S355"} | {f"{name} [mm]": value for name, value in sizes.items()}
    assert set(row["Note: to fill in"].split(", ")) - {"actions", "LoadDuration"} == {name.split()[0] for name in typed}
    fill_in(path, {row["Mark"]: typed | {"LoadDuration": "short", "Vy [kN/m]": 15}})
    result = bondplugin.check(model, schedule=path)
    assert (result.exit_status, result.joints[0].inputs.actions["Vy"][0]) == (0, 15 * 800)


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_workbook_saved_again_by_libreoffice_gives_the_same_results(tmp_path, libreoffice, ending):
    model, _ = splice(tmp_path, ("007", "=B", "C"))
    run("schedule", model, "-o", path := tmp_path / "s.xlsx")
    typed = bondplugin.check(model, schedule=table(tmp_path, *({"Mark": m} | GLUE | SHEAR for m in ("007", "=B"))))
    fill_in(path, {"007": GLUE | SHEAR, "=B": GLUE | SHEAR | {"Vy [kN]": "=1.5*8"}})
    result = bondplugin.check(model, schedule=libreoffice(path, ending))
    assert (verdicts(result), result.messages, result.exit_status) == (verdicts(typed), (), 0)


def test_a_mapping_for_another_program_does_not_turn_our_own_signs(tmp_path):
    model, _ = splice(tmp_path, declared=True)
    run("schedule", model, "-o", path := tmp_path / "s.csv")
    result = bondplugin.check(model, schedule=path, config={"columns": {"N": {"name": "N", "sign": -1}}})
    assert result.joints[0].inputs.actions["N"].max() == 1125
    assert "is not mapped" in result.messages[0]


def test_an_earlier_schedule_is_kept_and_a_wrong_ending_is_refused(tmp_path):
    model, _ = splice(tmp_path)
    (tmp_path / "s.csv").write_text("typed by hand")
    assert [run("schedule", model, "-o", tmp_path / name).exit_code for name in ("s.csv", "s.pdf")] == [0, 2]
    assert (tmp_path / "s.old1.csv").read_text() == "typed by hand"


def test_the_workbook_of_results(tmp_path):
    model, ids = splice(tmp_path, ("=1+1", "=1+1", "@B"))
    result = bondplugin.check(
        model, schedule=table(tmp_path, {"Mark": "=1+1"} | GLUE | SHEAR, {"Mark": "+gone"} | GLUE)
    )
    result.export(xlsx=tmp_path / "r.xlsx", csv=tmp_path / "r.csv")
    rows = records(tmp_path / "r.xlsx")
    assert {(row["GlobalId"], row["Tag"], row["Status"]) for row in rows} == {(key, "=1+1", "PASS") for key in ids[:2]}
    assert rows[0]["Utilisation"] == pytest.approx(result.joints[0].utilisation)
    assert not [c for sheet in load_workbook(tmp_path / "r.xlsx") for row in sheet for c in row if c.data_type == "f"]
    assert [row["Text"] for row in records(tmp_path / "r.xlsx", "Findings")] == list(result.findings)
    assert [row["Mark"] for row in records(tmp_path / "r.xlsx", "Candidates")] == ["@B"]
    amounts = records(tmp_path / "r.xlsx", "Quantities")[0]
    assert amounts["SteelMass [kg]"] == pytest.approx(2 * 280 * 160 * 5 * 7.85e-6)  # two plates, by hand
    assert amounts["AdhesiveVolume [l]"] == pytest.approx(2 * 4 * 280 * 75 * 1e-6)  # four faces each, 1 mm thick
    *flat, finding = records(tmp_path / "r.csv")
    assert ([row["Mark"] for row in flat], finding) == (["'=1+1"] * 2, {"Findings": result.findings[0]})


def test_a_joint_that_is_out_of_range_by_its_shape_does_not_pass_on_its_row_alone(tmp_path):
    model = laps.Model()
    laps.butt_joint(model, thicknesses=(3, 5))
    result = model.check()
    assert result.joints[0].status == "OUT_OF_RANGE"
    write_schedule(tmp_path / "s.csv", result)
    assert bondplugin.check(schedule=tmp_path / "s.csv", config=laps.CONFIG).joints[0].status == "NOT_CHECKED"
