# Dense random quadratics, with each engine that suits them. Two engines on one system must agree.
load("common.sage")

def compare(n, m, engines):
    R, system = planted_quadratic(n, m)
    found = [points(timed(f"All solutions of {m:,} dense quadratics in {n} variables, `{engine}`",
                          lambda: solve_sat(system, n=infinity, solver=engine)), R.gens())
             for engine in engines]
    assert found[0] and all(other == found[0] for other in found)
    print(found[0])

compare(35 + DOUBLINGS, 35 + DOUBLINGS, ["enumerate", "crossbred"])
compare(38 + DOUBLINGS, 38 + DOUBLINGS, ["crossbred"])
compare(40 + DOUBLINGS, 80 + 2 * DOUBLINGS, ["crossbred"])
compare(48, 480 * SCALE, ["crossbred", "groebner"])
compare(64, 1000 * SCALE, ["crossbred"])
