# When values go: generators, weak references and cycles.
import gc
import random
import weakref


def lines(name):
    try:
        yield 1
        yield 2
    finally:
        print("closed", name)


def relay(name):
    yield from lines(name)


for line in lines("by break"):
    break
print(next(lines("at once")) and "after")
waiting = relay("through another")
next(waiting)
del waiting
lines("never started")


def leave_early():
    for line in lines("by return"):
        return line


print(leave_early())


class Node:
    def __init__(self, name):
        self.name, self.links = name, []

    def walk(self):
        try:
            yield self.name
        finally:
            print("closed in a cycle:", self.name, len(self.links))


node = Node("a")
node.links.append(node.walk())
next(node.links[0])
del node
gc.collect()

node = Node("b")
seen = weakref.ref(node, lambda reference: print("gone", reference() is None))
stand_in, table = weakref.proxy(node), weakref.WeakValueDictionary(first=node)
print(seen().name, stand_in.name, list(table), seen == weakref.ref(node))
del node
print(seen(), list(table))
try:
    stand_in.name
except ReferenceError as error:
    print(error)
for value in 1, (1,), [1], {}:
    try:
        weakref.ref(value)
    except TypeError as error:
        print(error)

# Random graphs: a collection frees exactly the nodes that the kept ones do not reach.
random.seed(1)
LINKS = [
    lambda a, b: a.links.append(b),
    lambda a, b: a.links.append({"to": [b]}),
    lambda a, b: a.links.extend([(1, b)]),
    lambda a, b: a.links.insert(0, lambda: b),
    lambda a, b: setattr(a, f"to_{b.name}", b),
    lambda a, b: vars(a).setdefault(b.name, b.walk),
]
for _ in range(40):
    nodes, edges = [Node(str(i)) for i in range(30)], [random.choices(range(30), k=2) for _ in range(40)]
    for start, end in edges:
        random.choice(LINKS)(nodes[start], nodes[end])
    references, reached = [weakref.ref(node) for node in nodes], set(random.sample(range(30), 2))
    kept = [nodes[i] for i in reached]
    del nodes
    for _ in edges:
        reached |= {end for start, end in edges if start in reached}
    gc.collect()
    assert {i for i, reference in enumerate(references) if reference()} == reached
    assert all(references[i]().name == str(i) for i in reached)
    print(len(reached), end=" ")
print()
