"""The three families from plain numbers. Named cases are those of tests/reference."""

import math
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.model.figures import Plot, Sketch
from tests.laps.joints import ACTIONS, EPOXY, GLUED, INPUTS, derived, joint, said, session
from tests.working import assert_working

lap, plate, beam = (partial(joint, kind) for kind in INPUTS)
TAU_D = 0.8 * 25 / 1.5
SHEAR_D = 0.8 * 20 / 1.5
Q_TEE = 24.2091  # t-section
SINGLE = {"LapType": "single", "Thickness": 2, "MemberThickness": 2, "Width": 25, "Overlap": 25, "BondThickness": 0.2}
RIB = {
    "FlangeWidth": None, "FlangeThickness": None, "Surface": None, "Grade": "GL24h", "MemberGrade": "CL24h",
    "Layup": "30-30-30", "WebHeight": 300, "WebThickness": 100, "EffectiveWidth": 600,
}  # fmt: skip


@pytest.mark.parametrize("kind", INPUTS)
class TestEveryFamily:
    def test_it_passes_shows_its_working_and_lists_its_limits(self, kind):
        found = joint(kind)
        assert found.status == "PASS"
        assert_working(found)
        assert found.family.not_covered

    def test_no_input_can_be_left_out(self, kind):
        optional = {"PullOffStrength", *(["BondThickness"] if kind == "plate_on_concrete" else [])}
        for name in (GLUED | INPUTS[kind]).keys() - optional:
            found = joint(kind, **{name: None})
            assert found.status == "NOT_CHECKED", name
            assert name in said(found)
        assert joint(kind, actions=()).status == "NOT_CHECKED"

    @pytest.mark.parametrize("bad", [0, -3, math.nan, math.inf])
    def test_impossible_numbers_never_pass(self, kind, bad):
        for name, value in INPUTS[kind].items():
            if not isinstance(value, str):
                assert joint(kind, **{name: bad}).status != "PASS", name

    @pytest.mark.parametrize("change", [{"Surface": "untreated"}, {"ServiceClass": 3}, {"Temperature": 61}])
    def test_conditions_outside_the_method(self, kind, change):
        assert joint(kind, **change).status == "OUT_OF_RANGE"

    def test_heat_needs_a_glass_transition(self, kind):
        config = {"adhesives": {"Epoxy": {key: value for key, value in EPOXY.items() if key != "glass_transition"}}}
        assert joint(kind, config=config).status == "PASS"
        assert joint(kind, config=config, Temperature=45).status == "NOT_CHECKED"

    def test_utilisation_follows_the_load(self, kind):
        heavy = joint(kind, [ACTIONS[kind], {name: 4 * value for name, value in ACTIONS[kind].items()}])
        assert (heavy.status, heavy.governing_combination) == ("FAIL", "2")
        assert heavy.utilisation == pytest.approx(4 * joint(kind).utilisation)

    def test_it_is_drawn(self, kind):
        answers = session().plugins.ask("draw_joint", joint=joint(kind), settings=session().settings)
        assert {type(figure) for answer in answers for figure in answer.items} == {Sketch, Plot}


def test_double_lap():  # prismatic-3-1.5-a35
    found = lap()
    assert found.highest == pytest.approx({"L1": 1.22471 * 20e3 / 2800 / TAU_D, "L2": 20e3 / 120 / 235}, rel=1e-5)
    assert derived(found)["ApproximatePeakFactor"] == pytest.approx(1.2401)


def test_an_inner_connector_is_the_same_lap_with_the_names_exchanged():
    outer, inner = lap(Thickness=4, MemberThickness=5), lap(LapType="inner", Thickness=5, MemberThickness=4)
    assert inner.highest == pytest.approx(outer.highest)


def test_tapered_lap():  # tapered-3-1.5-a60
    found = lap(Overlap=60, TipThickness=0)
    assert found.highest["L1"] == pytest.approx(1.2217 * 20e3 / 4800 / TAU_D, rel=1e-3)
    assert_working(found)


