"""A generated CLT building whose dimensions and forces all vary, so that no figure rests on a cache."""

import random
from pathlib import Path

from examples.ifc_builder import Builder, Element, Frame, Solid, box
from examples.make_samples import ALONG_X, IN_TIMBER, bent_plate, loads, panel, sloping, tee

PER_ROW = 10
DURATIONS = ("permanent", "medium", "short", "short", "instantaneous")


def write_building(path: Path, connectors: int, combinations: int = 10, *, forces_in_model: bool = True) -> None:
    """Units of two walls on a slab under a folded roof, each with three rows of ten connectors.

    Unless the forces go into the model, they are written to a schedule beside it.
    """
    model, chance = Builder("Benchmark building"), random.Random(1)
    rows = ["Mark,Combination,Load duration,H [kN],Q [kN],T [kN],N [kN],Vy [kN],Vz [kN]"]

    def load(element: Element, mark: str, names: dict[str, float]) -> None:
        model.properties(element, "Bond_Joint", IN_TIMBER)
        for number in range(combinations):
            duration = DURATIONS[number % len(DURATIONS)]
            values = {name: round(size * chance.uniform(0.1, 1), 2) for name, size in names.items()}
            if forces_in_model:
                model.properties(element, f"Bond_Actions_ULS{number + 1}", loads(duration, **values))
            cells = (str(values.get(name, "")) for name in ("H", "Q", "T", "N", "Vy", "Vz"))
            rows.append(",".join([mark, f"ULS{number + 1}", duration, *cells]))

    made = 0
    for unit in range(-(-connectors // (3 * PER_ROW))):
        x, y, z = 12_000 * (unit % 8), 8000 * (unit // 8 % 8), 5000 * (unit // 64)
        spacing, slope = chance.uniform(650, 1000), chance.uniform(20, 40)
        span = PER_ROW * spacing
        model.element(
            "IfcSlab", f"Slab {unit}", box((x, y - 2600, z - 200), (x + span, y + 2600, z)), material="C25/30"
        )
        for side in (-1, 1):
            wall = box(
                (x, y + 2000 * side - 75, z + 45), (x + span, y + 2000 * side + 75, z + chance.uniform(2000, 2300))
            )
            panel(model, "IfcWall", f"Wall {unit}", wall, [30] * 5, "vertical")
            roof = [(side * across, up) for across, up in sloping(slope, 20, 2800, 90)]
            solid = Solid(roof, span, Frame((x, y, z + 4500), **ALONG_X))
            panel(model, "IfcSlab", f"Roof {unit}", solid, [30] * 3, "horizontal")
        for row, number in ((row, number) for row in (-1, 0, 1) for number in range(PER_ROW)):
            if made == connectors:
                break
            made += 1
            width, depth = chance.uniform(200, 300), chance.uniform(70, 120)
            start = (x + (number + 0.5) * spacing - width / 2, y + 2000 * row, z + (0 if row else 4500))
            solid = Solid(tee(depth) if row else bent_plate(slope, 20 + depth), width, Frame(start, **ALONG_X))
            element = model.element("IfcPlate", f"Plate {made}", solid, material="S355", tag=f"P{made}")
            load(element, f"P{made}", {"N": 18, "Vy": 5, "Vz": 0.5} if row else {"H": 2.5, "Q": 0.6, "T": 7})
    model.write(path)
    if not forces_in_model:
        path.with_suffix(".csv").write_text("\n".join(rows), encoding="utf-8")
