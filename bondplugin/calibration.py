"""From a table of tests to the constants of an adhesive, or to characteristic values. See docs/lap-joints.md."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from bondplugin.codes import en1990_2002, en14358_2016
from bondplugin.errors import InputError
from bondplugin.files import PathLike
from bondplugin.inputs.specimens import Row, read_specimens
from bondplugin.inputs.text import key_of
from bondplugin.materials.steel import metal
from bondplugin.mechanics import lap_calibration
from bondplugin.mechanics.double_lap import ADVISED_SLENDERNESS, BOND_LINES
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.lap_calibration import Fit, Specimen
from bondplugin.version import JSON_FORMAT

STANDARDS = {"en14358": "EN 14358", "en1990": "EN 1990 Annex D"}
ADVISED_TESTS = 10  # for each overlap, by Szépe and Platthy


@dataclass(frozen=True)
class AdhesiveFit:
    """`exact` is what the checks use. `approximate` is the paper's own fit, for comparison."""

    name: str
    tests: Mapping[float, int]  # overlap: how many
    exact: Fit
    approximate: Fit | None
    k_n: float | None
    tau_B0_k: float | None  # None where the tests are too few

    @property
    def entry(self) -> str:
        """TOML for the settings file. The safety factors are the user's to choose, so they are left open."""
        overlaps = f"{min(self.tests):g} to {max(self.tests):g} mm"
        strength = f"# tau_b0 is not known: {self.exact.tau_B0:.4g} is only a mean, and too few tests give no more"
        if self.tau_B0_k is not None:
            strength = f"tau_b0 = {_rounded_down(self.tau_B0_k)}  # characteristic"
        lines = (
            f"[adhesives.{_quoted(self.name)}]",
            f'source = "{sum(self.tests.values())} double-lap tests, overlaps of {overlaps}"',
            f"slip_constant = {float(f'{self.exact.c:.4g}')}",
            strength,
            "# A pass also needs gamma_m (partial factor) and eta (ageing, duration, temperature).",
        )
        return "\n".join(lines)


@dataclass(frozen=True)
class SeriesValue:
    """One series by one standard, in N or MPa."""

    name: str
    standard: str
    unit: str
    n: int
    mean: float
    cov: float
    k: float
    characteristic: float


@dataclass(frozen=True)
class Calibration:
    adhesives: tuple[AdhesiveFit, ...]
    series: tuple[SeriesValue, ...]
    messages: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        adhesives = [
            asdict(item) | {"tests": [{"overlap": a, "n": n} for a, n in item.tests.items()], "entry": item.entry}
            for item in self.adhesives
        ]
        series = [asdict(item) for item in self.series]
        return {"format": JSON_FORMAT, "adhesives": adhesives, "series": series, "messages": list(self.messages)}


def calibrate(
    path: PathLike,
    *,
    name: str | None = None,
    width: float | None = None,
    thickness: float | None = None,
    member_thickness: float | None = None,
    grade: str | None = None,
    standard: str | None = None,
    distribution: str = "lognormal",
) -> Calibration:
    """Fit an adhesive to double laps if the table has overlaps; else evaluate each series of results.

    Naming a `standard` ("EN 14358" or "EN 1990") asks for plain series in any case. The dimensions, in mm, and the
    grade stand in for columns that the table lacks. Raises `InputError` for data that cannot give an answer.
    """
    given = {"Width": width, "Thickness": thickness, "MemberThickness": member_thickness}
    for column, value in given.items():
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{column} must be a number of mm above zero, not {value}.")
    chosen = [key for key in STANDARDS if standard is None or key_of(standard).startswith(key)]
    if not chosen:
        raise InputError(f"'{standard}' is not a standard that is known here. Use EN14358 or EN1990.")
    if distribution not in ("lognormal", "normal") or (distribution == "normal" and chosen != ["en1990"]):
        raise InputError("The distribution is lognormal; for plain series by EN1990 it may also be normal.")
    rows, notes = read_specimens(Path(path))
    stated = {column: value for column, value in (given | {"Grade": grade, "Adhesive": name}).items() if value}
    for row in rows:
        if clash := next((key for key in stated if row.values.get(key, stated[key]) != stated[key]), None):
            raise InputError(
                f"{row.origin} gives {clash} as {row.values[clash]}, not {stated[clash]}. Drop the option."
            )
    rows = [Row(row.origin, {**stated, **row.values}) for row in rows]

    if standard is None and any("Overlap" in row.values for row in rows):
        groups = _grouped(rows, "Adhesive")
        fits = tuple(_fit(title or Path(path).stem, group, notes) for title, group in groups.items())
        return Calibration(fits, (), tuple(dict.fromkeys(notes)))
    groups = _grouped(rows, "Series", "Adhesive", "Overlap", "Width", "Thickness", "MemberThickness")
    series = tuple(
        _series(title or Path(path).stem, group, key, distribution) for title, group in groups.items() for key in chosen
    )
    return Calibration((), series, tuple(notes))


def _grouped(rows: Sequence[Row], *columns: str) -> dict[str, list[Row]]:
    """Rows that agree in these columns, by a title that names a dimension only where the rows differ in it."""
    labels: list[list[str]] = []
    for column in columns:
        if any(column in row.values for row in rows):
            _need(rows, column)
            values = [row.values[column] for row in rows]
            if isinstance(values[0], str):
                labels.append(values)
            elif len(set(nominal := _nominal(values))) > 1:
                labels.append([f"{column} {value:g}" for value in nominal])
    groups: dict[str, list[Row]] = defaultdict(list)
    titles: dict[str, str] = {}
    for index, row in enumerate(rows):
        title = ", ".join(label[index] for label in labels)
        groups[titles.setdefault(title.casefold(), title)].append(row)
    return groups


