"""Drawing a plugin's figures as inline SVG. Colours and line styles are classes of report.css."""

import math
import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from shapely import LineString

from bondplugin.model.figures import Arrow, Dimension, Figure, Map, Outline, Plot, Point, Sketch
from bondplugin.reports.html.formulas import symbol_parts

WIDTH, HEIGHT = 300.0, 190.0  # of what is drawn, without its labels
ROW = 15.0  # of text
LETTER = 6.3  # mean width
ARROW = {"force": 38.0, "moment": 13.0, "axis": 20.0}


def draw(figure: Figure) -> str:
    canvas = _Canvas()
    if isinstance(figure, Sketch):
        _sketch(canvas, figure)
    elif isinstance(figure, Plot):
        _plot(canvas, figure)
    else:
        _map(canvas, figure)
    return f"<figure>{canvas.svg(figure.title)}<figcaption>{escape(figure.title)}</figcaption></figure>"


class _Canvas:
    """Paper coordinates, y down. It grows to hold what is drawn."""

    def __init__(self) -> None:
        self.items: list[str] = []
        self.points: list[Point] = [(0.0, 0.0)]
        self.labels: list[tuple[Point, Point]] = []  # the ends of each dimension's text

    def path(self, points: Sequence[Point], style: str, *, closed: bool = False) -> None:
        self.points += points
        steps = " ".join(f"{x:.1f} {y:.1f}" for x, y in points)
        self.items.append(f'<path class="{escape(style)}" d="M{steps}{"Z" * closed}"/>')

    def text(self, at: Point, label: str, style: str = "", *, angle: float = 0.0, anchor: float = 0.0) -> None:
        """`anchor` is 1 for text that starts at the point, -1 for text that ends there, and 0 for centred text."""
        half, (x, y) = LETTER * len(label) / 2, at
        along, across = math.cos(math.radians(angle)) * half, math.sin(math.radians(angle)) * half
        middle = x + anchor * half
        self.points += [(middle - abs(along) - 7, y - abs(across) - 8), (middle + abs(along) + 7, y + abs(across) + 8)]
        turn = f' transform="rotate({angle:.0f} {x:.0f} {y:.0f})"' if round(angle) else ""
        classes = f"{style} {('end', '', 'start')[int(anchor) + 1]}".strip()
        self.items.append(f'<text class="{classes}" x="{x:.0f}" y="{y + 3.5:.0f}"{turn}>{_label(label)}</text>')

    def head(self, tip: Point, way: Point, style: str) -> None:
        (x, y), (u, v) = tip, way
        corners = [tip, (x - 7 * u + 2.6 * v, y - 7 * v - 2.6 * u), (x - 7 * u - 2.6 * v, y - 7 * v + 2.6 * u)]
        self.path(corners, f"{style} head", closed=True)

    def svg(self, title: str) -> str:
        xs, ys = zip(*self.points, strict=True)
        left, top, width, height = min(xs) - 3, min(ys) - 3, max(xs) - min(xs) + 6, max(ys) - min(ys) + 6
        box = f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" width="{width:.0f}"'
        return f'<svg role="img" aria-label="{escape(title)}" {box}>{"".join(self.items)}</svg>'


def _label(label: str) -> str:
    def subscripted(match: re.Match[str]) -> str:
        letter, subscript = symbol_parts(match[0])
        return f'{letter}<tspan class="sub">{subscript}</tspan>'

    return re.sub(r"\b\w{1,7}_\w+", subscripted, escape(label))


def _sketch(canvas: _Canvas, sketch: Sketch) -> None:
    points = [point for item in sketch.items for point in _points(item)]
    if not points:
        return
    xs, ys = zip(*points, strict=True)
    left, top = min(xs), max(ys)
    scale = min(WIDTH / max(max(xs) - left, 1e-9), HEIGHT / max(top - min(ys), 1e-9))

    def place(point: Point) -> Point:
        return (point[0] - left) * scale, (top - point[1]) * scale

    for item in sorted(sketch.items, key=lambda item: not isinstance(item, Outline)):
        if isinstance(item, Outline):
            canvas.path([place(point) for point in item.points], item.material.replace(" ", "-"), closed=True)
        elif isinstance(item, Dimension):
            _dimension(canvas, place(item.start), place(item.end), item)
        else:
            _arrow(canvas, place(item.at), item)


def _points(item: Outline | Dimension | Arrow) -> Sequence[Point]:
    if isinstance(item, Outline):
        return item.points
    return (item.start, item.end) if isinstance(item, Dimension) else (item.at,)


def _dimension(canvas: _Canvas, start: Point, end: Point, item: Dimension) -> None:
    length = math.dist(start, end) or 1.0
    u, v = (end[0] - start[0]) / length, (end[1] - start[1]) / length

    def beside(point: Point, distance: float) -> Point:
        return point[0] + v * distance, point[1] - u * distance

    distance, side = item.offset * ROW, math.copysign(1, item.offset)
    canvas.path([beside(start, distance), beside(end, distance)], "dim")
    for point in (start, end):
        x, y = beside(point, distance)
        canvas.path([beside(point, 2 * side), beside(point, distance + 3 * side)], "dim")
        canvas.path([(x - 2 * (u + v), y - 2 * (v - u)), (x + 2 * (u + v), y + 2 * (v - u))], "dim")
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    half = LETTER * len(item.label) / 2
    for row in range(4):  # move the text outward until it is clear of the others
        x, y = beside(middle, distance + (7 + 12 * row) * side)
        ends = ((x - u * half, y - v * half), (x + u * half, y + v * half))
        if all(_gap(ends, other) > 9 for other in canvas.labels):
            break
    canvas.labels.append(ends)
    canvas.text((x, y), item.label, angle=(math.degrees(math.atan2(v, u)) + 90) % 180 - 90)