def test_a_taper_that_outlasts_the_overlap_weakens_the_strap():
    found = lap(Overlap=30, TipThickness=0, TaperLength=120, MemberThickness=6)
    assert found.highest["L2"] >= 0.999 * 20e3 / (2 * 40 * 0.75) / 235  # 0.75 mm thick where it carries all


def test_a_wider_member_never_helps_the_bond():
    assert lap(MemberThickness=10, MemberWidth=200).highest["L1"] > lap(MemberThickness=10).highest["L1"]
    assert lap(MemberWidth=60).highest["L1"] == pytest.approx(lap().highest["L1"])


@pytest.mark.parametrize(
    ("theory", "tau", "sigma"), [("goland-reissner", 36.8631, 45.8435), ("hart-smith", 36.5075, 40.8054)]
)
def test_single_lap(theory, tau, sigma):  # the cases of these names
    metal = {"Grade": None, "MemberGrade": None, "ElasticModulus": 70_000, "YieldStrength": 300}
    found = lap({"N": 5000}, {"lap_joints": {"single_lap": theory}}, **SINGLE, **metal)
    u = found.highest["L1"]
    assert sigma / u / (0.8 * 35 / 1.5) + (tau / u / SHEAR_D) ** 2 == pytest.approx(1, rel=1e-4)
    assert_working(found)


def test_published_means_give_an_estimate_and_no_pass():  # prismatic-3-1.5-a35
    found = lap(Adhesive="Epamin II")
    assert (found.status, found.utilisation) == ("NOT_CHECKED", None)
    assert derived(found)["MeanFailureLoad"] == pytest.approx(71745.4, rel=1e-3)
    assert "Mean-value estimate" in said(found)


@pytest.mark.parametrize("key", ["gamma_m", "eta"])
def test_no_pass_without_safety_factors(key):
    config = {"adhesives": {"Epoxy": {name: value for name, value in EPOXY.items() if name != key}}}
    assert beam(config=config).status == "NOT_CHECKED"
    single = lap({"N": 100}, config, **SINGLE)
    assert single.status == "NOT_CHECKED"
    unfactored = {"adhesives": {"Epoxy": EPOXY | {"gamma_m": 1, "eta": 1}}}
    assert lap({"N": derived(single)["MeanFailureLoad"]}, unfactored, **SINGLE).highest["L1"] == pytest.approx(1)


@pytest.mark.parametrize(
    "found",
    [
        lambda: lap({"N": -1000}),
        lambda: lap(BondThickness=2),
        lambda: lap({"N": 100}, **SINGLE | {"MemberThickness": 4}),
        lambda: plate({"N": -1000}),
        lambda: plate(Width=160),
        lambda: plate(Thickness=10),  # mn = 0.53
        lambda: plate(Grade="AlMgSi0.5"),
        lambda: plate(Concave=True),
        lambda: beam(MemberGrade="C25/30", MemberMaterial="concrete"),
        lambda: beam(**RIB, Fixing="welded", WeldThroat=4),
    ],
)
def test_outside_the_method(found):
    assert found().status == "OUT_OF_RANGE"


def test_plate_on_concrete():  # proposed-design-l500 and model-100x5-l500
    found = plate()
    assert found.highest == pytest.approx({"C1": 0.728229, "C2": 15e3 * 2.1 / 61793.7}, rel=1e-5)
    beside = [derived(found)[f"Ranisch{name}"] for name in ("Formula", "Printed", "Corrected")]
    assert beside == pytest.approx([61793.7, 66659.6, 87605.1], rel=1e-5)


@given(N=st.floats(1e3, 42e3), share=st.floats(0, 0.7), f_c=st.floats(26.4, 60))
def test_the_required_length_just_suffices(N, share, f_c):
    actions = {"N": N, "NPermanent": share * N}
    length = derived(plate(actions, ConcreteStrength=f_c))["RequiredBondLength"]
    assert max(plate(actions, ConcreteStrength=f_c, BondLength=length).highest.values()) == pytest.approx(1)


