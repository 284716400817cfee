"""What a classifier finds."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_IFC_DIGITS = str.maketrans(_BASE64, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$")


def derived_id(*words: str) -> str:
    """A valid GlobalId that depends on the words alone."""
    digest = hashlib.sha256("\n".join(words).encode()).digest()[:16]
    return base64.b64encode(b"\0\0" + digest).decode()[2:].translate(_IFC_DIGITS)


@dataclass(frozen=True, eq=False)
class Piece:
    """A part of a connection that has inputs of its own: a leg in its panel, one of several stiffeners."""

    name: str  # "leg 2"
    measured: Mapping[str, Any] = field(default_factory=dict)  # by field name; overrides the connection's
    member: str = ""  # the element whose Bond_Panel, grade and layup apply to it
    connector: str = ""  # the element whose grade applies to it, if that is not the first connector


@dataclass(frozen=True, eq=False)
class Connection:
    """A connection found in the model, whether or not anything says that it is glued.

    Where proposals of different types claim one connector, its JointType decides, and then the higher rank.
    """

    type: str
    connectors: tuple[str, ...] = ()  # GlobalIds; none for a joint line
    members: tuple[str, ...] = ()  # the first supplies the member's inputs where there are no pieces
    reason: str = ""  # why it has this type, for scan
    measured: Mapping[str, Any] = field(default_factory=dict)  # by field name, in mm and degrees
    pieces: tuple[Piece, ...] = ()
    rank: int = 0  # built-in types use 0 to 50
    suffix: str = ""  # tells apart connections with the same elements: "bay 2"
    evidence: Mapping[str, str] = field(default_factory=dict)  # fixing: the weld, bolt or glue that shows it
    doubts: tuple[str, ...] = ()  # what puts the shape outside the method; makes a joint OUT_OF_RANGE
    notes: tuple[str, ...] = ()
    line: tuple[tuple[float, float, float], ...] = ()  # the ends of a joint line or bay in the world, for pictures

    @property
    def id(self) -> str:
        if not self.connectors:
            return derived_id(*sorted(self.members), self.suffix)
        return f"{self.connectors[0]}/{self.suffix}" if self.suffix else self.connectors[0]


@dataclass(frozen=True)
class Proposal:
    """Other sizes for a joint to try. The cheapest that passes is chosen."""

    changes: Mapping[str, Any]  # by field name
    cost: float  # comparable among one joint's proposals: steel per length of edge, say
