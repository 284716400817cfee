"""The HTML report: one file that works offline."""

from __future__ import annotations

import datetime
import json
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup
from pydantic import BaseModel

from bondplugin.files import write_bytes
from bondplugin.model.joints import BANDS, Joint, Status
from bondplugin.reports.html.scene import scene_data
from bondplugin.reports.html.sheets import Sheets
from bondplugin.verdict import rounded
from bondplugin.version import __version__

if TYPE_CHECKING:
    from bondplugin.result import Result

HERE = Path(__file__).parent
WORST = 10
LISTED = 50  # lines in each list of the opening page


def write_report(result: Result, path: Path) -> None:
    joints = sorted(result.joints, key=lambda joint: joint.severity)
    sheets = Sheets(result, joints)
    bands = list(BANDS)
    data = {
        "bands": list(BANDS.items()),
        "joints": [
            {
                "id": joint.id,
                "mark": joint.mark,
                "name": _name(result, joint),
                "type": joint.type,
                "status": joint.status,
                "rank": joint.status.rank,
                "utilisation": joint.utilisation,
                "shown": rounded(joint.utilisation),
                "check": joint.governing_check or "",
                "combination": joint.governing_combination or "",
                "band": bands.index(joint.band),
                "sheet": sheet,
            }
            for joint, sheet in zip(joints, sheets.of_joint, strict=True)
        ],
        "scene": scene_data(result.parts, joints),
        **sheets.data(),
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(HERE / "assets"), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["rounded"] = rounded
    families = list({joint.type: joint.family for joint in joints}.values())
    settings = result.session.settings
    tables = {table.name: settings[table] for family in families for table in family.settings}
    page = environment.get_template("report.html").render(
        result=result,
        project=settings.project,
        title=settings.project.name or next((model.project or model.name for model in result.models), "Schedule"),
        date=datetime.date.today().isoformat(),
        version=__version__,
        editions=list(dict.fromkeys(edition for family in families for edition in family.editions)),
        choices={
            name: text for name, table in {"verdicts": settings.verdicts, **tables}.items() if (text := _flat(table))
        },
        worst=_worst(joints),
        gaps=_gaps(joints),
        verified=[joint for joint in joints if joint.verified_elsewhere],
        listed=LISTED,
        bands=BANDS,
        statuses=list(Status),
        families=families,
        data=_embedded(data),
        style=_asset("assets/report.css"),
        scripts=[_asset(f"assets/{name}.js") for name in ("data", "sheet", "viewer", "table")],
        three=_asset("vendor/three.min.js") if data["scene"] else "",
        licence=(HERE / "vendor/three.LICENSE").read_text(encoding="utf-8"),
    )
    write_bytes(path, page.encode(errors="replace"))


def _asset(name: str) -> Markup:
    return Markup((HERE / name).read_text(encoding="utf-8"))


def _embedded(data: Mapping[str, Any]) -> Markup:
    """JSON that no text of a user's can break out of."""
    return Markup(json.dumps(data, allow_nan=False, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"))


def _name(result: Result, joint: Joint) -> str:
    return " + ".join(dict.fromkeys(result.parts[key].name for key in joint.connectors or joint.members))


def _worst(joints: Sequence[Joint]) -> list[tuple[int, Joint, int]]:
    """The first of the joints that have one mark and one result, with its index and their number."""
    alike: dict[tuple[str, str], list[int]] = {}
    for index, joint in enumerate(joints):
        alike.setdefault((joint.mark, joint.message), []).append(index)
    return [(indices[0], joints[indices[0]], len(indices)) for indices in list(alike.values())[:WORST]]


def _gaps(joints: Sequence[Joint]) -> list[tuple[str, list[str]]]:
    """Each reason why a required check was not made, with the marks that it concerns."""
    marks: dict[str, dict[str, None]] = {}
    for joint in joints:
        for row in joint.checks:
            if row.check.required and row.status in (Status.NOT_CHECKED, Status.OUT_OF_RANGE):
                for line in row.message.splitlines():
                    marks.setdefault(line.rstrip("."), {})[joint.mark] = None
    return [(text, list(names)) for text, names in marks.items()]


def _flat(table: Any) -> str:
    """A settings table on one line. Lists of sizes to try have no part in a check, and are left out."""
    if isinstance(table, BaseModel):
        table = dict(table)
    elif is_dataclass(table):
        table = {item.name: getattr(table, item.name) for item in fields(table)}
    if not isinstance(table, Mapping):
        return f"{table:g}" if isinstance(table, float) else str(table)
    shown = []
    for key, value in table.items():
        if not isinstance(value, tuple | list | None) and (text := _flat(value)):
            shown.append(f"{key} ({text})" if " = " in text else f"{key} = {text}")
    return ", ".join(shown)
