# A ChaCha-like block function on a list of words, with a quarter round that takes indices.
import struct


def quarter(s, a, b, c, d):
    for p, q, r, n in ((a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)):
        s[p] = (s[p] + s[q]) % 2**32
        v = s[r] ^ s[p]
        s[r] = (v << n) % 2**32 | v >> (32 - n)


def block(key, counter):
    start = [0x61707865, 0x3320646E, 0x79622D32, 0x6B206574, *key, counter, 0, 0, 0]
    s = list(start)
    for _ in range(10):
        for i in range(4):
            quarter(s, i, 4 + i, 8 + i, 12 + i)
        for i in range(4):
            quarter(s, i, 4 + (i + 1) % 4, 8 + (i + 2) % 4, 12 + (i + 3) % 4)
    return struct.pack("<16I", *((x + y) & 0xFFFFFFFF for x, y in zip(s, start)))


stream = b"".join(block(range(8), n) for n in range(8000))
print(len(stream), sum(stream), stream[-8:].hex())
