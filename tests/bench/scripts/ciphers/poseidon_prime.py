# A Poseidon-like permutation over a 64-bit prime, and a rho walk with it.
P = 2**64 - 2**32 + 1
WIDTH = 4
MDS = [[pow(i + j + WIDTH, P - 2, P) for j in range(WIDTH)] for i in range(WIDTH)]
CONSTANTS = [[pow(7, 11 * r + i + 40, P) for i in range(WIDTH)] for r in range(16)]


def permute(state, full_rounds=4):
    for r, constants in enumerate(CONSTANTS):
        state = [(x + c) % P for x, c in zip(state, constants)]
        if r < full_rounds or r >= len(CONSTANTS) - full_rounds:
            state = [pow(x, 7, P) for x in state]
        else:
            state[0] = pow(state[0], 7, P)
        state = [sum(m * x for m, x in zip(row, state)) % P for row in MDS]
    return state


state = [0, 1, 2, 3]
for _ in range(4000):
    state = permute(state, full_rounds=3)
print(state)
