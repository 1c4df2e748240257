"""The package's exceptions and its warning."""

import warnings
from collections.abc import Sequence

# A thousand fits may earn a thousand warnings, which would bury a notebook.
MOST_WARNINGS = 10


class LifetimeError(Exception):
    """The base of this package's exceptions."""


class InputError(LifetimeError, ValueError):
    """The data, a model or an option is refused. The message says what to change."""


class ProgramError(LifetimeError, RuntimeError):
    """The program is missing or has failed, or its server cannot be reached."""


class LifetimeWarning(UserWarning):
    """A doubt about the data or a result."""


def warn_caller(messages: Sequence[str]) -> None:
    """For fit, compare and study themselves, so that the warnings point at the user's line."""
    shown = list(messages[:MOST_WARNINGS])
    if len(messages) > MOST_WARNINGS:
        shown.append(f"The result's `warnings` has {len(messages) - MOST_WARNINGS} more.")
    for message in shown:
        warnings.warn(message, LifetimeWarning, stacklevel=3)
