"""Writes the pages that follow from the code: `python -m docs.generate`. A test fails when they are out of date."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import typer.main
from pydantic import BaseModel

from bondplugin import Session
from bondplugin.cli import app
from bondplugin.model import common
from bondplugin.model.fields import Field, Quantity
from tests.validation import compared, topics

DOCS = Path(__file__).parent
STAMP = "<!-- Written by `python -m docs.generate`. -->"


def table(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[str]:
    lines = [head, ["---"] * len(head), *rows]
    return ["", *("| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines), ""]


def page(title: str, lines: Iterable[str]) -> str:
    return re.sub(r"\n{3,}", "\n\n", "\n".join([f"# {title}", "", STAMP, "", *lines])).rstrip() + "\n"


def field_row(item: Field) -> list[str]:
    kind = ", ".join(item.choices) or item.quantity.unit or item.quantity.value
    needed = ("if bonded" if item.bonded_only else "yes") if item.required else ""
    place = item.property_set + (" of the member" if item.action and item.on == "member" else "")
    return [f"`{item.name}`", kind, needed, place, item.meaning, ", ".join(item.aliases)]


def vocabulary_page(session: Session) -> str:
    head = ("Name", "Unit or values", "Required", "Property set", "Meaning", "Also read as")
    lines = ["Every input, by type of connection. [Inputs](inputs.md) explains sources, units and signs.", ""]
    lines += ["## Every type", *table(head, map(field_row, common.FIELDS))]
    for family in session.vocabulary.families.values():
        own = [item for item in family.fields if item not in common.FIELDS and item.quantity is not Quantity.DATA]
        if own:
            lines += [f"## `{family.type}`", "", family.signs, *table(head, map(field_row, own))]
            lines += [f"Not covered: {'; '.join(family.not_covered)}.", ""]
            keys = [f"`{item.geometry}`" for item in own if item.geometry]
            lines += [f"Keys of `geometry` in the JSON: {', '.join(keys)}.", ""] if keys else []
    lines += ["## Settings of the families", "", "Each family's page explains its keys."]
    names = dict.fromkeys(table.name for family in session.vocabulary.families.values() for table in family.settings)
    defaults = [row for name in names for row in default_rows(name, session.settings.tables[name])]
    return page("Vocabulary", lines + table(("Key", "Default"), defaults))


def default_rows(key: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, BaseModel):
        for name, item in value:
            yield from default_rows(f"{key}.{name}", item)
    else:
        empty = value is None or (isinstance(value, Mapping) and not value)
        yield f"`{key}`", "none" if empty else str(list(value) if isinstance(value, tuple) else value)


def commands_page() -> str:
    lines = []
    for name, command in typer.main.get_command(app).commands.items():  # type: ignore[attr-defined]
        rows = []
        for option in command.params:
            flags = [flag for flag in option.opts if flag.startswith("-")]
            value = "" if getattr(option, "is_flag", False) else option.metavar or option.name.upper()
            rows.append((f"`{' '.join([', '.join(flags), value]).strip()}`", option.help or ""))
        lines += [f"## `bondplugin {name}`", "", command.help, *table(("Argument", "Meaning"), rows)]
    return page("Commands", lines)


def difference(row: Any) -> str:
    if not row.reference:
        return f"{abs(row.ours):.2g}" if abs(row.ours) > 1e-6 else "0"
    return f"{round(100 * (row.ours / row.reference - 1), 2) + 0.0:+.2f} %"


def validation_pages(figures: Path) -> Iterator[tuple[str, str]]:
    overview = []
    for name, topic in sorted(topics().items()):
        rows = compared(name)
        lines = [topic.introduction(figures), ""] if hasattr(topic, "introduction") else []
        lines += ["## Reference numbers", "", f"The cases are in `tests/reference/{topic.REFERENCE}.json`."]
        head = ("Case", "Quantity", "Reference", "Ours", "Difference", "Source")
        cells = [
            (row.case, row.quantity, f"{row.reference:.5g}", f"{row.ours:.4g}" if abs(row.ours) > 1e-9 else "0")
            for row in rows
        ]
        lines += table(head, [(*own, difference(row), row.source) for own, row in zip(cells, rows, strict=True)])
        if topic.NOT_COMPUTED:
            lines += ["## Cases with nothing to compute", *table(("Case", "Why"), topic.NOT_COMPUTED.items())]
        yield f"validation/{name}.md", page(topic.TITLE, lines)
        counts = (len({row.case for row in rows}), len(rows), sum(row.holds for row in rows))
        overview.append((f"[{topic.TITLE}](validation/{name}.md)", *counts))
    introduction = [
        "Each page sets our numbers against a source's, from the cases that the tests run.",
        "Agreement shows that a formula is implemented as published. It does not show that a joint is safe:",
        "each page says what has physical tests behind it.",
        "The bond-line model's stresses are not among these counts: its pages set them against FE, misses included.",
        "Where a source has a misprint, the page names it and compares with the recomputed value.",
    ]
    head = ("Topic", "Cases", "Numbers compared", "Within tolerance")
    yield "validation.md", page("Validation", introduction + table(head, overview))


def pages(figures: Path) -> dict[str, str]:
    """Text by path below docs/. Figures are written into the folder given."""
    fixed = {"vocabulary.md": vocabulary_page(Session.open()), "commands.md": commands_page()}
    return fixed | dict(validation_pages(figures))


if __name__ == "__main__":
    (DOCS / "validation").mkdir(exist_ok=True)
    for path, text in pages(DOCS / "validation").items():
        (DOCS / path).write_text(text, encoding="utf-8")
