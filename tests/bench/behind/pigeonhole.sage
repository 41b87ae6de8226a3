# A formula that is hard for all clause learning, so that only the solver's tuning counts.
load("common.sage")
holes = 8 + DOUBLINGS // 3
x = BooleanPolynomialRing(holes * (holes + 1), "x").gens()
pigeons = [x[i:i + holes] for i in range(0, len(x), holes)]
system = [prod(v + 1 for v in pigeon) for pigeon in pigeons]
system += [pigeons[p][h] * pigeons[q][h] for h in range(holes) for p in range(holes + 1) for q in range(p)]
print(timed(f"Refute {holes + 1} pigeons in {holes} holes", lambda: solve_sat(system)))
