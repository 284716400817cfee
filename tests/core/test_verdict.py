"""Expected values follow from the table of verdicts in docs/outputs.md, and from N / Capacity."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bondplugin
from bondplugin.model.joints import band_of
from bondplugin.model.outcomes import Checked, NotChecked, OutOfRange, Requirement
from bondplugin.verdict import parse_verified, rounded
from tests.core.toy import GLUE, PIN, X1, X2, pin, plugin

BROKEN, GAP, BEYOND = Requirement(X2, False, "broken"), NotChecked(X2, "lacking"), OutOfRange(X2, "beyond")


def test_the_governing_combination():
    joint = pin(forces=(200, -900, 400))
    assert (joint.status, joint.utilisation, joint.governing_check) == ("PASS", 0.9, "X1")
    assert (joint.governing_combination, joint.combinations) == ("2", 3)
    assert joint.checks[0].values == {"N": -900, "R": 1000}


@pytest.mark.parametrize(
    ("extra", "force", "status", "utilisation"),
    [
        ((), 1000, "PASS", 1.0),
        ((), 1000.001, "FAIL", 1.000001),
        ((GAP,), 500, "NOT_CHECKED", None),
        ((GAP, BEYOND), 500, "OUT_OF_RANGE", None),
        ((GAP, BEYOND, BROKEN), 500, "FAIL", None),
        ((GAP, BEYOND), 1500, "FAIL", 1.5),
        ((Checked(replace(X2, required=False), 3.0, 1.0, {}),), 500, "PASS", 0.5),
        ((Checked(X2, math.inf, 1.0, {}),), 500, "FAIL", None),
    ],
)
def test_the_worst_status_wins_and_the_utilisation_agrees_with_it(extra, force, status, utilisation):
    joint = pin(*extra, forces=[force])
    assert (joint.status, joint.utilisation) == (status, pytest.approx(utilisation))
    json.dumps(joint.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("demand", "resistance"),
    [(math.nan, 1), (1, math.nan), (0, 0), (1, -1), (-1, 1), (-1, -2), (1, math.inf), (np.ones(5), 2), ("x", 1)],
)
def test_a_result_that_is_no_ratio_is_no_pass(demand, resistance):
    assert pin(Checked(X2, demand, resistance, {})).status == "NOT_CHECKED"


@pytest.mark.parametrize(("other", "status"), [(0.5, "NOT_CHECKED"), (1.0, "NOT_CHECKED"), (1.5, "FAIL")])
def test_a_gap_in_one_combination_is_not_hidden_by_another(other, status):
    assert pin(Checked(X2, np.array([other, math.nan]), 1.0, {}), forces=(1000, 500)).status == status


@pytest.mark.parametrize("forces", [(), (0,), (math.nan,), (math.inf,)])
def test_no_usable_actions_no_pass(forces):
    assert pin(forces=forces).status == "NOT_CHECKED"


@pytest.mark.parametrize("name", [*GLUE, "Capacity"])
def test_a_missing_input_is_named(name):
    joint = pin(**{name: None})
    assert joint.status == "NOT_CHECKED"
    assert f"{name} is missing" in joint.message


def test_a_fixing_that_the_family_does_not_cover():
    assert pin(Fixing="bolted").status == "OUT_OF_RANGE"


def test_small_forces_are_pointed_out():
    assert any("kN may have been meant" in text for text in pin(forces=[12]).messages)
    assert not any("kN may" in text for text in pin(forces=[120]).messages)


@pytest.mark.parametrize(
    ("extra", "status"), [(GAP, "PASS"), (BEYOND, "OUT_OF_RANGE"), (BROKEN, "FAIL"), (Checked(X2, 2, 1, {}), "FAIL")]
)
def test_verified_elsewhere_stands_in_only_for_a_check_not_made(extra, status):
    joint = pin(extra, VerifiedElsewhere="x2: report 24-117")
    assert joint.status == status
    assert ("report 24-117" in joint.message) == (status == "PASS")


def test_verified_elsewhere_cannot_replace_every_check_or_the_inputs():
    assert pin(Capacity=None, VerifiedElsewhere="X1: report").status == "NOT_CHECKED"
    assert pin(Surface=None, VerifiedElsewhere="INPUT: report").status == "NOT_CHECKED"
    assert pin(GAP, VerifiedElsewhere="X2:").status == "NOT_CHECKED"


def test_several_references():
    assert parse_verified("A1: report 24-117, p. 3; T5, T6: sheet 2") == {
        "A1": "report 24-117, p. 3",
        "T5": "sheet 2",
        "T6": "sheet 2",
    }


@pytest.mark.parametrize(
    ("policy", "status"),
    [
        ({"weakest_evidence": "tested"}, "NOT_CHECKED"),
        ({"weakest_evidence": "extrapolated"}, "PASS"),
        ({"weakest_basis": "standard"}, "NOT_CHECKED"),
        ({"weakest_basis": "paper"}, "PASS"),
    ],
)
def test_the_weakest_basis_and_evidence_that_may_pass(policy, status):
    assert pin(config={"verdicts": policy}).status == status
    assert pin(config={"verdicts": policy}, forces=[2000]).status == "FAIL"


def test_all_combinations_takes_the_worse_case_in_each():
    joint = pin(Checked(X1, np.array([700.0, 100.0]), 1000.0, {}), forces=(200, 900))
    assert [row["utilisation"] for row in joint.to_dict(all_combinations=True)["checks"]] == [0.7, 0.9]


@pytest.mark.parametrize("error", [ZeroDivisionError("boom"), SystemExit(0)])
def test_a_plugin_that_raises_is_named_and_the_other_checks_stand(error):
    def check_connection():
        raise error

    joint = pin(others=[plugin("shaky", check_connection=check_connection)])
    assert joint.status == "NOT_CHECKED"
    assert "shaky" in joint.message
    assert joint.highest == {"X1": 0.5}


def test_another_plugins_rule_alone_passes_nothing():
    plugins = [
        plugin("idle", declare_families=lambda: [PIN]),
        plugin("rule", check_connection=lambda: [Checked(X2, 1, 2, {})]),
    ]
    assert bondplugin.check_joint("pin", actions={"N": 500}, plugins=plugins, **GLUE).status == "NOT_CHECKED"


def test_the_order_of_plugins_does_not_matter():
    a = plugin("a", check_connection=lambda: [Checked(X2, 1, 2, {}, "a")])
    b = plugin("b", check_connection=lambda: [Checked(X2, 1, 2, {}, "b")])
    assert pin(others=[a, b]).to_dict() == pin(others=[b, a]).to_dict()


def test_the_hash_follows_the_inputs_and_not_the_mark():
    assert pin(Mark="A").input_hash == pin(Mark="B").input_hash
    assert len({joint.input_hash for joint in (pin(), pin(forces=[501]), pin(Temperature=21))}) == 3


@given(st.floats(0, 3))
def test_rounding_and_colour_never_turn_a_failure_into_a_pass(utilisation):
    assert (float(rounded(utilisation)) > 1) == (utilisation > 1)
    assert band_of(bondplugin.Status.NOT_CHECKED, utilisation) == "not checked"
