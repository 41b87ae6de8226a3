# Polynomials with millions of terms in a regular pattern. Sage holds them as small decision diagrams.
load("common.sage")
x = BooleanPolynomialRing(grown(60, 5), "x").gens()

def carry(bits):
    c = x[0] * x[1]
    for i in range(1, bits):
        a, b = x[2 * i], x[2 * i + 1]
        c = a * b + c * (a + b)
    return c

def symmetric(degree):
    sums = [1] + [0] * degree
    for v in x:
        sums = [1] + [same + v * lower for lower, same in zip(sums, sums[1:])]
    return sums[degree]

n = 22 + DOUBLINGS
print(len(timed(f"Product of x + 1 over {n} variables", lambda: prod(v + 1 for v in x[:n]))))
print(len(timed(f"The last carry of a {n}-bit addition", lambda: carry(n))))
print(len(timed(f"Symmetric polynomial of degree 5 in {len(x)} variables", lambda: symmetric(5))))
