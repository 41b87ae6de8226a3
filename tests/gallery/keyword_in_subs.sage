R.<a, b> = BooleanPolynomialRing()
for v in R.gens():
    (a + b).subs(v=0)
