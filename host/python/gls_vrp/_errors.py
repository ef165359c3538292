"""What the package raises and warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._plan import Plan


class InputWarning(UserWarning):
    """Something in the input may be wrong, and may change the plan."""


class NoPlanError(ValueError):
    """There is no feasible plan, or none was found. The message says which."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `plan` is the best plan so far, or None if there was none yet."""

    def __init__(self, plan: Plan | None) -> None:
        super().__init__(plan)
        self.plan = plan

    def __str__(self) -> str:
        return f"the best plan so far is this exception's .plan: {self.plan!r}"


class FileError(OSError, ValueError):
    """A file cannot be read or written."""


class MissingFileError(FileNotFoundError, FileError):
    """A file or its folder does not exist."""
