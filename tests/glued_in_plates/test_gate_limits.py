"""A hair to either side of each limit of docs/glued-in-plates.md, for a plate of 280 by 100 by 5 unless stated."""

import pytest

from tests.glued_in_plates.joints import GLULAM, ridge, row, says, splice, wall

LIGHT = {"N": 10.0}
GLASSY = {"Adhesive": "made up", "config": {"adhesives": {"made up": {"glass_transition": 70}}}}
APPROVED = {"Approval": "A", "config": {"approvals": {"A": {"f_along_k": 2, "f_across_k": 1}}}}
IN_PART = {"Approval": "A", "config": {"approvals": {"A": {"f_along_k": 2, "least_depth": 30, "greatest_depth": 300}}}}


@pytest.mark.parametrize(
    ("name", "inside", "outside", "given"),
    [
        ("Temperature", 50, 50.1, GLASSY),
        ("ServiceClass", 2, 3, {}),
        ("BondThickness", 2, 2.02, {}),
        ("Layup", "30-23-30", "30-22.9-30", {}),
        ("Eccentricity", 0.5, 0.55, {}),
        ("CornerDistance", 140 + 100, 239.9, {"BondedDepth": 75}),
        ("CornerDistance", 140 + 150, 289.9, {"BondedDepth": 150}),
        ("NeighbourSpacing", 140 + 50 + 100, 289.9, {"NeighbourWidth": 100}),
        ("TimberDepth", 250, 249.9, {}),
        ("BondedDepth", 50, 49.9, APPROVED),
        ("BondedDepth", 250, 250.1, APPROVED),
        ("BondedDepth", 50, 49.9, IN_PART),
        ("BondedDepth", 250, 250.1, IN_PART),
        ("FreeLength", 60 * 4, 240.1, {"Grade": "S235", "Thickness": 4}),
        ("FreeLength", 244.0, 244.2, {}),  # 60 · 5 · √(235/355) = 244.09
        ("FreeLength", 150, 150.1, {"Width": 150}),
    ],
)
def test_both_sides_of_a_gate(name, inside, outside, given):
    assert wall(LIGHT, **given, **{name: inside}).status == "PASS"
    assert wall(LIGHT, **given, **{name: outside}).status == "OUT_OF_RANGE"


def test_a_breach_names_the_end_of_the_range_that_it_lies_beyond():
    assert "at least 50 mm" in wall(BondedDepth=40).message and "at most 250 mm" in wall(BondedDepth=260).message
    assert "glass transition" in wall(Temperature=55, **GLASSY).message
    assert row(wall(), "E1", "").status == "PASS"


def test_timber_lighter_than_350_is_refused():
    grade = {"product": "lvl", "f_t0_k": 30, "f_t90_k": 0.5, "f_c90_k": 2, "f_v_k": 4, "f_r_k": 0.6}
    grade |= {"E_0": 13000, "E_90": 130, "G": 500, "G_r": 50}
    for density, status in ((350, "PASS"), (349.5, "OUT_OF_RANGE")):
        config = {"timbers": {"own": grade | {"rho_k": density}}}
        assert wall(LIGHT, **GLULAM | {"MemberGrade": "own"}, config=config).status == status


@pytest.mark.parametrize(("thickness", "widest"), [(120, 600), (200, 800)])
def test_sawn_timber_too_wide_to_be_sawn_may_be_clt(thickness, widest):
    sawn = GLULAM | {"MemberGrade": "C24", "MemberThickness": thickness}
    assert [wall(LIGHT, **sawn, MemberWidth=widest + more).status for more in (0, 0.5)] == ["PASS", "NOT_CHECKED"]


def test_the_sharpest_folds():
    assert [ridge({"RidgeLoad": 10}, FoldAngle=fold).status for fold in (165, 165.1)] == ["PASS", "OUT_OF_RANGE"]
    assert [ridge({"H": 10}, FoldAngle=fold).status == "PASS" for fold in (179.5, 180)] == [True, False]


def test_slopes_must_add_up_to_the_fold_within_a_degree():
    assert [ridge({"H": 10}, Slope1=30, Slope2=slope).status for slope in (31, 31.1)] == ["PASS", "NOT_CHECKED"]


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [("Width", 280, 281), ("BondedDepth", 100, 101), ("Thickness", 4, 3.8), ("Thickness", 8, 8.2)],
)
def test_where_the_tested_sizes_end(name, inside, outside):
    assert [says(wall(LIGHT, **{name: size}), "The tested plates") for size in (inside, outside)] == [False, True]


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("Width", 150, 149.5),
        ("Width", 300, 300.5),
        ("BondedDepth", 65, 64.5),
        ("BondedDepth", 85, 85.5),
        ("Layup", "30-27-30", "30-26-30"),
        ("Layup", "30-35-30", "30-36-30"),
    ],
)
def test_only_a_plate_near_the_shear_specimens_counts_as_tested(name, inside, outside):
    # Virgolini's were 150 or 280 by 75 in layers of 30. How near is near is our proposal.
    assert [row(splice(**{name: size}), "G1").evidence for size in (inside, outside)] == ["tested", "extrapolated"]


def test_only_a_single_plate_needs_no_spacing():
    assert [wall(LIGHT, Spacing=None, RowCount=n).status for n in (1, 2)] == ["PASS", "NOT_CHECKED"]
