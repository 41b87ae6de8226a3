"""Finds a Sage to compare with, or installs one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

# The passagemath build of Sage, with BRiAl for Boolean polynomials and CryptoMiniSat for `solve_sat`.
PACKAGES = ["passagemath-standard==10.8.13", "passagemath-brial==10.8.13", "pycryptosat==5.17.0"]


def find_or_install() -> Path:
    """The Sage of an earlier installation, else the one on the PATH, else a new one in the user's cache."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "sbx-sage")
    complete = home / ".complete"
    if not complete.exists():
        if found := shutil.which("sage"):
            return Path(found)
        print(f"Installing Sage into {home}, which takes 4.5 GB. --no-sage does without it.", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        install = ["install", "--quiet", "--only-binary=:all:", *PACKAGES]
        subprocess.run([home / "bin/pip", *install], check=True, stdout=sys.stderr)
        complete.touch()
    return home / "bin/sage"
