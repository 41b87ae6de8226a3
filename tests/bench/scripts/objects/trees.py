# Search trees and throwaway trees, by recursion and recursive generators.
class Node:
    def __init__(self, key, left=None, right=None):
        self.key = key
        self.left = left
        self.right = right


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = insert(node.left, key)
    elif key > node.key:
        node.right = insert(node.right, key)
    return node


def walk(node):
    if node is not None:
        yield from walk(node.left)
        yield node.key
        yield from walk(node.right)


def full(depth):
    return Node(depth, full(depth - 1), full(depth - 1)) if depth else None


def size(node):
    return 0 if node is None else 1 + size(node.left) + size(node.right)


root = None
for i in range(60000):
    root = insert(root, i * 2654435761 % 1000003)
print(sum(i * key for i, key in enumerate(walk(root))), sum(size(full(d)) for d in range(4, 16) for _ in range(8)))
