"""What must never pass, and how the slot and the timber are read. Limits are those of docs/glued-in-plates.md."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from bondplugin.connections.glued_in_plates.leg import layers_at_slot
from bondplugin.errors import InputError
from bondplugin.materials.timber import find_timber
from tests.glued_in_plates.joints import GLULAM, PERFORATED, WALL, plate, ridge, row, says, splice, wall

LIGHT = {wall: {"N": 10.0}, ridge: {"H": 10.0}, splice: {"Vy": 10.0}, plate: {"N": 10.0}}
GENEROUS = {"approvals": {"A": {"f_along_k": 9, "f_across_k": 9}}}


@pytest.mark.parametrize("make", LIGHT)
@pytest.mark.parametrize(
    "change",
    [
        {"Surface": "untreated"},
        {"Grade": "AlZnMgCu1.5"},
        {"Grade": "EN AW-6082"},
        {"Grade": "Aluminium"},
        {"Material": "aluminium"},
        {"Grade": "S235JR galvanised"},
        {"ServiceClass": 3},
        {"Temperature": 60.1},
        {"Temperature": 31, "Adhesive": "Elantech ADH 90.91"},
        {"Eccentricity": -1},
    ],
    ids=str,
)
def test_never_passes(make, change):
    assert make(LIGHT[make]).status == "PASS"
    assert make(LIGHT[make], **change).status == "OUT_OF_RANGE"
    excused = {"Approval": "A", "config": GENEROUS, "VerifiedElsewhere": "E1, E2, E3, E4, G1: trust me"}
    assert make(LIGHT[make], **change, **excused).status == "OUT_OF_RANGE"


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("Temperature", 60, 61),
        ("ServiceClass", 2, 3),
        ("BondThickness", 0.5, 0.4),
        ("BondThickness", 2, 2.1),
        ("BondedDepth", 50, 49),
        ("BondedDepth", 250, 251),
        ("Layup", "30-23-30", "30-22-30"),
        ("Layup", "17-25-17", "16-25-16"),
        ("CornerDistance", 240, 239),
        ("OpeningDistance", 240, 239),
        ("Spacing", 380, 379),
        ("NeighbourSpacing", 380, 379),
        ("TimberDepth", 250, 249),
        ("FreeLength", 244, 245),
    ],
)
def test_both_sides_of_each_gate(name, inside, outside):
    assert wall({"N": 10.0}, **{name: inside}).status == "PASS"
    assert wall({"N": 10.0}, **{name: outside}).status == "OUT_OF_RANGE"


@pytest.mark.parametrize("name", sorted({*WALL, "AnchorDistance", "AnchorOffset"} - {"SlotGrain", "FreeLength"}))
def test_a_missing_input_is_named(name):
    result = wall(**{name: None})
    assert result.status == "NOT_CHECKED" and name in result.message


@pytest.mark.parametrize("change", [{"Temperature": 61}, {"ServiceClass": 3}, {"Surface": "untreated"}], ids=str)
def test_one_leg_can_put_the_joint_out_of_range(change):
    assert ridge({"H": 10.0}, pieces=[{}, {}]).status == "PASS"
    assert ridge({"H": 10.0}, pieces=[{}, change]).status == "OUT_OF_RANGE"


def test_a_breach_stands_when_other_inputs_of_its_gate_are_missing():
    assert wall({"N": 10.0}, BondedDepth=300, Layup=None).status == "OUT_OF_RANGE"


@pytest.mark.parametrize(
    ("grade", "status"),
    [("S355J2+Z25", "PASS"), ("S355 unverzinkt", "PASS"), ("S355 non-coated", "PASS"), ("S355+Z275", "OUT_OF_RANGE")],
)
def test_only_a_coating_is_refused(grade, status):
    assert wall(Grade=grade).status == status


def test_an_approval_widens_the_depths_only_for_all_of_the_bond():
    def status(depth, **values):
        return wall({"N": 10.0}, BondedDepth=depth, Approval="A", config={"approvals": {"A": values}}).status

    assert status(300, f_along_k=2, f_across_k=1, greatest_depth=300) == "PASS"
    assert status(300, f_along_k=2, greatest_depth=300) == status(100, f_along_k=2, greatest_depth=90) == "OUT_OF_RANGE"


def test_the_load_duration_is_asked_for():
    result = wall({"N": 10.0, "LoadDuration": None})
    assert result.status == "NOT_CHECKED" and "LoadDuration" in result.missing


def test_clt_needs_its_layers():
    for layup in (None, "150"):
        result = wall(Layup=layup, MemberGrade="CLT C24", MemberThickness=150)
        assert result.status == "NOT_CHECKED" and "Layup" in result.message


@pytest.mark.parametrize("bad", [0, -5, math.nan, math.inf])
@pytest.mark.parametrize("name", ["Width", "Thickness", "BondedDepth", "BondThickness", "Spacing", "TimberDepth"])
def test_an_impossible_size_never_passes(name, bad):
    result = wall(**{name: bad})
    assert result.status == "NOT_CHECKED" and "PLUGIN" not in {one.id for one in result.checks}


def test_what_can_be_checked_is_checked():
    assert set(wall(Layup=None).highest) == {"S1", "S2"}
    assert "G1" in wall(Grade="unobtainium").highest
    ungraded = wall(MemberGrade="Brettsperrholz")
    assert ungraded.status == "NOT_CHECKED" and says(ungraded, "provisional")


def test_a_joint_line_gets_instructions_for_what_cannot_be_measured():
    line = {"LineLength": 6000, "CornerDistance": None, "Eccentricity": None}
    assert ridge(**line).status == "PASS" and says(ridge(**line), "Set out the plates")
    assert ridge(**line | {"LineLength": 400}).status == "OUT_OF_RANGE"
    assert ridge(**line, Spacing=None).status == "NOT_CHECKED"


@pytest.mark.parametrize(
    ("layup", "face", "angles", "grain"),
    [
        ("30-30-30", "vertical", {"AngleToVertical": 0}, "side"),
        ("30-30-30", "horizontal", {"AngleToVertical": 0}, "end"),
        ("30-30-30-30-30", "vertical", {"AngleToVertical": 2}, "end"),
        ("30-30-30-30-30", "vertical", {"AngleToVertical": 90}, "side"),
        ("30-30-30", "long", {"AngleToLongSide": 90}, "end"),
        ("30-30-30", "short", {"AngleToLongSide": 90}, "side"),
    ],
)
def test_the_slotted_layer_sets_the_grain(layup, face, angles, grain):
    found = wall(Layup=layup, FaceGrain=face, SlotGrain=None, **angles)
    assert found.highest == wall(Layup=layup, SlotGrain=grain).highest
    other = "side" if grain == "end" else "end"
    assert wall(Layup=layup, FaceGrain=face, SlotGrain=other, **angles).status == "NOT_CHECKED"


@pytest.mark.parametrize("unknown", [{}, {"FaceGrain": "vertical"}, {"FaceGrain": "long", "AngleToLongSide": 40}])
def test_unknown_or_oblique_grain_takes_the_worse(unknown):
    end, side = (wall(SlotGrain=grain).highest for grain in ("end", "side"))
    result = wall(SlotGrain=None, **unknown)
    assert result.highest == approx({id: max(end[id], side[id]) for id in end})
    assert says(result, "both directions")


def test_layers_beside_the_slot():
    assert layers_at_slot((40, 20, 30, 25, 40), 7) == (9.0, 20, 45, True)
    assert layers_at_slot((20, 30, 30, 20), 7) == (26.5, 20, 40, None)
    assert row(splice(Layup="20-30-30-20"), "G1").evidence == "untested"
    assert wall(Layup="45-45").status == "OUT_OF_RANGE"


@pytest.mark.parametrize(
    ("layup", "t_min"), [("30-30-20-30-20-30-30", 40), ("30-30-40-30-30", 40), ("20-40-30-40-30-40-20", 60)]
)
def test_face_layers_that_may_be_parallel_take_the_worse_reading(layup, t_min):
    thick = {"Layup": layup, "FaceGrain": "vertical", "AngleToVertical": 0}
    end, side = (wall(SlotGrain=grain, **thick) for grain in ("end", "side"))
    assert end.status == side.status == "PASS" and row(end, "T4").values["t_min"] == t_min
    assert wall(SlotGrain=None, **thick).utilisation == max(end.utilisation, side.utilisation)


def test_contradictions_are_refused():
    assert "adds up to 150" in wall(MemberThickness=160).message
    assert wall(MemberThickness=160, config={"verdicts": {"trust": "stated"}}).status == "PASS"
    assert ridge(Slope1=10, Slope2=10).status == "NOT_CHECKED"
    assert "do not fit" in plate(**PERFORATED | {"HolesPerRow": 13}).message
    assert wall(NetWidth=300).status == "NOT_CHECKED"


@pytest.mark.parametrize(
    ("name", "crossed", "grade"),
    [
        ("CLT CL24h", True, "CL24h"),
        ("BSP cl 28 h", True, "CL24h"),
        ("CLT 100 C5s C24", True, "CLT of C24 boards"),
        ("CLT C24/C16", True, None),
        ("GL24h", True, None),
        ("BSH_GL 28c", False, "GL28c"),
        ("GL24", False, "GL24c"),
        ("KVH C40", False, "C30"),
        ("C30/37", False, None),
        ("Kerto-S", False, None),
        ("BauBuche GL75", False, "beech LVL"),
        ("GL36h", False, None),
    ],
)
def test_grades_from_names(name, crossed, grade):
    found = find_timber(name, cross_laminated=crossed)
    assert (found and found.name) == grade


def test_grades_beyond_our_tables_come_from_the_settings():
    lvl = GLULAM | {"MemberGrade": "Our LVL"}
    assert plate(**lvl).status == "NOT_CHECKED"
    made_up = {"product": "lvl", "f_t0_k": 30, "f_t90_k": 0.5, "f_c90_k": 2, "f_v_k": 4, "f_r_k": 0.6}
    made_up |= {"E_0": 13000, "E_90": 130, "G": 500, "G_r": 50, "rho_k": 480}
    result = plate(**lvl, config={"timbers": {"our lvl": made_up}})
    assert result.status == "PASS" and row(result, "G1").values["f_yk"] == 0.6
    with pytest.raises(InputError, match="f_v_net_k"):
        plate(config={"timbers": {"x": made_up | {"product": "clt"}}})


def test_light_timber_narrow_boards_and_bars():
    assert plate(**GLULAM | {"MemberGrade": "C16"}).status == "OUT_OF_RANGE"
    assert row(wall(BoardWidth=100), "G1").values["f_yk"] == 0.8
    bar = plate(**GLULAM, SlotGrain=None, MemberLength=4000, MemberWidth=600, AngleToLongSide=0)
    assert bar.highest == plate(**GLULAM).highest


force, moment = st.floats(-6e4, 6e4), st.floats(-1e6, 1e6)
ACTIONS = {
    wall: {"N": force, "Vy": force, "Vz": force},
    ridge: {"H": force, "Q": force, "T": force, "M": moment, "RidgeLoad": force},
    splice: {"N": force, "Vy": force, "Vz": force, "My": moment, "Mz": moment, "Mx": moment},
}
loaded = st.one_of(st.tuples(st.just(make), st.fixed_dictionaries(actions)) for make, actions in ACTIONS.items())
details = st.fixed_dictionaries(
    {
        "SlotGrain": st.sampled_from(["end", "side", None]),
        "CrossScrewResistance": st.sampled_from([None, 2e4]),
        "CompressionByContact": st.booleans(),
        "Thickness": st.sampled_from([3, 8]),
        "MoistureChange": st.sampled_from([None, 2]),
    }
)


@given(loaded, details, st.sampled_from([{}, GLULAM, PERFORATED]), st.floats(1, 20))
def test_no_utilisation_falls_when_all_loads_grow(case, detail, material, factor):
    make, actions = case
    before = make(actions, **detail | material).highest
    after = make({name: factor * value for name, value in actions.items()}, **detail | material).highest
    assert len(before) >= 9
    assert all(after[id] >= ratio * (1 - 1e-12) for id, ratio in before.items())


@given(loaded, details)
def test_only_the_sign_of_the_axial_force_matters(case, detail):
    make, actions = case
    mirrored = {name: value if name in ("N", "H", "RidgeLoad") else -value for name, value in actions.items()}
    assert make(mirrored, **detail).highest == approx(make(actions, **detail).highest)


@given(st.fixed_dictionaries(ACTIONS[ridge]), st.floats(10, 70), st.floats(10, 70))
def test_a_fold_seen_from_its_other_end_is_the_same(actions, first, second):
    one = ridge(actions, FoldAngle=None, Slope1=first, Slope2=second, Panel1="1")
    other = ridge(actions, FoldAngle=None, Slope1=second, Slope2=first, Panel1="2")
    assert one.highest == approx(other.highest)
