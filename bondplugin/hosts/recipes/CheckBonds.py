"""The ifcpatch recipe that checks a model's glued connections and puts the results into it."""

import argparse
import logging
import sys
from pathlib import Path
from typing import Any

import bondplugin
from bondplugin.commands import console
from bondplugin.files import PathLike
from bondplugin.reports.terminal import note_lines, result_lines


class Patcher:
    def __init__(self, file: Any, logger: logging.Logger | None = None, *inputs: PathLike) -> None:
        """Check glued connections, and write Bond_Result, Bond_Checks and Bond_Summary.

        :param inputs: schedules, one settings file (.toml) and folders of hooks, in any order.
        """
        # Without the docstring above, ifcpatch would pass the arguments as one list.
        self.file = file
        self.logger = logger or logging.getLogger("IFCPatch")
        self.inputs = [Path(item) for item in inputs if item]

    def patch(self) -> None:
        path = _command_line_model()
        if path is None:
            self._check(self.file)
            return
        try:
            result = self._check(path)
        except Exception as error:
            raise SystemExit(console.report_error(error)) from None
        console.warn(*note_lines(result))
        console.say(*result_lines(result))

    def _check(self, model: Any) -> bondplugin.Result:
        settings = [path for path in self.inputs if path.suffix.lower() == ".toml"]
        if len(settings) > 1:
            raise bondplugin.InputError(f"{settings[0]} and {settings[1]} are both settings files. Give one.")
        hooks = [path for path in self.inputs if path.is_dir()]
        schedules = [path for path in self.inputs if path not in (*settings, *hooks)]
        result = bondplugin.check(model, schedule=schedules, config=next(iter(settings), None), hooks=hooks)
        result.apply(self.file)
        if not result.session.settings.name:
            self.logger.warning("No settings file was given, so the default settings apply.")
        for text in result.messages:
            self.logger.warning(text)
        self.logger.log(logging.WARNING if result.exit_status else logging.INFO, result.summary)
        return result


def _command_line_model() -> Path | None:
    """The model's path, if ifcpatch's own command is running this recipe.

    ifcpatch hands over only the open file. That has lost the settings beside it, and any sign of a damaged statement.
    """
    if getattr(sys.modules["__main__"], "__package__", None) != "ifcpatch":
        return None
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("-i", "--input", type=Path)
    parser.add_argument("-r", "--recipe")
    given = parser.parse_known_args()[0]
    return given.input if given.recipe == Path(__file__).stem else None
