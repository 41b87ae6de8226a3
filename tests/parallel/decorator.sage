"""Sage's `@parallel`."""

import os, signal
from multiprocessing import active_children

seen = []

@parallel(ncpus=2)
def work(kind, other=None):
    seen.append(kind)
    if kind == 'exit': os._exit(3)
    if kind == 'crash': os.kill(os.getpid(), signal.SIGKILL)
    if kind == 'raise': raise KeyError(other)
    if kind == 'endless': sleep(999)
    return len(seen), other

assert sorted(work(['a', ('b', 1/2), {'kind': 'c'}, 'exit', 'crash']), key=str) == [
    ((('a',), {}), (1, None)), ((('b', 1/2), {}), (1, 1/2)), ((('crash',), {}), 'NO DATA'), ((('exit',), {}), 'NO DATA'),
    (((), {'kind': 'c'}), (1, None))]
try:
    list(work(['endless', ('raise', 5)]))
    assert False
except KeyError as error:
    assert error.args == (5,) and active_children() == []
values = work(['endless', 'a'])
assert next(values)[0] == (('a',), {})
values.close()
assert active_children() == seen == [] and work('here') == (1, None)
assert list(parallel(timeout=0.1)(sleep)([999])) == [(((999,), {}), 'NO DATA (timed out)')]

def draws(**options):
    draw = parallel(2, **options)(lambda n: (randint(0, 10^6), GF(2^64).random_element()))
    return [value for _, value in sorted(draw([1, 2, 3]), key=lambda pair: pair[0][0])]

assert all(len(set(column)) == 3 for column in zip(*draws()))
set_random_seed(1)
assert len(set(draws())) == 1 and draws()[0][0] == randint(0, 10^6) == 869691
with seed(1): first = draws(reseed_rng=True)
with seed(1): assert draws(reseed_rng=True) == first and len(set(first)) == 3

# The parent has used its threads, and the workers need their own.
A = random_matrix(GF(2), 3000)
square = A * A
B = BooleanPolynomialRing(24, 'x')
system = [sum(B.gens()[i:i + 2]) + B.gen(0) * B.gen(i) for i in range(23)]
def compute(depth):
    found = len(list(iter_solutions(system, solver='enumerate')))
    return A * A == square and (depth == 0 or fork(compute)(depth - 1) == found) and found
assert fork(compute)(1) == compute(0) > 0
print('ok')
