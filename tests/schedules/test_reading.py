"""Expected values are those typed into each file, in N and mm."""

import datetime
import zipfile

import pytest

from bondplugin import InputError
from bondplugin.inputs import tables
from bondplugin.inputs.tables import cells
from tests.schedules.reading import read, rewrite, save_csv, save_xlsx

CLEAN = "Mark,Width [mm],Combination,H [kN],T [kN]\nR1,280,ULS1,4.5,12\nR2,200,ULS2,-2,1500\n"
ROWS = [
    {"Mark": "R1", "Width": 280, "Combination": "ULS1", "H": 4500, "T": 12e3},
    {"Mark": "R2", "Width": 200, "Combination": "ULS2", "H": -2000, "T": 1500e3},
]
HEAD, BODY = CLEAN.split("\n", 1)
GERMAN = CLEAN.replace(",", ";").replace("4.5", "4,5")
SAVED = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " , "),
    "decimal comma": GERMAN,
    "separator line": "sep=;\n" + GERMAN,
    "quoted decimal comma": CLEAN.replace("4.5", '"4,5"'),
    "thousands point": GERMAN.replace("1500", "1.500,0"),
    "thousands comma": CLEAN.replace("1500", '"1,500.0"'),
    "thousands space": GERMAN.replace("1500", "1\N{NO-BREAK SPACE}500,0"),
    "true minus": CLEAN.replace("-2", "−2"),
    "units in cells": GERMAN.replace("4,5", "4,500 kN").replace("280", "0,28 m"),
    "German": GERMAN.replace("Mark;Width [mm];Combination", "Pos.;Blechbreite in mm;Lastkombination"),
    "title with commas": "Hall 3, roof, forces, in, kN, rev, B\nMark;see drawing 4\n\n" + GERMAN,
    "title that ends in a unit": "Span 12 m\n" + CLEAN.replace(" [mm]", ""),
    "title block": "Project,Hall 3,Date,2020-01-31,Rev,2\nForces in kN\n\n" + CLEAN,
    "row of units": "Mark,Width,Combination,H,T\n[-],mm,,[kN],(kN)\n" + BODY,
    "labelled units": "Mark,Width,Combination,H,T\nUnit,mm,-,kN,kN\n" + BODY,
    "group above": ",Plate,,Forces [kN],\nMark,Width,Combination,H,T\n" + BODY,
    "group beside": "Mark,Width,Combination,Forces [kN],\n,,,H,T\n" + BODY,
    "symbols below": "Mark,Width,Load,H,T\n,b,combination,,\n,mm,,kN,kN\n" + BODY,
    "line break in a heading": CLEAN.replace("H [kN]", '"H\n[kN]"'),
    "empty rows": CLEAN.replace("\nR2", "\n,,,,\n\nR2") + ",,,,\n",
    "totals": CLEAN.replace("\nR2", "\nR1 Total,,,4.5,12\nR2") + "Summe:,,,2.5,1512\n",
    "footer": CLEAN + "Exported on 3 May by the analysis program\n",
    "repeated header": CLEAN.replace("\nR2", f"\n{HEAD}\nR2"),
    "second table": CLEAN.replace("R2,200,ULS2,-2,1500", "\nT [N],H [N],Mark,Width [cm],LK\n1.5e6,-2000,R2,20,ULS2"),
    "trailing separators": f"{HEAD}\n" + BODY.replace("\n", ",\n"),
    "row numbers": f",{HEAD}\n0," + BODY.replace("\nR2", "\n1,R2"),
    "running number": f"Pos,{HEAD}\n1," + BODY.replace("\nR2", "\n2,R2"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_csv_file_as_people_save_it_reads_like_a_clean_one(tmp_path, form):
    rows, messages = read(save_csv(tmp_path, SAVED[form]))
    assert rows == ROWS
    assert not any(message.finding for message in messages)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
def test_encodings(tmp_path, encoding):
    path = save_csv(tmp_path, "Position;Oberfläche;Temperatur [°C]\r\nTräger;geschliffen;30\r\n", encoding)
    assert read(path)[0] == [{"Mark": "Träger", "Surface": "ground", "Temperature": 30}]


@pytest.mark.parametrize(
    ("others", "cell", "newtons"),
    [("2,5", "1,250", 1250), ("2.5", "1.250", 1250), ("1.234,5", "1.250", 1250e3), ("0,125", "1,250 kN", 1250)],
)
def test_the_other_numbers_of_a_file_settle_the_decimal_mark(tmp_path, others, cell, newtons):
    assert read(save_csv(tmp_path, f"Mark;H [kN]\nA;{cell}\nB;{others}\n"))[0][0]["H"] == newtons


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mark;H [kN]\nA;1.250\nB;4\n", "could mean 1.25 or 1250"),
        ("Mark;H [kN]\nA;1.250\nB;4,5\n", "could mean 1.25 or 1250"),
        ("Mark;H [kN]\nA;1,250\nB;4.5\nC;4,5\n", "could mean 1.25 or 1250"),
        ('Mark,H [kN]\nA,"1,250"\n', "could mean 1.25 or 1250"),
        ("Mark,H [kN]\nA,#DIV/0!\n", "holds the error #DIV/0!"),
        ("Mark,H [kN]\nA,#WERT!\n", "holds the error #WERT!"),
        ("Mark,H [kN]\nA,=B7*2\n", "formula with no saved value"),
        ("Mark,H [kN]\nA,n/a\n", "not a number"),
        ("Mark,H [kN]\nA,nan\n", "not a number"),
        ("Mark,H [kN]\nA,1e999\n", "not a usable number"),
        ("Mark,H [kN]\nA,4 5\n", "not a number"),
    ],
)
def test_a_doubtful_cell_is_refused_with_its_place(tmp_path, text, cause):
    row = read(save_csv(tmp_path, text))[0][0]
    assert "H" not in row
    assert row["faults"][0].startswith("forces.csv, row 2, column B, H [kN]: ")
    assert cause in row["faults"][0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("a,b\n1,2\n", "no row of headings"),
        (CLEAN.replace("4.5", "4,5"), "row 2 has 6 cells, but there are 5 headings"),
        (CLEAN.replace("4.5,12", "4,5,"), "row 2 has 6 cells"),
        (CLEAN.removesuffix(",1500\n"), "cut short"),
        (CLEAN.replace("ULS1", '"ULS1'), "quotation mark"),
        (CLEAN.replace("ULS1", '"').replace("ULS2", '"'), "quotation mark"),
        (CLEAN.replace("R2", "#REF!"), "row 3, column A, Mark: the cell holds the error"),
        (f"{HEAD}\n,mm,,N,kN\n{BODY}", "row 2, column D: the unit N contradicts"),
        ("PK\x03\x04 and no more", "damaged"),
        ("ISO-10303-21;\n", "not a table"),
    ],
)
def test_a_file_that_cannot_be_read_safely_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(save_csv(tmp_path, text))


