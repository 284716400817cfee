"""Which statements belong to which element or connection, and which belong to nothing."""

import difflib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from bondplugin.inputs.statements import Interpreter, Source, Statement
from bondplugin.inputs.vocabulary import UNCLASSIFIED
from bondplugin.materials.steel import metal
from bondplugin.model.connections import Connection
from bondplugin.model.parts import METALS, Material, Model, Part
from bondplugin.model.statements import Message, Row, Value


def _loosely(mark: str) -> str:
    return " ".join(mark.casefold().split())


class Register:
    """Built in two steps: `declare` before classification, which needs to know what is glued, and `link` after."""

    def __init__(self, interpreter: Interpreter, rows: Iterable[Row]) -> None:
        self.interpreter = interpreter
        self.rows = [interpreter.row(row) for row in rows]
        self.parts: dict[str, Part] = {}
        self.marks: dict[str, str] = {}  # by id of an element or connection
        self.messages: list[Message] = []
        self.miscounted: dict[str, str] = {}  # connection id: the finding
        self._own: dict[str, list[Statement]] = {}  # property sets, rules and material, by element id
        self._rows: dict[str, list[Statement]] = {}  # by id of an element or connection
        # Rows that give a combination's load duration for every joint.
        self.durations = [row for row in self.rows if row.keyless and row.combination and not row.has_actions]

    def declare(self, models: Sequence[Model]) -> None:
        """Give each part what is stated for it."""
        rules = list(zip(self.interpreter.settings.rules, self.interpreter.rules(), strict=True))
        sets: dict[str, list[Statement]] = defaultdict(list)  # an element may be in several models, with sets in each
        for model in models:
            understood: dict[tuple[str, int, bool], Statement] = {}  # sets that elements share are read once
            for part in model.parts:
                self.parts.setdefault(part.id, part)
                for pset in part.property_sets:
                    if (same := (pset.name, id(pset.entries), pset.on_type)) not in understood:
                        understood[same] = self.interpreter.property_set(pset, lengths_in_mm=model.length_unit == 1)
                    sets[part.id].append(understood[same])
        selections = [
            (frozenset().union(*(model.selections.get(rule.select, ()) for model in models)), said)
            for rule, said in reversed(rules)
        ]
        for key, part in self.parts.items():
            own = sorted(sets[key], key=lambda item: item.source)
            own += [said for selected, said in selections if key in selected]
            self._own[key] = [*own, _material_statement(part.material)]
            stated = next((item.values["Mark"] for item in own if "Mark" in item.values), "")
            self.marks[key] = (stated or part.tag or part.name).strip()
        for rule, said in rules:
            if not any(model.selections.get(rule.select) for model in models):
                text = f"{said.origin} selects nothing: '{rule.select}'. Check its class, spelling and case."
                self.messages.append(Message(text[0].upper() + text[1:], finding=True))
        self.messages += self.interpreter.idle_mappings()
        self._match(self.marks, final=False)
        self.parts = {key: _with_statements(part, self.of_element(key)) for key, part in self.parts.items()}

    def link(self, connections: Mapping[str, Connection]) -> None:
        """Match the rows again, now that joint lines and bays have ids too."""
        for key, connection in connections.items():
            if key not in self.marks:
                self.marks[key] = self.marks[connection.connectors[0]] if connection.connectors else f"J-{key[-6:]}"
        self._match(self.marks, final=True)
        covered: dict[Statement, list[str]] = defaultdict(list)
        for key, connection in connections.items():
            for row in self.rows_of(key, connection):
                if "Count" in row.values:
                    covered[row].append(key)
        per_mark: dict[str, int] = defaultdict(int)
        for key in connections:
            per_mark[self.marks[key]] += 1
        for row, keys in covered.items():
            count = row.values["Count"]
            if count not in (len(keys), per_mark[self.marks[keys[0]]]):
                text = f"Count is {count} ({row.origin}) but the model has {len(keys)}"
                self.miscounted.update(dict.fromkeys(keys, text))

    def schedule_only(self) -> dict[str, Connection]:
        """With no model, each GlobalId or mark of the schedule is a joint of the type that its rows give."""
        for row in self.rows:
            if "GlobalId" in row.values:
                self.marks.setdefault(row.values["GlobalId"], row.values.get("Mark", row.values["GlobalId"]))
        taken = {_loosely(mark) for mark in self.marks.values()}
        for row in self.rows:
            mark = row.values.get("Mark")
            if mark and "GlobalId" not in row.values and _loosely(mark) not in taken:
                taken.add(_loosely(mark))
                self.marks[mark] = mark
        self._match(self.marks, final=True, exact_first=False)
        connections = {}
        for key in self.marks:
            types = (row.values["JointType"] for row in self._rows.get(key, ()) if "JointType" in row.values)
            kind = next(types, UNCLASSIFIED)
            reason = "With no model, each mark needs a JointType" if kind == UNCLASSIFIED else "From the schedule"
            connections[key] = Connection(kind, reason=reason, suffix=key)
        return connections

    def of_element(self, key: str) -> list[Statement]:
        """In order of precedence."""
        return [*self._rows.get(key, ()), *self._own.get(key, ())]

    def own(self, key: str) -> list[Statement]:
        return self._own.get(key, [])

    def rows_of(self, key: str, connection: Connection) -> list[Statement]:
        if not self.rows:
            return []
        keys = (key, *connection.connectors)
        return list(dict.fromkeys(row for item in keys for row in self._rows.get(item, ())))

    def stray_actions(self, used: Collection[tuple[str, Statement]]) -> Iterator[tuple[str, Statement]]:
        """Actions, with the id that they were given for, that no joint has taken."""
        for holders in (self._own, self._rows):
            for key, statements in holders.items():
                yield from ((key, item) for item in statements if item.has_actions and (key, item) not in used)

    def _match(self, marks: dict[str, str], *, final: bool, exact_first: bool = True) -> None:
        """Rows with a known GlobalId come first, since they may give a mark that other rows then use."""
        self._rows = defaultdict(list)
        in_model = {_loosely(mark) for mark in marks.values()}
        renamed, by_mark = {}, []
        for row in self.rows:
            key, mark = row.values.get("GlobalId"), row.values.get("Mark")
            if key not in marks:
                by_mark.append(row)
                continue
            self._rows[key].append(row)
            if mark and _loosely(mark) != _loosely(marks[key]):
                if key in self.parts and _loosely(mark) in in_model and final:
                    text = f"{row.origin}: its GlobalId is that of {marks[key]}, but its mark is {mark}. Correct one"
                    row.faults += ((self.interpreter.vocabulary.fields["Mark"], text),)
                    self.messages.append(Message(f"{text}.", finding=True, elements=(key,)))
                else:
                    renamed[key] = mark
        current = {**marks, **renamed}
        exact, loose = defaultdict(list), defaultdict(list)
        for key, mark in current.items():
            exact[mark].append(key)
            loose[_loosely(mark)].append(key)
        fallen_back = []
        for row in by_mark:
            mark = row.values.get("Mark", "")
            keys = (exact_first and exact.get(mark)) or loose.get(_loosely(mark), []) if mark else []
            for key in keys:
                self._rows[key].append(row)
            if keys and "GlobalId" in row.values:
                fallen_back.append(row)
            elif final and not keys and row not in self.durations:
                self.messages.append(Message(_unmatched(row, exact), finding=True))
        if final:
            marks.update(renamed)
        if final and fallen_back:
            self.messages.append(
                Message(
                    f"Rows whose GlobalId is not in the model were matched by their Mark: {len(fallen_back)}, "
                    f"from {fallen_back[0].origin} on."
                )
            )


