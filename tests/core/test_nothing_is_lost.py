"""Whatever is stated is either checked or reported, and ordinary input draws no false finding."""

import pytest

import bondplugin
from bondplugin.inputs.text import read_limited
from examples.ifc_builder import Builder, Solid, box, force, length, rectangle, stress
from examples.make_samples import IN_TIMBER, loads, panel
from tests.laps import models as laps
from tests.recognition import test_stiffeners_in_ifc as steel
from tests.test_whole_models import ACTIONS, UTILISATION, checked, plate, timber

TOO_MUCH = loads("short", N=250)  # ten times the load of UTILISATION


def schedule(tmp_path, *lines):
    (tmp_path / "rows.csv").write_text("\n".join(lines))
    return tmp_path / "rows.csv"


@pytest.mark.parametrize(
    "name",
    ["Bond_Action", "Bond_Loads", "BondLoads", "Bond_Loads_ULS2", "Pset_BondActions", "EPset_Bond_Actions_ULS2",
     "Bonded forces", "Bond_Actions_ULS1", "bond actions uls1", "Bond_Joint"],
)  # fmt: skip
def test_a_load_in_a_misnamed_or_repeated_set_is_checked(name):
    assert checked(lambda model, wall: model.properties(plate(model), name, TOO_MUCH)).exit_status == 1


def test_a_load_that_is_replaced_is_named(tmp_path):
    rows = schedule(tmp_path, "Mark,Combination,N [kN]", "W1360,uls1,25")
    (joint,) = checked(lambda model, wall: plate(model, actions=ACTIONS | TOO_MUCH), schedule=rows).joints
    assert joint.utilisation == UTILISATION
    assert any("replaces N of Bond_Actions_ULS1" in text for text in joint.messages)


@pytest.mark.parametrize(("own", "default"), [("permanent", "short"), ("short", "permanent")])
def test_a_default_duration_never_shortens_a_combinations_own(tmp_path, own, default):
    rows = schedule(tmp_path, "Mark,LoadDuration", f"W1360,{default}")
    (joint,) = checked(lambda model, wall: plate(model, actions=loads(own, N=10)), schedule=rows).joints
    assert joint.inputs.actions.durations() == ("permanent",)


def test_a_shared_load_on_a_plate_that_misses_its_panel_is_a_finding():
    def build(model, wall):
        plates = [plate(model, actions=None), plate(model, 360, y=400, joint=None, actions=None)]
        model.properties(plates, "Bond_Actions", ACTIONS)

    result = checked(build)
    assert (result.joints[0].status, result.exit_status) == ("PASS", 3)
    assert result.findings[0].startswith("W360: Bond_Actions is not used")


def test_a_shared_load_on_a_wall_with_no_joint_is_a_finding():
    def build(model, wall):
        plate(model, actions=None)
        other = panel(model, "IfcWall", "Other", box((0, 500, 42.5), (3000, 650, 2800)), [30] * 5, "vertical")
        model.properties([wall, other], "Bond_Actions", loads("short", WallN=25))

    result = checked(build)
    assert (result.joints[0].status, result.exit_status) == ("PASS", 3)
    assert result.findings[0].startswith("Other: ")


def test_a_schedule_of_wall_loads_or_of_durations_needs_no_row_for_each_plate(tmp_path):
    rows = schedule(tmp_path, "Mark,LoadDuration,WallN [kN],WallV [kN]", "Wall,short,25,5")
    result = checked(lambda model, wall: plate(model, actions=None), schedule=rows)
    assert (result.exit_status, result.joints[0].utilisation) == (0, UTILISATION)
    rows = schedule(tmp_path, "Combination,LoadDuration", "ULS1,short")
    assert checked(lambda model, wall: plate(model), schedule=rows).exit_status == 0


def test_glue_at_a_plate_that_misses_its_slot_is_a_joint_though_the_wall_has_another():
    def build(model, wall):
        plate(model)
        model.fastener("GLUE", (wall, plate(model, 360, y=160, joint=None, actions=None)))

    assert {joint.mark: joint.type for joint in checked(build).joints} == {
        "W1360": "wall_floor",
        "W360": "unclassified",
    }


