import json
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.buckling import problem
from bondplugin.mechanics.finite_strip import Panel, Stiffener, Stresses, buckle
from bondplugin.mechanics.finite_strip_matrices import assemble
from bondplugin.mechanics.finite_strip_mesh import divide
from bondplugin.mechanics.finite_strip_modes import lowest_mode
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import angle, box, flat, tee, trapezoid
from tests.validation import cases

E, NU = 210000, 0.3
UNIFORM = Stresses(sigma_1=-1, sigma_2=-1)
SECTIONS = [
    flat(h=120, tw=10),
    tee(h=120, tw=8, bf=80, tf=10, foot="flange"),
    box(h=80, w=80, tw=4, r_outer=8),
    trapezoid(h=120, w=150, w_top=80, tw=5),
]


def plate(a=2000, b=2000, t=10, *stiffeners):
    return Panel(a=a, b=b, t=t, E=E, nu=NU, stiffeners=stiffeners)


def euler(b, t):
    return math.pi**2 * E * t**2 / (12 * (1 - NU**2) * b**2)


panels = st.builds(
    lambda a, t, y, section: plate(a, 1800, t, Stiffener(y, section)),
    st.floats(800, 5000),
    st.floats(8, 16),
    st.floats(300, 1500),
    st.sampled_from(SECTIONS),
)
loads = st.builds(
    Stresses,
    sigma_1=st.floats(-200, -50),
    sigma_2=st.floats(-200, 100),
    sigma_z=st.sampled_from([0, -20, 10]),
    tau=st.sampled_from([0, 15, 80]),
)


@given(st.floats(0.15, 12), st.floats(-0.5, 2))
def test_any_bare_plate_in_biaxial_stress_follows_navier(aspect, ratio):
    m, n = np.arange(1, 60)[:, None] / aspect, np.arange(1, 60)
    k = 1 / ((m**2 + ratio * n**2) / (m**2 + n**2) ** 2).max()
    result = buckle(plate(2000 * aspect), replace(UNIFORM, sigma_z=-ratio))
    assert result.alpha_cr == pytest.approx(k * euler(2000, 10), rel=1e-3)


@settings(max_examples=20)
@given(panels, loads)
def test_mirror_images_and_scaled_stresses_buckle_alike(panel, stresses):
    (rib,) = panel.stiffeners
    mirrored = replace(panel, stiffeners=(Stiffener(panel.b - rib.y, rib.section, -1),))
    doubled = Stresses(
        sigma_1=2 * stresses.sigma_2, sigma_2=2 * stresses.sigma_1, sigma_z=2 * stresses.sigma_z, tau=-2 * stresses.tau
    )
    assert 2 * buckle(mirrored, doubled).alpha_cr == pytest.approx(buckle(panel, stresses).alpha_cr, rel=1e-3)


@settings(max_examples=20)
@given(panels, loads)
def test_the_reported_change_covers_the_error_against_a_far_finer_model(panel, stresses):
    result = buckle(panel, stresses)
    system = assemble(panel, stresses, divide(panel, stresses, factor=result.alpha_cr, density=3.0))
    fine = 1 / lowest_mode(system, scale=1 / result.alpha_cr, straight=False)[0]
    assert result.convergence.converged
    assert -1e-4 < result.alpha_cr / fine - 1 < result.convergence.change + 5e-4
    assert min(result.alpha_local, result.alpha_global) == result.alpha_cr
    assert result.alpha_global <= result.alpha_bowing


def test_the_shear_series_converges_from_above_faster_than_the_third_power():
    # The coefficients of a hinged plate's series fall as m⁻⁴ or faster, and its energy holds m⁴.
    panel, stresses = plate(), Stresses(tau=1)
    mesh = divide(panel, stresses, factor=50, density=4.0)
    factors = [
        1 / lowest_mode(assemble(panel, stresses, replace(mesh, terms=terms)), scale=0.02, straight=False)[0]
        for terms in (4, 8, 16, 64)
    ]
    errors = np.array(factors[:3]) - factors[3]
    assert (errors > 0).all()
    assert (np.log2(errors[:-1] / errors[1:]) > 3).all()


def test_a_tolerance_that_cannot_be_met_is_reported():
    assert not buckle(plate(), Stresses(tau=1), tolerance=1e-14).convergence.converged


@pytest.mark.parametrize("name", list(cases("panel-buckling")))
def test_the_kind_of_mode_is_that_of_the_shell_model(name):
    case = cases("panel-buckling")[name]
    assert buckle(*problem(case)).kind == case["mode"]


def test_a_weak_stiffener_follows_the_one_term_energy_solution():
    # w = sin(πx/a)·sin(πy/b) on a square: k = (4 + 2γ)/(1 + 2δ). A pair of flats has no eccentricity.
    rib = flat(h=15, tw=5)
    gamma, delta = E * 5 * 40**3 / 12 / (2000 * E * 10**3 / (12 * (1 - NU**2))), 5 * 40 / (2000 * 10)
    result = buckle(plate(2000, 2000, 10, Stiffener(1000, rib), Stiffener(1000, rib, -1)), UNIFORM)
    assert result.kind == "global"
    assert result.alpha_global == pytest.approx((4 + 2 * gamma) / (1 + 2 * delta) * euler(2000, 10), rel=0.002)
    assert result.alpha_local == pytest.approx(4 * euler(1000, 10), rel=0.01)  # hinged subpanels


