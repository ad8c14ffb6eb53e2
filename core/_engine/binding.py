"""Puts a component where the loop can call it, as machine code or as a Python callback."""

import copy
import inspect

from rosterx._base.errors import PluginError, blame
from rosterx._engine.numba.calls import Callback
from rosterx._engine.numba.mirror import mirror, refill
from rosterx._plugins.kinds import Component, Context, is_compiled
from rosterx._plugins.spelling import misspellings
from rosterx._plugins.views.struct import Struct, address_of


def _require_signature(component: Component, method: str, view_count: int) -> None:
    try:
        inspect.signature(getattr(component, method)).bind(*range(view_count))
    except TypeError:
        base = next(each for each in reversed(type(component).__mro__) if method in vars(each))
        wanted = ", ".join(inspect.signature(getattr(base, method)).parameters)
        raise PluginError(
            f"The {component.kind} '{component.name}' must define {method}({wanted})."
        ) from None


class Prepared:
    """A search's own copy of a component."""

    def __init__(self, component: Component, context: Context, interpreted: bool = False) -> None:
        with blame(component):
            self.component = copy.deepcopy(component)
            self.component.prepare(context)
        self._mirror = mirror(self.component) if is_compiled(component) and not interpreted else None
        self._callbacks: list[Callback] = []

    def prepare_again(self, context: Context) -> None:
        """For another search at the same addresses."""
        with blame(self.component):
            self.component.prepare(context)
            self.refill()

    def refill(self) -> None:
        """Show compiled code the attributes that Python has set."""
        if self._mirror:
            refill(self._mirror, self.component)

    def addresses(self, method: str, views: tuple[Struct, ...], returns_number: bool) -> tuple[int, int]:
        """Of the method, and of the `self` to call it with."""
        _require_signature(self.component, method, len(views))
        if self._mirror is None:
            self._callbacks.append(Callback(self.component, method, views, returns_number))
            return self._callbacks[-1].address, 0
        from rosterx._engine.numba.compiler import compile_function

        structs = [type(each) for each in (self._mirror, *views)]
        native = compile_function(getattr(type(self.component), method), structs, returns_number)
        return native.address, address_of(self._mirror)

    @property
    def errors(self) -> list[BaseException]:
        return [each for callback in self._callbacks for each in callback.errors]

    def reraise(self, error: BaseException) -> None:
        """Raise, in this component's name, what went wrong when the loop called it."""
        hint = "\nRun it without @compiled to see the line." if self._mirror else ""
        cause = self.errors[0] if self.errors else error
        if isinstance(cause, NotImplementedError):
            hint = "".join(f"\nIt {each}" for each in misspellings(self.component))
        with blame(self.component, hint):
            raise cause
