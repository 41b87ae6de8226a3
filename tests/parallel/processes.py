"""What CPython's processes, queues and locks do too."""

import multiprocessing as mp
import os
import queue
import signal
import sys
import time
from multiprocessing.connection import wait


def raises(kind, work, *args):
    try:
        work(*args)
    except kind:
        return True
    return False


def started(target, *args, **options):
    process = mp.Process(target=target, args=args, **options)
    process.start()
    return process


def status(process):
    process.join()
    return process.exitcode


assert [status(started(*call)) for call in [(int,), (sys.exit, 3), (os._exit, 4)]] == [0, 3, 4]
for end, number in (mp.Process.terminate, signal.SIGTERM), (mp.Process.kill, signal.SIGKILL):
    sleeper = started(time.sleep, 999)
    sleeper.join(0.01)
    assert sleeper.is_alive() and sleeper.exitcode is None and mp.active_children() == [sleeper]
    assert raises(AssertionError, sleeper.start)
    end(sleeper)
    assert wait([sleeper.sentinel]) == [sleeper.sentinel] and status(sleeper) == -number


class Squarer(mp.Process):
    def run(self):
        for number in iter(tasks.get, None):
            results.put((number, number * number, bytes(20000)))
            tasks.task_done()


tasks, results = mp.JoinableQueue(4), mp.Queue()
squarers = [Squarer(daemon=True) for _ in range(3)]
for squarer in squarers:
    squarer.start()
for number in range(200):
    tasks.put(number)
tasks.join()
assert sorted(results.get() for _ in range(200)) == [(n, n * n, bytes(20000)) for n in range(200)]
assert results.empty() and raises(queue.Empty, results.get, True, 0.01) and raises(queue.Empty, results.get_nowait)
small = mp.Queue(1)
small.put(1)
assert small.full() and raises(queue.Full, small.put, 2, True, 0.01)


def introduce(out):
    out.put((mp.current_process().name, mp.current_process().pid, mp.parent_process().pid, os.getppid()))


names = mp.SimpleQueue()
child = started(introduce, names, name="child")
assert names.get() == ("child", child.pid, os.getpid(), os.getpid()) and mp.current_process().name == "MainProcess"


def echo(end):
    end.send(end.recv() * 2)


near, far = mp.Pipe()
started(echo, far)
far.close()
assert not near.poll()
near.send([7] * 300000)
assert near.recv() == [7] * 600000 and raises(EOFError, near.recv)
assert raises(OSError, mp.Pipe(False)[0].send, 1)


def count(place):
    go.wait()
    for _ in range(300):
        with total.get_lock():
            total.value += 1
    row[place] = place - 0.5


go, total, row = mp.Event(), mp.Value("i", -1), mp.Array("d", 3)
counters = [started(count, place) for place in range(3)]
assert not go.wait(0.01)
go.set()
assert list(map(status, counters)) == [0] * 3 and total.value == 899 and row[:] == [-0.5, 0.5, 1.5]
lock = mp.Lock()
with lock:
    assert status(started(lambda: sys.exit(int(lock.acquire(timeout=0.01))))) == 0
assert raises(ValueError, lock.release)
print("ok")