def test_marks_and_combinations_stay_text(tmp_path):
    rows, _ = read(save_csv(tmp_path, "Mark,Combination,H [kN]\n1.10,007,1\n'=A1,Total,2\nTotal,ULS,3\n"))
    assert [(row["Mark"], row["Combination"]) for row in rows] == [("1.10", "007"), ("=A1", "Total"), ("Total", "ULS")]
    assert read(save_xlsx(tmp_path, A=[["Mark", "H [kN]"], [101, 1]]))[0] == [{"Mark": "101", "H": 1000}]


def test_a_mark_that_is_written_once_covers_its_further_combinations(tmp_path):
    text = "Mark,Combination,H [kN]\nA,1,1\n,2,2\n,Total,9\nB,1,3\n,2,4\n"
    rows, messages = read(save_csv(tmp_path, text))
    assert [row["Mark"] for row in rows] == ["A", "A", "A", "B", "B"]
    assert "from row 3 on" in messages[0].text
    assert "Mark" not in read(save_csv(tmp_path, text + "B,3,5\n"))[0][1]


def test_what_is_left_out_is_told_and_is_a_finding_if_it_may_hold_forces(tmp_path):
    sheets = {"Notes": [["Checked on Monday"]], "More": [["Node", "Fx [kN]"], [1, 2]]}
    _, messages = read(save_xlsx(tmp_path, ULS=[["Mark", "H [kN]", None, "Widht"], ["A", 1, 5, 200]], **sheets))
    found = {message.text.split(", ", 1)[1][:28]: message.finding for message in messages}
    assert found == {
        "sheet ULS: column C has no h": True,
        "sheet Notes is not used: it ": False,
        "sheet More is not used: it h": True,
        "sheet ULS, column D is not u": False,
    }
    assert "The nearest is Width" in messages[-1].text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("R0,280,ULS1,9,9\n" + CLEAN, "above the first known headings"),
        ("Node,Fx [kN]\n1,9\n\n" + CLEAN, "above the first known headings"),
        (CLEAN + "\nNode,H [kN],T [kN]\n1,9,9\n", "no column Mark or GlobalId"),
    ],
)
def test_forces_outside_a_usable_table_are_a_finding(tmp_path, text, cause):
    rows, messages = read(save_csv(tmp_path, text))
    assert rows == ROWS
    assert [cause in message.text for message in messages if message.finding] == [True]


def test_a_cover_sheet_is_no_finding(tmp_path):
    cover = [["Project", "Hall 3"], ["Material", "CLT"], ["Revision", 2]]
    rows, messages = read(save_xlsx(tmp_path, Cover=cover, ULS=[["Mark", "H [kN]"], ["A", 1]]))
    assert (rows, [message.finding for message in messages]) == ([{"Mark": "A", "H": 1000}], [False])


def test_an_unknown_column_of_forces_stops_a_pass_with_decimal_commas_too(tmp_path):
    assert "'Fx' is not a known input" in read(save_csv(tmp_path, "Mark;H [kN];Fx\nA;1;2,5\n"))[0][0]["faults"][0]


