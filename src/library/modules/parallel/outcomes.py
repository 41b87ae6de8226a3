"""How a task has ended: made into a message in its worker, and read in the parent."""

import sys
from collections.abc import Callable

from _messages import Courier

# A task has a value, has raised, has an outcome that cannot be sent, or had a worker whose initializer raised.
RETURNED, RAISED, STRANDED, UNPREPARED = range(4)

_noted: set[str] = set()


class RemoteTraceback(Exception):
    """The cause of an exception from a worker. Its text is the traceback there."""

    __module__ = "multiprocessing.pool"


def attempt(work: Callable[[], object]) -> tuple[int, object]:
    try:
        return RETURNED, work()
    except BaseException as error:  # noqa: BLE001
        return RAISED, error


def pack(courier: Courier, kind: int, value: object) -> bytes:
    trace = None
    if kind != RETURNED:
        from traceback import extract_tb, format_exception

        trace = extract_tb(value.__traceback__) and "".join(format_exception(value))
    try:
        return courier.pack((kind, value, trace))
    except MemoryError as error:
        return courier.pack((RAISED, error, None))
    except Exception as error:  # noqa: BLE001
        if kind == UNPREPARED:
            return courier.pack((kind, RuntimeError(repr(value)), trace))
        return courier.pack((STRANDED, str(error), None))


def unpack(courier: Courier, message: bytes) -> tuple[int, object]:
    try:
        kind, value, trace = courier.unpack(message)
    except MemoryError as error:
        return RAISED, error
    except Exception as error:  # noqa: BLE001
        return STRANDED, str(error)
    if trace:
        value.__cause__ = RemoteTraceback(f'\n"""\n{trace}"""')
    return kind, value


def attempt_here(work: Callable[[], object], reason: str) -> tuple[int, object]:
    """The last resort for a task whose outcome is stranded."""
    if reason not in _noted:
        _noted.add(reason)
        sys.stderr.write(f"note: {reason}, so tasks with such a result run again in the calling process\n")
    kind, value = attempt(work)
    if kind == RAISED and not isinstance(value, Exception):
        raise value
    return kind, value
