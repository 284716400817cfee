"""Shear flow between the parts of a built-up beam: q = V ES/EI, for a rigid connection and no torsion.

Units are N, mm and MPa. y and z are the axes of the cross-section, and the shear force acts along z.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bondplugin.mechanics.guards import RangeError, require_non_negative, require_positive
from bondplugin.mechanics.sections import AreaProperties

SYMMETRY_TOLERANCE = 2e-3


@dataclass(frozen=True)
class Component:
    """One part of the section. E is zero for a layer that only holds others apart."""

    shape: AreaProperties
    E: float

    def __post_init__(self) -> None:
        require_non_negative(E=self.E)

    @classmethod
    def rectangle(cls, *, b: float, h: float, z: float, E: float, y: float = 0.0) -> "Component":
        """b wide and h high, with its centre at (y, z)."""
        require_positive(b=b, h=h)
        return cls(AreaProperties(b * h, y, z, b * h**3 / 12, h * b**3 / 12, 0.0), E)

    def turned(self) -> "Component":
        """With y and z exchanged."""
        own = self.shape
        return replace(self, shape=replace(own, y_c=own.z_c, z_c=own.y_c, I_y=own.I_z, I_z=own.I_y))


@dataclass(frozen=True)
class Interface:
    """Where two components, given by their positions, are joined: in one line, or in several apart."""

    first: int
    second: int
    lines: int = 1


@dataclass(frozen=True)
class BuiltUp:
    components: Sequence[Component]
    interfaces: Sequence[Interface]

    def __post_init__(self) -> None:
        require_positive(**{"the stiffness of the section": sum(part.E for part in self.components)})

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """y and z, weighted by stiffness."""
        y, z = np.average([(c.shape.y_c, c.shape.z_c) for c in self.components], axis=0, weights=self._EA)
        return float(y), float(z)

    @cached_property
    def stiffness(self) -> tuple[float, float, float]:
        """EI_y, EI_z and EI_yz about that centroid, Nmm²."""
        EI_y = EI_z = EI_yz = 0.0
        for part, EA, (y, z) in zip(self.components, self._EA, self._arms, strict=True):
            EI_y += part.E * part.shape.I_y + EA * z * z
            EI_z += part.E * part.shape.I_z + EA * y * y
            EI_yz += part.E * part.shape.I_yz + EA * y * z
        return EI_y, EI_z, EI_yz

    def first_moments(self) -> list[float]:
        """ES of each interface, Nmm, such that its shear flow is V ES/EI_y.

        Mirror images share equally, which settles a symmetric box. Where z is no principal axis, it is the larger of
        the values for a beam held sideways and for a free one.
        """
        twins = self._twins()
        node = [min(index, twin) for index, twin in enumerate(twins)] if twins else list(range(len(self.components)))
        edges = [frozenset((node[line.first], node[line.second])) for line in self.interfaces]
        links = {edge for edge in edges if len(edge) == 2}
        if _reached(node[0], links) != set(node):
            raise RangeError("the parts of the section are not all joined to one another")
        if len(links) >= len(set(node)) or any(
            line.lines > (2 if twins and twins[line.first] == line.first and twins[line.second] == line.second else 1)
            for line in self.interfaces
        ):
            raise RangeError(
                "equilibrium alone does not share the shear flow among these joints: of closed sections, only a "
                "single cell that is symmetric about the shear force is covered"
            )
        EI_y, EI_z, EI_yz = self.stiffness
        moments = []
        for edge in edges:
            cut = _reached(min(edge), links - {edge}) if edge in links else set()
            inside = [index for index, group in enumerate(node) if group in cut]
            ES_z, ES_y = (sum(self._EA[i] * self._arms[i][axis] for i in inside) for axis in (0, 1))
            free = (ES_y - ES_z * EI_yz / EI_z) / (1 - EI_yz**2 / (EI_y * EI_z))
            moments.append(max(abs(ES_y), abs(free)) / edges.count(edge))
        return moments

    def flows(self, *, V: float) -> list[float]:
        """The shear flow in each interface, N/mm."""
        return [abs(V) * ES / self.stiffness[0] for ES in self.first_moments()]

    def turned(self) -> "BuiltUp":
        """The same section for a shear force along y."""
        return BuiltUp([part.turned() for part in self.components], self.interfaces)

    @cached_property
    def _EA(self) -> list[float]:
        return [part.E * part.shape.area for part in self.components]

    @cached_property
    def _arms(self) -> list[tuple[float, float]]:
        y, z = self.centroid
        return [(part.shape.y_c - y, part.shape.z_c - z) for part in self.components]

    def _twins(self) -> list[int] | None:
        """The mirror image of each component about z, or None if the section is not symmetric."""
        size = math.sqrt(sum(self.stiffness[:2]) / sum(self._EA))
        stiffest = max(part.E for part in self.components)
        rows = np.array(
            [
                (
                    y / size,
                    part.shape.I_yz / (part.shape.I_y + part.shape.I_z),
                    z / size,
                    part.E / stiffest,
                    *np.log([part.shape.area, part.shape.I_y, part.shape.I_z]) / 4,
                )
                for part, (y, z) in zip(self.components, self._arms, strict=True)
            ]
        )
        distance = np.abs(rows[:, None] - rows[None] * (-1, -1, 1, 1, 1, 1, 1)).max(axis=2)
        twins = [int(twin) for twin in distance.argmin(axis=1)]
        pairs = {frozenset((line.first, line.second)) for line in self.interfaces}
        mirrored = {frozenset(twins[index] for index in pair) for pair in pairs}
        return twins if distance.min(axis=1).max() < SYMMETRY_TOLERANCE and mirrored == pairs else None


def _reached(start: int, links: set[frozenset[int]]) -> set[int]:
    reached = {start}
    while more := {end for link in links if link & reached for end in link} - reached:
        reached |= more
    return reached
