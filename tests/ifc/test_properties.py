"""Expected numbers follow from the definitions of the units."""

import math

import pytest

from bondplugin.errors import InputError
from bondplugin.model.fields import Quantity
from examples.ifc_builder import (
    LENGTH_UNITS,
    Builder,
    Measure,
    Raw,
    force,
    length,
    line_force,
    moment,
    stress,
    temperature,
)
from tests.ifc.reading import PLATE, entries, named, read, read_text, with_plate


def entry_of(make, name="X", **options):
    model, plate = with_plate(**options)
    model.properties(plate, "Bond_Joint", {name: make(model), "Other": "x"})
    return entries(read(model).parts[0]).get(name)


def converted(model, unit_type, name, size, base):
    factor = model.add("IfcMeasureWithUnit", Measure("IfcReal", size), base)
    return model.add("IfcConversionBasedUnit", None, Raw(f".{unit_type}."), name, factor)


def ksi(model):
    kip = converted(model, "FORCEUNIT", "kip", 4448.2216152605, model.si_unit("FORCEUNIT", "NEWTON"))
    inch = converted(model, "LENGTHUNIT", "Inch", 25.4, model.si_unit("LENGTHUNIT", "METRE", "MILLI"))
    return model.derived_unit("USERDEFINED", (kip, 1), (inch, -2))


def newtons_per_metre(model):
    kilogram, second = model.si_unit("MASSUNIT", "GRAM", "KILO"), model.si_unit("TIMEUNIT", "SECOND")
    return model.derived_unit("LINEARFORCEUNIT", (kilogram, 1), (second, -2))


def kelvin(model):
    return model.si_unit("THERMODYNAMICTEMPERATUREUNIT", "KELVIN")


@pytest.mark.parametrize("unit", LENGTH_UNITS)
def test_measures_arrive_in_our_units(unit):
    model, plate = with_plate(length_unit=unit)
    given = {"l": length(75), "N": force(4e3), "M": moment(2e6), "q": line_force(3), "s": stress(80)}
    model.properties(plate, "Bond_Joint", given, T=temperature(30), a=Measure("IfcPlaneAngleMeasure", math.pi / 6))
    found = entries(read(model).parts[0])
    assert [entry.value for entry in found.values()] == pytest.approx([75, 4e3, 2e6, 3, 80, 30, 30])
    assert [entry.measure.unit for entry in found.values()] == ["mm", "N", "Nmm", "N/mm", "MPa", "°C", "°"]


@pytest.mark.parametrize(
    ("measure", "number", "unit", "expected", "quantity"),
    [
        ("IfcForceMeasure", 2.0, lambda m: m.si_unit("FORCEUNIT", "NEWTON", "MEGA"), 2e6, Quantity.FORCE),
        ("IfcReal", 2.0, lambda m: m.si_unit("FORCEUNIT", "NEWTON", "KILO"), 2e3, Quantity.FORCE),
        ("IfcAreaMeasure", 2.0, lambda m: m.si_unit("AREAUNIT", "SQUARE_METRE", "CENTI"), 200, Quantity.AREA),
        ("IfcPressureMeasure", 1.0, ksi, 6.894757, Quantity.STRESS),
        ("IfcLinearForceMeasure", 5000.0, newtons_per_metre, 5, Quantity.FORCE_PER_LENGTH),
        ("IfcThermodynamicTemperatureMeasure", 303.15, kelvin, 30, Quantity.TEMPERATURE),
        (
            "IfcThermodynamicTemperatureMeasure",
            86.0,
            lambda m: converted(m, "THERMODYNAMICTEMPERATUREUNIT", "fahrenheit", 1.8, kelvin(m)),
            30,
            Quantity.TEMPERATURE,
        ),
    ],
)
def test_a_unit_of_its_own_counts(measure, number, unit, expected, quantity):
    entry = entry_of(lambda model: Measure(measure, number, unit(model)), force_units=False)
    assert (entry.value, entry.measure, entry.problem) == (pytest.approx(expected), quantity, "")


