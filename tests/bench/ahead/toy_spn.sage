# Key recovery on a small block cipher. A larger scale means more rounds, and then more texts.
load("ciphers.sage")

for rounds, texts in sorted({(6 * SCALE, 2), (6, 2 * SCALE)}):
    title = f"Derive the equations of a 16-bit cipher, {rounds} rounds, {texts} texts"
    R, K, system = timed(title, lambda: spn_system(rounds, texts))
    print(points(timed("All its keys", lambda: solve_sat(system, n=infinity)), K))
R, K, system = spn_system(3, 2 * SCALE)
print(basis_digest(timed(f"Basis for 3 rounds, {2 * SCALE} texts", lambda: R.ideal(system).groebner_basis())))
