EllipticCurve([0, 1])
