# Loops and folds that the compiler writes out, also where their builtins have been replaced.
def attempt(work):
    try:
        print(work())
    except Exception as error:
        # Python words one error in two ways.
        print(type(error).__name__, str(error).replace("bytes must", "byte must"))


def folds(items, k):
    scale = k + 1
    yield max(v * scale for v in items if v != k)
    yield min((v % 3, -v) for v in items)
    yield set(v // scale for v in items), bytes(v + k for v in items), bytearray(v for v in items)
    yield "-".join(str(v * k) for v in items), b"".join(bytes([v]) for v in items)


for items in [3, 1, 4, 1, 5], [2], [], [300, 1]:
    attempt(lambda: list(folds(items, 2)))
print(max(v for v in (1, 1.0, True)), min(v for v in (2.0, 2)))


def loops():
    yield [(a, b, c) for a, b, c in zip("xyz", range(5, 0, -2), iter([7, 8]))]
    yield [(i, c) for i, c in enumerate("aé€", 3)], [v for v in range(2**63 - 2, 2**63 + 1)]
    yield [v for v in range(-(2**63), 2**63, 2**63 - 1)], [v for v in {3, 1, 2}], [v for v in range(True)]


print(list(loops()))
attempt(lambda: [v for v in range(1, 5, 0)])
attempt(lambda: [v for v in range(1.5)])
attempt(lambda: [a for a, b in zip([1], 2)])
members = {1, 2}
attempt(lambda: [members.add(v + 5) for v in members])


def late():
    fixed, changed = 10, 1
    first, second = max(v * fixed for v in (1, 2)), max(v * changed for v in (1, 2))
    early = max(v * unset for v in (1, 2))
    changed = unset = 7
    return list(first), list(second), list(early)


def max(items):
    return items


def zip(*columns):
    return [[len(columns)] * len(columns)]


def range(*bounds):
    return bounds


print(late(), [a + b for a, b in zip(1, 2)], [v for v in range(4, 9)])
