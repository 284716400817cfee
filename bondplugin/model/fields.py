"""How a plugin declares its inputs. Property sets, columns, rules, messages and the manual follow from this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Generic, Literal, TypeVar

T = TypeVar("T")


class Quantity(Enum):
    """What kind of value an input holds. Numbers are in the unit that `unit` names."""

    LENGTH = "length"
    AREA = "area"
    SECOND_MOMENT = "second moment of area"
    FORCE = "force"
    MOMENT = "moment"
    STRESS = "stress"
    FORCE_PER_LENGTH = "force per length"
    MOMENT_PER_LENGTH = "moment per length"
    ANGLE = "angle"
    TEMPERATURE = "temperature"
    TEMPERATURE_CHANGE = "temperature change"
    PERCENT = "percentage"
    NUMBER = "number"
    COUNT = "whole number"
    TEXT = "text"
    FLAG = "yes or no"
    LAYUP = "layup"  # a tuple of layer thicknesses
    DATA = "data"  # tuples of plain numbers or texts that only a shape or a Python caller can give

    @property
    def unit(self) -> str:
        return _UNITS.get(self, "")


_UNITS = {
    Quantity.LENGTH: "mm",
    Quantity.AREA: "mm²",
    Quantity.SECOND_MOMENT: "mm⁴",
    Quantity.FORCE: "N",
    Quantity.MOMENT: "Nmm",
    Quantity.STRESS: "MPa",
    Quantity.FORCE_PER_LENGTH: "N/mm",
    Quantity.MOMENT_PER_LENGTH: "Nmm/mm",
    Quantity.ANGLE: "°",
    Quantity.TEMPERATURE: "°C",
    Quantity.TEMPERATURE_CHANGE: "K",
    Quantity.PERCENT: "%",
}


@dataclass(frozen=True, eq=False)
class Field:
    """One input. Families that use the same name must give it the same quantity."""

    name: str
    quantity: Quantity
    meaning: str
    action: bool = False  # has one value for each combination
    on: Literal["connector", "member"] = "connector"  # the element that carries it in a model
    required: bool = False  # no pass without it; scan and the schedule ask for it
    bonded_only: bool = False  # required only where Fixing is bonded
    choices: tuple[str, ...] = ()
    sign: Literal["positive", "non-negative", "any"] = "any"  # anything else is refused
    compare: bool = False  # a main dimension or grade: it stands in the schedule that we write, to be compared
    tolerance: float = 0.05  # numbers agree within this or 1 %, whichever is more
    geometry: str = ""  # its key under "geometry" in the JSON
    aliases: tuple[str, ...] = ()  # other names, German ones for instance
    advanced: bool = False  # seldom typed, so it gets no column in the schedule that we write
    # How a stated value may depart from a measured one: not at all, to its cautious side in size, or freely.
    leeway: Literal["none", "less", "more", "any"] = "none"

    @property
    def property_set(self) -> str:
        if self.action:
            return "Bond_Actions"
        return "Bond_Panel" if self.on == "member" else "Bond_Joint"


@dataclass(frozen=True)
class SettingsTable(Generic[T]):
    """A plugin's table in the settings file, read with `settings[TABLE]`.

    `schema` is a type that pydantic can validate, also from an empty table.
    """

    name: str
    schema: type[T]


@dataclass(frozen=True, eq=False)
class Family:
    """One type of connection. A second declaration of a type adds its fields and settings to the first."""

    type: str
    title: str = ""
    fields: tuple[Field, ...] = ()  # besides those of `bondplugin.model.common`, which every family has
    fixings: tuple[str, ...] = ("bonded",)  # any other Fixing is out of range
    not_covered: tuple[str, ...] = ()  # what the engineer must verify elsewhere
    editions: tuple[str, ...] = ()  # standards and papers, for the title block
    settings: tuple[SettingsTable[Any], ...] = ()
    signs: str = ""  # axes and sign conventions, in a sentence or two
    by_name: Mapping[str, Field] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "by_name", {item.name: item for item in self.fields})
