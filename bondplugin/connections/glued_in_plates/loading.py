"""From a joint's named inputs to the cases of loading on each leg. Where a sign is unknown, both are cases."""

from typing import NamedTuple

from bondplugin.connections.glued_in_plates import forces
from bondplugin.connections.glued_in_plates.forces import Forces
from bondplugin.connections.glued_in_plates.working import Values
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.inputs import Inputs, MissingInput

_FLAT_WITHIN = 0.5  # degrees


class FreeLength(NamedTuple):
    """The bare plate beside a leg: its length l_f, its m glued ends, and the buckling length factor K."""

    l_f: float
    m: int
    K: float

    @property
    def per_leg(self) -> float:
        return self.l_f / self.m


def least_legs(kind: str) -> int:
    return 2 if kind in ("folded_plate", "panel_splice") else 1


def free_length(kind: str, leg: Inputs) -> FreeLength:
    l_f = leg.get("FreeLength")
    if l_f is None:
        l_f = leg.get("HingeDistance", leg.get("AnchorDistance"))
    if l_f is None:
        l_f = leg.number("FreeLength")
    m = 2 if kind == "panel_splice" else 1
    K = leg.get("BucklingFactor", 2.0 / m)
    if K < 0.5:
        raise RangeError(f"BucklingFactor is {K:g}, but no restraint gives less than 0.5")
    return FreeLength(l_f, m, K)


def lever(kind: str, leg: Inputs, legs: int) -> float:
    """From the slot's mouth to where the actions apply."""
    if kind == "panel_splice":
        return leg.number("FreeLength") / 2
    if kind == "folded_plate" or (legs > 1 and "AnchorDistance" not in leg):
        return leg.number("HingeDistance" if "HingeDistance" in leg else "FreeLength")
    return leg.number("AnchorDistance") if kind == "wall_floor" else float(leg.get("AnchorDistance", 0.0))


def slopes_of(inputs: Inputs) -> tuple[float, float]:
    """The rise of the first and the second leg's panel to the fold."""
    if "Slope1" not in inputs and "Slope2" not in inputs:
        first = second = inputs.number("FoldAngle") / 2
    else:
        first, second = inputs.need("Slope1", "Slope2")
        fold = inputs.get("FoldAngle")
        if fold is not None and abs(abs(first + second) - abs(fold)) > 1:
            raise MissingInput(
                f"FoldAngle is {fold:.4g}°, but Slope1 and Slope2 add up to {first + second:.4g}°: correct one"
            )
    if abs(first + second) >= 180:
        raise RangeError(f"A fold of {abs(first + second):.4g}° is impossible: it must be below 180°")
    return first, second


def first_panel(inputs: Inputs) -> int | None:
    """Which leg, 0 or 1, lies in the panel that Panel1 names; None if it names neither or both."""
    name = str(inputs.get("Panel1", "")).strip()
    if not name:
        return None
    if not any(piece.member_names for piece in inputs.pieces):
        return {"1": 0, "2": 1}.get(name)
    for spelt in (str, str.casefold):  # GlobalIds may differ in case alone.
        named = [i for i, leg in enumerate(inputs.pieces) if spelt(name) in map(spelt, leg.member_names)]
        if named:
            return named[0] if len(named) == 1 else None
    return None


def cases(kind: str, inputs: Inputs, leg: Inputs, index: int, legs: int, notes: list[str]) -> list[Forces]:
    """The forces on the leg with this index. Assumptions are added to `notes`."""
    if legs < least_legs(kind):
        raise MissingInput(f"A {kind} has two legs, but one was found: correct JointType or the model")
    if legs > 2:
        raise RangeError(f"The connector has {legs} glued legs; the method shares force between at most two")
    contact = bool(leg.get("CompressionByContact", False))
    if contact:
        notes.append("Compression passes by contact, and that bearing is not checked here.")
    if kind == "folded_plate":
        return _fold(inputs, index, lever(kind, leg, legs), contact, notes)
    anchored, found = kind == "wall_floor", []
    for actions, case in _on_wall(inputs, notes) if anchored else [(_given(inputs) | _on_rib(inputs, notes), "")]:
        shared = (*[forces.ROW_STEPS] * ("n_row" in actions), *[forces.RIB_STEPS] * ("V_rib" in actions))
        for first in _leading_legs(kind, inputs, legs, notes):
            resolved = _at_mouth(kind, actions, inputs, leg, None if first == index else first, legs, contact)
            found += [Forces(one.values, one.steps + shared, joined(case, one.case)) for one in resolved]
    values = found[0].values
    if anchored and values["e_z"] and values["V_y"].any():
        notes.append("The anchors must take the torque Vy × AnchorOffset, so a single bolt will not do.")
    at_mouth = kind == "glued_in_plate" and legs == 1 and "AnchorDistance" not in leg
    if at_mouth and (values["V_y"].any() or values["V_z"].any()):
        notes.append("The actions are taken at the slot's mouth. If they apply further out, give AnchorDistance.")
    return found


def joined(*cases: str) -> str:
    return ", ".join(filter(None, cases))


def _leading_legs(kind: str, inputs: Inputs, legs: int, notes: list[str]) -> tuple[int, ...]:
    """The legs in whose axes the actions may be meant. A model puts its legs in no order, but for a wall's."""
    if legs == 1 or kind == "wall_floor":
        return (0,)
    first = first_panel(inputs)
    if first is None and "Panel1" not in inputs and not any(piece.member_names for piece in inputs.pieces):
        first = 0
    if first is not None:
        return (first,)
    if kind == "glued_in_plate" and (_fold_of(kind, inputs) or "AnchorDistance" in inputs):
        notes.append("No Panel1 names one of the members, so the actions are taken as given for each leg in turn.")
    elif not _fold_of(kind, inputs):
        return (0,)
    return (0, 1)


