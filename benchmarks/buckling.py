"""Critical load factors of stiffened panels by the finite strip solver.

    python benchmarks/buckling.py CASES.json [--calculix SCRIPT]

Prints `id alpha_cr seconds` for each case of a file like tests/reference/panel-buckling.json, on one thread.
Each case is solved once, after one small panel has loaded the libraries. With --calculix it also runs
`SCRIPT CASES.json --coarse`, which must print the same columns, and gives the ratio of the total times.
"""

import os

if __name__ == "__main__":
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import json
import resource
import subprocess
import sys
import time
from pathlib import Path

from bondplugin.mechanics import sections
from bondplugin.mechanics.finite_strip import Panel, Stiffener, Stresses, buckle

SHAPES = {name: getattr(sections, name) for name in ("flat", "angle", "tee", "box", "trapezoid")}


def problem(case: dict) -> tuple[Panel, Stresses]:
    """The panel and stresses of one case."""
    stiffeners = []
    for entry in case["stiffeners"]:
        if entry["shape"] not in SHAPES:
            raise ValueError(f"the shape {entry['shape']!r} is none of {', '.join(SHAPES)}")
        sizes = {key: entry[key] for key in ("h", "tw", "bf", "tf", "w", "w_top") if entry.get(key) is not None}
        stiffeners.append(Stiffener(entry["y"], SHAPES[entry["shape"]](**sizes)))
    panel = Panel(**{key: case[key] for key in ("a", "b", "t", "E", "nu")}, stiffeners=tuple(stiffeners))
    return panel, Stresses(**{key: case[key] for key in ("sigma_1", "sigma_2", "sigma_z", "tau")})


def time_strips(cases: list[dict]) -> tuple[float, float, bool]:
    """Print each case. Return the total wall and CPU seconds, and whether every case was solved."""
    buckle(Panel(a=500, b=500, t=10, E=210000, nu=0.3), Stresses(tau=1))
    wall, cpu, solved = 0.0, time.process_time(), True
    for number, case in enumerate(cases, 1):
        start = time.perf_counter()
        try:
            name, result = case["id"], buckle(*problem(case))
        except (KeyError, TypeError, ValueError) as error:
            print(f"case {number}: {'it lacks ' if isinstance(error, KeyError) else ''}{error}", file=sys.stderr)
            solved = False
            continue
        seconds = time.perf_counter() - start
        wall += seconds
        print(f"{name} {result.alpha_cr:.5g} {seconds:.5f}")
        if not result.convergence.converged:
            print(f"{name}: not converged, {result.convergence}", file=sys.stderr)
            solved = False
    return wall, time.process_time() - cpu, solved


def time_calculix(script: Path, cases: Path) -> tuple[float, float]:
    """The total of the script's own times, and the CPU seconds that it and CalculiX took."""
    done = subprocess.run([sys.executable, script, cases, "--coarse"], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{script} failed:\n{done.stderr[-1000:]}")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(float(line.split()[-1]) for line in done.stdout.splitlines()), usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("--calculix", type=Path, metavar="SCRIPT", help="a script that times CalculiX on the cases")
    args = parser.parse_args()
    try:
        cases = json.loads(args.cases.read_bytes())["cases"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        parser.error(f'{args.cases} must be a JSON file with a list of "cases" ({error})')
    wall, cpu, solved = time_strips(cases)
    if args.calculix and solved and cases:
        their_wall, their_cpu = time_calculix(args.calculix, args.cases)
        print(f"wall time: CalculiX {their_wall:.2f} s, strips {wall:.4f} s, ratio {their_wall / wall:.0f}")
        print(f"CPU time: CalculiX and its script {their_cpu:.2f} s, strips {cpu:.4f} s, ratio {their_cpu / cpu:.0f}")
    return 0 if solved else 1


if __name__ == "__main__":
    sys.exit(main())
