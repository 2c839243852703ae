"""Read a file, and write one without risk to the file that it replaces."""

import gzip
import os
import shutil
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from ..model import InputError
from .limits import MAX_BYTES, require_small_enough
from .text.decoding import decode

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PathLike = str | os.PathLike[str]
IMAGE_SUFFIXES = (".png", ".svg", ".pdf")


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a name or a path is needed, not a {type(path).__name__}")
    if "\0" in str(path):
        raise InputError(f"{str(path)[:40]!r} cannot be the name of a file")
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises on "~typo")


@contextmanager
def trying_to(verb: str, path: Path) -> Iterator[None]:
    """Turn the system's refusal into a message such as 'cannot read x: Permission denied'."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot {verb} {path}: {error.strerror}") from None


def read_bytes(path: Path) -> bytes:
    """The file's content, unpacked if it is a .gz file, which is how TSPLIB's come."""
    with trying_to("read", path), path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    require_small_enough(str(path), len(data))
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=BytesIO(data)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"cannot unpack {path}: it is damaged or cut short") from None
        require_small_enough(f"{path}, unpacked,", len(data))
    return data


def read_text(path: Path) -> str:
    """The file's text, with every line ending in a plain newline."""
    return decode(read_bytes(path), str(path))


def require_writable(path: Path, suffixes: tuple[str, ...]) -> None:
    """Refuse a place that cannot take a result, while there is still no result to lose."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot write {path}: the name must end in {' or '.join(suffixes)}")
    with trying_to("write", path):
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if path.exists():
            path.open("ab").close()  # fails if it is read-only, or open in Excel
        _draft_of(path).touch()
        _draft_of(path).unlink()


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_figure(path: Path, figure: "Figure", dpi: int) -> None:
    """The kind of image is the one that `path` ends in."""
    content = BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=dpi, bbox_inches="tight")
    write_bytes(path, content.getvalue())


def write_bytes(path: Path, data: bytes) -> None:
    write_files({path: data})


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write all drafts and then swap them in, so that a failure leaves earlier files whole."""
    drafts = {path: _draft_of(path, number) for number, path in enumerate(contents)}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
            if path.exists():
                shutil.copymode(path, draft)
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _draft_of(path: Path, number: int = 0) -> Path:
    return path.resolve().with_name(f".mdhvrp-{os.getpid()}-{number}.part")