def _fold_of(kind: str, inputs: Inputs) -> float:
    phi = abs(inputs.get("FoldAngle", 0.0) if kind == "panel_splice" else inputs.number("FoldAngle"))
    return float(phi) if phi > _FLAT_WITHIN else 0.0


def _at_mouth(
    kind: str, actions: Values, inputs: Inputs, leg: Inputs, first: int | None, legs: int, contact: bool
) -> list[Forces]:
    """`first` is the other leg, if the actions are given in the axes of that one."""
    b, anchored, e_x = leg.number("Width"), kind == "wall_floor", lever(kind, leg, legs)
    e_z = leg.number("AnchorOffset") if anchored else leg.get("AnchorOffset", 0.0)
    if first is not None:
        other, phi = inputs.pieces[first] if inputs.pieces else inputs, _fold_of(kind, inputs)
        e_first = lever(kind, other, legs)
        e_1 = abs(e_first - _to_bend(kind, other, e_first))
        if phi:
            bend = {"b": b, "e_x": _to_bend(kind, leg, e_x), "e_z": e_z, "e_1": e_1, "phi": phi}
            return [forces.round_bend(actions, **bend, sense=sense, contact=contact) for sense in (1, -1)]
        e_x = max(e_x, e_1)  # In one plane the free length reaches to the other mouth.
    return [forces.at_point(actions, b=b, e_x=e_x, e_z=e_z, contact=contact, anchored=anchored)]


def _to_bend(kind: str, leg: Inputs, e_x: float) -> float:
    return e_x if kind == "panel_splice" else float(leg.get("HingeDistance", leg.get("FreeLength", e_x)))


def _on_rib(inputs: Inputs, notes: list[str]) -> Values:
    if "V" not in inputs.actions or not inputs.actions["V"].any():
        return {}
    if "InnerLeverArm" not in inputs:
        raise MissingInput("V is the shear force on a rib, and needs InnerLeverArm: give it, or the plate's own Vy")
    s, z = inputs.need("Spacing", "InnerLeverArm")
    notes.append("The rib is taken as rigidly joined to its panel; no test supports this use of the plates.")
    s = max(s, inputs.get("EdgeShare", s))
    return forces.share_of_rib(V=inputs.actions["Vy"], V_rib=inputs.actions["V"], s=s, z=z)


def _given(inputs: Inputs) -> Values:
    actions = inputs.actions
    given: Values = {"N_Ed": actions["N"], "V_yEd": actions["Vy"], "V_zEd": actions["Vz"]}
    return given | {f"M_{axis}Ed": actions.values.get(f"M{axis}", 0.0) for axis in "xyz"}


def _on_wall(inputs: Inputs, notes: list[str]) -> list[tuple[Values, str]]:
    actions, given = inputs.actions, _given(inputs)
    if not ("WallN" in actions or "WallV" in actions or "WallM" in actions):
        return [(given, "")]
    n, M = inputs.number("RowCount"), actions["WallM"]
    if n < 0.999:
        raise MissingInput(f"RowCount is {n:g}, but a row has at least this one plate: correct it")
    y, J = inputs.need("RowPosition", "RowSpread") if M.any() and n > 1.001 else (0.0, 0.0)
    if 0.999 * y**2 > J or (J == 0 and M.any() and n > 1.001):
        raise MissingInput("RowSpread must be above zero, and at least RowPosition²: correct one of them")
    notes.append("The wall is taken as rigid: its row shares WallN, WallV and WallM elastically, in either sense.")
    if ((given["N_Ed"] != 0) | (given["V_yEd"] != 0)).any():
        notes.append("Where a combination has both, the plate's own N and Vy are added to its share of the wall's.")
    senses = [(1, "overturning lifts this plate"), (-1, "overturning presses this plate")] if y else [(1, "")]
    shared = {"N": given["N_Ed"], "V": given["V_yEd"], "N_wall": actions["WallN"], "V_wall": actions["WallV"]}
    return [
        (given | forces.share_of_row(**shared, M_wall=sense * abs(M), n=n, y=abs(y), J=J), case)
        for sense, case in senses
    ]


def _fold(inputs: Inputs, index: int, a: float, contact: bool, notes: list[str]) -> list[Forces]:
    actions, slopes, first = inputs.actions, slopes_of(inputs), first_panel(inputs)
    H, Q, T, M = actions["H"], actions["Q"], actions["T"], actions.values.get("M", 0.0)
    P = actions["RidgeLoad"] if "RidgeLoad" in actions and actions["RidgeLoad"].any() else None
    if "Slope1" not in inputs:
        notes.append("With no Slope1 and Slope2, the fold is taken as symmetric about the vertical.")
    if P is not None:
        notes.append("RidgeLoad acts normal to the fold. Where the fold rises, give the part along it as T.")
    if "M" not in actions:
        notes.append("The fold is taken as a hinge. If a bent plate attracts an edge moment, give it as M.")
    senses = [(1, "")]
    if first is not None:
        senses = [(1 if first == index else -1, "")]
    elif Q.any():
        senses = [(1, "Q lifts this panel"), (-1, "Q lifts the other panel")]
        why = f"Panel1 '{inputs.get('Panel1')}' does not name one of the panels" if "Panel1" in inputs else "No Panel1"
        notes.append(f"{why}: both signs of Q are checked.")
    alpha, alpha_o = slopes[index], slopes[1 - index]
    return [
        forces.at_fold(H=H, Q=sense * Q, T=T, M=M, P=P, alpha=alpha, alpha_o=alpha_o, a=a, contact=contact)._replace(
            case=case
        )
        for sense, case in senses
    ]
