"""numba's pipeline, without the work that it repeats.

For every function, numba writes a wrapper for Python, optimises the function with all that it
calls, and makes machine code of them. So a helper at the bottom is optimised again for each
caller above it. Here a function is only translated into LLVM's language, as a `Part`. The rest
is done once, when Python calls a kernel.

This reaches into numba, so it is used only with versions on which it has been tried.
"""

from collections.abc import Callable
from copy import copy
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult
from numba.core.environment import Environment
from numba.core.registry import CPUDispatcher

from ..running.interrupts import stop_if_interrupted
from .crossing import find_classes_without_python, reading_generators_without_python

TRIED = (0, 61), (0, 68)
IS_SUPPORTED = TRIED[0] <= numba.version_info.short <= TRIED[1]
if IS_SUPPORTED:
    find_classes_without_python()


class Part(CPUDispatcher):
    """A function as other kernels see it."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, {}, options | {"no_cpython_wrapper": True}, _Translator)

    def get_call_template(self, types: Any, named: Any) -> Any:
        stop_if_interrupted()
        # Left alone, numba translates a function again for each constant that is passed to it.
        return super().get_call_template([*map(numba.types.unliteral, types)], named)

    def add_overload(self, translated: CompileResult) -> None:
        self.overloads[tuple(translated.signature.args)] = translated

    def machine_code(self, types: tuple[Any, ...]) -> CompileResult:
        """This part and all that it calls, in a form that Python can call."""
        self.compile(types)
        part = self.overloads[types]
        whole = _Whole(self.targetctx.codegen(), self.__name__)
        whole.enable_object_caching()
        whole.add_linking_library(part.library)
        # An environment holds Python objects for machine code. The part's is stored with each of
        # its callers, so the wrapper must not add to it.
        described = copy(part.fndesc)
        described.env_name += "_wrapper"
        environment = Environment.from_fndesc(described)
        nogil = self.targetoptions.get("nogil", False)
        with reading_generators_without_python():
            part.target_context.create_cpython_wrapper(
                whole, described, environment, part.call_helper, nogil
            )
        entry = self.targetctx.get_executable(whole, described, environment)
        compiled = part._replace(
            library=whole, fndesc=described, environment=environment, entry_point=entry
        )
        for used in compiled._find_referenced_environments():  # by a `print`, for one
            whole.codegen.set_env(used.env_name, used)
        return compiled


class _Translator(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> CompileResult:
        state = self.state
        state.library = _Unfinished(state.targetctx.codegen(), function.__name__)
        # Callers need only some object to know a part by.
        state.targetctx = state.targetctx.subtarget(get_executable=lambda *_: lambda: None)
        return super().compile_extra(function)


class _Whole(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        """One round, where numba makes three. Our loops are too irregular to be vectorised."""
        passes = self._codegen._module_pass_manager(loop_vectorize=False, opt=2)
        passes, *builder = passes if isinstance(passes, tuple) else [passes]  # a pair from 0.62
        passes.run(self._final_module, *builder)


class _Unfinished(_Whole):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
