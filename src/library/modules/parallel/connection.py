"""Connections between two processes."""

from collections.abc import Iterable as _Iterable

import _workers
from _forking import _links
from _messages import Courier as _Courier


class Connection:
    """One end of a `Pipe`."""

    def __init__(self, link: object, readable: bool = True, writable: bool = True) -> None:
        self._link, self.readable, self.writable, self.closed = link, readable, writable, False

    def fileno(self) -> int:
        """The number of its file."""
        return self._link.fileno()

    def send_bytes(self, buf: bytes, offset: int = 0, size: int | None = None) -> None:
        """Sends bytes as one message. A large one waits for its reader."""
        if not self.writable:
            raise OSError("connection is read-only")
        _workers.send(self._link, bytes(buf)[offset:][:size])

    def _require_readable(self) -> None:
        if not self.readable:
            raise OSError("connection is write-only")

    def recv_bytes(self, maxlength: int | None = None) -> bytes:
        """Waits for the next message. Raises `EOFError` once every process has closed the other end."""
        self._require_readable()
        message = _workers.receive(self._link)
        if maxlength is not None and len(message) > maxlength:
            raise OSError("bad message length")
        return message

    def send(self, obj: object) -> None:
        """Sends a copy of a value."""
        self.send_bytes(_Courier({}).pack(obj))

    def recv(self) -> object:
        """Waits for the next value."""
        return _Courier({}).unpack(self.recv_bytes())

    def poll(self, timeout: float | None = 0.0) -> bool:
        """Whether there is something to receive, within so many seconds."""
        self._require_readable()
        return bool(wait([self], timeout))

    def close(self) -> None:
        """Closes this process's copy of the end."""
        self.closed = True
        self._link.close()

    def __enter__(self) -> "Connection":  # noqa: PYI034
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def Pipe(duplex: bool = True) -> tuple[Connection, Connection]:
    """Two connected ends. Unless it is `duplex`, the first only receives and the second only sends."""
    one, other = _links()
    return Connection(one, writable=duplex), Connection(other, readable=duplex)


def wait(object_list: _Iterable, timeout: float | None = None) -> list:
    """Those of these connections and sentinels that are ready, as soon as one is."""
    items = list(object_list)
    ready = _workers.await_input([item.fileno() if hasattr(item, "fileno") else item for item in items], timeout)
    return [item for item, is_ready in zip(items, ready) if is_ready]
