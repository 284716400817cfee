"""All the measures of one mesh, each taken once however many parts share it."""

from functools import cached_property

from bondplugin.geometry.legs import Leg, measure_legs
from bondplugin.geometry.prisms import Prism, measure_prism
from bondplugin.geometry.sheets import Sheet, measure_facets, measure_sheet
from bondplugin.geometry.surface import Face, Surface


class Shape(Surface):
    """A mesh in its own coordinates. `Scene` places these measures in the world."""

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        found = (face for plane in range(len(self.planes.areas)) for face in self.faces_in(plane))
        return tuple(sorted(found, key=lambda face: -face.area))

    @cached_property
    def sheet(self) -> Sheet | None:
        return measure_sheet(self)

    @cached_property
    def facets(self) -> tuple[Sheet, ...]:
        """The one sheet of a flat body, or one for each flat part of a folded body."""
        return (self.sheet,) if self.sheet is not None and self.sheet.solid else measure_facets(self, self.legs)

    @cached_property
    def prism(self) -> Prism | None:
        return measure_prism(self)

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        return measure_legs(self)
