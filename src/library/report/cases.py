"""Tables that code gives an input at a time: a `case` of Verilog, VHDL or C, or assignments such as `S[0] = 3`."""

import re

from _report_tables import Rows, Table
from _report_words import Word, by_keys, is_power_of_two

# Each word of the text becomes one letter, so that statements can be found as patterns.
_LETTERS = {'when': 'w', 'others': 'o', 'default': 'o', 'return': '=',
            ':': ':', '=': '=', '[': '[', ']': ']', '(': '[', ')': ']', '{': '{', '\n': '\n'}
_STATEMENTS = [re.compile(pattern) for pattern in (
    r'(?P<key>[9ho]):\n?\{?\n?(?:[nh]{0,2}:?=)(?P<value>[9h])(?![\[:=])',
    r'(?P<value>[9h])w(?:\[?[nh]=)?(?P<key>[9ho])(?![:=])',
    r'[nh]\[(?P<key>[9h])\]:?=(?P<value>[9h])(?![\[:=])',
    r'(?P<key>[9h]):(?P<value>[9h])(?![9h\[:=])',
)]


def _letter(word: Word) -> str:
    if word.digits is not None:
        # A name such as `d` looks like a number.
        return 'h' if word.base is None and word.text[0].isalpha() else '9'
    return 'o' if word.text == '_' else _LETTERS.get(word.text.lower(), 'n')


def _rows(pairs: list[tuple[Word, Word]]) -> Rows:
    listed = [pair for pair in pairs if pair[0].digits is not None]
    default = next((value for key, value in pairs if key.digits is None), None)
    keys, values = zip(*listed)
    # A default for more than one input leaves the size open.
    return [by_keys(keys, values, None if is_power_of_two(len(keys)) else default, keys[0])]


def cases(words: list[Word]) -> list[Table]:
    """A key that comes again begins the next table."""
    letters = ''.join(map(_letter, words))
    if '=' not in letters and 'w' not in letters:
        return []
    found = max((list(statement.finditer(letters)) for statement in _STATEMENTS), key=len)
    if len(found) < 4:
        return []
    groups, first = [], None
    for match in found:
        key, value = words[match.start('key')], words[match.start('value')]
        if key.text == first or not groups:
            groups.append([])
            first = key.text
        groups[-1].append((key, value))
    groups = [pairs for pairs in groups if sum(key.digits is not None for key, _ in pairs) >= 3]
    return [Table(None, pairs[0][0].line, lambda pairs=pairs: _rows(pairs), is_code=True) for pairs in groups]
