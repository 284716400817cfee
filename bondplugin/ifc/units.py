"""The units of a file, and its measures in ours: N, mm, MPa, degrees and °C."""

import math
from collections.abc import Collection
from typing import NamedTuple

from bondplugin.ifc.parsing import Entity, File, by_type, entities, is_a, text_of
from bondplugin.model.fields import Quantity


class Kind(NamedTuple):
    measure: str
    unit_type: str
    powers: tuple[int, ...]  # of metre, kilogram, second, kelvin and radian
    per_si: float  # our units in the SI unit


KINDS = {
    Quantity.LENGTH: Kind("IfcLengthMeasure", "LENGTHUNIT", (1, 0, 0, 0, 0), 1e3),
    Quantity.AREA: Kind("IfcAreaMeasure", "AREAUNIT", (2, 0, 0, 0, 0), 1e6),
    Quantity.SECOND_MOMENT: Kind("IfcMomentOfInertiaMeasure", "MOMENTOFINERTIAUNIT", (4, 0, 0, 0, 0), 1e12),
    Quantity.FORCE: Kind("IfcForceMeasure", "FORCEUNIT", (1, 1, -2, 0, 0), 1.0),
    Quantity.MOMENT: Kind("IfcTorqueMeasure", "TORQUEUNIT", (2, 1, -2, 0, 0), 1e3),
    Quantity.STRESS: Kind("IfcPressureMeasure", "PRESSUREUNIT", (-1, 1, -2, 0, 0), 1e-6),
    Quantity.FORCE_PER_LENGTH: Kind("IfcLinearStiffnessMeasure", "LINEARSTIFFNESSUNIT", (0, 1, -2, 0, 0), 1e-3),
    Quantity.MOMENT_PER_LENGTH: Kind("IfcLinearMomentMeasure", "LINEARMOMENTUNIT", (1, 1, -2, 0, 0), 1.0),
    Quantity.ANGLE: Kind("IfcPlaneAngleMeasure", "PLANEANGLEUNIT", (0, 0, 0, 0, 1), 180 / math.pi),
    Quantity.TEMPERATURE: Kind(
        "IfcThermodynamicTemperatureMeasure", "THERMODYNAMICTEMPERATUREUNIT", (0, 0, 0, 1, 0), 1.0
    ),
}
MEASURES = {kind.measure: (quantity, kind.unit_type) for quantity, kind in KINDS.items()} | {
    "IfcPositiveLengthMeasure": (Quantity.LENGTH, "LENGTHUNIT"),
    "IfcNonNegativeLengthMeasure": (Quantity.LENGTH, "LENGTHUNIT"),
    "IfcPositivePlaneAngleMeasure": (Quantity.ANGLE, "PLANEANGLEUNIT"),
    "IfcLinearForceMeasure": (Quantity.FORCE_PER_LENGTH, "LINEARFORCEUNIT"),
    "IfcPlanarForceMeasure": (Quantity.STRESS, "PLANARFORCEUNIT"),
    "IfcModulusOfElasticityMeasure": (Quantity.STRESS, "MODULUSOFELASTICITYUNIT"),
    "IfcShearModulusMeasure": (Quantity.STRESS, "SHEARMODULUSUNIT"),
}

_PREFIXES = {
    "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1, None: 0,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15, "ATTO": -18,
}  # fmt: skip
_SI = {
    "METRE": (1, 0, 0, 0, 0),
    "SQUARE_METRE": (2, 0, 0, 0, 0),
    "CUBIC_METRE": (3, 0, 0, 0, 0),
    "GRAM": (0, 1, 0, 0, 0),
    "SECOND": (0, 0, 1, 0, 0),
    "NEWTON": (1, 1, -2, 0, 0),
    "PASCAL": (-1, 1, -2, 0, 0),
    "JOULE": (2, 1, -2, 0, 0),
    "KELVIN": (0, 0, 0, 1, 0),
    "DEGREE_CELSIUS": (0, 0, 0, 1, 0),
    "RADIAN": (0, 0, 0, 0, 1),
}
_MAX_NESTING = 8


