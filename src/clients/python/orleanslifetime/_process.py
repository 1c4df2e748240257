"""Runs the program as a child process. No shell is involved, and a request goes by a pipe."""

import contextlib
import io
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from typing import IO, cast

from ._errors import InputError, LifetimeError, ProgramError
from ._program import find_program

BAD_INPUT = 2

# An interrupted study may take 8 seconds to store what it has finished.
SECONDS_TO_STOP = 10.0

# On Windows, Ctrl-C does not end a wait that has no limit.
SECONDS_BETWEEN_LOOKS = 0.25

# The child has its own process group, so that an interrupt reaches it once, and through us.
if sys.platform == "win32":
    CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
else:
    CREATION_FLAGS = 0


def start(arguments: Sequence[str], token: str | None) -> "subprocess.Popen[bytes]":
    program = find_program()
    try:
        return subprocess.Popen(
            [program, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=None if token is None else environment_with(token),
            start_new_session=True,
            creationflags=CREATION_FLAGS,
        )
    except OSError as error:
        raise ProgramError(f"{program} could not be started: {error}") from error


def environment_with(token: str) -> dict[str, str]:
    """The program would prefer a token in a file."""
    return {**os.environ, "LIFETIME_TOKEN": token, "LIFETIME_TOKEN_FILE": ""}


def failure(exit_code: int, errors: bytes) -> LifetimeError:
    said = errors.decode(errors="replace").strip()
    if exit_code == BAD_INPUT and said.startswith("error: "):
        return InputError(said.removeprefix("error: "))
    return ProgramError(f"lifetime ended with exit code {exit_code}. {said}".strip())


def output_of(arguments: Sequence[str], token: str | None) -> bytes:
    """Runs a command that only reads, and so may be killed at an interrupt."""
    with start(arguments, token) as process:
        try:
            output, errors = process.communicate()
        finally:
            process.kill()
    if process.returncode != 0:
        raise failure(process.returncode, errors)
    return output


class AttachedCall:
    """A run of `lifetime call --attached`, which works for as long as its input stays open.

    Each pipe has a thread, so that neither side can wait for ever on a full one.
    """

    def __init__(self, arguments: Sequence[str], token: str | None, request: bytes) -> None:
        self._process = start(arguments, token)
        self._lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._errors = io.BytesIO()
        self._is_over = threading.Event()
        self._request = request
        for work in self._send, self._receive:
            threading.Thread(target=work, daemon=True).start()
        self._error_reader = threading.Thread(target=self._receive_errors, daemon=True)
        self._error_reader.start()

    def lines(self) -> Iterator[bytes]:
        """What the program writes, with an empty line whenever it has been silent a while."""
        while True:
            try:
                line = self._lines.get(timeout=SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                line = b""
            if line is None:
                return
            yield line

    def close(self) -> None:
        """Interrupts any work that is left, and waits. A second interrupt ends the wait."""
        self._is_over.set()
        try:
            self._error_reader.join(SECONDS_TO_STOP)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(SECONDS_BETWEEN_LOOKS)
        finally:
            self._process.kill()
            self._process.wait()

    def exit_code(self) -> int:
        return self._process.wait()

    def failure(self) -> LifetimeError:
        return failure(self.exit_code(), self._errors.getvalue())

    def _send(self) -> None:
        # A program that ends before it has read everything says why on its other pipes.
        with contextlib.suppress(OSError), cast("IO[bytes]", self._process.stdin) as pipe:
            pipe.write(self._request + b"\n")
            pipe.flush()
            self._is_over.wait()

    def _receive(self) -> None:
        with cast("IO[bytes]", self._process.stdout) as pipe:
            for line in pipe:
                self._lines.put(line)
        self._lines.put(None)

    def _receive_errors(self) -> None:
        with cast("IO[bytes]", self._process.stderr) as pipe:
            self._errors.write(pipe.read())
