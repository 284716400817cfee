"""Checks of glued connections in IFC models.

Names are imported on first use, so that `bondplugin --help` and the formula library stay light.
"""

import importlib
from typing import TYPE_CHECKING, Any

from bondplugin.errors import InputError
from bondplugin.version import __version__

if TYPE_CHECKING:
    from bondplugin.api import check, check_many, scan
    from bondplugin.hookspecs import hookimpl
    from bondplugin.model.joints import Joint, Status
    from bondplugin.parametric import check_joint
    from bondplugin.result import Result, Survey
    from bondplugin.session import Session
    from bondplugin.sizing import size

_HOMES = {
    "check": "api",
    "check_many": "api",
    "scan": "api",
    "size": "sizing",
    "check_joint": "parametric",
    "hookimpl": "hookspecs",
    "Joint": "model.joints",
    "Status": "model.joints",
    "Result": "result",
    "Survey": "result",
    "Session": "session",
}
__all__ = [
    "InputError",
    "Joint",
    "Result",
    "Session",
    "Status",
    "Survey",
    "__version__",
    "check",
    "check_joint",
    "check_many",
    "hookimpl",
    "scan",
    "size",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'bondplugin' has no attribute '{name}'")
    return getattr(importlib.import_module(f"bondplugin.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
