"""Sage's decorators for running a function in forked processes."""

from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from collections.abc import Iterator as _Iterator
from functools import update_wrapper as _update_wrapper
from os import cpu_count as _cpu_count
from os import environ as _environ
from time import monotonic as _monotonic

import _outcomes
import _workers
from _forking import _links
from _messages import Courier as _Courier
from _messages import enrol as _enrol


def _as_call(item: object) -> tuple[tuple, dict]:
    if not isinstance(item, tuple):
        return ((), item) if isinstance(item, dict) else ((item,), {})
    return item if [type(part) for part in item] == [tuple, dict] else (item, {})


class _Call:
    """One call, in a process of its own. That inherits the arguments, so they need not be able to travel."""

    def __init__(self, function: _Callable, call: tuple[tuple, dict], options: "_Options") -> None:
        self.function, self.call, self.options, self.seed = function, call, options, None
        if options.reseeds:
            from sage.misc.randstate import getrandbits

            self.seed = getrandbits(512)
        given = [function, *call[0], *call[1].values()]
        self.courier = _Courier({id(value): value for value in given + [type(value) for value in given]})
        self.link, far_end = _links()
        self.process = _workers.exclusively(_workers.start, lambda: self._work(far_end), "parallel", options.count)
        far_end.close()
        self.deadline = _monotonic() + options.timeout

    def _run(self) -> object:
        if self.seed is not None:
            from sage.misc.randstate import set_random_seed

            set_random_seed(self.seed)
        return self.function(*self.call[0], **self.call[1])

    def _work(self, link: object) -> int:
        _workers.send(link, _outcomes.pack(self.courier, *_outcomes.attempt(self._run)))
        return 0

    def value(self) -> list:
        """A list of the value, which is empty while the call goes on."""
        try:
            message = self.link.receive()
        except EOFError:
            _workers.dismiss([self.process])
            return ["NO DATA"]
        if message is None:
            # A worker that has begun to answer has finished in time.
            if _monotonic() < self.deadline or _workers.await_input([self.link.fileno()], 0.02)[0]:
                return []
            if self.options.is_verbose:
                print(f"Killing subprocess {self.process.pid()} with input {self.call} which took too long")
            _workers.end([self.process])
            return ["NO DATA (timed out)"]
        _workers.dismiss([self.process])
        kind, value = _outcomes.unpack(self.courier, message)
        if kind == _outcomes.STRANDED:
            kind, value = _outcomes.attempt_here(self._run, value)
        if kind == _outcomes.RAISED:
            raise value
        return [value]


class _Options:
    def __init__(self, count: int | None, timeout: float, is_verbose: bool, reseeds: bool) -> None:
        self.count = int(_environ.get("SAGE_NUM_THREADS") or _cpu_count()) if count is None else int(count)
        if self.count < 1:
            raise ValueError("ncpus must be at least 1")
        if timeout is not None and timeout < 0:
            raise ValueError("timeout must not be negative")
        self.timeout, self.is_verbose, self.reseeds = float(timeout or "inf"), is_verbose, reseeds

    def run(self, function: _Callable, calls: _Iterator[tuple[tuple, dict]]) -> _Iterator[tuple]:
        running = []
        _enrol(function)
        try:
            while True:
                while len(running) < self.count and (call := next(calls, None)):
                    running.append(_Call(function, call, self))
                if not running:
                    return
                left = min(call.deadline for call in running) - _monotonic()
                _workers.await_input([call.link.fileno() for call in running], min(left, 60))
                for call in running[:]:
                    for value in call.value():
                        running.remove(call)
                        yield call.call, value
        finally:
            _workers.end([call.process for call in running])


def _run_here(function: _Callable, calls: _Iterable[tuple[tuple, dict]]) -> _Iterator[tuple]:
    return ((call, function(*call[0], **call[1])) for call in calls)


class _Spread:
    def __init__(self, function: _Callable, run: _Callable) -> None:
        _update_wrapper(self, function)
        self.func, self._run = function, run

    def __get__(self, instance: object, owner: type | None = None) -> "_Spread":
        if isinstance(self.func, (staticmethod, classmethod)):
            return _Spread(self.func.__get__(instance, owner), self._run)
        if instance is None:
            return self
        return _Spread(lambda *args, **kwargs: self.func(instance, *args, **kwargs), self._run)

    def __call__(self, *args: object, **kwargs: object) -> object:
        if args and (isinstance(args[0], list) or type(args[0]).__name__ == "generator"):
            return self._run(self.func, map(_as_call, args[0]))
        return self.func(*args, **kwargs)


def parallel(
    p_iter: str | int | _Callable = "fork",
    ncpus: int | None = None,
    timeout: float = 0,
    verbose: bool = False,
    reseed_rng: bool = False,
) -> _Callable:
    """Lets a function take a list of inputs, and yield each call with its value as it ends. Each call has a process of
    its own, `ncpus` at a time. One that dies gives 'NO DATA', and one that outlasts `timeout` 'NO DATA (timed out)'.
    With `reseed_rng`, each gets a seed of its own from Sage's generator.

    sbx: @parallel(ncpus=2)
    ....: def square(n): return n^2
    sbx: sorted(square([2, 3]))
    [(((2,), {}), 4), (((3,), {}), 9)]
    """
    if not isinstance(p_iter, str) and not callable(p_iter):
        p_iter, ncpus = "fork", p_iter
    run = _Options(ncpus, timeout, verbose, reseed_rng).run
    if callable(p_iter):
        return _Spread(p_iter, run)
    if p_iter not in ("fork", "multiprocessing", "reference"):
        raise ValueError(f"unknown iterator '{p_iter}'")
    if p_iter == "reference" and timeout:
        raise ValueError("the 'reference' iterator runs calls in this process, and cannot limit their time")
    return lambda function: _Spread(function, _run_here if p_iter == "reference" else run)


def fork(f: _Callable | None = None, timeout: float = 0, verbose: bool = False) -> _Callable:
    """Makes each call of a function run in a process of its own, as `parallel` does.

    sbx: @fork(timeout=0.1)
    ....: def endless(): sleep(1000)
    sbx: endless()
    'NO DATA (timed out)'
    """
    if f is None:
        return lambda f: fork(f, timeout, verbose)
    run = _Options(1, timeout, verbose, False).run

    def forked(*args: object, **kwargs: object) -> object:
        [(_, value)] = run(f, iter([(args, kwargs)]))
        return value

    return _update_wrapper(forked, f)
