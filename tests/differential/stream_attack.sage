# Recovers the state of a filtered shift register from its keystream.
from sage.sat.boolean_polynomials import solve as solve_sat


class Generator:
    TAPS = (0, 3)

    def __init__(self, state):
        self.__cells = list(state)

    def __iter__(self):
        while True:
            cells = self.__cells
            yield cells[0] + cells[2]*cells[5] + cells[7]*cells[9]
            self.__cells = cells[1:] + [sum(cells[tap] for tap in self.TAPS)]

    def take(self, count):
        return [bit for _, bit in zip(range(count), self)]


secret = [GF(2)(bit) for bit in ZZ(0x2b5).digits(2)]
keystream = Generator(secret).take(30)
print("keystream", "".join(map(str, keystream)))

B = BooleanPolynomialRing(10, ["s%d" % i for i in range(10)])
equations = [f + bit for f, bit in zip(Generator(B.gens()).take(30), keystream)]
print(equations[3], max(len(f.monomials()) for f in equations))
print(list(ideal(equations).groebner_basis()))
solution = solve_sat(equations)[0]
print(hex(ZZ([ZZ(solution[s]) for s in B.gens()], 2)))
