"""The named sizes of a measured section that is a plain tee, I, box or rib, so that a schedule can hold all of it."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import shapely

from bondplugin.connections.built_up_sections.measure import Section
from bondplugin.model.parts import Part

_FLUSH = 0.1  # mm


class _Rectangle(NamedTuple):
    b: float
    h: float
    y: float
    z: float


def plain_sizes(section: Section, connectors: Collection[Part]) -> dict[str, Any]:
    """Nothing, unless a check from these sizes alone would be the check of this section."""
    shapes = {part: shape for part, values in section.parts.items() if (shape := _rectangle(values))}
    if section.doubts or len(shapes) < len(section.parts):
        return {}
    top, *others = sorted(shapes, key=lambda part: ("PanelStrip" not in section.parts[part], -shapes[part].z))
    if "PanelStrip" in section.parts[top]:
        return _rib(section, shapes, top, others)
    if len(others) == 1 and shapes[top].b < shapes[others[0]].b:
        top, others = others[0], [top]
    flanges, webs = ([top, others[-1]], others[:-1]) if len(others) > 1 else ([top], others)
    web, centre = shapes[webs[0]], shapes[top].y
    offsets = [shapes[part].y - centre for part in webs]
    extents = [end for values in section.parts.values() for end in values["PartExtent"]]
    joined = {frozenset((touch.first, touch.second)) for touch in section.seams}
    plain = (
        len(webs) <= 2
        and joined == {frozenset((one, other)) for one in flanges for other in webs}
        and all(abs(width - web.b) < 0.01 * web.b for width, _ in section.seams.values())
        and all(abs(shapes[part].z - web.z) > (shapes[part].h + web.h) / 2 - 1 for part in flanges)
        and max(abs(sum(offsets)), *(abs(shapes[part].y - centre) for part in flanges)) < _FLUSH
        and all(max(abs(shapes[part].b - web.b), abs(shapes[part].h - web.h)) < _FLUSH for part in webs)
        and (len(flanges) == 1 or max(max(ends) - min(ends) for ends in (extents[::2], extents[1::2])) < 1)
        and (len(webs) == 1 or section.shear_axis == "z")
    )
    one_material = len({(part.material.kind, _grade(part)) for part in shapes}) == 1
    if not plain or not (one_material or set(connectors) == set(flanges)):
        return {}
    sizes: dict[str, Any] = {"WebHeight": web.h, "WebThickness": web.b}
    if len(webs) == 2:
        sizes["WebSpacing"] = 2 * abs(offsets[0])
    for prefix, part in zip(("Flange", "BottomFlange"), flanges, strict=False):
        sizes |= {f"{prefix}Width": shapes[part].b, f"{prefix}Thickness": shapes[part].h}
    if len(connectors) == len(shapes) and _grade(top):
        sizes["MemberGrade"] = _grade(top)
    return sizes


def _rib(section: Section, shapes: Mapping[Part, _Rectangle], panel: Part, others: list[Part]) -> dict[str, Any]:
    rib, (width, lines) = shapes[others[0]], next(iter(section.seams.values()))
    if len(others) > 1 or lines > 1 or panel.material.kind != "clt" or abs(width - rib.b) > 0.01 * rib.b:
        return {}
    sizes: dict[str, Any] = {"WebHeight": rib.h, "WebThickness": rib.b, "PanelShare": shapes[panel].b}
    word, (along, across) = panel.get("FaceGrain"), section.parts[panel]["PanelStrip"]
    return sizes | ({"GrainAlongRib": word in along} if word in along + across else {})


def _rectangle(measured: Mapping[str, Any]) -> _Rectangle | None:
    (outline, *holes), *more = measured["PartOutline"]
    polygon = shapely.Polygon(outline, holes)
    y_0, z_0, y_1, z_1 = polygon.bounds
    if more or polygon.area < 0.999 * polygon.envelope.area:
        return None
    return _Rectangle(y_1 - y_0, z_1 - z_0, (y_0 + y_1) / 2, (z_0 + z_1) / 2)


def _grade(part: Part) -> str:
    return str(part.get("Grade") or part.material.grade or "")
