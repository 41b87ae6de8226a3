"""Gives each reader damaged copies of good input, which it must take or refuse with an error of its own."""

import base64
import csv
import datetime
import fractions
import io
import json
import random
import re
import struct
import sys
import warnings

from _exchange_answers import true_variables
from sage.all import (
    GF,
    QQ,
    RR,
    ZZ,
    BooleanPolynomialRing,
    load,
    parse_sbox,
    parse_sboxes,
    read_model,
    read_sbox,
    read_system,
)

PIECE = re.compile(r"\d+|\w+|\s+|.", re.DOTALL)
NUMBERS = ["0", "-1", "-0", "007", "1e999", "1.5", "0x", "9" * 400] + [
    str(2**bits - less) for bits in (31, 32, 63, 64) for less in (0, 1)
]
INTRUDERS = [
    *"()[]{}<>\"'\\,;:.*+-^%$#|&?!=_\0\t\r\n\x0c\xa0\ufeff\u2028é²٣𝟘",
    "\r\n",
    "/*",
    "//",
    "(" * 1500,
    "[" * 1500,
]
ENCODINGS = ["utf-8"] * 6 + ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"]
B = BooleanPolynomialRing(3, "x")


def damaged(text):
    """Whole words, numbers and lines change, so that most of the structure stays."""
    for _ in range(random.randint(1, 3)):
        pieces = (text.splitlines(True) if random.random() < 0.15 else PIECE.findall(text)) or [""]
        at = random.randrange(len(pieces))
        numbers = [place for place, piece in enumerate(pieces) if piece.isdigit()] or [at]
        at, stop, new = random.choice(
            [
                (at, at + 1, ""),
                (at, len(pieces), ""),
                (at, at, pieces[at][:50] * random.choice([1, 2, 300])),
                (at, at + 1, random.choice(pieces)),
                (at, at, random.choice(INTRUDERS)),
                (at, at + 1, random.choice(INTRUDERS)),
                (place := random.choice(numbers), place + 1, random.choice(NUMBERS)),
            ]
        )
        text = "".join(pieces[:at] + [new] + pieces[stop:])
    return text


def through_file(name, read):
    def read_written(text):
        content = text.encode(random.choice(ENCODINGS) if is_damaging else "utf-8", "replace")
        with open(name, "wb") as file:
            file.write(content[:-1] if is_damaging and random.random() < 0.1 else content)
        read(name)

    return read_written


def search(pattern):
    for flags in 0, re.IGNORECASE | re.VERBOSE:
        re.compile(pattern, flags).sub(r"\g<0>", "ab12 é\nabab")


def repack(layout):
    if (size := struct.calcsize(layout)) < 10_000:
        struct.pack(layout, *struct.unpack(layout, b"\xff" * size))


def format_all(spec):
    for value in -5, 2**70, ZZ(7), 1.5, RR(1) / 3, QQ(1) / 3, "é":
        try:
            format(value, spec)
        except (ValueError, TypeError, OverflowError):
            pass


SCRIPT = 'def f(a, /, b=0x1f, *c):\n    """é"""\n    return [f"{a!r:>{b}}" for a in c if 1.5e3], b"\\x00", "\\u00e9"\n'
NOTEBOOK = json.dumps(
    {
        "nbformat": 4,
        "metadata": {"kernelspec": {"language": "sage"}},
        "cells": [
            {"cell_type": "markdown", "source": "# é"},
            {"cell_type": "code", "source": ["a = 1\n", "b = [a, 2]"]},
        ],
    }
)
TABLES = [
    "/* é */ static const uint8_t box[8] = {0x7, 0x6, 0, 4, // low\n 2, 5, 1, 3};",
    "int box[2][2] = {{0, 1}, {3, 2}};",
    "x,0,1,2,3\nS(x),1,3,0,2\n",
    "|   | 0 | 1 |\n|---|---|---|\n| 0 | 3 | 1 |\n| 1 | 0 | 2 |\n",
    "\\begin{tabular}{c|cccc}\n$x$ & 0 & 1 & 2 & 3 \\\\ \\hline\n$S$ & \\texttt{1} & 3 & 0 & 2\n\\end{tabular}",
    "C56B90AD3EF84712",
    'S = bytes.fromhex("01 03" "00 02")',
    "case (a)\n2'h0: y = 2'h3;\n2'h1: y = 2'b00;\n2'd2: y <= 2;\ndefault: y = 1;\nendcase",
    ",0\n0,3.0e+00\n1,0\n2,2\n3,1\n",
]
SEVERAL_TABLES = [
    "x,S(x),T\n0,3,1\n1,0,3\n2,2,2\n3,1,0\n",
    "Foo,03000201\nBar,01020003\n",
    "x 0 1 2 3\nS 3 0 2 1\nT 1 3 2 0\n",
    "S\n3 0\n2 1\n\nT\n1 3\n2 0\n",
    '{"S": [3, 0, 2, 1], "T": {0: 1, 1: 3, 2: 2, 3: 0}}',
]
SYSTEMS = [
    "c var 1 a\nc ind 1 2 0\np cnf 3 3\n1 -2 0\nx1 2 -3 0\n3 0\n",
    "c note\nx1*x2 + x(3) + 1\nx0 + x2\n",
    "# note\na, b, c\na*b + c + 1\n(a + b)*c^2 = 1\n",
    "F = [a*b + c,\n k10 + 1]\n",
    "p cnf 3 2\nx T .2 1 -2 3 0\n1 2 0\n",
    "a,b\n2\n3*a*b+1,\na^2+b\n",
    "Galois Field : GF(2)\nNumber of variables (n) : 2\nNumber of polynomials (m) : 1\n"
    + "Order : graded reverse lex order\n***\n0 1 0 0 0 1 ;\n",
]
ANSWERS = ["c note\ns SATISFIABLE\nv 1 -2\nv 3 0\n", "SAT\n1 -2 3 0\n", "s UNSATISFIABLE\n"]
OTHER_ANSWERS = ["Solution SAT\nv 0 -1 2\n", "s ANF-SATISFIABLE\nv 1+x(0) x(1) x(2)+1\n", "101\n", "x0=1 x1=0 x2=1\n"]
MISTYPED = (ValueError, TypeError, SyntaxError, NameError, ArithmeticError)

