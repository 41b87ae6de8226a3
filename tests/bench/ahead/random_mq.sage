# Dense random quadratic systems: no structure to exploit.
load("common.sage")
n = 22 + DOUBLINGS
R, system = planted_quadratic(n, n)
found = timed(f"All solutions of {n} dense quadratics in {n} variables", lambda: solve_sat(system, n=infinity))
print(points(found, R.gens()))
n = 18 + DOUBLINGS
R, system = planted_quadratic(n, 2 * n)
print(basis_digest(timed(f"Basis of {2 * n} in {n} variables", lambda: R.ideal(system).groebner_basis())))
