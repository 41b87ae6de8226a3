# Ranks of random matrices over GF(2), with rows as long integers and as lists.
import random


def rank_of_integers(rows):
    pivots = {}
    for row in rows:
        while row:
            top = row.bit_length()
            if top not in pivots:
                pivots[top] = row
                break
            row ^= pivots[top]
    return len(pivots)


def rank_of_lists(m):
    rank = 0
    for column in range(len(m[0])):
        pivot = next((r for r in range(rank, len(m)) if m[r][column]), None)
        if pivot is None:
            continue
        m[rank], m[pivot] = m[pivot], m[rank]
        for r, row in enumerate(m):
            if r != rank and row[column] == 1:
                m[r] = [x ^ y for x, y in zip(row, m[rank])]
        rank += 1
    return rank


random.seed(3)
print([rank_of_integers(random.getrandbits(400) for _ in range(400)) for _ in range(60)])
print([rank_of_lists([[random.randint(0, 1) for _ in range(120)] for _ in range(120)]) for _ in range(10)])
