"""Writes the models in ifc_samples/: `python examples/make_samples.py [FOLDER]`. Every input is made up.

It also shows how a script gives elements the property sets that bondplugin reads.
"""

import math
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the builder beside this script

from examples.ifc_builder import Builder, Element, Frame, Solid, box, force, length, rectangle, stress, temperature

ALONG_X = {"z": (1, 0, 0), "x": (0, 1, 0)}  # a profile in (y, z), extruded along x
ALONG_Y = {"z": (0, 1, 0), "x": (-1, 0, 0)}
CLIMATE = {"ServiceClass": 1, "Temperature": temperature(30)}
IN_TIMBER = {"Adhesive": "Purbond CR 421", "BondThickness": length(1), "Surface": "ground", **CLIMATE}
ON_STEEL = {"Adhesive": "Sample epoxy", "Surface": "blasted", **CLIMATE}

SETTINGS = """\
# Settings for the sample models. Every value is made up. N, mm and MPa.
[project]
name = "Sample project"
revision = "A"

# Design strength = eta * characteristic strength / gamma_m.
[adhesives."Sample epoxy"]
E = 2500
G = 880
peel_strength = 34.0
shear_strength = 19.0
slip_constant = 250.0
tau_b0 = 24.0
glass_transition = 80
gamma_m = 1.5
eta = 0.8
"""
SCHEDULE = """\
Mark,Combination,Load duration,H [kN],Q [kN],T [kN],N [kN],Vy [kN]
R1,ULS snow,short,3,0.8,9,,
R2,ULS snow,short,4,1,11,,
R3,ULS snow,short,3,0.8,9,,
H1,ULS wind,short,,,,12,4
H2,ULS wind,short,,,,36,6
H3,ULS wind,short,,,,12,4
"""


def glued(model: Builder, element: Element, joint: dict, **combinations: dict) -> None:
    model.properties(element, "Bond_Joint", joint)
    for name, actions in combinations.items():
        model.properties(element, f"Bond_Actions_{name.replace('_', ' ')}", actions)


def loads(duration: str, **kilonewtons: float) -> dict:
    return {"LoadDuration": duration, **{name: force(1000 * value) for name, value in kilonewtons.items()}}


def panel(model: Builder, ifc_class: str, name: str, solid: Solid, layup: list[int], grain: str) -> Element:
    element = model.element(ifc_class, name, solid, material=model.layers(layup))
    model.properties(element, "Bond_Panel", FaceGrain=grain)
    return element


def tee(depth: float, gap: float = 45.0) -> list[tuple[float, float]]:
    """A 5 mm plate that stands on its flange, and reaches `depth` into a wall that begins `gap` above the floor."""
    half = [(60.0, 0.0), (60.0, 5.0), (2.5, 5.0), (2.5, gap + depth)]
    return half + [(-y, z) for y, z in reversed(half)]


def sloping(slope: float, start: float, end: float, thickness: float) -> list[tuple[float, float]]:
    """A strip that falls from the ridge towards +y, plumb-cut at both ends, which are measured along its middle."""
    cos, sin = math.cos(math.radians(slope)), math.sin(math.radians(slope))
    corners = ((start, 1), (end, 1), (end, -1), (start, -1))
    return [(along * cos, -along * sin + side * thickness / 2 / cos) for along, side in corners]


def bent_plate(slope: float, leg: float, thickness: float = 5.0) -> list[tuple[float, float]]:
    cos, sin = math.cos(math.radians(slope)), math.sin(math.radians(slope))
    tip = [(leg * cos + side * thickness / 2 * sin, -leg * sin + side * thickness / 2 * cos) for side in (1, -1)]
    return [(0, thickness / 2 / cos), *tip, (0, -thickness / 2 / cos), *((-y, z) for y, z in reversed(tip))]


