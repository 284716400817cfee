"""The results as a workbook (xlsx) or as its flat table alone (csv)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from bondplugin.hookspecs import hookimpl
from bondplugin.model.joints import Joint, Status
from bondplugin.reports.grids import Filled, Grid, Head, Plain, write_csv, write_xlsx
from bondplugin.version import __version__

if TYPE_CHECKING:
    from bondplugin.result import Result

_TINTS = {Status.FAIL: "F8CBAD", Status.OUT_OF_RANGE: "EBC9DC", Status.NOT_CHECKED: "D9D9D9", Status.PASS: "CFE8F7"}
_RATIO = "0.000"


@hookimpl
def report_results(result: Result, outputs: Mapping[str, Path]) -> Iterator[Path]:
    if "xlsx" in outputs:
        sheets = (_results, _findings, _quantities, _candidates, _about)
        write_xlsx(outputs["xlsx"], [sheet(result) for sheet in sheets])
        yield outputs["xlsx"]
    if "csv" in outputs:
        write_csv(outputs["csv"], _results(result, with_findings=True))
        yield outputs["csv"]


def _heads(*texts: str, number_format: str = "") -> list[Head]:
    return [Head(text, format=number_format) for text in texts]


def _results(result: Result, *, with_findings: bool = False) -> Grid:
    """A row for each connector of each joint, so that a look-up by GlobalId or Tag finds every one."""
    sizes = {f.geometry: f for joint in result.joints for f in joint.family.fields if f.geometry in joint.geometry}
    highest = [joint.highest for joint in result.joints]
    checks = list(dict.fromkeys(check for ratios in highest for check in ratios))
    heads = [
        *_heads("GlobalId", "Tag", "Mark", "JointType", "Status"),
        Head("Utilisation", format=_RATIO),
        *_heads("GoverningCheck", "GoverningCombination", "Combinations", "Basis", "Evidence", "Message"),
        *_heads("VerifiedElsewhere", "Findings", "Joint"),
        *_heads(*(f"{item.name} [{item.quantity.unit}]" for item in sizes.values()), number_format="0.0"),
        *_heads(*checks, number_format=_RATIO),
    ]
    concerning = defaultdict(list)
    for text, elements in result.finding_elements.items():
        for key in elements:
            concerning[key].append(text)
    grid = Grid("Results", heads, frozen=3)
    for joint, ratios in zip(result.joints, highest, strict=True):
        cells: list[Plain | Filled] = [
            *(joint.mark, joint.type, Filled(str(joint.status), _TINTS[joint.status]), joint.utilisation),
            *(joint.governing_check, joint.governing_combination, joint.combinations, joint.basis, joint.evidence),
            joint.message,
            "; ".join(f"{check}: {reference}" for check, reference in joint.verified_elsewhere.items()) or None,
            " ".join(concerning.get(joint.id, ())) or None,
            joint.id,
            *map(joint.geometry.get, sizes),
            *map(ratios.get, checks),
        ]
        grid.rows += [[key, _tag(result, key), *cells] for key in joint.connectors or (joint.id,)]
    if with_findings:  # CSV has no second sheet for those that concern no joint
        ids, column = {joint.id for joint in result.joints}, heads.index(Head("Findings"))
        for text, elements in result.finding_elements.items():
            if ids.isdisjoint(elements):
                grid.rows.append([text if index == column else None for index in range(len(heads))])
    return grid


def _tag(result: Result, key: str) -> str | None:
    return (result.parts[key].tag or None) if key in result.parts else None


def _findings(result: Result) -> Grid:
    findings = result.finding_elements
    grid = Grid("Findings", _heads("Kind", "Text", "GlobalIds"))
    for text in result.messages:
        grid.rows.append(["finding" if text in findings else "message", text, " ".join(findings.get(text, ())) or None])
    return grid


def _quantities(result: Result) -> Grid:
    groups: dict[tuple[str, ...], list[Joint]] = defaultdict(list)
    for joint in result.joints:
        groups[joint.mark, joint.type, _stated(joint, "Grade"), _stated(joint, "Adhesive")].append(joint)
    heads = [
        *_heads("Mark", "JointType", "Grade", "Adhesive", "Joints", "Connectors"),
        Head("SteelMass [kg]", format="0.00"),
        Head("AdhesiveVolume [l]", format="0.000"),
        Head("Note"),
    ]
    grid = Grid("Quantities", heads)
    grid.rows += [[*(text or None for text in key), *_amounts(joints)] for key, joints in groups.items()]
    if groups:
        grid.rows.append(["Total", None, None, None, *_amounts(result.joints)])
    return grid


def _stated(joint: Joint, name: str) -> str:
    holders = joint.inputs.pieces or (joint.inputs,)
    return ", ".join(dict.fromkeys(str(holder.values[name].value) for holder in holders if name in holder.values))


def _amounts(joints: Sequence[Joint]) -> list[Plain]:
    """Net amounts, with no waste. A sum that lacks some joints says so."""
    sums: dict[str, float] = {}
    counted: Counter[str] = Counter()
    for joint in joints:
        for name, value in {item.name: item.value for item in joint.derived}.items():
            if name in ("SteelMass", "AdhesiveVolume"):
                sums[name] = sums.get(name, 0.0) + float(value)
                counted[name] += 1
    gaps = [
        f"{name} leaves out {len(joints) - counted[name]} of {len(joints)} joints"
        for name in ("SteelMass", "AdhesiveVolume")
        if counted[name] < len(joints)
    ]
    connectors = len({key for joint in joints for key in joint.connectors})
    return [len(joints), connectors or None, sums.get("SteelMass"), sums.get("AdhesiveVolume"), "; ".join(gaps) or None]


def _candidates(result: Result) -> Grid:
    grid = Grid("Candidates", _heads("GlobalId", "Tag", "Mark", "JointType", "Message"))
    grid.rows += [[c.id, _tag(result, c.id), c.mark, c.type, ". ".join(c.messages)] for c in result.candidates]
    return grid


def _about(result: Result) -> Grid:
    grid = Grid("About", _heads("Item", "Value"), [["Verdict", result.summary], ["bondplugin", __version__]])
    grid.rows += [[name.capitalize(), text] for name, text in result.session.settings.project if text]
    grid.rows += [[f"SHA-256 of {name}", digest] for name, digest in result.files.items()]
    for family in {joint.type: joint.family for joint in result.joints}.values():
        grid.rows.append([f"Not covered for {family.type}", "; ".join(family.not_covered)])
    return grid
