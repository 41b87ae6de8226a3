"""What other solvers print about a system."""

import re

_VERDICTS = {'SATISFIABLE': True, 'SAT': True, 'UNSATISFIABLE': False, 'UNSAT': False}
# Bosphorus gives each variable's value as a polynomial that is zero.
_POLYNOMIAL = re.compile(r'(1\+)?x\(?(\d+)\)?(\+1)?')
_BITS = re.compile(r'[01]{2,}|\[?[01](?:, ?[01])+\]?|\[[01]\]')


def _verdict(number: int, words: list[str]) -> bool | None:
    """Whether the line says that there is a model, if it says either."""
    is_alone = len(words) == 1 and words[0] in (*_VERDICTS, 'INDET', 'INDETERMINATE', 'UNKNOWN')
    if not (is_alone or words[0] == 's' or words[0] == 'Solution' and len(words) == 2 and words[1].isupper()):
        return None
    verdict = _VERDICTS.get(words[-1].removeprefix('ANF-'))
    if verdict is None:
        raise ValueError(f'line {number}: the solver did not finish: {" ".join(words)!r}')
    return verdict


def _literal(number: int, word: str) -> int:
    if not word.removeprefix('-').isdecimal():
        raise ValueError(f'line {number}: expected a literal such as 3 or -3, but found {word[:40]!r}')
    return int(word)


def _of_bosphorus(number: int, words: list[str], names: list[str]) -> set[int]:
    values = {}
    for word in words:
        if found := _POLYNOMIAL.fullmatch(word):
            values[int(found[2])] = bool(found[1] or found[3])
        else:
            values[abs(_literal(number, word))] = word[0] != '-'
    ones = {index for index, value in values.items() if value}
    # A file that begins at x1, or skips numbers, is read into a ring without the variables that it lacks.
    if max(values, default=0) >= len(names) and all(re.fullmatch(r'x\d+', name) for name in names):
        return {place for place, name in enumerate(names, 1) if int(name[1:]) in ones}
    return {index + 1 for index in ones}


def _of_settings(number: int, words: list[str], names: list[str]) -> set[int]:
    """From a line of `sbx solve`."""
    values = dict(word.rsplit('=', 1) for word in words)
    if strangers := set(values).difference(names):
        raise ValueError(f'line {number}: the system has no variable {min(strangers)[:40]!r}')
    return {place for place, name in enumerate(names, 1) if values.get(name) == '1'}


def true_variables(text: str, names: list[str] | None = None) -> set[int] | bool:
    """The true variables of the first model, numbered from 1, or `False` if the solver says that there is none.

    With the variables' `names`, the answers of solvers for polynomials are read too.
    """
    verdict, ones, has_values, counts_from_zero = None, set(), False, False
    for number, line in enumerate(text.split('\n'), 1):
        words = line.split()
        if not words:
            continue
        if (said := _verdict(number, words)) is not None:
            # A solver that lists all models ends by finding no further one.
            verdict = verdict or said
            counts_from_zero = words[0] == 'Solution' or words[-1].startswith('ANF-')
        elif names and not has_values and _BITS.fullmatch(line.strip()) and sum(map(line.count, '01')) == len(names):
            return {place for place, bit in enumerate(re.findall('[01]', line), 1) if bit == '1'}
        elif names and all(word.endswith(('=0', '=1')) for word in words):
            return _of_settings(number, words, names)
        elif words[0] == 'v' or all(word.lstrip('-').isdecimal() for word in words):
            words = words[words[0] == 'v':]
            begins_at_zero = len(words) > 1 and words[0] in ('0', '-0') or words and _POLYNOMIAL.fullmatch(words[0])
            if names and not has_values and (counts_from_zero or begins_at_zero):
                return _of_bosphorus(number, words, names)
            for word in words:
                has_values, literal = True, _literal(number, word)
                if literal == 0:
                    return ones
                if literal > 0:
                    ones.add(literal)
    if has_values:
        raise ValueError('the model has no closing 0')
    if verdict is not False:
        raise ValueError("there is no model, and no line 's UNSATISFIABLE'")
    return False
