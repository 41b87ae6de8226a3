# A SHA-256-like compression function with lambdas, on bytes.
from functools import reduce
from operator import xor

rotr = lambda x, n: (x >> n | x << 32 - n) & 0xFFFFFFFF
big = lambda x, *turns: reduce(xor, (rotr(x, n) for n in turns))
K = [i * i * 0x9E3779B9 & 0xFFFFFFFF for i in range(64)]


def compress(state, chunk):
    w = [int.from_bytes(chunk[i : i + 4], "big") for i in range(0, 64, 4)]
    while len(w) < 64:
        s0 = rotr(w[-15], 7) ^ rotr(w[-15], 18) ^ w[-15] >> 3
        s1 = rotr(w[-2], 17) ^ rotr(w[-2], 19) ^ w[-2] >> 10
        w.append(w[-16] + s0 + w[-7] + s1 & 0xFFFFFFFF)
    a, b, c, d, e, f, g, h = state
    for k, word in zip(K, w):
        t1 = h + big(e, 6, 11, 25) + (e & f ^ ~e & g) + k + word
        t2 = big(a, 2, 13, 22) + (a & b ^ a & c ^ b & c)
        a, b, c, d, e, f, g, h = t1 + t2 & 0xFFFFFFFF, a, b, c, d + t1 & 0xFFFFFFFF, e, f, g
    return [x + y & 0xFFFFFFFF for x, y in zip(state, (a, b, c, d, e, f, g, h))]


state = list(range(8))
for _ in range(3000):
    state = compress(state, b"".join(x.to_bytes(4, "big") for x in state) * 2)
print("".join(f"{x:08x}" for x in state))