def _gap(first: tuple[Point, Point], second: tuple[Point, Point]) -> float:
    return float(LineString(first).distance(LineString(second)))


def _circle(at: Point, radius: float, start: int = 0, end: int = 360) -> list[Point]:
    angles = map(math.radians, range(start, end + 1, 30))
    return [(at[0] + radius * math.cos(angle), at[1] - radius * math.sin(angle)) for angle in angles]


def _arrow(canvas: _Canvas, at: Point, item: Arrow) -> None:
    style, size = "axis" if item.kind == "axis" else "force", ARROW[item.kind]
    length = math.hypot(*item.direction)
    if item.kind == "moment":
        arc = _circle(at, size, -60, 180)
        canvas.path(arc, style)
        canvas.head((arc[-1][0], arc[-1][1] + 5), (0.0, 1.0), style)
        canvas.text((at[0], at[1] - size - 8), item.label, style)
    elif not length:
        canvas.path(_circle(at, 5), style)
        canvas.path(_circle(at, 1.2), f"{style} head")
        canvas.text((at[0] - 8, at[1] + 11), item.label, style, anchor=-1)
    else:
        u, v = item.direction[0] / length, -item.direction[1] / length
        tip = (at[0] + u * size, at[1] + v * size)
        canvas.path([at, (tip[0] - 4 * u, tip[1] - 4 * v)], style)
        canvas.head(tip, (u, v), style)
        canvas.text((tip[0] + 4 * u, tip[1] + 8 * v), item.label, style, anchor=round(u))


def _ticks(low: float, high: float) -> list[float]:
    """Round values that enclose a range."""
    span = (high - low) or abs(high) or 1.0
    power = 10 ** math.floor(math.log10(span / 5))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 6)
    first = math.floor(low / step + 1e-9)
    return [step * n for n in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def _plot(canvas: _Canvas, plot: Plot) -> None:
    curves = [(label, list(_finite(xs, ys))) for label, xs, ys in plot.curves]
    points = [point for _, curve in curves for point in curve]
    if not points:
        return
    xs, ys = zip(*points, strict=True)
    across, up, height = _ticks(min(xs), max(xs)), _ticks(min(0, *ys), max(0, *ys)), 0.7 * HEIGHT

    def place(x: float, y: float) -> Point:
        return WIDTH * (x - across[0]) / (across[-1] - across[0]), height * (up[-1] - y) / (up[-1] - up[0])

    for x in across:
        canvas.path([place(x, up[0]), place(x, up[-1])], "grid")
        canvas.text((place(x, 0)[0], height + 9), f"{x:g}")
    for y in up:
        canvas.path([place(across[0], y), place(across[-1], y)], "dim" if y == 0 else "grid")
        canvas.text((-4, place(0, y)[1]), f"{y:g}", anchor=-1)
    canvas.text((WIDTH / 2, height + 23), plot.x_label)
    canvas.text((-38, height / 2), plot.y_label, angle=-90)
    for number, (label, curve) in enumerate(curves):
        style, y = f"curve c{number % 4}", height + 40 + 13 * number
        if curve:
            canvas.path([place(*point) for point in curve], style)
        canvas.path([(0, y), (24, y)], style)
        canvas.text((30, y), label, anchor=1)


def _finite(xs: Sequence[float], ys: Sequence[float]) -> Iterator[Point]:
    return ((x, y) for x, y in zip(xs, ys, strict=True) if math.isfinite(x) and math.isfinite(y))


def _map(canvas: _Canvas, field: Map) -> None:
    """Each value fills the cell around its point, in one of nine shades from blue through white to orange."""
    x, y, values = (np.nan_to_num(np.asarray(item, dtype=float)) for item in (field.x, field.y, field.values))
    scale = min(WIDTH / (np.ptp(x) or 1), HEIGHT / (np.ptp(y) or 1))
    across, down = (x - x.min()) * scale, (y.max() - y) * scale
    edges_x, edges_y = (np.concatenate([a[:1], (a[1:] + a[:-1]) / 2, a[-1:]]) for a in (across, down))
    shades = np.rint(4 * values / (np.abs(values).max() or 1)).astype(int) + 4
    cells: dict[int, list[str]] = {}
    for j, line in enumerate(shades):
        starts = [0, *(np.flatnonzero(np.diff(line)) + 1), len(line)]
        for first, last in pairwise(starts):
            box = (
                f"M{edges_x[first]:.0f} {edges_y[j]:.0f}H{edges_x[last]:.0f}V{edges_y[j + 1]:.0f}H{edges_x[first]:.0f}Z"
            )
            cells.setdefault(int(line[first]), []).append(box)
    canvas.items += [f'<path class="shade s{shade}" d="{"".join(boxes)}"/>' for shade, boxes in cells.items()]
    right, bottom = float(across.max()), float(down.max())
    canvas.path([(0, 0), (right, 0), (right, bottom), (0, bottom)], "dim", closed=True)
    for line_y in field.lines:
        level = float(y.max() - line_y) * scale
        canvas.path([(0, level), (right, level)], "rib")
    canvas.text((right / 2, bottom + 11), f"{np.ptp(x):.0f} × {np.ptp(y):.0f} mm; orange and blue have opposite signs")
