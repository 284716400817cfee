"""What run_freecad.py has FreeCAD do. A script that raises still exits 0 there, so the outcome goes into a file."""

import json
import os
import runpy
import time
import traceback
from pathlib import Path

import FreeCAD
import FreeCADGui
from nativeifc import ifc_import, ifc_tools

FOLDER = Path(os.environ["BONDPLUGIN_TEST_FOLDER"])
MACRO = str(FOLDER / "CheckBonds.FCMacro")
EXPECTED = json.loads((FOLDER / "expected.json").read_text())  # from the Python API, outside FreeCAD
check_document = runpy.run_path(MACRO)["check_document"]


def settle():
    """Let FreeCAD's timers run, as they would between a user's clicks."""
    for _ in range(6):
        time.sleep(0.05)
        FreeCADGui.updateGui()


def opened(name, *, locked=False, strategy=0, shapemode=1):
    document = FreeCAD.newDocument()
    options = {"strategy": strategy, "shapemode": shapemode, "switchwb": False, "singledoc": locked}
    ifc_import.insert(str(FOLDER / name), document.Name, silent=True, **options)
    settle()
    project = document if locked else next(item for item in document.Objects if hasattr(item, "IfcFilePath"))
    return document, project


def run_macro():
    runpy.run_path(MACRO, run_name="__main__")
    settle()


def colour(item):
    return "#" + "".join(f"{round(255 * part):02X}" for part in item.ViewObject.ShapeAppearance[0].DiffuseColor[:3])


def assert_shown(document, project, case):
    objects = {getattr(item, "GlobalId", ""): item for item in document.Objects}
    assert project.BondSummary == EXPECTED[case]["summary"]
    for key, (status, utilisation, shade) in EXPECTED[case]["connectors"].items():
        item = objects[key]
        assert (item.BondStatus, getattr(item, "BondUtilisation", None), colour(item)) == (status, utilisation, shade)
    members = [objects[key] for key in EXPECTED[case]["members"]]
    assert all(item.BondStatus and item.ViewObject.ShapeAppearance[0].Transparency > 0.5 for item in members)
    assert sum(hasattr(item, "BondStatus") for item in objects.values()) == len(EXPECTED[case]["connectors"]) + len(
        members
    )
    assert not project.Modified
    assert "Bond_Result" not in ifc_tools.get_ifcfile(project).to_string()


def assert_refused(document, words):
    try:
        check_document(document)
    except Exception as error:
        assert type(error).__name__ == "Refused" and words in str(error), repr(error)
    else:
        raise AssertionError("it was not refused")
    settle()
    assert not any(hasattr(item, "BondStatus") for item in document.Objects)


def test_a_closed_tree_gets_objects_properties_and_colours():
    document, project = opened("clt-house.ifc")
    run_macro()
    assert_shown(document, project, "house")
    document.recompute()
    settle()
    assert_shown(document, project, "house")
    if picture := os.environ.get("BONDPLUGIN_TEST_PICTURE"):
        view = FreeCADGui.ActiveDocument.ActiveView
        view.setAnimationEnabled(False)
        view.viewIsometric()
        view.fitAll()
        view.saveImage(picture, 1400, 1000, "White")


def test_a_locked_document_with_full_shapes_can_be_checked_twice():
    document, project = opened("clt-house.ifc", locked=True, strategy=2, shapemode=0)
    for _ in range(2):
        run_macro()
        assert_shown(document, project, "house")


def test_a_schedule_is_read_and_a_missing_one_leaves_no_old_result():
    document, project = opened("clt-house-no-forces.ifc")
    run_macro()
    assert_shown(document, project, "no forces")
    project.BondSchedule = str(FOLDER / "forces.csv")
    run_macro()
    assert_shown(document, project, "schedule")
    project.BondSchedule = str(FOLDER / "absent.csv")
    assert_refused(document, "absent.csv")
    shades = {shade for _, _, shade in EXPECTED["schedule"]["connectors"].values()}
    assert not shades & {colour(item) for item in document.Objects if hasattr(item.ViewObject, "ShapeAppearance")}


def test_names_stay_text_in_a_model_in_metres():
    document, project = opened("Träger & Söhne.ifc")
    run_macro()
    assert_shown(document, project, "names")
    assert any(
        '<script>alert(1)</script> Träger "A" & Söhne' in getattr(o, "BondMessage", "") for o in document.Objects
    )


def test_unsaved_changes_are_refused():
    document, project = opened("lap-joint.ifc")
    run_macro()
    assert_shown(document, project, "lap")
    next(item for item in document.Objects if item.Label == "Upper strap").Label = "Renamed"
    assert_refused(document, "Save the IFC file")


def test_a_document_with_no_ifc_is_refused():
    assert_refused(FreeCAD.newDocument(), "no IFC project")


outcomes = {}
for name, test in list(globals().items()):
    if name.startswith("test_"):
        try:
            test()
            outcomes[name] = ""
        except Exception:
            outcomes[name] = traceback.format_exc()
        for key in FreeCAD.listDocuments():
            FreeCAD.closeDocument(key)
(FOLDER / "outcomes.json").write_text(json.dumps({"version": ".".join(FreeCAD.Version()[:3]), "tests": outcomes}))
os._exit(0)  # closing the window could stop to ask a question
