"""Follows docs/schedules.md, taking the settings, cells and commands from the page itself."""

import re
import shutil
from pathlib import Path

import ifcopenshell
from ifcopenshell.util.element import get_pset

from bondplugin import Session
from tests.schedules.sheets import fill_in, records, run

PAGE = (Path(__file__).parents[2] / "docs" / "schedules.md").read_text(encoding="utf-8")
WALK = PAGE.split("## Walk-through")[1].split("\n## ")[0]


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def follow(block):
    return [run(*line.split()[1:]).exit_code for line in block.splitlines()]


def test_the_cadwork_house_from_scan_to_sizes(shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copyfile(shared / "public-ifc" / "cadwork30-timber-house.ifc", "house.ifc")
    Path("bondplugin.toml").write_text(blocks(WALK, "toml")[0])
    start, check, size = blocks(WALK, "text")
    assert follow(start) == [0, 0]

    (_, splice, foot), *cells = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in WALK.splitlines() if line.startswith("| ")
    )
    typed = {
        mark: {row[0]: int(row[i]) if row[i].isdigit() else row[i] for row in cells if row[i]}
        for i, mark in ((1, splice), (2, foot))
    }
    asked = {row["Mark"]: row["Note: to fill in"].split(", ") for row in records(Path("joints.xlsx"))}
    for mark, values in typed.items():
        assert set(asked[mark]) - {"actions"} <= {heading.split()[0] for heading in values}
    fill_in(Path("joints.xlsx"), typed)

    def statuses():
        assert not [row for row in records(Path("results.xlsx"), "Findings") if row["Kind"] == "finding"]
        return {row["Mark"]: row["Status"] for row in records(Path("results.xlsx"))}

    def steel():
        return {row["Mark"]: row["SteelMass [kg]"] for row in records(Path("results.xlsx"), "Quantities")}

    assert follow(check) == [1]
    assert statuses() == {splice: "PASS", foot: "FAIL"}
    checked = ifcopenshell.open("house.checked.ifc")
    on_panels = [get_pset(element, "Bond_Summary", "Status") for element in checked.by_type("IfcElement")]
    assert set(on_panels) == {None, "PASS", "FAIL"}

    before = steel()
    assert follow(size) == [0, 0]
    assert statuses() == {splice: "PASS", foot: "PASS"}
    assert steel()[splice] < before[splice]


def test_every_example_of_settings_loads(tmp_path):
    path = tmp_path / "bondplugin.toml"
    path.write_text("\n".join(blocks(PAGE, "toml")))
    settings = Session.open(config=path).settings
    assert (len(settings.rules), settings.columns["P"].sign) == (2, -1)
