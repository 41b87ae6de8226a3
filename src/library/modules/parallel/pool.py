"""The classes of pools, and of their results."""

from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from collections.abc import Iterator as _Iterator
from multiprocessing.process import ProcessError as _ProcessError
from multiprocessing.process import TimeoutError as _TimeoutError
from os import cpu_count as _cpu_count

import _crew
import _workers
from _outcomes import RemoteTraceback  # noqa: F401


class WorkerLostError(_ProcessError, RuntimeError):
    """A task has no outcome, because its worker has died or its pool was terminated."""


class _Crew(_crew.Crew):
    def lose(self, task: _crew.Task, status: int) -> None:
        how = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        task.end(False, WorkerLostError(f"the worker of this task {how}"))

    def wait(self, is_done: _Callable[[], bool], timeout: float | None) -> bool:
        # Python would wait for ever for a task that the end of a `with` block has cut off.
        if self.jobs and not self.has_work() and not is_done():
            _workers.exclusively(self.resume)
        return _workers.wait(is_done, timeout)


class AsyncResult:
    """The outcome of tasks that may still be running."""

    def __init__(self, crew: _Crew | None, callback: _Callable | None, error_callback: _Callable | None) -> None:
        self._crew, self._callbacks = crew, (error_callback, callback)
        self._is_success = self._value = None

    def _deliver(self, number: int, is_success: bool, value: object) -> None:
        if self._is_success is None:
            self._value, self._is_success = value, is_success
            if self._callbacks[is_success] and not self._crew.is_aborted:
                _workers.call_back(self._callbacks[is_success], value)

    def _is_ready(self) -> bool:
        return self._is_success is not None

    def ready(self) -> bool:
        """Whether the outcome is there."""
        if not self._is_ready():
            _workers.attend()
        return self._is_ready()

    def successful(self) -> bool:
        """Whether the outcome, which must be there, is a value."""
        if not self.ready():
            raise ValueError(f"{self!r} not ready")
        return self._is_success

    def wait(self, timeout: float | None = None) -> None:
        """Waits for the outcome, or so many seconds."""
        if not self._is_ready():
            self._crew.wait(self._is_ready, timeout)

    def get(self, timeout: float | None = None) -> object:
        """Waits for the value. If a task raised an exception, so does this."""
        self.wait(timeout)
        if not self._is_ready():
            raise _TimeoutError
        if not self._is_success:
            raise self._value
        return self._value


ApplyResult = AsyncResult


class MapResult(AsyncResult):
    """The outcome of a map. If tasks fail, it is the first failure, once all have ended."""

    def _expect(self, count: int) -> None:
        self._chunks, self._left, self._errors = [None] * count, count, []
        if not count:
            self._value, self._is_success = [], True

    def _deliver(self, number: int, is_success: bool, value: object) -> None:
        if is_success:
            self._chunks[number] = value
        else:
            self._errors.append(value)
        self._left -= 1
        if self._errors and (not self._left or isinstance(value, WorkerLostError)):
            super()._deliver(0, False, self._errors[0])
        elif not self._left:
            super()._deliver(0, True, [item for chunk in self._chunks for item in chunk])


class IMapIterator:
    """The values of a map, in the order of the arguments, as they come."""

    def __init__(self, crew: _Crew) -> None:
        self._crew, self._outcomes, self._items = crew, {}, []
        self._taken, self._arrived, self._count = 0, 0, None

    def _deliver(self, number: int, is_success: bool, value: object) -> None:
        self._outcomes[number] = is_success, value

    def _expect(self, count: int) -> None:
        self._count = count

    def __iter__(self) -> _Iterator:
        return self

    def next(self, timeout: float | None = None) -> object:
        """Waits for the next value. If its task raised an exception, so does this."""
        if not self._items:
            if not self._crew.wait(lambda: self._taken in self._outcomes or self._taken == self._count, timeout):
                raise _TimeoutError
            if self._taken == self._count:
                raise StopIteration
            is_success, value = self._outcomes.pop(self._taken)
            self._taken += 1
            if not is_success:
                raise value
            self._items = value[::-1]
        return self._items.pop()

    __next__ = next


class IMapUnorderedIterator(IMapIterator):
    """The values of a map, in the order in which their tasks end."""

    def _deliver(self, number: int, is_success: bool, value: object) -> None:
        self._outcomes[self._arrived] = is_success, value
        self._arrived += 1


def _checked_size(size: int) -> int:
    if size < 1:
        raise ValueError(f"Chunksize must be 1+, not {size}")
    return int(size)


