"""A named tuple that kernels pass as one pointer.

numba would pass each field of each of its arrays, some fifty numbers at every call. That is slow
to compile, and slow to run. Such a tuple is made in Python, and a kernel only reads its fields.
"""

import hashlib
from typing import Any, TypeVar

import numba
from numba.core import cgutils, imputils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Bundle = TypeVar("Bundle", bound=type)


def by_reference(bundle: Bundle) -> Bundle:
    @typeof_impl.register(bundle)
    def _(value: tuple[Any, ...], _: object) -> Reference:
        return Reference(numba.types.BaseTuple.from_types([*map(numba.typeof, value)], bundle))

    return bundle


class Reference(numba.types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        fields = hashlib.sha256(target.name.encode()).hexdigest()[:12]
        super().__init__(f"{target.instance_class.__name__}_{fields}")


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, known: Any, kind: Reference) -> None:
        super().__init__(known, kind, known[kind.target].get_value_type().as_pointer())


@unbox(Reference)
def _from_python(kind: Reference, value: Any, call: Any) -> NativeValue:
    """The fields lie on the stack for as long as the call from Python lasts."""
    fields = call.unbox(kind.target, value)

    def release() -> None:
        if fields.cleanup:
            fields.cleanup()
        if call.context.enable_nrt:
            call.context.nrt.decref(call.builder, kind.target, fields.value)

    pointer = cgutils.alloca_once_value(call.builder, fields.value)
    return NativeValue(pointer, fields.is_error, release)


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:
        return dict(zip(kind.target.fields, kind.target, strict=True)).get(name)


@lower_getattr_generic(Reference)
def _read_field(context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    place = kind.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, place))
    return imputils.impl_ret_borrowed(context, builder, kind.target[place], field)
