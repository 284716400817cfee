"""The one vocabulary: a name means the same as a property, a column and a key in a rule."""

import difflib
from collections.abc import Iterable
from dataclasses import replace

from bondplugin.errors import InputError
from bondplugin.inputs.quantities import split_heading
from bondplugin.inputs.text import key_of
from bondplugin.model import common
from bondplugin.model.fields import Family, Field

UNCLASSIFIED = "unclassified"


class Vocabulary:
    def __init__(self, families: Iterable[Family]) -> None:
        self.families: dict[str, Family] = {}  # by type, each with the common fields merged in
        for family in (Family(UNCLASSIFIED, "Unclassified", fixings=common.FIXING.choices), *families):
            known = self.families.get(family.type) or replace(family, fields=common.FIELDS)
            self.families[family.type] = _merge(known, family)
        self.fields: dict[str, Field] = {}  # by name, accepting whatever any family accepts
        declared = [common.LAYUP, *(item for family in self.families.values() for item in family.fields)]
        for item in declared:
            self.fields[item.name] = _widen(self.fields.get(item.name, item), item)
        self.fields["JointType"] = replace(common.JOINT_TYPE, choices=tuple(self.families))
        self._by_key = {key_of(alias): item for item in self.fields.values() for alias in item.aliases}
        names = {key_of(name): item for name, item in self.fields.items()}
        if len(names) < len(self.fields):
            twins = sorted(name for name, item in self.fields.items() if names[key_of(name)] is not item)
            raise InputError(f"Plugins spell the input {twins[0]} in two ways. Use one spelling.")
        self._by_key |= names
        self._headings: dict[str, tuple[Field | None, str]] = {}

    def split(self, heading: str) -> tuple[Field | None, str]:
        """The field that a heading names, if any, and the unit that it carries."""
        found = self._headings.get(heading)
        if found is None:
            name, unit = split_heading(heading)
            whole = self._by_key.get(key_of(heading))
            found = self._headings[heading] = (whole, "") if whole else (self._by_key.get(key_of(name)), unit)
        return found

    def find(self, heading: str) -> Field | None:
        return self.split(heading)[0]

    def nearest(self, heading: str) -> Field | None:
        """The field most like an unknown heading, however faintly. This is for caution; `hint` is for advice."""
        return next((self._by_key[key] for key in self._like(_bare_key(heading))), None)

    def hint(self, heading: str) -> str:
        """A sentence that names the input of which an unknown heading may be a misspelling, or nothing."""
        given = _bare_key(heading)
        meant = next((key for key in self._like(given) if _is_slip(given, key)), None)
        return f"The nearest is {self._by_key[meant].name}." if meant else ""

    def _like(self, key: str) -> list[str]:
        return difflib.get_close_matches(key, self._by_key)


def _bare_key(heading: str) -> str:
    return key_of(split_heading(heading)[0])


def _is_slip(given: str, known: str) -> bool:
    """Mistyped or cut short, and not another word that shares some letters, as Remarks does with Mark."""
    likeness = difflib.SequenceMatcher(None, known, given).ratio()
    same_outline = given[0] == known[0] and abs(len(given) - len(known)) <= 1
    least = 0.75 if same_outline or known.startswith(given) else 0.85
    return likeness >= least or sorted(given) == sorted(known)


def _merge(first: Family, second: Family) -> Family:
    return Family(
        type=first.type,
        title=first.title or second.title,
        fields=tuple({**first.by_name, **second.by_name}.values()),
        fixings=first.fixings,
        not_covered=tuple(dict.fromkeys(first.not_covered + second.not_covered)),
        editions=tuple(dict.fromkeys(first.editions + second.editions)),
        settings=tuple(dict.fromkeys(first.settings + second.settings)),
        signs=first.signs or second.signs,
    )


def _widen(first: Field, second: Field) -> Field:
    if first is second:
        return first
    if (first.quantity, first.action, first.on) != (second.quantity, second.action, second.on):
        raise InputError(f"Two plugins declare the input {first.name} as different kinds of value. Rename one.")
    return replace(
        first,
        choices=tuple(dict.fromkeys(first.choices + second.choices)) if first.choices and second.choices else (),
        aliases=tuple(dict.fromkeys(first.aliases + second.aliases)),
        sign=first.sign if first.sign == second.sign else "any",
    )