def clt_house(*, with_actions: bool = True) -> Builder:
    """6 m by 4.8 m on a concrete slab, under a roof that is folded at the ridge."""
    model = Builder("CLT house")
    model.element("IfcSlab", "Ground slab", box((-200, -2600, -200), (6200, 2600, 0)), material="C25/30")
    rise = math.tan(math.radians(30))
    ridge, soffit = 4100.0, 4100 - 45 / math.cos(math.radians(30))
    walls = {}
    for name, side in (("South", -1), ("North", 1)):
        outline = [(side * y, z) for y, z in ((2250, 45), (2400, 45))]
        outline += [(side * y, soffit - y * rise) for y in (2400, 2250)]
        solid = Solid(outline, 6000, Frame(**ALONG_X))
        walls[name] = panel(model, "IfcWall", f"{name} wall", solid, [30] * 5, "vertical")
        roof = [(side * y, z) for y, z in sloping(30, 20, 3200, 90)]
        solid = Solid(roof, 6000, Frame((0, 0, ridge), **ALONG_X))
        panel(model, "IfcSlab", f"{name} roof", solid, [30] * 3, "horizontal")
    gable = [(-2250, 45), (2250, 45), (2250, soffit - 2250 * rise), (0, soffit), (-2250, soffit - 2250 * rise)]
    for name, x in (("West", 0), ("East", 5850)):
        solid = Solid(gable, 150, Frame((x, 0, 0), **ALONG_X))
        walls[name] = panel(model, "IfcWall", f"{name} gable", solid, [30] * 5, "vertical")
    model.opening(walls["East"], box((5800, -500, 0), (6050, 500, 2150)))
    model.opening(walls["South"], box((2200, -2450, 950), (3800, -2200, 2100)))

    def connector(mark: str, name: str, solid: Solid, joint: dict, **combinations: dict) -> None:
        element = model.element("IfcPlate", f"{name} {mark}", solid, material="S355", tag=mark)
        glued(model, element, joint, **(combinations if with_actions else {}))

    ridge_loads = {
        "R1": {"ULS_snow": loads("short", H=3, Q=0.8, T=9), "ULS_dead": loads("permanent", H=1.2, Q=0.3, T=3)},
        "R2": {"ULS_snow": loads("short", H=5.5, Q=1.4, T=17)},
        "R3": {},  # its forces have not arrived yet
    }
    for number, mark in enumerate(["R2", *["R1"] * 3, "R3", *["R1"] * 2, "R2"]):
        solid = Solid(bent_plate(30, 95), 280, Frame((235 + 750 * number, 0, ridge), **ALONG_X))
        connector(mark, "Ridge plate", solid, IN_TIMBER, **ridge_loads[mark])
    for y, marks in ((-2325, ("H2", "H1", "H1", "H2")), (2325, ("H2", "H1", "H3", "H2"))):
        for number, mark in enumerate(marks):
            solid = Solid(tee(100), 280, Frame((610 + 1500 * number, y, 0), **ALONG_X))
            joint = IN_TIMBER | ({"Surface": "untreated"} if mark == "H3" else {})
            connector(mark, "Hold-down", solid, joint, ULS_wind=loads("short", N=28 if mark == "H2" else 12, Vy=4))
    for y in (-1540, 1260):  # nothing says how these are fixed, so they stay candidates
        solid = Solid(tee(100), 280, Frame((5925, y, 0), **ALONG_Y))
        model.element("IfcPlate", "Gable plate G1", solid, material="S355", tag="G1")
    return model


