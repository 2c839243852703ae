"""What only an earlier release still uses, and its old addresses. No need to read on.

A learner's copy of an old lesson must keep running, so its imports are led from here.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# An old module, and the one that stands for it. Both are written without `mdhvrp_lite.`
MODULES: dict[str, str] = {"search.methods": "search.running.methods"}


def names_from(keeper: str, asked: str) -> Callable[[str], Any]:
    """A `__getattr__` for the module `asked`, whose old names are in a file of this folder."""

    def old_name(name: str) -> Any:
        if not name.startswith("_"):
            kept = vars(import_module(f"{__name__}.{keeper}"))
            if name in kept.get("__all__", ()):
                return kept[name]
        raise AttributeError(f"module {asked!r} has no attribute {name!r}")

    return old_name


class _OldModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        return ModuleSpec(name, self) if package == "mdhvrp_lite" and old in MODULES else None

    def exec_module(self, module: ModuleType) -> None:
        new = MODULES[module.__name__.partition(".")[2]]
        sys.modules[module.__name__] = import_module(f"mdhvrp_lite.{new}")


sys.meta_path.append(_OldModules())
