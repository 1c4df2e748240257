"""Finds the `lifetime` program."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from ._errors import ProgramError

CARRIED = Path(__file__).parent / "program" / ("lifetime.exe" if os.name == "nt" else "lifetime")


def find_program() -> str:
    if named := os.environ.get("LIFETIME_PROGRAM"):
        if found := shutil.which(named):
            return found
        raise ProgramError(f"LIFETIME_PROGRAM is {named!r}, which is not a program.")
    if CARRIED.is_file():
        return str(CARRIED)
    if found := shutil.which("lifetime"):
        return found
    raise ProgramError(
        "The lifetime program was not found. Install the wheel for your platform, which carries "
        "it; or put it on the PATH, or its path in LIFETIME_PROGRAM."
    )


def run_console() -> int:
    """The wheel's `lifetime` command. It does not search, for it could find itself."""
    command = [str(CARRIED), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(CARRIED, command)
    # Windows cannot replace a process. Ctrl-C reaches the program too, which needs time to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)
