"""Special methods, and which operand is asked first."""


class Word:
    def __init__(self, value):
        self.value = value & 0xFFFF

    def __repr__(self):
        return f"{type(self).__name__}({self.value:#06x})"

    def __format__(self, spec):
        return format(self.value, spec)

    def __xor__(self, other):
        return Word(self.value ^ int(other))

    def __rxor__(self, other):
        return "reflected"

    def __sub__(self, other):
        return NotImplemented

    def __rsub__(self, other):
        return "subtracted"

    def __ilshift__(self, count):
        self.value = (self.value << count | self.value >> 16 - count) & 0xFFFF
        return self

    def __invert__(self):
        return Word(~self.value)

    def __index__(self):
        return self.value

    def __eq__(self, other):
        return isinstance(other, Word) and self.value == other.value

    def __lt__(self, other):
        return self.value < other.value

    def __hash__(self):
        return hash(self.value)

    def __bool__(self):
        return self.value != 0

    def __getitem__(self, bit):
        if bit >= 4:
            raise IndexError(bit)
        return self.value >> bit & 1

    def __call__(self, *masks, shift=0):
        return [self.value >> shift & mask for mask in masks]


class Traced(Word):
    def __rxor__(self, other):
        return "subclass first"

    def __gt__(self, other):
        return "subclass compares"


class Plain(Word):
    pass


word = alias = Word(0x8001)
word <<= 4
print(alias, ~word, word ^ 1, 1 ^ word, word ^ Traced(1), word ^ Plain(1), word < Traced(0), 1 - word)
try:
    word - word
except TypeError as error:
    print(error)
word ^= 0xFF
print(word, alias, f"{word:08b}", hex(word), "abc"[Word(1)], list(word), 1 in word, word(1, 6, shift=1))
print(sorted([Word(3), Word(1)]), max(Word(3), Word(9)), len({Word(1), Word(1)}), Word(1) != Word(1), Word(0) or "zero")

row = copy = [1]
row += [2]
row = row + [3]
text = kept = "a"
text += "b"
grid = [[0]] * 2
grid[0] += [1]
print(row, copy, text, kept, grid)
print(-7 // 2, -7 % 3, 7 / 2, 2**-1, 1 << 70, -(1 << 70) >> 68, ~5 & 0xFF, pow(3, -1, 7), divmod(-9, 4), True + True)
