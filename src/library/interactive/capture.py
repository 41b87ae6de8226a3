"""`%%capture`, which keeps what a cell prints and shows."""

import sys
from io import StringIO

import _display
from _magic_arguments import Call

PARTS = ("stdout", "stderr", "display")


class CapturedIO:
    """The texts `stdout` and `stderr` of a cell, and the values that it showed as `outputs`."""

    def __init__(self, stdout: str, stderr: str, outputs: list) -> None:
        self.stdout, self.stderr, self.outputs = stdout, stderr, outputs

    def __str__(self) -> str:
        return self.stdout

    def show(self) -> None:
        """Prints and shows all of it."""
        sys.stdout.write(self.stdout)
        sys.stderr.write(self.stderr)
        for value in self.outputs:
            _display.publish(value)

    __call__ = show


class Capture:
    """The context in which the cell runs."""

    def __init__(self, call: Call) -> None:
        self.parts = [part for part in PARTS if f"--no-{part}" not in call.words]
        call.words = [word for word in call.words if word not in [f"--no-{part}" for part in PARTS]]
        call.options()
        self.name, self.variables = " ".join(call.words), call.variables
        if self.name and not self.name.isidentifier():
            call.refuse(f"takes the name of one variable, not '{self.name}'")

    def __enter__(self) -> None:
        self.files, self.shown = {"stdout": StringIO(), "stderr": StringIO()}, []
        self.outer_files = {name: getattr(sys, name) for name in self.files if name in self.parts}
        for name in self.outer_files:
            setattr(sys, name, self.files[name])
        self.outer_shown = _display.collect_in(self.shown)

    def __exit__(self, *exception: object) -> None:
        _display.collect_in(self.outer_shown)
        for name, file in self.outer_files.items():
            setattr(sys, name, file)
        while self.shown and "display" not in self.parts:
            _display.publish(self.shown.pop(0))
        if self.name:
            self.variables[self.name] = CapturedIO(*[file.getvalue() for file in self.files.values()], self.shown)
