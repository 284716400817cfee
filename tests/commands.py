"""Running the command line inside the test process."""

from typer.testing import CliRunner

from bondplugin.cli import app


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
