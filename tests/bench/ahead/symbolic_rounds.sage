# Algebraic normal forms that grow: Trivium's state, and one large product.
load("common.sage")

def trivium(steps):
    R = BooleanPolynomialRing(160, "k")
    V, o, l = list(R.gens()), R(0), R(1)
    s = V[:80] + [o] * 13 + V[80:] + [o] * 112 + [l] * 3
    for _ in range(steps):
        a = s[65] + s[92] + s[90] * s[91] + s[170]
        b = s[161] + s[176] + s[174] * s[175] + s[263]
        c = s[242] + s[287] + s[285] * s[286] + s[68]
        s = [c] + s[:92] + [a] + s[93:176] + [b] + s[177:287]
    return s

# The state's terms double in about ten steps.
steps = 300 + 10 * DOUBLINGS
state = timed(f"Trivium's state after {steps} steps, in 160 variables", lambda: trivium(steps))
print(sum(len(f) for f in state), max(f.deg() for f in state))
n = grown(24, 8)
R, (f, g, h, k) = planted_quadratic(n, 4)
big = timed(f"Product of four dense quadratics in {n} variables", lambda: f * g * h * k)
print(len(big), big.deg())
x = R.gens()
image = {x[i]: x[i] + x[(i + 1) % n] + x[(i + 5) % n] + 1 for i in range(n)}
fg = f * g
print(len(timed("Affine substitution in a product of two of them", lambda: fg.subs(image))))