class Pool:
    """Runs functions in forked processes, by default one for each core.

    sbx: from multiprocessing import Pool; Pool(2).map(abs, [-1, 2])
    [1, 2]
    """

    def __init__(
        self,
        processes: int | None = None,
        initializer: _Callable | None = None,
        initargs: _Iterable = (),
        maxtasksperchild: int | None = None,
        context: object = None,
    ) -> None:
        self._processes = _cpu_count() if processes is None else processes
        if self._processes < 1:
            raise ValueError("Number of processes must be at least 1")
        if maxtasksperchild is not None and maxtasksperchild < 1:
            raise ValueError("maxtasksperchild must be a positive int or None")
        if initializer is not None and not callable(initializer):
            raise TypeError("initializer must be a callable")
        self._is_open = True
        self._start(initializer, initargs, maxtasksperchild)

    def _start(self, initializer: _Callable | None, initargs: _Iterable, task_limit: int | None) -> None:
        self._crew = _Crew(self._processes, initializer, initargs, task_limit)
        _workers.exclusively(self._crew.fill)

    def _require_open(self) -> None:
        if not self._is_open:
            raise ValueError("Pool not running")

    def _submit(self, form: int, func: _Callable, parts: list, result: AsyncResult, is_awaited: bool) -> object:
        job = _crew.Job(form, func, parts, result._deliver)
        try:
            self._crew.add(job)
            return result.get() if is_awaited else result
        except BaseException:
            # Nobody could ask for the outcome any more.
            _workers.exclusively(self._crew.abandon, job)
            raise

    def _apply(self, func: _Callable, args: _Iterable, kwds: dict | None, *callbacks: _Callable | None) -> object:
        self._require_open()
        result = AsyncResult(self._crew, *callbacks or (None, None))
        return self._submit(_crew.APPLY, func, [(tuple(args), kwds or {})], result, not callbacks)

    def _map(
        self, form: int, func: _Callable, items: _Iterable, size: int | None, *callbacks: _Callable | None
    ) -> object:
        self._require_open()
        items, result = list(items), MapResult(self._crew, *callbacks or (None, None))
        size = -(-len(items) // (4 * int(self._processes))) if size is None else size
        parts = list(_crew.chunks(items, _checked_size(size))) if items else []
        result._expect(len(parts))
        return self._submit(form, func, parts, result, not callbacks)

    def _imap(self, cls: type, func: _Callable, items: _Iterable, size: int) -> _Iterator:
        self._require_open()
        result = cls(self._crew)
        items = list(items) if type(items) is list else items
        job = _crew.Job(_crew.MAP, func, _crew.chunks(items, _checked_size(size)), result._deliver, is_lazy=True)
        job.on_exhaustion = result._expect
        self._crew.add(job)
        return result

    def apply(self, func: _Callable, args: _Iterable = (), kwds: dict | None = None) -> object:
        """The value of `func(*args, **kwds)`."""
        return self._apply(func, args, kwds)

    def map(self, func: _Callable, iterable: _Iterable, chunksize: int | None = None) -> list:
        """The list of the function's values. A task is a chunk of so many arguments."""
        return self._map(_crew.MAP, func, iterable, chunksize)

    def starmap(self, func: _Callable, iterable: _Iterable, chunksize: int | None = None) -> list:
        """`map`, where each item holds several arguments."""
        return self._map(_crew.STARMAP, func, iterable, chunksize)

    def imap(self, func: _Callable, iterable: _Iterable, chunksize: int = 1) -> _Iterator:
        """The function's values, as they come. Arguments are taken as workers become free."""
        return self._imap(IMapIterator, func, iterable, chunksize)

    def imap_unordered(self, func: _Callable, iterable: _Iterable, chunksize: int = 1) -> _Iterator:
        """`imap`, in the order in which the tasks end."""
        return self._imap(IMapUnorderedIterator, func, iterable, chunksize)

    def apply_async(
        self,
        func: _Callable,
        args: _Iterable = (),
        kwds: dict | None = None,
        callback: _Callable | None = None,
        error_callback: _Callable | None = None,
    ) -> AsyncResult:
        """`apply`, with a result whose `get` gives the value."""
        return self._apply(func, args, kwds, callback, error_callback)

    def map_async(
        self,
        func: _Callable,
        iterable: _Iterable,
        chunksize: int | None = None,
        callback: _Callable | None = None,
        error_callback: _Callable | None = None,
    ) -> MapResult:
        """`map`, with a result whose `get` gives the list."""
        return self._map(_crew.MAP, func, iterable, chunksize, callback, error_callback)

    def starmap_async(
        self,
        func: _Callable,
        iterable: _Iterable,
        chunksize: int | None = None,
        callback: _Callable | None = None,
        error_callback: _Callable | None = None,
    ) -> MapResult:
        """`starmap`, with a result whose `get` gives the list."""
        return self._map(_crew.STARMAP, func, iterable, chunksize, callback, error_callback)

    def _end(self, how: _Callable[[_Crew], None]) -> None:
        self._is_open = False
        if self._crew is not None:
            _workers.exclusively(how, self._crew)

    def close(self) -> None:
        """Takes no more tasks. The workers end once they have done those that were given."""
        self._end(_Crew.close)

    def terminate(self) -> None:
        """Ends the workers at once."""
        self._end(lambda crew: crew.abort(WorkerLostError("the pool was terminated before this task had ended")))

    def join(self) -> None:
        """Waits for the workers of a pool that is closed or terminated."""
        if self._is_open:
            raise ValueError("Pool is still running")
        self._end(_Crew.join)

    def __enter__(self) -> "Pool":  # noqa: PYI034
        self._require_open()
        return self

    def __exit__(self, *exception: object) -> None:
        self._end(_Crew.suspend)


class ThreadPool(Pool):
    """A pool whose tasks run one after another in this process, and share their arguments with the caller."""

    def _start(self, initializer: _Callable | None, initargs: _Iterable, task_limit: int | None) -> None:
        self._crew = None
        if initializer is not None:
            initializer(*initargs)

    def _submit(self, form: int, func: _Callable, parts: list, result: AsyncResult, is_awaited: bool) -> object:
        try:
            values = [_crew.perform(form, func, part) for part in parts]
            is_success, value = True, values[0] if form == _crew.APPLY else [item for part in values for item in part]
        except Exception as error:  # noqa: BLE001
            is_success, value = False, error
        result._is_success, result._value = is_success, value
        if result._callbacks[is_success]:
            result._callbacks[is_success](value)
        return result.get() if is_awaited else result

    def _imap(self, cls: type, func: _Callable, items: _Iterable, size: int) -> _Iterator:
        self._require_open()
        return (func(item) for item in items)
