"""Generates a folded roof, checks it and resizes it until it passes: `python examples/resize_loop.py`.

Each round builds the model anew and measures it again, so spacings and edge distances are always those of the shape.
Writes roof.checked.ifc. Every input is made up.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the builder beside this script

import bondplugin
from examples.ifc_builder import Builder, Frame, Solid, line_force
from examples.make_samples import ALONG_X, IN_TIMBER, bent_plate, panel, sloping

LENGTH, SLOPE, GAP = 6000, 30, 20  # of the ridge and the roof; from the ridge to a panel's edge
LOADS = {"H": line_force(4000 / 600), "Q": line_force(1000 / 600), "T": line_force(12_000 / 600)}  # N/mm of ridge
WIDTHS = (200, 240, 280)
MOST_PLATES = 14


def roof(count: int, width: float) -> Builder:
    model = Builder("Folded roof")
    for name, side in (("South roof", -1), ("North roof", 1)):
        outline = [(side * y, z) for y, z in sloping(SLOPE, GAP, 3000, 90)]
        panel(model, "IfcSlab", name, Solid(outline, LENGTH, Frame(**ALONG_X)), [30, 30, 30], "horizontal")
    plates = []
    for number in range(count):
        start = (number + 0.5) * LENGTH / count - width / 2
        solid = Solid(bent_plate(SLOPE, GAP + 75), width, Frame((start, 0, 0), **ALONG_X))
        plates.append(model.element("IfcPlate", "Ridge plate", solid, material="S355", tag="R1"))
    model.properties(plates, "Bond_Joint", IN_TIMBER)
    model.properties(plates, "Bond_Actions_ULS", LOADS, LoadDuration="short")
    return model


def main() -> None:
    count, width = 7, WIDTHS[0]
    while count <= MOST_PLATES:
        result = bondplugin.check(roof(count, width).file())
        worst = min(result.joints, key=lambda joint: joint.severity)
        print(f"{count} plates of {width} mm: {worst.status}, {worst.message}")
        if result.exit_status == 0:
            result.write("roof.checked.ifc")
            return
        if result.exit_status != 1:
            sys.exit(f"More steel will not help. {result.summary}")
        if width < WIDTHS[-1]:
            width = WIDTHS[WIDTHS.index(width) + 1]
        else:
            count += 1
    sys.exit(f"Even {MOST_PLATES} plates do not pass. Thicken the panels.")


if __name__ == "__main__":
    main()
