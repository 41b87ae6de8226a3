# Annealing over the inputs of an Ascon-like round, on 64-bit words in a named tuple.
import math
import random
from collections import namedtuple

State = namedtuple("State", "a b c d e")
ONES = 0xFFFFFFFFFFFFFFFF


def diffuse(x, r, s):
    return x ^ ((x >> r | x << (64 - r)) & ONES) ^ ((x >> s | x << (64 - s)) & ONES)


def round_of(s):
    a, b, c, d, e = s.a ^ s.e, s.b, s.c ^ s.b, s.d, s.e ^ s.d
    a, b, c, d, e = a ^ ~b & c, b ^ ~c & d, c ^ ~d & e, d ^ ~e & a, e ^ ~a & b
    return State(diffuse(a ^ e, 19, 28), diffuse(b ^ a, 61, 39), diffuse(c, 1, 6), diffuse(d ^ c, 10, 17), e)


def weight(s):
    return sum(bin(word).count("1") for word in round_of(round_of(s)))


random.seed(7)
current = State(*(random.getrandbits(64) for _ in range(5)))
cost, temperature = weight(current), 8.0
for step in range(70000):
    words = list(current)
    words[random.randrange(5)] ^= 1 << random.randrange(64)
    other = State(*words)
    gain = cost - weight(other)
    if gain >= 0 or random.random() < math.exp(gain / temperature):
        current, cost = other, cost - gain
    temperature *= 0.99995
print(cost)
