"""Errors that are the input's fault, and so are shown without a traceback."""


class InputError(Exception):
    """A model, schedule, settings file or output path cannot be used. The text names the cause and the remedy."""
