# A tokenizer, a parser and two ways to evaluate its trees, with exceptions for the rare case.
import operator

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "%": operator.mod}


class Number:
    def __init__(self, value):
        self.value = value

    def evaluate(self, names):
        return self.value


class Name:
    def __init__(self, name):
        self.name = name

    def evaluate(self, names):
        try:
            return names[self.name]
        except KeyError:
            return 1


class Operation:
    def __init__(self, symbol, left, right):
        self.symbol, self.left, self.right = symbol, left, right

    def evaluate(self, names):
        return OPERATORS[self.symbol](self.left.evaluate(names), self.right.evaluate(names))


def parse(tokens):
    token = next(tokens)
    if token == "(":
        left, symbol, right = parse(tokens), next(tokens), parse(tokens)
        next(tokens)
        return Operation(symbol, left, right)
    return Number(int(token)) if token.isdigit() else Name(token)


def closure(tree):
    if isinstance(tree, Operation):
        apply, left, right = OPERATORS[tree.symbol], closure(tree.left), closure(tree.right)
        return lambda names: apply(left(names), right(names))
    return tree.evaluate


def text(depth, seed):
    if depth == 0:
        return ["x", "y", "7", "x", "13", "y", "x", "3", "z"][seed % 9]
    return "( ( %s %s %s ) %% 1009 )" % (text(depth - 1, seed * 3 + 1), "+-*"[seed % 3], text(depth - 1, seed * 5 + 2))


total = 0
for seed in range(150):
    tree = parse(iter(text(6, seed).split()))
    compiled = closure(tree)
    for x in range(30):
        total += tree.evaluate({"x": x, "y": seed}) + compiled(dict(x=seed, y=x, z=2))
print(total)
