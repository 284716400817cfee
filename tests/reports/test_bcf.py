"""BCF files, read back with the library. Expected places follow from how each model is built."""

import io
import math
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from bcf.bcfxml import load
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import bondplugin
from bondplugin.reports.bcf import write_bcf
from examples.ifc_builder import Builder, box
from examples.make_samples import panel
from tests.hosts.models import TEXT, hold_downs

SAMPLES = Path(__file__).resolve().parents[2] / "ifc_samples"
LEG = {"Width [mm]": 280, "Thickness [mm]": 5, "BondedDepth [mm]": 75, "Grade": "S355", "Fixing": "bonded"}


@pytest.fixture
def topics(tmp_path):
    def written(result):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.bcf"
        write_bcf(result, path)
        document = load(path)
        opened.append(document)
        assert document.version.version_id == "2.1"
        assert all(folder == handler.topic.guid for folder, handler in document.topics.items())
        return sorted(document.topics.values(), key=lambda handler: handler.topic.index)

    opened = []
    yield written
    for document in opened:
        document.close()


def check(plates, **options):
    return bondplugin.check(hold_downs(plates, **options).file())


def view(handler):
    (found,) = handler.viewpoints.values()
    return found


def camera(handler):
    lens = view(handler).visualization_info.perspective_camera
    return [np.array([v.x, v.y, v.z]) for v in (lens.camera_view_point, lens.camera_direction, lens.camera_up_vector)]


def orange(handler):
    red, _, blue = np.asarray(Image.open(io.BytesIO(view(handler).snapshot)).convert("RGB"), int).transpose(2, 0, 1)
    return (red > 100) & (blue == 0)


def schedule(path, **row):
    path.write_text(",".join(row) + "\n" + ",".join(map(str, row.values())) + "\n")
    return path


def test_a_topic_for_each_mark_that_does_not_pass_worst_first(topics):
    result = check([("A", 10), ("C", None), ("B", 60), ("B", 10), ("B", 70)])
    failing, lacking = topics(result)
    assert failing.topic.title.startswith("B: FAIL, ") and lacking.topic.title == "C: NOT_CHECKED"
    assert [(h.topic.topic_type, h.topic.topic_status) for h in (failing, lacking)] == [
        ("Error", "Open"),
        ("Warning", "Open"),
    ]
    assert "2 of 3 joints" in failing.topic.description and result.summary in failing.topic.description
    assert "No design actions" in lacking.topic.description
    assert set(view(failing).get_selected_guids()) == {joint.id for joint in result.joints if joint.status == "FAIL"}
    eye, ahead, _ = camera(failing)
    assert np.linalg.norm(np.cross((5, 0, 0.0725) - eye, ahead)) < 1e-3  # it looks at the fifth plate, the worst


@pytest.mark.parametrize(
    ("unit", "turn", "shift"), [("mm", 0, (0, 0, 0)), ("m", 90, (2.6e9, 1.2e9, 4e5)), ("foot", 37, (-5e4, 0, 3e3))]
)
def test_the_camera_is_close_in_metres_and_the_snapshot_shows_what_it_sees(topics, unit, turn, shift):
    result = check([("A", 60)], length_unit=unit, turn=turn, shift=shift)
    (handler,) = topics(result)
    eye, ahead, up = camera(handler)
    centre = np.add(shift, (1000 * math.cos(math.radians(turn)), 1000 * math.sin(math.radians(turn)), 72.5)) / 1000
    assert 0.3 < (centre - eye) @ ahead < 1 and np.linalg.norm(np.cross(centre - eye, ahead)) < 0.05
    assert up[2] > 0.5 and up @ ahead == pytest.approx(0, abs=1e-6) and eye[2] > shift[2] / 1000
    part = result.parts[result.joints[0].id]
    corners = (part.mesh.vertices @ part.placement[:3, :3].T + part.placement[:3, 3]) / 1000 - eye
    mask = orange(handler)
    focal = mask.shape[0] / 2 / math.tan(math.radians(45 / 2))  # a pinhole camera
    for axis, direction in enumerate((-up, np.cross(ahead, up))):
        places = mask.shape[axis] / 2 + focal * (corners @ direction) / (corners @ ahead)
        drawn = mask.nonzero()[axis]
        assert (drawn.min(), drawn.max()) == pytest.approx((places.min(), places.max()), abs=3)
    assert mask.mean() > 0.05


def test_ids_outlive_a_change_of_status_and_differ_between_projects(topics):
    def ids(plates, **options):
        return {h.topic.title[0]: (h.guid, view(h).guid) for h in topics(check(plates, **options))}

    first, later = ids([("A", 60), ("B", 60)]), ids([("C", 90), ("B", None), ("A", 70)])
    assert first == {mark: later[mark] for mark in "AB"} and len(set(later.values())) == 3
    assert ids([("A", 60)], name="Another wall")["A"] != first["A"]


@pytest.mark.parametrize(("text", "kept"), [(TEXT, TEXT), ("A\x01\x1bB", "A\ufffd\ufffdB"), ("../]]>木", "../]]>木")])
def test_users_text_stays_text(topics, tmp_path, text, kept):
    (handler,) = topics(check([(text, 60)], name=text))
    assert handler.topic.title.startswith(kept) and kept in handler.topic.description
    with zipfile.ZipFile(tmp_path / "0.bcf") as archive:
        assert not any(b"<script" in archive.read(name) or ".." in name for name in archive.namelist())


