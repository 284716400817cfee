import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondplugin import Session
from bondplugin.inputs.quantities import BadValue, parse_layup, parse_number, parse_quantity, split_heading, unit_of
from bondplugin.inputs.statements import Interpreter
from bondplugin.model.fields import Quantity
from bondplugin.model.statements import Entry, PropertySet

# Expected values follow from the definitions of the units: 1 in = 25.4 mm, 1 lbf = 4.4482216152605 N.


@pytest.fixture(scope="module")
def read():
    session = Session.open()
    interpreter = Interpreter(session.vocabulary, session.settings)

    def read(*entry, in_mm=True, **more):
        return interpreter.property_set(PropertySet("Bond_Joint", (Entry(*entry, **more),)), lengths_in_mm=in_mm)

    return read


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12,5", 12.5),
        ("−12.5", -12.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1'234.5", 1234.5),
        ("1\u00a0234", 1234),
        ("1.234.567", 1234567),
        ("0,125", 0.125),
        ("1.5E+03", 1500),
        (".5", 0.5),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,250", "12.500", "", "-", "nan", "inf", "1e999", "1,2,3", "12 5", "1.2.3", "1_000"])
def test_ambiguous_and_broken_numbers_are_refused(text):
    with pytest.raises(BadValue):
        parse_number(text)


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("N [kN]", 12.5, 12500),
        ("n (KN)", "12,5", 12500),
        ("N in kN", 2, 2000),
        ("N_kN", 2, 2000),
        ("N", "12,5 kN", 12500),
        ("N [kN]", "500 N", 500),
        ("N", "1 kip", 4448.2216152605),
        ("My [kN·m]", 2, 2e6),
        ("Tau [kN/cm²]", 3, 30),
        ("Bond thickness [cm]", 0.1, 1),
        ("bond_thickness", 0.5, 0.5),
        ("Width", "2 in", 50.8),
        ("Temperature [°F]", 212, 100),
        ("Temperature", "303.15 K", 30),
        ("FoldAngle [rad]", math.pi / 3, 60),
    ],
)
def test_units_in_names_and_text(read, name, value, expected):
    statement = read(name, value)
    assert not statement.faults
    assert [*statement.values.values(), *statement.actions.values()] == [pytest.approx(expected)]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (("N", 12.0), "has no unit"),
        (("Tau", "30"), "has no unit"),
        (("N [mm]", 12.0), "must be force"),
        (("N [t]", 12.0), "not known"),
        (("N [kN]", math.nan), "finite"),
        (("N [kN]", True), "not a number"),
        (("N [kN]", 12.0, Quantity.FORCE, "", "", 1.0), "another unit"),
        (("AnchorOffset", 0.035), "has no unit"),
        (("Width [mm]", 0.0), "not above zero"),
        (("ServiceClass", 1.5), "whole number"),
        (("ServiceClass", 0), "not one of"),
        (("Surface", "painted"), "not one of"),
        (("Layup [kN]", "30-20-30"), "layers are lengths"),
        (("Surfase", "ground"), "nearest is Surface"),
    ],
)
def test_what_could_be_misread_is_a_fault(read, entry, cause):
    statement = read(*entry)
    assert not statement.values
    assert not statement.actions
    assert cause in statement.faults[0][1]


def test_a_bare_length_in_a_model_in_metres_is_not_taken_for_millimetres(read):
    assert "has no unit" in read("Spacing", 1.2, in_mm=False).faults[0][1]


@pytest.mark.parametrize("text", ["30-20-30", "30/20/30 mm", "30 | 20 | 30", "30,20,30", "30–20–30", "30 20 30"])
def test_layups(text):
    assert parse_layup(text) == (30, 20, 30)


@pytest.mark.parametrize("entry", [("Layup [cm]", "3-2-3"), ("Layup [cm]", "30-20-30 mm"), ("Layup [-]", "30-20-30")])
def test_a_layups_own_unit_overrides_that_of_its_name(read, entry):
    assert read(*entry).values == {"Layup": (30, 20, 30)}


def test_a_repeated_layer():
    assert parse_layup("3 × 30") == (30, 30, 30)


@pytest.mark.parametrize("text", ["", "30--30", "30-0-30", "-30-30", "CLT 90", "0.03-0.03-0.03", "0x30"])
def test_what_is_no_layup(text):
    with pytest.raises(BadValue):
        parse_layup(text)


@given(st.floats(-1e9, 1e9), st.sampled_from([(".", ","), (",", "."), (".", "'"), (",", " "), (".", ""), (",", "")]))
def test_formatted_numbers_read_back(number, marks):
    text = f"{number:,.2f}".translate({ord("."): marks[0], ord(","): marks[1]})
    assert parse_quantity(f"{text} kN") == (pytest.approx(round(number, 2)), "kN")


@settings(max_examples=600)
@given(st.text("0123456789.,'-+eE xX×/[]()kNm²%°\n\u00a0٣", max_size=14) | st.text(max_size=20))
def test_fuzzed_text_gives_a_finite_value_or_a_refusal(text):
    with contextlib.suppress(BadValue):
        assert math.isfinite(parse_quantity(text)[0])
    with contextlib.suppress(BadValue):
        assert all(1 <= layer < 1e4 for layer in parse_layup(text))
    name, unit = split_heading(text)
    assert name in text
    assert unit in text
    assert unit_of(text) is None or unit_of(text).factor > 0
