"""The tables in lines of numbers: one grid, or one for each column, named row or block."""

import re

from _report_grid import counts, grid, rows_of
from _report_tables import Rows, Spelling, Table, cells_of, folded, of_rows
from _report_words import Word, is_power_of_two, may_be_permutation, name_before, tidy_name

_INPUT_NAMES = {'', '#', 'i', 'idx', 'in', 'index', 'input', 'x'}
_SEPARATOR = re.compile('[,;\t|&]')


def _is_size(count: int) -> bool:
    return count >= 4 and is_power_of_two(count)


def _heading(lines: list[str], below: int) -> str:
    """The nearest line above a row that is more than a rule."""
    above = (line for line in reversed(lines[:below - 1]) if any(map(str.isalnum, re.sub(r'\\[a-z]+', '', line))))
    return next(above, '')


def _column_names(heading: str, count: int) -> list[str] | None:
    cells = _SEPARATOR.split(heading.strip(' |')) if _SEPARATOR.search(heading) else heading.split()
    names = [tidy_name(cell) for cell in cells]
    while len(names) > count and not names[-1]:
        names.pop()
    # R and pandas put nothing above the column that numbers the rows.
    return [''] * (count - len(names)) + names if count - 1 <= len(names) <= count else None


def _without_remarks(rows: Rows) -> Rows:
    """Without the text that follows equally many numbers in each row."""
    widths = {next((place for place, word in enumerate(row) if word.digits is None), len(row)) for row in rows}
    return [row[:min(widths)] for row in rows] if len(widths) == 1 and min(widths) > 1 else rows


def _input_columns(columns: Rows, names: list[str] | None, may_be_entries: bool) -> list[int]:
    """Those that count up, and come first or are called x."""
    named = [place for place, name in enumerate(names or ()) if name.lower() in _INPUT_NAMES]
    return [place for place in sorted({*named, *[0] * (not may_be_entries)}) if counts(columns[place], 1)]


def _columns(rows: Rows, lines: list[str], labels: bool | None) -> list[Table]:
    # A heading such as `x,A,B` or `,0,1` looks like a row.
    has_row_above = _is_size(len(rows) - 1)
    if not _is_size(len(rows) - has_row_above):
        return []
    body = _without_remarks(rows[has_row_above:])
    width, has_remarks = len(body[0]), body != rows[has_row_above:]
    if any(len(row) != width for row in body):
        return []
    columns = [list(column) for column in zip(*body)]
    heading = _heading(lines, body[0][0].line)
    names = _column_names(heading, width + has_remarks)
    is_numbered = has_row_above and counts(rows[0], 1, len(body))
    has_names = bool(names and _SEPARATOR.search(heading)) and not is_numbered
    if width == 1:
        names = _column_names(heading, 2)
        if names and names[0] and names[0].lower() in _INPUT_NAMES and counts(columns[0], 1):
            raise body[0][0].error(f'the column {names[1]!r} has no entries')
        return []
    if not has_names and (labels or has_remarks or has_row_above and not is_numbered and rows[0][0].text[0].isdigit()):
        return []
    names = names and names[:width]
    inputs = _input_columns(columns, names, labels is None and may_be_permutation(cells_of(body)))
    # Two columns without names are more likely x and S(x), out of order.
    if not inputs and (labels or (_INPUT_NAMES & {name.lower() for name in names} if names else width == 2)):
        return []
    places = [place for place in range(width) if place not in inputs] or [width - 1]
    values = [columns[place] for place in places]
    if len(values) > 1:
        is_tall = inputs and (len(body) >= 4 * len(values) or not is_power_of_two(len(values)))
        # A square of permutations, with nothing to tell its columns from its rows, is read by rows.
        is_square = len(values) >= len(body) and (is_numbered or not inputs)
        are_permutations = not is_square and all(map(may_be_permutation, values))
        if not (has_names or is_tall or are_permutations) or may_be_permutation(cells_of(values)):
            return []
    elif not (has_names or has_row_above):
        return []
    return [of_rows(names and names[place], [[word] for word in columns[place]], has_labels=bool(inputs))
            for place in places]


