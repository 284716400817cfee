"""Text as people save it."""

import codecs
import unicodedata
from functools import lru_cache
from pathlib import Path

from bondplugin.errors import InputError

_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "σ": "sigma", "τ": "tau"})
_CHUNK = 2**16
_IGNORED = frozenset(" _-.,:*'’")


@lru_cache(maxsize=65536)
def key_of(name: str) -> str:
    """A name without its case, spacing and underscores, for comparing."""
    folded = unicodedata.normalize("NFKC", name).casefold().translate(_SPELT_OUT)
    return "".join(c for c in folded if c not in _IGNORED and not c.isspace() and unicodedata.category(c) != "Cf")


def decode(content: bytes) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with or without a byte order mark, or else in Windows-1252."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", errors="replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    head = content[:400]
    if head.count(0) > len(head) / 3:
        return content.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def read_limited(path: Path, limit: int, what: str) -> bytes:
    """A file's bytes, or an `InputError` that says why not."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a {what}. Name the file itself.")
        with path.open("rb") as stream:
            # Asking for the whole limit would reserve it. A pipe has no size, so it is read on in chunks.
            size = path.stat().st_size
            chunks = [stream.read(size)] if size <= limit else []
            while size <= limit and (chunk := stream.read(_CHUNK)):
                chunks.append(chunk)
                size += len(chunk)
    except FileNotFoundError:
        raise InputError(f"The {what} {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"Cannot read the {what} {path}: {error.strerror}. Close it or check its rights.") from None
    if size > limit:
        raise InputError(f"The {what} {path} is above the limit of {limit // 1024**2} MB. Split it.")
    return b"".join(chunks)
