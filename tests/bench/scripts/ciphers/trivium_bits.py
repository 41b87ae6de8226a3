# Trivium as the specification writes it: a generator over lists of bits.
from itertools import islice


def keystream(key, iv):
    s = key + [0] * 13 + iv + [0] * 112 + [1, 1, 1]
    while True:
        t1, t2, t3 = s[65] ^ s[92], s[161] ^ s[176], s[242] ^ s[287]
        yield t1 ^ t2 ^ t3
        t1 ^= s[90] & s[91] ^ s[170]
        t2 ^= s[174] & s[175] ^ s[263]
        t3 ^= s[285] & s[286] ^ s[68]
        s.pop()
        s.insert(0, t3)
        s[93], s[177] = t1, t2


def bits(number, count):
    return [number >> i & 1 for i in range(count)]


total = 0
for iv in range(1024):
    total = total * 3 % 1000003 + sum(islice(keystream(bits(0xC0FFEE, 80), bits(iv, 80)), 1152, 1400))
print(total)
