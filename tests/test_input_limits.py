"""Limits that no test of a reader or solver reaches, and the figures that the manual gives for all limits."""

from pathlib import Path

import pytest

from bondplugin import InputError, Session, limits
from bondplugin.ifc import bodies, signatures
from bondplugin.ifc.reader import read_model
from bondplugin.mechanics import finite_strip_matrices, finite_strip_mesh
from bondplugin.mechanics.finite_strip import Panel, Stresses, buckle
from bondplugin.mechanics.guards import RangeError
from examples.ifc_builder import Builder, box

DOCS = Path(__file__).parent.parent / "docs"


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("exports", f"| {limits.MAX_MODEL_BYTES / 1024**3:g} GB |"),
        ("exports", f"| {limits.MAX_PLACEMENT_DEPTH} |"),
        ("exports", f"| {limits.MAX_MAPPING_DEPTH} |"),
        ("exports", f"| {signatures._MAX_DEPTH:,} |"),
        ("exports", f"{signatures._MAX_ENTITIES / 1e6:g} million entities"),
        ("exports", f"{bodies._MAX_TRIANGLES / 1e6:g} million triangles"),
        ("inputs", f"above {limits.MAX_SETTINGS_BYTES // 1024**2} MB"),
        ("schedules", f"have {limits.MAX_TABLE_BYTES // 1024**2} MB"),
        ("schedules", f"{limits.MAX_ROWS:,} rows, {limits.MAX_COLUMNS:,} columns and {limits.MAX_TABLE_CELLS:,} cells"),
        ("buckling-solver", f"{finite_strip_mesh.MOST_TERMS} terms, {finite_strip_mesh.MOST_STRIPS} strips"),
        ("buckling-solver", f"{finite_strip_matrices.MOST_ENTRIES / 1e6:g} million"),
    ],
)
def test_the_manual_states_each_limit(page, words):
    assert words in " ".join((DOCS / f"{page}.md").read_text(encoding="utf-8").split())


@pytest.mark.parametrize(
    ("name", "limit"), [("big.toml", limits.MAX_SETTINGS_BYTES), ("big.csv", limits.MAX_TABLE_BYTES)]
)
def test_a_file_above_its_limit_is_refused(tmp_path, name, limit):
    path = tmp_path / name
    with path.open("wb") as sparse:
        sparse.truncate(limit + 1)
    with pytest.raises(InputError, match=f"above the limit of {limit // 1024**2} MB"):
        Session.open(config=path) if path.suffix == ".toml" else Session.open().read_rows([path])


@pytest.mark.parametrize(("module", "limit"), [(signatures, "_MAX_DEPTH"), (bodies, "_MAX_TRIANGLES")])
def test_a_shape_above_a_limit_is_not_measured(monkeypatch, module, limit):
    model = Builder()
    plate = model.element("IfcPlate", "Plate", box((0, 0, 0), (100, 50, 5)), material="S355", form="mapped")
    assert not read_model(model.file())[0].skipped
    monkeypatch.setattr(module, limit, 1)
    found = read_model(model.file())[0]
    assert all(part.mesh is None for part in found.parts)
    assert any(plate.id in message.text and "not measured" in message.text for message in found.messages)


def test_a_panel_above_the_size_of_the_solver_is_refused(monkeypatch):
    monkeypatch.setattr(finite_strip_matrices, "MOST_ENTRIES", 100)
    with pytest.raises(RangeError, match="use a shell analysis"):
        buckle(Panel(a=3001, b=1000, t=12, E=210_000, nu=0.3), Stresses(sigma_1=-1, sigma_2=-1))
