"""Solid CalculiX models of panels with one bonded stiffener: the witness for the fast bond-line model.

    python benchmarks/bond_solid_fe.py [ID ...]

Runs the named cases of tests/reference/bond-solid-fe.json, or all that have no result yet, and stores the results
there. Needs `ccx` (Debian: calculix-ccx). Plate, bond line and stiffener are 20-node bricks, elastic and
geometrically nonlinear. The panel is hinged and its loaded edges stay straight. Stresses are those of the bond
line's mid-plane, turned into its deformed axes.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bondplugin.mechanics.bond_criterion import utilisation
from bondplugin.mechanics.guards import Array
from bondplugin.mechanics.stiffener_bond_panel import BondedPanel, Imperfection, PanelLoad

Bricks = dict[str, list[list[int]]]  # node numbers, by part
Forces = dict[tuple[int, int], float]  # by node and direction
Quads = Iterator[tuple[str, dict[tuple[int, int], tuple[float, float]]]]

RESULTS = Path(__file__).parent.parent / "tests" / "reference" / "bond-solid-fe.json"
STRENGTHS = {"R_sigma": 41.0, "R_tau": 21.8}  # they only weigh peel against shear in the combined measure
# Layers through the bond, growth of the divisions along and across it, and divisions of a subpanel.
MESHES = {"coarse": (2, 2.1, 2.6, 3.5), "standard": (4, 2.1, 2.6, 3.5), "fine": (6, 1.7, 2.0, 5.0)}
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
SIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
BRICK = [(i, *p) for i, ring in ((0, CORNERS), (2, CORNERS), (0, SIDES), (2, SIDES), (1, CORNERS)) for p in ring]


def graded(length: float, first: float, growth: float, largest: float) -> Array:
    """Divisions of 0..length that start at about `first` and grow."""
    sizes = [first]
    while sum(sizes) < length:
        sizes.append(min(sizes[-1] * growth, largest))
    return np.concatenate([[0], np.cumsum(sizes)]) * length / sum(sizes)


def both_ends(length: float, *grading: float) -> Array:
    half = graded(length / 2, *grading)
    return np.concatenate([half, length - half[-2::-1]])


def rectangles(part: str, ys: ArrayLike, zs: ArrayLike) -> Quads:
    """Quadrilaterals of the cross-section, each a map from the 3 by 3 grid of its nodes to (y, z)."""
    for (y0, y1), (z0, z1) in product(pairwise(ys), pairwise(zs)):
        yield part, {(j, k): (y0 + (y1 - y0) * j / 2, z0 + (z1 - z0) * k / 2) for j, k in CORNERS + SIDES}


def cross_section(p: BondedPanel, imperfection: Imperfection, density: str) -> Quads:
    layers, _, growth, parts = MESHES[density]
    first = min(p.t_a, max(imperfection.mid_thickness(p), 2.0)) / layers
    left, right = p.b_1 - p.bond_width / 2, p.b_1 + p.bond_width / 2
    bond = left + both_ends(p.bond_width, first, growth, p.width)
    if p.wall and not p.radius:  # a sharp corner needs a mesh line on the inner face of each web
        inner = left + p.wall + both_ends(p.bond_width - 2 * p.wall, 2.5 * first, growth, p.width)
        edge = graded(p.wall, first, growth, p.wall)
        bond = np.concatenate([left + edge[:-1], inner, right - edge[-2::-1]])
    near = left - graded(left, p.t / 3, growth, left / parts)[:0:-1]
    far = right + graded(p.b - right, p.t / 3, growth, (p.b - right) / parts)[1:]
    z0 = p.t / 2 + p.t_a
    yield from rectangles("PLATE", [*near, *bond, *far], [-p.t / 2, *([p.t / 4] if layers > 2 else []), p.t / 2])
    yield from rectangles("BOND", bond, np.linspace(p.t / 2, z0, layers + 1))
    if p.wall is None:
        yield from rectangles("STIFFENER", bond, z0 + graded(p.height, 3, 3, p.height))
        return
    r, outer, top = max(p.radius, p.wall), (p.b_1 - p.width / 2, p.b_1 + p.width / 2), z0 + p.height
    webs = z0 + r + graded(p.height - 2 * r, p.wall, growth, p.height)
    across = np.linspace(outer[0] + r, outer[1] - r, 3)
    yield from rectangles("STIFFENER", bond, [z0, z0 + p.wall])
    yield from rectangles("STIFFENER", across, [top - p.wall, top])
    if not p.radius:
        for ys in (left + edge, right - edge[::-1]):
            yield from rectangles("STIFFENER", ys, [*webs, top])
        return
    for ys in ([outer[0], outer[0] + p.wall], [outer[1] - p.wall, outer[1]]):
        yield from rectangles("STIFFENER", ys, webs)
    centres = [(right, top - r), (left, top - r), (left, z0 + r), (right, z0 + r)]
    for quarter, (y, z) in enumerate(centres):
        for _, quad in rectangles("", [r - p.wall, r], np.pi / 2 * (quarter + np.linspace(0, 1, 3))):
            yield "STIFFENER", {key: (y + s * np.cos(f), z + s * np.sin(f)) for key, (s, f) in quad.items()}


def mesh(p: BondedPanel, imperfection: Imperfection, density: str) -> tuple[Array, Array, Bricks]:
    """Nodes of the perfect panel, the same nodes with the imperfection, and the bricks of each part."""
    layers, growth, _, parts = MESHES[density]
    first = p.t_a / layers
    largest = p.a / max(8, 2.5 * imperfection.half_waves) * 3.5 / parts
    gap = p.gap - graded(p.gap, 2 * first, growth + 0.5, p.gap)[:0:-1]
    xs = np.concatenate([gap, p.gap + both_ends(p.a - 2 * p.gap, first, growth, largest), p.a - gap[::-1]])
    ids, bricks = {}, defaultdict(list)
    for (x0, x1), (part, quad) in product(pairwise(xs), list(cross_section(p, imperfection, density))):
        if part == "PLATE" or p.gap < (x0 + x1) / 2 < p.a - p.gap:
            points = [(x0 + (x1 - x0) * i / 2, *quad[j, k]) for i, j, k in BRICK]
            keys = [tuple(round(float(c) + 1e-8, 5) for c in point) for point in points]
            bricks[part].append([ids.setdefault(key, len(ids) + 1) for key in keys])
    flat = np.array(list(ids))
    x, y, z = flat.T
    (ux, ix), (uy, iy) = np.unique(x, return_inverse=True), np.unique(y, return_inverse=True)
    share = np.clip((z - p.t / 2) / p.t_a, 0, 1)
    bowed = flat.copy()
    bowed[:, 2] += (1 - share) * imperfection.plate(p, ux, uy)[ix, iy] + share * imperfection.stiffener(p, x)
    return flat, bowed, bricks


def edge_forces(p: BondedPanel, load: PanelLoad, flat: Array, bricks: list[list[int]]) -> Forces:
    """Consistent nodal forces of the stresses on the plate's four edge faces."""
    forces = defaultdict(float)
    points, weights = np.polynomial.legendre.leggauss(3)
    for brick, (axis, at, sign) in product(bricks, [(0, 0, -1), (0, p.a, 1), (1, 0, -1), (1, p.b, 1)]):
        nodes = [n for n in brick if abs(flat[n - 1, axis] - at) < 1e-4]
        if len(nodes) < 8:
            continue
        face = flat[np.array(nodes) - 1][:, [1 - axis, 2]]
        centre, half = face.mean(axis=0), np.ptp(face, axis=0) / 2
        for node, (a, b) in zip(nodes, np.round((face - centre) / half), strict=True):
            for (r, wr), (s, ws) in product(zip(points, weights, strict=True), repeat=2):
                if a and b:
                    shape = (1 + a * r) * (1 + b * s) * (a * r + b * s - 1) / 4
                else:
                    shape = (1 - r * r) * (1 + b * s) / 2 if b else (1 - s * s) * (1 + a * r) / 2
                area = sign * shape * wr * ws * half.prod()
                normal = load.sigma_z if axis else load.sigma_x((centre[0] + r * half[0]) / p.b)
                forces[node, axis + 1] -= normal * area
                forces[node, 2 - axis] += load.tau * area
    return forces


