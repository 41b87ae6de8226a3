"""Queues between processes. The messages lie in shared storage, so none waits for a reader or dies with its sender."""

from queue import Empty as _Empty
from queue import Full as _Full

import _workers
from _forking import _flush, _storage
from _messages import Courier as _Courier

_WORD = 8
# Where the first message begins, where the last ends, how many there are, and how many await `task_done`.
_FIELDS = 4
_START = _FIELDS * _WORD
# Less room than this is not worth taking back.
_SLACK = 1 << 20


def _bytes_of(*numbers: int) -> bytes:
    return b"".join([number.to_bytes(_WORD, "little") for number in numbers])


class _Messages:
    """The header is written last, so a process that dies within a change leaves the queue as it was."""

    def __init__(self, maxsize: int = 0) -> None:
        self._storage, self._maxsize, self._is_closed = _storage(), maxsize, False
        self._storage.write(0, _bytes_of(_START, _START, 0, 0))

    def _numbers(self, offset: int = 0, count: int = _FIELDS) -> list[int]:
        data = self._storage.read(offset, count * _WORD)
        return [int.from_bytes(data[start : start + _WORD], "little") for start in range(0, len(data), _WORD)]

    def _header(self) -> list[int]:
        return self._storage.exclusively(self._numbers)

    def _append(self, message: bytes) -> bool:
        head, tail, count, unfinished = self._numbers()
        if 0 < self._maxsize <= count:
            return False
        self._storage.write(tail, _bytes_of(len(message)) + message)
        self._storage.write(0, _bytes_of(head, tail + _WORD + len(message), count + 1, unfinished + 1))
        return True

    def _take(self, taken: list[bytes]) -> bool:
        head, tail, count, unfinished = self._numbers()
        if not count:
            return False
        if head - _START > max(_SLACK, tail - head):
            for offset in range(0, tail - head, _SLACK):
                self._storage.write(
                    _START + offset, self._storage.read(head + offset, min(_SLACK, tail - head - offset))
                )
            head, tail = _START, _START + tail - head
            self._storage.write(0, _bytes_of(head, tail))
            self._storage.resize(tail)
        taken.append(self._storage.read(head + _WORD, self._numbers(head, 1)[0]))
        self._storage.write(0, _bytes_of(head + _WORD + len(taken[0]), tail, count - 1, unfinished))
        return True

    def _retry(self, change: object, argument: object, block: bool, timeout: float | None) -> bool:
        if self._is_closed:
            raise ValueError(f"Queue {self!r} is closed")
        return _workers.wait(
            lambda: self._storage.exclusively(lambda: change(argument)), timeout if block else 0, is_shared=True
        )

    def put(self, obj: object, block: bool = True, timeout: float | None = None) -> None:
        """Adds a copy of a value. If there is no room, at once or within `timeout`, it raises `queue.Full`."""
        message = _Courier({}).pack(obj)
        _flush()
        if not self._retry(self._append, message, block, timeout):
            raise _Full

    def get(self, block: bool = True, timeout: float | None = None) -> object:
        """Takes the oldest value. If there is none, at once or within `timeout`, it raises `queue.Empty`."""
        taken = []
        if not self._retry(self._take, taken, block, timeout):
            raise _Empty
        _workers.relay()
        return _Courier({}).unpack(taken[0])

    def empty(self) -> bool:
        """Whether it holds no value."""
        return not self._header()[2]

    def close(self) -> None:
        """Ends this process's use of it."""
        self._is_closed = True


class SimpleQueue(_Messages):
    """A queue of any length between processes."""

    def __init__(self) -> None:
        super().__init__()


class Queue(_Messages):
    """A queue between processes, of at most `maxsize` values if that is positive.

    sbx: from multiprocessing import Process, Queue; found = Queue()
    sbx: Process(target=found.put, args=[1/2]).start(); found.get()
    1/2
    """

    def qsize(self) -> int:
        """How many values it holds."""
        return self._header()[2]

    def full(self) -> bool:
        """Whether it has no room."""
        return 0 < self._maxsize <= self.qsize()

    def put_nowait(self, obj: object) -> None:
        """`put`, without waiting."""
        self.put(obj, False)

    def get_nowait(self) -> object:
        """`get`, without waiting."""
        return self.get(False)

    def join_thread(self) -> None:
        """Does nothing, because a value is in the queue as soon as `put` returns."""

    cancel_join_thread = join_thread


class JoinableQueue(Queue):
    """A queue that counts the values whose handling has not ended."""

    def _count_down(self) -> None:
        unfinished = self._numbers()[3]
        if not unfinished:
            raise ValueError("task_done() called too many times")
        self._storage.write(3 * _WORD, _bytes_of(unfinished - 1))

    def task_done(self) -> None:
        """Says that a value from `get` has been dealt with."""
        _flush()
        self._storage.exclusively(self._count_down)

    def join(self) -> None:
        """Waits until `task_done` has been called for every value."""
        _workers.wait(lambda: not self._header()[3], is_shared=True)
