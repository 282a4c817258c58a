"""Compiling with numba, wherever Skerry is installed."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

F = TypeVar("F", bound=Callable[..., Any])


class _Cache(FunctionCache):
    """Also notices changes in other files, and a cached class that has since moved."""

    def __init__(self, function: Callable[..., Any], other_code: Iterable[ModuleType]) -> None:
        super().__init__(function)
        self._others = tuple(
            sha256(Path(str(module.__file__)).read_bytes()).hexdigest() for module in other_code
        )

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return *super()._index_key(sig, codegen), *self._others

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first import all of its compiler. Machine code needs only the runtime."""
        rtsys.initialize(target_context)
        try:
            with self._guard_against_spurious_io_errors():
                return self._load_overload(sig, target_context)
        except (ImportError, AttributeError):
            self.flush()
            return None


def compiled(*other_code: ModuleType, **options: Any) -> Callable[[F], F]:
    """numba's `njit`, cached beside the code or else in the user's cache, if either is writable.

    `other_code` are the other modules whose functions or constants are compiled into it.
    """

    def decorate(function: F) -> F:
        dispatcher = njit(**options)(function)
        with suppress(RuntimeError):
            dispatcher._cache = _Cache(function, other_code)  # As its `enable_caching` does.
        return cast(F, dispatcher)

    return decorate


def inlined(function: F) -> F:
    """A part of a compiled loop, which allocates nothing and is never called from Python."""
    options: dict[str, Any] = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, njit(forceinline=True, error_model="numpy", **options)(function))


@compiled()
def warm_up() -> None:
    """The first call of any compiled function starts numba's runtime."""
