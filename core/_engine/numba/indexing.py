"""An array type for rosterx's own compiled code, which never indexes from the end.

Leaving out numba's handling of negative indices makes the loop quicker to run and to compile.
"""

import operator
from typing import Any

from numba import extending, types
from numba.core import cgutils


class PlainlyIndexed(types.Array):  # type: ignore[misc]
    def __init__(self, dtype: Any, dimensions: int, layout: str) -> None:
        super().__init__(dtype, dimensions, layout, name=f"plain({dtype}, {dimensions}d)")


extending.register_model(PlainlyIndexed)(extending.models.ArrayModel)


def _element(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array_type, index_type = signature.args[:2]
    several = isinstance(index_type, types.BaseTuple)
    indices = (
        zip(cgutils.unpack_tuple(builder, args[1]), index_type, strict=True)
        if several
        else [(args[1], index_type)]
    )
    array = context.make_array(array_type)(context, builder, args[0])
    places = [context.cast(builder, index, given, types.intp) for index, given in indices]
    return cgutils.get_item_pointer(context, builder, array_type, array, places, wraparound=False)


def _names_one_element(signature: Any) -> bool:
    array_type, index_type = signature.args[:2]
    indices = list(index_type) if isinstance(index_type, types.BaseTuple) else [index_type]
    return len(indices) == array_type.ndim and all(isinstance(index, types.Integer) for index in indices)


def _as_numba_would(operation: Any, context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return context.get_function(
        operation, signature.replace(args=(signature.args[0].copy(), *signature.args[1:]))
    )(builder, args)


@extending.lower_builtin(operator.getitem, PlainlyIndexed, types.Integer)  # type: ignore[untyped-decorator]
@extending.lower_builtin(operator.getitem, PlainlyIndexed, types.BaseTuple)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    if not _names_one_element(signature):
        return _as_numba_would(operator.getitem, context, builder, signature, args)
    return context.unpack_value(builder, signature.args[0].dtype, _element(context, builder, signature, args))


@extending.lower_builtin(operator.setitem, PlainlyIndexed, types.Any, types.Any)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    if not _names_one_element(signature):
        return _as_numba_would(operator.setitem, context, builder, signature, args)
    held = signature.args[0].dtype
    value = context.cast(builder, args[2], signature.args[2], held)
    context.pack_value(builder, held, value, _element(context, builder, signature, args))
    return context.get_dummy_value()
