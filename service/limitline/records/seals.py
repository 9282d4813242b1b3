"""Holding what a lot's summary reads to the signed records, without reading each of them.

The service seals those values when it stores a record. Where a seal does not fit, as after an
upgrade or a change of signing key, the record itself is read and checked, once in each process.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import orjson

from limitline.records.ledger import Entry
from limitline.records.signing import Signer


class Summarised(NamedTuple):
    """Stored seals cover these fields in this order."""

    seq: int
    tested_on: str
    ruleset: str
    org: str
    type: str
    model_key: str | None
    serial_key: str | None
    campaign: str | None
    event: str | None
    rules: str
    figures: bytes

    @classmethod
    def of(cls, entry: Entry, columns: Mapping[str, Any]) -> "Summarised":
        """`columns` are those of the entry's rows in `evaluations` and `margins`."""
        link = entry["data"].get("campaign", {})
        values = {**columns, "campaign": link.get("id"), "event": link.get("event")}
        return cls(*(values[name] for name in cls._fields))

    def sealed_by(self, signer: Signer) -> bytes:
        return signer.seal(orjson.dumps(self[:-1]) + self.figures)
