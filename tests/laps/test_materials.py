"""Stated strengths do not let a method pass a material that it is not for."""

import pytest

from tests.laps.joints import joint, said

STATED = {"ElasticModulus": 210_000, "YieldStrength": 235}


@pytest.mark.parametrize(
    ("kind", "changes", "status", "named"),
    [
        ("lap_joint", {"MemberMaterial": "concrete"}, "OUT_OF_RANGE", "MemberMaterial"),
        ("lap_joint", {**STATED, "MemberGrade": "GL24h"}, "OUT_OF_RANGE", "MemberGrade"),
        ("lap_joint", {"Material": "aluminium"}, "NOT_CHECKED", "Grade S235"),
        ("plate_on_concrete", {"Material": "aluminium"}, "NOT_CHECKED", "Grade S235"),
        ("plate_on_concrete", {**STATED, "Grade": "EN AW-6082"}, "OUT_OF_RANGE", "aluminium"),
        ("plate_on_concrete", {**STATED, "Grade": "CFRP"}, "OUT_OF_RANGE", "CFRP"),
        ("plate_on_concrete", {"MemberGrade": "GL24h"}, "OUT_OF_RANGE", "MemberGrade"),
        ("plate_on_concrete", {"ConcreteStrength": 3000}, "OUT_OF_RANGE", "unit"),  # in psi
        ("built_up_section", {"MemberMaterial": "concrete"}, "OUT_OF_RANGE", "MemberMaterial"),
    ],
)
def test_another_material_is_refused_by_name(kind, changes, status, named):
    refused = joint(kind, **changes)
    assert refused.status == status
    assert named in said(refused)


@pytest.mark.parametrize(
    ("kind", "changes"), [("plate_on_concrete", {"MemberGrade": "C30"}), ("lap_joint", {**STATED, "Grade": "C45"})]
)
def test_a_lone_class_is_not_taken_for_timber(kind, changes):
    assert joint(kind, **changes).status == "PASS"
