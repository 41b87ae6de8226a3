"""Starting and ending workers, and the one loop in which a process waits for them.

There are no threads. Every wait serves all the crews that have work. When a worker finishes while the script does
something else, `attend` is called in the midst of that, as a signal's handler is.
"""

import atexit
import os
import sys
from _random import seed_elements
from collections.abc import Callable
from time import monotonic

from _forking import _flush, _fork, _is_loaded, _living, _owns_streams, _poll, _threads, _watch

# How long a worker has to end in order, before it is killed.
_TIME_TO_LEAVE = 1.0
# What no file announces is looked for at growing intervals.
_FIRST_NAP, _LONGEST_NAP = 0.0001, 0.005

busy_crews: list = []
# The instances of `Process` that have been started, and not yet seen to end.
processes: list = []
is_worker = False
was_interrupted = False
_is_serving = False
_watched: list[int] = []
# For a session whose console is not the process's streams: two pipes, from which it takes its workers' output.
_relays: list[tuple[int, int]] = []


def start(work: Callable[[], int], name: str, among: int = 1) -> object:
    """A forked process that calls `work`. So many workers share the threads of this one."""
    if not _relays and not _owns_streams():
        _relays.extend([os.pipe(), os.pipe()])
    # What a worker puts in Sage's temporary folder has to outlive it.
    __import__("sage.misc.temporary_file")
    atexit.unregister(_finish)
    atexit.register(_finish)
    return _fork(lambda: _live(work), name, _threads() // among, [writer for _, writer in _relays])


def _live(work: Callable[[], int]) -> int:
    global is_worker, was_interrupted, _is_serving
    is_worker, was_interrupted, _is_serving = True, False, False
    for inherited in (busy_crews, processes, _watched, _relays):
        inherited.clear()
    atexit._clear()
    _reseed()
    try:
        return work()
    finally:
        _finish()


def _reseed() -> None:
    if _is_loaded("random"):
        __import__("random").seed()
    # Sage's generators go on from a seed that the script has set. Without one, nobody wants the same draws everywhere.
    if not _is_loaded("sage.misc.randstate"):
        seed_elements(int.from_bytes(os.urandom(7), "big"))
        return
    from sage.misc import randstate

    if randstate._initial_seed is None:
        randstate._generator.seed()
        seed_elements(randstate._generator.getrandbits(63))


def dismiss(workers: list) -> None:
    """Waits for workers that have been asked to end, and kills those that stay."""
    deadline, nap = monotonic() + _TIME_TO_LEAVE, _FIRST_NAP
    try:
        while any(worker.status() is None for worker in workers) and monotonic() < deadline:
            _poll([], [], nap)
            nap = min(2 * nap, _LONGEST_NAP)
    finally:
        for worker in workers:
            worker.kill()
    relay()


def end(workers: list) -> None:
    for worker in workers:
        worker.terminate()
    dismiss(workers)


def _finish() -> None:
    """As in Python, the end of a program waits for executors and for processes that are not daemons."""
    try:
        if not was_interrupted:
            wait(lambda: not any(crew.is_awaited for crew in busy_crews))
            for process in [process for process in processes if not process.daemon]:
                process.join()
    finally:
        busy_crews.clear()
        end(_living())


def relay() -> None:
    if _relays:
        exclusively(_relay)


def _relay() -> None:
    for stream, (reader, _) in enumerate(_relays, 1):
        if _poll([reader], [], 0)[0]:
            os.write(stream, os.read(reader, 1 << 16))


def _files() -> list[int]:
    files = [file for crew in busy_crews for file in crew.busy]
    return files + [reader for reader, _ in _relays] if _relays else files


def _serve(readers: list[int], writers: list[int], seconds: float) -> None:
    for crew in busy_crews[:]:
        crew.dispatch()
    files = _files()
    ready = _poll(files + readers, writers, seconds if files or not busy_crews else min(seconds, _LONGEST_NAP))
    relay()
    for file, is_ready in zip(files, ready):
        if is_ready:
            for crew in busy_crews[:]:
                crew.collect(file)


def exclusively(work: Callable, *args: object) -> object:
    """Calls a function that `attend` must not come between."""
    global _is_serving
    before = _is_serving
    try:
        _is_serving = True
        return work(*args)
    finally:
        try:
            if not before:
                _look_out(_files())
        finally:
            _is_serving = before


def _look_out(files: list[int]) -> None:
    if files != _watched:
        _watched[:] = files
        _watch(files)


def attend() -> None:
    """Does what is due, without waiting."""
    # The lookout rests after a nudge, until it is told anew what to watch.
    _watched[:] = [-1]
    if not _is_serving:
        exclusively(_serve, [], [], 0)


def wait(
    is_done: Callable[[], object],
    timeout: float | None = None,
    readers: list[int] = (),
    writers: list[int] = (),
    is_shared: bool = False,
) -> bool:
    """Waits for a condition, and tells whether it came about in time. It changes with the work of a crew, with these
    files, or, if it `is_shared`, unannounced through another process."""
    return bool(is_done()) or exclusively(_wait, is_done, timeout, list(readers), list(writers), is_shared)


def _wait(is_done: Callable, timeout: float | None, readers: list[int], writers: list[int], is_shared: bool) -> bool:
    global was_interrupted
    deadline = float("inf") if timeout is None else monotonic() + float(timeout)
    nap = _FIRST_NAP if is_shared else 1
    was_interrupted = False
    _look_out([])
    try:
        while True:
            is_in_vain = timeout is None and not (busy_crews or readers or writers) and _is_alone(is_shared)
            _serve(readers, writers, max(0, min(nap, deadline - monotonic())))
            if is_done():
                return True
            if is_in_vain:
                raise RuntimeError("this would wait for ever: no process is left that could end the wait")
            if monotonic() >= deadline:
                return False
            nap = min(2 * nap, _LONGEST_NAP) if is_shared else nap
    except KeyboardInterrupt as error:
        was_interrupted = type(error) is KeyboardInterrupt
        raise


def _is_alone(is_shared: bool) -> bool:
    has_handlers = _is_loaded("signal") and __import__("signal")._handlers
    return not (has_handlers or is_shared and (is_worker or any(process.exitcode is None for process in processes)))


def send(link: object, message: bytes) -> None:
    """What this process has printed or written comes before whatever the message brings about."""
    _flush()
    if not link.send(message):
        wait(link.send, writers=[link.fileno()])


def receive(link: object) -> bytes:
    while (message := link.receive()) is None:
        if busy_crews or _relays:
            await_input([link.fileno()])
        else:
            _poll([link.fileno()], [], 1)
    relay()
    return message


def await_input(files: list[int], timeout: float | None = None) -> list[bool]:
    """Tells of each file whether it can be read, as soon as one can."""
    wait(lambda: any(_poll(files, [], 0)), timeout, files)
    return _poll(files, [], 0)


def report(heading: str) -> None:
    """Prints the exception that is being handled, where nobody could catch it."""
    from traceback import format_exc

    sys.stderr.write(f"{heading}\n{format_exc()}")


def call_back(callback: Callable, argument: object) -> None:
    try:
        callback(argument)
    except Exception:  # noqa: BLE001
        report(f"exception calling callback {callback!r}")
