"""The finite strip solver against classical coefficients and shell finite elements."""

import math

from benchmarks.buckling import problem
from bondplugin.mechanics.finite_strip import Panel, Stresses, buckle
from tests.validation import Comparison, cases

TITLE = "Panel buckling by finite strips"
REFERENCE = "panel-buckling"
NOT_COMPUTED = {}

NAVIER = "Navier's solution, exact"
EUROCODE = "EN 1993-1-5:2006"
# Name, a/b, stresses over the Euler stress, buckling coefficient, source.
CLASSICAL = [
    ("compression, a/b = 1", 1, {"sigma_1": -1, "sigma_2": -1}, 4.0, NAVIER),
    ("compression, a/b = 0.4", 0.4, {"sigma_1": -1, "sigma_2": -1}, (0.4 + 1 / 0.4) ** 2, NAVIER),
    ("compression, a/b = √2", 2**0.5, {"sigma_1": -1, "sigma_2": -1}, 4.5, NAVIER),
    ("transverse, a/b = 3", 3, {"sigma_z": -1}, (1 + 1 / 9) ** 2, NAVIER),
    ("biaxial, a/b = 1", 1, {"sigma_1": -1, "sigma_2": -1, "sigma_z": -1}, 2.0, NAVIER),
    ("compression and equal tension", 1, {"sigma_1": -1, "sigma_2": -1, "sigma_z": 1}, 25 / 3, NAVIER),
    ("triangular, a/b = 1", 1, {"sigma_1": -1}, 7.81, f"{EUROCODE}, Table 4.1"),
    ("bending, a/b = 2/3", 2 / 3, {"sigma_1": -1, "sigma_2": 1}, 23.9, f"{EUROCODE}, Table 4.1"),
    ("shear, a/b = 1", 1, {"tau": 1}, 9.34, f"{EUROCODE}, A.3"),
    ("shear, a/b = 30", 30, {"tau": 1}, 5.34, f"{EUROCODE}, A.3, long plate"),
]


def comparisons():
    for reference in (REFERENCE, "panel-buckling-further"):
        for name, case in cases(reference).items():
            ours = buckle(*problem(case)).alpha_cr
            yield Comparison(name, "alpha_cr", case["alpha_cr"], ours, "CalculiX, S8R shells", rel=case["tolerance"])
    euler = math.pi**2 * 210000 / (12 * (1 - 0.3**2)) / 200**2
    for name, aspect, stresses, k, source in CLASSICAL:
        panel = Panel(a=2000 * aspect, b=2000, t=10, E=210000, nu=0.3)
        yield Comparison(name, "k", k, buckle(panel, Stresses(**stresses)).alpha_cr / euler, source, rel=0.005)


def introduction(folder):
    return (
        "The lowest buckling factor of hinged panels. The shell results are our own calculations; shells also deform "
        "in transverse shear, and so lie a little lower in stocky plates."
    )
