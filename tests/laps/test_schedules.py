"""A schedule that is exported from a model gives the model's answer with no model, or else no pass."""

import pytest

import bondplugin
from bondplugin.reports.schedule import write_schedule
from examples.ifc_builder import length
from tests.laps.joints import CONFIG, derived
from tests.laps.models import Model, butt_joint, plated_beam, ribbed_panel, single_lap, tee
from tests.laps.test_models import girder


def glued(webs, **inputs):
    return lambda model: model.declare(girder(model, webs), {"V": 10e3}, **inputs)


def all_declared(model):
    flange, web = tee(model, declared=False)
    model.declare(flange + web, {"V": 2e3})


def plate_at_an_edge(model):
    model.block("Slab", (0, 4000), (0, 3000), (0, 200), "C30/37")
    plates = [model.block(f"P{y}", (200, 3800), (y - 50, y + 50), (-6, -1)) for y in (60, 260)]
    model.declare(plates, {"N": 20e3}, BondLength=length(900))


def straps_on_a_gusset(model):
    model.block("Gusset", (-400, 0), (-200, 240), (-5, 5))
    model.declare([model.block(f"Strap {z}", (-60, 500), (0, 40), (z, z + 3)) for z in (5, -8)], {"N": 10e3})


def exported(model, folder):
    path = model.builder.write(folder / "model.ifc")
    result = bondplugin.check(path, config=CONFIG)
    write_schedule(folder / "joints.csv", result)
    again = (bondplugin.check(source, schedule=folder / "joints.csv", config=CONFIG) for source in (path, None))
    return [sorted(each.joints, key=lambda joint: joint.id) for each in (result, *again)]


@pytest.mark.parametrize(
    "build",
    [
        tee,
        all_declared,
        glued((0,)),
        glued((-46, 46)),
        glued((0,), Fixing="welded", WeldThroat=length(4), WeldCount=2),
        ribbed_panel,
        lambda model: ribbed_panel(model, ribs=(300, 900), width=1200, panel={"FaceGrain": "long"}),
        lambda model: butt_joint(model, tip=1),
        single_lap,
        straps_on_a_gusset,
        plated_beam,
        plate_at_an_edge,
    ],
)
def test_the_schedule_alone_gives_the_same(tmp_path, build):
    build(model := Model(tilt=(0, 0, 25), length_unit="m"))
    for first, *others in zip(*exported(model, tmp_path), strict=True):
        for other in others:
            assert other.status == first.status == "PASS", other.messages
            assert other.highest == pytest.approx(first.highest, rel=1e-3)
            if first.type == "built_up_section" and first.members:
                assert derived(other)["SteelMass"] == pytest.approx(derived(first)["SteelMass"], rel=1e-3)


@pytest.mark.parametrize("webs", [(20,), (-46, 20), (0,)])
def test_a_section_that_the_sizes_cannot_describe_needs_its_model(tmp_path, webs):
    glued(webs)(model := Model())
    if webs == (0,):
        model.block("Cover", (0, 3000), (-40, 40), (110, 118))
    assert [joint.status for joint in exported(model, tmp_path)[2]] == ["NOT_CHECKED"]


def test_a_stale_size_stops_a_pass():
    tee(model := Model(), WebHeight=length(140))
    assert model.joint().status == "NOT_CHECKED"
    assert model.check(verdicts={"trust": "stated"}).joints[0].status == "NOT_CHECKED"
