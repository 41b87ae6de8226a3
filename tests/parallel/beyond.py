"""What CPython refuses, or waits for without end."""

import itertools
import multiprocessing as mp
import os
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.pool import WorkerLostError


def raises(kind, work, *args):
    try:
        work(*args)
    except kind:
        return True
    return False


def early(x):
    return x + set_later


def closures(pool):
    table = [1]

    class Inner:
        def __init__(self, value):
            self.value = value

    def shifted(x):
        return x + table[0], os.getpid()

    for table[0] in 1, 5:
        values, numbers = zip(*pool.map(shifted, range(9)))
        assert values == tuple(range(table[0], table[0] + 9)) and os.getpid() not in numbers
    results = [pool.apply_async(lambda: step) for step in range(9)]  # noqa: B023
    assert [result.get() for result in results] == list(range(9))
    assert pool.map(lambda it: Inner(it.value + 1), [Inner(1)])[0].value == 2
    assert list(itertools.islice(pool.imap(lambda x: -x, itertools.count()), 3)) == [0, -1, -2]


with mp.Pool(2) as pool:
    set_later = 10
    assert pool.map(early, [1, 2, 3]) == [11, 12, 13]

    def late(x):
        return x + 1

    assert pool.map(late, [1]) == [2]
    assert pool.map(sum, [(n for n in range(4))]) == [6]
    found = mp.Queue()
    pool.map(found.put, [1])
    assert found.get() == 1 and raises(RuntimeError, found.get) and raises(TypeError, found.put, lambda: 0)
    assert raises(WorkerLostError, pool.map, os._exit, [1]) and pool.map(late, [2]) == [3]
    closures(pool)

with mp.Pool(2) as pool:
    cut_off = pool.map_async(late, range(99), 1)
assert cut_off.get() == list(range(1, 100)) and mp.active_children() == []

pool = mp.Pool(1)
endless = pool.apply_async(time.sleep, [999])
pool.terminate()
assert raises(WorkerLostError, endless.get)

with mp.Pool(1, int, ["x"]) as pool:
    assert raises(ValueError, pool.apply, int)


def nested(n):
    with ProcessPoolExecutor(2) as workers:
        return sum(workers.map(late, range(n)))


assert mp.Pool(2).map(nested, [3, 4]) == [6, 10] and mp.active_children() == []
print("ok")
