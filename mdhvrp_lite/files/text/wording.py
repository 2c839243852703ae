"""Lists of names inside a message."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 20) -> str:
    """'a, b, c', or 'a, b and 7 more'."""
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def quoted(names: Iterable[str], most: int = 20) -> str:
    return listed((repr(name[:80]) for name in names), most)
