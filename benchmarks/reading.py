"""Reading against the baseline of any IFC tool: open, mesh every element, write. Give it the models to time."""

import sys
import tempfile
import time
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

from bondplugin.errors import InputError
from bondplugin.ifc.reader import read_model


def baseline(path: Path) -> None:
    file = ifcopenshell.open(path)
    for _ in ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file):
        pass
    with tempfile.TemporaryDirectory() as folder:
        file.write(str(Path(folder) / "copy.ifc"))


def main(paths: list[Path]) -> None:
    print("| Model | Parts | Meshes | Reading, s of CPU | Baseline, s | Ratio |\n|---|---|---|---|---|---|")
    for path in paths:
        start = time.process_time()
        try:
            parts = read_model(path)[0].parts
        except InputError as error:
            print(error, file=sys.stderr)
            continue
        middle = time.process_time()
        baseline(path)
        ours, theirs = middle - start, time.process_time() - middle
        meshes = len({part.mesh for part in parts})
        print(f"| {path.name} | {len(parts)} | {meshes} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
