"""Posts kept on disk through an outage, and sent later exactly once."""

import base64
import json
import os
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from limitline_client import _calls
from limitline_client._client import Client
from limitline_client._content import Document, FilePath, Files, document_bytes, read_files
from limitline_client._dating import dated
from limitline_client._errors import AccessDenied, LimitlineError, ProblemError
from limitline_client._replies import Verdict

_FORMAT = "limitline-spool-1"
_WAITING, _ANSWERED = ".waiting", ".answered"
# The service has read the post and will never take it, however often it is sent.
_REFUSALS = (409, 413, 422)


@dataclass(frozen=True)
class Spooled:
    """A post that is on disk and has no verdict. The unit has neither passed nor failed."""

    path: Path
    error: Exception | None = None
    """Why it was not judged; None if it has not been tried."""
    refused: bool = False
    """It will not be sent again, and `path` is in the folder `refused`."""

    id = None
    verdict = None
    passed = False

    def __bool__(self) -> NoReturn:
        raise TypeError("A spooled unit has no verdict, and is neither true nor false.")


class Spool:
    """A folder that holds each post until the service has stored it.

    Posts go out in the order in which they were made, so a retest never overtakes its first
    test. Each keeps its idempotency key on disk, so a crash or a second sender stores nothing
    twice.
    """

    def __init__(self, client: Client, folder: FilePath) -> None:
        self._client = client
        self._folder = Path(folder)
        self._folder.mkdir(parents=True, exist_ok=True)

    def evaluate(self, document: Document, *, files: Files = ()) -> Verdict | Spooled:
        """As `Client.evaluate`, but an outage gives a `Spooled`. A refusal is still raised."""
        own = self.put(document, files=files)
        outcomes = self._post_each([p for p in self._paths(_WAITING) if p < own.path] + [own.path])
        for path, outcome in outcomes.items():
            if path != own.path and (isinstance(outcome, Verdict) or outcome.refused):
                # Nobody has seen this answer yet. `send` will ask for it again.
                with suppress(FileNotFoundError):
                    path.replace(path.with_suffix(_ANSWERED))
        outcome = self._hand_over(own.path, outcomes.get(own.path, own))
        if isinstance(outcome, Verdict) or outcome.error is None:
            return outcome
        if outcome.refused or isinstance(outcome.error, AccessDenied):
            raise outcome.error
        return outcome

    def put(self, document: Document, *, files: Files = ()) -> Spooled:
        """Keeps a post without trying to send it."""
        content, parts = dated(document_bytes(document)), read_files(files)
        if "document" in parts:
            raise ValueError("A file cannot be named 'document': that part holds the JSON.")
        key = str(uuid.uuid4())
        post = {
            "format": _FORMAT,
            "idempotency_key": key,
            "document": _text(content),
            "files": {name: [filename, _text(data)] for name, (filename, data) in parts.items()},
        }
        path = self._folder / f"{self._next_number():020}-{key}{_WAITING}"
        _write_durably(path, json.dumps(post).encode())
        return Spooled(path)

    def send(self) -> list[Verdict | Spooled]:
        """What became of every spooled post, oldest first. Each verdict is given once."""
        outcomes = self._post_each(self._paths(_WAITING, _ANSWERED))
        return [self._hand_over(path, outcome) for path, outcome in outcomes.items()]

    def waiting(self) -> list[Spooled]:
        """The posts whose verdict `send` has yet to give."""
        return [Spooled(path) for path in self._paths(_WAITING, _ANSWERED)]

    def _post_each(self, paths: list[Path]) -> dict[Path, Verdict | Spooled]:
        """Once the service is out of reach, the rest are not tried."""
        outcomes: dict[Path, Verdict | Spooled] = {}
        outage: Exception | None = None
        for path in paths:
            outcome: Verdict | Spooled = Spooled(path, outage)
            try:
                if outage is None:
                    outcome = self._client._send(_call_in(path))
            except FileNotFoundError:
                continue  # Another sender has dealt with it.
            except _Damaged as error:
                outcome = Spooled(path, error, refused=True)
            except LimitlineError as error:
                status = error.status if isinstance(error, ProblemError) else None
                outcome = Spooled(path, error, refused=status in _REFUSALS)
                # A post that makes the service itself fail must not hold up the rest for ever.
                if status not in (*_REFUSALS, 500):
                    outage = error
            outcomes[path] = outcome
        return outcomes

    def _hand_over(self, path: Path, outcome: Verdict | Spooled) -> Verdict | Spooled:
        """Takes a post out of the queue, once the service has stored or refused it."""
        if isinstance(outcome, Verdict):
            path.unlink(missing_ok=True)
        elif outcome.refused:
            kept = self._folder / "refused" / path.with_suffix(_WAITING).name
            kept.parent.mkdir(exist_ok=True)
            with suppress(FileNotFoundError):
                path.replace(kept)
            return Spooled(kept, outcome.error, refused=True)
        return outcome

    def _paths(self, *suffixes: str) -> list[Path]:
        return sorted(path for path in self._folder.iterdir() if path.suffix in suffixes)

    def _next_number(self) -> int:
        """After every other, even if the clock has stepped back."""
        numbers = (path.name.partition("-")[0] for path in self._paths(_WAITING, _ANSWERED))
        return max([time.time_ns(), *(int(n) + 1 for n in numbers if n.isdecimal())])


class _Damaged(LimitlineError):
    """A file in the spool cannot be read as a post."""


def _call_in(path: Path) -> _calls.Call[Verdict]:
    try:
        post = json.loads(path.read_bytes())
        parts = {name: (own, base64.b64decode(data)) for name, (own, data) in post["files"].items()}
        return _calls.post(base64.b64decode(post["document"]), parts, post["idempotency_key"])
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise _Damaged(f"{path} is damaged: it is not a post in the format {_FORMAT}.") from error


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _write_durably(path: Path, data: bytes) -> None:
    """After a power cut the file is whole or absent."""
    draft = path.with_suffix(".writing")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
