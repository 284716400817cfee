"""What the writer needs to know of a model that was read."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bondplugin import limits
from bondplugin.errors import InputError
from bondplugin.ifc.earlier import Earlier
from bondplugin.ifc.units import Unit
from bondplugin.inputs.text import read_limited


@dataclass(frozen=True, eq=False)
class Document:
    """Plain data, so it can be sent to another process. A model on disk is read again when it is written."""

    name: str
    path: Path | None  # None for an open file, whose text is in `content`
    sha256: str
    schema: str
    numbers: Mapping[str, int] = field(repr=False)  # an element's GlobalId: its entity
    units: Mapping[str, Unit] = field(repr=False)
    history: int | None  # the project's owner history
    next_number: int  # above all that stays in the file
    taken: frozenset[int] = field(repr=False)  # numbers that a damaged file uses without an entity to them
    earlier: Earlier = field(repr=False)
    content: bytes = field(default=b"", repr=False)

    def original(self) -> bytes:
        """The bytes that were read."""
        if self.path is None:
            return self.content
        raw = read_limited(self.path, limits.MAX_MODEL_BYTES, "model")
        if hashlib.sha256(raw).hexdigest() != self.sha256:
            raise InputError(f"{self.path} has changed since it was checked. Check it again.")
        return raw
