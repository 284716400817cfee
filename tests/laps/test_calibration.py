"""Calibration, from the statistics to the command."""

import json
import math
import tomllib

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from bondplugin.calibration import calibrate
from bondplugin.cli import app
from bondplugin.codes import en1990_2002
from bondplugin.errors import InputError
from bondplugin.mechanics.lap_calibration import Specimen, fit
from tests.laps.joints import joint

PLATES = {"width": 40, "thickness": 3, "member_thickness": 6, "grade": "S355"}
OPTIONS = [f"--{name.replace('_', '-')}={value}" for name, value in PLATES.items()]
MEANS = {20: 48.9378, 70: 135.041}  # kN; the cases prismatic-3-3-a20 and -a70, with c = 246.96 and 31.3813 MPa
ROWS = [(a, round(load * math.exp(step), 4)) for a, load in MEANS.items() for step in (-0.04, -0.02, 0, 0.02, 0.04)]


def table(folder, rows=ROWS, head="Overlap [mm],FailureLoad [kN]"):
    path = folder / "tests.csv"
    path.write_text("\n".join([head, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
    return path


def run(*arguments):
    return CliRunner().invoke(app, ["calibrate", *map(str, arguments)])


@pytest.mark.parametrize(("n", "k"), [(3, 3.37), (4, 2.63), (5, 2.33), (6, 2.18), (8, 2.00), (10, 1.92), (30, 1.73)])
def test_k_n_is_table_d1(n, k):  # EN 1990 Table D1, V_X unknown, as commonly quoted
    assert en1990_2002.k_n(n=n) == pytest.approx(k, abs=0.011)


def test_annex_d_by_hand():
    assert en1990_2002.characteristic([80, 100, 120], distribution="normal").value == pytest.approx(32.57, abs=0.01)
    assert en1990_2002.characteristic([80, 100, 125]).value == pytest.approx(100 * 0.8**3.3717, rel=1e-4)
    assert en1990_2002.characteristic([100] * 3, distribution="normal").value == pytest.approx(66.28, abs=0.01)


def test_the_fit_returns_the_constants_behind_the_tests(tmp_path):
    (found,) = calibrate(table(tmp_path), **PLATES).adhesives
    assert (found.exact.c, found.exact.tau_B0) == pytest.approx((246.96, 31.3813), rel=1e-3)
    k = 1.8595 * math.sqrt(1 + 1 / 5)  # Student's t for 8 degrees of freedom
    assert found.tau_B0_k == pytest.approx(31.3813 * math.exp(-k * math.sqrt(math.log(1.01))), rel=1e-3)


def test_the_intervals_cover_the_truth_about_as_often_as_they_claim():
    random, covered = np.random.default_rng(1), []
    for _ in range(60):
        laps = [(a, load / (0.08 * a) * random.lognormal(0, 0.04)) for a, load in MEANS.items() for _ in range(8)]
        scatter = fit([Specimen(a=a, s_1=3, s_2=3, E=210e3, tau_m=tau) for a, tau in laps]).scatter
        intervals = ((scatter.c_interval, 246.96), (scatter.tau_B0_interval, 31.3813))
        covered.append([low < truth < high for (low, high), truth in intervals])
    assert all(0.87 < share < 1 for share in np.mean(covered, axis=0))


def test_the_output_is_a_settings_file_that_passes_only_with_safety_factors(tmp_path):
    name = 'Mörtel "X" \\ 1'
    result = run(table(tmp_path), *OPTIONS, "--name", name)
    assert result.exit_code == 0
    config = tomllib.loads(result.stdout)
    assert joint("lap_joint", config=config, Adhesive=name).status == "NOT_CHECKED"
    config["adhesives"][name] |= {"gamma_m": 1.5, "eta": 0.8}
    assert joint("lap_joint", config=config, Adhesive=name).status == "PASS"


def test_two_means_give_constants_and_no_strength_for_the_settings(tmp_path):
    result = run(table(tmp_path, MEANS.items()), *OPTIONS)
    assert result.exit_code == 3
    assert "tau_b0" not in tomllib.loads(result.stdout)["adhesives"]["tests"]


def test_files_as_people_save_them_give_the_same(tmp_path):
    expected = calibrate(table(tmp_path), **PLATES).adhesives[0].exact.c
    german = ["Versuche vom Mai", "", "Probe;Überlappung [cm];Bruchlast in N;Bemerkung"]
    german += [f"P{i};{a / 10};{load * 1000:.1f};gut".replace(".", ",") for i, (a, load) in enumerate(ROWS)]
    (tmp_path / "de.csv").write_bytes("\r\n".join([*german, "Mittelwert;;90000,5;"]).encode("cp1252"))
    book = openpyxl.Workbook()
    for row in [("overlap", "failure stress (MPa)"), *((a, load / (0.08 * a)) for a, load in ROWS)]:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    for name in ("de.csv", "book.xlsx"):
        assert calibrate(tmp_path / name, **PLATES).adhesives[0].exact.c == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (ROWS[:5], "one overlap"),
        ([(19.9, 48), (20.1, 48.3), (20.0, 48.1)], "one overlap"),
        ([(20, 40), (70, 150)], "does not fall"),
        ([(20, 40), (70, 39)], "does not rise"),
        ([(30, 66), (30, 72), (30, 78), (36, 77), (36, 84), (36, 91)], "scatter too much"),
        ([*ROWS, (20, 0)], "above zero"),
        ([*ROWS, (20, "broke")], "row 12"),
        ([*ROWS, (20, "")], "no result"),
        ([*ROWS, ("", 50)], "no Overlap"),
        ([], "no test results"),
    ],
)
def test_data_that_cannot_give_an_answer_is_refused(tmp_path, rows, cause):
    result = run(table(tmp_path, rows), *OPTIONS)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_nothing_is_guessed(tmp_path):
    with pytest.raises(InputError, match="no unit"):
        calibrate(table(tmp_path, head="Overlap,FailureLoad"), **PLATES)
    for name in PLATES:
        with pytest.raises(InputError, match=f"--{name.replace('_', '-')}"):
            calibrate(table(tmp_path), **PLATES | {name: None})


def test_series_are_kept_apart(tmp_path):
    rows = [(name, load) for name, factor in (("A", 1), ("B", 2)) for load in (80 * factor, 100 * factor, 125 * factor)]
    path = table(tmp_path, rows, "Series,Load [kN]")
    series = json.loads(run(path, "--standard", "EN 14358", "--json", "-").stdout)["series"]
    k_s = (6.5 * 3 + 6) / (3.7 * 3 - 3)
    assert [item["characteristic"] for item in series] == pytest.approx([1e5 * 0.8**k_s, 2e5 * 0.8**k_s])
    assert run(table(tmp_path, rows[:2], "Series,Load [kN]")).exit_code == 2
    assert len(calibrate(table(tmp_path), standard="en1990").series) == 2


@pytest.mark.parametrize("label", ["Mean", "Mean of A", "Std. dev.", "Standard deviation", "Standardabweichung", "COV"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_summary_row_is_no_specimen(tmp_path, label, order):
    rows = [("Specimen", "Load [kN]"), ("A1", 80), ("Max-2", 100), ("MW3", 125), (label, 22.5)]
    head, *rows = (row[::order] for row in rows)
    found = calibrate(table(tmp_path, rows, ",".join(head)), standard="EN1990")
    assert found.series[0].n == 3
    assert "summary" in found.messages[0]
