"""A wall on a slab, with tees whose marks and forces a test chooses."""

from examples.ifc_builder import Builder, Frame, Solid, box, force
from examples.make_samples import ALONG_X, IN_TIMBER, panel, tee

TEXT = '<script>alert(1)</script> Träger "A" & Söhne'


def hold_downs(plates, *, name="Wall", combination="ULS1", joint=None, **options):
    """`plates` are marks and uplifts in kN: 10 passes, 60 fails, and None gives no actions. They stand 1 m apart."""
    model = Builder(name, **options)
    end = 1000 * len(plates) + 1000
    model.element("IfcSlab", "Slab", box((0, -1000, -200), (end, 1000, 0)), material="C25/30")
    panel(model, "IfcWall", "Wall", box((0, -75, 45), (end, 75, 2800)), [30] * 5, "vertical")
    for number, (mark, uplift) in enumerate(plates, 1):
        solid = Solid(tee(100), 280, Frame((1000 * number - 140, 0, 0), **ALONG_X))
        plate = model.element("IfcPlate", "Hold-down", solid, material="S355", tag=mark)
        model.properties(plate, "Bond_Joint", IN_TIMBER | (joint or {}))
        if uplift is not None:
            actions = {"N": force(1000 * uplift), "LoadDuration": "short", "Combination": combination}
            model.properties(plate, "Bond_Actions", actions)
    return model
