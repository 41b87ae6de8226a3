# A byte S-box through its interpolation polynomial, one byte variable a power:
# quadratic equations with 256 solutions.
load("common.sage")
BYTES = 255 * SCALE
coefficients = [draw(8) for _ in range(BYTES)]

def derive():
    B = BooleanPolynomialRing(8 * BYTES, "v")
    P.<p> = PolynomialRing(B)
    Byte.<t> = P.quotient_ring(p^8 + p^4 + p^3 + p + 1)
    V = B.gens()
    x, z, *y = [Byte(list(V[8*i:8*i + 8])) for i in range(BYTES)]
    y.append(x)
    c = [Byte(k.bits()) for k in coefficients]
    bytewise = [x * y[0] + 1] + [y[m] * y[0] + y[m + 1] for m in range(BYTES - 2)]
    bytewise.append(z + c[0] + sum(c[1 + m] * y[BYTES - 2 - m] for m in range(BYTES - 1)))
    return V, flatten([e.list() for e in bytewise])[1:]

V, mq = timed(f"Derive {8 * BYTES - 1:,} equations in {8 * BYTES:,} variables", derive)
print(len(mq), Sequence(mq).nmonomials())
solutions = timed("Their 256 solutions", lambda: solve_sat(mq, n=infinity))
print(len(solutions), digest(points(solutions, V[:16])))
