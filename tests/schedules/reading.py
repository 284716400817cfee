"""Reading a file through the plugin and the interpreter, as a check would."""

import zipfile

from openpyxl import Workbook

from bondplugin.connections.glued_in_plates.fields import FAMILIES
from bondplugin.inputs.schedules import read_inputs
from bondplugin.inputs.settings import load_settings
from bondplugin.inputs.statements import Interpreter
from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.model.statements import Message, Row

VOCABULARY = Vocabulary(FAMILIES.values())


def read(path, config=None):
    """Each row as a dict in N and mm, with its faults under "faults"; and the messages."""
    settings = load_settings(config)
    interpreter = Interpreter(VOCABULARY, settings)
    items = list(read_inputs([path], VOCABULARY, settings))
    rows = []
    for said in (interpreter.row(item) for item in items if isinstance(item, Row)):
        more = {"Combination": said.combination, "LoadDuration": said.duration, "faults": [t for _, t in said.faults]}
        rows.append(said.values | said.actions | {name: value for name, value in more.items() if value})
    messages = [item for item in items if isinstance(item, Message)]
    return rows, messages + [Message(text) for text in interpreter.unknown_columns.values()]


def save_csv(folder, text, encoding="utf-8", name="forces.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def save_xlsx(folder, *, merged=(), change=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for span in merged:
        sheet.merge_cells(span)
    if change:
        change(sheet)
    book.save(folder / "forces.xlsx")
    return folder / "forces.xlsx"


def rewrite(path, old, new):
    """Replace text in the XML of a workbook, to get what other programs save."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    assert any(old in text for text in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text.replace(old, new))
