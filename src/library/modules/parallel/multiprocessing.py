"""Running functions in forked processes, on all cores."""

from importlib import _absent
from importlib import import_module as _import_module
from os import cpu_count  # noqa: F401

# A member's module is loaded when a script names it.
_HOMES = {
    "connection": "Pipe",
    "pool": "Pool",
    "process": "Process ProcessError TimeoutError active_children current_process parent_process",
    "queues": "JoinableQueue Queue SimpleQueue",
    "sharedctypes": "Array RawArray RawValue Value",
    "synchronize": "BoundedSemaphore Event Lock RLock Semaphore",
}
_LACKING = ["Barrier", "Condition", "Manager", "shared_memory"]
_method = None


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(_import_module(f"multiprocessing.{home}"), name)
    if name in _LACKING:
        return _absent(f"multiprocessing.{name}")
    raise AttributeError(name)


def __dir__() -> list[str]:
    return " ".join(_HOMES.values()).split()


def get_all_start_methods() -> list[str]:
    """The names of the ways to start workers. All of them fork here."""
    return ["fork", "spawn", "forkserver"]


def get_context(method: str | None = None) -> object:
    """This module."""
    if method is not None and method not in get_all_start_methods():
        raise ValueError(f"cannot find context for {method!r}")
    return _import_module("multiprocessing")


def set_start_method(method: str | None, force: bool = False) -> None:
    """Takes note of a way to start workers."""
    global _method
    get_context(method)
    _method = method


def get_start_method(allow_none: bool = False) -> str | None:
    """The name given to `set_start_method`."""
    return _method or (None if allow_none else "fork")


def freeze_support() -> None:
    """Does nothing, as in Python outside Windows."""
