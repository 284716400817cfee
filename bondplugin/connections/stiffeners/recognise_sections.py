"""Which stiffener section a cut through a profile is, and its dimensions."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from bondplugin.geometry import polygons
from bondplugin.geometry.polygons import Region
from bondplugin.mechanics import sections
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import Section

# Shares of a section's area. Rounded toes take a little from the real profile; root fillets add more.
_MOST_MISSING, _MOST_EXTRA = 0.04, 0.12


@dataclass(frozen=True)
class Fit:
    section: Section
    axis: float  # where the section's origin lies, across the plate
    more: dict[str, Any] = field(default_factory=dict)  # by field name

    @property
    def measured(self) -> dict[str, Any]:
        section = self.section
        sizes = {
            "StiffenerShape": "hollow" if section.shape == "box" else section.shape,
            "StiffenerHeight": section.h,
            "StiffenerWidth": None if section.shape == "flat" else section.w,
            "StiffenerThickness": section.tw,
            "StiffenerFlangeThickness": section.tf,
        }
        return {name: size for name, size in sizes.items() if size is not None} | self.more


def fit_section(cut: Region) -> Fit | None:
    """The section that matches a polygon of points (across the plate, away from it), or None.

    The first coordinate grows towards the panel's bottom edge.
    """
    left, foot, right, top = cut.bounds
    cut = shapely.transform(cut, lambda points: points - [0, foot])
    try:
        fit = _hollow(cut) if cut.interiors else _open(cut, left, right, top - foot)
    except RangeError:
        return None
    if fit is None:
        return None
    ideal = shapely.Polygon(fit.section.outline, fit.section.holes)
    ideal = shapely.transform(ideal, lambda points: points + np.array([fit.axis, 0]))
    common = polygons.common(ideal, cut).area
    # A coarse mesh cuts round corners short, inside and out.
    slack = 2 if fit.more.get("CornerRadius") else 1
    matches = 1 - common / ideal.area <= slack * _MOST_MISSING and 1 - common / cut.area <= _MOST_EXTRA
    return fit if matches else None


def _hollow(cut: Region) -> Fit | None:
    outer, inner = np.array(cut.bounds), np.array(cut.interiors[0].bounds)
    walls = abs(outer - inner)
    if len(cut.interiors) > 1 or np.ptp(walls) > 0.1 * walls.min():
        return None
    w, h = (float(size) for size in outer[2:] - outer[:2])
    r_outer, r_inner = _corner_radius(cut.exterior), _corner_radius(cut.interiors[0])
    section = sections.box(h=h, w=w, tw=float(walls.min()), r_outer=r_outer, r_inner=r_inner)
    if section.bonded_width < 0.2 * w:  # a round tube
        return None
    return Fit(section, float(outer[0]) + w / 2, {"CornerRadius": r_outer, "InnerRadius": r_inner})


def _corner_radius(ring: Any) -> float:
    """A point at (p, q) from a corner lies on the fillet of radius p + q + √(2pq), however coarse the mesh."""
    points = shapely.get_coordinates(ring)[:-1]
    p, q = np.minimum(points - points.min(axis=0), points.max(axis=0) - points).T
    radius = float(np.median(p + q + np.sqrt(2 * p * q)))
    return radius if radius > 0.3 else 0.0


def _open(cut: Region, left: float, right: float, h: float) -> Fit | None:
    def across(z: float) -> list[tuple[float, float]]:
        return _chords(cut, (left - 1, z), (right + 1, z), 0)

    def upward(y: float) -> list[tuple[float, float]]:
        return _chords(cut, (y, -1), (y, h + 1), 1)

    webs = across(h / 2)
    if len(webs) == 2:
        low, high, roof = across(0.3 * h), across(0.7 * h), upward((left + right) / 2)
        if len(low) != 2 or len(high) != 2 or len(roof) != 1:
            return None
        middle, taper = webs[1][1] - webs[0][0], (low[1][1] - low[0][0] - high[1][1] + high[0][0]) / 0.4
        tw = min(roof[0][1] - roof[0][0], (webs[0][1] - webs[0][0]) / float(np.hypot(1, taper / 2 / h)))
        section = sections.trapezoid(h=h, w=middle + taper / 2, w_top=middle - taper / 2, tw=tw)
        sizes = {"StiffenerWidth": middle + taper / 2, "StiffenerTopWidth": middle - taper / 2}
        return Fit(section, (webs[0][0] + webs[1][1]) / 2, sizes)
    if len(webs) != 1:
        return None
    near, far = webs[0]
    tw, axis, before, beyond = far - near, (near + far) / 2, near - left, right - far
    if max(before, beyond) < 0.1 * tw:
        return Fit(sections.flat(h=h, tw=tw), axis)
    flanges = upward(far + beyond / 2 if beyond > before else near - before / 2)
    if len(flanges) != 1:
        return None
    under, over = flanges[0]
    foot: sections.Foot = "web" if under + over > h else "flange"
    sizes = {"h": h, "tw": tw, "bf": right - left, "tf": over - under}
    if min(before, beyond) > 0.1 * tw:
        return Fit(sections.tee(**sizes, foot=foot), axis, {"StiffenerFoot": foot})
    section = sections.angle(**sizes, foot=foot, towards=1 if beyond > before else -1)
    return Fit(section, axis, {"StiffenerFoot": foot, "StiffenerToe": "bottom" if beyond > before else "top"})


def _chords(cut: Region, start: tuple[float, float], end: tuple[float, float], along: int) -> list[tuple[float, float]]:
    """The intervals in which a line crosses material, ascending."""
    crossed = shapely.line_merge(cut.intersection(shapely.LineString([start, end])))
    return sorted((line.bounds[along], line.bounds[along + 2]) for line in shapely.get_parts(crossed))


def lies_flat(cut: Region) -> bool:
    """Whether a cut is that of a strap or doubler plate, which is no stiffener."""
    left, foot, right, top = cut.bounds
    area = (right - left) * (top - foot)
    return bool(right - left > 1.01 * (top - foot) and cut.area > 0.9 * area and not polygons.holes(cut))