def line_forces(p: BondedPanel, load: PanelLoad, flat: Array) -> Forces:
    """The line load, on the plate's free face under the stiffener's axis."""
    x, y, z = flat.T
    nodes = np.flatnonzero((np.abs(y - p.b_1) < 1e-3) & (np.abs(z + p.t / 2) < 1e-4))
    nodes = nodes[np.argsort(x[nodes])]
    forces = defaultdict(float)
    for i in range(0, len(nodes) - 1, 2):
        for node, share in zip(nodes[i : i + 3], (1 / 6, 2 / 3, 1 / 6), strict=True):
            forces[node + 1, 3] += load.q * share * (x[nodes[i + 2]] - x[nodes[i]])
    return forces


def supports(p: BondedPanel, flat: Array) -> list[str]:
    x, y, z = flat.T
    at = {tuple(np.round(point, 3)): n for n, point in enumerate(flat, 1)}
    rim = (np.minimum(x, p.a - x) < 1e-4) | (np.minimum(y, p.b - y) < 1e-4) & (not p.long_edges_free)
    under = np.flatnonzero(rim & (np.abs(z + p.t / 2) < 1e-4))
    lines = ["*BOUNDARY", *(f"{n + 1},3,3" for n in under)]
    if p.held_down:
        ends = (np.abs(np.abs(x - p.a / 2) - p.a / 2 + p.gap) < 1e-4) & (z > p.t / 2 + p.t_a + (p.wall or 0) + 1e-4)
        lines += [f"{n + 1},3,3" for n in np.flatnonzero(ends)]
    # Four extra nodes carry the in-plane movement of the panel's corners; holding two takes out the rigid motion.
    extra = len(flat)
    lines += [f"{extra + 1},1,3", f"{extra + 2},1,3", f"{extra + 3},2,3", f"{extra + 4},2,3"]
    middle = min(under, key=lambda n: x[n] + abs(y[n] - p.b / 2))
    lines += [f"{middle + 1},2,2", "*EQUATION"]
    for n in under:
        if min(x[n], p.a - x[n]) > 1e-4:
            continue
        corner, eta = extra + (1 if x[n] < 1 else 3), y[n] / p.b
        line = f"{corner},1,{eta - 1:.9f},{corner + 1},1,{-eta:.9f}"
        column = sorted((key[2], m) for key, m in at.items() if key[:2] == tuple(np.round(flat[n, :2], 3)))
        bottom, top = column[0][1], column[-1][1]
        lines += ["4", f"{top},1,0.5,{bottom},1,0.5,{line}"]
        for height, m in column[1:-1]:
            f = height / p.t + 0.5
            lines += ["3", f"{m},1,1,{top},1,{-f:.9f},{bottom},1,{f - 1:.9f}"]
    return lines


