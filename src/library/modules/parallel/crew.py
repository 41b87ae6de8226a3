"""The workers behind a pool or an executor, and their tasks. A worker has one task at a time."""

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from os import getpid

import _outcomes as outcomes
import _workers as workers
from _forking import _links
from _messages import Courier, enrol, enrolled_count
from _outcomes import RAISED, RETURNED, STRANDED, UNPREPARED

APPLY, MAP, STARMAP = range(3)
_DISMISSAL = b""


def perform(form: int, function: Callable, arguments: object) -> object:
    if form == APPLY:
        return function(*arguments[0], **arguments[1])
    return [function(item) for item in arguments] if form == MAP else [function(*item) for item in arguments]


def chunks(items: Iterable, size: int) -> Iterator[list]:
    items = iter(items)
    while chunk := list(islice(items, size)):
        yield chunk


class Job:
    """The tasks of one submission. `deliver` gets the number of each, whether it has succeeded, and its outcome."""

    def __init__(
        self, form: int, function: Callable, parts: Iterable, deliver: Callable, is_lazy: bool = False
    ) -> None:
        self.form, self.function, self.deliver = form, function, deliver
        self.courier = Courier({}, is_host=True)
        self.count, self.is_feeding, self.stranding = 0, False, None
        self.may_begin = self.on_exhaustion = None
        # Packing takes the arguments as they are at this moment.
        self.parts = iter(parts) if is_lazy else None
        self.tasks = deque() if is_lazy else deque(Task(self, part) for part in parts)

    def feed(self) -> None:
        """Makes the next task of a lazy job. The script's iterator may itself wait for a pool."""
        self.is_feeding = True
        try:
            self.tasks.append(Task(self, next(self.parts)))
        except BaseException as error:
            self.parts = None
            if not isinstance(error, StopIteration):
                self.count += 1
                self.deliver(self.count - 1, False, error)
            self.on_exhaustion(self.count)
            if not isinstance(error, Exception):
                raise
        finally:
            self.is_feeding = False


class Task:
    def __init__(self, job: Job, arguments: object) -> None:
        courier, call = job.courier, (job.form, job.function, arguments)
        try:
            self.message, self.whole = courier.pack(call), None
        except MemoryError:
            raise
        except Exception:  # noqa: BLE001
            # A value's own hook has refused. A new worker inherits the call as it stands.
            self.whole = lambda: call
            self.message = courier.pack(self.whole)
        self.job, self.number, self.is_repeated = job, job.count, False
        self.enrolled_needed, self.guests_needed = courier.enrolled_needed, len(courier.guests)
        job.count += 1

    def end(self, is_success: bool, value: object) -> None:
        self.job.deliver(self.number, is_success, value)


def _run(courier: Courier, message: bytes) -> object:
    call = courier.unpack(message)
    return perform(*(call() if callable(call) else call))


def _work(link: object, courier: Courier, prepare: Callable | None) -> int:
    kind, failure = outcomes.attempt(prepare) if prepare else (RETURNED, None)
    try:
        while (message := workers.receive(link)) != _DISMISSAL:
            outcome = outcomes.attempt(lambda: _run(courier, message)) if kind == RETURNED else (UNPREPARED, failure)
            workers.send(link, outcomes.pack(courier, *outcome))
            del outcome
    except (KeyboardInterrupt, EOFError, BrokenPipeError):
        # Ctrl-C reaches idle workers too. Another takes the place of this one when it is needed.
        pass
    return 0


class Member:
    """A worker, with what it has inherited."""

    def __init__(self, crew: "Crew", guests: dict[int, object]) -> None:
        from multiprocessing.process import Process

        self.link, far_end = _links()
        self.file, self.task, self.done = self.link.fileno(), None, 0
        self.guests, self.guest_count, self.enrolled = guests, len(guests), enrolled_count()
        self.courier = Courier(guests)
        identity = Process._for_worker(crew.title)

        def work() -> int:
            self.link.close()
            identity._become_current()
            return _work(far_end, self.courier, crew.prepare)

        self.process = workers.start(work, identity.name, crew.size)
        far_end.close()

    def suits(self, task: Task) -> bool:
        has_guests = self.guests is task.job.courier.guests and self.guest_count >= task.guests_needed
        return self.enrolled >= task.enrolled_needed and (has_guests or not task.guests_needed)


