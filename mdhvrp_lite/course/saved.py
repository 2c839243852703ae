"""A lesson as it is saved: its name, its marks, and whether anyone has worked in it since."""

from __future__ import annotations

import hashlib
import json
import re
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # nbformat can take seconds to import, and every lesson imports this file
    from nbformat import NotebookNode

CHECK = re.compile(r"^(\w+)\.(\w+)\.check\(", re.MULTILINE)
BLANK = "# YOUR CODE HERE"
# Code and formulas, in which brackets do not make a link.
VERBATIM = re.compile(r"(```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$)", re.DOTALL)
DAMAGED = (OSError, ValueError, LookupError, TypeError, AttributeError)
"""What reading the cells of a damaged notebook may raise."""
_AFTER_NUMBER = "[_bc]*"
LESSON_NAME = f"[0-9][0-9]{_AFTER_NUMBER}"
"""A lesson is 06_name, and any further sittings are 06b_name and 06c_name."""


def number_of(path: Path) -> str:
    """Such as 06 or 06b."""
    return path.name.partition("_")[0]


def notebooks_numbered(number: str, folder: Path) -> list[Path]:
    """The notebooks of a lesson, with its later sittings and the learner's copies."""
    return sorted(folder.glob(f"{number}{_AFTER_NUMBER}.ipynb"))


def lessons_in(folder: Path) -> list[Path]:
    """The learner's notebooks in order, then the solutions."""
    pattern = f"{LESSON_NAME}.ipynb"
    return sorted(folder.glob(pattern)) + sorted(folder.glob(f"solutions/{pattern}"))


def seal(notebook: NotebookNode) -> None:
    """Record the notebook's present content in its metadata, for `is_untouched`."""
    notebook.metadata["mdhvrp_lite"] = {"fingerprint": _fingerprint(notebook)}


def is_untouched(path: Path) -> bool:
    """Whether the cells and outputs of this file are still as the builder left them."""
    import nbformat

    try:
        notebook = nbformat.read(path, as_version=4)
        return notebook.metadata.mdhvrp_lite.fingerprint == _fingerprint(notebook)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError):
        return False


def _fingerprint(notebook: NotebookNode) -> str:
    content = [(cell.cell_type, cell.source, cell.get("outputs")) for cell in notebook.cells]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
