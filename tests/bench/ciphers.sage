# Ciphers as equations, with a random key or state.
load("common.sage")
from sage.crypto.sboxes import PRESENT

def bivium_step(s):
    a, b = s[65] + s[92], s[161] + s[176]
    return a + b, b + s[174] * s[175] + s[68], a + s[90] * s[91] + s[170]

def bivium_system():
    """Bivium B's variables, and its equations after 190 steps with 50 of the 177 state bits given."""
    steps, known = 190, 50
    R = BooleanPolynomialRing(177 + 2 * steps, "s")
    V = list(R.gens())
    state, bits = V[:177], [GF(2)(draw(1)) for _ in range(177)]
    system = [state[i] + bits[i] for i in range(177 - known, 177)]
    for t in range(steps):
        (z, f, g), (zb, fb, gb) = bivium_step(state), bivium_step(bits)
        u, w = V[177 + 2 * t], V[178 + 2 * t]
        system += [z + zb, u + f, w + g]
        state = [u] + state[:92] + [w] + state[93:176]
        bits = [fb] + bits[:92] + [gb] + bits[93:176]
    return V, system

def spn_system(rounds, pairs):
    """The ring, key bits and equations of a 16-bit substitution-permutation network with the PRESENT S-box."""
    R = BooleanPolynomialRing(16 * rounds * pairs + 16, "v")
    V = R.gens()
    K, fresh = V[-16:], iter(V)
    relations = PRESENT.polynomials()
    shapes = [[[i for i, e in enumerate(m) if e] for m in f.exponents()] for f in relations]
    key = [draw(1) for _ in range(16)]
    wire = [4 * (i % 4) + i // 4 for i in range(16)]
    system = []
    for _ in range(pairs):
        bits = [draw(1) for _ in range(16)]
        state = [R(b) for b in bits]
        for r in range(rounds):
            state = [state[i] + K[(i + 3 * r) % 16] for i in range(16)]
            bits = [bits[i] ^^ key[(i + 3 * r) % 16] for i in range(16)]
            out = [next(fresh) for _ in range(16)]
            for s in range(0, 16, 4):
                io = state[s:s + 4] + out[s:s + 4]
                system += [sum(prod((io[i] for i in m), R(1)) for m in f) for f in shapes]
                bits[s:s + 4] = [int(b) for b in PRESENT(bits[s:s + 4])]
            state, bits = [out[w] for w in wire], [bits[w] for w in wire]
        system += [s + b for s, b in zip(state, bits)]
    return R, K, system
