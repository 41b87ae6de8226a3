"""The executor whose tasks run in forked processes."""

from collections import deque as _deque
from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from collections.abc import Iterator as _Iterator
from concurrent import futures as _futures
from os import cpu_count as _cpu_count

import _crew
import _workers


class BrokenProcessPool(_futures.BrokenExecutor):
    """A worker has died, so all of its executor's tasks have failed."""


class _Crew(_crew.Crew):
    title, is_awaited, is_broken = "ForkProcess", True, False

    def lose(self, task: _crew.Task, status: int | None, cause: BaseException | None = None) -> None:
        error = BrokenProcessPool(
            "A process in the process pool was terminated abruptly while the future was running or pending."
        )
        error.__cause__, self.is_broken = cause, True
        self.abort(error, [task])

    def refuse(self, task: _crew.Task, error: BaseException) -> None:
        self.lose(task, None, error)


class ProcessPoolExecutor(_futures.Executor):
    """Runs tasks in forked processes, by default one for each core.

    sbx: from concurrent.futures import ProcessPoolExecutor
    sbx: with ProcessPoolExecutor(2) as workers: print(list(workers.map(pow, [2, 3], [5, 2])))
    [32, 9]
    """

    def __init__(
        self,
        max_workers: int | None = None,
        mp_context: object = None,
        initializer: _Callable | None = None,
        initargs: tuple = (),
        *,
        max_tasks_per_child: int | None = None,
    ) -> None:
        super().__init__(max_workers)
        if initializer is not None and not callable(initializer):
            raise TypeError("initializer must be a callable")
        if max_tasks_per_child is not None and max_tasks_per_child < 1:
            raise ValueError("max_tasks_per_child must be >= 1")
        self._max_workers, self._has_begun = max_workers or _cpu_count(), False
        self._crew = _Crew(self._max_workers, initializer, initargs, max_tasks_per_child)

    def _submit(self, form: int, function: _Callable, parts: _Iterable) -> list[_futures.Future]:
        if self._crew.is_broken:
            raise BrokenProcessPool("A child process terminated abruptly, the process pool is not usable anymore")
        self._require_open()

        def deliver(number: int, is_success: bool, value: object) -> None:
            future = futures[number]
            if not future._is_done():
                (future.set_result if is_success else future.set_exception)(value)

        job = _crew.Job(form, function, parts, deliver)
        job.futures = futures = [_futures.Future() for _ in range(job.count)]
        job.may_begin = lambda number: futures[number].set_running_or_notify_cancel()
        # As in Python, all workers are forked for the first task.
        if not self._has_begun and not job.courier.has_guests:
            self._has_begun = True
            _workers.exclusively(self._crew.fill)
        self._crew.add(job)
        return futures

    def submit(self, fn: _Callable, /, *args: object, **kwargs: object) -> _futures.Future:
        """Has `fn(*args, **kwargs)` run, and gives its future."""
        return self._submit(_crew.APPLY, fn, [(args, kwargs)])[0]

    def map(self, fn: _Callable, *iterables: _Iterable, timeout: float | None = None, chunksize: int = 1) -> _Iterator:
        """The function's values, in the order of the arguments. `timeout` counts from this call."""
        if chunksize < 1:
            raise ValueError("chunksize must be >= 1.")
        left = _futures._clock(timeout)
        futures = self._submit(_crew.STARMAP, fn, _crew.chunks(zip(*iterables), int(chunksize)))
        return (value for chunk in _futures._results(_deque(futures), left) for value in chunk)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Takes no more tasks. It may cancel those that have not begun, and wait for the others."""
        self._is_open = False
        for job in _workers.exclusively(list, self._crew.jobs) if cancel_futures else ():
            for future in job.futures:
                future.cancel()
        _workers.exclusively(self._crew.close)
        if wait:
            self._crew.join()

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, KeyboardInterrupt):
            _workers.exclusively(self._crew.abort, error)
        self.shutdown()
