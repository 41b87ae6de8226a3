#!/usr/bin/env python3
"""Builds sbx, runs the workloads on it and on Sage, compares their answers, and prints the times as Markdown.

The exit status is 1 if answers differ or a workload does not finish on both.
"""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import sage_install
import tables
from measure import BENCH, Run, Settings, Task, run

ROOT = BENCH.parents[1]
PAGE = ROOT / "docs/performance.md"
# Each folder of workloads makes a table. True if Sage can run them.
FOLDERS = {"ahead": True, "behind": True, "engines": False}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def command(name: str) -> Path:
    if not (os.path.isfile(name) and os.access(name, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{name} is not the path of a program")
    return Path(name).absolute()


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a workload, or a folder of them; by default all")
    parser.add_argument("--seed", type=positive, default=1, help="chooses the random inputs (default 1)")
    parser.add_argument("--scale", type=positive, default=1, help="makes the jobs about so many times as large")
    parser.add_argument("--runs", type=positive, default=3, help="sbx's time is the median of so many (default 3)")
    parser.add_argument("--timeout", type=positive, default=600, help="seconds for a workload (default 600)")
    parser.add_argument("--sbx", type=command, metavar="PATH", help="use this binary, and build none")
    sage = parser.add_mutually_exclusive_group()
    sage.add_argument("--sage", type=command, metavar="PATH", help="use this Sage, and install none")
    sage.add_argument("--no-sage", action="store_true", help="time sbx alone")
    parser.add_argument("--update", action="store_true", help="also put the tables into docs/performance.md")
    options = parser.parse_args()
    known = [*FOLDERS, *(workload.stem for folder in FOLDERS for workload in workloads(folder, []))]
    if unknown := [name for name in options.names if name not in known]:
        parser.error(f"no workload is called {unknown[0]}; choose from {', '.join(known)}")
    if options.update and (options.names or options.no_sage):
        parser.error("--update needs every workload, and Sage")
    return options


def workloads(folder: str, names: list[str]) -> list[Path]:
    scripts = sorted((BENCH / folder).glob("*.sage"))
    return [script for script in scripts if not names or folder in names or script.stem in names]


def build() -> Path:
    cargo = ["cargo", "build", "--release", "--message-format=json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(cargo, cwd=ROOT).splitlines())
    return next(Path(message["executable"]) for message in messages if message.get("executable"))


def version(program: Path) -> str:
    return subprocess.check_output([program, "--version"], text=True).splitlines()[0]


def conditions(sbx: Path, sage: Path | None, settings: Settings, runs: int) -> list[str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return [
        f"- Machine: {tables.processor()}, {os.cpu_count()} logical cores, {memory:.0f} GB, {platform.system()}.",
        f"- Programs: {version(sbx)}" + (f", against {version(sage)}." if sage else "."),
        f"- Seed {settings.seed}, scale {settings.scale}. Runs of sbx: {runs}.",
    ]


def medians(runs: list[Run]) -> Iterator[Task]:
    """Of the tasks that all runs finished."""
    for same in zip(*(each.tasks for each in runs), strict=False):
        seconds = statistics.median(task.seconds for task in same)
        yield Task(same[0].title, seconds, max(task.kilobytes for task in same))


def objection(ours: list[Run], theirs: Run | None) -> str | None:
    """Why these runs do not show that the programs agree."""
    if failure := next((each.failure for each in ours if each.failure), None):
        return f"sbx {failure}"
    if theirs and theirs.failure:
        return f"the answers were not compared, because Sage {theirs.failure}"
    expected = (theirs or ours[0]).answer
    if odd := next((each for each in ours if each.answer != expected), None):
        return f"{'Sage' if theirs else 'one run'} printed {expected[:300]!r}, but sbx {odd.answer[:300]!r}"
    return None


def race(workload: Path, sbx: Path, sage: Path | None, settings: Settings, runs: int) -> tuple[list[str], str | None]:
    """The workload's rows, and what is wrong with them."""
    ours = [run(sbx, workload, settings)]
    if not ours[0].failure:
        ours += [run(sbx, workload, settings) for _ in range(runs - 1)]
    if not sage:
        return [tables.alone(task) for task in medians(ours)], objection(ours, None)
    theirs = run(sage, workload, settings)
    their_tasks = iter(theirs.tasks)
    return [tables.compared(task, next(their_tasks, None)) for task in medians(ours)], objection(ours, theirs)


def main() -> int:
    options = arguments()
    settings = Settings(options.seed, options.scale, options.timeout)
    chosen = {folder: scripts for folder in FOLDERS if (scripts := workloads(folder, options.names))}
    needs_sage = not options.no_sage and any(FOLDERS[folder] for folder in chosen)
    sbx = options.sbx or build()
    sage = (options.sage or sage_install.find_or_install()) if needs_sage else None
    sections: dict[str, list[str]] = {}
    problems = []

    def add(section: str, lines: list[str]) -> None:
        sections.setdefault(section, []).extend(lines)
        print("".join(f"{line}\n" for line in lines), end="", flush=True)

    add("conditions", conditions(sbx, sage, settings, options.runs))
    for folder, scripts in chosen.items():
        rival = sage if FOLDERS[folder] else None
        print(f"\n## {folder.capitalize()}\n")
        add(folder, tables.heading(with_sage=rival is not None))
        for workload in scripts:
            rows, problem = race(workload, sbx, rival, settings, options.runs)
            add(folder, rows)
            if problem:
                problems.append(f"{workload.stem}: {problem}")
    if problems:
        print("", *problems, sep="\n", file=sys.stderr)
        return 1
    print("\nEvery answer agrees with Sage's." if sage else "\nNo answer was compared with Sage's.")
    if options.update:
        page = PAGE.read_text(encoding="utf-8")
        for name, lines in sections.items():
            page = tables.with_section(page, name, lines)
        PAGE.write_text(page, encoding="utf-8")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"race.py: {error}")
