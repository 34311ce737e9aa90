"""How kernels are compiled.

They never allocate, so numba's reference counting is switched off. Left on, it costs an atomic
operation for each array in each call, on counters that both search threads share.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def digest_sources(folder: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))).hexdigest()[
        :12
    ]


SOURCES = digest_sources(Path(__file__).parent)


def kernel(function: Function) -> Function:
    """Compile an entry point that Python calls. It releases the GIL and is cached on disk."""
    # numba checks a cached function against its own file only, though it holds its callees' code too.
    # The cache file is named after the function, so a name that covers every source cannot go stale.
    function.__qualname__ += f"_{SOURCES}"
    return njit(nogil=True, cache=True, **OPTIONS)(function)


def routine(function: Function) -> Function:
    """Let kernels call a function. Called from Python, it stays plain Python."""
    return register_jitable(**OPTIONS)(function)


def inlined(function: Function) -> Function:
    """A routine on the hot path, where passing tuples of arrays would cost more than the work."""
    return register_jitable(forceinline=True, **OPTIONS)(function)
