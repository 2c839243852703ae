"""How the few hot functions become machine code.

A function under `@kernel` is ordinary Python that numba compiles on first use. Its plain self
stays at hand as `function.py_func`. With the environment variable `NUMBA_DISABLE_JIT=1` nothing
is compiled, and a debugger or a print works in any kernel.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from ..compiler.dispatcher import Kernel

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on its first call, or load it from an earlier run."""
    return _declare(function, _nrt=True, nogil=True)


def inner_kernel(function: Function) -> Function:
    """A kernel that creates no array, and so need not count references to any.

    In the innermost loops that counting would take longer than the work itself.
    """
    return _declare(function, _nrt=False)


def _declare(function: Function, **options: bool) -> Function:
    if not numba.config.DISABLE_JIT:
        return cast(Function, Kernel(function, options))
    # As in machine code, a fingerprint wraps around and 1 / 0 is infinite, without a warning.
    plain = np.errstate(all="ignore")(function)
    vars(plain)["py_func"] = plain
    return plain
