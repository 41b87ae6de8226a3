"""A table that was found in a text, and choosing one of several."""

from collections import abc

from _report import edit_distance
from _report_words import Word, is_power_of_two, may_be_permutation

Rows = list[list[Word]]
# Spells a setting for an error's advice, as a keyword or as an option of the command line.
Spelling = abc.Callable[[str, object], str]

_MOST_LISTED = 12


class Table:
    """Its `rows` are made only on demand, so that a fault in one table leaves the others readable."""

    def __init__(self, name: str | None, line: int, rows: abc.Callable[[], Rows], *, base: int | None = None,
                 is_code: bool = False, has_labels: bool = False, doubt: str | None = None) -> None:
        self.name, self.line, self.rows = name or None, line, rows
        self.base, self.is_code, self.has_labels, self.doubt = base, is_code, has_labels, doubt


def of_rows(name: str | None, rows: Rows, **traits: bool) -> Table:
    return Table(name, rows[0][0].line, lambda: rows, **traits)


def cells_of(rows: Rows) -> list[Word]:
    return [word for row in rows for word in row]


def are_permutations(rows: Rows) -> bool:
    """Whether there are several rows, and each could be an S-box of its own."""
    width = len(rows[0])
    return len(rows) > 1 and width >= 4 and is_power_of_two(width) and all(
        len(row) == width and may_be_permutation(row) for row in rows)


def row_by_row(table: Table) -> list[Table]:
    """A table for each row, if each is a permutation."""
    try:
        rows = table.rows()
    except ValueError:
        return [table]
    if not are_permutations(rows):
        return [table]
    return [of_rows(table.name and f'{table.name}[{place}]', [row], is_code=table.is_code, has_labels=table.has_labels)
            for place, row in enumerate(rows)]


def keys_of(tables: list[Table]) -> list[str | int]:
    """Each table's name, or its number if it has none. A name that comes again has the number beside it."""
    keys: dict[str | int, None] = {}
    for number, table in enumerate(tables, 1):
        key = table.name or number
        while key in keys:
            key = f'{key} ({number})'
        keys[key] = None
    return list(keys)


def _listing(tables: list[Table]) -> str:
    shown = tables[:_MOST_LISTED]
    more = ', …' * (len(tables) > len(shown))
    if not any(table.name for table in shown):
        lines = list(dict.fromkeys(str(table.line) for table in shown))
        return f'on line{"s" * (len(lines) > 1)} {", ".join(lines)}{more}'
    return ', '.join(f'{number} {table.name!r}' if table.name else f'{number} on line {table.line}'
                     for number, table in enumerate(shown, 1)) + more


def folded(name: str) -> str:
    return ''.join(filter(str.isalnum, name.lower()))


def _named(tables: list[Table], name: str, option: Spelling) -> Table:
    for fold in str, str.lower, folded:
        numbers = [number for number, table in enumerate(tables, 1) if table.name and fold(table.name) == fold(name)]
        if len(numbers) == 1:
            return tables[numbers[0] - 1]
        if numbers:
            choices = ' or '.join(option('table', number) for number in numbers[:_MOST_LISTED])
            raise ValueError(f'{len(numbers)} tables are called {name!r}; choose with {choices}')
    by_key = dict(zip(keys_of(tables), tables))
    if name in by_key:
        return by_key[name]
    names = [table.name for table in tables if table.name]
    near = min(names, key=lambda known: edit_distance(folded(name), folded(known)), default=None)
    if near and len(tables) > _MOST_LISTED and edit_distance(folded(name), folded(near)) <= len(name) // 3:
        raise ValueError(f'there is no table {name!r}; did you mean {near!r}?')
    raise ValueError(f'there is no table {name!r}: the text has {len(tables)}, {_listing(tables)}')


def chosen(tables: list[Table], choice: int | str | None, option: Spelling) -> Table:
    if choice is None and len(tables) > 1:
        has_names = any(table.name for table in tables)
        raise ValueError(f'there are {len(tables)} tables{":" if has_names else ","} {_listing(tables)}; choose with '
                         f'{option("table", 1)} to {option("table", len(tables))}{" or by name" * has_names}')
    if isinstance(choice, str):
        return _named(tables, choice, option)
    if choice is not None and not 1 <= choice <= len(tables):
        raise ValueError(f'there is no table {choice}: the text has {len(tables)}')
    return tables[(choice or 1) - 1]
