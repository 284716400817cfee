"""A1: the bond line, from the user's own stresses or from the bond-line model."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from bondplugin.connections.adhesive_use import adhesive_of
from bondplugin.connections.stiffeners.bay import Bay, Stiffener
from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.connections.stiffeners.reduced_stress import THESIS
from bondplugin.connections.stiffeners.working import Case, Working, gathered
from bondplugin.inputs.settings import Settings
from bondplugin.materials.adhesives import Adhesive
from bondplugin.mechanics import bond_criterion
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.plated_beam import Member, PlatedBeam, axial_transfer_shear
from bondplugin.mechanics.stiffener_bond_panel import BondedPanel
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, NotChecked, Note, Outcome

if TYPE_CHECKING:
    from bondplugin.mechanics.stiffener_bond import BondStresses

A1 = Check("A1", "Bond line under peel and shear", f"{THESIS}, Eq. 5.35 and 6.1", "paper", "tested")
_MODELLED = replace(
    A1, source=f"{A1.source}; stresses by the bondplugin bond-line model", basis="proposal", evidence="extrapolated"
)
THICKEST_TESTED = 4.0  # mm
_ASK = "give BondPeel and BondShear from your own analysis"


def lacks(adhesive: Adhesive, *keys: str) -> str:
    return f'The adhesive has no {" or ".join(keys)}: give your own values under [adhesives."{adhesive.name}"]'


def check_bond(
    bay: Bay, stiffener: Stiffener, piece: Inputs, inputs: Inputs, readings: Readings, settings: Settings
) -> Iterator[Outcome]:
    adhesive, t_a = adhesive_of(piece, settings), piece.number("BondThickness")
    strengths = {"peel_strength": adhesive.peel_strength, "shear_strength": adhesive.shear_strength_at(t_a)}
    if absent := [key for key, value in strengths.items() if value is None]:
        raise MissingInput(lacks(adhesive, *absent))
    factors = [key for key in ("gamma_m", "eta") if getattr(adhesive, key) is None]
    check = replace(A1, evidence="extrapolated") if t_a > THICKEST_TESTED or adhesive.extrapolates(t_a) else A1
    new_size = inputs.get("BondStressSource") == "new size"
    if len(bay.stiffeners) > 1 or any(stress.sigma_z for cases in readings for stress, _ in cases):
        check = replace(check, evidence="untested")
    made: dict[int, Case] = {}
    reasons = [f"No bond passes without safety factors. {lacks(adhesive, *factors)}"] if factors else []
    uncovered: dict[str, str] = {}
    for i, (combination, cases) in enumerate(zip(inputs.actions.combinations, readings, strict=True)):
        tried = []
        try:
            if stresses := _given(inputs, i):
                tried.append(Case(check, _verify(_resistances(adhesive, t_a), *stresses, "from your own analysis")))
            else:
                panel = bonded_panel(bay, stiffener, piece, adhesive)
                tried += [Case(_MODELLED, _by_model(bay, panel, stress, adhesive), note) for stress, note in cases]
        except MissingInput as error:
            reasons += error.args
        except RangeError as error:
            uncovered[combination] = str(error)
        else:
            worst = max(tried, key=lambda case: case.working.utilisation)
            if new_size and worst.working.utilisation > 1:
                uncovered[combination] = f"it gives {worst.working.utilisation:.2f}"
            elif not factors or worst.working.utilisation > 1:  # with no factors a bond can still be seen to fail
                made[i] = worst
    if new_size and (uncovered or reasons) and not factors:
        w = _resistances(adhesive, t_a)
        limit = f"BondPeel/{w['R_sigmad']:.3g} + (BondShear/{w['R_taud']:.3g})² ≤ 1 in MPa"
        reasons = [f"A1 is open, as the bond-line model gives this size no pass: {_ASK}, which must meet {limit}"]
    elif uncovered:
        first, why = next(iter(uncovered.items()))
        more = f" and {len(uncovered) - 1} more" if len(uncovered) > 1 else ""
        reasons.append(f"The bond-line model does not cover this bay under {first}{more} ({why}): {_ASK}")
    if inputs.get("BondStressSource", "given") == "given":
        yield from _doubts_on_given(bay, stiffener, inputs, readings, adhesive, t_a)
    yield from gathered(len(readings), made, stiffener.name)
    if any(case.check is _MODELLED and case.working.utilisation > 1 for case in made.values()):
        yield Note(
            "The bond-line model is on the safe side. Thicken the bond at the ends, shorten the gap, or "
            f"{_ASK}, which takes precedence"
        )
    yield from (NotChecked(A1, reason, stiffener.name) for reason in dict.fromkeys(reasons))


def _given(inputs: Inputs, i: int) -> tuple[float, float] | None:
    actions = inputs.actions
    stated = actions.given("BondPeel")[i], actions.given("BondShear")[i]
    if not any(stated) or inputs.get("BondStressSource", "given") != "given":
        return None
    peel, shear = float(actions["BondPeel"][i]), abs(float(actions["BondShear"][i]))
    if inputs.get("PositiveStress") != "tension":
        peel = abs(peel)  # it may have been written with compression positive
    if peel <= 0 and not shear:
        if not any(actions[name][i] for name in ("SigmaTop", "SigmaBottom", "Sigma1", "Sigma2", "SigmaZ", "Tau")):
            return peel, shear
        raise MissingInput(
            f"{actions.combinations[i]} has no peel and no shear in the bond, but a loaded panel always has some: "
            "correct BondPeel and BondShear, or leave them out"
        )
    return peel, shear


def _doubts_on_given(
    bay: Bay, stiffener: Stiffener, inputs: Inputs, readings: Readings, adhesive: Adhesive, t_a: float
) -> Iterator[Outcome]:
    actions, section = inputs.actions, stiffener.section
    peel, shear = actions.given("BondPeel"), actions.given("BondShear")
    if (peel != shear).any():
        reason = "Only one of BondPeel and BondShear is given. Give both, even where one is zero"
        yield NotChecked(A1, reason, stiffener.name)
    if not (peel | shear).any() or adhesive.E is None or adhesive.G is None:
        return
    # A stiffener takes up its axial force at its ends, which an analysis of bending alone misses.
    strip = Member(E=bay.E, A=bay.b / 2 * bay.t, I=bay.b / 2 * bay.t**3 / 12, y=bay.t / 2)
    bar = Member(E=bay.E, A=section.area, I=section.I_y, y=section.z_c)
    bond = {"b_a": section.bonded_width, "t_a": t_a, "E_a": adhesive.E, "G_a": adhesive.G}
    per_stress, _ = axial_transfer_shear(PlatedBeam(first=strip, second=bar, span=bay.a, gap=0.0, **bond), sigma_x=1.0)
    for i in np.flatnonzero(peel | shear).tolist():
        least = per_stress * min(abs(stress.at(stiffener.y / bay.b)) for stress, _ in readings[i])
        if abs(actions["BondShear"][i]) < least / 2:
            yield Note(
                f"BondShear under {actions.combinations[i]} is less than half the {least:.2g} MPa that shear lag "
                f"gives for {stiffener.name}: check that your analysis lets the axial force enter it"
            )
            return


def _resistances(adhesive: Adhesive, t_a: float) -> Working:
    w = Working()
    w("t_a", t_a, unit="mm", meaning="bond thickness at the ends")
    eta = w("eta", adhesive.eta or 1.0, meaning="conversion factor" if adhesive.eta else "not given")
    gamma = w("gamma_m", adhesive.gamma_m or 1.0, meaning="partial factor" if adhesive.gamma_m else "not given")
    for name, strength in (("sigma", adhesive.peel_strength), ("tau", adhesive.shear_strength_at(t_a))):
        value = w(f"R_{name}", strength or 0.0, unit="MPa", meaning=f"from {adhesive.source}")
        w(f"R_{name}d", eta * value / gamma, f"eta*R_{name}/gamma_m", "MPa")
    return w


def _verify(w: Working, peel: float, shear: float, origin: str, formulas: tuple[str, str] = ("", "")) -> Working:
    w("sigma", peel, formulas[0], "MPa", f"peel, {origin}")
    w("tau", shear, formulas[1], "MPa", f"shear, {origin}")
    arguments = {"sigma": peel, "tau": shear, "R_sigma": w["R_sigmad"], "R_tau": w["R_taud"]}
    w("s", max(peel, 0.0) / w["R_sigmad"], "max(sigma, 0)/R_sigmad")
    w("F", float(bond_criterion.failure_index(**arguments)), "s + (tau/R_taud)**2", meaning="the bond holds up to 1")
    u = float(bond_criterion.utilisation(**arguments))
    w("u", u, "s/2 + sqrt(s**2/4 + (tau/R_taud)**2)", meaning="the same limit, in proportion to the stresses")
    w("limit", 1.0)
    return w.compare("u", "limit")


def bonded_panel(bay: Bay, stiffener: Stiffener, piece: Inputs, adhesive: Adhesive) -> BondedPanel:
    """The bay as the bond-line model takes it."""
    section = stiffener.section
    if len(bay.stiffeners) > 1 or section.shape not in ("box", "flat"):
        raise RangeError("it is for a single hollow section or flat")
    if "EndDetail" not in piece:
        raise MissingInput(f"EndDetail is missing: give it (free, angle) for the bond-line model, or {_ASK}")
    if adhesive.E is None or adhesive.G is None:
        raise MissingInput(f"{lacks(adhesive, 'E', 'G')}, or {_ASK}")
    gap, t_a, bow = piece.need("EndGap", "BondThickness", "Bow")
    hollow = section.shape == "box"
    return BondedPanel(
        a=bay.a,
        b=bay.b,
        t=bay.t,
        b_1=stiffener.y,
        width=section.w,
        height=section.h,
        wall=section.tw if hollow else None,
        corner_radius=(section.w - section.bonded_width) / 2 if hollow else None,
        gap=gap,
        t_a=t_a,
        t_a_mid=piece.get("BondThicknessMid"),
        E_a=adhesive.E,
        G_a=adhesive.G,
        bow=max(abs(bow), bay.a / 400),
        held_down=piece.text("EndDetail") == "angle",
        E=bay.E,
        nu=bay.nu,
    )


@lru_cache(maxsize=16)
def modelled_stresses(panel: BondedPanel, stress: Stress, f_y: float) -> "BondStresses":
    """Raises `RangeError` outside the range in which the model was compared with solid finite elements."""
    from bondplugin.mechanics.stiffener_bond import bond_stresses
    from bondplugin.mechanics.stiffener_bond_range import outside_compared_range

    found = bond_stresses(panel, sigma_1=stress.top, sigma_2=stress.bottom, tau=stress.tau, sigma_z=stress.sigma_z)
    if reasons := outside_compared_range(found, f_y=f_y):
        raise RangeError("; ".join(reasons))
    return found


def _by_model(bay: Bay, panel: BondedPanel, stress: Stress, adhesive: Adhesive) -> Working:
    from bondplugin.mechanics.stiffener_bond_range import MODEL_FACTOR

    w = _resistances(adhesive, panel.t_a)
    if not any(stress):
        return _verify(w, 0.0, 0.0, "with no load")
    point = modelled_stresses(panel, stress, bay.f_y_min).governing(R_sigma=w["R_sigmad"], R_tau=w["R_taud"])
    w("w_0", panel.w_0, unit="mm", meaning="bow: as measured, but at least a/400, in both directions")
    w("x", point.x, unit="mm", meaning="where the bond governs")
    w("sigma_m", point.peel, unit="MPa", meaning="peel, by the bond-line model")
    w("tau_m", abs(point.shear), unit="MPa", meaning="shear, by the bond-line model")
    k = w("k_m", MODEL_FACTOR, meaning="model factor")
    return _verify(w, k * point.peel, k * abs(point.shear), "for design", ("k_m*sigma_m", "k_m*tau_m"))
