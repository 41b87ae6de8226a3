# Ciphers and random formulas, with each engine that suits them. Two engines on one system must agree.
load("ciphers.sage")

def compare(title, systems, engines, n=1):
    counts = [timed(f"{title}, `{engine}`", lambda: [len(solve_sat(F, n=n, solver=engine) or []) for F in systems])
              for engine in engines]
    assert all(other == counts[0] for other in counts)
    print(counts[0])

compare(f"{6 * SCALE} Bivium B states with 127 unknown bits",
        [bivium_system()[1] for _ in range(6 * SCALE)], ["cdcl", "splr"])
compare(f"All keys of the 16-bit cipher, 6 rounds, {2 * SCALE} texts",
        [spn_system(6, 2 * SCALE)[2]], ["propagate", "cdcl"], n=infinity)
x = BooleanPolynomialRing(200, "x").gens()
compare(f"{4 * SCALE} random 3-SAT formulas, 200 variables, 852 clauses",
        [clauses(x, 852) for _ in range(4 * SCALE)], ["cdcl", "splr"])
x = x[:60]
parities = lambda: [sum(x[i] for i in shuffled(60)[:20]) + draw(1) for _ in range(36)]
compare(f"{4 * SCALE} formulas of 130 clauses and 36 XORs of 20, in 60 variables",
        [clauses(x, 130) + parities() for _ in range(4 * SCALE)], ["cdcl"])
