"""The zipped XML that xlsx and ods files are made of."""

import zipfile
from collections.abc import Callable
from xml.parsers import expat

Attributes = dict[str, str]


class LocalNames(dict[str, str]):
    """Tags without their prefixes, which differ from one program to the next."""

    def __missing__(self, tag: str) -> str:
        local = self[tag] = tag.rpartition(":")[2]
        return local


def stream(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    with archive.open(member) as source:
        while block := source.read(1 << 20):
            parser.Parse(block, False)
    parser.Parse(b"", True)


def elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, Attributes]]:
    """Every tag of a small member with its attributes, in order and without prefixes."""
    found: list[tuple[str, Attributes]] = []
    local = LocalNames()
    stream(archive, member, lambda tag, given: found.append((local[tag], {local[k]: v for k, v in given.items()})))
    return found


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("it declares XML entities, which no spreadsheet does")
