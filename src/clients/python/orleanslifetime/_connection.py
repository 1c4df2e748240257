"""Sends a request to the program, and follows its states to the last."""

import contextlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import InputError, ProgramError
from ._json import Json
from ._process import BAD_INPUT, AttachedCall, output_of
from ._progress import Progress, ProgressLine

UNFINISHED = ("queued", "running")


@dataclass(frozen=True)
class Connection:
    """Where work is done, and how its progress is shown."""

    workers: int | None
    state: Path | None
    server: str | None
    cluster: str | None
    token: str | None = field(repr=False)
    progress: bool | Callable[[Progress], object]

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Connection":
        state = options.get("state")
        return cls(
            workers=options.get("workers"),
            state=None if state is None else Path(state).expanduser().absolute(),
            server=options.get("server"),
            cluster=options.get("cluster"),
            token=options.get("token"),
            progress=options.get("progress", True),
        )

    def __getstate__(self) -> dict[str, Any]:
        """A pickled result keeps no secret, and no callback that pickle could refuse."""
        return {**vars(self), "token": None, "progress": bool(self.progress)}

    def call(self, kind: str, request: object, reword: Callable[[str], str]) -> Json:
        """The completed state. Any exception, KeyboardInterrupt too, first stops the work."""
        arguments = ["call", kind, "--attached", *self._flags("workers"), *self._place()]
        text = json.dumps(request, allow_nan=False).encode()
        with contextlib.closing(AttachedCall(arguments, self.token, text)) as call:
            state = self._last_state(call.lines())

        if state is None:
            raise call.failure()
        if state["status"] == "completed":
            return state
        if state["status"] == "cancelled":
            raise ProgramError("The work was cancelled from elsewhere. The same call resumes it.")
        refusal = InputError if call.exit_code() == BAD_INPUT else ProgramError
        raise refusal(reword(state["error"]))

    def stored_results(self, study_id: str, *flags: str) -> bytes:
        return output_of(["study", "results", study_id, *flags, *self._place()], self.token)

    def _place(self) -> list[str]:
        return self._flags("state", "server", "cluster")

    def _flags(self, *names: str) -> list[str]:
        # Joined by '=', a value cannot be taken for an option.
        values = {name: getattr(self, name) for name in names}
        return [f"--{name}={value}" for name, value in values.items() if value is not None]

    def _last_state(self, lines: Iterable[bytes]) -> Json | None:
        own_line = ProgressLine()
        progress = Progress(0, 0, "")
        try:
            for line in lines:
                # A line with no end is the last words of a program that was killed.
                if line.startswith(b"{") and line.endswith(b"\n"):
                    state: Json = json.loads(line)
                    progress = progress_of(state)
                    if callable(self.progress):
                        self.progress(progress)
                    if state["status"] not in UNFINISHED:
                        return state
                if self.progress is True:
                    own_line(progress)
        finally:
            own_line.erase()
        return None


def progress_of(state: Json) -> Progress:
    progress = state.get("progress") or {}
    return Progress(progress.get("done", 0), progress.get("total", 0), progress.get("unit") or "")
