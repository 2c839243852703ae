"""Where the problems and lessons that come with the package are kept."""

from pathlib import Path

__all__ = ["DATA"]

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries copies of the repository's data/ and notebooks/ in this folder.
_PACKAGED = _PACKAGE / "_bundled"

IN_CLONE = not _PACKAGED.is_dir()
_HOME = _PACKAGE.parent if IN_CLONE else _PACKAGED

DATA = _HOME / "data"
NOTEBOOKS = _HOME / "notebooks"


def problem_folders() -> dict[str, Path]:
    """The folder of each bundled problem, by its name."""
    return {table.parent.name: table.parent for table in DATA.glob("*/customers.csv")}