def listed(ifc_class, *values, name="X"):
    return lambda model: model.add(ifc_class, name, None, list(values))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda m: force(12), "declares no usable unit of force"),
        (lambda m: stress(12), "declares no usable unit of stress"),
        (lambda m: Measure("IfcForceMeasure", 1.0, m.si_unit("LENGTHUNIT", "METRE")), "no unit of force"),
        (lambda m: Measure("IfcThermodynamicTemperatureMeasure", 30.0, kelvin(m)), "-243.15 °C"),
        (lambda m: Measure("IfcMassMeasure", 1.0), "IfcMassMeasure"),
        (listed("IfcPropertyListValue", length(1), length(2)), "several values"),
        (listed("IfcPropertyEnumeratedValue", Measure("IfcLabel", "a"), Measure("IfcLabel", "b")), "several values"),
        (lambda m: m.add("IfcPropertyBoundedValue", "X", None, length(2), length(1)), "IfcPropertyBoundedValue"),
        (lambda m: m.add("IfcPropertyTableValue", "X"), "IfcPropertyTableValue"),
        (lambda m: m.add("IfcComplexProperty", "X", None, "use", [m._property("N", 1.0)]), "IfcComplexProperty"),
    ],
)
def test_what_cannot_be_used_says_why(make, cause):
    entry = entry_of(make, force_units=False)
    assert cause in entry.problem
    assert entry.measure is None


def test_other_kinds_of_value():
    assert entry_of(listed("IfcPropertyEnumeratedValue", Measure("IfcLabel", "ground"))).value == "ground"
    layers = listed("IfcPropertyListValue", length(0.03), length(0.02), length(0.03), name="Layup")
    assert entry_of(layers, "Layup", length_unit="m").value == "30-20-30"
    assert entry_of(lambda m: 12.0)[:3] == ("X", 12.0, None)
    assert entry_of(lambda m: False).value is False
    assert entry_of(lambda m: m.add("IfcPropertySingleValue", "X")) is None


def test_which_sets_are_read():
    model, plate = with_plate()
    for name in ("BOND JOINT", "bond_actions_ULS 2", "Bond_Loads", "Bond_Result", "bond checks", "Bonding"):
        model.properties(plate, name, Status="PASS")
    model.properties(plate, "Maker.Data", {"Glue type": "PUR", "Price": 3})
    model.element_type("IfcPlateType", "T", [plate], {"Bond_Joint": {"Surface": "ground"}})
    found = read(model, properties=["maker.data.GlueType"])
    assert [(item.name, item.on_type, len(item.entries)) for item in found.parts[0].property_sets] == [
        ("BOND JOINT", False, 1),
        ("Bond_Loads", False, 1),
        ("Maker.Data", False, 1),
        ("bond_actions_ULS 2", False, 1),
        ("Bond_Joint", True, 1),
    ]
    assert found.stored == {plate.id: {"Status": "PASS"}}


def test_forces_on_something_that_is_no_element_are_a_finding():
    model, _ = with_plate()
    model.properties(model.storey, "Bond_Actions", N=force(1))
    (message,) = read(model).messages
    assert message.finding
    assert "BuildingStorey" in message.text


@pytest.fixture(scope="module")
def house():
    model = Builder()
    plates = [model.element("IfcPlate", f"Plate {number}", PLATE, material="S355") for number in (1, 2)]
    model.assembly("Hinge", [*plates, model.fastener("WELD", plates)])
    model.properties(plates[0], "Maker", Glued=True, Size=120)
    model.element("IfcWall", "Träger", PLATE, material="BSP 90")
    model.element("IfcFurnishingElement", "Shelf", PLATE)
    return model


@pytest.mark.parametrize(
    ("selector", "expected"),
    [
        ("IfcPlate, Name=/Plate.*/", ["Plate 1", "Plate 2"]),
        ("Name=Hinge", ["Plate 1", "Plate 2"]),
        ("Maker.Glued=true", ["Plate 1"]),
        ("Maker.Size=/12./", ["Plate 1"]),
        ("IfcBuiltElement, Name=Träger", ["Träger"]),
        ("material*=BSP", ["Träger"]),
        ("IfcWall, IfcPlate, material!=S355", ["Träger"]),
        ("IfcFurnishingElement", ["Shelf"]),
        ("IfcBearing", []),
    ],
)
def test_selectors(house, selector, expected):
    model = read(house, selectors=[selector])
    assert model.selections == {selector: {named(model)[name].id for name in expected}}


@pytest.mark.parametrize(
    ("selector", "hint"),
    [
        ("IfcWal", "Did you mean IfcWall"),
        ("Name=HSK*", "quotes"),
        ("Name=Plate 1", "quotes"),
        ("Material=S355", "Did you mean material"),
        ("Name=/(/", "cannot be applied"),
        ("", "cannot be read"),
    ],
)
def test_a_bad_selector_is_refused(tmp_path, house, selector, hint):
    with pytest.raises(InputError, match=hint):
        read_text(tmp_path, house.text(), selectors=[selector])
