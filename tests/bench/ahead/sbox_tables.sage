# The standard figures of many 4-bit and 8-bit S-boxes, and of large ones.
load("common.sage")
from sage.crypto.sbox import SBox
from sage.crypto.sboxes import AES

def survey(tables):
    boxes = [SBox(t) for t in tables]
    return [(S.differential_uniformity(), S.nonlinearity(), S.boomerang_uniformity(), S.max_degree())
            for S in boxes]

for bits, count in [(4, 1000 * SCALE), (8, 10 * SCALE), (11, SCALE)]:
    tables = [shuffled(2^bits) for _ in range(count)]
    title = f"Four figures of {bits}-bit S-boxes, {count:,} of them"
    print(digest(flatten(timed(title, lambda: survey(tables)))))
print(len(timed("The AES S-box's quadratic relations", lambda: AES.polynomials(degree=2))))
