"""Magics that reach outside the session: `!command`, `%%bash` and `%%writefile`."""

import os
import re
import subprocess
import sys

import _interactive as session
from _magic_arguments import Call
from sage.all import sage_eval

NOT_FOUND = 127
FIELD = r"""\{\{|\}\}|\$\$|\$(\w+(?:\.\w+)*)|\$?\{((?:[^{}]|\{[^{}]*\})+)\}"""


class SList(list):
    """The lines of a command's output. `s` joins them with spaces, and `n` with line ends."""

    s = spstr = property(" ".join)
    n = nlstr = property("\n".join)

    def grep(self, pattern: str, prune: bool = False) -> "SList":
        """The lines that match, whatever their case; with `prune`, the others."""
        return SList(line for line in self if bool(re.search(pattern, line, re.IGNORECASE)) != prune)


def expand(line: str, names: dict, is_sage: bool) -> str:
    """Fills in `{expression}` and `$name`. What means nothing here is left to the shell, as in `awk '{print $1}'`."""

    def value(match: "re.Match") -> str:
        is_quoted = line.count("'", 0, match.start()) % 2 and "'" in line[match.end() :]
        if match[0] == "$$":
            return "$"
        if not (match[1] or match[2]):
            return match[0][0]
        if match[0].startswith("${") or match[1] and (is_quoted or match[1][0].isdigit()):
            return match[0]
        if match[1]:
            # In `$name.txt` the ending is no attribute.
            name, *endings = match[1].split(".")
            if name not in names:
                return match[0]
            found = names[name]
            while endings and hasattr(found, endings[0]):
                found = getattr(found, endings.pop(0))
            return ".".join([str(found), *endings])
        # `{a,b}` and `{1..4}` are the shell's own lists.
        if re.fullmatch(r"[^\s()\[\]]*(,|\.\.)[^\s()\[\]]*", match[2]):
            return match[0]
        try:
            return sage_eval("f'''{" + match[2] + "}'''", names, preparse=is_sage)
        except (SyntaxError, NameError):
            return match[0]

    return re.sub(FIELD, value, line)


def run(command: list[str], text: str | None = None) -> int:
    """Gives the status. The output follows `sys.stdout` and `sys.stderr`, as under `%%capture`."""
    files = [
        None if file is own else file for file, own in ((sys.stdout, sys.__stdout__), (sys.stderr, sys.__stderr__))
    ]
    output, errors = [None if file is None else subprocess.PIPE for file in files]
    done = subprocess.run(command, input=text, stdout=output, stderr=errors, errors="replace", check=False)
    for file, written in zip(files, (done.stdout, done.stderr)):
        if file is not None:
            file.write(written)
    return done.returncode


def shell(line: str) -> list[str]:
    """Notebooks are written for bash."""
    return ["/bin/bash" if os.path.exists("/bin/bash") else "/bin/sh", "-c", line]


def command(line: str, gives_lines: bool, is_sage: bool, variables: dict, local: dict) -> SList | None:
    names = {**variables, **local}
    if not gives_lines:
        variables["_exit_code"] = run(shell(expand(line, names, is_sage)))
        return None
    # In a script, `done = !done` is far likelier to be a slip than a command.
    in_script, word = not session.is_input_running(), re.match(r"[\s(]*(\w*)", line)[1]
    if in_script and word in names:
        raise negation_meant(f"'!' runs a command of the shell, but '{word}' is a variable")
    done = subprocess.run(
        shell(expand(line, names, is_sage)),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        check=False,
    )
    if in_script and done.returncode == NOT_FOUND:
        raise negation_meant(f"the shell cannot run this command: {done.stdout.strip()}")
    variables["_exit_code"] = done.returncode
    return SList(done.stdout.splitlines())


def negation_meant(message: str) -> SyntaxError:
    error = SyntaxError(message)
    error.add_note("negation is written 'not'")
    return error


def run_script(call: Call, program: str) -> None:
    call.choice("")
    status = run([program, "-s"], call.body)
    if status:
        raise subprocess.CalledProcessError(status, program)


def write_file(call: Call) -> None:
    call.words = ["-a" if word == "--append" else word for word in call.words]
    appends = "a" in call.options("a")
    path, *others = call.paths()
    if others:
        call.refuse("takes one file; put a name with spaces in quotes")
    action = "Writing" if not os.path.exists(path) else "Appending to" if appends else "Overwriting"
    with open(path, "a" if appends else "w") as file:
        file.write(call.body)
    print(action, path)
