"""Whatever a file holds, it is read rightly or refused by an InputError."""

import contextlib
import csv
import io
import unicodedata
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondplugin import InputError
from bondplugin.reports.grids import Grid, Head, write_grids
from tests.schedules.reading import read, save_csv, save_xlsx

WORDS = ["Mark", "GlobalId", "H [kN]", "N", "Width", "Combination", "Layup", "kN", "[mm]", "[]", "(", "Unit", "Total"]
WORDS += ["", "", "-", "R1", "1", "1,250", "2.5", "1e400", "#N/A", "=", "'", '"', "\n", "\0", "Forces [kN]", "Note: a"]
CELLS = st.sampled_from(WORDS) | st.text(max_size=6)
SPANS = st.sampled_from(["A1:B1", "A1:A2", "B2:C3", "A3:E3", "C1:C5", "A4:A6"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing")


def read_or_refuse(path):
    with contextlib.suppress(InputError):
        for row in read(path)[0]:
            assert all(abs(value) < float("inf") for value in row.values() if isinstance(value, float))


@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=6), st.sampled_from(",;\t"))
def test_any_headings_and_cells(folder, rows, separator):
    read_or_refuse(save_csv(folder, "\n".join(map(separator.join, rows))))


@given(
    st.lists(st.lists(st.sampled_from([*WORDS[:-3], None, 1.5, True]), max_size=5), max_size=6),
    st.lists(SPANS, max_size=1),
)
def test_any_workbook(folder, rows, spans):
    read_or_refuse(save_xlsx(folder, merged=spans, A=rows))


@given(st.integers(0, 10**6), st.integers(0, 10**6), st.binary(max_size=3), st.booleans())
def test_a_damaged_workbook(folder, member, place, junk, inside):
    def damaged(content):
        return content[: place % len(content)] + junk + content[place % len(content) + 2 :]

    path = save_xlsx(folder, A=[["Mark", "H [kN]"], ["A", 1.5]])
    if inside:
        with zipfile.ZipFile(path) as archive:
            members = [(name, archive.read(name)) for name in archive.namelist()]
        with zipfile.ZipFile(path, "w") as archive:
            for index, (name, content) in enumerate(members):
                archive.writestr(name, damaged(content) if index == member % len(members) else content)
    else:
        path.write_bytes(damaged(path.read_bytes()))
    read_or_refuse(path)


@settings(max_examples=150)
@given(
    st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=4),
    st.integers(0, 4),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    st.sampled_from(",;\t"),
)
def test_a_number_in_any_locale_is_right_or_refused(folder, wholes, digits, marks, separator):
    if (marks[0], separator) == (".", ","):
        separator = ";"  # no program pairs a thousands point with commas between cells
    numbers, text = [whole / 10**digits for whole in wholes], io.StringIO()
    spelt = [f"{number:,.{digits}f}".translate({44: marks[0], 46: marks[1]}) for number in numbers]
    csv.writer(text, delimiter=separator).writerows([("Mark", "H [N]"), *(("A", cell) for cell in spelt)])
    for row, number in zip(read(save_csv(folder, text.getvalue()))[0], numbers, strict=True):
        assert row["H"] == number if "H" in row else "could mean" in row["faults"][0]


@given(
    st.from_regex(r"[=+@-]?[\w\"',;=]{1,8}_x0041_", fullmatch=True).filter(lambda text: text[0] != "'"),
    st.integers(-(10**6), 10**6),
    st.sampled_from(["xlsx", "csv"]),
)
def test_what_we_write_reads_back(folder, mark, whole, ending):
    path = folder / f"own.{ending}"
    write_grids(path, [Grid("Schedule", [Head("Mark"), Head("H [N]")], [[mark, whole / 1000]])])
    assert read(path)[0] == [{"Mark": unicodedata.normalize("NFC", mark), "H": whole / 1000}]
