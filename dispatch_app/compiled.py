"""The decorators that turn a function into a cached, GIL-free numba kernel."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba

from dispatch_app.files import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_for(package: Path) -> str:
    # numba notices a change to a kernel's own file only, not to the files of the kernels it calls.
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for source in sorted(package.glob("*.py")):
        digest.update(source.read_bytes())
    return str(cache_folder() / "kernels" / digest.hexdigest()[:12])


def _compile(function: Function, **options: Any) -> Function:
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _cache_for(Path(function.__code__.co_filename).parent)
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    except RuntimeError:  # No folder is writable: compile on every start rather than fail.
        return numba.njit(nogil=True, error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays. Kernels that call each other share one folder."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and so need not count references to its arrays."""
    return _compile(function, _nrt=False)


def inner_kernel(function: Function) -> Function:
    """A lean kernel that only other kernels call. It has no Python entry, which saves compile time."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(error_model="numpy", forceinline=True, **options)(function)
