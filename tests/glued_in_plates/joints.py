"""Joints from plain numbers. `wall` and `ridge` are the worked examples of tests/reference/glued-in-plates.json."""

from bondplugin.parametric import check_joint

LEG = {
    "Width": 280,
    "Thickness": 5,
    "Grade": "S355",
    "Adhesive": "Purbond CR 421",
    "BondThickness": 1,
    "Surface": "ground",
    "ServiceClass": 1,
    "Temperature": 30,
    "MemberGrade": "CL24h",
    "SlotGrain": "end",
    "Eccentricity": 0,
    "CornerDistance": 600,
    "TimberDepth": 2000,
}
WALL = LEG | {"BondedDepth": 100, "Layup": "30-30-30-30-30", "Spacing": 1000, "FreeLength": 40}
ROOF = LEG | {"BondedDepth": 75, "Layup": "30-30-30", "Spacing": 600, "FreeLength": 20}
GLULAM = {"Layup": None, "MemberGrade": "GL24h", "MemberThickness": 120}
PERFORATED = {"Width": 185, "Thickness": 2.5, "BondedDepth": 55, "Grade": "S235", "FreeLength": 5}
PERFORATED |= {"HoleDiameter": 10, "HoleRows": 3, "HolesPerRow": 12, "HolePitch": 15}


def joint(kind, base, actions, changes):
    combinations = [{"LoadDuration": "short"} | one for one in ([actions] if isinstance(actions, dict) else actions)]
    given = {name: value for name, value in (base | changes).items() if value is not None}
    return check_joint(kind, actions=combinations, **given)


def wall(actions=None, **changes):
    base = WALL | {"AnchorDistance": 40, "AnchorOffset": 0}
    return joint("wall_floor", base, {"N": 25e3, "Vy": 5e3} if actions is None else actions, changes)


def ridge(actions=None, **changes):
    actions = {"H": 4e3, "Q": 1e3, "T": 12e3} if actions is None else actions
    return joint("folded_plate", ROOF | {"FoldAngle": 60}, actions, changes)


def splice(actions=None, **changes):
    return joint("panel_splice", ROOF, {"Vy": 12e3} if actions is None else actions, changes)


def plate(actions=None, **changes):
    return joint("glued_in_plate", WALL, {"N": 10e3} if actions is None else actions, changes)


def row(result, id, part="leg 1"):
    return next(one for one in result.checks if (one.id, one.part) == (id, part))


def says(result, text):
    return any(text in message for message in result.messages)


def derived(result):
    return {one.name: one.value for one in result.derived}
