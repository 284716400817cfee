"""Two floor panels, spliced by a row of plates 280 x 5 that reach 75 mm into each."""

from examples.ifc_builder import Builder, box, force

GLUE = {
    "Adhesive": "Purbond CR 421",
    "BondThickness [mm]": 1,
    "Surface": "ground",
    "ServiceClass": 1,
    "Temperature [°C]": 30,
}
SHEAR = {"Combination": "ULS1", "LoadDuration": "short", "Vy [kN]": 12}
TRUST = {"verdicts": {"trust": "schedule"}}


def splice(folder, marks=("A", "A", "B"), *, declared=False, material="S355", shear=12e3):
    """Returns the file and the plates' GlobalIds."""
    model = Builder("splice")
    for name, y in (("Floor 1", -2005), ("Floor 2", 5)):
        model.element("IfcSlab", name, box((0, y, 0), (2400, y + 2000, 90)), material=model.layers([30, 30, 30]))
    plates = [
        model.element("IfcPlate", "Plate", box((x, -80, 42.5), (x + 280, 80, 47.5)), material=material, tag=mark)
        for mark, x in zip(marks, (260, 1060, 1860), strict=False)
    ]
    if declared:
        model.properties(plates, "Bond_Joint", GLUE)
        model.properties(plates, "Bond_Actions_ULS1", Vy=force(shear), LoadDuration="short")
        model.properties(plates, "Bond_Actions_ULS2", N=force(1125), LoadDuration="permanent")
    model.write(folder / "splice.ifc")
    return folder / "splice.ifc", [plate.id for plate in plates]
