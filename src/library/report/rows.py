"""`sbx report --all`: a row of figures for each S-box."""

import csv
import json
import sys

from _report_figures import KEYS, figures_of, survey
from _svg import printable
from sage.crypto.sbox import SBox

# The S-box, its name, how it was read, and the doubts about that.
Loaded = list[tuple[SBox, str, str, list[str]]]

# Those that fit on a line of a terminal.
_HEADINGS = {
    'is_permutation': 'perm',
    'differential_uniformity': 'DU',
    'nonlinearity': 'NL',
    'boomerang_uniformity': 'BU',
    'differential_linear_uniformity': 'DLU',
    'differential_branch_number': 'DBN',
    'linear_branch_number': 'LBN',
    'max_degree': 'degree',
    'min_degree': 'least',
    'fixed_points': 'fixed',
}


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return 'yes' if value else 'no'
    return '-' if value is None else str(len(value) if isinstance(value, list) else value)


def as_text(loaded: Loaded) -> None:
    width = max(len('name'), *(len(printable(name)) for _, name, _, _ in loaded))
    headings = ['bits', *_HEADINGS.values()]

    def print_row(name: str, cells: list[str]) -> None:
        print(name.ljust(width), *(cell.rjust(max(len(heading), 5)) for heading, cell in zip(headings, cells)))

    print_row('name', headings)
    for sbox, name, _, _ in loaded:
        figures, _ = figures_of(sbox, _HEADINGS)
        print_row(printable(name), [f'{sbox.input_size()}x{sbox.output_size()}', *map(_cell, figures.values())])


def _field(value: object) -> object:
    """Lists have spaces between their items, and a spectrum's are `value:count`."""
    if isinstance(value, list):
        return ' '.join(f'{item[0]}:{item[1]}' if isinstance(item, list) else str(item) for item in value)
    return json.dumps(value) if isinstance(value, bool) else value


def as_csv(loaded: Loaded) -> None:
    writer = csv.writer(sys.stdout, lineterminator='\n')
    writer.writerow(['name', 'input_bits', 'output_bits', *KEYS])
    for sbox, name, _, _ in loaded:
        figures, _ = figures_of(sbox, KEYS)
        writer.writerow([printable(name), sbox.input_size(), sbox.output_size(), *map(_field, figures.values())])


def as_json(loaded: Loaded) -> None:
    print('[')
    for number, entry in enumerate(loaded, 1):
        print('  ' + json.dumps(survey(*entry)) + ',' * (number < len(loaded)))
    print(']')
