"""Reference cases, shared by the tests and the generated validation pages.

Each topic is a module here with:

    TITLE                    the page's heading
    REFERENCE                the name of its file in tests/reference, without the ending
    NOT_COMPUTED             {case id or fnmatch pattern: why there is nothing to compute}
    comparisons()            yields a Comparison for each reference number
    introduction(folder)     optional; returns Markdown, and may write figures into the folder

Several topics may share a reference file. Together they must account for each of its cases.
"""

import importlib
import json
import pkgutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path

REFERENCES = Path(__file__).parent.parent / "reference"


@dataclass(frozen=True)
class Comparison:
    case: str
    quantity: str
    reference: float
    ours: float
    source: str
    rel: float = 0.0
    abs: float = 0.0

    @property
    def holds(self):
        return abs(self.ours - self.reference) <= max(self.rel * abs(self.reference), self.abs)


@cache
def cases(reference):
    """The cases of one reference file, by id."""
    text = (REFERENCES / f"{reference}.json").read_text(encoding="utf-8")
    return {case["id"]: case for case in json.loads(text)["cases"]}


def topics():
    """The topic modules, by name."""
    names = (item.name for item in pkgutil.iter_modules(__path__) if not item.name.startswith(("test_", "_")))
    modules = {name: importlib.import_module(f"{__name__}.{name}") for name in names}
    return {name: module for name, module in modules.items() if hasattr(module, "TITLE")}


@cache
def compared(topic):
    return list(topics()[topic].comparisons())