# For each reader: how to call it, what it may raise, and good input.
READERS = {
    "script": (through_file("a.sage", load), Exception, [SCRIPT, "R.<a, b> = GF(2)[]\n"]),
    "notebook": (through_file("a.ipynb", load), Exception, [NOTEBOOK]),
    "table": (parse_sbox, ValueError, TABLES),
    "tables": (parse_sboxes, ValueError, SEVERAL_TABLES),
    "table file": (through_file("box", read_sbox), ValueError, TABLES),
    "system": (through_file("system", read_system), ValueError, SYSTEMS),
    "answer": (true_variables, ValueError, ANSWERS),
    "model": (
        through_file("model", lambda name: read_model(name, [B("x0*x1 + x1 + x2 + 1")])),
        ValueError,
        ANSWERS + OTHER_ANSWERS,
    ),
    "Boolean polynomial": (B, MISTYPED, ["x0*x1 + (x2 + 1)^2 + 1"]),
    "field element": (GF(16, "a"), MISTYPED, ["a^3 + 1/(a + 1)"]),
    "number": (lambda text: (QQ(text), fractions.Fraction(text)), MISTYPED, ["-12/35"]),
    "real": (RR, MISTYPED, ["-12.5e-3"]),
    "json": (
        lambda text: json.dumps(json.loads(text)),
        ValueError,
        ['{"a": [1, -2.5e3, null], "\\u00e9\\ud83d\\ude00\\n": {}}'],
    ),
    "csv": (lambda text: list(csv.DictReader(io.StringIO(text))), csv.Error, ['a,b\r\n1,"x ""y""\nz"\r\n2,\r\n']),
    "struct": (repack, struct.error, ["<2hI3s?x", "!Q 4p e d", "@b0l2f"]),
    "pattern": (
        search,
        (re.error, OverflowError),
        [r"(?P<n>a|b){1,3}?[^\d\-a-f]\1(?=\w)$", r"(?i:\x41)(?<!b{2})(a)?(?(1)b|\u00e9)\b"],
    ),
    "template": (lambda text: re.sub("(?P<n>a)(b)?", text, "ab a"), (re.error, IndexError), [r"\1\g<n>\g<2>\n\012"]),
    "format": (format_all, (), ["*>+#012,.3f", "08_b", "^9.2", ".3e", "5c", ".4g", ".1%"]),
    "str.format": (
        lambda text: text.format([1], 3, a=2.5),
        (*MISTYPED, LookupError, AttributeError),
        ["{0[0]:{1}} {{ {a.hex!r:>5}"],
    ),
    "percent": (lambda text: text % (1, 2.5, 3, "é"), MISTYPED, ["%#05x %-8.3f %% %*s", "%c %.2e %.3d %.1r"]),
    "base64": (base64.b64decode, ValueError, ["c2J4 IQ=="]),
    "date": (lambda text: datetime.datetime.strptime(text, "%Y-%m-%d %H:%M"), ValueError, ["2024-02-29 13:05"]),
}

# A damaged table may be read with a note.
warnings.simplefilter("ignore")
for name, (read, refusals, samples) in READERS.items():
    is_damaging = False
    for sample in samples:
        read(sample)
    is_damaging = True
    random.seed(name)
    for _ in range(int(sys.argv[1])):
        text = damaged(random.choice(samples))
        try:
            read(text)
        except (MemoryError, RecursionError):
            pass
        except refusals:
            pass
        except Exception as error:  # noqa: BLE001, since any other error is the finding
            print(f"{name}: {text[:200]!r} gives {error!r:.200}")
