R = BooleanPolynomialRing(3, 'k')
k0 + k1
