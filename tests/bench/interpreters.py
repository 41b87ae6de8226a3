#!/usr/bin/env python3
"""Runs the programs in `scripts` on sbx, on this Python and on PyPy, and prints their times as Markdown.

The exit status is 1 if the outputs differ.
"""

import argparse
import resource
import statistics
import subprocess
import sys
from pathlib import Path

import tables
from measure import BENCH
from race import PAGE, build, command, positive, version


def timed(program: Path, script: Path, runs: int) -> tuple[bytes, float]:
    """The output, and the least processor time of the whole process."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    output, times = b"", []
    for _ in range(runs):
        before = used()
        output = subprocess.check_output([program, script], stdin=subprocess.DEVNULL)
        times.append(used() - before)
    return output, min(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sbx", type=command, metavar="PATH", help="use this binary, and build none")
    parser.add_argument("--pypy", type=Path, default=Path("pypy3"), metavar="PATH", help="by default pypy3")
    parser.add_argument("--runs", type=positive, default=2, help="a time is the least of so many (default 2)")
    parser.add_argument("--update", action="store_true", help="also put the table into docs/performance.md")
    options = parser.parse_args()
    programs = [Path(sys.executable), options.pypy, options.sbx or build()]
    pypy = subprocess.check_output([options.pypy, "-c", "import sys; print(*sys.pypy_version_info[:3], sep='.')"])
    lines = [f"On {tables.processor()}, against {version(programs[0])} and PyPy {pypy.decode().strip()}:", ""]
    lines += [tables.row(["program", "CPython, s", "PyPy, s", "sbx, s", "× CPython", "× PyPy"]), "|---|" + "--:|" * 5]
    for folder in sorted({script.parent for script in BENCH.glob("scripts/*/*.py")}):
        ratios = []
        for script in sorted(folder.glob("*.py")):
            outputs, times = zip(*(timed(program, script, options.runs) for program in programs), strict=True)
            if outputs[2] != outputs[0]:
                print(f"{script.name}: sbx printed {outputs[2][:300]!r}, not {outputs[0][:300]!r}", file=sys.stderr)
                return 1
            ratios.append([peer / times[2] for peer in times[:2]])
            lines.append(tables.row([f"`{script.stem}`", *map(tables.figure, [*times, *ratios[-1]])]))
        means = (f"**{tables.figure(statistics.geometric_mean(column))}**" for column in zip(*ratios, strict=True))
        lines.append(tables.row([f"**mean of `{folder.name}`**", "", "", "", *means]))
    print(*lines, sep="\n")
    if options.update:
        PAGE.write_text(tables.with_section(PAGE.read_text(encoding="utf-8"), "scripts", lines), encoding="utf-8")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"interpreters.py: {error}")
