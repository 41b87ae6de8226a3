"""Handlers for the signals that other programs and timers send."""

from collections.abc import Callable as _Callable
from enum import IntEnum as _IntEnum
from math import ceil as _ceil
from os import getpid as _getpid
from signal import _action, _numbers, _send, _set_action, setitimer
from time import sleep as _sleep

Signals = _IntEnum("Signals", _numbers())
Signals.__doc__ = "The signals by name, such as `SIGTERM`."
globals().update(Signals.__members__)


class Handlers(_IntEnum):
    """What stands for a signal's default action, and for ignoring it."""

    SIG_DFL = 0
    SIG_IGN = 1


SIG_DFL, SIG_IGN = Handlers
ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF = range(3)
NSIG = 64

_INTERRUPT, _HANDLE = 2, 3
_handlers: dict[int, _Callable] = {}
_handled = 0


def default_int_handler(signalnum: int, frame: None) -> None:
    """Raises `KeyboardInterrupt`, as Ctrl-C does by default."""
    raise KeyboardInterrupt


def _checked(signalnum: int) -> int:
    if not hasattr(signalnum, "__index__") and not isinstance(signalnum, int):
        raise TypeError(f"a signal is an integer, not '{type(signalnum).__name__}'")
    if not 0 < signalnum < NSIG:
        raise ValueError("signal number out of range")
    return int(signalnum)


def getsignal(signalnum: int) -> _Callable | Handlers:
    """The signal's handler, `SIG_DFL` or `SIG_IGN`."""
    number = _checked(signalnum)
    return (SIG_DFL, SIG_IGN, default_int_handler, _handlers.get(number))[_action(number)]


def signal(signalnum: int, handler: _Callable | Handlers) -> _Callable | Handlers:
    """Has `handler(signalnum, None)` called for a signal, even during a long computation. Gives the handler before."""
    number, before = _checked(signalnum), getsignal(signalnum)
    if handler is default_int_handler and number == Signals.SIGINT:
        _set_action(number, _INTERRUPT)
    elif callable(handler):
        _handlers[number] = handler
        _set_action(number, _HANDLE)
    elif handler in (SIG_DFL, SIG_IGN):
        _set_action(number, int(handler))
    else:
        raise TypeError("signal handler must be signal.SIG_IGN, signal.SIG_DFL, or a callable object")
    return before


def _dispatch(number: int) -> None:
    global _handled
    _handled += 1
    if _action(number) == _HANDLE:
        _handlers[number](number, None)


def raise_signal(signalnum: int) -> None:
    """Sends a signal to this process."""
    _send(_getpid(), _checked(signalnum))


def alarm(seconds: int) -> int:
    """Sends `SIGALRM` after so many seconds; zero cancels it. Gives the seconds that an earlier alarm had left."""
    if seconds != int(seconds):
        raise TypeError("alarm() takes whole seconds; setitimer() takes fractions")
    return _ceil(setitimer(ITIMER_REAL, seconds)[0])


def pause() -> None:
    """Waits until a handler has been called."""
    before = _handled
    while _handled == before:
        _sleep(0.01)


def valid_signals() -> set[int]:
    """The signals that have names."""
    return set(Signals)