def deck(p: BondedPanel, load: PanelLoad, flat: Array, bowed: Array, bricks: Bricks) -> str:
    lines = ["*NODE", *(f"{n},{x:.7f},{y:.7f},{z:.7f}" for n, (x, y, z) in enumerate(bowed, 1))]
    lines += [f"{len(flat) + i},0,0,{-100 * i}" for i in range(1, 5)]
    number = 0
    for part, elements in bricks.items():
        lines.append(f"*ELEMENT,TYPE=C3D20R,ELSET={part}")
        for nodes in elements:
            number += 1
            lines += [",".join(map(str, [number, *nodes[:15]])) + ",", ",".join(map(str, nodes[15:]))]
        E, nu = (p.E_a, p.nu_a) if part == "BOND" else (p.E, p.nu)
        lines += [f"*MATERIAL,NAME={part}", "*ELASTIC", f"{E},{nu:.6f}"]
        lines.append(f"*SOLID SECTION,ELSET={part},MATERIAL={part}")
    middle = sorted({n for nodes in bricks["BOND"] for n in nodes if abs(flat[n - 1, 2] - (p.t + p.t_a) / 2) < 1e-4})
    lines += ["*NSET,NSET=MIDDLE", *map(str, middle), *supports(p, flat)]
    lines += ["*STEP,NLGEOM", "*STATIC", "1.,1.", "*CLOAD"]
    forces = edge_forces(p, load, flat, bricks["PLATE"]) | line_forces(p, load, flat)
    lines += [f"{n},{dof},{force:.8e}" for (n, dof), force in forces.items()]
    lines += ["*NODE FILE,NSET=MIDDLE,FREQUENCY=999", "U", "*EL FILE,NSET=MIDDLE,FREQUENCY=999", "S", "*END STEP"]
    return "\n".join(lines) + "\n"


