"""Writes random programs to the current folder: programs.py SEED COUNT py|sage

Each must do the same as machine code and as instructions. It is a loop whose types are steady at first, so that it
is compiled, and then change, overflow or raise.
"""

import random
import sys

SEED, COUNT, IS_SAGE = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3] == "sage"
XOR = "^^" if IS_SAGE else "^"
rng = random.Random(SEED)
pick, chance = rng.choice, lambda p: rng.random() < p

PRELUDE = f"""
import math, traceback
from collections import Counter, defaultdict
def shown(v, depth=0):
    if depth > 3: return '...'
    if isinstance(v, dict): return [(shown(k, depth + 1), shown(x, depth + 1)) for k, x in v.items()]
    if isinstance(v, (list, tuple)): return type(v).__name__, [shown(x, depth + 1) for x in v]
    if isinstance(v, Box): return type(v).__name__, shown(v.v, depth + 1), shown(getattr(v, 'w', 0), depth + 1)
    return type(v).__name__, repr(v)
def told(e): return type(e).__name__, str(e), [(f[2], f[1]) for f in traceback.extract_tb(e.__traceback__)]
def tame(v): return v % (2**200 + 235) if isinstance(v, WHOLE) and abs(v) > 2**200 else v
class Box:
    unit = 3
    def __init__(self, v, w=None):
        self.v = v
        if w is not None: self.w = w
    def __add__(self, other):
        if not isinstance(other, Box): return NotImplemented
        return Box(tame(self.v + other.v))
    def __radd__(self, other): return other {XOR} 1
    def __neg__(self): return Box(-self.v)
    def __lt__(self, other): return self.v < other.v if self.v != 7 else NotImplemented
    def __gt__(self, other): return 2
    def __eq__(self, other): return isinstance(other, Box) and self.v == other.v
    def __getitem__(self, i): return self.v >> (i & 3)
    def __setitem__(self, i, v): self.w = v
    def __call__(self, x, y=2): return x * y & 0xFFFF
    def step(self, k=1):
        self.v = self.v * 3 + k & 0xFFFFFFFFFFFFFFFF
        return self
    @property
    def half(self): return self.v // 2
    @staticmethod
    def fixed(x): return x + 1
    @classmethod
    def of(cls, v): return cls(v * cls.unit)
    def twin(self, k): return type(self)(k + 1)
class Crate(Box):
    def __init__(self, v): self.w = 1; super().__init__(v)
    def step(self, k=1): return Box(k)
    def twin(self, k): return super().twin(picky(k)) if k & 3 else super().of(k)
def rol(x, n, w=64): return (x << n | x >> w - n) & (1 << w) - 1
def split(x): return x >> 4, x & 15
def choose(c, x, y):
    if c: return x
    return y
def first_odd(items):
    for i, v in enumerate(items):
        if v & 1: return i
    return -1
def picky(x):
    if x % 23 == 22: raise ValueError(x)
    return x
def careful(x):
    try: return picky(x)
    except ValueError: return -x
    finally: LOG[0] += 1
def meddle(x):
    global G, TABLE
    if x % 19 == 18: G, TABLE = G + 1, TABLE[1:] + TABLE[:1]
    return x
def down(n, x): return x if n <= 0 else down(n - 1, x {XOR} n) + 1
def adder(k):
    def add(x):
        nonlocal k
        k += 1
        return x + k
    return add
def walk(items, k):
    for v in items:
        for j in range(k):
            if v & 1 or j: yield v + j
def rest(*items, **named): return len(items) + len(named)
"""
if IS_SAGE:
    PRELUDE += """
WHOLE = (int, Integer); K.<w> = GF(2^4); ELEMENTS = list(K); RESIDUES = [GF(7)(i) for i in range(16)]
BOX = SBox([12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2])
"""
else:
    PRELUDE += "WHOLE = int; BOX = bytes(range(240, 256))\n"

WORDS = ["a", "b", "c", "d"]
EDGES = [2**bits + step for bits in (8, 31, 32, 53, 62, 63, 64, 65, 126, 127, 128) for step in (-1, 0, 1)]
MASKS = [1, 15, 255, 2**16 - 1, 2**32 - 1, 2**63 - 1, 2**64 - 1, 2**64 - 1, 2**80 - 1, 2**128 - 1]
ODD = ["None", "'s'", "1.5", "True", "[1]", "(1, 2)", "Box(1)", "-1", "2**64", "2**127", "-2**127", "2**130", "0"]


