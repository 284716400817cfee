"""Files as they reach us: damaged, edited by hand, zipped or built to exhaust a machine."""

import codecs
import contextlib
import io
import os
import re
import subprocess
import sys
import zipfile

import ifcopenshell
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondplugin import limits
from bondplugin.errors import InputError
from bondplugin.ifc.reader import read_model
from bondplugin.ifc.writer import write_model
from bondplugin.model.statements import Entry
from examples.ifc_builder import Builder, force
from tests.ifc.reading import PLATE, entries, named, read, read_text, with_plate


def loaded(**options):
    model, plate = with_plate(**options)
    model.properties(plate, "Bond_Joint", Adhesive="PUR")
    model.properties(plate, "Bond_Actions", N=force(4000), Vy=force(7000))
    model.element("IfcBeam", "Beam", PLATE)
    return model.text()


TEXT = loaded()


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("Mark;N\nR1;4", "not an IFC file"),
        (b"\x89PNG\0\0", "not an IFC file"),
        ("<?xml version='1.0'?><ifcXML/>", "is XML"),
        (TEXT + TEXT[:900], "cut short"),
        (TEXT + TEXT, "more than one model"),
        (TEXT.replace("'IFC4'", "'IFC4X1'"), "schema IFC4X1; we read IFC2X3, IFC4 and IFC4X3"),
        (TEXT.replace("FILE_SCHEMA", "FILE_SHAME"), "names no schema"),
        (TEXT.replace("'IFC4'", "'IFC4X3_RC1'").replace("IFCBEAM(", "IFCBEAMSTANDARDCASE("), "would lose 1"),
        (TEXT.replace("(4.)", "(1.E999)"), "cannot be read from entity #"),
        (TEXT.replace(".LENGTHUNIT.", ".MASSUNIT."), "unit of length"),
        (TEXT.replace(".MILLI.", ".MILI."), "unit of length"),
        (TEXT.replace(".PLANEANGLEUNIT.,$,.RADIAN.", ".LENGTHUNIT.,$,.METRE."), "unit of length"),
        (zipped(a_ifc=TEXT)[:-30], "damaged or locked zip"),
        (zipped(a_ifc=TEXT, b_ifc=TEXT), "holds 2 .ifc files"),
        (zipped(a_ifc=TEXT[:-40]), "cut short"),
    ],
    ids=lambda value: value if len(value) < 50 and isinstance(value, str) else "",
)
def test_an_unusable_file_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path, content)


@given(end=st.integers(1, len(TEXT) - 2))
def test_a_file_cut_anywhere_is_refused(tmp_path_factory, end):
    with pytest.raises(InputError):
        read_text(tmp_path_factory.mktemp("cut"), TEXT[:end])


RAW = TEXT.replace("'Beam'", "'Träger'")


@pytest.mark.parametrize(
    "content",
    [
        RAW.encode(),
        RAW.encode("latin-1"),
        RAW.encode("utf-16"),
        codecs.BOM_UTF8 + RAW.encode(),
        "\r\n" + RAW.replace("\n", "\r\n") + "/* ENDSEC; */\x1a",
        RAW.replace("\n", ""),
        RAW.replace("=IFC", " = IFC").replace("DATA;", "DATA; /* it's #1=a; */"),
        RAW.replace("ä", r"\X2\00e4\X0" + "\\"),
        RAW.replace("ä", r"\S\d"),
        loaded(schema="IFC4X3").replace("_ADD2", "").replace("'Beam'", "'Träger'"),
        RAW.replace("'IFC4'", "'ifc4_add2'"),
        zipped(a_ifc=RAW),
    ],
    ids=range(12),
)
def test_other_spellings_read_as_the_clean_file_does(tmp_path, content):
    model, document = read_text(tmp_path, content)
    assert list(named(model)) == ["Plate", "Träger"]
    assert entries(model.parts[0])["N"].value == 4000
    assert model.messages == ()
    write_model(document, {model.parts[0].id: {"Bond_Result": [Entry("Status", "PASS")]}}, tmp_path / "out.ifc")
    again = read_model(tmp_path / "out.ifc")[0]
    assert (list(named(again)), len(again.stored)) == (["Plate", "Träger"], 1)


@pytest.mark.parametrize(
    ("written", "meant"),
    [(r"C:\x\Roof", r"C:\x\Roof"), ("\\X2\\D83DDE00\\X0\\", "😀"), (r"\S\' 3", "§ 3"), ("a=#5;", "a=#5;")],
)
def test_text_that_would_stop_the_parser(tmp_path, written, meant):
    model = read_text(tmp_path, TEXT.replace("'Plate'", f"'{written}'"))[0]
    assert (list(named(model)), model.messages) == ([meant, "Beam"], ())


