"""Values go to a worker and come back whole."""

import enum, math, operator, random as python_random
from collections import Counter, defaultdict, deque, namedtuple
from dataclasses import dataclass
from functools import lru_cache, partial
from multiprocessing import Pool

Pair = namedtuple('Couple', 'left right')
Colour = enum.Enum('Colour', 'RED GREEN')

@dataclass(frozen=True)
class Trail:
    weight: int
    masks: tuple

class Row(list):
    def total(self): return sum(self)
    @classmethod
    def of(cls, item): return cls([item])

class Refusal(ValueError):
    def __init__(self, round, mask):
        super().__init__(f'{round}: {mask}')
        self.mask = mask

class Stateful:
    def __init__(self, items): self.items, self.rule = items, lambda: 0
    def __getstate__(self): return {'items': self.items}
    def __setstate__(self, state): self.items, self.size = state['items'], len(state['items'])

class Reduced:
    def __init__(self, items): self.items, self.size = items, len(items)
    def __reduce__(self): return Reduced, (self.items + [0],)

class Unique(UniqueRepresentation):
    def __init__(self, order): self.order = order

@lru_cache
def same(value): return value
def identity(value): return value
def refuse(mask): raise Refusal(3, mask)

F.<a> = GF(2^8)
B.<x, y> = BooleanPolynomialRing()
R.<u, v> = GF(7)[]
with Pool(2) as pool:
    echo = lambda value: pool.apply(identity, [value])
    for element in a^77, x*y + 1, u^2 + 3*v, 2/3, Zmod(12)(5), vector(F, [a, 1]), matrix(GF(2), 2, 2, 1), RealField(200)(1/3):
        assert echo(element) == element and echo(element).parent() == element.parent(), element
    assert echo(a).parent() is F and echo(x).parent() is B
    for value in (2^200, int(1), 1.5, SBox(1, 0, 3, 2), Pair(1, [a]), {Trail(2, (1, 2)): {Trail(3, ())}}, Row([1]),
                  Counter('aab'), deque([1], 3), defaultdict(Row, k=Row()), slice(1, 2), factor(12), Permutation([2, 1]),
                  B.ideal(x + 1), Sequence([x, y])):
        assert echo(value) == value and type(echo(value)) is type(value), value
    for value in Row, Row.total, identity, same, Colour.GREEN, Unique(4), int, math.gcd, factor, Counter, ..., F, math:
        assert echo(value) is value, value

    loop = Row()
    loop.append(loop); loop.again = loop
    copied = echo(loop)
    assert copied is not loop and copied[0] is copied.again is copied
    assert echo(Stateful([1, 2])).size == 2 and echo(Reduced([1])).size == 3
    generator = python_random.Random(int(5))
    assert echo(generator).random() == generator.random()
    assert pool.map(partial(pow, exp=2), [a]) == [a^2] and pool.apply(Row([1, 2]).total) == 3
    assert pool.map(Row.of, [1]) == [[1]] and pool.map(operator.itemgetter(1), ['ab']) == ['b']
    assert pool.map(SBox(1, 0), [0, 1]) == [1, 0] and pool.apply((x + y).degree) == 1
    try:
        pool.apply(refuse, [a])
        assert False
    except Refusal as error:
        assert (str(error), error.mask) == ('3: a', a)
print('ok')
