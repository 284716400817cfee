"""Meshes and placements, from IfcOpenShell's kernels. Each distinct shape is meshed once, in its own coordinates."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from numpy.typing import NDArray

from bondplugin import limits
from bondplugin.ifc.centre_lines import outline_centre_lines
from bondplugin.ifc.parsing import Entity, Parsed, attribute, entities, is_a, text_of
from bondplugin.ifc.signatures import BrokenBodyError, Signatures
from bondplugin.model.parts import Mesh

Array = NDArray[np.float64]

NO_BODY = "it has no body"
_UNMESHABLE = "its shape cannot be meshed"
_BODIES = ("body", "body-fallback", "facetation", "mesh", "")
_NOT_SOLID = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox", "IfcTextLiteral", "IfcAnnotationFillArea")
_FACETED = ("IfcFacetedBrep", "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet")
_STRAIGHT_PROFILES = ("IfcRectangleProfileDef", "IfcArbitraryClosedProfileDef")
_MAX_TRIANGLES = 5_000_000  # of one element
_FARTHEST = 1e13  # mm
_IDENTITY = np.eye(4)


class Body(NamedTuple):
    mesh: Mesh
    placement: Array

    def points(self, frame: Array = _IDENTITY) -> Array:
        """Its vertices in the world, or in another frame."""
        pose = _relative(self.placement, frame)
        return self.mesh.vertices @ pose[:3, :3].T + pose[:3, 3]


def _relative(placement: Array, frame: Array) -> Array:
    pose = np.eye(4)
    pose[:3, :3] = frame[:3, :3].T @ placement[:3, :3]
    pose[:3, 3] = frame[:3, :3].T @ (placement[:3, 3] - frame[:3, 3])
    return pose


class Bodies:
    """Methods raise `BrokenBodyError`."""

    def __init__(self, parsed: Parsed, length_unit: float) -> None:
        file = parsed.file
        settings = self._settings = ifcopenshell.geom.settings()
        settings.set("no-normals", True)
        self._log = ifcopenshell.logger()  # The kernels do not keep it alive, so it is held here.
        self._log.output_format(self._log.FMT_INMEMORY)
        self._log.verbosity(self._log.LOG_ERROR)
        self._exact = ifcopenshell.geom.kernel(settings, file, "opencascade", self._log)
        self._quick = ifcopenshell.geom.kernel(settings, file, "passthrough", self._log)
        # The kernel reads the unit of length for itself; measuring its scale makes the result rest on our reading.
        probe = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((1.0, 0.0, 0.0)))
        self._scale = length_unit / self._exact.create_shape(probe).matrix[12]
        self._length_unit, self._damaged = length_unit, parsed.damaged
        self._signatures = Signatures(parsed.damaged)
        outline_centre_lines(file, self._curve)
        self._depths: dict[int, int] = {}
        self._made: dict[Hashable, Body | str] = {}
        self._meshes: dict[tuple[bytes, bytes], Mesh] = {}
        self._openings: dict[int, list[Entity]] = {}
        for relation in file.by_type("IfcRelVoidsElement"):
            for element in entities(relation[4]):
                self._openings.setdefault(element.id(), []).append(relation[5])

    def of(self, element: Entity, wholes: Sequence[Entity] = ()) -> Body:
        """The body less its openings, and less those of the wholes that it is part of."""
        representations = self._representations(element)
        if not representations:
            raise BrokenBodyError(NO_BODY)
        placement = self.placement(element)
        items = [item for representation in representations for item in solids_of(representation)]
        key = tuple(map(self._signatures.key, items))
        openings = [item for whole in (element, *wholes) for item in self._openings.get(whole.id(), ())]
        if cuts := tuple(filter(None, (self._cut(opening, placement) for opening in openings))):
            body = self._once((key, cuts), lambda: self._with_openings(element, representations, openings, placement))
        else:
            body = self._once(key, lambda: self._items(items))
        return Body(body.mesh, placement @ body.placement)

    def axis(self, element: Entity) -> Array | None:
        """The corners of the curves that stand for an element with no body, such as a weld, in the world."""
        shape, points = element.Representation, []
        for representation in entities(attribute(shape, "Representations")) if is_a(shape) else ():
            for item in entities(attribute(representation, "Items"), "IfcCurve", "IfcGeometricSet"):
                for curve in entities(attribute(item, "Elements")) or [item]:
                    if curve.is_a("IfcPolyline"):
                        points += [point[0] for point in entities(curve[0], "IfcCartesianPoint")]
                    elif curve.is_a("IfcIndexedPolyCurve") and is_a(curve[0], "IfcCartesianPointList"):
                        points += curve[0][0] or ()
        if not points:
            return None
        local, placement = np.array([(*(point or ()), 0, 0, 0)[:3] for point in points]), self.placement(element)
        return np.asarray(local * self._length_unit @ placement[:3, :3].T + placement[:3, 3])

    def placement(self, element: Entity) -> Array:
        placement = attribute(element, "ObjectPlacement")
        if placement is None and element.id() not in self._damaged:
            return np.eye(4)
        chain: list[int] = []
        link = placement
        while not chain or (link is not None and chain[-1] not in self._depths):
            if not is_a(link, "IfcObjectPlacement") or link.id() in self._damaged:
                raise BrokenBodyError("its placement is damaged or refers to a missing entity")
            if link.id() in chain:
                raise BrokenBodyError("its placement is relative to itself")
            chain.append(link.id())
            if len(chain) - 1 + self._depths.get(chain[-1], 1) > limits.MAX_PLACEMENT_DEPTH:
                raise BrokenBodyError(f"its placements are nested more than {limits.MAX_PLACEMENT_DEPTH} deep")
            if self._damaged and link.is_a("IfcLocalPlacement"):
                self._require_sound(link.RelativePlacement)
            link = attribute(link, "PlacementRelTo")
        for depth, number in enumerate(reversed(chain), self._depths.get(chain[-1], 1)):
            self._depths[number] = depth
        matrix = self._matrix(placement)
        if not _rigid(matrix):
            raise BrokenBodyError("its placement has axes that are parallel or of no length")
        return matrix

    def joined(self, meshes: Sequence[tuple[Array, NDArray[np.int64]]]) -> Body:
        """One body from vertices and faces. Those that differ only by a shift share a mesh."""
        if sum(len(faces) for _, faces in meshes) > _MAX_TRIANGLES:
            raise BrokenBodyError("its shape is nested or repeated beyond the limits")
        vertices, faces = meshes[0]
        if len(meshes) > 1:
            starts = np.cumsum([0, *(len(vertices) for vertices, _ in meshes)])
            vertices = np.concatenate([vertices for vertices, _ in meshes])
            faces = np.concatenate([faces + start for (_, faces), start in zip(meshes, starts, strict=False)])
        if not len(faces) or not np.abs(vertices).max() < _FARTHEST:
            raise BrokenBodyError(_UNMESHABLE)
        placement = _IDENTITY.copy()
        placement[:3, 3] = low = vertices.min(axis=0)
        vertices = vertices - low
        key = np.rint(vertices * 1e4).astype(np.int64).tobytes(), faces.tobytes()
        return Body(self._meshes.setdefault(key, Mesh(vertices, np.ascontiguousarray(faces))), placement)

    def _curve(self, curve: Entity) -> Array:
        """Its corners, in the file's unit."""
        self._signatures.key(curve)
        return self._triangles(self._exact.create_shape(curve))[0] / self._length_unit

    def _require_sound(self, entity: Entity) -> None:
        try:
            for item in entities(entity):
                self._signatures.key(item)
        except BrokenBodyError:
            raise BrokenBodyError("its placement is damaged or refers to a missing entity") from None

    def _representations(self, element: Entity) -> list[Entity]:
        shape = attribute(element, "Representation")
        found = entities(attribute(shape, "Representations")) if is_a(shape, "IfcProductRepresentation") else []
        if self._damaged and any(item.id() in self._damaged for item in (*entities(shape), *found)):
            raise BrokenBodyError("its shape is damaged or refers to a missing entity")
        if shape is None and element.id() in self._damaged:
            raise BrokenBodyError("its shape is damaged or refers to a missing entity")
        bodies = body_representations(found)
        return list({self._signatures.key(body): body for body in bodies}.values()) if len(bodies) > 1 else bodies

    def _cut(self, opening: Entity, placement: Array) -> Hashable:
        if not is_a(opening, "IfcProduct"):
            raise BrokenBodyError("one of its openings is missing from the file")
        items = [item for found in self._representations(opening) for item in solids_of(found)]
        if not items:
            return None
        pose = _relative(self.placement(opening), placement)
        return tuple(map(self._signatures.key, items)), np.rint(pose[:3] * (1e8, 1e8, 1e8, 1e4)).astype(int).tobytes()

    def _once(self, key: Hashable, make: Callable[[], Body]) -> Body:
        if key not in self._made:
            try:
                self._made[key] = make()
            except BrokenBodyError as error:
                self._made[key] = str(error)
        made = self._made[key]
        if isinstance(made, str):
            raise BrokenBodyError(made)
        return made

    def _items(self, items: Sequence[Entity]) -> Body:
        bodies = [self._once(self._signatures.key(item), partial(self._item, item)) for item in items]
        if not bodies:
            raise BrokenBodyError(NO_BODY)
        if len(bodies) == 1:
            return bodies[0]
        frame = bodies[0].placement
        whole = self.joined([(body.points(frame), body.mesh.faces) for body in bodies])
        return Body(whole.mesh, frame @ whole.placement)

    def _item(self, item: Entity) -> Body:
        if item.is_a("IfcMappedItem"):
            source = item.MappingSource
            if not is_a(source, "IfcRepresentationMap") or not is_a(source[1], "IfcRepresentation"):
                raise BrokenBodyError(_UNMESHABLE)
            inner = self._items(list(solids_of(source[1])))
            matrix = self._matrix(item.MappingTarget) @ self._matrix(source.MappingOrigin) @ inner.placement
            if _rigid(matrix):
                return Body(inner.mesh, matrix)
            # A placement only turns and shifts, so scaling and mirroring go into the mesh.
            volume = np.linalg.det(matrix[:3, :3])
            if not abs(volume) > 1e-18:
                raise BrokenBodyError(_UNMESHABLE)
            turn, stretch = np.linalg.qr(matrix[:3, :3])
            signs = np.sign(np.diag(stretch)) * (np.sign(volume), 1, 1)
            faces = inner.mesh.faces if volume > 0 else inner.mesh.faces[:, ::-1]
            body = self.joined([(inner.mesh.vertices @ (signs[:, None] * stretch).T, faces)])
            matrix[:3, :3] = turn * signs
            return Body(body.mesh, matrix @ body.placement)
        # The quick kernel declines what it cannot mesh.
        profile: Entity = item.get_argument(0) if item.is_a() == "IfcExtrudedAreaSolid" else None
        extrusion = is_a(profile) and profile.is_a() in _STRAIGHT_PROFILES
        for kernel in (self._quick, self._exact) if extrusion or item.is_a() in _FACETED else (self._exact,):
            try:
                return self.joined([self._triangles(kernel.create_shape(item))])
            except (RuntimeError, BrokenBodyError):
                continue
        raise BrokenBodyError(_UNMESHABLE)

    def _with_openings(
        self, element: Entity, representations: Sequence[Entity], openings: Sequence[Entity], placement: Array
    ) -> Body:
        self._log.clear()
        meshes = []
        for representation in representations:
            try:
                shape = self._exact.create_shape(element, representation)
            except RuntimeError:
                raise BrokenBodyError(_UNMESHABLE) from None
            vertices, faces = self._triangles(shape.geometry)
            pose = _relative(self._scaled(shape.transformation.matrix), placement)
            meshes.append((vertices @ pose[:3, :3].T + pose[:3, 3], faces))
        if errors := [message.message.lower() for message in self._log.log_messages()]:
            # The kernel goes on without what it could not convert or cut, which would leave a wrong shape.
            if any("opening" in error or "subtraction" in error for error in errors):
                raise BrokenBodyError("its openings cannot be cut")
            for found in (*representations, *(r for opening in openings for r in self._representations(opening))):
                self._items(list(solids_of(found)))
        return self.joined(meshes)

    def _triangles(self, geometry: Entity) -> tuple[Array, NDArray[np.int64]]:
        vertices = np.frombuffer(geometry.verts_buffer, np.float64).reshape(-1, 3) * self._scale
        return vertices, np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3).astype(np.int64)

    def _matrix(self, entity: Entity) -> Array:
        try:
            if entity.is_a("IfcCartesianTransformationOperator"):
                return self._scaled(np.ravel(ifcopenshell.geom.map_shape(self._settings, entity).components, "F"))
            return self._scaled(self._exact.create_shape(entity).matrix)
        except (RuntimeError, AttributeError, TypeError, ValueError):
            raise BrokenBodyError("its placement cannot be worked out") from None

    def _scaled(self, columns: Sequence[float] | Array) -> Array:
        matrix = np.array(columns).reshape(4, 4).T.copy()
        matrix[:3, 3] *= self._scale
        return matrix


