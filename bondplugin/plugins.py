"""Loading plugins, and calling them so that a fault in one is named and contained."""

import hashlib
import importlib
import importlib.metadata
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import pluggy

from bondplugin import connections, hookspecs
from bondplugin.errors import InputError

_SERVICES = ("bondplugin.inputs.schedules", "bondplugin.reports.builtin", "bondplugin.reports.workbook")


class Answer(NamedTuple):
    """What one plugin returned from a hook before it finished or raised."""

    plugin: str
    items: list[Any]
    error: BaseException | None

    @property
    def fault(self) -> str:
        return f"The plugin {self.plugin} raised {type(self.error).__name__}: {self.error}"


class Plugins:
    """Each plugin has a manager of its own, so that none can hide or alter what another returns."""

    def __init__(self, hooks: Sequence[Path] = (), extra: Sequence[object] = ()) -> None:
        self._managers: dict[str, pluggy.PluginManager] = {}
        families = (f"{connections.__name__}.{m.name}" for m in pkgutil.iter_modules(connections.__path__) if m.ispkg)
        self.built_in = (*families, *_SERVICES)
        for name in self.built_in:
            self._register(importlib.import_module(name), name)
        for entry in importlib.metadata.entry_points(group="bondplugin"):
            try:
                plugin = entry.load()
            except Exception as error:
                raise InputError(f"The plugin {entry.name} cannot be loaded: {error!r}. Mend or remove it.") from error
            self._register(plugin, entry.name)
        for path in (file for place in hooks for file in _hook_files(place)):
            self._register(_load_file(path), path.name)
        for plugin in extra:
            self._register(plugin, getattr(plugin, "__name__", type(plugin).__name__))
        self._callers: dict[str, list[tuple[str, pluggy.HookCaller]]] = {}
        for name in sorted(self._managers, key=lambda name: (name not in self.built_in, name)):
            for hook, caller in vars(self._managers[name].hook).items():
                if caller.get_hookimpls():
                    self._callers.setdefault(hook, []).append((name, caller))

    def _register(self, plugin: object, name: str) -> None:
        if any(manager.is_registered(plugin) for manager in self._managers.values()):
            return
        while name in self._managers:
            name += "'"
        manager = self._managers[name] = pluggy.PluginManager("bondplugin")
        manager.add_hookspecs(hookspecs)
        try:
            manager.register(plugin, name)
            manager.check_pending()
        except pluggy.PluginValidationError as error:
            cause = " ".join(str(error).split())
            raise InputError(f"The plugin {name} does not fit the hooks: {cause}. See docs/plugins.md.") from None
        for caller in manager.get_hookcallers(plugin) or ():
            if any(impl.wrapper or impl.hookwrapper for impl in caller.get_hookimpls()):
                raise InputError(f"The plugin {name} wraps {caller.name}. Write a plain hook instead.")

    def ask(self, hook: str, **arguments: Any) -> Iterator[Answer]:
        """Call each plugin on its own: built-in ones first, then by name, whatever the order of loading."""
        for name, caller in self._callers.get(hook, ()):
            items: list[Any] = []
            error = None
            try:
                for returned in caller(**arguments):
                    items.extend([returned] if hasattr(returned, "_fields") else returned)
            except (Exception, SystemExit) as raised:
                error = raised
            yield Answer(name, items, error)


def _hook_files(place: Path) -> list[Path]:
    files = [place] if place.is_file() else sorted(f for f in place.glob("*.py") if not f.name.startswith(("_", ".")))
    if not files:
        raise InputError(f"There is no plugin at {place}. Give --hooks a Python file, or a folder that holds some.")
    return files


def _load_file(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
        # The same name in every process, so that a plugin's classes survive the trip from a worker.
        name = f"bondplugin_hook_{hashlib.sha256(bytes(path.resolve()) + source).hexdigest()[:16]}"
        if name not in sys.modules:
            module = sys.modules[name] = ModuleType(name)
            module.__file__ = str(path)
            try:
                exec(compile(source, path, "exec"), module.__dict__)
            except BaseException:
                del sys.modules[name]
                raise
    except (Exception, SystemExit) as error:
        raise InputError(f"The plugin {path} cannot be loaded: {error!r}. Mend or remove it.") from error
    return sys.modules[name]
