"""Faces of two parts that lie against each other, across a small gap at most."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.frames import PARALLEL, Array, Frame
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.surface import Surface

_NARROWEST = 0.2  # mm; anything narrower is an edge that touches, not a face


@dataclass(frozen=True, eq=False)
class Contact:
    """The frame lies in the first part's face, centred, with z towards the second and x along the longer side."""

    frame: Frame
    region: Region  # all that the two have in common in this plane; it may be in pieces
    gap: float  # negative where they overlap
    length: float  # along x, over all pieces
    width: float

    @property
    def normal(self) -> Array:
        return self.frame.z

    @property
    def area(self) -> float:
        return float(self.region.area)

    def placed(self, placement: Array) -> "Contact":
        return replace(self, frame=self.frame.placed(placement))


def measure_contacts(
    first: Surface, second: Surface, placement: Array, *, gap: float, overlap: float, parallel: float = PARALLEL
) -> tuple[Contact, ...]:
    """Contacts in the first mesh's coordinates, largest first. `placement` takes the second mesh there."""
    ours, theirs = first.planes, second.planes
    normals = theirs.normals @ placement[:3, :3].T
    offsets = theirs.offsets + normals @ placement[:3, 3]
    cosines = ours.normals @ normals.T
    # Planes are never quite parallel, so their distance is taken at the smaller part.
    centres = first.box.frame.origin, placement[:3, :3] @ second.box.frame.origin + placement[:3, 3]
    smaller = int(first.box.half.max() > second.box.half.max())
    centre, size = centres[smaller], float((first, second)[smaller].box.half.sum())
    distances = (ours.offsets - ours.normals @ centre)[:, None] - np.sign(cosines) * (offsets - normals @ centre)
    slack = max(gap, overlap) + 0.01 + size * np.sqrt(np.maximum(1 - cosines**2, 0))
    contacts = []
    for i, j in zip(*((np.abs(cosines) > parallel) & (np.abs(distances) <= slack)).nonzero(), strict=True):
        found: dict[bool, list[tuple[Frame, Region, float]]] = {}
        others = [face.placed(placement) for face in second.faces_in(int(j))]
        for face in first.faces_in(int(i)):
            for other in others:
                if face.normal @ other.normal > 0:
                    continue
                common = polygons.common(face.polygon, polygons.carried(other.polygon, other.frame, face.frame))
                for piece in polygons.pieces(polygons.without_slivers(common, _NARROWEST)):
                    middle = face.frame.world(shapely.get_coordinates(piece.centroid)[0])
                    distance = float((middle - other.frame.origin) @ other.normal)
                    if -overlap - 0.01 <= distance <= gap + 0.01:
                        found.setdefault(face.normal @ ours.normals[i] > 0, []).append((face.frame, piece, distance))
        contacts += [_joined(group) for group in found.values()]
    return tuple(sorted(contacts, key=lambda contact: -round(contact.area, 1)))


def _joined(found: list[tuple[Frame, Region, float]]) -> Contact:
    frame = found[0][0]
    region = found[0][1] if len(found) == 1 else polygons.merged([piece for _, piece, _ in found], 0.01)
    centred, length, width = polygons.centred_frame(region, frame)
    return Contact(centred, polygons.carried(region, frame, centred), max(gap for *_, gap in found), length, width)