def body_representations(representations: Sequence[Entity]) -> list[Entity]:
    """Those that hold the solids of an element, as against its axis, footprint, box or clearance."""
    solid = [item for item in representations if item.is_a("IfcShapeRepresentation") and any(solids_of(item))]
    for name in _BODIES:
        if found := [item for item in solid if text_of(item, "RepresentationIdentifier").lower() == name]:
            # Further ones in other contexts show the same body at another scale.
            return found[:1] + [item for item in found[1:] if item[0] == found[0][0]]
    return [item for item in solid if text_of(item, "RepresentationIdentifier").lower() in ("reference", "model")][:1]


def solids_of(representation: Entity) -> Iterator[Entity]:
    return (
        item
        for item in entities(representation.get_argument(3), "IfcRepresentationItem")
        if not is_a(item, *_NOT_SOLID)
    )


def _rigid(matrix: Array) -> bool:
    """Whether it only turns and shifts: two columns are unit vectors at right angles, the third is their product."""
    (a, b, c, x), (d, e, f, y), (g, h, i, z), _ = matrix.tolist()
    square = (a * a + d * d + g * g - 1, b * b + e * e + h * h - 1, a * b + d * e + g * h)
    product = (d * h - g * e - c, g * b - a * h - f, a * e - d * b - i)
    return bool(math.hypot(*square, *product) < 1e-7 and math.hypot(x, y, z) < _FARTHEST)
