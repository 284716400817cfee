"""Working on our workbooks as a user would."""

import csv

from openpyxl import load_workbook
from typer.testing import CliRunner

from bondplugin.cli import app


def records(path, sheet=0):
    """The rows as dicts by heading, without their empty cells."""
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as stream:
            head, *rows = csv.reader(stream)
    else:
        book = load_workbook(path)
        head, *rows = (book[sheet] if sheet else book.worksheets[0]).values
    return [{name: cell for name, cell in zip(head, row, strict=True) if cell not in (None, "")} for row in rows]


def fill_in(path, by_mark):
    """Types into existing columns of the first row of each mark."""
    book = load_workbook(path)
    head, *rows = book.worksheets[0].rows
    columns = [cell.value for cell in head]
    for mark, values in by_mark.items():
        row = next(row for row in rows if row[columns.index("Mark")].value == mark)
        for heading, value in values.items():
            row[columns.index(heading)].value = value
    book.save(path)


def verdicts(result):
    return [(joint.mark, joint.status, joint.utilisation and round(joint.utilisation, 4)) for joint in result.joints]


def table(folder, *rows, name="rows.csv"):
    with (folder / name).open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, dict.fromkeys(heading for row in rows for heading in row))
        writer.writeheader()
        writer.writerows(rows)
    return folder / name


def run(*words):
    return CliRunner().invoke(app, list(map(str, words)))
