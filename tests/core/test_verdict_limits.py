"""The edges of a verdict. Expected values are demand over resistance, by eye, and the verdicts of docs/outputs.md."""

from itertools import permutations

import numpy as np
import pytest

from bondplugin.model.outcomes import Checked
from tests.core.toy import X2, pin


@pytest.mark.parametrize("demands", list(permutations([0.1, 0.7, 1.2])), ids=str)
def test_the_worst_case_of_a_check_counts_wherever_it_comes(demands):
    joint = pin(*(Checked(X2, demand, 1.0, {}) for demand in demands))
    assert (joint.status, joint.utilisation) == ("FAIL", 1.2)


def test_of_equal_cases_the_first_is_reported():
    assert "first" in pin(Checked(X2, 0.9, 1.0, {}, note="first"), Checked(X2, 0.9, 1.0, {}, note="second")).message


def test_no_demand_passes_and_the_least_negative_one_does_not():
    unloaded = pin(Checked(X2, 0.0, 1.0, {}))
    assert (unloaded.status, unloaded.highest["X2"]) == ("PASS", 0)
    assert pin(Checked(X2, np.array([0.5, -1e-9]), 1.0, {}), forces=(500, 500)).status == "NOT_CHECKED"


def test_a_check_that_needs_no_actions_can_fail_without_them():
    assert pin(Checked(X2, 2.0, 1.0, {}), forces=()).status == "FAIL"
