import math
import os
import pickle
import subprocess
import sys
import zipfile

import ifcopenshell
import ifcopenshell.geom
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcopenshell.util.element import get_pset, get_psets

from bondplugin.errors import InputError
from bondplugin.ifc.reader import read_model
from bondplugin.ifc.units import KINDS
from bondplugin.ifc.writer import apply_sets, write_model
from bondplugin.model.fields import Quantity
from bondplugin.model.statements import Entry
from examples.ifc_builder import FORMS, SCHEMAS, Builder, Measure, Raw, box
from tests.ifc.reading import PLATE, read_text, schema_errors, with_plate

MEASURED = [Entry(quantity.name, 12.5, quantity) for quantity in (*KINDS, Quantity.NUMBER)]
RESULT = [Entry("Status", "PASS", Quantity.TEXT), Entry("Count", 3, Quantity.COUNT), Entry("Flag", True), *MEASURED]


def results(key, entries=RESULT):
    return {key: {"Bond_Result": entries, "Bond_Checks": [Entry("G1", 0.5, Quantity.NUMBER)]}}


def rewritten(source, sets, target, **options):
    write_model(read_model(source)[1], sets, target, **options)
    return target


def values(file):
    sets = get_psets(file.by_type("IfcPlate")[0])
    return {name: {key: value for key, value in found.items() if key != "id"} for name, found in sets.items()}


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("unit", "forces"), [("mm", True), ("foot", False)])
def test_results_are_valid_read_back_and_are_the_same_the_second_time(tmp_path, schema, unit, forces):
    model, plate = with_plate(schema=schema, length_unit=unit, force_units=forces)
    source = model.write(tmp_path / "in.ifc")
    first = rewritten(source, results(plate.id), tmp_path / "first.ifc")
    assert schema_errors(ifcopenshell.open(first)) == []
    assert read_model(first)[0].stored == {plate.id: pytest.approx({entry.name: entry.value for entry in RESULT})}
    assert rewritten(first, results(plate.id), tmp_path / "second.ifc").read_bytes() == first.read_bytes()
    assert rewritten(first, {}, tmp_path / "none.ifc").read_bytes() == source.read_bytes()

    file = model.file()
    count = len(file.entity_names())
    for _ in range(2):
        apply_sets(file, results(plate.id))
        assert values(file) == values(ifcopenshell.open(first))
        assert len(file.entity_names()) == len(ifcopenshell.open(first).entity_names())
    assert schema_errors(file) == []
    apply_sets(file, {})
    assert len(file.entity_names()) == count


def test_results_have_the_promised_types(tmp_path):
    model, plate = with_plate(schema="IFC2X3", force_units=False)
    file = ifcopenshell.open(rewritten(model.file(), results(plate.id), tmp_path / "out.ifc"))
    found = {item.Name: item for item in file.by_type("IfcPropertySingleValue")}
    types = [found[name].NominalValue.is_a() for name in ("NUMBER", "Count", "Status", "FORCE_PER_LENGTH")]
    assert types == ["IfcRatioMeasure", "IfcInteger", "IfcLabel", "IfcLinearStiffnessMeasure"]
    assert found["FORCE_PER_LENGTH"].Unit.UnitType == "LINEARSTIFFNESSUNIT"


def test_an_old_schema_with_no_owner_history_gets_one_that_goes_with_the_results(tmp_path):
    model, plate = with_plate(schema="IFC2X3")
    source = tmp_path / "in.ifc"
    source.write_text(model.text().replace("',#5,", "',$,"))
    out = rewritten(source, results(plate.id), tmp_path / "out.ifc")
    assert len(schema_errors(ifcopenshell.open(out))) == len(schema_errors(ifcopenshell.open(source)))
    assert rewritten(out, {}, out).read_bytes() == source.read_bytes()


@settings(max_examples=20)
@given(text=st.text(st.sampled_from("ab '\\\";#1=()/*\n\täß€😀<&>SX02"), min_size=1, max_size=30).filter(str.strip))
def test_any_text_stays_text(tmp_path_factory, text):
    model, plate = with_plate()
    source = model.write(tmp_path_factory.mktemp("text") / "in.ifc")
    sets = results(plate.id, [Entry("Message", text), Entry("Long", text * 300), Entry("Ratio", math.inf)])
    out = rewritten(source, sets, source.with_name("out.ifc"))
    assert values(ifcopenshell.open(out))["Bond_Result"] == {"Message": text, "Long": text * 300, "Ratio": "inf"}
    assert rewritten(out, {}, out).read_bytes() == source.read_bytes()