def test_the_settings_map_names_signs_and_units(tmp_path):
    columns = {"Node": "Mark", "P": {"name": "N", "unit": "kN", "sign": -1}, "V2": "Vy", "M3": "ignore"}
    path = save_csv(tmp_path, "NODE;P;V2 [kN];M3 [kNm]\nA;-4,5;2;7\nB;300 N;0;7\n")
    rows, messages = read(path, {"columns": columns})
    assert rows == [{"Mark": "A", "N": 4500, "Vy": 2000}, {"Mark": "B", "N": -300, "Vy": 0}]
    assert "'P' as N [kN] with its sign reversed" in messages[0].text


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        ("Widht", "The nearest is Width"),
        ({"name": "N", "unit": "N"}, "contradicts the unit N"),
        ({"name": "N", "unit": "stone"}, "is not known"),
        ({"name": "Mark", "sign": -1}, "has no sign"),
    ],
)
def test_a_wrong_mapping_is_refused(tmp_path, column, cause):
    with pytest.raises(InputError, match=cause):
        read(save_csv(tmp_path, "Mark,P [kN]\nA,1\n"), {"columns": {"P": column}})


MERGED = [
    ["Roof"],
    ["Mark", "Combination", "Forces [kN]", None, "Moisture change"],
    [None, None, "H", "T"],
    ["R1", "ULS1", 4.5, "=C4*2", 0.04],
    [None, "ULS2", "=1/0", datetime.date(2020, 5, 1)],
]


def merged_workbook(folder):
    def percentage(sheet):
        sheet["E4"].number_format = "0%"

    spans = ("A1:E1", "A2:A3", "B2:B3", "C2:D2", "E2:E3", "A4:A5")
    return save_xlsx(folder, merged=spans, change=percentage, ULS=MERGED)


def test_merged_cells_unsaved_formulas_dates_and_percentages(tmp_path):
    first, second = read(merged_workbook(tmp_path))[0]
    assert (first["Mark"], first["H"], first["MoistureChange"], second["Mark"]) == ("R1", 4500, 4, "R1")
    assert first["faults"][0].startswith("forces.xlsx, sheet ULS, row 4, column D, T [kN]: the formula has no saved")
    assert "date or time" in second["faults"][1]


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_formulas_and_errors_as_libreoffice_saves_them(tmp_path, libreoffice, ending):
    first, second = read(libreoffice(merged_workbook(tmp_path), ending))[0]
    assert first == {"Mark": "R1", "Combination": "ULS1", "H": 4500, "T": 9000, "MoistureChange": 4}
    assert "row 5, column C, H [kN]: the cell holds the error #DIV/0!" in second["faults"][0]
    assert "date or time" in second["faults"][1]


def test_the_zero_that_a_program_saves_in_place_of_a_result_is_no_value(tmp_path):
    path = save_xlsx(tmp_path, ULS=[["Mark", "H [kN]"], ["A", "=2*2"]])
    rewrite(path, "<v />", "<v>0</v>")
    assert "no saved value" in read(path)[0][0]["faults"][0]
    rewrite(path, 'fullCalcOnLoad="1"', "")
    assert read(path)[0] == [{"Mark": "A", "H": 0}]


def ods(folder, rows, doctype=""):
    content = f'{doctype}<office:body><table:table table:name="ULS">{rows}</table:table></office:body>'
    with zipfile.ZipFile(folder / "forces.ods", "w") as archive:
        archive.writestr("content.xml", content)
    return folder / "forces.ods"


def ods_row(*cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(cells)}</table:table-row>'


def ods_cell(text="", attributes=""):
    return f"<table:table-cell {attributes}>{text}</table:table-cell>"


def test_repeated_cells_and_comments_in_ods(tmp_path):
    comment = "<office:annotation><text:p>see drawing</text:p></office:annotation>"
    head = ods_row(*(ods_cell(f"{comment}<text:p>{text}</text:p>") for text in ("Mark", "H [kN]", "T [kN]")))
    twice = ods_cell("", 'office:value-type="float" office:value="2.5" table:number-columns-repeated="2"')
    blank = ods_cell("", 'table:number-columns-repeated="16000"')
    rows = head + ods_row(ods_cell("<text:p>A</text:p>"), twice, blank) + ods_row(blank, repeats=1_048_000)
    assert read(ods(tmp_path, rows))[0] == [{"Mark": "A", "H": 2500, "T": 2500}]


def test_limits(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="above the limit of 1,000,000 rows"):
        read(ods(tmp_path, ods_row(ods_cell("<text:p>A</text:p>"), repeats=10**9)))
    with pytest.raises(InputError, match="1,000 columns"):
        read(save_csv(tmp_path, "Mark" + ",a" * 1000))
    with pytest.raises(InputError, match="entities"):
        read(ods(tmp_path, "", '<!DOCTYPE a [<!ENTITY b "c">]>'))
    path = save_xlsx(tmp_path, ULS=[["Mark", "H [kN]"], *[["A", 1]] * 1000])
    monkeypatch.setattr(cells, "MAX_TABLE_CELLS", 1000)
    with pytest.raises(InputError, match="1,000 cells"):
        read(path)
    monkeypatch.setattr(tables, "MAX_TABLE_BYTES", path.stat().st_size + 1)
    with pytest.raises(InputError, match="unzipped"):
        read(path)