def literal():
    if chance(0.7):
        number = rng.randrange(-3, 20)
    else:
        number = pick([pick(EDGES), -pick(EDGES), rng.getrandbits(64), rng.getrandbits(pick([20, 40, 100]))])
    return f"int({number})" if IS_SAGE and chance(0.3) else f"({number})"


def index(depth, size=8):
    return pick([f"{whole(depth)} & {size - 1}", f"{whole(depth)} % {size}", f"i % {size}", "-1", f"i % {size} - 3"])


def whole(depth):
    """An expression that is meant to be an integer."""
    if depth <= 0 or chance(0.12):
        return pick([pick(WORDS), pick(WORDS), pick(WORDS), "i", "G", literal(), literal()])
    x, y, below = whole(depth - 1), whole(depth - 1), depth - 1
    count = pick([str(rng.randrange(70)), f"({y} & 63)", f"({y} & 127)", "i", "(64 - i % 64)", "(i - 30)"])
    divisor = pick(["3", "16", "2**64", "1000003", str(2**64 - 59), str(2**61 - 1), "(i + 1)", f"({y} | 1)", "-5"])
    forms = [
        lambda: f"({x} {pick(['+', '-', '*', '&', '|', XOR])} {y})",
        lambda: f"({x} {pick(['+', '-', '*', XOR])} {y} & {pick(MASKS)})",
        lambda: f"({x} {pick(['<<', '>>'])} {count if count != '(i - 30)' or chance(0.2) else 3})",
        lambda: f"({x} {pick(['%', '//'])} {divisor})",
        lambda: f"(({x} * {y} + {whole(0)}) % {divisor})",
        lambda: pick([f"(-{x})", f"(~int({x}))", f"abs({x})", f"int({x})", f"({x} ** {rng.randrange(4)})"]),
        lambda: pick([f"(2 ** {count})", f"((-1) ** ({x} & 7))", f"({x} * {y} >> 64)", f"({x}).bit_length()"]),
        lambda: pick([f"min({x}, {y})", f"max({x}, {y})", f"bin({x} & {pick(MASKS)}).count('1')"]),
        lambda: f"({x} if {truth(below)} else {y})",
        lambda: pick([f"({truth(below)}) + {x}", f"({x} or {y})", f"({x} and {y})"]).join("()"),
        lambda: f"{pick(['xs', 'ys', 'TABLE', 'row', 'data', 'BOX'])}[{index(below)}]",
        lambda: pick([f"grid[{index(0, 4)}][{index(0, 4)}]", f"({x}, {y})[{pick(['0', '1', 'i & 1', '-1'])}]"]),
        lambda: pick([f"table.get({key(below)}, {y})", f"tally[{key(below)}]", "len(xs)", "len(text)", "len(table)"]),
        lambda: pick(["p.v", "q.v", "p.half", "p.unit", "Box.unit", f"p[{x}]", f"p({x})", f"q({x}, y={y})"]),
        lambda: pick(
            [f"rol({x} & {2**64 - 1}, {pick(['7', 'i % 64'])})", f"rol({x} & 255, w=8, n=3)", "first_odd(xs)"]
        ),
        lambda: pick([f"split({x})[i & 1]", f"choose({truth(0)}, {x}, {y})", f"Box.fixed({x})", f"p.fixed({x})"]),
        lambda: pick([f"careful({x})", f"meddle({x})", f"down(i % 4, {x})", f"f({x})", f"rest({x}, *row, k={y})"]),
        lambda: (
            f"{pick(['sum', 'max', 'min'])}({whole(below)} + v for v in {items(below)}{pick(['', '', ' if v & 1'])})"
        ),
        lambda: pick([f"int({real(below)})", f"ord(text[{index(0)}])", f"({box(below)}).v", f"({x} + p)"]),
        lambda: f"picky({x})" if chance(0.3) else f"(lambda t: t {XOR} {y})({x})",
    ]
    return pick(forms[: pick([5, 9, len(forms), len(forms)])])()


def real(depth):
    if depth <= 0:
        return pick(["r", "r", "0.5", "float(i)", "math.sqrt(i)", "(int(i) / int(7))"])
    other = pick([real(depth - 1), f"({whole(0)} & 0xFFFF)", "2"])
    return pick([f"({real(depth - 1)} {pick('+-*/')} {other})", f"abs(-{real(0)}) ** {pick(['2', '0.5'])}"]).join("()")


def element(depth):
    if depth <= 0:
        return pick(["e", "e", "w", f"ELEMENTS[{index(0, 16)}]"])
    power = pick(["i", "3", "0", "(i - 5)"])
    x, y = element(depth - 1), element(depth - 1)
    return pick([f"({x} {pick('+-**/')} {y})", f"({x} ^ {power})", f"({x} + i)", f"(3 * {x})"])


