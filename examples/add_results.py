"""Checks an open IFC file, puts the results into it and reads them back: `python examples/add_results.py [MODEL]`.

Writes NAME.checked.ifc into the working folder.
"""

import sys
from pathlib import Path

import ifcopenshell
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.selector import filter_elements

import bondplugin

SAMPLE = Path(__file__).resolve().parent.parent / "ifc_samples" / "clt-house.ifc"


def main(path: Path) -> None:
    model = ifcopenshell.open(path)

    # An open file does not know its folder, so the settings beside it must be named.
    settings = path.with_name("bondplugin.toml")
    result = bondplugin.check(model, config=settings if settings.is_file() else None)  # changes nothing
    result.apply(model)  # adds Bond_Result, Bond_Checks and Bond_Summary

    # From here on it is plain IFC, which any tool can read.
    open_points = filter_elements(model, "IfcElement, Bond_Result.Status != NULL, Bond_Result.Status != PASS")
    for element in sorted(open_points, key=lambda element: element.id()):
        stored = get_pset(element, "Bond_Result")
        print(f"{element.GlobalId}  {element.Name}  {stored['Status']}  {stored['Message']}")
    model.write(f"{path.stem}.checked.ifc")
    print(result.summary)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else SAMPLE)
