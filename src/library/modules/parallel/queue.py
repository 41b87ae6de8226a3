"""Queues within one process, and the exceptions of all queues."""

from collections import deque as _deque
from heapq import heappop as _heappop
from heapq import heappush as _heappush


class Empty(Exception):
    """A queue has no value to give."""


class Full(Exception):
    """A queue has no room."""


def _wait(is_done: object, block: bool, timeout: float | None) -> bool:
    """There are no threads, so only a pool's callback or a signal's handler can end the wait."""
    return is_done() or block and __import__("_workers").wait(is_done, timeout)


class Queue:
    """Gives its values in the order in which they came. It holds at most `maxsize`, if that is positive."""

    _kind, _add, _remove = _deque, staticmethod(_deque.append), staticmethod(_deque.popleft)

    def __init__(self, maxsize: int = 0) -> None:
        self.maxsize, self.queue, self.unfinished_tasks = maxsize, self._kind(), 0

    def qsize(self) -> int:
        """How many values it holds."""
        return len(self.queue)

    def empty(self) -> bool:
        """Whether it holds no value."""
        return not self.queue

    def full(self) -> bool:
        """Whether it has no room."""
        return 0 < self.maxsize <= len(self.queue)

    def put(self, item: object, block: bool = True, timeout: float | None = None) -> None:
        """Adds a value. If there is no room, at once or within `timeout`, it raises `Full`."""
        if self.full() and not _wait(lambda: not self.full(), block, timeout):
            raise Full
        self._add(self.queue, item)
        self.unfinished_tasks += 1

    def get(self, block: bool = True, timeout: float | None = None) -> object:
        """Takes the next value. If there is none, at once or within `timeout`, it raises `Empty`."""
        if not self.queue and not _wait(self.qsize, block, timeout):
            raise Empty
        return self._remove(self.queue)

    def put_nowait(self, item: object) -> None:
        """`put`, without waiting."""
        self.put(item, False)

    def get_nowait(self) -> object:
        """`get`, without waiting."""
        return self.get(False)

    def task_done(self) -> None:
        """Says that a value from `get` has been dealt with."""
        if not self.unfinished_tasks:
            raise ValueError("task_done() called too many times")
        self.unfinished_tasks -= 1

    def join(self) -> None:
        """Waits until `task_done` has been called for every value."""
        _wait(lambda: not self.unfinished_tasks, True, None)


SimpleQueue = Queue


class LifoQueue(Queue):
    """Gives its latest value first."""

    _kind, _add, _remove = list, staticmethod(list.append), staticmethod(list.pop)


class PriorityQueue(Queue):
    """Gives its least value first."""

    _kind, _add, _remove = list, staticmethod(_heappush), staticmethod(_heappop)
