"""bondplugin calibrate"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bondplugin.commands import console, options

if TYPE_CHECKING:
    from bondplugin.calibration import AdhesiveFit, SeriesValue


def calibrate(
    tests: Annotated[Path, typer.Argument(metavar="TESTS", help="A .csv, .xlsx or .ods file.", readable=False)],
    name: Annotated[str | None, typer.Option(help="Name of the adhesive. [the file's name]")] = None,
    width: Annotated[float | None, typer.Option(metavar="MM", help="Bonded width.")] = None,
    thickness: Annotated[float | None, typer.Option(metavar="MM", help="Thickness of one strap.")] = None,
    member_thickness: Annotated[float | None, typer.Option(metavar="MM", help="Of the whole inner plate.")] = None,
    grade: Annotated[str | None, typer.Option(help="Grade of the plates, such as S235.")] = None,
    standard: Annotated[str | None, typer.Option(help="Evaluate plain series by EN14358 or EN1990 alone.")] = None,
    distribution: Annotated[str, typer.Option(help="With EN1990: lognormal or normal.")] = "lognormal",
    json: options.Json = None,
) -> None:
    """Fit an adhesive's slip constant and strength to double-lap tests, or find the characteristic value of a series.

    TESTS has one row for each specimen. A series needs only the column 'FailureLoad [kN]'. Laps also need Overlap,
    and Width, Thickness, MemberThickness and Grade as columns or as options.

    Exit status: 0 done, 2 the data cannot give an answer, 3 mean values only, 4 a fault of our own.
    """
    from bondplugin import calibration

    console.require_separate([], [tests], json=json)
    found = calibration.calibrate(
        tests,
        name=name,
        width=width,
        thickness=thickness,
        member_thickness=member_thickness,
        grade=grade,
        standard=standard,
        distribution=distribution,
    )
    if json:
        console.send_json(found.to_dict(), json)
    console.warn(*(f"Note: {text}" for text in found.messages))
    lines = [line for fit in found.adhesives for line in _fit_lines(fit)] + [_series_line(s) for s in found.series]
    (console.warn if json == "-" else console.say)(*lines)
    raise typer.Exit(3 if any(fit.tau_B0_k is None for fit in found.adhesives) else 0)


def _fit_lines(fit: AdhesiveFit) -> Iterator[str]:
    """Comments around the entry, so that the whole output can be added to a settings file."""
    exact, scatter = fit.exact, fit.exact.scatter
    counts = ", ".join(f"{count} at {overlap:g} mm" for overlap, count in fit.tests.items())
    yield f"# {fit.name}: {counts}; fitted with the exact equations of Szépe and Platthy (1964)"
    for label, value, interval in (
        ("slip constant [N/mm³]", exact.c, scatter and scatter.c_interval),
        ("mean strength [MPa]", exact.tau_B0, scatter and scatter.tau_B0_interval),
    ):
        spread = f"95 % interval {interval[0]:.4g} to {interval[1]:.4g}" if interval else "uncertainty unknown"
        yield f"#   {label:<31}{value:<8.4g}{spread}"
    if scatter and fit.tau_B0_k is not None:
        working = f"after EN 1990 Annex D: k = {fit.k_n:.2f}, scatter {scatter.s_ln:.1%} (at least 10 % is used)"
        yield f"#   {'characteristic strength [MPa]':<31}{fit.tau_B0_k:<8.4g}{working}"
    if fit.approximate:
        yield f"#   their approximation gives {fit.approximate.c:.4g} and {fit.approximate.tau_B0:.4g}; do not use"
    yield from (*fit.entry.splitlines(), "")


def _series_line(series: SeriesValue) -> str:
    scale, unit = (1000, "kN") if series.unit == "N" else (1, series.unit)
    return (
        f"{series.name}: characteristic {series.characteristic / scale:.4g} {unit} by {series.standard} "
        f"(n = {series.n}, mean {series.mean / scale:.4g} {unit}, COV {series.cov:.1%}, k = {series.k:.2f})"
    )