def test_results_that_a_cad_program_rearranged_are_replaced_and_the_rest_is_kept(tmp_path):
    model, plate = with_plate()
    common = model.add("IfcPropertySingleValue", "Status", None, Measure("IfcLabel", "old"))
    theirs, old = model.property_set("Theirs", {"Status": common}), model.property_set("BOND RESULT", {"S": common})
    both = Measure("IfcPropertySetDefinitionSet", [theirs, old, model.property_set("More", {"A": 1})])
    model.rooted("IfcRelDefinesByProperties", RelatedObjects=[plate], RelatingPropertyDefinition=both)
    model.element_type("IfcPlateType", "T (#1)", [plate], {"Bond_Summary": {"Status": "PASS"}})
    applied = model.file()
    apply_sets(applied, results(plate.id))
    written = ifcopenshell.open(rewritten(model.write(tmp_path / "in.ifc"), results(plate.id), tmp_path / "out.ifc"))
    for file in (written, applied):
        assert sorted(values(file)) == ["Bond_Checks", "Bond_Result", "More", "Theirs"]
        assert len(file.by_type("IfcPropertySet")) == 4
        assert values(file)["Theirs"] == {"Status": "old"}
        assert schema_errors(file) == []


def test_what_the_parser_drops_stays_and_its_numbers_are_not_reused(tmp_path):
    model, plate = with_plate()
    last = model.text().count("\n#")
    extra = f"#{last + 1}=IFCFUTURE('Träger');\n/* note; #5=X */\n#{last + 2}=IFCPOLYLINE((#{last + 4}));\n"
    text = model.text().replace("ENDSEC;\nEND", f"{extra}ENDSEC;\nEND").replace("\n", "\r\n")
    write_model(read_text(tmp_path, text)[1], results(plate.id), out := tmp_path / "out.ifc")
    assert out.read_bytes().startswith(text[: text.rindex("ENDSEC")].encode())
    assert f"#{last + 4}=".encode() not in out.read_bytes()
    assert out.read_bytes().count(b"\n") == out.read_bytes().count(b"\r\n")
    assert rewritten(out, {}, out).read_bytes() == text.encode()


def test_an_archive_keeps_its_other_files(tmp_path):
    model, plate = with_plate()
    with zipfile.ZipFile(tmp_path / "in.ifczip", "w") as archive:
        archive.writestr("textures/oak.png", b"picture")
        archive.writestr("House.IFC", model.text())
    out = rewritten(tmp_path / "in.ifczip", results(plate.id), tmp_path / "out.ifcZIP")
    assert zipfile.ZipFile(out).read("textures/oak.png") == b"picture"
    assert values(ifcopenshell.open(out))["Bond_Checks"] == {"G1": 0.5}
    assert rewritten(out, results(plate.id), tmp_path / "again.ifczip").read_bytes() == out.read_bytes()
    assert rewritten(out, {}, tmp_path / "plain.ifc").read_text() == model.text()


def test_each_holder_of_one_global_id_gets_its_own_result(tmp_path):
    model, plate = with_plate()
    model.element("IfcPlate", "Twin", PLATE, GlobalId=plate.id)
    found, document = read_text(tmp_path, model.text())
    assert [part.id for part in found.parts] == [plate.id, f"{plate.id}~2"]
    assert "used twice" in found.messages[0].text
    sets = {part.id: {"Bond_Result": [Entry("Status", part.name)]} for part in found.parts}
    write_model(document, sets, tmp_path / "out.ifc")
    file = ifcopenshell.open(tmp_path / "out.ifc")
    assert [get_pset(item, "Bond_Result", "Status") for item in file.by_type("IfcPlate")] == ["Plate", "Twin"]