@pytest.mark.parametrize(("name", "status"), [("Fz", 0), ("Fzz", 3)])
def test_a_mapped_load_that_is_not_found_beside_its_fellows_is_a_finding(name, status):
    def build(model, wall):
        model.properties(plate(model, actions=loads("short")), "Maker", Combination="ULS1", Fy="5 kN", Fz="25 kN")

    names = {"Maker.Combination": "Combination", "Maker.Fy": "Vy", f"Maker.{name}": "N", "Absent.Fz": "N"}
    assert checked(build, config={"properties": names}).exit_status == status


def test_a_harsher_climate_on_the_member_is_a_finding():
    result = checked(lambda model, wall: [plate(model), model.properties(wall, "Bond_Panel", ServiceClass=3)])
    assert result.joints[0].status == "NOT_CHECKED" and "ServiceClass is 1" in result.findings[0]


@pytest.mark.parametrize(("low", "status"), [((1400, 10, 5), 0), ((400, 75, 100), 3)])
def test_an_assembly_may_hold_a_washer_but_not_a_plate_that_lies_on_the_wall(low, status):
    def build(model, wall):
        other = model.element("IfcPlate", "Other", box(low, (low[0] + 40, low[1] + 40, low[2] + 4)), material="S235")
        whole = model.assembly("Hold-down", [plate(model, joint=None, actions=None), other, wall])
        model.properties(whole, "Bond_Joint", IN_TIMBER, AnchorDistance=length(40), AnchorOffset=length(0))
        model.properties(whole, "Bond_Actions", ACTIONS)

    result = checked(build)
    assert (result.exit_status, result.joints[-1].utilisation) == (status, UTILISATION)


def test_another_models_copy_of_a_connector_brings_its_loads():
    first, second = Builder(), Builder()
    timber(first), timber(second)
    plate(first)
    second.properties(plate(second), "Bond_Actions_ULS2", TOO_MUCH)
    assert bondplugin.check(first.file(), with_models=[second.file()]).exit_status == 1


def test_a_joint_that_lies_wholly_in_another_model_is_left_to_it():
    first, second = Builder(), Builder("other", shift=(0, 9000, 0))
    for model in (first, second):
        timber(model)
        plate(model)
    result = bondplugin.check(first.file(), with_models=[second.file()])
    assert (len(result.joints), result.exit_status) == (1, 0)
    assert "wholly in the other models" in result.messages[0]


@pytest.mark.parametrize(
    ("name", "values", "status"),
    [("Bond_Actions", {"N": force(200e3)}, "FAIL"), ("Bond_Joint", {"Surface": "untreated"}, "NOT_CHECKED")],
)
def test_one_straps_properties_do_not_hide_the_other_straps_type(name, values, status):
    model = laps.Model()
    straps, _ = laps.butt_joint(model, declared=False)
    model.declare(straps[0], {"N": 5e3})
    assert model.joint().status == "PASS"
    model.builder.element_type("IfcPlateType", "Strap", straps[1:], {name: values})
    assert model.joint().status == status


def test_a_stated_kind_of_lap_cannot_replace_the_shapes():
    model = laps.Model()
    straps, _ = laps.butt_joint(model, declared=False)
    model.declare(straps, {"N": 5e3}, LapType="inner")
    result = model.check()
    assert result.joints[0].status != "PASS" and "LapType is inner" in result.findings[0]


def test_a_schedules_length_is_held_against_the_models_though_nothing_measures_it(tmp_path):
    model = laps.Model()
    laps.plated_beam(model)
    rows = schedule(tmp_path, "Mark,BondLength [mm]", "Plate,900")
    result = bondplugin.check(model.builder.file(), config=laps.CONFIG, schedule=rows)
    assert result.joints[0].status != "PASS" and "BondLength is 900 mm" in result.findings[0]


@pytest.mark.parametrize(("trust", "status"), [(None, 3), ("schedule", 3), ("shape", 3), ("stated", 0)])
def test_a_layup_that_is_thicker_than_its_panel_is_a_finding(trust, status):
    model = Builder()
    model.element("IfcSlab", "Slab", box((-500, -900, -200), (3500, 900, 0)), material="C25/30")
    wall = model.element("IfcWall", "Wall", box((0, -75, 42.5), (3000, 75, 2800)), material="CLT CL24h")
    model.properties(wall, "Bond_Panel", Layup="40-40-40-40-40", FaceGrain="vertical")
    plate(model)
    result = bondplugin.check(model.file(), config={"verdicts": {"trust": trust}})
    assert (result.exit_status, any("adds up to 200" in text for text in result.findings)) == (status, bool(status))


