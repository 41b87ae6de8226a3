"""A function that runs in a forked process."""

import os as _os
import sys as _sys
from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable

import _workers
from _forking import _links, _living
from _messages import enrol as _enrol


class ProcessError(Exception):
    """The base of the errors of `multiprocessing`."""


class TimeoutError(ProcessError):
    """A result has not come in the time given."""


class Process:
    """Calls `target(*args, **kwargs)`, or a subclass's `run`, in a copy of this process.

    sbx: from multiprocessing import Process; child = Process(target=exit, args=[3])
    sbx: child.start(); child.join(); child.exitcode
    3
    """

    def __init__(
        self,
        group: None = None,
        target: _Callable | None = None,
        name: str | None = None,
        args: _Iterable = (),
        kwargs: dict | None = None,
        *,
        daemon: bool | None = None,
    ) -> None:
        if group is not None:
            raise AssertionError("group argument must be None for now")
        _current._child_count += 1
        self._identity = (*_current._identity, _current._child_count)
        self._target, self._args, self._kwargs = target, tuple(args), dict(kwargs or {})
        self.name = name or f"{type(self).__name__}-{':'.join(map(str, self._identity))}"
        self.daemon = _current.daemon if daemon is None else daemon

    _worker = _link = _parent = None
    _child_count, _is_closed = 0, False

    @classmethod
    def _for_worker(cls, title: str) -> "Process":
        process = cls(daemon=True)
        process.name = process.name.replace("Process", title)
        return process

    def _become_current(self) -> None:
        global _current
        _current._pid = _os.getppid()
        self._parent, _current = _current, self

    def _require(self, has_started: bool, action: str) -> None:
        if self._is_closed:
            raise ValueError("process object is closed")
        if (self._worker is not None) != has_started:
            raise AssertionError(
                f"can only {action} a started process" if has_started else "cannot start a process twice"
            )

    def run(self) -> None:
        """What the process does. A subclass may replace it."""
        if self._target is not None:
            self._target(*self._args, **self._kwargs)

    def _live(self) -> int:
        self._become_current()
        try:
            self.run()
        except SystemExit as error:
            status = error.args[0] if error.args else None
            if status is None or hasattr(status, "__index__") or isinstance(status, int):
                return int(status or 0) & 255
            print(status, file=_sys.stderr)
            return 1
        except BaseException:  # noqa: BLE001
            _workers.report(f"Process {self.name}:")
            return 1
        return 0

    def start(self) -> None:
        """Forks the process."""
        self._require(False, "start")
        _forget_ended()
        _enrol(self._target or self.run)
        self._link, far_end = _links()
        self._worker = _workers.exclusively(_workers.start, self._live, self.name)
        far_end.close()
        _workers.processes.append(self)
        self._target, self._args, self._kwargs = None, (), {}

    def join(self, timeout: float | None = None) -> None:
        """Waits until the process has ended, or so many seconds."""
        self._require(True, "join")
        if self._worker.status() is None and self.pid not in [worker.pid() for worker in _living()]:
            raise AssertionError("can only join a child process")
        seconds = float("inf") if timeout is None else timeout
        _workers.wait(lambda: self._worker.status() is not None, seconds, is_shared=True)
        _workers.relay()

    def is_alive(self) -> bool:
        """Whether the process has started and not yet ended."""
        if self._is_closed:
            raise ValueError("process object is closed")
        return self is _current or self._worker is not None and self._worker.status() is None

    def terminate(self) -> None:
        """Sends the process `SIGTERM`."""
        self._require(True, "terminate")
        self._worker.terminate()

    def kill(self) -> None:
        """Kills the process, and those that it has started."""
        self._require(True, "kill")
        self._worker.kill()

    def close(self) -> None:
        """Lets go of a process that has ended."""
        if not self._is_closed and self.is_alive():
            raise ValueError(
                "Cannot close a process while it is still running. You should first call join() or terminate()."
            )
        _forget_ended()
        self._is_closed, self._link = True, None

    @property
    def exitcode(self) -> int | None:
        """The exit status, minus the signal that ended the process, or None until it has ended."""
        return self._worker and self._worker.status()

    _pid = None

    @property
    def pid(self) -> int | None:
        """The process's number, once it has started."""
        return _os.getpid() if self is _current else self._worker.pid() if self._worker else self._pid

    ident = pid

    @property
    def sentinel(self) -> int:
        """For `multiprocessing.connection.wait`: it is ready once the process has ended."""
        if self._link is None:
            raise ValueError("process not started")
        return self._link.fileno()

    def __repr__(self) -> str:
        state = "closed" if self._is_closed else "started" if self.is_alive() else "initial"
        if state == "initial" and self._worker:
            state = f"stopped exitcode={self.exitcode}"
        number = f" pid={self.pid}" if self._worker else ""
        return f"<{type(self).__name__} name={self.name!r}{number} {state}{' daemon' if self.daemon else ''}>"


def _described(name: str, worker: object = None) -> Process:
    process = object.__new__(Process)
    process.name, process.daemon, process._identity, process._worker = name, worker is not None, (), worker
    return process


_current = _described("MainProcess")


def current_process() -> Process:
    """The process that calls this."""
    return _current


def parent_process() -> Process | None:
    """The process that has started this one, or None in the main process."""
    return _current._parent


def _forget_ended() -> None:
    _workers.processes[:] = [process for process in _workers.processes if process.exitcode is None]


def active_children() -> list[Process]:
    """The processes that this one has started and that still run, with the workers of its pools."""
    _forget_ended()
    known = {process.pid for process in _workers.processes}
    return _workers.processes + [_described(worker.name(), worker) for worker in _living() if worker.pid() not in known]
