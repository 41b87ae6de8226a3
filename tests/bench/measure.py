"""Runs one workload on one program."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Settings:
    seed: int
    scale: int
    timeout: float


@dataclass(frozen=True)
class Task:
    title: str
    seconds: float
    # The most memory that the process had held by the task's end; 0 if unknown.
    kilobytes: int = 0


@dataclass(frozen=True)
class Run:
    answer: str
    tasks: list[Task]
    # Why the run did not reach its end.
    failure: str | None


def run(program: Path, workload: Path, settings: Settings) -> Run:
    environment = os.environ | {
        "BENCH_SEED": str(settings.seed),
        "BENCH_SCALE": str(settings.scale),
        # Sage's launcher looks for its Python on the PATH.
        "PATH": f"{program.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}",
    }
    # Sage leaves files beside a script, so the scripts are copied.
    with tempfile.TemporaryDirectory() as folder:
        for script in [workload, *BENCH.glob("*.sage")]:
            shutil.copy(script, folder)
        start = time.perf_counter()
        answer, log, failure = execute([str(program), workload.name], folder, environment, settings.timeout)
        seconds = time.perf_counter() - start
    marks = [line.split(maxsplit=3)[1:] for line in log.splitlines() if line.startswith("@ ")]
    tasks = [Task(title, float(taken), int(kilobytes)) for taken, kilobytes, title in marks]
    if not tasks and not failure:
        # A workload that times nothing is timed as a whole, and its first line is its title.
        tasks = [Task(workload.read_text(encoding="utf-8").splitlines()[0].strip("# "), seconds)]
    return Run(answer, tasks, failure)


def execute(
    command: list[str], folder: str, environment: dict[str, str], timeout: float
) -> tuple[str, str, str | None]:
    """Standard output, standard error, and what went wrong."""
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # Both programs start others, which have to end with them.
        start_new_session=True,
    ) as process:
        try:
            answer, log = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            answer, log = process.communicate()
            return answer, log, f"did not finish in {timeout:g} s"
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    if process.returncode:
        return answer, log, f"ended with status {process.returncode}: {log.strip()[-300:]}"
    return answer, log, None
