# Algebra for which Sage has FLINT, NTL and PARI.
load("common.sage")

x = GF(65537)["x"].gen()
n = 5000 * SCALE
f, g = [x.parent()([draw(16) for _ in range(n)] + [1]) for _ in range(2)]
print(timed(f"Greatest common divisor of two polynomials of degree {n:,} over GF(65537)", lambda: f.gcd(g)))
n = grown(300, 3)
print(len(timed(f"Factors of one of degree {n}", lambda: (f[:n] + x^n).factor())))

n = next_prime(grown(126, 3))
print(len(timed(f"Factors of x^{n} - 1 over the integers", lambda: (ZZ["x"].gen()^n - 1).factor())))

a = GF(3^20, "a").gen()
n = 1000 * SCALE
print(timed(f"{n:,} large powers in GF(3²⁰)", lambda: sum((a + i)^(3^19 - 2) for i in range(n))))