def test_a_document_travels_light_and_notices_a_changed_file(tmp_path):
    model, plate = with_plate()
    document = read_text(tmp_path, model.text())[1]
    sent = pickle.dumps(document)
    assert len(sent) < len(model.text())
    (tmp_path / "model.ifc").write_text(model.text().replace("S355", "S235"))
    with pytest.raises(InputError, match="has changed"):
        write_model(pickle.loads(sent), results(plate.id), tmp_path / "out.ifc")
    assert os.listdir(tmp_path) == ["model.ifc"]


def test_results_of_another_model_are_refused_before_anything_changes():
    model, plate = with_plate()
    file = model.file()
    apply_sets(file, results(plate.id))
    before = file.to_string()
    with pytest.raises(InputError, match="no element"):
        apply_sets(file, results("another"))
    assert file.to_string() == before


WRITE_IN_PLACE = """
import os, resource, signal, sys
from bondplugin.ifc.reader import read_model
from bondplugin.ifc.writer import write_model
model, document = read_model(sys.argv[1])
{}
write_model(document, {{}}, sys.argv[1])
"""


@pytest.mark.skipif(os.name != "posix", reason="needs signals and limits on the size of files")
@pytest.mark.parametrize(
    ("mishap", "sign"),
    [
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))", "Cannot write"),
        ("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)", ""),
    ],
)
def test_a_full_disk_or_a_kill_leaves_the_input_whole(tmp_path, mishap, sign):
    model, plate = with_plate()
    model.properties(plate, "Bond_Result", Status="PASS")
    source = model.write(tmp_path / "in.ifc")
    run = subprocess.run([sys.executable, "-c", WRITE_IN_PLACE.format(mishap), source], capture_output=True, text=True)
    assert run.returncode == (1 if sign else -9)
    assert sign in run.stderr
    assert source.read_text() == model.text()
    assert [name for name in os.listdir(tmp_path) if sign or not name.endswith(".tmp")] == ["in.ifc"]


def shown(file):
    """The colours that IfcOpenShell's mesher gives each element, by its name."""
    settings, found = ifcopenshell.geom.settings(), {}
    settings.set("apply-default-materials", False)
    for shape in ifcopenshell.geom.iterator(settings, file):
        styles = [shape.geometry.materials[index] for index in set(shape.geometry.material_ids) if index >= 0]
        found[shape.name] = {"#" + bytes(round(255 * c) for c in style.diffuse.components).hex() for style in styles}
    return found


@pytest.mark.parametrize("schema", SCHEMAS)
def test_colours_show_on_shared_mapped_and_styled_geometry_and_on_nothing_else(tmp_path, schema):
    model, colours = Builder(schema=schema), {}
    green = model.add("IfcSurfaceStyleShading", model.add("IfcColourRgb", None, 0.0, 1.0, 0.0))
    style = model.add("IfcSurfaceStyle", None, Raw(".BOTH."), [green])
    style = model.add("IfcPresentationStyleAssignment", [style]) if schema == "IFC2X3" else style
    solid = model._extrusion(box((0, 0, 0), (9, 9, 9)))
    model.add("IfcStyledItem", solid, [style])
    shape = model.shape([solid], "SweptSolid")
    for colour in ("#ff8800", "#0044ff", None):
        made = [model.element("IfcPlate", f"{form} {colour}", PLATE, form=form) for form in FORMS]
        made.append(model.element("IfcPlate", f"styled {colour}", Representation=shape))
        colours |= {element.id: colour for element in made if colour}
    source = model.write(tmp_path / "in.ifc")
    out = rewritten(source, {}, tmp_path / "out.ifc", colours=colours)
    before = shown(ifcopenshell.open(source))
    assert before["styled None"] == {"#00ff00"}
    expected = {name: old if name.endswith("None") else {name.split()[1]} for name, old in before.items()}
    assert shown(ifcopenshell.open(out)) == expected
    assert set(schema_errors(ifcopenshell.open(out))) <= set(schema_errors(ifcopenshell.open(source)))
    again = rewritten(out, {}, tmp_path / "again.ifc", colours=dict.fromkeys(colours, "#101010"))
    assert shown(ifcopenshell.open(again))["mapped #ff8800"] == {"#101010"}
    assert shown(ifcopenshell.open(again))["mapped None"] == before["mapped None"]
