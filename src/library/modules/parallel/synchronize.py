"""Locks, semaphores and events that processes share."""

from collections.abc import Callable as _Callable
from os import getpid as _getpid

import _workers
from _forking import _flush, _storage

_WORD = 8


class _Counter:
    def __init__(self, value: int) -> None:
        self._storage = _storage()
        self._storage.write(0, int(value).to_bytes(_WORD, "little"))

    def _change(self, rule: _Callable[[int], int]) -> int:
        """Gives the number before."""

        def change() -> int:
            before = int.from_bytes(self._storage.read(0, _WORD), "little")
            if rule(before) != before:
                self._storage.write(0, rule(before).to_bytes(_WORD, "little"))
            return before

        return self._storage.exclusively(change)


class Semaphore(_Counter):
    """A count of permits."""

    _most = float("inf")

    def __init__(self, value: int = 1) -> None:
        if value < 0:
            raise ValueError("semaphore initial value must be >= 0")
        super().__init__(value)

    def acquire(self, block: bool = True, timeout: float | None = None) -> bool:
        """Takes a permit, and tells whether there was one, at once or within `timeout`."""
        return _workers.wait(
            lambda: self._change(lambda count: max(count - 1, 0)), timeout if block else 0, is_shared=True
        )

    def release(self) -> None:
        """Gives a permit back."""
        _flush()
        if self._change(lambda count: min(count + 1, self._most)) == self._most:
            raise ValueError("semaphore or lock released too many times")

    def get_value(self) -> int:
        """How many permits are free."""
        return self._change(int)

    def __enter__(self) -> bool:
        return self.acquire()

    def __exit__(self, *exception: object) -> None:
        self.release()


class BoundedSemaphore(Semaphore):
    """A semaphore that never has more permits than at first."""

    def __init__(self, value: int = 1) -> None:
        super().__init__(value)
        self._most = int(value)


class Lock(BoundedSemaphore):
    """A lock, which one process holds at a time."""

    def __init__(self) -> None:
        super().__init__()


class RLock(Lock):
    """A lock that its holder may take again."""

    _holder, _depth = None, 0

    def acquire(self, block: bool = True, timeout: float | None = None) -> bool:
        """Takes the lock, and tells whether it could, at once or within `timeout`."""
        if self._holder != _getpid():
            if not super().acquire(block, timeout):
                return False
            self._holder, self._depth = _getpid(), 0
        self._depth += 1
        return True

    def release(self) -> None:
        """Undoes one `acquire`."""
        if self._holder != _getpid():
            raise AssertionError("attempt to release recursive lock not owned by thread")
        self._depth -= 1
        if not self._depth:
            self._holder = None
            super().release()


class Event(_Counter):
    """A flag that processes can wait for."""

    def __init__(self) -> None:
        super().__init__(0)

    def is_set(self) -> bool:
        """Whether the flag is up."""
        # Only one byte ever changes, so this needs no lock.
        return self._storage.read(0, 1) != b"\0"

    def set(self) -> None:
        """Raises the flag."""
        _flush()
        self._change(lambda _: 1)

    def clear(self) -> None:
        """Lowers the flag."""
        self._change(lambda _: 0)

    def wait(self, timeout: float | None = None) -> bool:
        """Waits for the flag, or so many seconds, and tells whether it is up."""
        return _workers.wait(self.is_set, timeout, is_shared=True)
