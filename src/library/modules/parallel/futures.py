"""Executors, and the futures of their tasks."""

from builtins import TimeoutError
from collections import deque as _deque
from collections import namedtuple as _namedtuple
from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from collections.abc import Iterator as _Iterator
from importlib import import_module as _import_module
from time import monotonic as _monotonic

import _workers

FIRST_COMPLETED, FIRST_EXCEPTION, ALL_COMPLETED = "FIRST_COMPLETED", "FIRST_EXCEPTION", "ALL_COMPLETED"
_Sets = _namedtuple("DoneAndNotDoneFutures", "done not_done")


class CancelledError(Exception):
    """A task was cancelled before it began."""


class InvalidStateError(Exception):
    """A future already has its outcome."""


class BrokenExecutor(RuntimeError):
    """An executor can run no more tasks."""


def __getattr__(name: str) -> object:
    if name == "ProcessPoolExecutor":
        return _import_module("concurrent.futures.process").ProcessPoolExecutor
    raise AttributeError(name)


def __dir__() -> list[str]:
    return ["ProcessPoolExecutor"]


class Future:
    """The outcome of a task, which may be yet to come. Given a function, it is the outcome of calling that now."""

    def __init__(self, task: _Callable | None = None) -> None:
        self._state, self._value, self._error, self._callbacks = "pending", None, None, []
        if task is not None:
            try:
                self._value = task()
            except Exception as error:  # noqa: BLE001
                self._error = error
            self._state = "finished"

    def _is_done(self) -> bool:
        return self._state in ("finished", "cancelled")

    def _end(self, state: str, value: object, error: BaseException | None) -> None:
        if self._is_done():
            raise InvalidStateError(f"{self._state.upper()}: {self!r}")
        self._value, self._error, self._state = value, error, state
        callbacks, self._callbacks = self._callbacks, []
        for callback in callbacks:
            _workers.call_back(callback, self)

    def set_result(self, result: object) -> None:
        """Gives the future its value."""
        self._end("finished", result, None)

    def set_exception(self, exception: BaseException) -> None:
        """Gives the future its exception."""
        self._end("finished", None, exception)

    def set_running_or_notify_cancel(self) -> bool:
        """Marks the task as begun, unless it was cancelled."""
        if self._state == "pending":
            self._state = "running"
        return self._state == "running"

    def exception(self, timeout: float | None = None) -> BaseException | None:
        """Waits for the task, and gives what it raised, or None."""
        if not _workers.wait(self._is_done, timeout):
            raise TimeoutError
        if self.cancelled():
            raise CancelledError
        return self._error

    def result(self, timeout: float | None = None) -> object:
        """Waits for the task's value. If it raised an exception, so does this."""
        if self.exception(timeout) is not None:
            raise self._error
        return self._value

    def done(self) -> bool:
        """Whether the task has ended or was cancelled."""
        if not self._is_done():
            _workers.attend()
        return self._is_done()

    def running(self) -> bool:
        """Whether the task has begun and not yet ended."""
        return not self.done() and self._state == "running"

    def cancelled(self) -> bool:
        """Whether the task was cancelled."""
        return self._state == "cancelled"

    def _cancel(self) -> bool:
        if self._state == "pending":
            self._end("cancelled", None, None)
        return self.cancelled()

    def cancel(self) -> bool:
        """Cancels the task unless it has begun, and tells whether it is cancelled."""
        return _workers.exclusively(self._cancel)

    def add_done_callback(self, fn: _Callable) -> None:
        """Has a function called with this future, once it is done."""
        _workers.exclusively(lambda: fn(self) if self._is_done() else self._callbacks.append(fn))

    def __repr__(self) -> str:
        outcome = (
            f"returned {type(self._value).__name__}" if self._error is None else f"raised {type(self._error).__name__}"
        )
        return f"<Future at {id(self):#x} state={self._state}{' ' + outcome if self._state == 'finished' else ''}>"


def _clock(timeout: float | None) -> _Callable[[], float | None]:
    """A function for the seconds that are left."""
    start = _monotonic()
    return lambda: None if timeout is None else timeout - (_monotonic() - start)


def _results(futures: _deque, left: _Callable[[], float | None]) -> _Iterator:
    try:
        while futures:
            yield futures[0].result(left())
            futures.popleft()
    finally:
        for future in futures:
            future.cancel()


class Executor:
    """Takes tasks and runs them."""

    def __init__(
        self, max_workers: int | None = None, initializer: _Callable | None = None, initargs: tuple = ()
    ) -> None:
        if max_workers is not None and max_workers < 1:
            raise ValueError("max_workers must be greater than 0")
        self._is_open = True
        if initializer is not None:
            initializer(*initargs)

    def _require_open(self) -> None:
        if not self._is_open:
            raise RuntimeError("cannot schedule new futures after shutdown")

    def submit(self, fn: _Callable, /, *args: object, **kwargs: object) -> Future:
        """Has `fn(*args, **kwargs)` run, and gives its future."""
        self._require_open()
        return Future(lambda: fn(*args, **kwargs))

    def map(self, fn: _Callable, *iterables: _Iterable, timeout: float | None = None, chunksize: int = 1) -> _Iterator:
        """The function's values, in the order of the arguments. `timeout` counts from this call."""
        left = _clock(timeout)
        return _results(_deque([self.submit(fn, *args) for args in zip(*iterables)]), left)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Takes no more tasks."""
        self._is_open = False

    def __enter__(self) -> "Executor":  # noqa: PYI034
        return self

    def __exit__(self, *exception: object) -> None:
        self.shutdown()


class ThreadPoolExecutor(Executor):
    """An executor whose tasks run in this process as they are submitted, and share their arguments with the caller."""

    def __init__(
        self,
        max_workers: int | None = None,
        thread_name_prefix: str = "",
        initializer: _Callable | None = None,
        initargs: tuple = (),
    ) -> None:
        super().__init__(max_workers, initializer, initargs)


def as_completed(fs: _Iterable[Future], timeout: float | None = None) -> _Iterator[Future]:
    """The futures, each once, as they become done."""
    futures, done, left = dict.fromkeys(fs), _deque(), _clock(timeout)
    for future in futures:
        future.add_done_callback(done.append)
    for given in range(len(futures)):
        if not _workers.wait(done.__len__, left()):
            raise TimeoutError(f"{len(futures) - given} (of {len(futures)}) futures unfinished")
        yield done.popleft()


def wait(fs: _Iterable[Future], timeout: float | None = None, return_when: str = ALL_COMPLETED) -> tuple[set, set]:
    """Waits as `return_when` says, or so many seconds. Gives the set of futures that are done, and that of the others."""
    if return_when not in (FIRST_COMPLETED, FIRST_EXCEPTION, ALL_COMPLETED):
        raise ValueError(f"Invalid return condition: {return_when!r}")
    futures, done, decisive = set(fs), set(), []

    def note(future: Future) -> None:
        done.add(future)
        if return_when == FIRST_COMPLETED or return_when == FIRST_EXCEPTION and future._error is not None:
            decisive.append(future)

    def watch() -> tuple[set, set]:
        for future in futures:
            future.add_done_callback(note)
        try:
            _workers.wait(lambda: decisive or len(done) == len(futures), timeout)
        finally:
            for future in futures - done:
                future._callbacks.remove(note)
        return _Sets(done, futures - done)

    return _workers.exclusively(watch)
