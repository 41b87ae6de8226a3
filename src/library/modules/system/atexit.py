"""Functions to call when the program ends."""

import sys as _sys
from collections.abc import Callable as _Callable

_calls: list[tuple[_Callable, tuple, dict]] = []


def register(func: _Callable, /, *args: object, **kwargs: object) -> _Callable:
    """Has a function called with these arguments at the end, before those that were registered earlier."""
    if not callable(func):
        raise TypeError("the first argument must be callable")
    _calls.append((func, args, kwargs))
    return func


def unregister(func: _Callable) -> None:
    """Cancels every call of a function."""
    _calls[:] = [call for call in _calls if call[0] != func]


def _clear() -> None:
    _calls.clear()


def _run_exitfuncs() -> None:
    # One that fails does not keep the others from saving their work. One that is registered meanwhile is not called.
    due = _calls[::-1]
    _clear()
    for func, args, kwargs in due:
        try:
            func(*args, **kwargs)
        except SystemExit:
            pass
        except BaseException:  # noqa: BLE001
            from traceback import print_exc

            print(f"Exception ignored in atexit callback: {func!r}", file=_sys.stderr)
            print_exc()
    _clear()