def _named_rows(rows: Rows, lines: list[str], labels: bool | None) -> list[Table]:
    """Rows that each begin with a name, perhaps below a row of x."""
    width = min(map(len, rows))
    if not _is_size(width):
        width -= 1
    # A name such as `A` or `7` looks like an entry.
    if len(rows) < 2 or not _is_size(width) or any(len(row) > width + 1 for row in rows):
        return []
    names = [name_before(row[-width], lines) for row in rows]
    # Only the first row is taken for x whatever it is called.
    kept = [place for place, (row, name) in enumerate(zip(rows, names)) if not counts(row[-width:], 1)
            or folded(name or '') in ('id', 'identity') or place and (name or '').lower() not in _INPUT_NAMES]
    has_labels = len(kept) < len(rows)
    body, names = [rows[place] for place in kept], [names[place] for place in kept]
    values = [row[-width:] for row in body]
    if not body or labels and not has_labels or not all(names):
        return []
    if len(body) > 1 and (len(set(names)) == 1 or may_be_permutation(cells_of(values))):
        return []
    # A long table may go on below, with a further row of x.
    if has_labels and any(name.lower() in _INPUT_NAMES for name in names):
        return []
    are_labels = len(body) > 1 and all(len(row) > width for row in body) and counts([row[0] for row in body], 1, width)
    are_entries = any(len(row) > width and not row[0].text[0].isalpha() for row in body)
    if are_labels or are_entries and not all(map(may_be_permutation, values)) and len(body) > 1:
        return []
    if len(body) == 1 and len(rows) == 2 and all(len(row) == width for row in rows):
        return []
    return [of_rows(name, [row], has_labels=has_labels) for name, row in zip(names, values)]


def _grid(words: list[Word], name: str | None, labels: bool | None, option: Spelling) -> Table:
    rows, has_labels = grid(words, labels, option)
    return of_rows(name, rows, has_labels=has_labels)


def _blocks(words: list[Word], lines: list[str], labels: bool | None, option: Spelling) -> list[Table]:
    """Grids with titles or empty lines between them."""
    rows, _ = rows_of(words, is_strict=False)
    starts = [row[0].line for above, row in zip([None] + rows, rows) if not above or row[0].line > above[-1].line + 1
              and _is_gap(lines[above[-1].line:row[0].line - 1])]
    if len(starts) < 2:
        return []
    ends, firsts = {row[-1].line for row in rows}, {row[0].line: row[0] for row in reversed(rows)}
    groups: list[list[Word]] = [[] for _ in starts]
    place = 0
    for word in words:
        while place + 1 < len(starts) and word.line >= starts[place + 1]:
            place += 1
        groups[place].append(word)
    tables = []
    for start, group in zip(starts, groups):
        title = next((line for line in range(start - 1, 0, -1) if line in ends or lines[line - 1].strip()), None)
        name = None if title is None or title in ends else tidy_name(lines[title - 1])
        try:
            table = _grid(group, name or name_before(firsts[start], lines), labels, option)
        except ValueError:
            return []
        # An empty line may stand between x and S(x).
        if not table.has_labels and (name_before(firsts[start], lines) or '?').lower() in _INPUT_NAMES:
            return []
        tables.append(table)
    parts = [cells_of(table.rows()) for table in tables]
    if not all(_is_size(len(part)) for part in parts) or may_be_permutation(cells_of(parts)):
        return []
    is_titled = all(table.name for table in tables) and len({table.name for table in tables}) > 1
    return tables if is_titled or all(map(may_be_permutation, parts)) else []


def _is_gap(between: list[str]) -> bool:
    """Whether the lines between two rows are more than rules."""
    return any(not line.strip(' \t,;') or any(map(str.isalpha, re.sub(r'\\[a-z]+', '', line))) for line in between)


def sheets(words: list[Word], lines: list[str], labels: bool | None, option: Spelling) -> list[Table]:
    try:
        rows, _ = rows_of(words)
    except ValueError:
        # Text between the rows is a fault, unless it is the title of a further table.
        if blocks := _blocks(words, lines, labels, option):
            return blocks
        raise
    several = rows and labels is not False and (_named_rows(rows, lines, labels) or _columns(rows, lines, labels))
    return several or _blocks(words, lines, labels, option) or [_grid(words, _lone_name(rows, lines), labels, option)]


def _lone_name(rows: Rows, lines: list[str]) -> str | None:
    return name_before(rows[-1][0], lines) if 0 < len(rows) <= 2 else None
