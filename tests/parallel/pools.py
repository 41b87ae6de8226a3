"""What CPython's pools do too."""

import multiprocessing as mp
import os
import random
import time
from concurrent import futures
from concurrent.futures.process import BrokenProcessPool

seen, level = [], 1
gate, arrivals = mp.Event(), mp.Semaphore(0)


def raises(kind, work, *args, **kwargs):
    try:
        work(*args, **kwargs)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def meet(item):
    seen.append(item)
    arrivals.release()
    gate.wait()
    return os.getpid(), level, random.getrandbits(64)


def state(_=None):
    return os.getpid(), list(seen)


def inverse(x):
    return 1 / x


def prepare(mark):
    seen.append(mark)


random.seed(1)
with mp.Pool(2) as pool:
    level = 2
    result = pool.map_async(meet, range(2), 1)
    assert arrivals.acquire() and arrivals.acquire() and not result.ready()
    raises(mp.TimeoutError, result.get, 0.01)
    raises(ValueError, result.successful)
    assert len(mp.active_children()) == 2
    gate.set()
    numbers, levels, draws = map(set, zip(*result.get()))
    assert len(numbers - {os.getpid()}) == len(draws) == 2 and levels == {1} and seen == []
    number, remembered = pool.apply(state)
    assert number in numbers and len(remembered) == 1

    for size in None, 1, 7, 1000:
        assert pool.map(abs, range(-50, 0), size) == list(range(50, 0, -1))
        assert pool.starmap(pow, [(2, n) for n in range(99)], size) == [1 << n for n in range(99)]
        assert list(pool.imap(str, iter(range(50)), size or 2)) == list(map(str, range(50)))
        assert sorted(pool.imap_unordered(abs, range(50), size or 2)) == list(range(50))
    assert pool.map(abs, []) == list(pool.imap(abs, [])) == []
    assert pool.apply(int, ["ff"], {"base": 16}) == 255
    assert pool.map(bytes.upper, [b"ab" * 10**6] * 3) == [b"AB" * 10**6] * 3
    assert list(pool.imap(str, pool.imap(abs, [-1, -2, -3]))) == ["1", "2", "3"]

    assert "in inverse" in str(raises(ZeroDivisionError, pool.map, inverse, [1, 0, 2]).__cause__)
    values = pool.imap(inverse, [1, 0, 2])
    assert next(values) == 1 and raises(ZeroDivisionError, next, values) and next(values) == 0.5

    # Nothing here waits on the pool.
    good, bad = [], []
    for x in range(20):
        pool.apply_async(inverse, [x], callback=good.append, error_callback=bad.append)
    while len(good) < 10:
        time.sleep(0.01)
    while len(good) + len(bad) < 20:
        pass
    assert sorted(good) == [1 / x for x in range(19, 0, -1)] and type(bad[0]) is ZeroDivisionError
    # Results come in while further tasks are submitted.
    results = [pool.apply_async(abs, [-n]) for n in range(3000)]
    assert [result.get() for result in results] == list(range(3000))
raises(ValueError, pool.map, abs, [1])
assert mp.active_children() == []

pool = mp.Pool(2, prepare, ["ready"], maxtasksperchild=2)
result = pool.map_async(state, range(12), 1)
raises(ValueError, pool.join)
pool.close()
pool.join()
numbers = [number for number, _ in result.get(0)]
assert max(map(numbers.count, numbers)) == 2 and all(marks == ["ready"] for _, marks in result.get())
assert mp.active_children() == []



def produce(out):
    gate.wait()
    out.put(os.getpid())


gate.clear()
products = mp.Queue()
pool = mp.Pool(2, produce, [products])
pool.close()
gate.set()
assert products.get() != products.get()
pool.join()

failures = []
pool = mp.Pool(2)
pool.apply_async(time.sleep, [999], error_callback=failures.append)
pool.apply_async(int, callback=lambda _: pool.terminate()).wait()
while mp.active_children():
    time.sleep(0.01)
assert failures == []

gate.clear()
with futures.ProcessPoolExecutor(2) as workers:
    slow, failing = workers.submit(meet, 0), workers.submit(inverse, 0)
    assert futures.wait([slow, failing], return_when=futures.FIRST_EXCEPTION) == ({failing}, {slow})
    assert type(failing.exception()) is ZeroDivisionError and slow.running() and not slow.cancel()
    raises(TimeoutError, slow.result, 0.01)
    raises(TimeoutError, list, futures.as_completed([slow, failing], 0.01))
    assert list(workers.map(pow, range(9), [2] * 9, chunksize=4)) == [n * n for n in range(9)]
    later = [workers.submit(meet, n) for n in range(9)]
    assert later[-1].cancel()
    raises(futures.CancelledError, later[-1].result)
    order = futures.as_completed([slow, failing])
    assert next(order) is failing
    gate.set()
    assert list(order) == [slow]
assert all(future.done() for future in later) and mp.active_children() == []

with futures.ProcessPoolExecutor(2) as workers:
    endless = workers.submit(time.sleep, 999)
    raises(BrokenProcessPool, workers.submit(os._exit, 1).result)
    raises(BrokenProcessPool, endless.result)
    raises(BrokenProcessPool, workers.submit, abs, 1)
print("ok")
