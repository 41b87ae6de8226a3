"""Sage's time limit on any computation."""

import signal as _signal


class AlarmInterrupt(KeyboardInterrupt):
    """The time given to `alarm` is over."""


def _ring(number: int, frame: None) -> None:
    raise AlarmInterrupt


def alarm(seconds: float) -> None:
    """Raises `AlarmInterrupt` in whatever runs after so many seconds, unless `cancel_alarm` comes first.

    sbx: def basis_within(seconds, I):
    ....:     try: alarm(seconds); return I.groebner_basis()
    ....:     except AlarmInterrupt: return None
    ....:     finally: cancel_alarm()
    """
    if not seconds > 0:
        raise ValueError("alarm() time must be positive")
    _signal.signal(_signal.SIGALRM, _ring)
    _signal.setitimer(_signal.ITIMER_REAL, float(seconds))


def cancel_alarm() -> None:
    """Stops the clock that `alarm` has started, if it runs.

    sbx: cancel_alarm()
    """
    _signal.setitimer(_signal.ITIMER_REAL, 0)