def test_the_global_mode_is_found_above_many_local_ones():
    # Many close stiffeners on a short, wide panel are Euler columns with their share of the plate.
    rib, spacing, a = flat(h=100, tw=10), 500, 4000
    panel = plate(a, 16 * spacing, 3, *(Stiffener(spacing * n, rib) for n in range(1, 16)))
    area = 1000 + 3 * spacing
    second_moment = rib.I_y + 1000 * 3 * spacing / area * 51.5**2
    result = buckle(panel, UNIFORM)
    assert result.kind == "local"
    assert result.alpha_global > 2 * result.alpha_cr
    column = math.pi**2 * E * second_moment / (area * a**2)
    assert (result.alpha_global, result.alpha_bowing) == pytest.approx((column, column), rel=0.05)


def test_a_slender_flat_on_a_thick_plate_buckles_as_a_clamped_outstand():
    # k = 1.28 for a long plate with one edge clamped and one free (ν = 0.3); its width counts from the mid-plane.
    result = buckle(plate(3000, 600, 40, Stiffener(300, flat(h=180, tw=3))), UNIFORM)
    assert result.kind == "local"
    assert result.alpha_cr == pytest.approx(1.28 * euler(200, 3), rel=0.005)


def test_an_angle_mirrors_with_its_toe():
    factors = [
        buckle(plate(3000, 2000, 12, Stiffener(y, angle(h=90, tw=8, bf=60, tf=8, towards=toe))), UNIFORM).alpha_cr
        for y, toe in ((700, 1), (1300, -1), (700, -1))
    ]
    assert factors[0] == pytest.approx(factors[1], rel=1e-9)
    assert factors[0] != pytest.approx(factors[2], rel=1e-3)


def test_the_mode_shape_is_naviers():
    shape = buckle(plate(6000), UNIFORM).shape()
    exact = np.outer(np.sin(3 * np.pi * shape.x / 6000), np.sin(np.pi * shape.y / 2000))
    assert shape.dz * np.sign(np.vdot(shape.dz, exact)) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("stresses", [Stresses(), Stresses(sigma_1=10, sigma_2=10, sigma_z=10, tau=5)])
def test_nothing_buckles_without_compression(stresses):
    result = buckle(plate(), stresses)
    assert (result.alpha_cr, result.alpha_local, result.alpha_global, result.kind) == (*[math.inf] * 3, "none")
    with pytest.raises(RangeError, match="no mode shape"):
        result.shape()


def test_a_trace_of_shear_in_tension_gives_the_end_of_the_search():
    result = buckle(plate(3000, 2000, 10, Stiffener(700, SECTIONS[0])), Stresses(sigma_1=100, sigma_2=50, tau=0.5))
    assert (result.alpha_cr, result.kind) == (pytest.approx(E / 10 / 100), "none")


def test_a_narrow_compressed_zone_is_not_missed():
    # Once the tension zone is deep, only the compressed width counts: k = 5.98·(1 − ψ)², EN 1993-1-5, Table 4.1.
    result = buckle(plate(4000, 4000, 4), Stresses(sigma_1=-1, sigma_2=9))
    assert result.alpha_cr == pytest.approx(5.98 * 10**2 * euler(4000, 4), rel=0.005)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: plate(t=0), "t must be"),
        (lambda: plate(a=math.inf), "a must be"),
        (lambda: plate(a=50), "no thin plate"),
        (lambda: Stresses(tau=math.nan), "tau must be"),
        (lambda: plate(2000, 2000, 10, Stiffener(20, SECTIONS[2])), "within the width"),
        (lambda: plate(2000, 2000, 10, Stiffener(math.nan, SECTIONS[2])), "within the width"),
        (lambda: plate(2000, 2000, 10, Stiffener(500, SECTIONS[2]), Stiffener(550, SECTIONS[2])), "overlap"),
        (lambda: buckle(plate(1e6), UNIFORM), "400 terms"),
        (lambda: buckle(plate(200, 1e6), UNIFORM), "150 strips"),
    ],
)
def test_input_outside_the_range_is_refused(attempt, words):
    with pytest.raises(RangeError, match=words):
        attempt()


def test_the_benchmark_prints_good_cases_and_names_bad_ones(tmp_path):
    good = cases("panel-buckling")["flat-local"]
    (tmp_path / "cases.json").write_text(json.dumps({"cases": [{"id": "empty"}, good]}))
    script = Path(__file__).parents[2] / "benchmarks" / "buckling.py"
    done = subprocess.run([sys.executable, script, tmp_path / "cases.json"], capture_output=True, text=True)
    name, alpha, _ = done.stdout.split()
    assert (name, float(alpha)) == ("flat-local", pytest.approx(good["alpha_cr"], rel=0.03))
    assert (done.returncode, done.stderr.strip()) == (1, "case 1: it lacks 'stiffeners'")
