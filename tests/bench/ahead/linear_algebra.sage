# Dense matrices over GF(2). The entries differ between programs; the checks do not.
load("common.sage")
n = grown(12000, 3)
A, B = random_matrix(GF(2), n, n), random_matrix(GF(2), n, n)
C = timed(f"Product of {n:,} × {n:,} matrices over GF(2)", lambda: A * B)
v = random_vector(GF(2), n)
print(C * v == A * (B * v))
E = timed("Echelon form of one", lambda: A.echelon_form())
print(n - 20 < E.rank() <= n)
