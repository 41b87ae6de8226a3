# The parts of the language on which CPython's tuning tells.
load("common.sage")
STEPS = 200000 * SCALE

class Word:
    def __init__(self, value):
        self.value = value
    def __add__(self, other):
        return Word((self.value + other.value) & 0xFFFF)

def operators():
    a, b = Word(1), Word(2)
    for _ in range(STEPS):
        a, b = b, a + b
    return a.value

def slices():
    state = shuffled(288)
    for _ in range(STEPS):
        state = state[-1:] + state[:-1]
    return state[0]

def long_integers():
    state, mask = 3^160, 2^256 - 1
    for _ in range(STEPS):
        state = ((state << 7) ^^ (state >> 3) ^^ state) & mask
    return state

print(timed(f"Script: {STEPS:,} sums of objects of its own class", operators))
print(timed(f"Script: {STEPS:,} rotations of a list of 288, by slices", slices))
print(timed(f"Script: {STEPS:,} rounds on a 256-bit integer", long_integers))