def steel_girder() -> Builder:
    """Four bays of 2800 by 1900 by 12, each with a hollow section glued along its compressed zone."""
    model = Builder("Steel girder")
    bay, depth, end = 2800, 1900, 4 * 2800 + 7.5
    model.element("IfcPlate", "Web", box((-7.5, -6, 0), (end, 6, depth)), material="S235")
    for name, z in (("Bottom flange", -30), ("Top flange", depth)):
        model.element("IfcPlate", name, box((-7.5, -200, z), (end, 200, z + 30)), material="S235")
    for number in range(5):
        for y in (-166, 6):
            solid = box((bay * number - 7.5, y, 0), (bay * number + 7.5, y + 160, depth))
            model.element("IfcPlate", f"Transverse stiffener {number}", solid, material="S235")
    details = {"PanelRole": "web", "PositiveStress": "tension", "EndPost": "rigid", "EndDetail": "free"}
    joint = ON_STEEL | details | {"BondThickness": length(2), "Bow": length(5)}
    bays = {  # end gap; stresses at the top and bottom, and shear; peel and shear in the bond from an FE model
        "S1": (12, (-100, 50, 30), (9, 3)),
        "S2": (12, (-170, 85, 35), (12, 4)),
        "S3": (45, (-100, 50, 30), (9, 3)),
        "S4": (12, (), ()),
    }
    for number, (mark, (gap, plate, bond)) in enumerate(bays.items()):
        frame = Frame((bay * number + 7.5 + gap, 8, 1270 - 60), **ALONG_X)
        tube = Solid(rectangle(120, 120), bay - 15 - 2 * gap, frame, (rectangle(110, 110, (5, 5)),))
        element = model.element("IfcMember", f"Hollow section {mark}", tube, material="S235", tag=mark)
        names = ("SigmaTop", "SigmaBottom", "Tau", "BondPeel", "BondShear")
        actions = {name: stress(value) for name, value in zip(names, (*plate, *bond), strict=False)}
        glued(model, element, joint, **({"ULS1": actions} if actions else {}))
    return model


def lap_joint() -> Builder:
    """Two 4 mm ties, butted and joined by two straps."""
    model = Builder("Lap joint")
    for name, x in (("Left tie", -501), ("Right tie", 1)):
        model.element("IfcPlate", name, box((x, 0, -2), (x + 500, 40, 2)), material="S355")
    for name, z in (("Upper strap", 2.5), ("Lower strap", -5.5)):
        strap = model.element("IfcPlate", name, box((-46, 0, z), (46, 40, z + 3)), material="S355", tag="L1")
        glued(model, strap, ON_STEEL | {"BondThickness": length(0.5)}, ULS1={"N": force(24_000)})
    return model


def plated_beam() -> Builder:
    """A concrete beam with a steel plate under it, anchored over 600 mm."""
    model = Builder("Plated beam")
    model.element("IfcBeam", "Beam", box((0, -100, 0), (5000, 100, 350)), material="C30/37")
    plate = model.element("IfcPlate", "Soffit plate", box((250, -60, -6), (4750, 60, -1)), material="S235", tag="C1")
    joint = ON_STEEL | {"BondThickness": length(1), "BondLength": length(600), "PullOffStrength": stress(2.2)}
    glued(model, plate, joint, ULS1={"N": force(38_000), "NPermanent": force(18_000)})
    return model


def built_up_beam() -> Builder:
    """A T-section glued from two flats."""
    model = Builder("Built-up beam")
    model.element("IfcMember", "Web", box((0, -6, 0), (3000, 6, 160)), material="S235")
    flange = model.element("IfcMember", "Flange", box((0, -60, 160), (3000, 60, 172)), material="S235", tag="F1")
    glued(model, flange, ON_STEEL | {"BondThickness": length(0.3)}, ULS1={"V": force(9000)})
    return model


def samples() -> dict[str, str]:
    """The text of each file, by name."""
    models = {
        "clt-house.ifc": clt_house(),
        "clt-house-no-forces.ifc": clt_house(with_actions=False),
        "steel-girder.ifc": steel_girder(),
        "lap-joint.ifc": lap_joint(),
        "plated-beam.ifc": plated_beam(),
        "built-up-beam.ifc": built_up_beam(),
    }
    return {name: model.text() for name, model in models.items()} | {
        "bondplugin.toml": SETTINGS,
        "forces.csv": SCHEDULE,
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "ifc_samples")
    folder.mkdir(exist_ok=True)
    for file_name, text in samples().items():
        (folder / file_name).write_bytes(text.encode())
        print(f"Wrote {folder / file_name}")