def test_length_cannot_anchor_every_force():
    found = plate({"N": 50e3}, BondLength=5000)
    assert found.status == "FAIL"
    assert "No bond length" in said(found)


def test_a_plate_with_no_force_has_a_capacity_and_no_utilisation():
    found = plate(())
    assert found.utilisation is None
    assert derived(found)["DesignResistance"] == pytest.approx(41195.8, rel=1e-5)  # proposed-design-l500


def test_the_concrete_and_its_surface():
    assert plate(PullOffStrength=1.4).status == "FAIL"
    assert "assumed" in said(plate(PullOffStrength=None))
    assert plate(ContactLength=400).status == "NOT_CHECKED"
    assert plate(ConcreteStrength=None, MemberGrade="beton_C25/30").highest == plate(ConcreteStrength=25).highest
    assert plate(ConcreteStrength=None, MemberGrade="C30").status == "NOT_CHECKED"
    assert plate(MemberWidth=3000, Spacing=150).highest == plate().highest


def test_a_cracked_tie_lies_between_the_whole_section_and_its_bare_steel():
    values = derived(plate(BarArea=314, PlateCount=2, TieForce=200e3))
    assert 210e3 * 1314 < values["TieStiffness"] < values["TieStiffnessUncracked"] / 2
    assert "yields" in said(plate(BarArea=314, PlateCount=2, TieForce=400e3))


def test_glue_welds_and_bolts_in_a_tee():  # t-section
    welded = beam(Fixing="welded", WeldThroat=5, WeldCount=2)
    bolted = beam(Fixing="bolted", BoltSpacing=50, BoltResistance=5000)
    assert beam({"V": -2e3}).highest == pytest.approx({"F1": Q_TEE / 8 / SHEAR_D}, rel=1e-5)
    assert welded.highest == pytest.approx({"F2": 2.42091 / (360 / 3**0.5 / 0.8 / 1.25)}, rel=1e-5)
    assert bolted.highest == pytest.approx({"F3": 1210.45 / 5000}, rel=1e-5)
    for found in (welded, bolted):
        assert found.status == "PASS"
        assert_working(found)
    runs = beam(Fixing="welded", WeldThroat=5, WeldCount=2, WeldLength=50, WeldPitch=200)
    assert runs.utilisation == pytest.approx(4 * welded.utilisation)
    assert beam(Fixing="welded", WeldThroat=2).status == "FAIL"
    assert beam(Fixing="bolted", BoltSpacing=50).status == "NOT_CHECKED"
    assert beam(GlueWidth=4).utilisation == pytest.approx(2 * beam(GlueWidth=80).utilisation)


def test_a_rib_under_clt():
    # By hand, grain along the rib: layers at z = 315 and 375, and the rib at 150.
    rib, layer = 11500 * 100 * 300, 11600 * 600 * 30
    z = (rib * 150 + layer * 690) / (rib + 2 * layer)
    EI = rib * (300**2 / 12 + (z - 150) ** 2) + layer * (2 * 30**2 / 12 + (315 - z) ** 2 + (375 - z) ** 2)
    q = 30e3 * rib * (z - 150) / EI
    found = beam({"V": 30e3, "LoadDuration": "medium"}, **RIB, GrainAlongRib=True)
    assert found.status == "PASS"
    assert found.highest["F1"] == pytest.approx(q / 100 / SHEAR_D)
    assert found.highest["F4"] == pytest.approx(q / (0.67 * 100) / (0.8 * 3.5 / 1.3))
    assert "600 mm, as stated" in said(found)
    assert beam({"V": 30e3}, **RIB, GrainAlongRib=True).utilisation == pytest.approx(found.utilisation * 0.8 / 0.6)
    assert_working(found)


