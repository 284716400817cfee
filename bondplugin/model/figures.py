"""Pictures of a joint as plain data, which the reports draw. In a sketch, lengths are mm and y points up."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]


@dataclass(frozen=True)
class Outline:
    points: Sequence[Point]
    material: Literal["timber", "cross layer", "steel", "concrete", "adhesive", "void", "hidden"]


@dataclass(frozen=True)
class Dimension:
    start: Point
    end: Point
    label: str
    offset: float = 1.0  # in rows of text, to the left of the way from start to end; negative is to the right


@dataclass(frozen=True)
class Arrow:
    """An arrow of standard length that starts at a point. With no direction it points out of the paper."""

    at: Point
    direction: Point
    label: str
    kind: Literal["force", "moment", "axis"] = "force"


@dataclass(frozen=True)
class Sketch:
    title: str
    items: Sequence[Outline | Dimension | Arrow]


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    curves: Sequence[tuple[str, Sequence[float], Sequence[float]]]  # label, x, y


@dataclass(frozen=True)
class Map:
    """A signed field on a rectangle, such as a buckling mode. About 40 by 30 values are plenty."""

    title: str
    x: Sequence[float]
    y: Sequence[float]
    values: Sequence[Sequence[float]]  # values[j][i] lies at x[i], y[j]
    lines: Sequence[float] = ()  # y of lines to draw along it


Figure = Sketch | Plot | Map
