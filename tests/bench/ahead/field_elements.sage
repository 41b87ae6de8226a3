# Script code on elements of GF(2^8): interpolation by its definition.
load("common.sage")
S = shuffled(256)

def field():
    K.<w> = GF(2^8, modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
    elements = [K.from_integer(i) for i in range(256)]
    values = [elements[s] for s in S]
    return digest(sum(v * e^k for e, v in zip(elements, values)).to_integer()
                  for _ in range(8 * SCALE) for k in range(1, 255))

print(timed(f"Script: {8 * SCALE * 254 * 256:,} powers, products and sums in GF(2⁸)", field))
