# The lightest differential trails of a 16-bit SPN, by a best-first search with a heap and a cache.
import heapq
import math
from functools import lru_cache
from itertools import product

S = [14, 4, 13, 1, 2, 15, 11, 8, 3, 10, 6, 12, 5, 9, 0, 7]
ROWS = [[] for _ in range(16)]
for a, b in product(range(16), repeat=2):
    if count := sum(1 for x in range(16) if S[x] ^ S[x ^ a] == b):
        ROWS[a].append((b, -math.log2(count / 16)))


@lru_cache(maxsize=None)
def spread(x):
    return sum(1 << (i % 4 * 4 + i // 4) for i in range(16) if x >> i & 1)


def successors(difference):
    for choice in product(*(ROWS[difference >> s & 15] for s in (0, 4, 8, 12))):
        yield spread(sum(b << 4 * i for i, (b, _) in enumerate(choice))), sum(w for _, w in choice)


def lightest(rounds):
    queue = [(0.0, 0, d << s) for s in (0, 4, 8, 12) for d in range(1, 16)]
    done = set()
    while True:
        weight, depth, difference = heapq.heappop(queue)
        if depth == rounds:
            return round(weight, 3)
        if (depth, difference) not in done:
            done.add((depth, difference))
            for following, cost in successors(difference):
                heapq.heappush(queue, (weight + cost, depth + 1, following))


print([lightest(r) for r in range(1, 5)])
