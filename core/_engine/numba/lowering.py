"""Teaches numba about `Struct`, and about calling a component through its address."""

import hashlib
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, rewrites
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.np.arrayobj import populate_array

from rosterx._engine.numba import calls, ticks
from rosterx._engine.numba.indexing import PlainlyIndexed
from rosterx._engine.numba.sources import Sources, members_of
from rosterx._plugins.views import state
from rosterx._plugins.views.calls import call, call_for_number
from rosterx._plugins.views.struct import ArrayKind, Struct, layout_of

_WORD = ir.IntType(64)
_NUMBERS = {bool: types.boolean, int: types.int64, float: types.float64}
_classes: dict[str, type[Struct]] = {}


class StructType(types.Type):  # type: ignore[misc]
    """Holds only a name, so that numba's cache can store it. The name changes with the class's source."""


extending.register_model(StructType)(extending.models.OpaqueModel)


def numba_type(struct: type[Struct]) -> Any:
    owner = layout_of(struct).methods_from
    layout = [(name, getattr(kind, "__name__", kind)) for name, (_, kind) in layout_of(struct).fields.items()]
    identity = repr((owner.__module__, owner.__qualname__, layout, layout_of(struct).version))
    name = f"{struct.__name__}_{hashlib.sha256(identity.encode()).hexdigest()[:16]}"
    _classes[name] = struct
    return StructType(name)


def _is_ours(defined: Any) -> bool:
    return str(defined.__module__).startswith("rosterx.")


def options_for(function: Callable[..., Any]) -> dict[str, Any]:
    """Outside plugins get Python's checks on indexing and division, so that a slip cannot crash."""
    ours = _is_ours(function)
    return {"error_model": "numpy" if ours else "python", "boundscheck": not ours}


@contextmanager
def allowing_calls_to(functions: Iterable[FunctionType]) -> Iterator[None]:
    """Let plain functions be called from the code compiled meanwhile, with their globals as they now are."""
    built_in = (state.read_only, call, call_for_number, ticks.read_clock)
    plain = [function for function in functions if function not in built_in]
    for function in plain:
        vars(function)["_numba_type_"] = types.Dispatcher(_dispatcher(function, Sources([function]).digest))
    try:
        yield
    finally:
        for function in plain:
            del vars(function)["_numba_type_"]


@cache
def _dispatcher(function: FunctionType, version: str) -> Any:
    # Machine code is linked by name, so two versions in one process must not share one.
    named = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    named.__qualname__ = function.__qualname__ + version[:8]
    options = options_for(function) | {"forceinline": getattr(function, "is_inlined", False)}
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)(named)


def _dispatcher_type(method: Any) -> Any:
    # A method needs no version: the type of its first argument has one.
    return types.Dispatcher(_dispatcher(method, ""))


def _widened(argument: Any) -> Any:
    """One version of a method serves whole numbers of every width."""
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)


def _field_type(struct: type[Struct], name: str) -> Any:
    kind = layout_of(struct).fields[name].kind
    if isinstance(kind, ArrayKind):
        array = PlainlyIndexed if _is_ours(layout_of(struct).methods_from) else types.Array
        return array(numba.from_dtype(np.dtype(kind.dtype)), kind.dimensions, "C")
    return _NUMBERS.get(kind) or numba_type(kind)


@cache
def _allow_method(name: str) -> None:
    @extending.lower_builtin((StructType, name), StructType, types.VarArg(types.Any))  # type: ignore[untyped-decorator]
    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        method = members_of(layout_of(_classes[signature.args[0].name]).methods_from)[name]
        return context.get_function(_dispatcher_type(method), signature)(builder, args)


def _bound_method(typing_context: Any, owner: Any, name: str, method: Callable[..., Any]) -> Any:
    _allow_method(name)

    class Method(AbstractTemplate):  # type: ignore[misc]
        key = (StructType, name)

        def generic(self, args: Any, keywords: Any) -> Any:
            plain = (owner, *map(_widened, args))
            return _dispatcher_type(method).get_call_type(typing_context, plain, keywords).as_method()

    return types.BoundFunction(Method, owner)


@extending.infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = StructType

    def generic_resolve(self, owner: Any, name: str) -> Any:
        struct = _classes[owner.name]
        if name in layout_of(struct).fields:
            return _field_type(struct, name)
        member = members_of(layout_of(struct).methods_from).get(name)
        if not member and name in layout_of(struct).left_out:
            advice = "in prepare, make a number, a flag or a numpy array of it"
            raise numba.TypingError(
                f"compiled code cannot see self.{name}, a {layout_of(struct).left_out[name]}: {advice}"
            )
        if isinstance(member, property):
            return _dispatcher_type(member.fget).get_call_type(self.context, (owner,), {}).return_type
        return member and _bound_method(self.context, owner, name, member)


def _word_pointer(builder: Any, block: Any, word: int, held: Any = _WORD) -> Any:
    return builder.bitcast(
        builder.gep(builder.bitcast(block, _WORD.as_pointer()), [_WORD(word)]), held.as_pointer()
    )