def test_rolling_shear_governs_where_the_rib_meets_a_cross_layer():
    # By hand, grain across the rib: only the middle layer, at z = 345, works with it.
    rib, layer = 11500 * 100 * 300, 11600 * 600 * 30
    z = (rib * 150 + layer * 345) / (rib + layer)
    q = 30e3 * rib * (z - 150) / (rib * (300**2 / 12 + (z - 150) ** 2) + layer * (30**2 / 12 + (345 - z) ** 2))
    assert beam({"V": 30e3}, **RIB).highest["F4"] == pytest.approx(q / 100 / (0.6 * 1.4 / 1.3))


Z_RK = 61793.7  # proposed-design-l500; C2 allows 29.4 kN and C1 41.2 kN


@pytest.mark.parametrize("duration", ["permanent", "long"])
@pytest.mark.parametrize("stated", [{}, {"NPermanent": 0}])
def test_a_lasting_load_never_escapes_the_permanent_limit(duration, stated):
    light, heavy = (plate({"N": N, "LoadDuration": duration, **stated}) for N in (25e3, 40e3))
    assert light.status == "PASS"
    assert light.highest["C2"] == pytest.approx(25e3 * 2.1 / Z_RK, rel=1e-5)
    assert heavy.status == "NOT_CHECKED"
    assert "NPermanent" in heavy.message


def test_the_permanent_force_may_come_from_another_combination_but_must_fit():
    ultimate = {"N": 1.35 * 27e3, "LoadDuration": "permanent"}
    found = plate([ultimate, {"NPermanent": 27e3}])
    assert found.status == "PASS"
    assert found.highest["C2"] == pytest.approx(27e3 * 2.1 / Z_RK, rel=1e-5)
    assert plate([ultimate, {"NPermanent": 27}]).status == "NOT_CHECKED"
    assert "C2 allows 29.4 kN" in said(plate({"N": 40e3, "LoadDuration": "short"}))


def test_a_permanent_force_alone_does_not_verify_the_anchorage():
    assert plate({"NPermanent": 15e3}).status == "NOT_CHECKED"
    assert plate({"NPermanent": 35e3}).status == "FAIL"


def test_weak_concrete_is_not_assumed_to_have_the_pull_off_strength():  # 0.26 * 10^(2/3) = 1.2 MPa
    weak = partial(plate, {"N": 5e3}, ConcreteStrength=None, MemberGrade="C8/10")
    assert (weak(PullOffStrength=None).status, weak().status) == ("NOT_CHECKED", "PASS")


def test_hart_smith_peel_of_a_short_lap_is_his_published_peak():
    found = lap({"N": 2500}, {"lap_joints": {"single_lap": "hart-smith"}}, **SINGLE | {"Overlap": 4})
    stiff = 210e3 / 0.91
    z = 4 * math.sqrt(12 * 100 / (stiff * 2**3))
    sigma = 100 / 2 / (1 + z / 2 + z**2 / 24) * 1.1 * math.sqrt(3 * 2500 * 2 / (2 * stiff * 0.2))
    assert found.checks[0].values["sigma"] == pytest.approx(sigma)


def test_a_thick_bond_line_earns_a_single_lap_nothing():
    usual, thick = (lap({"N": 2500}, **SINGLE | {"BondThickness": t_a}) for t_a in (1, 4))
    assert thick.highest["L1"] >= usual.highest["L1"]
    assert_working(thick)


def test_a_box_from_plain_numbers():
    sizes = {"WebHeight": 200, "BottomFlangeWidth": 100, "BottomFlangeThickness": 10, "MemberLength": 3000}
    found, I = beam({"V": 10e3}, **sizes, WebSpacing=92), (100 * 220**3 - 84 * 200**3) / 12
    assert found.highest["F1"] == pytest.approx(10e3 * 1000 * 105 / I / 16 / SHEAR_D)
    assert derived(found)["SteelMass"] == pytest.approx(2 * 1000 * 3000 * 7850e-9)
    assert {beam(**sizes, WebSpacing=spacing).status for spacing in (8, 120)} == {"NOT_CHECKED"}
