# State recovery on Bivium B: clause learning's job.
load("ciphers.sage")
cases = [bivium_system() for _ in range(6 * SCALE)]
title = f"{len(cases)} Bivium B states with 127 unknown bits"
found = timed(title, lambda: [solve_sat(system) for _, system in cases])
print([points(s, V[:177]) for s, (V, _) in zip(found, cases)])
