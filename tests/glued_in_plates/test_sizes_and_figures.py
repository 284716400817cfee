import numpy as np
import pytest
from pytest import approx

from bondplugin.connections.glued_in_plates import draw_joint, propose_sizes
from bondplugin.model.figures import Arrow, Dimension, Plot, Sketch
from bondplugin.session import Session
from tests.glued_in_plates.joints import PERFORATED, plate, ridge, splice, wall

RANGES = {"glued_in_plates": {"widths": [200, 400], "thicknesses": [4], "depths": [75], "spacings": [400, 900]}}


def proposals(result):
    return sorted(propose_sizes(result, Session.open(config=RANGES).settings), key=lambda one: one.cost)


def test_forces_per_plate_keep_the_spacing():
    assert [one.changes for one in proposals(ridge())] == [
        {"Width": width, "Thickness": 4, "BondedDepth": 75} for width in (200, 400)
    ]


def test_forces_per_length_choose_by_steel_per_length():
    found = proposals(ridge({"T": "20 kN/m"}))
    assert [(one.changes["Width"], one.changes["Spacing"]) for one in found] == [(200, 900), (400, 900), (200, 400)]


def test_our_own_ranges_try_the_tested_sizes_first():
    found = sorted(propose_sizes(wall(), Session.open().settings), key=lambda one: one.cost)
    beyond = [
        one.changes["Width"] > 280 or one.changes["BondedDepth"] > 100 or one.changes["Thickness"] > 8 for one in found
    ]
    assert beyond == sorted(beyond) and not beyond[0] and beyond[-1]


def test_holes_survive_sizing():
    assert [one.changes["NetWidth"] for one in proposals(wall(NetWidth=244))] == [164, 364]
    assert [one.changes for one in proposals(plate(**PERFORATED))] == [{"Thickness": 4}]


@pytest.mark.parametrize(("make", "force"), [(wall, "N"), (ridge, "H"), (splice, "Vy"), (plate, "Vz")])
def test_figures_show_axes_forces_and_sizes(make, force):
    section, view, plot = draw_joint(make())
    assert isinstance(section, Sketch) and isinstance(plot, Plot)
    labels = " ".join(
        item.label for one in (section, view) for item in one.items if isinstance(item, Arrow | Dimension)
    )
    assert {"x", "y", "z", force} <= set(labels.split()) and "b = 280" in labels


def test_the_plotted_stress_balances_the_force():
    _, depth, tau = list(draw_joint(wall()))[-1].curves[0]
    assert 2 * 280 * np.trapezoid(tau, depth) == approx(25e3, rel=2e-3)


def test_an_incomplete_joint_gets_the_figures_that_can_be_drawn():
    assert len(list(draw_joint(wall(Layup=None)))) == 1
    assert not list(draw_joint(wall(Width=None, Thickness=None)))
