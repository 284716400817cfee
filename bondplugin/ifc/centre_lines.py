"""Profiles given by a centre line and a thickness, as bent sheets are. The kernel makes no solid of them."""

from collections.abc import Callable

import numpy as np
import shapely
from ifcopenshell.util.element import replace_element
from numpy.typing import NDArray

from bondplugin.ifc.parsing import Entity, File, by_type, is_a
from bondplugin.ifc.signatures import BrokenBodyError


def outline_centre_lines(file: File, points_of: Callable[[Entity], NDArray[np.float64]]) -> None:
    """Put a closed outline in the place of each. `points_of` gives a curve's corners in the file's unit."""
    for profile in by_type(file, "IfcCenterLineProfileDef"):
        curve, thickness = profile[2], profile[3]
        if not is_a(curve, "IfcCurve") or not isinstance(thickness, int | float) or not 0 < thickness < np.inf:
            continue
        try:
            points = points_of(curve)[:, :2]
        except (BrokenBodyError, RuntimeError):
            continue
        if len(points) < 2 or not np.isfinite(points).all() or not (line := shapely.LineString(points)).is_simple:
            continue
        band = line.buffer(thickness / 2, cap_style="flat", join_style="mitre")
        if isinstance(band, shapely.Polygon) and not band.is_empty and not band.interiors:
            corners = [file.createIfcCartesianPoint(point) for point in band.exterior.coords[:0:-1]]
            outline = file.createIfcPolyline([*corners, corners[0]])
            replace_element(profile, file.createIfcArbitraryClosedProfileDef("AREA", None, outline))
