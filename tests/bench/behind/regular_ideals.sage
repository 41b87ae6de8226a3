# Ideals with very many zeros, whose bases and normal forms are regular polynomials.
load("common.sage")
n = 11 + DOUBLINGS
R = BooleanPolynomialRing(4 * n, "x")
c, s, a, b = [R.gens()[i * n:i * n + n] for i in range(4)]
adder = [c[0]] + [s[i] + a[i] + b[i] + c[i] for i in range(n)]
adder += [c[i + 1] + a[i] * b[i] + a[i] * c[i] + b[i] * c[i] for i in range(n - 1)]
print(basis_digest(timed(f"Lex basis of a ripple-carry adder with {n} bits", lambda: R.ideal(adder).groebner_basis())))

R = BooleanPolynomialRing(120, "x")
x = R.gens()
linear = R.ideal([x[i] + sum(x[60 + draw(16) % 60] for _ in range(5)) for i in range(60)])
linear.groebner_basis()
degree = 10 + DOUBLINGS // 2
title = f"Normal form of a monomial of degree {degree}, modulo 60 linear equations"
print(len(timed(title, lambda: linear.reduce(prod(x[:degree])))))
