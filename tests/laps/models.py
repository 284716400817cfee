"""Small IFC models of the three families, in any pose and representation."""

import itertools

import numpy as np
from scipy.spatial.transform import Rotation

import bondplugin
from examples.ifc_builder import Builder, Frame, Solid, box, force, length, temperature
from tests.laps.joints import CONFIG

GLUED = {
    "Adhesive": "Epoxy", "BondThickness": length(0.5), "Surface": "blasted", "ServiceClass": 1,
    "Temperature": temperature(20),
}  # fmt: skip


class Model:
    """`tilt` turns every solid about x, y and z, in degrees. Forms and classes are used in turn."""

    def __init__(self, tilt=(0, 0, 0), forms=("extrusion",), classes=("IfcPlate",), **options):
        self.builder = Builder("laps", **options)
        self.rotation = Rotation.from_euler("xyz", tilt, degrees=True).as_matrix()
        self.forms, self.classes = itertools.cycle(forms), itertools.cycle(classes)

    def add(self, name, solid, material="S235"):
        frame = Frame(*(tuple((self.rotation @ np.array(vector, float)).tolist()) for vector in solid.frame))
        solid = solid._replace(frame=frame)
        return self.builder.element(next(self.classes), name, solid, material=material, form=next(self.forms))

    def block(self, name, x, y, z, material="S235"):
        return self.add(name, box(*zip(x, y, z, strict=True)), material)

    def declare(self, elements, actions, **inputs):
        self.builder.properties(elements, "Bond_Joint", GLUED | inputs)
        self.builder.properties(elements, "Bond_Actions", {name: force(value) for name, value in actions.items()})

    def check(self, **config):
        return bondplugin.check(self.builder.file(), config=CONFIG | config)

    def joint(self):
        (found,) = self.check().joints
        return found


def butt_joint(model, overlap=35, thicknesses=(3, 3), tip=None, gap=0.5, declared=True):
    """Two ties 40 × 3 and a strap on each face, or on one."""
    ties = [model.block(f"Tie {n}", x, (0, 40), (-1.5, 1.5)) for n, x in enumerate([(-401, -1), (1, 401)], 1)]
    straps, end = [], overlap + 1
    for side, t in zip((1, -1), thicknesses, strict=False):
        outer = [(end, t), (-end, t)] if tip is None else [(end, tip), (1, t), (-1, t), (-end, tip)]
        profile = [(-end, 0), (end, 0), *(point for point in outer if point[1])]
        frame = Frame((0, 40 if side > 0 else 0, side * (1.5 + gap)), z=(0, -side, 0))
        straps.append(model.add(f"Strap {len(straps) + 1}", Solid(profile, 40, frame)))
    if declared:
        model.declare(straps, {"N": 20e3})
    return straps, ties


def single_lap(model):
    first = model.block("Upper", (-200, 25), (0, 50), (0.5, 2.5))
    model.block("Lower", (0, 300), (0, 50), (-2, 0))
    model.declare(first, {"N": 2e3})


def plated_beam(model, gap=1, declared=True):
    beam = model.block("Beam", (0, 4000), (-75, 75), (0, 200), "C30/37")
    plate = model.block("Plate", (200, 3800), (-50, 50), (-gap - 5, -gap))
    if declared:
        model.declare(plate, {"N": 30e3, "NPermanent": 15e3}, BondLength=length(500))
    return [plate], [beam]


def tee(model, declared=True, **inputs):
    web = model.block("Web", (0, 2000), (-4, 4), (0, 100))
    flange = model.block("Flange", (0, 2000), (-50, 50), (100, 110))
    if declared:
        model.declare(flange, {"V": 2e3}, **inputs)
    return [flange], [web]


def ribbed_panel(model, ribs=(300,), width=600, panel=(), **inputs):
    deck = model.block("Deck", (0, 5000), (0, width), (300, 390), "CLT CL24h")
    model.builder.properties(deck, "Bond_Panel", {"Layup": "30-30-30", **dict(panel)})
    made = [model.block(f"Rib {y}", (0, 5000), (y - 50, y + 50), (0, 300), "GL24h") for y in ribs]
    model.declare(made, {"V": 10e3}, **inputs)