class Crew:
    """A subclass says what becomes of a task whose worker is lost, or was not prepared."""

    title = "ForkPoolWorker"
    # Whether the end of the program waits for its tasks.
    is_awaited = False

    def __init__(self, size: int, initializer: Callable | None, initargs: Iterable, task_limit: int | None) -> None:
        self.size, self.task_limit = int(size), task_limit
        self.prepare = initializer and (lambda: initializer(*initargs))
        self.is_closed = self.is_aborted = self.is_prepared_here = False
        self._reset()

    def _reset(self) -> None:
        self.owner, self.jobs, self.idle = getpid(), deque(), deque()
        self.busy: dict[int, Member] = {}

    def lose(self, task: Task, status: int) -> None:
        raise NotImplementedError

    def refuse(self, task: Task, error: BaseException) -> None:
        task.end(False, error)

    def fill(self) -> None:
        enrol(self.prepare)
        while len(self.idle) + len(self.busy) < self.size:
            self.idle.append(Member(self, {}))
        # An initializer may do all of a worker's work. An empty task keeps the worker busy until that has ended.
        for member in list(self.idle) if self.prepare else ():
            member.done -= 1
            self._begin(Job(APPLY, int, [((), {})], lambda *outcome: None).tasks[0])
        self.resume()

    def has_work(self) -> bool:
        return self in workers.busy_crews

    def add(self, job: Job) -> None:
        workers.exclusively(self._add, job)
        # A guest is taken as it is at the fork, so that must come before the script goes on and changes it.
        if job.courier.has_guests or job.parts is not None and not job.count:
            wanted = min(job.count or 1, self.size)
            workers.wait(lambda: not self._lacks_workers(job, wanted))

    def _lacks_workers(self, job: Job, wanted: int) -> bool:
        if not job.count and job.parts is not None:
            job.courier.pack(job.function)
        is_waiting = job.tasks or job.parts is not None and not job.is_feeding
        return job.courier.has_guests and is_waiting and job.count - len(job.tasks) < wanted

    def _add(self, job: Job) -> None:
        if self.owner != getpid():
            self._reset()
        self.jobs.append(job)
        self.resume()

    def resume(self) -> None:
        if not self.has_work():
            workers.busy_crews.append(self)
        self.dispatch()

    def dispatch(self) -> None:
        while self.jobs and len(self.busy) < self.size:
            job = (
                self.jobs[0] if not self.jobs[0].is_feeding else next((j for j in self.jobs if not j.is_feeding), None)
            )
            if job is None:
                return
            if job.tasks:
                task = job.tasks.popleft()
                if job.may_begin is None or job.may_begin(task.number):
                    self._begin(task)
            elif job.parts is not None:
                job.feed()
            else:
                self.jobs.remove(job)
        if not self.jobs and not self.busy and self.has_work():
            workers.busy_crews.remove(self)
            if self.is_closed:
                self.release()

    def _begin(self, task: Task) -> None:
        if task.job.stranding is not None:
            return self._run_here(task)
        member = None
        try:
            member = self._member_for(task)
            member.task, self.busy[member.file] = task, member
            workers.send(member.link, task.message)
        except BaseException as error:  # noqa: BLE001
            # If the worker has died, its link soon says so.
            if member is None or not isinstance(error, BrokenPipeError):
                self._give_up(member, task, error)

    def _give_up(self, member: Member | None, task: Task, error: BaseException) -> None:
        if member is not None:
            self.busy.pop(member.file, None)
            member.process.kill()
        task.end(False, error)
        if not isinstance(error, Exception):
            raise error

    def _member_for(self, task: Task) -> Member:
        for member in list(self.idle):
            if member.process.status() is not None:
                self.idle.remove(member)
            elif member.suits(task):
                self.idle.remove(member)
                return member
        if len(self.idle) + len(self.busy) >= self.size:
            self._dismiss([self.idle.popleft()])
        enrol(task.job.function)
        return Member(self, task.job.courier.guests)

    def _run_here(self, task: Task) -> None:
        def work() -> object:
            if self.prepare and not self.is_prepared_here:
                self.is_prepared_here = True
                self.prepare()
            return _run(task.job.courier, task.message)

        try:
            kind, value = outcomes.attempt_here(work, task.job.stranding)
        except BaseException as error:  # noqa: BLE001
            return self._give_up(None, task, error)
        task.end(kind == RETURNED, value)

    def collect(self, file: int) -> None:
        """Takes what a worker has sent, if it is one of this crew."""
        member = self.busy.get(file)
        if member is None:
            return
        task = member.task
        try:
            message = member.link.receive()
            if message is None:
                return
            workers.relay()
            kind, value = outcomes.unpack(member.courier, message)
            member.task, member.done = None, member.done + 1
            del self.busy[file]
        except EOFError:
            del self.busy[file]
            workers.dismiss([member.process])
            self.lose(task, member.process.status())
        except BaseException as error:  # noqa: BLE001
            self._give_up(member, task, error)
        else:
            self._conclude(member, task, kind, value)
        self.dispatch()

    def _conclude(self, member: Member, task: Task, kind: int, value: object) -> None:
        is_outdated = kind == RAISED and not task.is_repeated and _is_defined_here(value)
        if is_outdated or kind == UNPREPARED or member.done == self.task_limit:
            self._dismiss([member])
        else:
            self.idle.append(member)
        if is_outdated:
            self._dismiss([self.idle.pop() for _ in range(len(self.idle))])
            task.is_repeated = True
            self._begin(task)
        elif kind == STRANDED:
            task.job.stranding = value
            self._run_here(task)
        elif kind == UNPREPARED:
            self.refuse(task, value)
        else:
            task.end(kind == RETURNED, value)

    def _dismiss(self, members: list[Member]) -> None:
        for member in members:
            try:
                member.link.send(_DISMISSAL)
            except OSError:
                pass
        workers.dismiss([member.process for member in members])

    def release(self) -> None:
        """Lets the idle workers go."""
        idle, self.idle = self.idle, deque()
        if self.owner == getpid():
            self._dismiss(list(idle))

    def close(self) -> None:
        """The workers go once the work is done."""
        self.is_closed = True
        if not self.has_work():
            self.release()

    def join(self) -> None:
        workers.wait(lambda: not self.has_work())

    def halt(self, job: Job | None = None) -> list[Task]:
        """Ends the workers of a job, or of all jobs, and gives the tasks that they had."""
        members = [member for member in self.busy.values() if job is None or member.task.job is job]
        for member in members:
            del self.busy[member.file]
        if job is None and self.has_work():
            workers.busy_crews.remove(self)
        workers.end([member.process for member in members])
        return [member.task for member in members]

    def abandon(self, job: Job) -> None:
        job.tasks.clear()
        job.parts = None
        self.halt(job)
        self.dispatch()

    def suspend(self) -> None:
        """Ends all workers, and keeps their tasks for `resume`."""
        self.is_closed = True
        for task in self.halt():
            task.job.tasks.appendleft(task)
            if task.job not in self.jobs:
                self.jobs.appendleft(task.job)
        self.release()

    def abort(self, error: BaseException, tasks: Iterable[Task] = ()) -> None:
        """Ends all workers, and fails these tasks and all others."""
        self.is_aborted = True
        self.suspend()
        jobs, self.jobs = self.jobs, deque()
        for task in [*tasks, *(task for job in jobs for task in job.tasks)]:
            task.end(False, error)
        for job in jobs:
            job.tasks.clear()
            if job.parts is not None:
                job.parts = None
                job.deliver(job.count, False, error)
                job.on_exhaustion(job.count + 1)


def _is_defined_here(error: BaseException) -> bool:
    """Whether a task has missed a variable that the script has set since its worker was forked."""
    return type(error) is NameError and getattr(error, "name", None) in vars(sys.modules["__main__"])
