"""How kernels are compiled.

They never allocate, so numba's reference counting is switched off. Left on, it costs an atomic
operation for each array in each call, on counters that both search threads share.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from numba import njit, types

Function = TypeVar("Function", bound=Callable[..., Any])
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
INTERNAL: dict[str, Any] = {**OPTIONS, "no_cpython_wrapper": True}


def digest_sources(folder: Path) -> str:
    sources = b"".join(path.read_bytes() for path in sorted(folder.rglob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:12]


SOURCES = digest_sources(Path(__file__).parent)


def kernel(function: Function) -> Function:
    """Compile an entry point that Python calls. It releases the GIL and is cached on disk."""
    # numba checks a cached function against its own file only, though it holds its callees' code too.
    # The cache file is named after the function, so a name that covers every source cannot go stale.
    function.__qualname__ += f"_{SOURCES}"
    return njit(nogil=True, cache=True, **OPTIONS)(function)


def routine(function: Function) -> Function:
    """Compile a function that only other compiled functions call. Python must not."""
    return _compiled_once(njit(forceinline=False, **INTERNAL)(function))


def inlined(function: Function) -> Function:
    """A routine that is small and on the hot path."""
    return _compiled_once(njit(forceinline=True, **INTERNAL)(function))


def pasted(function: Function) -> Function:
    """A routine with one caller and large callees. numba optimises those again for each layer above them."""
    return njit(inline="always", **INTERNAL)(function)


def _compiled_once(dispatcher: Any) -> Any:
    """Left alone, numba compiles a function again for each constant argument and each width of integer."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, keywords: resolve(tuple(map(_widened, args)), keywords)
    return dispatcher


def _widened(argument: Any) -> Any:
    if type(argument) in (types.Tuple, types.UniTuple):
        return types.Tuple([_widened(member) for member in argument])
    return types.int64 if isinstance(argument, types.Integer) else types.unliteral(argument)
