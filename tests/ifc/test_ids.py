"""The IDS files are judged by IfcTester, and the templates by IfcOpenShell's own editor of property sets."""

import ifcopenshell
import ifcopenshell.api.pset
import pytest
from typer.testing import CliRunner

from bondplugin.cli import app
from bondplugin.ifc.reader import read_model
from bondplugin.model.fields import Family, Field, Quantity
from bondplugin.reports.ids import input_requirements
from bondplugin.session import Session
from examples.ifc_builder import SCHEMAS, force, length, temperature
from tests.ifc.reading import PLATE, entries, schema_errors, with_plate

ids = pytest.importorskip("ifctester.ids")

JOINT = {
    "Adhesive": "Purbond CR 421",
    "BondThickness": length(1),
    "Surface": "ground",
    "ServiceClass": 1,
    "Temperature": temperature(30),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ids") / "new"
    assert CliRunner().invoke(app, ["ids", str(folder)]).exit_code == 0
    return folder


def unmet(path, file):
    specifications = ids.open(str(path), validate=True)
    specifications.validate(file)
    return [item.name for item in specifications.specifications if not item.status]


def glued(schema="IFC4", loaded=True, **changes):
    model, plate = with_plate(schema=schema)
    values = {key: value for key, value in (JOINT | changes).items() if value is not None}
    model.element_type("IfcPlateType", "T", [plate], {"Bond_Joint": values})
    if loaded:
        model.properties(plate, "Bond_Actions_ULS1", N=force(4000), LoadDuration="short")
    return model, plate


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_complete_model_meets_the_inputs(folder, schema):
    assert unmet(folder / "bondplugin-inputs.ids", glued(schema, BondThickness="1 mm")[0].file()) == []


@pytest.mark.parametrize(
    "changes", [*({name: None} for name in JOINT), {"Surface": "oily"}, {"ServiceClass": 4}, {"loaded": False}]
)
def test_each_missing_or_unknown_input_is_noticed(folder, changes):
    assert unmet(folder / "bondplugin-inputs.ids", glued(**changes)[0].file())


def test_a_model_that_declares_nothing_meets_neither(folder):
    assert unmet(folder / "bondplugin-inputs.ids", with_plate()[0].file())
    assert unmet(folder / "bondplugin-pass.ids", with_plate()[0].file())


def test_a_welded_connector_needs_no_adhesive_and_a_schedule_may_bring_the_forces(tmp_path):
    assert CliRunner().invoke(app, ["ids", "-o", str(tmp_path / "office.ids"), "--no-actions"]).exit_code == 0
    model, plate = with_plate()
    model.properties(plate, "Bond_Joint", Fixing="welded")
    assert unmet(tmp_path / "office.ids", model.file()) == []


def test_the_inputs_of_a_plugin_are_demanded(tmp_path):
    rod = Family("rod", "Rod", (Field("Thread", Quantity.TEXT, 'Thread <M12> & "more"', required=True),))
    (tmp_path / "rod.ids").write_bytes(input_requirements([*Session.open().vocabulary.families.values(), rod]))
    assert unmet(tmp_path / "rod.ids", glued(JointType="rod")[0].file()) == ["Inputs of rod"]
    assert unmet(tmp_path / "rod.ids", glued(JointType="rod", Thread="M12")[0].file()) == []


@pytest.mark.parametrize(
    ("declared", "results", "met"),
    [
        (True, {"Bond_Result": "PASS"}, True),
        (True, {}, False),
        (True, {"Bond_Result": "NOT_CHECKED"}, False),
        (False, {"Bond_Result": "FAIL"}, False),  # declared by a rule or a schedule
        (False, {"Bond_Summary": "OUT_OF_RANGE"}, False),  # a joint line
        (False, {"Bond_Result": "PASS", "Bond_Summary": "FAIL"}, False),
    ],
)
def test_only_passes_meet_the_demand_for_a_pass(folder, declared, results, met):
    model, plate = glued()
    model.properties(plate, "Bond_Result", Status="PASS")
    other = model.element("IfcBuildingElementProxy", "Other", PLATE)
    if declared:
        model.properties(other, "Bond_Joint", JOINT)
    for name, status in results.items():
        model.properties(other, name, Status=status)
    assert (not unmet(folder / "bondplugin-pass.ids", model.file())) == met


def test_sets_made_from_the_templates_are_understood(folder):
    library = ifcopenshell.open(folder / "bondplugin-templates.ifc")
    assert schema_errors(library) == []
    templates = {item.Name: item for item in library.by_type("IfcPropertySetTemplate")}
    assert {"Layup", "Grade", "FaceGrain"} <= {item.Name for item in templates["Bond_Panel"].HasPropertyTemplates}
    file = with_plate(length_unit="m")[0].file()
    typed = {
        "Bond_Joint": {"BondThickness": 0.001, "Surface": ["ground"], "ServiceClass": [2]},
        "Bond_Actions": {"N": 4},
    }
    for name, values in typed.items():
        made = ifcopenshell.api.pset.add_pset(file, file.by_type("IfcPlate")[0], name)
        ifcopenshell.api.pset.edit_pset(file, made, properties=values, pset_template=templates[name])
    found = {name: entry.value for name, entry in entries(read_model(file)[0].parts[0]).items()}
    assert found == {"BondThickness": 1.0, "Surface": "ground", "ServiceClass": 2, "N": 4000.0}


@pytest.mark.parametrize("name", ["lap", "plate-on-concrete", "wall-floor", "web-panel", "built-up", "ridge"])
def test_the_reference_models_hold_the_inputs(folder, shared, name):
    found = unmet(folder / "bondplugin-inputs.ids", ifcopenshell.open(shared / "models" / f"{name}.ifc"))
    assert found == (["Each connector has design actions"] if name == "ridge" else [])  # R4 has none