def box(depth):
    made = ["Box.of(i)", "Crate.of(i)", "p.of(i)", "q.twin(i)", "Crate(1).twin(i)"]
    return pick(
        made
        + ["p", "q", "p", "q", f"Box({whole(depth)})", "Crate(i)", "(p + q)", "-p", f"p.step({whole(0)})", "q.step()"]
    )


def key(depth):
    return pick([f"{whole(depth)} & 7", whole(0), "(i & 1, i & 2)", "text[i % 3]", f"({whole(0)}, 'k')"])


def truth(depth):
    x, y = whole(depth), whole(depth)
    forms = [f"{x} {pick(['<', '<=', '==', '!=', '>', '>='])} {y}"] * 4 + [f"{x} & 1", f"i > {rng.randrange(40)}"]
    forms += [f"i % {rng.randrange(2, 14)} == 1", f"not {x}", f"({x}, i) == ({y}, i)", f"{x} in (0, 1, 5)"]
    forms += [f"({x} & 3, i) {pick(['<', '<=', '>', '>='])} ({y} & 3, 20)", f"{key(0)} in seen", f"hash(({x}, i)) & 1"]
    forms += [f"{x} in xs", f"{key(0)} in table", "p is q", "p < q", "p == q", "other is None", "other", "xs == ys"]
    forms += [
        f"{real(1)} < {x}",
        "isinstance(q, Crate)",
        f"isinstance({x}, int)",
        "text[i % 8] == 'a'",
        f"0 < {x} < {y}",
    ]
    forms += [f"{element(1)} == {pick(['e', '1', '0'])}", "e", "RESIDUES[i % 16] * RESIDUES[3] == 2"] * IS_SAGE
    first = pick(forms)
    return f"({first} {pick(['and', 'or'])} {pick(forms)})" if chance(0.2) else f"({first})"


def items(depth):
    n = f"{whole(depth)} % 5"
    forms = ["xs", "ys[1:]", "row", "data[:4]", "range(3)", f"range({n})", f"range({n}, -2, -1)", "reversed(row)"]
    forms += ["range(4)", "range(7, -2, -3)", "range(2, 2)", "range(1, 6, 2)"]
    return pick(forms + ["walk(row, 2)", f"range(i, 2 * i, {n} + 9)", "grid[i & 3]", "(a, b)", "map(abs, row)"])


def assignment():
    name, value = pick(WORDS), whole(pick([1, 2, 2, 3]))
    sequence, op = pick(["xs", "ys", "grid[i & 3]"]), pick(["+", "-", XOR, "|", "&"])
    forms = [
        f"{name} = tame({value})",
        f"{name} = {value} & {pick(MASKS)}",
        f"{name} {op}= {value} & {pick(MASKS)}",
    ] * 3
    forms += [f"{name} = {whole(1)}; {name} = tame({name})", f"a, b = b, tame({value})", f"c, d = split(tame({value}))"]
    forms += [f"{sequence}[{index(1, 4)}] {pick(['', op])}= tame({value})"] * 3
    forms += [f"xs[i & 3], ys[{index(0)}] = ys[0], xs[1]", "ys = xs", "xs = xs[1:] + xs[:1]", "grid[i & 3] = ys"]
    forms += [f"ys = [tame({whole(1)} + v) for v in xs]", f"row = (tame({value}),) + row[1:]", "xs, ys = ys, xs"]
    forms += ["ys = grid[i & 1] + grid[2]; grid[0] = [i] * 4; ys = ys[:8]", "other = grid[1]; grid[1] = [i, 1, 2, 3]"]
    forms += [f"table[{key(1)}] = tame({value})", f"tally[{key(1)}] += 1", f"groups[i & 3].append({whole(0)})"]
    forms += [f"seen.{pick(['add', 'add', 'discard', 'remove'])}({key(0)}); out.append(len(seen))"] * 2
    forms += ["seen.remove(i & 7) if i & 7 in seen else seen.add(i & 7)", "data.append(i); data.pop(0)"]
    forms += [f"data[{index(0)}] = {value} & {pick([255, 255, 511])}", "text = text[1:] + text[0]", "out.append(row)"]
    forms += [f"p.v = tame({value})", f"p = {box(1)}", f"q = {box(1)}", "p, q = q, p", "q.w = p", f"p[1] = {whole(0)}"]
    forms += [f"p.v {op}= {whole(0)}", "p += q", "other = p", "other = None", "other = (a, xs)", "Box.unit += 1"]
    forms += [f"r = {real(2)} % 1000", f"r += {real(0)}; r /= 3", f"out.append(tame({value}))", "f = adder(i)"]
    forms += ["other = a, b; twin = other; out.append(twin is other)", "other = text; text += 'z'; text = text[1:]"]
    forms += [f"e = {element(2)}", f"e += {element(1)}", "out.append(sum(e * u for u in ELEMENTS[:3]))"] * IS_SAGE
    return pick(forms)


