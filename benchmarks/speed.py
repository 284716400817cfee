"""bondplugin against what any IFC tool must do: open the file, mesh its elements and write it again.

    python -m benchmarks.speed check [--connectors 10000] [--schedule]
    python -m benchmarks.speed scan MODEL...

Each side runs as a process of its own, start-up included, and the best of `--repeat` runs counts. Needs a Unix system.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

BASELINE = """
import sys, ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 1, exclude=["IfcOpeningElement", "IfcSpace"])
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
model.write(sys.argv[2])
"""
GENERATE = """
import sys, pathlib, benchmarks.building as b
b.write_building(pathlib.Path(sys.argv[1]), int(sys.argv[2]), forces_in_model=sys.argv[3] == "False")
"""


class Cost(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:6.1f} s, {self.cpu:6.1f} s CPU, {self.megabytes:5.0f} MB"

    def over(self, other: "Cost") -> str:
        return "{:.2f} x time, {:.2f} x CPU, {:.2f} x memory".format(*(a / b for a, b in zip(self, other, strict=True)))


def measure(*arguments: object) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1, 3) if "check" in arguments else (0,)):
        raise SystemExit(f"{arguments} ended with status {process.returncode}")
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def compare(title: str, model: Path, command: list[object], folder: Path, repeat: int) -> Cost:
    pairs = [
        (measure("-c", BASELINE, model, folder / "copy.ifc"), measure("-m", "bondplugin", *command))
        for _ in range(repeat)
    ]
    baseline, ours = (min(side) for side in zip(*pairs, strict=True))
    print(f"{title}\n  baseline   {baseline}\n  bondplugin {ours}\n  ratio      {ours.over(baseline)}", flush=True)
    return ours


def main() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for both sides
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command", choices=("check", "scan"))
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--connectors", type=int, default=10_000)
    parser.add_argument("--schedule", action="store_true", help="give the forces in a CSV file, not in the model")
    parser.add_argument("--repeat", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for model in options.models:
            compare(f"scan {model.name}", model, ["scan", model], folder, options.repeat)
        if options.command == "check":
            costs, model = [], folder / "building.ifc"
            for count in (options.connectors // 10, options.connectors):
                measure("-c", GENERATE, model, count, options.schedule)
                command = ["check", model, *(["--schedule", model.with_suffix(".csv")] if options.schedule else [])]
                costs.append(compare(f"check {count} connectors", model, command, folder, options.repeat))
            print(f"Ten times the connectors: {costs[1].over(costs[0])}")


if __name__ == "__main__":
    main()
