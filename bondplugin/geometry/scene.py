"""The parts of one or more models, with what a classifier asks about them. Results are in the world, in mm."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from bondplugin.geometry.contacts import Contact, measure_contacts
from bondplugin.geometry.copies import share_meshes
from bondplugin.geometry.frames import Array, Box, Frame, relative
from bondplugin.geometry.index import BoxIndex
from bondplugin.geometry.legs import Leg
from bondplugin.geometry.polygons import Region
from bondplugin.geometry.prisms import Prism, measure_prism
from bondplugin.geometry.shapes import Shape
from bondplugin.geometry.sheets import Sheet
from bondplugin.geometry.surface import Face
from bondplugin.model.parts import TIMBERS, Fastener, Mesh, Part

TOUCHING = 3.0  # mm; parts this close are in contact
_FASTENER_REACH = 2.0
_GLUE_REACH = 6.0  # from the middle of a solid of adhesive to the smaller of the parts that it joins
_POSE_SCALE = np.array([1e7, 1e7, 1e7, 1e3])
_NOUNS = {"bonded": "glue", "welded": "weld", "bolted": "bolt"}


class Scene:
    """What `classify_connections` receives. Parts whose material is "ignore" are never listed or found.

    A part that is a copy of another is held with that one's mesh, so take parts from the scene or compare their ids.
    """

    def __init__(self, parts: Sequence[Part], fasteners: Sequence[Fastener] = ()) -> None:
        parts = share_meshes(parts)
        self.declined: dict[str, list[str]] = {}  # GlobalId: why it was not taken
        self.failed: dict[str, str] = {}  # GlobalId: why it could not be measured; these are declined too
        self.fasteners = tuple(fasteners)
        self._by_id = {part.id: part for part in parts}
        self._kinds = {part.id: _kind(part) for part in parts}
        self._shapes: dict[Mesh | None, Shape] = {}
        self._contacts: dict[tuple[object, ...], tuple[Contact, ...]] = {}
        self._indexes: dict[frozenset[str] | None, tuple[list[Part], BoxIndex]] = {}
        usable = []
        for part in parts:
            if self._kinds[part.id] != "ignore":
                with self.measuring(part.id):
                    self.shape(part)
                    if not np.isfinite(part.placement).all():
                        raise ValueError("its placement has coordinates that are not numbers")
                    usable.append(part)
        self.parts = tuple(usable)
        self._rows = {part.id: row for row, part in enumerate(usable)}
        boxes = [self.shape(part).box for part in usable]
        placements = np.array([part.placement for part in usable]).reshape(-1, 4, 4)
        turned = placements[:, :3, :3].transpose(0, 2, 1)
        origins = np.array([box.frame.origin for box in boxes]).reshape(-1, 1, 3)
        self._centres = (origins @ turned)[:, 0] + placements[:, :3, 3]
        self._axes = np.array([box.frame.axes for box in boxes]).reshape(-1, 3, 3) @ turned
        self._halves = np.array([box.half for box in boxes]).reshape(-1, 3)
        reach = (self._halves[:, None] @ np.abs(self._axes))[:, 0]
        self._low, self._high = self._centres - reach, self._centres + reach

    def __getitem__(self, part_id: str) -> Part:
        return self._by_id[part_id]

    def __contains__(self, part_id: object) -> bool:
        return part_id in self._by_id

    def kind(self, part: Part) -> str:
        """The material: what is stated, else what its name tells, or "". A stated layup makes a timber panel."""
        return self._kinds[part.id]

    def of_kind(self, kinds: Collection[str]) -> list[Part]:
        wanted = {kinds} if isinstance(kinds, str) else kinds
        return [part for part in self.parts if self._kinds[part.id] in wanted]

    def decline(self, part_id: str, reason: str) -> None:
        """Record why an element was not taken, for `scan --explain`."""
        reasons = self.declined.setdefault(part_id, [])
        if reason not in reasons:
            reasons.append(reason)

    @contextmanager
    def measuring(self, part_id: str) -> Iterator[None]:
        """Let a shape that defeats the measures cost only its own element, which is then named in `failed`."""
        try:
            yield
        except Exception as error:
            reason = f"its shape could not be measured: {str(error) or type(error).__name__}"
            self.failed.setdefault(part_id, reason)
            self.decline(part_id, reason)

    def shape(self, part: Part) -> Shape:
        """The measures in the mesh's own coordinates, shared by all parts with that mesh."""
        shape = self._shapes.get(part.mesh)
        if shape is None:
            if part.mesh is None:
                raise ValueError("it has no body")
            shape = self._shapes[part.mesh] = Shape(part.mesh)
        return shape

    def box(self, part: Part) -> Box:
        row = self._rows[part.id]
        return Box(Frame(self._centres[row], self._axes[row]), self._halves[row])

    def points(self, part: Part, frame: Frame | None = None) -> Array:
        """The corners of its triangles, in the world or in a frame."""
        points: Array = self.shape(part).points @ part.placement[:3, :3].T + part.placement[:3, 3]
        return points if frame is None else frame.local(points)

    def faces(self, part: Part) -> tuple[Face, ...]:
        return tuple(face.placed(part.placement) for face in self.shape(part).faces)

    def sheet(self, part: Part) -> Sheet | None:
        sheet = self.shape(part).sheet
        return None if sheet is None else sheet.placed(part.placement)

    def prism(self, part: Part, axis: Array | None = None) -> Prism | None:
        shape = self.shape(part)
        prism = shape.prism if axis is None else measure_prism(shape, axis @ part.placement[:3, :3])
        return None if prism is None else prism.placed(part.placement)

    def legs(self, part: Part) -> tuple[Leg, ...]:
        return tuple(leg.placed(part.placement) for leg in self.shape(part).legs)

    def section(self, part: Part, frame: Frame) -> Region:
        """The cut through a part in the x and y of any frame."""
        return self.shape(part).section(frame.placed(relative(np.eye(4), part.placement)))

    def contacts(self, a: Part, b: Part, gap: float = TOUCHING, overlap: float = 0.5) -> tuple[Contact, ...]:
        """Where faces of the two look at each other, at most `gap` apart or `overlap` into each other."""
        placement = relative(b.placement, a.placement)
        key = (a.mesh, b.mesh, pose_key(placement), gap, overlap)
        if key not in self._contacts:
            self._contacts[key] = measure_contacts(self.shape(a), self.shape(b), placement, gap=gap, overlap=overlap)
        return tuple(contact.placed(a.placement) for contact in self._contacts[key])

    def neighbours(self, part: Part, gap: float = TOUCHING, kinds: Collection[str] | None = None) -> list[Part]:
        """The parts whose boxes come within `gap` of this one's. For many parts, `neighbours_of` is quicker."""
        return self.neighbours_of([part], gap, kinds)[part.id]

    def neighbours_of(
        self, parts: Sequence[Part], gap: float = TOUCHING, kinds: Collection[str] | None = None
    ) -> dict[str, list[Part]]:
        """The neighbours of each part, by its id and in the order of the model."""
        key = None if kinds is None else frozenset({kinds} if isinstance(kinds, str) else kinds)
        if key not in self._indexes:
            members = list(self.parts) if key is None else self.of_kind(key)
            rows = [self._rows[member.id] for member in members]
            self._indexes[key] = members, BoxIndex(self._low[rows], self._high[rows])
        members, index = self._indexes[key]
        asked = np.array([self._rows[part.id] for part in parts], dtype=np.intp)
        queries, hits = index.overlaps(self._low[asked] - gap, self._high[asked] + gap)
        ours, theirs = asked[queries], np.array([self._rows[members[hit].id] for hit in hits.tolist()], dtype=np.intp)
        close = ours != theirs
        for a, b in ((ours, theirs), (theirs, ours)):
            distance = np.abs(self._axes[a] @ (self._centres[b] - self._centres[a])[..., None])
            reach = np.abs(self._axes[a] @ self._axes[b].transpose(0, 2, 1)) @ self._halves[b][..., None]
            close &= ((distance - reach)[..., 0] <= self._halves[a] + gap + 1e-3).all(axis=1)
        found: dict[str, list[Part]] = {part.id: [] for part in parts}
        for query, row in zip(queries[close].tolist(), theirs[close].tolist(), strict=True):
            found[parts[query].id].append(self.parts[row])
        return found

    def fasteners_at(self, part: Part) -> list[Fastener]:
        """The welds, bolts and glue that name this part, or that reach its box and do not name two others."""
        return self._fasteners.get(part.id, [])

    def adhesives_between(self, a: Part, b: Part) -> list[Part]:
        """The solids of adhesive that lie at both parts."""
        theirs = self._adhesives.get(b.id, ())
        if not theirs:
            return []
        smaller = min(self.box(a), self.box(b), key=lambda box: float(box.half.sum()))
        return [
            solid
            for solid in self._adhesives.get(a.id, ())
            if solid in theirs and smaller.gap_to(self.box(solid).frame.origin[None]) <= _GLUE_REACH
        ]

    def glue_at(self, part: Part) -> list[str]:
        """The ids of the solids of adhesive, and of the glue that is modelled as a fastener, that lie at a part."""
        solids = {solid.id: self.box(solid).frame.origin[None] for solid in self._adhesives.get(part.id, ())}
        for fastener in self.fasteners_at(part):
            if fastener.fixing == "bonded" and fastener.points is not None:
                solids[fastener.id] = fastener.points.mean(axis=0)[None]
        return [key for key, centre in solids.items() if self.box(part).gap_to(centre) <= _GLUE_REACH]

    def evidence(self, connector: Part, member: Part) -> dict[str, str]:
        """How the model shows the two to be joined, as `Connection.evidence` takes it."""
        found: dict[str, str] = {}
        for fastener in self.fasteners_at(connector):
            belongs = fastener.points is None and fastener.connects == (connector.id,)
            if belongs or fastener in self.fasteners_at(member):
                found.setdefault(fastener.fixing, describe(fastener))
        for solid in self.adhesives_between(connector, member):
            found.setdefault("bonded", f"adhesive {solid.id}")
        return found

    @cached_property
    def _adhesives(self) -> dict[str, list[Part]]:
        solids = self.of_kind("adhesive")
        found = defaultdict(list)
        for solid_id, parts in (self.neighbours_of(solids) if solids else {}).items():
            for part in parts:
                found[part.id].append(self[solid_id])
        return dict(found)

    @cached_property
    def _fasteners(self) -> dict[str, list[Fastener]]:
        found = defaultdict(list)
        placed = []
        for fastener in self.fasteners:
            for part_id in dict.fromkeys(fastener.connects):
                found[part_id].append(fastener)
            if fastener.points is not None and len(fastener.points) and len(set(fastener.connects)) < 2:
                placed.append((fastener, fastener.points))
        if placed:
            low = np.array([points.min(axis=0) for _, points in placed]) - _FASTENER_REACH
            high = np.array([points.max(axis=0) for _, points in placed]) + _FASTENER_REACH
            for query, row in zip(*BoxIndex(self._low, self._high).overlaps(low, high), strict=True):
                (fastener, points), part = placed[query], self.parts[row]
                if (
                    part.id not in (fastener.id, *fastener.connects)
                    and self.box(part).gap_to(points) <= _FASTENER_REACH
                ):
                    found[part.id].append(fastener)
        return dict(found)


def describe(fastener: Fastener) -> str:
    return f"{_NOUNS[fastener.fixing]} {fastener.id}"


def pose_key(placement: Array) -> bytes:
    """Equal for relative placements that agree to about a thousandth of a millimetre."""
    return bytes(np.rint(placement[:3] * _POSE_SCALE).astype(np.int64).tobytes())


def _kind(part: Part) -> str:
    kind = str(part.get("Material") or part.material.kind)
    if kind not in TIMBERS and not part.get("Material") and part.get("Layup"):
        return "clt"
    return kind
