"""The inputs of one joint, as a check sees them. Asking for one that is missing raises `MissingInput`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bondplugin.model.fields import Field
from bondplugin.model.statements import Value


class MissingInput(Exception):
    """An input is missing or cannot be used, so a check cannot be made. Each argument is a reason with its remedy."""


def how_to_give(item: Field) -> str:
    choices = f" ({', '.join(item.choices)})" if item.choices else ""
    ways = "a schedule" if item.action else "a schedule or a rule"
    return f"{item.name} is missing: give it{choices} in {item.property_set}, or in {ways}"


@dataclass(frozen=True, eq=False)
class Actions:
    """Design actions, each an array with one value for each combination. Tension is positive."""

    combinations: tuple[str, ...] = ()
    origins: tuple[str, ...] = ()
    load_durations: tuple[str | None, ...] = ()
    values: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)  # zero where left out
    stated: Mapping[str, tuple[bool, ...]] = field(default_factory=dict)  # in which combinations each was given
    per_length: bool = False  # every action was given per length, so the loads follow the spacing
    absence: str = "No design actions: give them in Bond_Actions or in a schedule"

    def __len__(self) -> int:
        return len(self.combinations)

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        if not self.combinations:
            raise MissingInput(self.absence)
        value = self.values.get(name)
        return np.zeros(len(self.combinations)) if value is None else value

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def given(self, name: str) -> NDArray[np.bool_]:
        """Which combinations state this action, be it as zero."""
        return np.array(self.stated.get(name, (False,) * len(self)), dtype=bool)

    def durations(self) -> tuple[str, ...]:
        """The load-duration class of each combination."""
        if not self.combinations:
            raise MissingInput(self.absence)
        if None in self.load_durations:
            name = self.combinations[self.load_durations.index(None)]
            raise MissingInput(
                f"LoadDuration is missing for combination {name}: give it (permanent, long, medium, short, "
                "instantaneous) with the actions"
            )
        return tuple(filter(None, self.load_durations))


@dataclass(frozen=True, eq=False)
class Inputs:
    """Values by field name. Each of `pieces` holds the joint's values too, with its own laid over them.

    Without a model there may be no pieces; a check then uses the joint's own values for every piece.
    """

    values: Mapping[str, Value]
    fields: Mapping[str, Field]
    actions: Actions = field(default_factory=Actions)
    unusable: Mapping[str, str] = field(default_factory=dict)  # name: why what was stated cannot be used
    pieces: tuple["Inputs", ...] = ()
    name: str = ""  # of a piece
    member: str = ""  # GlobalId of a piece's member
    member_names: tuple[str, ...] = ()  # that member's GlobalId, Name and Tag, as a user might refer to it

    def __contains__(self, name: str) -> bool:
        return name in self.values or name in self.unusable

    def get(self, name: str, default: Any = None) -> Any:
        """An optional input. One that was stated but cannot be used never falls back on the default."""
        value = self.values.get(name)
        if value is not None:
            return value.value
        if name in self.unusable:
            raise MissingInput(self.unusable[name])
        return default

    def need(self, *names: str) -> tuple[Any, ...]:
        """Several inputs at once, so that all that are missing are named together."""
        try:
            return tuple([self.values[name].value for name in names])
        except KeyError:
            absent = (name for name in names if name not in self.values)
            raise MissingInput(*(self.unusable.get(n) or how_to_give(self.fields[n]) for n in absent)) from None

    def number(self, name: str) -> float:
        return float(self.need(name)[0])

    def text(self, name: str) -> str:
        return str(self.need(name)[0])
