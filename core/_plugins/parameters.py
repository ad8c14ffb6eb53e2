"""Plugin parameters: declaring them, reading them from text, and validating them."""

import dataclasses
import math
import numbers
from collections.abc import Mapping
from types import UnionType
from typing import Any, Literal, NamedTuple, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from rosterx._base.errors import InputError, blame, unknown_name

T = TypeVar("T")

REQUIRED: Any = dataclasses.MISSING
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def parameter(
    default: T = REQUIRED, *, help: str = "", low: float | None = None, high: float | None = None
) -> T:
    """Declare a plugin's parameter, with a line of help and the least and greatest value allowed."""
    return dataclasses.field(default=default, metadata={"help": help, "low": low, "high": high})


class Parameter(NamedTuple):
    name: str
    annotation: Any
    default: Any
    help: str
    low: float | None
    high: float | None

    @property
    def expected(self) -> str:
        """The allowed values, in words."""
        if inner := self._when_not_none:
            return f"{inner.expected}, or none"
        if get_origin(self.annotation) is Literal:
            return " or ".join(map(str, get_args(self.annotation)))
        kinds = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
        kind = kinds.get(self.annotation, "given from Python (state that prepare sets takes no annotation)")
        if self.low is not None and self.high is not None:
            return f"{kind} from {self.low:g} to {self.high:g}"
        if self.low is not None:
            return f"{kind} of at least {self.low:g}"
        return kind if self.high is None else f"{kind} of at most {self.high:g}"

    @property
    def _when_not_none(self) -> "Parameter | None":
        """For an optional parameter, the same without the option."""
        choices = get_args(self.annotation) if get_origin(self.annotation) in (Union, UnionType) else ()
        others = [each for each in choices if each is not type(None)]
        return self._replace(annotation=others[0]) if len(others) == 1 else None

    def validated(self, value: Any, owner: str) -> Any:
        """`value`, which may be text, as this parameter's type."""
        if inner := self._when_not_none:
            return None if str(value).lower() == "none" else inner.validated(value, owner)
        try:
            converted = self._converted(value)
            too_low = self.low is not None and converted < self.low
            if not (too_low or (self.high is not None and converted > self.high)):
                return converted
        except (ValueError, KeyError, TypeError, OverflowError):
            pass
        raise InputError(f"{owner}: '{self.name}' must be {self.expected}, not {value!r}.")

    def _converted(self, value: Any) -> Any:
        if get_origin(self.annotation) is Literal:
            return {str(choice): choice for choice in get_args(self.annotation)}[str(value)]
        if self.annotation is bool:
            return _TRUTH[str(value).lower()]
        if self.annotation not in (int, float):
            if isinstance(value, str) != (self.annotation is str) and self.annotation is not Any:
                raise TypeError(value)
            return value
        number = float(value)
        if isinstance(value, bool) or not math.isfinite(number):
            raise ValueError(value)
        if self.annotation is float:
            return number
        if not number.is_integer() or abs(number) >= 2**62:
            raise ValueError(value)
        return int(value) if isinstance(value, numbers.Integral) else int(number)


def parameters_of(plugin: Any) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(
            field.name,
            get_type_hints(plugin)[field.name] if isinstance(field.type, str) else field.type,
            field.default if field.default_factory is REQUIRED else cast(Any, field.default_factory)(),
            field.metadata.get("help", ""),
            field.metadata.get("low"),
            field.metadata.get("high"),
        )
        for field in dataclasses.fields(plugin)
        if field.init
    )


def build(plugin: type[T], values: Mapping[str, Any]) -> T:
    """An instance of a plugin class, with mistyped and missing parameters named."""
    owner = getattr(plugin, "name", plugin.__name__)
    declared = {each.name: each for each in parameters_of(plugin)}
    for name in values.keys() - declared.keys():
        error = unknown_name(f"{owner} parameter", name, declared)
        raise (
            InputError(f"{error} Only annotated attributes are parameters.")
            if hasattr(plugin, name)
            else error
        )
    for each in declared.values():
        if each.default is REQUIRED and each.name not in values:
            raise InputError(f"{owner}: '{each.name}' is missing; it must be {each.expected}.")
    with blame(plugin):
        return plugin(**values)


def split_spec(spec: str) -> tuple[str, dict[str, str]]:
    """Read `name` or `name:key=value,key=value`."""
    name, _, listed = spec.partition(":")
    values = {}
    for item in filter(None, map(str.strip, listed.split(","))):
        key, equals, value = item.partition("=")
        if not equals:
            raise InputError(f"In '{spec}', '{item}' is not of the form parameter=value.")
        values[key.strip().replace("-", "_")] = value.strip()
    return name.strip(), values
