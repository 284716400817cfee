"""The numbers of the release and of its JSON, in a module that imports nothing."""

__version__ = "0.1.0"
JSON_FORMAT = 1
