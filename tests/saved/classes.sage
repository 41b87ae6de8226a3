"""The values in classes.sobj, which has the tags that version1.sobj lacks. Neither that file nor these may ever change."""

from collections import namedtuple
from dataclasses import dataclass
from enum import Enum
from sage.crypto.sbox import SBox

Pair = namedtuple('Pair', 'plain cipher')


class Kind(Enum):
    LINEAR = 1
    DIFFERENTIAL = 2


@dataclass(frozen=True)
class Trail:
    kind: Kind
    masks: tuple


def classes():
    S = SBox(7, 6, 0, 4, 2, 5, 1, 3)
    trail = Trail(Kind.DIFFERENTIAL, (1, 2))
    return {
        'own': [Pair(1, GF(2)(1)), Kind.LINEAR, {trail: 3}, frozenset([trail])],
        'orders': [TermOrder('deglex'), TermOrder('lex', 2) + TermOrder('degrevlex', 3)],
        'results': [raa(S.equations()), S.equation_profile(), S.check_equations(S.equations()[:3])],
        'objects': [Polyhedron([(0, 0), (1, 1/2), (0, 1)]), LinearCode(matrix(GF(2), [[1, 1, 0], [0, 1, 1]])),
                    continued_fraction(10/7), BinaryStrings()('0110'), latex(1/2)],
    }
