"""CPU time to read a schedule of 100,000 rows, against the bare csv module and openpyxl on the same files.

Run: python benchmarks/schedules.py [ROWS]
"""

import csv
import gc
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from openpyxl import load_workbook

from bondplugin import Session
from bondplugin.reports.grids import Grid, Head, write_grids

HEADINGS = ("Mark", "Combination", "Load duration", "H [kN]", "Q [kN]", "T [kN]")


def seconds(work: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    work(path)
    return time.process_time() - start


def bare(path: Path) -> object:
    if path.suffix == ".xlsx":
        return list(load_workbook(path, read_only=True, data_only=True).active.values)
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def main(count: int) -> None:
    gc.disable()  # as during a check
    chance, session = random.Random(1), Session.open()
    grid = Grid("Forces", [Head(text) for text in HEADINGS])
    for index in range(count):
        forces = (round(chance.uniform(-20, 20), 2) for _ in range(3))
        grid.rows.append([f"R{index // 100}", f"ULS{index % 100}", "short", *forces])
    with tempfile.TemporaryDirectory() as folder:
        for path in (Path(folder, "forces.csv"), Path(folder, "forces.xlsx")):
            write_grids(path, [grid])
            ours, theirs = seconds(lambda file: session.read_rows([file]), path), seconds(bare, path)
            print(f"{path.suffix}: {count} rows in {ours:.2f} s, {ours / theirs:.2f} times the bare library")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