def _unmatched(row: Statement, marks: Collection[str]) -> str:
    if row.keyless:
        return f"{row.origin} has no GlobalId and no Mark, so it matches nothing. Give one, or remove the row."
    keys = " and ".join(f"{name} '{row.values[name]}'" for name in ("GlobalId", "Mark") if name in row.values)
    near = difflib.get_close_matches(row.values.get("Mark", ""), marks, n=1) if len(marks) < 500 else []
    hint = f" The nearest mark is '{near[0]}'." if near else ""
    return f"{row.origin} matches nothing in the model: {keys}.{hint} Correct or remove the row."


def _material_statement(material: Material) -> Statement:
    values = {"Material": material.kind if material.kind != "other" else "", "Grade": material.grade}
    origin = f"material '{material.name}'" if material.name else material.origin or "material"
    return Statement(Source.SHAPE, origin, {k: v for k, v in (*values.items(), ("Layup", material.layup)) if v})


def _with_statements(part: Part, statements: Sequence[Statement]) -> Part:
    stated: dict[str, Value] = {}
    for statement in reversed(statements[:-1]):  # the last is the material's own
        if statement.declares and "Fixing" not in stated:
            stated["Fixing"] = Value("bonded", statement.origin)
        for name, value in statement.values.items():
            stated[name] = Value(value, statement.origin)
    if not stated:
        return part
    material = part.material
    # A layup makes a panel of its element, unless it was given with a connector, for that connector's panels.
    modelled = any("Layup" in item.values for item in statements[:-1] if item.source is not Source.SCHEDULE)
    if "Fixing" in stated or ((material.kind in METALS or "JointType" in stated) and not modelled):
        stated.pop("Layup", None)
    if "Layup" in stated:
        kind = material.kind if material.kind in ("glulam", "lvl") else "clt"
        material = replace(material, kind=kind, layup=stated["Layup"].value, origin=stated["Layup"].origin)
    elif not material.kind and "Grade" in stated and (graded := metal(stated["Grade"].value)):
        material = replace(material, kind=graded.kind, origin=stated["Grade"].origin)
    if "Material" in stated:
        material = replace(material, kind=stated["Material"].value, origin=stated["Material"].origin)
    if material.kind != part.material.kind and "Material" not in stated:
        statements[-1].values["Material"] = material.kind
    return replace(part, stated=stated, material=material)
