"""The lecturer's secret. No message quotes it."""

from pathlib import Path

from ..files.disk import read_bytes
from ..files.text.cells import tidy
from ..files.text.decoding import decode
from ..model.errors import InputError, warn

_SHORTEST_SAFE_SECRET = 12


def read_secret(path: Path, class_list: Path) -> bytes:
    """The same words are the same secret, whichever editor saved them.

    Call it before `class_list` is read, since even a warning about that file may quote it.
    """
    lines, listed = _lines_in(path), _lines_in(class_list)
    secret = b" ".join(lines)
    if not secret:
        raise InputError(f"{path} is empty: write a long phrase in it that nobody could guess")
    if secret in [*listed, b" ".join(listed)]:
        raise InputError(f"the secret is in {class_list}, and would be printed as a student's name")
    is_longer = len(lines) > max(len(listed), 1)
    if not _is_called_secret(path) and (is_longer or _is_called_secret(class_list)):
        raise InputError(
            "--students and --secret-file seem to be swapped, which would print the secret as a "
            f'name. If they are right, put the word "secret" in the file name of {path}'
        )
    if len(secret) < _SHORTEST_SAFE_SECRET:
        warn(
            f"a student could guess what is in {path}: use {_SHORTEST_SAFE_SECRET} letters or more"
        )
    return secret


def _lines_in(path: Path) -> list[bytes]:
    content = read_bytes(path)
    try:
        lines = map(tidy, decode(content, str(path), "cp1252").split("\n"))
    except InputError:  # random bytes are a good secret too
        return [content]
    return [line.encode() for line in lines if line]


def _is_called_secret(path: Path) -> bool:
    return "secret" in path.name.casefold()
