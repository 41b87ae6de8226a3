"""Tables that are written as strings of hexadecimal digits."""

from _report_tables import Rows, Spelling, Table
from _report_words import Word, is_permutation, is_power_of_two, name_before

_PACKED = 'the constant is read from the left, but code often packs S(0) into the lowest bits'


def _cut(text: str, width: int) -> list[str]:
    return [text[start:start + width] for start in range(0, len(text), width)]


def _widths(text: str) -> list[int]:
    return [width for width in (1, 2, 3, 4) if len(text) % width == 0 and is_power_of_two(len(text) // width)]


def _permuting_widths(text: str) -> list[int]:
    return [width for width in _widths(text) if is_permutation([int(entry, 16) for entry in _cut(text, width)])]


def _joined(pieces: list[Word]) -> str:
    return ''.join(piece.digits for piece in pieces)


def _rows(pieces: list[Word], digits: int | None, usual: int | None, option: Spelling) -> Rows:
    """`usual` is the width that the text's other strings of this length have."""
    text, first = _joined(pieces), pieces[0]
    places = [(piece.line, piece.column + offset) for piece in pieces for offset in range(len(piece.digits))]
    if digits is None:
        widths = _widths(text)
        if not widths:
            raise first.error(f'the string has {len(text)} digits, which is no power of two')
        fitting = _permuting_widths(text) or [usual] * bool(usual)
        is_padded = len(text) >= 8 and not text[::2].strip('0')
        if not fitting and (len(text) > 16 or is_padded) and len(widths) > 1:
            choices = ', or '.join(f'{option("digits", it)} for {len(text) // it} entries' for it in widths[:2])
            raise first.error(f'the string does not show how many digits an entry has; give {choices}')
        digits = (fitting or widths)[0]
    if len(text) % digits:
        raise first.error(f'the string has {len(text)} digits, which is no multiple of {digits}')
    return [[Word(entry, *place) for entry, place in zip(_cut(text, digits), places[::digits])]]


def _pieces(words: list[Word]) -> list[Word]:
    """The long words, unless the text's table is elsewhere."""
    found = [word for word in words if word.digits is not None]
    if len(found) == 1 and len(found[0].digits) >= 4:
        return found
    long = [word for word in found if len(word.digits) >= 8 and word.base in (None, 16)]
    if not any(word.digits.strip('01') for word in long):
        return []
    # Prefixed words are the entries of an array, unless they show that they are tables.
    if len(long) > 1 and any(word.base and not _permuting_widths(word.digits) for word in long):
        return []
    if len(found) - len(long) <= 3:
        return long
    # In a list, names and figures stand beside the strings or above them.
    lines = {word.line for word in long}
    is_list = len(long) > 1 and sum(word.line not in lines for word in found) <= 3 + len(long)
    return long if is_list and all(_widths(word.digits) for word in long[:2]) else []


def _names(pieces: list[Word], lines: list[str]) -> list[str | None]:
    """The text before each piece on its line, or else on the line above it."""
    names, above = [], None
    for piece in pieces:
        start = above.column + len(above.text) if above and above.line == piece.line else 0
        name = name_before(piece, lines, start)
        if not name and piece.line > (above.line if above else 0) + 1:
            name = lines[piece.line - 2].strip(' \t#/*%:=(["\'')
        names.append(name if any(map(str.isalnum, name or '')) else None)
        above = piece
    return names


def _groups(pieces: list[Word], lines: list[str]) -> list[tuple[str | None, list[Word]]]:
    """The name and the pieces of each table."""
    names = _names(pieces, lines)
    if len(pieces) == 1 or _permuting_widths(_joined(pieces)):
        return [(names[0], pieces)]
    step = len(pieces[0].digits)
    offsets = [[format(place * step // width, base).lstrip('0') for place in range(len(pieces))]
               for width in (1, 2) for base in 'xd']
    if [(name or '?').lower().removeprefix('0x').lstrip('0') for name in names] in offsets:
        return [(None, pieces)]
    if 2 * sum(bool(_permuting_widths(piece.digits)) for piece in pieces) >= len(pieces):
        if not all(names[1:]) and names[0] and not name_before(pieces[0], lines):
            names[0] = None
        return [(name, [piece]) for name, piece in zip(names, pieces)]
    groups, line = [], 0
    for name, piece in zip(names, pieces):
        if groups and name in (None, groups[-1][0]) and (name or piece.line <= line + 1):
            groups[-1][1].append(piece)
        else:
            groups.append((name, [piece]))
        line = piece.line
    # Empty lines alone part tables only if these are permutations.
    is_parted = all(name or _permuting_widths(_joined(group)) for name, group in groups[1:])
    return groups if is_parted else [(names[0], pieces)]


def strings(words: list[Word], lines: list[str], digits: int | None, option: Spelling) -> list[Table]:
    pieces = _pieces(words)
    if not pieces:
        return []
    groups = _groups(pieces, lines)
    widths: dict[int, set[int]] = {}
    for _, group in groups:
        text = _joined(group)
        widths.setdefault(len(text), set()).update(_permuting_widths(text))

    def table(name: str | None, group: list[Word]) -> Table:
        seen = widths[len(_joined(group))]
        usual = min(seen) if len(seen) == 1 else None
        return Table(name, group[0].line, lambda: _rows(group, digits, usual, option), base=16,
                     doubt=_PACKED if group[0].base else None)

    return [table(*group) for group in groups]