class Unit(NamedTuple):
    """A number in this unit is `number * factor + offset` in ours."""

    quantity: Quantity
    factor: float
    offset: float = 0.0


class Units:
    """A unit that is damaged, declared twice in different sizes, or of the wrong dimension counts as undeclared."""

    def __init__(self, file: File, damaged: Collection[int] = ()) -> None:
        self._damaged = damaged
        self._own: dict[tuple[int, Quantity | None], Unit | None] = {}
        quantities = {unit_type: quantity for quantity, unit_type in MEASURES.values()}
        found: dict[str, set[Unit | None]] = {}
        for project in by_type(file, "IfcProject"):
            for assignment in entities(project.UnitsInContext, "IfcUnitAssignment"):
                for unit in entities(assignment.Units):
                    if (unit_type := text_of(unit, "UnitType")) in quantities:
                        found.setdefault(unit_type, set()).add(self.own(unit, quantities[unit_type]))
        self.declared = {name: unit for name, units in found.items() if len(units) == 1 and (unit := units.pop())}

    def own(self, unit: Entity, quantity: Quantity | None = None) -> Unit | None:
        """A unit entity as one of this quantity, or of whichever it measures. None if it is no such unit."""
        key = unit.id(), quantity
        if key not in self._own:
            try:
                self._own[key] = self._understood(unit, quantity)
            except (LookupError, TypeError, ValueError, ArithmeticError):
                self._own[key] = None
        return self._own[key]

    def _understood(self, unit: Entity, quantity: Quantity | None) -> Unit | None:
        size, powers = self._in_si(unit, 0)
        if quantity is None and text_of(unit, "UnitType") == "LINEARMOMENTUNIT":
            quantity = Quantity.MOMENT_PER_LENGTH
        quantity = quantity or {kind.powers: key for key, kind in reversed(KINDS.items())}[powers]
        if KINDS[quantity].powers != powers or not 0 < size < math.inf:
            return None
        if quantity is Quantity.TEMPERATURE:
            name = text_of(unit, "Name").upper()
            if "FAHRENHEIT" in name:
                return Unit(quantity, 5 / 9, -160 / 9)
            return Unit(quantity, size, {"KELVIN": -273.15, "DEGREE_CELSIUS": 0.0}[name])
        return Unit(quantity, float(f"{size * KINDS[quantity].per_si:.15g}"))

    def _in_si(self, unit: Entity, depth: int) -> tuple[float, tuple[int, ...]]:
        if depth > _MAX_NESTING or not is_a(unit) or unit.id() in self._damaged:
            raise ValueError
        if unit.is_a("IfcSIUnit"):
            powers = _SI[unit.Name]
            exponent = _PREFIXES[unit.Prefix] * (powers[0] if unit.Name.endswith("METRE") else 1)
            return 10.0 ** (exponent - 3 * (unit.Name == "GRAM")), powers
        if unit.is_a("IfcConversionBasedUnit"):
            factor = unit.ConversionFactor
            if not is_a(factor, "IfcMeasureWithUnit") or factor.id() in self._damaged:
                raise ValueError
            size, base = self._in_si(factor.UnitComponent, depth + 1)
            return size * float(factor.ValueComponent[0]), base
        if not unit.is_a("IfcDerivedUnit") or len(unit.Elements) > _MAX_NESTING:
            raise ValueError
        size, total = 1.0, (0,) * 5
        for element in unit.Elements:
            if not is_a(element, "IfcDerivedUnitElement") or is_a(element.Unit, "IfcDerivedUnit"):
                raise ValueError
            one, base = self._in_si(element.Unit, depth + 1)
            size *= one**element.Exponent
            total = tuple(a + b * element.Exponent for a, b in zip(total, base, strict=True))
        return size, total
