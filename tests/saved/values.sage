"""The values in version1.sobj, and a strict comparison. Neither that file nor `version1` may ever change."""

from collections import Counter, OrderedDict, defaultdict, deque
from fractions import Fraction
from sage.crypto.boolean_function import BooleanFunction
from sage.crypto.sbox import SBox
from sage.misc.converting_dict import KeyConvertingDict


def version1():
    B.<u,v,w> = BooleanPolynomialRing(order='degneglex')
    blocks = BooleanPolynomialRing(4, 'b', order='deglex(1),deglex(3)')
    wide = BooleanPolynomialRing(300, 'k')
    P.<x> = GF(2)[]
    K.<a> = GF(2^8, modulus=x^8 + x^4 + x^3 + x + 1)
    Z.<t> = ZZ[]
    T.<s> = K[]
    M.<p,q> = PolynomialRing(GF(7), order='lex')
    N = PolynomialRing(Z, 5, 'n', order='invlex(1),degrevlex(2),deglex(2)')
    Q = M.quotient(M.ideal(p^2 - q, p*q - 1))
    fields = [GF(9, 'c', repr='int'), GF(16, 'd', repr='log'), GF(2^6), GF(2^128, 'e'), GF(2^127 - 1)]
    shared, cycle = [1], ([],)
    cycle[0].append(cycle)
    divided = matrix(ZZ, [[1, -2^70], [0, 5]])
    divided.subdivide([1], [1])
    frozen = matrix(GF(2), 3, 70, lambda i, j: (i + j) % 3 == 0)
    frozen.set_immutable()
    V = GF(2)^3
    factories = [None, bool, int, Integer, float, str, bytes, bytearray, list, tuple, dict, set, frozenset, deque,
                 OrderedDict, Counter]
    return {
        'constants': (None, False, True, oo, -oo),
        'integers': [0, -1, 2^63, -2^63, -2^63 - 1, 3^100, -2^200, int(64), int(-2^127)],
        'rationals': [-2/3, 4/2, 2^80/3^70, Fraction(int(1), int(3))],
        'floats': [1.5, float(1.5), -float(0), float('inf'), float('nan')],
        'texts': ['', 'Gröbner ⊕', b'\x00\xff', bytearray(b'ab')],
        'range': range(2^70, -3, -2),
        'sharing': [shared, shared, cycle],
        'sets': [{1, 2}, frozenset([(1, 'a')]), Set([3])],
        'mappings': [{2: 1, 1: 2}, OrderedDict(z=1, y=2), Counter('aab'), KeyConvertingDict(B, {u: B(1)})],
        'defaults': [defaultdict(factory, a=1) for factory in factories],
        'deques': [deque([1, 2]), deque([1], int(3))],
        'rings': [ZZ, QQ, Zmod(7), GF(7), Zmod(1), B, K, Q],
        'residues': [Zmod(12)(5), Zmod(2^64)(-1), GF(2)(1)],
        'fields': [a^200] + [field.gen()^5 + 1 for field in fields],
        'boolean': [u*v + u*w + 1, B(0), (u*v).lm(), sum(blocks.gens())*blocks.gen(1), prod(wide.gens()[::20]) + 1],
        'univariate': [x^70 + x, 3*t^2 - 2^65, a*s + 1, QQ['r']([1/2, 3])],
        'multivariate': [3*p^2*q + q^300 + 1, t*N.gen(4) + N.gen(0)^2],
        'quotients': [T.quotient(s^4 + 1, 'z').gen()^3*a, Q.gen(0) + 2],
        'fractions': [Frac(P)(x + 1)/x^2, Frac(M)(p)/(q + 1), Frac(Z)(0)],
        'sequences': [Sequence([[u + v], [w, u*w]]), Sequence([p, q], immutable=True), Sequence([1, 2], cr=True),
                      Sequence(['a', [1]])],
        'ideals': [B.ideal(u + v, w), M.ideal(p^2, q), P.ideal(x^2 + 1), Q.ideal(Q.gen(0) + 6)],
        'vectors': [vector(GF(2), [1, 0, 1]*23), vector(K, [a, 0], immutable=True), vector(QQ, [1/2])],
        'matrices': [divided, frozen, matrix(K, [[a, 1]]), matrix(B, [[u], [v]]), matrix(GF(2), 0, 3), matrix(QQ, 2, 0)],
        'spaces': [V, ZZ^2, V.subspace([[1, 1, 0]]), V.subspace_with_basis([[1, 1, 0], [0, 1, 0]]), V.basis(),
                   MatrixSpace(K, 2, 3)],
        'combinatorics': [Permutation([2, 3, 1]), Partition([3, 1]), factor(-360), factor(x^3 + 1),
                          Permutations('ab')[1], (u*v + 1).set()],
        'sboxes': [SBox(7, 6, 0, 4, 2, 5, 1, 3), SBox([int(300), int(0)], big_endian=False)],
        'functions': [BooleanFunction([0, 1, 1, 0]), BooleanFunction([int(i % 3 == 0) for i in range(128)])],
    }


TRAITS = ('parent', 'is_immutable', 'subdivisions', 'parts', 'universe', 'output_size')


def assert_same(left, right, partners=None):
    """Equal, of the same types throughout, and with the same sharing among lists and dicts."""
    partners = {} if partners is None else partners
    assert type(left) is type(right), (left, right)
    if isinstance(left, (list, dict)):
        if id(left) in partners:
            assert partners[id(left)] is right
            return
        partners[id(left)] = right
    if isinstance(left, (set, frozenset)):
        assert left == right
        assert sorted(map(repr, left)) == sorted(map(repr, right))
        return
    if isinstance(left, dict):
        assert len(left) == len(right)
        assert getattr(left, 'default_factory', None) is getattr(right, 'default_factory', None)
        for old, new in zip(left.items(), right.items()):
            assert_same(old, new, partners)
    elif isinstance(left, (list, tuple, deque)):
        assert len(left) == len(right) and getattr(left, 'maxlen', 0) == getattr(right, 'maxlen', 0)
        for old, new in zip(left, right):
            assert_same(old, new, partners)
    else:
        assert repr(left) == repr(right), (left, right)
        assert left == right or repr(left) == 'nan', (left, right)
    if isinstance(left, SBox):
        assert left.to_bits(1) == right.to_bits(1) and type(left[0]) is type(right[0])
    for trait in TRAITS:
        if hasattr(left, trait):
            assert getattr(left, trait)() == getattr(right, trait)(), (left, trait)
