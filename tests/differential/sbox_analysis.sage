# The differential, linear and algebraic properties of a 4-bit S-box.
table = [(7*x^3 + 2*x^2 + 5*x + 3) % 17 % 16 for x in [0..15]]
table = sorted(range(16), key=lambda x: (table[x], x))
print("S =", "".join("%X" % y for y in table))

differences = [[0]*16 for _ in range(16)]
for x in range(16):
    for delta in range(16):
        differences[delta][table[x] ^^ table[x ^^ delta]] += 1
print("best differential:", max(max(row) for row in differences[1:]) / 16)


def parity(word):
    return ZZ(word).popcount() % 2


biases = {(a, b): sum(parity(a & x) == parity(b & table[x]) for x in range(16)) / ZZ(16) - 1/2
          for a in [1..15] for b in [1..15]}
masks = max(biases, key=lambda pair: abs(biases[pair]))
print("best approximation: masks {} with bias {}".format(masks, biases[masks]))

B = BooleanPolynomialRing(4, "x")
inputs = B.gens()
for bit in range(4):
    coefficients = [y >> bit & 1 for y in table]
    for i in range(4):
        for u in range(16):
            if u >> i & 1:
                coefficients[u] ^^= coefficients[u ^^ 2^i]
    f = sum(prod((inputs[i] for i in range(4) if u >> i & 1), B(1)) for u in range(16) if coefficients[u])
    assert all(f(*ZZ(x).digits(2, padto=4)) == table[x] >> bit & 1 for x in range(16))
    print(f"y{bit} = {f}  (degree {f.degree()})")
