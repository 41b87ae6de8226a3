"""Turns measurements into Markdown."""

import platform
import re
from collections.abc import Sequence
from pathlib import Path

from measure import Task

UNKNOWN = "–"


def figure(value: float) -> str:
    """Two significant digits, with no exponent."""
    rounded = f"{value:.1e}"
    decimals = max(0, 1 - int(rounded.partition("e")[2]))
    return f"{float(rounded):,.{decimals}f}"


def seconds(task: Task | None) -> str:
    return figure(task.seconds) if task else UNKNOWN


def megabytes(task: Task | None) -> str:
    return figure(task.kilobytes / 1024) if task and task.kilobytes else UNKNOWN


def row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def heading(with_sage: bool) -> list[str]:
    columns = ["Sage, s", "sbx, s", "ratio", "Sage, MB", "sbx, MB"] if with_sage else ["sbx, s", "sbx, MB"]
    return [row(["task", *columns]), "|---|" + "--:|" * len(columns)]


def alone(ours: Task) -> str:
    return row([ours.title, seconds(ours), megabytes(ours)])


def compared(ours: Task, theirs: Task | None) -> str:
    # The scripts' clock counts microseconds.
    ratio = figure(theirs.seconds / max(ours.seconds, 1e-6)) if theirs else UNKNOWN
    return row([ours.title, seconds(theirs), seconds(ours), ratio, megabytes(theirs), megabytes(ours)])


def processor() -> str:
    description = Path("/proc/cpuinfo")
    text = description.read_text() if description.exists() else ""
    model = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    return (model[1] if model else platform.machine()) + (" with AVX2" if " avx2" in text else "")


def with_section(page: str, name: str, lines: Sequence[str]) -> str:
    """The page with these lines between the two comments that bear the name."""
    opening, closing = f"<!-- {name} -->", f"<!-- end of {name} -->"
    before, rest = page.split(opening)
    _, after = rest.split(closing)
    return "\n".join([before + opening, *lines, closing + after])
