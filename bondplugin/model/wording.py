"""Counts and lists in messages."""

from collections.abc import Sequence


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def listed(names: Sequence[object], most: int) -> str:
    """The first few, as 'R1, R2 and 5 more'."""
    return ", ".join(map(str, names[:most])) + (f" and {len(names) - most} more" if len(names) > most else "")
