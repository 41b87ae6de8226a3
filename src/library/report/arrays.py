"""Tables that are arrays, lists or dicts in code."""

import re
from itertools import pairwise

from _report_tables import Rows, Table
from _report_words import Word, by_keys, require_numbers

_OPENING, _CLOSING = '[{(', ']})'


class _Array:
    """The words between a pair of brackets."""

    def __init__(self, words: list[Word], start: int, end: int) -> None:
        self.start, self.end, self.opening = start, end, words[start]
        self.rows, self.has_keys, self.has_statements, self.has_lists = [[]], False, False, False
        for word in words[start + 1:end]:
            if word.text in _CLOSING:
                self.rows.append([])
            elif word.text == ':':
                self.has_keys = True
            elif word.text == '=':
                self.has_statements = True
            elif word.text in _OPENING:
                self.has_lists = self.has_keys
            elif word.text != '\n':
                self.rows[-1].append(word)
        self.rows = [row for row in self.rows if row]
        self.cells = [word for row in self.rows for word in row]

    def is_table(self) -> bool:
        count = sum(word.text.lstrip('-')[:1].isdigit() or word.digits is not None for word in self.cells)
        return count >= 2 and 4 * count > 3 * len(self.cells) and not (self.has_statements or self.has_lists) and (
            self.cells[0].digits is not None or self.cells[0].text[0] in '-0123456789')


def _arrays(words: list[Word]) -> list[_Array]:
    """The outermost brackets that hold numbers, if most of the text's numbers are in them."""
    arrays, unclosed = [], []
    for index, word in enumerate(words):
        if word.text in _OPENING:
            unclosed = unclosed[-15:] + [index]
        elif word.text in _CLOSING and unclosed:
            array = _Array(words, unclosed.pop(), index)
            if array.is_table():
                while arrays and arrays[-1].start > array.start:
                    arrays.pop()
                arrays.append(array)
    arrays = [array for array in arrays if len(array.cells) >= 4] or arrays
    if arrays and unclosed and unclosed[-1] < arrays[0].start:
        raise words[unclosed[-1]].error('this bracket is not closed')
    is_assigned = any(words[array.start - 1].text == '=' and len(array.cells) >= 8 for array in arrays)
    inside = sum(len(array.cells) for array in arrays)
    if not is_assigned and 2 * inside <= sum(word.digits is not None for word in words):
        return []
    is_bare = all(word.text == '\n' for one, other in pairwise(arrays) for word in words[one.end + 1:other.start])
    if len(arrays) > 1 and is_bare and len({len(array.cells) for array in arrays}) == 1:
        arrays[0].rows = [array.cells for array in arrays]
        return arrays[:1]
    return arrays


def _declared_length(words: list[Word], array: _Array) -> int | None:
    """The 256 of `box[256] = {`, `box[16][16] = {` or `[u8; 256] = [`."""
    before, length = [word.text for word in words[max(array.start - 12, 0):array.start] if word.text != '\n'], None
    if before[-1:] == ['=']:
        before.pop()
        while len(before) > 2 and before[-1] == ']' and before[-2].isdecimal():
            length = (length or 1) * int(before[-2])
            del before[-3:]
    return length


def _rows(words: list[Word], array: _Array) -> Rows:
    require_numbers(array.cells)
    if array.has_keys:
        return [by_keys(array.cells[::2], array.cells[1::2], None, array.opening)]
    count, declared = sum(map(len, array.rows)), _declared_length(words, array)
    if declared not in (None, count):
        raise array.opening.error(f'the array is declared with {declared} entries, but has {count}')
    if len(array.rows) > 2 and all(len(row) == 2 and (int(row[0].digits, 16) == index or row[0].digits == str(index))
                                   for index, row in enumerate(array.rows)):
        return [[row[1] for row in array.rows]]
    return array.rows


def _name(words: list[Word], start: int, end: int) -> str | None:
    """The variable or the key in the words before an array, as in `u8 box[4] =`, `S: [u8; 4] =` or `"box":`."""
    text = ' '.join(word.text for word in words[max(start, end - 24):end]).rstrip().rsplit('\n', 1)[-1]
    text = re.sub(r'\[[^\[\]]*\]', '', text)
    if '=' in text:
        text = text[:text.rindex('=')].split(':')[0]
    names = [name for name in re.findall(r'[\w.-]+', text) if name != 'PROGMEM']
    return names[-1] if names else None


def arrays(words: list[Word]) -> list[Table]:
    found = _arrays(words)
    starts = [0] + [array.end + 1 for array in found]
    return [Table(_name(words, start, array.start), array.opening.line, lambda array=array: _rows(words, array),
                  is_code=True) for start, array in zip(starts, found)]
