"""The plugins, vocabulary and settings of one run."""

import hashlib
import importlib
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from bondplugin.errors import InputError
from bondplugin.files import PathLike
from bondplugin.inputs.settings import Settings, load_settings
from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.model.connections import Proposal
from bondplugin.model.fields import Family
from bondplugin.model.figures import Figure
from bondplugin.model.joints import Joint
from bondplugin.model.statements import Message, Row
from bondplugin.plugins import Plugins

Paths = PathLike | Iterable[PathLike] | None
Config = PathLike | Mapping[str, Any] | None


def as_paths(paths: Paths) -> tuple[Path, ...]:
    if paths is None:
        return ()
    return (Path(paths),) if isinstance(paths, str | os.PathLike) else tuple(map(Path, paths))


@dataclass(frozen=True, eq=False)
class Session:
    plugins: Plugins
    vocabulary: Vocabulary
    settings: Settings
    owners: Mapping[str, str]  # type of connection: the plugin that declared it first
    hooks: tuple[Path, ...]
    extra: tuple[object, ...]

    @classmethod
    def open(cls, *, hooks: Paths = None, config: Config = None, plugins: Sequence[object] = ()) -> "Session":
        """`config` is a settings file, or the same as a mapping."""
        source = config if config is None or isinstance(config, Mapping) else Path(config)
        return _open(tuple(path.resolve() for path in as_paths(hooks)), tuple(plugins), source)

    def __reduce__(self) -> tuple[Any, ...]:
        """Plugins are loaded anew in another process."""
        extra = tuple(
            _Call(importlib.import_module, plugin.__name__) if isinstance(plugin, ModuleType) else plugin
            for plugin in self.extra
        )
        # The drop-in plugins must be there before the settings, which may hold their classes.
        return _open, (_Call(_loaded, self.hooks), extra, self.settings)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with any setting that can change a result, apart from the adhesives."""
        settings = self.settings
        text = repr((settings.verdicts, sorted(settings.tables.items())))
        return hashlib.sha256(text.encode()).hexdigest()

    def read_rows(self, paths: Sequence[Path]) -> tuple[list[Row], list[Message], list[str]]:
        """Rows, messages, and the faults of plugins that may have had more to give."""
        rows, messages, faults, read = [], [], [], set()
        for answer in self.plugins.ask("read_inputs", paths=paths, vocabulary=self.vocabulary, settings=self.settings):
            if isinstance(answer.error, InputError):
                raise answer.error
            if answer.error:
                faults.append(f"{answer.fault}, while reading inputs")
            rows += [item for item in answer.items if isinstance(item, Row)]
            messages += [item for item in answer.items if isinstance(item, Message)]
            read |= {item for item in answer.items if isinstance(item, Path)}
        for path in paths:
            if path not in read and not faults:
                raise InputError(f"{path} is not a kind of schedule that can be read. Save it as xlsx, ods or CSV.")
        return rows, messages, faults

    def proposals(self, joint: Joint) -> list[Proposal]:
        """Other sizes to try for a joint, the cheapest first."""
        found: list[Proposal] = []
        for answer in self.plugins.ask("propose_sizes", joint=joint, settings=self.settings):
            if answer.error:
                raise InputError(f"{answer.fault}, while proposing sizes for {joint.mark}.")
            found += answer.items
        return sorted(found, key=lambda proposal: proposal.cost)

    def figures(self, joint: Joint) -> tuple[list[Figure], list[str]]:
        """A joint's pictures, and the faults of plugins that could not draw theirs."""
        answers = list(self.plugins.ask("draw_joint", joint=joint, settings=self.settings))
        return [item for a in answers for item in a.items], [a.fault for a in answers if a.error]


@dataclass(frozen=True)
class _Call:
    """Unpickles as what the function returns."""

    function: Callable[[Any], Any]
    argument: Any

    def __reduce__(self) -> tuple[Any, ...]:
        return self.function, (self.argument,)


def _loaded(hooks: tuple[Path, ...]) -> tuple[Path, ...]:
    Plugins(hooks)
    return hooks


def _open(
    hooks: tuple[Path, ...], extra: tuple[object, ...], config: Path | Mapping[str, Any] | Settings | None
) -> Session:
    plugins = Plugins(hooks, extra)
    families: list[Family] = []
    owners: dict[str, str] = {}
    for answer in plugins.ask("declare_families"):
        if answer.error:
            raise InputError(f"{answer.fault}, while declaring its inputs. Mend or remove it.")
        families += answer.items
        for family in answer.items:
            if family.title:
                owners.setdefault(family.type, answer.plugin)
    vocabulary = Vocabulary(families)
    tables = [table for family in vocabulary.families.values() for table in family.settings]
    settings = config if isinstance(config, Settings) else load_settings(config, tables)
    return Session(plugins, vocabulary, settings, owners, hooks, extra)
