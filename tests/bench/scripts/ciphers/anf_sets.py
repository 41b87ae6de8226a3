# Boolean polynomials as frozensets of monomials, through the rounds of a small Simon.
class Polynomial:
    __slots__ = ("terms",)

    def __init__(self, terms=()):
        self.terms = frozenset(terms)

    def __xor__(self, other):
        return Polynomial(self.terms ^ other.terms)

    def __and__(self, other):
        product = set()
        for m in self.terms:
            for n in other.terms:
                t = m | n
                if t in product:
                    product.remove(t)
                else:
                    product.add(t)
        return Polynomial(product)

    @property
    def degree(self):
        return max((bin(m).count("1") for m in self.terms), default=-1)


left = [Polynomial([1 << i]) for i in range(7)]
right = [Polynomial([128 << i]) for i in range(7)]
for r in range(5):
    left, right = [right[i] ^ (left[i - 1] & left[i - 4]) ^ left[i - 2] for i in range(7)], left
    print(r, left[0].degree, sum(len(f.terms) for f in left))