@settings(max_examples=15)
@given(st.text(st.characters(max_codepoint=0x2FF) | st.sampled_from("\ud800\uffff𝜏"), min_size=1, max_size=12))
def test_any_mark_gives_a_file_that_loads(tmp_path_factory, mark):
    result = check([("A", 60)])
    path = tmp_path_factory.mktemp("bcf") / "any.bcf"
    write_bcf(replace(result, joints=(replace(result.joints[0], mark=mark),)), path)
    with load(path) as document:
        (handler,) = document.topics.values()
        assert [c for c in mark if c.isalpha()] == [
            c for c in handler.topic.title.rpartition(": FAIL")[0] if c.isalpha()
        ]


def test_a_pass_on_the_engineers_word_is_shown_as_a_closed_topic(topics):
    config = {"verdicts": {"weakest_basis": "standard"}}
    ids = ", ".join(check([("A", 10), ("B", 60)]).joints[0].highest)
    model = hold_downs([("A", 10), ("B", 60)], joint={"VerifiedElsewhere": f"{ids}: report 24-117"}).file()
    failing, passing = topics(bondplugin.check(model, config=config))
    assert (failing.topic.topic_status, passing.topic.topic_status) == ("Open", "Closed")
    assert passing.topic.title.startswith("A: PASS") and "verified elsewhere" in passing.topic.title
    for handler in (failing, passing):
        assert "report 24-117" in handler.topic.description and "VerifiedElsewhere" in handler.topic.labels


def test_findings_get_topics_with_a_view_where_they_concern_an_element(topics, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("Mark,Load duration,N [kN]\nG1,short,5\nZ9,short,5\n")
    result = bondplugin.check(SAMPLES / "clt-house.ifc", schedule=path)
    found = [handler for handler in topics(result) if handler.topic.labels == ["Finding"]]
    assert [handler.topic.description.splitlines()[0] for handler in found] == list(result.findings)
    (stray,), (candidate,) = ([h for h in found if mark in h.topic.title] for mark in ("Z9", "G1"))
    assert not stray.viewpoints and view(candidate).snapshot
    assert {result.parts[key].tag for key in view(candidate).get_selected_guids()} == {"G1"}


def test_a_joint_line_selects_its_panels_and_is_drawn(topics, tmp_path):
    model = Builder("Splice")
    panels = [
        panel(model, "IfcWall", "W", box((x, 0, 0), (x + 2000, 90, 3000)), [30] * 3, "vertical") for x in (0, 2000)
    ]
    (line,) = bondplugin.scan(model.file()).candidates
    rows = schedule(tmp_path / "line.csv", GlobalId=line.id, **LEG, **{"Spacing [mm]": 600})
    (handler,) = topics(bondplugin.check(model.file(), schedule=rows))
    assert set(view(handler).get_selected_guids()) == {element.id for element in panels}
    (drawn,) = view(handler).visualization_info.lines.line
    assert sorted((end.x, end.z) for end in (drawn.start_point, drawn.end_point)) == [(2, 0), (2, 3)]
    picture = Image.open(io.BytesIO(view(handler).snapshot)).convert("RGB")
    assert picture.getpixel((picture.width // 2, picture.height // 2)) == (0x55, 0x55, 0x55)  # not checked


def test_the_header_names_the_model_and_its_project(topics, tmp_path):
    model = hold_downs([("A", 60)])
    (handler,) = topics(bondplugin.check(model.write(tmp_path / "wall.ifc")))
    project = model.file().by_type("IfcProject")[0].GlobalId
    assert [(file.filename, file.ifc_project) for file in handler.header.file] == [("wall.ifc", project)]


def test_a_schedule_alone_gives_topics_with_no_view(topics, tmp_path):
    rows = schedule(tmp_path / "alone.csv", Mark="S1", JointType="panel_splice", **LEG)
    (first,), (second,) = (topics(bondplugin.check(schedule=rows)) for _ in range(2))
    assert first.topic.title == "S1: NOT_CHECKED" and not first.viewpoints and first.guid == second.guid


def test_only_a_run_that_passes_has_no_topic(topics):
    assert topics(check([("A", 10)])) == []
    assert [handler.topic.title for handler in topics(check([]))] == ["No joint was checked"]


def test_a_fault_while_writing_keeps_the_earlier_file(tmp_path, monkeypatch):
    path = tmp_path / "kept.bcf"
    path.write_bytes(b"earlier")
    monkeypatch.setattr("bondplugin.reports.bcf.view_of", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_bcf(check([("A", 60)]), path)
    assert [(item.name, item.read_bytes()) for item in tmp_path.iterdir()] == [("kept.bcf", b"earlier")]


@pytest.mark.parametrize("absent", ["bcf", "PIL"])
def test_a_missing_extra_says_how_to_install_it(tmp_path, absent):
    code = f"import sys; sys.modules[{absent!r}] = None; from bondplugin.cli import main; main()"
    command = [sys.executable, "-c", code, "check", SAMPLES / "lap-joint.ifc", "-o", "out.ifc", "--bcf", "out.bcf"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and 'pip install ".[bcf]"' in done.stderr and not list(tmp_path.iterdir())
