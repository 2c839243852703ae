"""Where machine code is kept between runs. Whatever goes wrong here costs only a recompile.

Each kernel has one file, named after all that its machine code depends on. So there is no index
to damage, a file is never out of date, and a copy of the kit can use the original's files.
numba's own cache has none of these properties.
"""

import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import serialize
from numba.core.compiler import CompileResult
from platformdirs import user_cache_path

from ...model.rules import TOLERANCE

_SEARCH = Path(__file__).parents[1]
_CHECKSUM = hashlib.sha256().digest_size


def file_name(function: Callable[..., Any], types: object, context: Any) -> str:
    """Short, because Windows allows a path only 260 characters."""
    versions = sys.implementation.cache_tag, numba.__version__, np.__version__
    machine = context.codegen().magic_tuple(), numba.config.BOUNDSCHECK
    code = digest(Path(function.__code__.co_filename)), function.__qualname__, types
    return hashlib.sha256(repr((versions, machine, code)).encode()).hexdigest()[:20] + ".kernel"


@cache
def digest(source: Path) -> str:
    """Stands for the code of `source` and of the files in `search/` that it imports."""
    text = source.read_text(encoding="utf-8")
    below = repr(TOLERANCE)  # the one thing from outside `search/` that is compiled in
    for dots, module in re.findall(r"^from (\.+)([\w.]+) import", text, re.MULTILINE):
        imported = source.parents[len(dots) - 1].joinpath(*module.split(".")).with_suffix(".py")
        if imported.is_relative_to(_SEARCH) and imported.is_file():
            below += digest(imported)
    return hashlib.sha256((text + below).encode()).hexdigest()


def folders() -> list[Path]:
    """The places for machine code, the preferred first."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    usual = [_SEARCH / "__pycache__", user_cache_path("mdhvrp_lite", appauthor=False)]
    return [Path(chosen), *usual] if chosen else usual


def writable_folder() -> Path | None:
    return next(filter(_is_writable, folders()), None)


def _is_writable(folder: Path) -> bool:
    # Not `tempfile`, which on Windows tries name after name in a folder that refuses them all.
    probe = folder / f"{os.urandom(6).hex()}.part"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def load(name: str, context: Any) -> CompileResult | None:
    """Look as far as the first writable folder, and so in a lab's read-only copy too."""
    for folder in folders():
        with suppress(Exception):
            stored = (folder / name).read_bytes()
            checksum, content = stored[:_CHECKSUM], stored[_CHECKSUM:]
            if hashlib.sha256(content).digest() == checksum:  # damaged machine code could crash
                return CompileResult._rebuild(context, *pickle.loads(content))
        if _is_writable(folder):
            break
    return None


def save(path: Path, compiled: CompileResult) -> None:
    """Write the whole file or none of it."""
    draft = path.with_name(f"{os.urandom(6).hex()}.part")
    with suppress(Exception):
        try:
            content = serialize.dumps(compiled._reduce())
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