def _nominal(sizes: Sequence[float]) -> list[float]:
    """Measured sizes up to 10 % above the least of a group count as that one."""
    nominal, least = {}, 0.0
    for size in sorted(sizes):
        nominal[size] = least = size if size > 1.1 * least else least
    return [nominal[size] for size in sizes]


def _need(rows: Sequence[Row], column: str, remedy: str = "Fill it in") -> None:
    if row := next((row for row in rows if column not in row.values), None):
        raise InputError(f"{row.origin} has no {column}. {remedy}.")


def _series(name: str, rows: Sequence[Row], standard: str, distribution: str) -> SeriesValue:
    column, unit = ("FailureLoad", "N") if "FailureLoad" in rows[0].values else ("FailureStress", "MPa")
    _need(rows, column)
    results = [row.values[column] for row in rows]
    try:
        if standard == "en14358":
            timber = en14358_2016.characteristic(results)
            return SeriesValue(
                name, STANDARDS[standard], unit, timber.n, timber.mean, timber.cov, timber.k_s, timber.value
            )
        found = en1990_2002.characteristic(results, distribution="normal" if distribution == "normal" else "lognormal")
    except RangeError as error:
        raise InputError(f"Series {name}: {error}.") from None
    title = f"{STANDARDS[standard]}, {distribution}"
    return SeriesValue(name, title, unit, found.n, found.mean, found.cov, found.k_n, found.value)


def _fit(name: str, rows: Sequence[Row], notes: list[str]) -> AdhesiveFit:
    _need(rows, "Overlap")
    _need(rows, "Thickness", "Add that column for one strap, or give --thickness")
    _need(rows, "MemberThickness", "Add that column for the whole inner plate, or give --member-thickness")
    specimens = [_specimen(row, notes) for row in rows]
    tests = dict(sorted(Counter(_nominal([specimen.a for specimen in specimens])).items()))
    if len(tests) < 2:
        raise InputError(
            f"{name}: the tests have one overlap only, and two constants need at least two widely different ones. "
            "To evaluate them as a plain series, give --standard EN1990."
        )
    try:
        exact = lap_calibration.fit(specimens)
    except RangeError as error:
        raise InputError(f"{name}: {error}.") from None
    approximate = None
    if max(exact.c * s.a**2 / (s.E * min(s.s_1, s.s_2)) for s in specimens) > ADVISED_SLENDERNESS:
        notes.append(f"{name}: the longest laps are longer than Szépe and Platthy advise; only the exact fit holds.")
    else:
        with suppress(RangeError):  # it is only shown beside the exact fit
            approximate = lap_calibration.fit(specimens, equations="approximate")

    k_n = tau_B0_k = None
    if exact.scatter and sum(count >= en1990_2002.LEAST_TESTS for count in tests.values()) >= 2:
        k_n = en1990_2002.k_prediction(
            degrees_of_freedom=exact.scatter.degrees_of_freedom, leverage=exact.scatter.leverage
        )
        tau_B0_k = en1990_2002.lognormal_fractile(median=exact.tau_B0, s_ln=exact.scatter.s_ln, k=k_n)
    else:
        notes.append(f"{name}: a characteristic value needs at least 3 single results at each of two overlaps.")
    if min(tests.values()) < ADVISED_TESTS:
        notes.append(f"{name}: Szépe and Platthy advise about {ADVISED_TESTS} tests for each overlap.")
    return AdhesiveFit(name, tests, exact, approximate, k_n, tau_B0_k)


def _specimen(row: Row, notes: list[str]) -> Specimen:
    values = row.values
    a, s_1, s_2 = values["Overlap"], values["Thickness"], values["MemberThickness"] / 2
    known = metal(values.get("Grade", ""))
    E = values.get("ElasticModulus") or (known and known.E)
    if not E:
        cause = f"the unknown Grade '{values['Grade']}'" if "Grade" in values else "no Grade"
        raise InputError(
            f"{row.origin} has {cause}. Give one such as --grade S235, or a column 'ElasticModulus [MPa]'."
        )
    tau_m = values.get("FailureStress", 0.0)
    if "FailureLoad" in values:
        _need([row], "Width", "Add that column, or give --width")
        from_load = values["FailureLoad"] / (2 * values["Width"] * a)
        if tau_m and abs(tau_m / from_load - 1) > 0.03:
            raise InputError(
                f"{row.origin}: FailureStress is {tau_m:.4g} MPa, but FailureLoad over both bond faces is "
                f"{from_load:.4g} MPa. Correct one, or remove a column."
            )
        tau_m = from_load
    with suppress(RangeError):  # a plate thicker than its grade's table
        if known and tau_m * a / min(s_1, s_2) > known.f_y(min(s_1, 2 * s_2)):
            notes.append(
                f"Some plates passed the nominal yield stress of {known.name}: the fit holds only if none yielded."
            )
    if not BOND_LINES[0] <= values.get("BondThickness", BOND_LINES[0]) <= BOND_LINES[1]:
        notes.append(f"Some bond lines are outside the {BOND_LINES[0]:g} to {BOND_LINES[1]:g} mm of the method.")
    return Specimen(a=a, s_1=s_1, s_2=s_2, E=E, tau_m=tau_m)


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too."""
    return json.dumps("".join(c if c.isprintable() else " " for c in text), ensure_ascii=False)


def _rounded_down(value: float) -> float:
    scale = 10.0 ** (3 - math.floor(math.log10(value)))
    return float(f"{math.floor(value * scale) / scale:.4g}")