VY = re.search(r"#(\d+)=IFCPROPERTYSINGLEVALUE\('Vy'", TEXT)[1]
SET = int(VY) + 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("IFCFORCEMEASURE(7.)", "IFCFORCEMEASURE(7,5)"),
        ("IFCFORCEMEASURE(7.)", "IFCFORCEMEASURE(NAN)"),
        ("IFCFORCEMEASURE(7.)", "IFCKRAFT(7.)"),
        (f"#{VY}=IFCPROPERTYSINGLEVALUE", f"#{VY}=IFCPROPERTYVALUE"),
        (f"#{VY}=", "#900="),
        (f"#{VY}=", f"#{int(VY) - 1}="),
        (f"#{SET}=", "#900="),
        (f"#{SET + 1}=IFCRELDEFINESBYPROPERTIES", f"#{SET + 1}=IFCRELDEFINESBYPROPS"),
        (f"#{SET + 1}=", f"#{SET + 2}="),
        (".KILO.", ".KILLO."),
    ],
)
def test_a_force_never_vanishes_or_changes_in_silence(tmp_path, old, new):
    model = read_text(tmp_path, TEXT.replace(old, new))[0]
    assert any(entry.problem for item in model.parts[0].property_sets for entry in item.entries)
    assert model.messages


def test_a_dropped_element_is_a_finding(tmp_path):
    model = read_text(tmp_path, TEXT.replace("IFCBEAM(", "IFCGIRDER("))[0]
    assert list(named(model)) == ["Plate"]
    assert model.messages[0].finding
    assert "IFCGIRDER" in model.messages[0].text


TOKENS = re.findall(r"#\d+|'[^']*'|[\w.$*-]+|.", TEXT, re.DOTALL)
WRONG = ["", "$", "*", "(", ")", "()", ",", ";", "'", "#1", "#7", "#20", "#45", "#999", "0.", "-1", "'x'", ".T.", "\\"]


@settings(max_examples=120)
@given(st.lists(st.tuples(st.sampled_from(range(len(TOKENS))), st.sampled_from(WRONG)), min_size=1, max_size=2))
def test_no_slip_of_the_hand_gives_a_traceback(tmp_path_factory, slips):
    tokens = list(TOKENS)
    for position, wrong in slips:
        tokens[position] = wrong
    folder = tmp_path_factory.mktemp("slip")
    with contextlib.suppress(InputError):
        document = read_text(folder, "".join(tokens))[1]
        write_model(document, {}, folder / "out.ifc")
        assert (folder / "out.ifc").read_text() == "".join(tokens)


def test_a_model_above_the_limit_is_refused_zipped_or_not(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MODEL_BYTES", len(TEXT) - 1)
    for content in (TEXT, zipped(a_ifc=TEXT)):
        with pytest.raises(InputError, match="above the limit"):
            read_text(tmp_path, content)


CAPPED = """
import resource, sys
from bondplugin.errors import InputError
from bondplugin.ifc.reader import read_model
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in sys.argv[1:]:
    try:
        print(*(message.text for message in read_model(path, selectors=["location=Roof"])[0].messages))
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs limits on memory")
def test_hostile_sizes_end_in_a_message_under_a_cap_on_memory_and_time(tmp_path):
    with (tmp_path / "huge.ifc").open("wb") as sparse:
        sparse.truncate(limits.MAX_MODEL_BYTES + 1)
    bomb = bytearray(zipped(a_ifc=TEXT))
    size = bomb.rindex(b"PK\1\2") + 24
    bomb[size : size + 4] = (limits.MAX_MODEL_BYTES + 1).to_bytes(4, "little")
    (tmp_path / "bomb.ifczip").write_bytes(bomb)

    doubling = Builder()
    items = [doubling._extrusion(PLATE)]
    for _ in range(40):
        body = doubling.add("IfcShapeRepresentation", doubling.context, "Body", "MappedRepresentation", items)
        source = doubling.add("IfcRepresentationMap", doubling._origin, body)
        target = doubling.add("IfcCartesianTransformationOperator3D", LocalOrigin=doubling._point((0, 0, 1)))
        items = [doubling.add("IfcMappedItem", source, target) for _ in range(2)]
    doubling.element("IfcPlate", "P", Representation=doubling.shape(items, "MappedRepresentation"))

    ring, plate = with_plate()
    ring.opening(plate, PLATE._replace(depth=9))
    ring.rooted("IfcRelAggregates", RelatingObject=plate, RelatedObjects=[ring.assembly("A", [plate])])

    paths = [tmp_path / "huge.ifc", tmp_path / "bomb.ifczip"]
    paths += [doubling.write(tmp_path / "doubling.ifc"), ring.write(tmp_path / "ring.ifc")]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, env=environment)
    assert run.stderr == ""
    causes = ["above the limit", "once unzipped", "beyond the limits", "contain themselves"]
    assert [cause in line for cause, line in zip(causes, run.stdout.splitlines(), strict=True)] == [True] * 4


def test_an_open_file_is_left_as_it_was():
    file = ifcopenshell.file.from_string(TEXT)
    before = file.to_string()
    assert len(read_model(file)[0].parts) == 2
    assert file.to_string() == before


def test_an_analysis_model_says_what_it_is():
    model = Builder()
    model.rooted("IfcStructuralCurveMember", "Bar")
    assert "only an analysis model" in read(model).messages[0].text