def _load_fixed(builder: Any, block: Any, word: int, held: Any = _WORD) -> Any:
    # Compiled code cannot reassign arrays or inner structs, so LLVM may keep them in registers.
    value = builder.load(_word_pointer(builder, block, word, held))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@extending.lower_getattr_generic(StructType)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, owner: Any, block: Any, name: str) -> Any:
    struct = _classes[owner.name]
    if name not in layout_of(struct).fields:
        getter = _dispatcher_type(members_of(layout_of(struct).methods_from)[name].fget)
        return context.get_function(getter, getter.get_call_type(context.typing_context, (owner,), {}))(
            builder, [block]
        )
    word, kind = layout_of(struct).fields[name]
    wanted = _field_type(struct, name)
    if kind in _NUMBERS:
        stored = types.float64 if kind is float else types.int64
        value = builder.load(_word_pointer(builder, block, word, context.get_value_type(stored)))
        return context.cast(builder, value, stored, wanted)
    if not isinstance(kind, ArrayKind):
        return _load_fixed(builder, block, word, context.get_value_type(wanted))
    array = context.make_array(wanted)(context, builder)
    shape = [_load_fixed(builder, block, word + 1 + axis) for axis in range(kind.dimensions)]
    strides = [_WORD(np.dtype(kind.dtype).itemsize)]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    data = _load_fixed(builder, block, word, array.data.type)
    populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
    return array._getvalue()


def _tested_for_truth(expression: Any, type_of: Any) -> Any:
    if expression.op == "unary" and expression.fn is operator.not_:
        return type_of[expression.value.name]
    if expression.op == "call" and getattr(type_of[expression.func.name], "typing_key", None) is bool:
        return type_of[expression.args[0].name] if expression.args else None
    return None


@rewrites.register_rewrite("after-inference")
class _TrapCheck(rewrites.Rewrite):  # type: ignore[misc]
    """Rewrites nothing, but refuses code that would silently mean something else compiled than in Python."""

    def match(self, function: Any, block: Any, type_of: Any, call_types: Any) -> bool:
        for each in block.find_insts(numba.core.ir.SetAttr):
            if isinstance(owner := type_of[each.target.name], StructType):
                _, kind = layout_of(_classes[owner.name]).fields.get(each.attr, (0, None))
                if kind not in _NUMBERS:
                    raise numba.TypingError(f"'{each.attr}' cannot be assigned: only numbers can", each.loc)
                if kind is not float and isinstance(type_of[each.value.name], types.Float):
                    advice = "cannot hold a fraction: in prepare, begin it as 0.0"
                    raise numba.TypingError(f"'{each.attr}' {advice}", each.loc)
        if any(isinstance(each, StructType) for each in type_of.values()):
            for each in block.find_exprs():
                tested = _tested_for_truth(each, type_of)
                if isinstance(tested, types.Array) and not tested.mutable:
                    raise numba.TypingError("a list cannot be tested for truth: test len(...) == 0", each.loc)
        return False


@extending.lower_setattr_generic(StructType)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    (owner, given), (block, value) = signature.args, args
    word, kind = layout_of(_classes[owner.name]).fields[name]
    stored = types.float64 if kind is float else types.int64
    builder.store(
        context.cast(builder, value, given, stored),
        _word_pointer(builder, block, word, context.get_value_type(stored)),
    )


@extending.intrinsic  # type: ignore[untyped-decorator]
def _as_read_only(typing_context: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        context.nrt.incref(builder, array, args[0])
        return args[0]

    return array.copy(readonly=True)(array), generate


extending.overload(state.read_only)(lambda array: lambda array: _as_read_only(array))


@extending.unbox(StructType)  # type: ignore[untyped-decorator]
def _unbox(struct_type: Any, address: Any, context: Any) -> Any:
    """Entry points are handed a struct's address as a plain number."""
    return extending.NativeValue(context.pyapi.long_as_voidptr(address))


def _allow_component_call(stand_in: Callable[..., Any], returned: Any) -> None:
    @extending.intrinsic  # type: ignore[untyped-decorator]
    def through(typing_context: Any, function: Any, component: Any, views: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            convention, pointers = context.call_conv, (types.voidptr,) * (1 + len(views))
            callee = builder.inttoptr(args[0], convention.get_function_type(returned, pointers).as_pointer())
            values = [builder.inttoptr(args[1], cgutils.voidptr_t), *cgutils.unpack_tuple(builder, args[2])]
            status, value = convention.call_function(builder, callee, returned, pointers, values)
            with cgutils.if_unlikely(builder, status.is_error):
                with builder.if_then(status.is_python_exc):
                    convention.return_user_exc(builder, calls.CallbackError, ())
                convention.return_status_propagate(builder, status)
            return context.get_dummy_value() if returned is types.none else value

        return returned(types.int64, types.int64, views), generate

    extending.overload(stand_in)(
        lambda function, component, views: (
            lambda function, component, views: through(function, component, views)
        )
    )


_allow_component_call(call, types.none)
_allow_component_call(call_for_number, types.float64)


@extending.intrinsic  # type: ignore[untyped-decorator]
def _read_clock(typing_context: Any, address: Any, clock_id: Any, into: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data, number = context.make_array(into)(context, builder, args[2]).data, ir.IntType(32)
        values = [data] if ticks.CLOCK_ID < 0 else [builder.trunc(args[1], number), data]
        reader = ir.FunctionType(number, [each.type for each in values])
        builder.call(builder.inttoptr(args[0], reader.as_pointer()), values)
        return context.get_dummy_value()

    return types.none(types.int64, types.int64, into), generate


extending.overload(ticks.read_clock)(
    lambda address, clock_id, into: lambda address, clock_id, into: _read_clock(address, clock_id, into)
)
