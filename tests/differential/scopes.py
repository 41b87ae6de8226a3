"""Arguments, closures, declarations and the order of evaluation."""


def noted(value):
    print(value, end=" ")
    return value


def signature(first, /, second=2, *rest, third, fourth: int = 4, **others) -> tuple:
    return first, second, rest, third, fourth, others


print(signature(1, third=3), signature(*"abc", *[4], **{"third": 0}, first=5))
for call in (lambda: signature(), lambda: signature(1), lambda: signature(1, 2, second=3), lambda: noted(1, 2)):
    try:
        call()
    except TypeError as error:
        print(error)

table = {}
table[noted("key")] = noted("value")
table[noted("key")] += noted("more")
print(noted(1) < noted(0) < noted(2), {noted("k"): noted("v")}, noted(0) and noted(1) or noted(2))
index, cells = 0, [0, 0]
index, cells[index] = 1, 9
head, *middle, (left, right) = 1, 2, 3, "xy"
print(cells, head, middle, left, right)


def register(state):
    def clock():
        nonlocal state
        global ticks
        ticks += 1
        state = state >> 1 | ((state ^ state >> 1) & 1) << 3
        return state

    return clock


ticks = 0
clock = register(9)
print([clock() for _ in range(15)], ticks)
print([late() for late in [lambda: i for i in range(3)]], [early() for early in [lambda i=i: i for i in range(3)]])


def running(values):
    total, value = 0, "kept"
    sums = [total := total + value for value in values]
    return sums, total + (total := 1) + total, value, any((seen := item) > 1 for item in values), seen


print(running([1, 2, 3]))


def unbound(flag):
    if flag:
        value = 1
    for _ in range(2):
        print(value)
        del value


def deleted_twice():
    shared = 1
    print((lambda: shared)())
    del shared
    del shared


for call in (lambda: unbound(False), lambda: unbound(True), deleted_twice):
    try:
        call()
    except NameError as error:
        print(type(error).__name__)


def tagged(tag):
    print("made", tag)
    return lambda function: lambda *arguments: f"{tag}({function(*arguments)})"


@tagged("outer")
@tagged("inner")
def collect(item, into=[]):
    into.append(item)
    return into


print(collect(1), collect(2))
print(eval("ticks + 1"), eval("a * b", {"a": 6}, {"b": 7}))
exec("def made(x):\n    return x ^ ticks")
globals()["k0"] = 3
print(made(k0))


def table_of(size):
    class Table:
        size = 2
        rows = [size for _ in range(size)]

    return Table.rows


print(table_of("outer"))
