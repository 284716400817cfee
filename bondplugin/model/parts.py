"""The elements of a model, as the reader hands them on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from bondplugin.model.statements import Message, PropertySet, Value

TIMBERS = frozenset({"clt", "glulam", "timber", "lvl"})
METALS = frozenset({"steel", "aluminium"})


def stated_id(key: str) -> str:
    """The GlobalId as the file has it. The reader numbers a second holder of one id, as GLOBALID~2."""
    return key.partition("~")[0]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles in mm, near their own origin. Parts of one shape share one Mesh, so it is measured once.

    It need not be closed, and its normals need not point outward.
    """

    vertices: NDArray[np.float64]  # (n, 3)
    faces: NDArray[np.int64]  # (m, 3)


@dataclass(frozen=True)
class Material:
    kind: str = ""  # one of `common.MATERIALS`, "other" (masonry, insulation, ...), or "" where nothing tells
    name: str = ""
    grade: str = ""  # as the name spells it: S355J2, C30/37, GL24h
    layup: tuple[float, ...] = ()  # only where layers, parts or a product name spell it out
    origin: str = ""  # "material layers", "element name", ...


@dataclass(frozen=True, eq=False)
class Part:
    """One element. A panel that is split into one part per layer is a single Part."""

    id: str  # GlobalId
    name: str
    tag: str
    ifc_class: str
    mesh: Mesh | None  # None where it has no usable body; `Model.skipped` says why
    placement: NDArray[np.float64]  # (4, 4) from the mesh to the world, in mm; a rotation and a shift, no more
    material: Material = field(default_factory=Material)
    property_sets: tuple[PropertySet, ...] = ()  # ours and those that the settings map; also its type's and assembly's
    assembly: str = ""  # GlobalId of the whole that it belongs to
    stated: Mapping[str, Value] = field(default_factory=dict)  # set by the pipeline before classification

    def get(self, name: str) -> Any:
        """What a schedule, property set or rule states for this element under a field's name, or None."""
        value = self.stated.get(name)
        return None if value is None else value.value

    def placed(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """Points of its mesh, in the world."""
        return points @ self.placement[:3, :3].T + self.placement[:3, 3]

    @property
    def mark(self) -> str:
        return str(self.get("Mark") or self.tag or self.name)

    @property
    def fixing(self) -> str | None:
        """bonded, welded or bolted if a schedule, property set or rule declares this element a connector."""
        fixing: str | None = self.get("Fixing")
        return fixing


@dataclass(frozen=True, eq=False)
class Fastener:
    """A weld, bolt or glue line in the model, as an element or as a relation."""

    id: str
    fixing: Literal["bonded", "welded", "bolted"]
    connects: tuple[str, ...] = ()  # GlobalIds, where a relation or an assembly names them
    points: NDArray[np.float64] | None = None  # (n, 3) in the world: its axis or the corners of its box


@dataclass(frozen=True, eq=False)
class Model:
    """What was read from one IFC file."""

    name: str
    schema: str
    sha256: str
    parts: tuple[Part, ...]
    project: str = ""
    length_unit: float = 1.0  # mm in the file's unit of length
    fasteners: tuple[Fastener, ...] = ()
    skipped: Mapping[str, str] = field(default_factory=dict)  # GlobalId: why, in words that like cases share
    selections: Mapping[str, frozenset[str]] = field(default_factory=dict)  # a rule's selector: GlobalIds
    stored: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # GlobalId: its earlier Bond_Result
    messages: tuple[Message, ...] = ()
    project_id: str = ""  # GlobalId
    map_conversion: tuple[float, ...] = ()  # its origin on the map in the map's unit, and its turn in degrees
