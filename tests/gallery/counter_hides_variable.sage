R.<a, b> = BooleanPolynomialRing()
for a in range(2):
    pass
a.degree()