def nodal_results(text: str, name: str) -> dict[int, list[float]]:
    block = text.rsplit(f" -4  {name}", 1)[1].split("\n -3", 1)[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    return {int(row[3:13]): [float(row[i : i + 12]) for i in range(13, len(row) - 11, 12)] for row in rows}


def bond_peaks(p: BondedPanel, flat: Array, bowed: Array, text: str) -> dict[str, float]:
    moved, stress = nodal_results(text, "DISP"), nodal_results(text, "STRESS")
    nodes = np.array(sorted(stress))
    xx, _, zz, _, yz, zx = np.array([stress[n] for n in nodes]).T
    x, y = flat[nodes - 1, :2].T
    w = bowed[nodes - 1, 2] + np.array([moved[n][2] for n in nodes])
    axis = np.flatnonzero(np.abs(y - p.b_1) < 1e-3)
    axis = axis[np.argsort(x[axis])]
    slope = np.interp(x, x[axis], np.gradient(w[axis], x[axis]))
    peel, along = zz - 2 * slope * zx, zx + slope * (zz - xx)
    shear = np.hypot(along, yz)
    u = utilisation(sigma=peel, tau=shear, **STRENGTHS)
    worst = int(u.argmax())
    peaks = {"peel": peel.max(), "shear": shear.max(), "u": u[worst], "x": x[worst], "y": y[worst]}
    rim = (np.minimum(x - x.min(), x.max() - x) < 1e-3) | (np.minimum(y - y.min(), y.max() - y) < 1e-3)
    peaks["peel_on_edge"] = peel[rim].max()
    rows = [np.flatnonzero(x == at) for at in np.unique(x)]
    rows = [row[np.argsort(y[row])] for row in rows]
    peaks["peel_over_width"] = max(np.trapezoid(peel[row], y[row]) for row in rows) / p.bond_width
    peaks["midspan_deflection"] = np.interp(p.a / 2, x[axis], (w - bowed[nodes - 1, 2])[axis])
    return {key: float(f"{value:.5g}") for key, value in peaks.items()}


def run(case: dict[str, Any], folder: Path) -> dict[str, float]:
    inputs = case["inputs"]
    p, load = BondedPanel(**inputs["panel"]), PanelLoad(**inputs["load"])
    flat, bowed, bricks = mesh(p, Imperfection(**inputs["imperfection"]), inputs.get("mesh", "standard"))
    (folder / "panel.inp").write_text(deck(p, load, flat, bowed, bricks))
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(["ccx", "panel"], cwd=folder, env=one_thread, capture_output=True, text=True, check=False)
    if "Job finished" not in done.stdout or "*ERROR" in done.stdout:
        raise RuntimeError(f"CalculiX did not finish {case['id']}:\n{done.stdout[-1500:]}")
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    peaks = bond_peaks(p, flat, bowed, (folder / "panel.frd").read_text())
    return peaks | {"nodes": len(flat), "cpu_seconds": round(seconds)}


def main(names: list[str]) -> None:
    for case in json.loads(RESULTS.read_text())["cases"]:
        if case["id"] in names if names else not case.get("expected"):
            with tempfile.TemporaryDirectory() as folder:
                result = run(case, Path(folder))
            print(case["id"], result, flush=True)
            stored = json.loads(RESULTS.read_text())
            next(entry for entry in stored["cases"] if entry["id"] == case["id"])["expected"] = result
            RESULTS.write_text(json.dumps(stored, indent=1) + "\n")


if __name__ == "__main__":
    main(sys.argv[1:])
