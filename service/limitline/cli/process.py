"""What every command needs of its process: its arguments, its output and its exit code."""

import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ERROR = 2


def arguments() -> list[str]:
    """As typed, but for `~`, which Windows shells leave to each program.

    Left to itself there, Typer expands wildcards in every argument, and takes `unit[1].json` for
    unit1.json. `check` expands its own.
    """
    home = ("~/", "~\\")
    return [str(Path.home() / word[2:]) if word.startswith(home) else word for word in sys.argv[1:]]


def print_any_character() -> None:
    """What CP932 or CP1252 lacks is printed as an escape, instead of ending the command."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def crashes_as_errors() -> Iterator[None]:
    """Python and Typer exit with 1 when they give up, which a bench would take for `fail`."""
    try:
        yield
    except SystemExit as stop:
        if stop.code == 1 and _was_cut_short(stop):
            sys.exit(ERROR)
        raise
    except BaseException:  # A panic in a Rust library is not an `Exception`.
        traceback.print_exc()
        sys.exit(ERROR)


def _was_cut_short(error: BaseException | None) -> bool:
    """By a reader that closed the pipe, or by the end of the input."""
    while error and not isinstance(error, BrokenPipeError | EOFError):
        error = error.__context__
    return error is not None