def surprise():
    late = f"if i == {rng.randrange(8, 45)}: "
    forms = [f"{pick(WORDS + ['xs[1]', 'p.v', 'r'])} = {pick(ODD)}"] * 4 + ["xs.pop()", "xs = tuple(xs)", "del d"]
    forms += ["seen = frozenset(seen)", "data = bytes(data)", "seen.add(2.0)", "Box.twin = Box.step"]
    forms += ["Box.of = classmethod(lambda cls, v: cls(9))"]
    forms += ["globals()['G'] = 9", "globals()['rol'] = lambda x, n, w=0: n", "Box.step = Crate.step", "p.__dict__"]
    forms += ["globals()['abs'] = lambda x: 1", "p.step = lambda k=0: q", "globals()['range'] = lambda *n: [1, 2]"]
    return late + pick(forms + ["text = 'é' + text[1:]", "Box.__radd__ = lambda s, o: 5", "table[1.0] = 4"])


def block(depth, in_function):
    lines = []
    for _ in range(rng.randrange(1, 5)):
        kind = rng.randrange(16) if depth > 0 else rng.randrange(10)
        inner = lambda: ["    " + line for line in block(depth - 1, in_function)]
        if kind < 9:
            lines.append(assignment())
        elif kind == 9:
            jumps = [f"if {truth(1)}: continue", f"if {truth(1)} and i > 20: break"]
            lines.append(pick([surprise(), surprise()] + jumps + ["yield a"] * (in_function == "generator")))
        elif kind < 12:
            lines += [f"if {truth(1)}:", *inner(), *(["else:", *inner()] if chance(0.5) else [])]
        elif kind < 14:
            heads = [f"for {pick(WORDS)} in {items(0)}:"] * 2 + [f"for c, d in zip({items(0)}, {items(0)}):"]
            lines += [pick(heads + [f"for c, d in enumerate({items(0)}):"]), *inner()]
        elif kind == 14:
            lines += [f"n{depth} = 0", f"while n{depth} < i % 3:", f"    n{depth} += 1", *inner()]
        else:
            lines += ["try:", *inner(), *pick([["except Exception as x: out.append(told(x))"], ["finally:", *inner()]])]
    return lines


def program():
    place = pick(["top", "function", "function", "generator", "calls"])
    setup = [f"{name} = {literal()}" for name in WORDS] + ["xs = [" + ", ".join(literal() for _ in range(8)) + "]"]
    setup += ["ys, row, data = list(range(8)), (3, 1, 4, 1, 5, 9, 2, 6), bytearray(b'sboxsbox')"]
    setup += ["seen = set(range(0, 8, 2))"]
    setup += ["grid, table, tally, groups = [[j] * 4 for j in range(4)], {}, Counter(), defaultdict(list)"]
    setup += ["p, q, r, text, other, out, f = Box(5), Box(6, 7), 1.25, 'abcdabcd', None, [], adder(1)"]
    setup += ["e = w"] * IS_SAGE
    body = [line for _ in range(2) for line in block(2, place)]
    if chance(0.7):
        body = ["try:", *("    " + line for line in body), "except Exception as x: out.append(told(x))"]
    names = "a, b, c, xs, ys, row, data, grid, table, tally, groups, p, q, r, text, other, out" + ", e" * IS_SAGE
    loop = ["for i in range(int(48)):", *("    " + line for line in body)]
    if place == "calls":
        loop = [
            "def once(i):",
            f"    nonlocal {names}, d, f, seen",
            "    for _ in (0,):",
            *("        " + x for x in body),
        ]
        loop += ["for i in range(48): once(i)"]
    lines = setup + ["try:", *("    " + line for line in loop), "finally:", f"    for v in {names}: print(shown(v))"]
    if place != "top":
        run = "print([shown(v) for v in main()])" if place == "generator" else "main()"
        lines = ["def main():", *("    " + x for x in lines + ["yield 0"] * (place == "generator")), run]
    return "\n".join([PRELUDE, "G, TABLE, LOG = 5, [7, 3, 2, 9, 0, 1, 8, 4], [0]", *lines, "print(G, LOG)\n"])


for number in range(COUNT):
    with open(f"{SEED}_{number}.{sys.argv[3]}", "w") as file:
        file.write(program())
