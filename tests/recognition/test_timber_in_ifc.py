"""Each type keeps its verdict however the IFC file is written. The reference is the plainest file of the same joint."""

from functools import cache

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import bondplugin
from examples.ifc_builder import FORMS, LENGTH_UNITS, SCHEMAS, Builder, Frame, Solid, box, circle, force, length
from tests.recognition.details import fold_sections

PANEL_CLASSES = ("IfcWall", "IfcSlab", "IfcPlate", "IfcMember", "IfcBuildingElementPart", "IfcBuildingElementProxy")
PLATE_CLASSES = ("IfcPlate", "IfcDiscreteAccessory", "IfcMember", "IfcFastener", "IfcBuildingElementProxy")
GLUE = {"Adhesive": "Purbond CR 421", "Surface": "ground", "SlotGrain": "end", "ServiceClass": 1}
GLUE |= {"BondThickness": length(1), "Temperature": "30 °C"}
AXIAL = {"N": force(4000), "Vy": force(6000), "Vz": force(300)}


def along_y(section, start, depth):
    return Solid(section.exterior.coords[:-1], depth, Frame((0, start + depth, 0), (0, -1, 0)))


def folded(slopes, actions, **sizes):
    panels, bent = fold_sections(slopes, **sizes)
    slots = [along_y(bent.buffer(1, join_style="mitre"), y - 1, 282) for y in (460, 1060)]
    plates = [along_y(bent, y, 280) for y in (460, 1060)]
    return [along_y(panel, 0, 1800) for panel in panels], "CLT CL24h", plates, slots, actions


def upright(outline, y, thickness, holes=()):
    return Solid(outline, thickness, Frame((0, y + thickness / 2, 0), (0, -1, 0)), tuple(holes))


def rectangle(*bounds):
    return shapely.box(*bounds).exterior.coords[:-1]


def wall_floor(y=0.0, top=145):
    door = (shapely.box(0, 45, 3000, 2800) - shapely.box(1900, 0, 2700, 2100)).exterior.coords[:-1]
    holes = [circle(8, (x, 105), 12) for x in (620, 700, 780)] if top > 120 else []
    plates = [upright(rectangle(560, 0, 840, top), y, 5, holes)]
    return [upright(door, 0, 90)], "CLT CL24h", plates, [box((559, -3.5, 0), (841, 3.5, 146))], AXIAL


def beam_end(y=0.0, tip=120):
    plates = [upright(rectangle(-60, 200, tip, 400), y, 8)]
    return [upright(rectangle(0, 0, 5000, 600), 0, 120)], "GL24h", plates, [box((-9, -5, 199), (121, 5, 401))], AXIAL


HINGE = {"H": force(4000), "Q": force(500), "T": force(9000)}
JOINTS = {
    "wall": ("wall_floor", wall_floor()),
    "ridge": ("folded_plate", folded((40, 20), HINGE)),
    "valley": ("folded_plate", folded((-20, -20), HINGE, radius=8)),
    "splice": ("panel_splice", folded((0, 0), AXIAL, gap=10)),
    "beam": ("glued_in_plate", beam_end()),
}
MISSES = {
    "on a wall's face": wall_floor(y=47.5),
    "20 mm off a wall's face": wall_floor(y=67.5),
    "20 mm short of a wall": wall_floor(top=25),
    "on a beam's side": beam_end(y=64),
    "20 mm short of a beam": beam_end(tip=-20),
}

files = st.fixed_dictionaries(
    {
        "schema": st.sampled_from(SCHEMAS),
        "length_unit": st.sampled_from(sorted(LENGTH_UNITS)),
        "turn": st.floats(0, 360),
        "shift": st.sampled_from([(0, 0, 0), (-12_345.6, 7_890.1, 3_000), (2.6e9, 1.2e9, 450e3)]),
    }
)
habits = st.fixed_dictionaries(
    {
        "panel_class": st.sampled_from(PANEL_CLASSES),
        "plate_class": st.sampled_from(PLATE_CLASSES),
        "panel_form": st.sampled_from(FORMS),
        "plate_form": st.sampled_from(FORMS),
        "cut": st.booleans(),
    }
)


def checked(detail, *, panel_class, plate_class, panel_form, plate_form, cut, **file):
    members, material, plates, slots, actions = detail
    model = Builder(**file)
    if members[0].frame.origin[1] == 45:
        model.element("IfcSlab", "Slab", box((-500, -900, -200), (3500, 900, 0)), material="C30/37")
    for solid in members:
        member = model.element(panel_class, "Member", solid, material=material, form=panel_form)
        if material.startswith("CLT"):
            model.properties(member, "Bond_Panel", Layup="30-30-30")
        for slot in slots if cut else ():
            model.opening(member, slot)
    for number, solid in enumerate(plates):
        plate = model.element(plate_class, f"P{number}", solid, material="S355J2", form=plate_form)
        model.properties(plate, "Bond_Joint", GLUE)
        model.properties(plate, "Bond_Actions", actions, LoadDuration="short")
    return sorted(bondplugin.check(model.file()).joints, key=lambda joint: joint.mark)


@cache
def plainest(name):
    forms = {"panel_form": "extrusion", "plate_form": "extrusion"}
    return checked(JOINTS[name][1], panel_class="IfcWall", plate_class="IfcPlate", cut=False, **forms)


@settings(max_examples=8)
@pytest.mark.parametrize("name", JOINTS)
@given(file=files, habit=habits)
def test_type_and_utilisation_do_not_depend_on_the_file(name, file, habit):
    kind, detail = JOINTS[name]
    joints = checked(detail, **habit, **file)
    assert [(joint.type, joint.status) for joint in joints] == [(kind, "PASS")] * len(detail[2])
    expected = [joint.utilisation for joint in plainest(name)]
    assert [joint.utilisation for joint in joints] == pytest.approx(expected, rel=0.01)


@settings(max_examples=5)
@pytest.mark.parametrize("name", MISSES)
@given(file=files, habit=habits)
def test_near_misses_are_never_checked_as_glued_in(name, file, habit):
    (joint,) = checked(MISSES[name], **habit, **file)
    assert joint.type not in {kind for kind, _ in JOINTS.values()}
    assert joint.status != "PASS"


def test_a_schedule_row_makes_a_joint_line_checkable(tmp_path):
    """Against the same ridge with its plates modelled."""
    model = Builder()
    for solid in JOINTS["ridge"][1][0]:
        model.properties(model.element("IfcSlab", "Roof", solid, material="CLT CL24h"), "Bond_Panel", Layup="30-30-30")
    (line,) = bondplugin.scan(model.file()).candidates
    assert line.geometry == pytest.approx({"length": 1800, "fold_angle": 60})
    row = {"GlobalId": line.id, "Width [mm]": 280, "Thickness [mm]": 5, "BondedDepth [mm]": 75, "FreeLength [mm]": 20}
    row |= {"Spacing [mm]": 600, "Grade": "S355", **GLUE, "BondThickness": "1 mm", "LoadDuration": "short"}
    row |= {"H [kN]": 4, "Q [kN]": 0.5, "T [kN]": 9}
    schedule = tmp_path / "lines.csv"
    schedule.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n", encoding="utf-8")
    (joint,) = bondplugin.check(model.file(), schedule=schedule).joints
    assert (joint.status, joint.utilisation) == ("PASS", pytest.approx(plainest("ridge")[0].utilisation, rel=1e-3))
