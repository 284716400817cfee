"""The settings file: TOML, in N, mm and MPa. It holds data only, and never causes code to run."""

import difflib
import hashlib
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, cast

import pydantic
from pydantic import BaseModel, BeforeValidator, ConfigDict, TypeAdapter, ValidationError

from bondplugin.errors import InputError
from bondplugin.inputs.quantities import BadValue, parse_number
from bondplugin.inputs.text import decode, key_of, read_limited
from bondplugin.limits import MAX_SETTINGS_BYTES
from bondplugin.materials.adhesives import PUBLISHED, Adhesive
from bondplugin.model.fields import SettingsTable
from bondplugin.model.outcomes import Basis, Evidence

T = TypeVar("T")
Positive = Annotated[float, pydantic.Field(gt=0)]
PartialFactor = Annotated[float, pydantic.Field(ge=1)]
Text = Annotated[str, BeforeValidator(str)]


class Table(BaseModel):
    """Base of every table in the settings. Unknown keys are refused; case, spaces and underscores do not matter."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        return _respell(data, cls.model_fields) if isinstance(data, Mapping) else data

    @pydantic.field_validator("*", mode="wrap")
    @classmethod
    def _numbers_are_numbers(cls, given: Any, validate: Callable[[Any], Any]) -> Any:
        """Left alone, pydantic would take true for 1, and the text "2.480" for 2.48."""
        value = validate(given)
        if isinstance(given, str | bool) and type(value) in (int, float):
            try:
                return validate(parse_number(str(given)))
            except BadValue as error:
                raise ValueError(f"{error}.") from None
        return value


def _respell(data: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    known = {key_of(name): name for name in names}
    spelt: dict[str, Any] = {}
    for given, value in data.items():
        name = given if given in known.values() else known.get(key_of(given))
        if name is None:
            near = difflib.get_close_matches(key_of(given), known, n=1)
            hint = f"Did you mean '{known[near[0]]}'?" if near else f"Known keys: {', '.join(known.values())}."
            raise ValueError(f"'{given}' is not a known key. {hint}")
        if name in spelt:
            raise ValueError(f"'{name}' is given twice. Keep one.")
        spelt[name] = value
    return spelt


class AdhesiveEntry(Table):
    """Design strength = eta * characteristic strength / gamma_m."""

    E: Positive | None = None
    G: Positive | None = None
    peel_strength: Positive | None = None
    shear_strength: Positive | None = None
    slip_constant: Positive | None = None
    tau_b0: Positive | None = None
    glass_transition: float | None = None
    gamma_m: PartialFactor | None = None
    eta: Annotated[float, pydantic.Field(gt=0, le=1)] | None = None
    source: str = "the settings"


class Rule(Table):
    select: str  # in ifcopenshell's selector syntax
    set: dict[str, Any]


class Column(Table):
    """Maps a column of another program, or a maker's property, to one of our names."""

    name: str
    unit: str = ""
    sign: Literal[1, -1] = 1


Mapped = Annotated[Column, BeforeValidator(lambda value: {"name": value} if isinstance(value, str) else value)]


class Project(Table):
    name: Text = ""
    revision: Text = ""
    engineer: Text = ""
    checker: Text = ""


class Verdicts(Table):
    weakest_basis: Basis = "proposal"
    weakest_evidence: Evidence = "untested"
    trust: Literal["schedule", "model", "stated", "shape"] | None = None  # which side wins a disagreement


class _Core(Table):
    project: Project = Project()
    verdicts: Verdicts = Verdicts()
    adhesives: dict[str, AdhesiveEntry] = {}
    rules: tuple[Rule, ...] = ()
    columns: dict[str, Mapped] = {}
    properties: dict[str, Mapped] = {}


@dataclass(frozen=True, eq=False)
class Settings:
    project: Project
    verdicts: Verdicts
    adhesives: Mapping[str, Adhesive]  # the user's, by `key_of` their names
    rules: tuple[Rule, ...]
    columns: Mapping[str, Column]  # by a schedule's heading
    properties: Mapping[str, Column]  # by "Pset.Property"
    tables: Mapping[str, Any] = field(default_factory=dict)  # the plugins' tables, validated
    name: str = ""  # of the file
    sha256: str = ""

    def __getitem__(self, table: SettingsTable[T]) -> T:
        return cast(T, self.tables[table.name])

    def adhesive(self, name: str) -> Adhesive | None:
        """The user's adhesive of that name, else a published one (mean values, no safety factors), else None."""
        return self.adhesives.get(key_of(name)) or _PUBLISHED.get(key_of(name))


_PUBLISHED = {key_of(name): adhesive for name, adhesive in PUBLISHED.items()}


def load_settings(source: Path | Mapping[str, Any] | None, tables: Iterable[SettingsTable[Any]] = ()) -> Settings:
    """Read and validate a settings file, or the same as a mapping."""
    name, digest, data = "", "", source or {}
    if isinstance(data, Path):
        content = read_limited(data, MAX_SETTINGS_BYTES, "settings file")
        name, digest = data.name, hashlib.sha256(content).hexdigest()
        data = _parse(content, name)
    schemas = {table.name: table.schema for table in tables}
    label = name or "The settings"
    try:
        data = _respell(data, [*_Core.model_fields, *schemas])
    except ValueError as error:
        raise InputError(f"{label}: {error}") from None
    own = {key: _validate(schema, data.pop(key, {}), label, key) for key, schema in schemas.items()}
    core = _validate(_Core, data, label)
    adhesives = {
        key_of(title): Adhesive(name=title, characteristic=True, **entry.model_dump())
        for title, entry in core.adhesives.items()
    }
    if len(adhesives) < len(core.adhesives):
        raise InputError(f"{label}: two adhesives have names that differ only in case or spacing. Rename one.")
    return Settings(
        core.project, core.verdicts, adhesives, core.rules, core.columns, core.properties, own, name, digest
    )


def _parse(content: bytes, name: str) -> dict[str, Any]:
    text = decode(content).replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{name} is not valid TOML: {error}. Put text in straight quotes, and write numbers with a decimal point."
        ) from None


def _validate(schema: type[T], data: Any, label: str, *path: str) -> T:
    try:
        return TypeAdapter(schema).validate_python(data)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(step + 1 if isinstance(step, int) else step) for step in (*path, *first["loc"]))
        cause = first["msg"].removeprefix("Value error, ")
        if first["type"] not in ("value_error", "missing"):
            cause += f", not {first['input']!r}."
        raise InputError(f"{label}, {place}: {cause}") from None