def test_a_file_is_read_without_reserving_its_limit(tmp_path):
    path = schedule(tmp_path, "Mark")
    assert read_limited(path, 2**62, "schedule") == read_limited(path, 4, "schedule") == b"Mark"
    with pytest.raises(bondplugin.InputError, match="above the limit"):
        read_limited(path, 3, "schedule")


def test_whatever_a_family_measures_is_compared_unless_it_has_leeway():
    result = checked(lambda model, wall: plate(model))
    (joint,) = result.joints
    measured = {**joint.connection.measured, **joint.connection.pieces[0].measured}
    for name, value in measured.items():
        item = joint.family.by_name[name]
        if item.quantity.unit == "mm" and item.leeway != "any" and (value or item.leeway != "more"):
            stated = {name: length(value / 2 if item.leeway == "more" else 2 * value + 10)}
            spoilt = checked(lambda model, wall, stated=stated: plate(model, joint=IN_TIMBER | stated))
            assert f"{name} is " in spoilt.findings[0] and spoilt.joints[0].status != "PASS"


def bay(tmp_path, model, *lines):
    (tmp_path / "bondplugin.toml").write_text(steel.SETTINGS)
    return bondplugin.check(model.write(tmp_path / "m.ifc"), schedule=schedule(tmp_path, *lines) if lines else None)


@pytest.mark.parametrize("rows", [(), ("Mark,Fixing", "S1,bonded", "W,welded"), ("Mark,Fixing", "S1,bonded")])
def test_a_bay_may_have_a_glued_and_a_welded_stiffener(tmp_path, rows):
    model = Builder()
    steel.girder(model)
    glued = steel.tube(model, below_top=500)
    steel.glue(model, glued)
    model.properties(glued, "Bond_Joint", Fixing="bonded")
    flat = Solid(rectangle(160, 16, (6, 992)), 2985, steel.along_x(7.5))
    model.properties(model.element("IfcMember", "W", flat, material="S235"), "Bond_Joint", Fixing="welded")
    result = bay(tmp_path, model, *rows)
    assert [piece.get("Fixing") for piece in result.joints[0].inputs.pieces] == ["bonded", "welded"]
    assert result.exit_status == 0


def test_a_rib_of_the_girder_itself_keeps_its_own_grade_and_fixing(tmp_path):
    model = Builder()
    posts = [box((x - 7.5, y, 0), (x + 7.5, y + 150, 2000)) for x in (0, 3000) for y in (6, -156)]
    solids = [Solid(steel.I_SECTION, 3015, steel.along_x(-7.5)), box((7.5, 6, 992), (2992.5, 166, 1008)), *posts]
    model.element("IfcBeam", "Girder", solids, material="S275")
    glued = steel.tube(model, below_top=500)
    steel.glue(model, glued)
    model.properties(glued, "Bond_Joint", Fixing="bonded")
    (joint,) = bay(tmp_path, model).joints
    found = [(piece.get("Fixing"), piece.get("Grade")) for piece in joint.inputs.pieces]
    assert (joint.status, found) == ("PASS", [("bonded", "S235"), ("welded", "S275")])


@pytest.mark.parametrize(("peel", "status"), [(5, 0), (50, 1)])  # the design peel strength is 0.8 × 35 / 1.5 = 18.7
def test_each_stiffener_of_a_bay_may_have_its_own_bond_stresses(tmp_path, peel, status):
    model = Builder()
    steel.girder(model)
    steel.glue(model, steel.tube(model, below_top=500))
    second = steel.tube(model, "S2", below_top=1000)
    model.properties(second, "Bond_Joint", steel.PANEL | steel.GLUE)
    model.properties(second, "Bond_Actions", steel.STRESSES | steel.BOND_STRESSES | {"BondPeel": stress(peel)})
    result = bay(tmp_path, model)
    assert (result.exit_status, result.findings) == (status, ())
