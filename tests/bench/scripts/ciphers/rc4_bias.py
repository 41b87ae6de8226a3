# The bias of RC4's second byte, with a bytearray and a Counter.
import random
from collections import Counter


def rc4(key, length):
    s, j = bytearray(range(256)), 0
    for i in range(256):
        j = (j + s[i] + key[i % len(key)]) % 256
        s[i], s[j] = s[j], s[i]
    i = j = 0
    out = []
    for _ in range(length):
        i = (i + 1) % 256
        j = (j + s[i]) % 256
        s[i], s[j] = s[j], s[i]
        out.append(s[(s[i] + s[j]) % 256])
    return out


random.seed(2)
seen = Counter(rc4([random.getrandbits(8) for _ in range(16)], 8)[1] for _ in range(20000))
print(seen.most_common(3))
