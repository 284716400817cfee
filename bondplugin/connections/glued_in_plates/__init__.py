"""Plates glued into timber: wall to floor, folded plate, panel splice, and any other. See docs/glued-in-plates.md."""

from collections.abc import Iterable

from bondplugin.connections.glued_in_plates.fields import FAMILIES
from bondplugin.hookspecs import hookimpl
from bondplugin.model.fields import Family


@hookimpl
def declare_families() -> Iterable[Family]:
    return FAMILIES.values()
