"""Exceptions, `with` and generators, against every way of leaving a block."""


class Guard:
    def __init__(self, name, swallows=False):
        self.name, self.swallows = name, swallows

    def __enter__(self):
        return self.name

    def __exit__(self, kind, error, traceback):
        print("left", self.name, repr(error))
        return self.swallows


def leave(how):
    result = "first"
    for step in range(2):
        try:
            with Guard("outer", how == "swallow"), Guard("inner") as name:
                if how == "break":
                    break
                if how == "continue":
                    continue
                if how == "return":
                    return result
                raise KeyError(name)
        except LookupError as error:
            return error.args
        else:
            print("no error")
        finally:
            result = "changed"
            print("finally", step)
    else:
        return "exhausted"


for how in "break continue return swallow raise".split():
    print(how, leave(how))


def overruled():
    for _ in range(2):
        try:
            return 1 // 0
        finally:
            continue
    return "overruled"


class WeakKey(ValueError):
    def __init__(self, key):
        super().__init__(f"weak key {key:#x}")
        self.key = key


def caused():
    try:
        {}[0]
    except KeyError as error:
        raise WeakKey(255) from error


def in_finally():
    try:
        [][0]
    finally:
        raise WeakKey(1)


def in_handler():
    try:
        1 // 0
    except ArithmeticError:
        try:
            raise WeakKey(2)
        except WeakKey as error:
            print(type(error.__context__).__name__)
        raise


def waiting():
    try:
        raise WeakKey(3)
    except WeakKey:
        yield
        raise


paused = waiting()


def beside_generator():
    try:
        assert paused is None, "own"
    except AssertionError:
        next(paused)
        raise


print(overruled())
for action in (caused, in_finally, in_handler, beside_generator, paused.__next__):
    try:
        action()
    except Exception as error:
        print(type(error).__name__, *[type(link).__name__ for link in (error.__cause__, error.__context__)])


def accumulator():
    total = 0
    try:
        while (term := (yield total)) is not None:
            total += term
    except OverflowError:
        yield "overflow"
    finally:
        print("stopped at", total)
    return total


def delegating():
    while True:
        print("result", (yield from accumulator()))


machine = delegating()
print(next(machine), machine.send(4), machine.send(5), next(machine), machine.throw(OverflowError()))
machine.close()
print(next(machine, "closed"))

source = [1, 2]
squares = (x * x for x in source)
source.append(3)
source = []
print(list(squares), list(squares))


def obliging():
    try:
        yield 1
    except GeneratorExit:
        return


class Spent:
    def __iter__(self):
        return self

    def __next__(self):
        raise StopIteration("spent")


def outer():
    print((yield from Spent()))
    yield from obliging()
    print("never reached")


def raised_again():
    try:
        1 // 0
    finally:
        try:
            raise
        except ArithmeticError as error:
            print("pending", type(error).__name__)
            return


machine = outer()
print(next(machine), machine.close(), raised_again())
