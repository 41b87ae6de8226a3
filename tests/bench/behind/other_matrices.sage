# Matrices over other rings than GF(2), for which Sage has modular and word-packed algorithms.
load("common.sage")

def invert(name, K, n, entry):
    M = matrix(K, n, n, [entry(draw(8)) for _ in range(n * n)])
    while M.det() == 0:
        M += 1
    print(timed(f"Inverse of a {n} × {n} matrix over {name}", lambda: M.inverse())[0, 0])

K.<w> = GF(2^8, modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
invert("GF(2⁸)", K, grown(300, 3), K.from_integer)
invert("the rationals", QQ, grown(50, 5), QQ)
