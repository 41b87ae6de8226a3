# Plain script code: what an experiment does between the library's calls.
load("common.sage")
S = shuffled(256)

def differences():
    best = 0
    for _ in range(20 * SCALE):
        for a in range(1, 256):
            row = [0] * 256
            for x in range(256):
                row[S[x] ^^ S[x ^^ a]] += 1
            best = max(best, max(row))
    return best

def rotate(w, r):
    return ((w << r) | (w >> (64 - r))) & 0xFFFFFFFFFFFFFFFF

def words():
    a, b, seen = 0x0123456789ABCDEF, 0xFEDCBA9876543210, {}
    for i in range(500000 * SCALE):
        a = ((rotate(a, 56) + b) & 0xFFFFFFFFFFFFFFFF) ^^ i
        b = rotate(b, 3) ^^ a
        seen[a & 4095] = seen.get(a & 4095, 0) + 1
    return a, max(seen.values())

print(timed(f"Script: {20 * SCALE} difference tables of an 8-bit S-box", differences))
print(timed(f"Script: {500000 * SCALE:,} rounds on 64-bit words, with a dict", words))
