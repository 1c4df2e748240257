"""Shows the progress of work that lasts."""

import sys
import time
from dataclasses import dataclass

QUIET_SECONDS = 2.0
SECONDS_BETWEEN_LOG_LINES = 15.0
BAR_WIDTH = 24


@dataclass(frozen=True)
class Progress:
    """`done` of `total`, in a unit such as resamples. The total is 0 until it is known."""

    done: int
    total: int
    unit: str


class ProgressLine:
    """One line on standard error that is redrawn; in a log, a new line now and then."""

    def __init__(self) -> None:
        self._start = self._last_log = time.monotonic()
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        now = time.monotonic()
        if now - self._start < QUIET_SECONDS or sys.stderr is None:
            return
        text = describe(progress, now - self._start)
        # A notebook is no terminal, but it honours a carriage return.
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            self._width = max(self._width, len(text))
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        elif now - self._last_log >= SECONDS_BETWEEN_LOG_LINES:
            self._last_log = now
            print(text, file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)


def describe(progress: Progress, seconds: float) -> str:
    if progress.total == 0:
        return f"Working, {seconds:.0f} s"
    bar = "#" * (BAR_WIDTH * progress.done // progress.total)
    count = f"{progress.done:,} of {progress.total:,} {progress.unit}"
    return f"[{bar:-<{BAR_WIDTH}}] {count}, {seconds:.0f} s"
