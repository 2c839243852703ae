"""Into machine code and back, with no step that Ctrl-C can land in.

numba converts some arguments and results by calling Python functions, and does not expect those
to fail. A KeyboardInterrupt inside one would crash the process, and with it a notebook's kernel.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numba
from llvmlite import ir
from numba.core import boxing, cgutils, pythonapi, serialize
from numba.extending import NativeValue


def find_classes_without_python() -> None:
    """numba looks up the class of each result. `cache`, which is written in C, can answer."""
    serialize._numba_unpickle = cache(serialize._numba_unpickle)


@contextmanager
def reading_generators_without_python() -> Iterator[None]:
    """For the wrappers that are written in this block."""
    readers, kind = pythonapi._unboxers.functions, numba.types.NumPyRandomBitGeneratorType
    readers[kind] = _read_bit_generator
    try:
        yield
    finally:
        readers[kind] = boxing.unbox_numpy_random_bitgenerator


def _read_bit_generator(kind: Any, value: Any, call: Any) -> NativeValue:
    """NumPy's `bitgen_t` begins with the address of the state, and those of three functions."""
    builder, api = call.builder, call.pyapi
    signature = ir.FunctionType(cgutils.intp_t.as_pointer(), [api.pyobj, api.cstring])
    opener = cgutils.get_or_insert_function(builder.module, signature, "PyCapsule_GetPointer")
    capsule = api.object_getattr_string(value, "capsule")
    label = call.context.insert_const_string(builder.module, "BitGenerator")
    addresses = builder.call(opener, [capsule, label])
    api.decref(capsule)

    fields = cgutils.create_struct_proxy(kind)(call.context, builder)
    names = ["state", "fnptr_next_uint64", "fnptr_next_uint32", "fnptr_next_double"]
    for place, name in enumerate(names):
        setattr(fields, name, builder.load(cgutils.gep(builder, addresses, place)))
    fields.parent, fields.state_address = value, fields.state
    return NativeValue(fields._getvalue())
