"""The manual's commands and examples run, its links lead somewhere, and its generated pages are current."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from bondplugin import Session
from docs import generate
from tests.commands import run

ROOT = Path(__file__).parent.parent
PAGES = {str(path.relative_to(ROOT)): path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
BLOCKS = {name: re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE) for name, text in TEXTS.items()}


@pytest.mark.parametrize("name", [name for name in PAGES if {"python", "sh", "toml"} & dict(BLOCKS[name]).keys()])
def test_examples_run(name, samples):
    namespace = {"__name__": "manual"}
    for language, block in BLOCKS[name]:
        if language == "python":
            exec(compile(block, name, "exec"), namespace)
        elif language == "toml":
            assert Session.open(config=tomllib.loads(block), hooks="hooks").settings
        elif language == "sh":
            for line in re.findall(r"(?:^|\.venv/bin/)bondplugin (.*)", block.replace("\\\n", " "), re.MULTILINE):
                done = run(*shlex.split(line, comments=True))
                assert done.exit_code in (0, 1, 3), f"{line}: {done.stderr}"


def test_links_lead_somewhere_and_every_page_is_linked():
    targets = {
        (PAGES[name].parent / link).resolve()
        for name, text in TEXTS.items()
        for link in re.findall(r"\]\((?!http)([^)#\s]+)(?:#[^)]*)?\)", text)
    }
    assert [path for path in targets if not path.exists()] == []
    assert [name for name, path in PAGES.items() if path.resolve() not in targets and name != "README.md"] == []


def test_generated_pages_are_current(tmp_path):
    def words(text):
        return re.sub(
            r"[-+]?\d[\d.e+-]*", "0", text
        )  # last digits differ between machines; the numbers have their tests

    for path, text in generate.pages(tmp_path).items():
        same = words if path.startswith("validation/") else str
        assert same(TEXTS[f"docs/{path}"]) == same(text), "run: python -m docs.generate"


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for line in TEXTS["README.md"].splitlines() if "bin/pytest" in line]
    assert command in (ROOT / ".ci/run").read_text().splitlines()
