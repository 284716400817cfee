"""The text of an IFC file (ISO 10303-21), for what the parser would lose: whole statements, accents and containers."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

from bondplugin import limits
from bondplugin.errors import InputError
from bondplugin.inputs.text import decode

SCHEMAS = "IFC2X3, IFC4 and IFC4X3"

# A text never runs into a line that starts a statement, so one stray quote spoils one statement and no more.
_TEXT = rb"'(?:[^'\\\n]++|\\\\|\\S\\'|\\X[024]\\|\\|\n(?!#\d+\s*=))*+'"
_COMMENT = rb"/\*.*?(?:\*/|\Z)"
_BODY = rb"(?:[^;'/#]++|#\d*+(?!\s*=)|" + _TEXT + b"|" + _COMMENT + rb"|[/'])*+"
_STATEMENT = re.compile(_COMMENT + rb"|#(\d{1,18})\s*=" + _BODY + rb";?(?:[ \t]*\r?\n)?", re.DOTALL)
_REFERENCE = re.compile(_TEXT + b"|" + _COMMENT + rb"|#(\d{1,18})(?!\s*=|\d)", re.DOTALL)
_GAP = rb"(?:\s|/\*.*?\*/)*+"
_START = re.compile(_GAP + rb"ISO-10303-21\s*;", re.DOTALL | re.IGNORECASE)
_END = re.compile(rb"ENDSEC\s*;" + _GAP + rb"END-ISO-10303-21\s*;" + _GAP + rb"[\s\0\x1a]*+\Z", re.DOTALL)
_SCHEMA = re.compile(
    _TEXT + b"|" + _COMMENT + rb"|FILE_SCHEMA" + _GAP + rb"\(\s*\(\s*'([^']{0,60})'", re.DOTALL | re.IGNORECASE
)
_ESCAPE = re.compile(
    rb"\\(?:\\|S\\[ -~]|P[A-I]\\|N\\|X\\([0-9A-Fa-f]{2})|X2\\((?:[0-9A-Fa-f]{4})*+)\\X0\\|X4\\(?:[0-9A-F]{8})*+\\X0\\|)"
)
_HEADER_BYTES = 1 << 20


def unpack(raw: bytes, name: str) -> tuple[bytes, str]:
    """The text of a model without a byte order mark, and its name in the archive if it was zipped."""
    member = ""
    if raw.startswith(b"PK"):
        raw, member = _unzip(raw, name)
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in raw[:2]:
        raw = decode(raw).encode()
    return raw.removeprefix(codecs.BOM_UTF8), member


def _unzip(raw: bytes, name: str) -> tuple[bytes, str]:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if sum(item.file_size for item in archive.infolist()) > limits.MAX_MODEL_BYTES:
                raise InputError(
                    f"{name} is above the limit of {limits.MAX_MODEL_BYTES // 1024**2} MB once unzipped. Split it."
                )
            models = [
                item
                for item in archive.infolist()
                if item.filename.lower().endswith(".ifc") and not Path(item.filename).name.startswith("._")
            ]
            if len(models) != 1:
                raise InputError(f"{name} holds {len(models)} .ifc files, not one. Unzip it and name the model.")
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size), models[0].filename
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{name} is a damaged or locked zip file ({error}). Export or copy it again.") from None


def require_whole(content: bytes, name: str) -> None:
    if not content.strip():
        raise InputError(f"{name} is empty. Export the model again.")
    if not _START.match(content):
        form = "is XML" if content.lstrip().startswith(b"<") else "does not begin with ISO-10303-21;"
        raise InputError(f"{name} is not an IFC file that can be read: it {form}. Export the model as .ifc or .ifczip.")
    if end_of_data(content) < 0:
        raise InputError(f"{name} is cut short: it does not end with END-ISO-10303-21;. Export or copy it again.")


def end_of_data(content: bytes) -> int:
    """Where the closing ENDSEC begins, or -1."""
    position = len(content)
    for _ in range(8):  # A closing comment may hold the word too.
        position = content.rfind(b"ENDSEC", 0, position)
        if position < 0 or _END.match(content, position):
            return position
    return -1


def for_parser(content: bytes, name: str) -> tuple[bytes, str]:
    """The model in the strict form that the parser reads without loss, and the schema that its header names."""
    match = next((match for match in _SCHEMA.finditer(content, 0, _HEADER_BYTES) if match[1] is not None), None)
    if match is None:
        raise InputError(f"{name} names no schema in its header. Export it again; we read {SCHEMAS}.")
    declared = match[1].decode("ascii", "replace").strip().upper()
    family = re.fullmatch(r"(IFC2X3|IFC4|IFC4X3)(?:_(?:ADD|TC|RC|FINAL)\w*)?", declared)
    if family is None:
        raise InputError(f"{name} has the schema {declared}; we read {SCHEMAS}. Export it in one of those.")
    label = b"IFC4X3_ADD2" if family[1] == "IFC4X3" else family[1].encode()
    if label != match[1]:
        content = content[: match.start(1)] + label + content[match.end(1) :]
    content = content.lstrip()
    if b"\\" in content:
        content = _ESCAPE.sub(_strict_escape, content)
    if not content.isascii():
        content = re.sub(rb"[\x80-\xff]+", lambda run: _escaped(_letters(run[0])).encode(), content)
    return content, declared


def _letters(run: bytes) -> str:
    try:
        return run.decode()
    except UnicodeDecodeError:
        return run.decode("cp1252", "replace")


def _strict_escape(match: re.Match[bytes]) -> bytes:
    if match[0] == b"\\":  # As in a Windows path. The parser would stop reading here.
        return b"\\\\"
    if match[2] is not None:  # The parser drops surrogate pairs.
        letters = bytes.fromhex(match[2].decode()).decode("utf-16-be", "replace")
        return _escaped(letters).encode()
    return match[0] if match[1] is None else match[0].upper()


def _escaped(letters: str) -> str:
    codes = (0xFFFD if code == 0 or 0xD800 <= code <= 0xDFFF else code for code in map(ord, letters))
    return "".join(f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\" for code in codes)


def quoted(text: str) -> str:
    """Any text as a string literal."""
    text = text.replace("\\", "\\\\").replace("'", "''")
    if not (text.isascii() and text.isprintable()):
        text = re.sub(r"[^ -~]+", lambda run: _escaped(run[0]), text)
    return f"'{text}'"


def real(number: float) -> str:
    """A finite number as a literal that reads back exactly."""
    mantissa, _, exponent = repr(float(number)).partition("e")
    mantissa = mantissa.removesuffix("0") if mantissa.endswith(".0") else mantissa
    return mantissa + ("" if "." in mantissa else ".") + (f"E{exponent}" if exponent else "")


def statements(content: bytes) -> Iterator[tuple[int, int, int]]:
    """The number, start and end of each statement. The end lies past its line break."""
    header = re.search(rb"ENDSEC\s*;", content)
    for match in _STATEMENT.finditer(content, header.end() if header else 0, end_of_data(content)):
        if match[1]:
            yield int(match[1]), match.start(), match.end()


def references(statement: bytes) -> list[int]:
    return [int(number) for number in _REFERENCE.findall(statement) if number]


def without_references(statement: bytes, numbers: Collection[int]) -> bytes:
    """The statement with these entities taken out of its lists. A list that is left empty becomes unset."""
    marked = _REFERENCE.sub(lambda match: b"\0" if match[1] and int(match[1]) in numbers else match[0], statement)
    marked = re.sub(rb"\(\s*\0(?:\s*,\s*\0)*\s*\)", b"$", marked)
    return re.sub(rb",\s*\0", b"", re.sub(rb"\0\s*,\s*", b"", marked))


def edited(content: bytes, changes: Mapping[int, bytes], additions: Sequence[str]) -> list[bytes | memoryview]:
    """The pieces of a model with some statements replaced (by nothing, to remove them) and others added at its end."""
    view, done = memoryview(content), 0
    newline = b"\r\n" if b"\r\n" in content[:2000] else b"\n"
    pieces: list[bytes | memoryview] = []
    for number, start, end in statements(content) if changes else ():
        if number in changes:
            if start > done:
                pieces.append(view[done:start])
            if changes[number]:
                pieces.append(changes[number].rstrip() + newline)
            done = end
    end = end_of_data(content)
    added = newline.decode().join([*additions, ""]).encode()
    return [*pieces, view[done:end], added, view[end:]]
