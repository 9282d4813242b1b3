"""Whose signatures count, and holding stored values to what was signed.

Whoever can write to the database can edit any row, so a row proves nothing until it is checked.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from limitline.records.errors import Altered
from limitline.records.signing import PublicKey, canonical, digest_of

_MOST_REMEMBERED = 100_000


@dataclass(frozen=True)
class Term:
    """A signing key, and the first entry that it signed. The next key's term ends this one."""

    key: PublicKey
    first_seq: int


class Signers:
    """The keys that have signed one ledger, oldest first."""

    def __init__(self, terms: list[Term]) -> None:
        self.terms = terms
        # A signature takes twenty times as long to check as a digest, so each is checked once.
        self._proved: set[str] = set()

    def signed(self, entry: Mapping[str, Any]) -> bool:
        """Whether the key of its time signed exactly this entry."""
        try:
            digest = digest_of(canonical(entry))
            keys = [term.key for term in self.terms if term.first_seq <= entry["seq"]]
        except TypeError:  # SQLite lets any column hold any type.
            return False
        if digest not in self._proved:
            if not keys or not keys[-1].signed(entry):
                return False
            if len(self._proved) >= _MOST_REMEMBERED:
                self._proved.clear()
            self._proved.add(digest)
        return True


def as_signed(entry: Mapping[str, Any], stored: object, digest: str) -> bytes:
    """Stored bytes, if they have the digest that their signed entry gives for them."""
    if not isinstance(stored, bytes) or digest_of(stored) != digest:
        raise Altered(entry["seq"])
    return stored
