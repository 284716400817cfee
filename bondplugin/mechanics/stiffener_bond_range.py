"""Where the bond-line model may give a pass, and its model factor. See docs/bond-line-model.md.

The limits enclose the panels that were compared with solid finite-element models, and no more.
"""

from bondplugin.codes.en1993_1_5_2006 import gamma_sl
from bondplugin.mechanics.guards import require_positive
from bondplugin.mechanics.sections import box
from bondplugin.mechanics.stiffener_bond import BondStresses
from bondplugin.mechanics.stiffener_bond_panel import design_imperfections
from bondplugin.mechanics.stiffener_column import column

MODEL_FACTOR = 1.5
_ROUNDING = 1e-3  # dimensions measured from a model are not exact

LIMITS: dict[str, tuple[float, float]] = {
    "plate thickness t [mm]": (8, 20),
    "panel width b/t": (70, 220),
    "panel length a/b": (0.8, 3),
    "narrower subpanel over b": (0.2, 0.5),
    "stiffener width [mm]": (50, 200),
    "stiffener height over width": (0.6, 2),
    "stiffener width over wall": (10, 33),
    "wall over t": (0.3, 0.9),
    "corner radius over wall": (0, 2.5),
    "stiffness γsl, with half the plate": (21, 245),
    "end gap over t": (0.37, 3),
    "bond thickness at the ends [mm]": (2, 8),
    "bond thickness at midspan [mm]": (0.3, 19),
    "adhesive modulus [MPa]": (1000, 4000),
    "adhesive Poisson's ratio, E/(2G) - 1": (0.33, 0.43),
    "bow [mm per m]": (1, 4),
    "largest plate stress σx [MPa]": (0, 300),
    "plate shear τ [MPa]": (0, 155),
    "added deflection over t": (0, 0.85),
}


def measures(stresses: BondStresses) -> dict[str, float]:
    """The quantities that `LIMITS` bounds; none for a solid flat."""
    p, load = stresses.panel, stresses.load
    if (wall := p.wall) is None:
        return {}
    section = box(h=p.height, w=p.width, tw=wall)
    I_sl = column(strip=p.b / 2, t=p.t, front=section).I
    return {
        "plate thickness t [mm]": p.t,
        "panel width b/t": p.b / p.t,
        "panel length a/b": p.a / p.b,
        "narrower subpanel over b": min(p.subpanels) / p.b,
        "stiffener width [mm]": p.width,
        "stiffener height over width": p.height / p.width,
        "stiffener width over wall": p.width / wall,
        "wall over t": wall / p.t,
        "corner radius over wall": p.radius / wall,
        "stiffness γsl, with half the plate": gamma_sl(I_sl=I_sl, b=p.b, t=p.t),
        "end gap over t": p.gap / p.t,
        "bond thickness at the ends [mm]": p.t_a,
        "bond thickness at midspan [mm]": min(each.mid_thickness(p) for each in stresses.imperfections),
        "adhesive modulus [MPa]": p.E_a,
        "adhesive Poisson's ratio, E/(2G) - 1": p.nu_a,
        "bow [mm per m]": 1000 * p.w_0 / p.a,
        "largest plate stress σx [MPa]": max(abs(load.sigma_1), abs(load.sigma_2)),
        "plate shear τ [MPa]": abs(load.tau),
        "added deflection over t": stresses.largest_deflection / p.t,
    }


def outside_compared_range(stresses: BondStresses, *, f_y: float) -> tuple[str, ...]:
    """Why these stresses cannot support a pass; empty if they can, once multiplied by `MODEL_FACTOR`."""
    require_positive(f_y=f_y)
    p, load = stresses.panel, stresses.load
    faults = {
        "the model did not converge": not stresses.converged,
        "the stiffener is not a hollow section": p.wall is None,
        "the stiffener's ends are held down, and the stiffness of what holds them is unknown": p.held_down,
        "the panel is not hinged on four edges": p.long_edges_free or p.ends_clamped,
        "there is transverse stress or a lateral load": bool(load.sigma_z or load.q),
        "the plate is not steel": not (200e3 <= p.E <= 220e3 and 0.28 <= p.nu <= 0.32),
        "the imperfections are not the design ones": stresses.imperfections != design_imperfections(p, load),
        "the stresses exceed the panel's elastic critical stresses": not stresses.subcritical,
        f"the plate yields ({stresses.steel_stress:.0f} MPa with bending)": not stresses.steel_stress <= f_y,
    }
    reasons = [reason for reason, applies in faults.items() if applies]
    for name, value in measures(stresses).items():
        low, high = LIMITS[name]
        if not low * (1 - _ROUNDING) <= value <= high * (1 + _ROUNDING):
            reasons.append(f"{name} is {value:.3g}, outside the compared {low:g} to {high:g}")
    return tuple(reasons)
