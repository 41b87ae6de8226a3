# Too many variables to try every point, yet of low solving degree: linear algebra's job.
load("common.sage")
m = 480 * SCALE
R, system = planted_quadratic(48, m)
print(basis_digest(timed(f"Basis of {m:,} dense quadratics in 48 variables", lambda: R.ideal(system).groebner_basis())))
