"""Judging an everyday document on the event loop, which spares it two changes of thread.

A document's size alone does not tell how long it takes. So only one that stands alone, has few
measurements and uses shipped rules goes this way, and one that still proves slow closes the way.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from limitline.api.multipart import is_multipart
from limitline.judging.submission import Submission
from limitline.model.refusal import Refusal
from limitline.readers.json_text import parse_json
from limitline.rulebook.catalogue import Rulebook

_MOST_BYTES = 256 * 1024
_MOST_MEASUREMENTS = 4
_PLAIN_KEYS = {
    *("ruleset", "tested_on", "scope", "equipment", "measurements"),
    *("decision_rule", "report", "note"),
}
_SLOW_S = 0.05
_CLOSED_FOR = 20
"""After a slow document, every one goes to a thread for this many times as long as it took."""


class Express:
    def __init__(self) -> None:
        self._closed_until = 0.0

    def admitted(self, body: bytes, content_type: str, rulebook: Rulebook) -> Submission | None:
        """The submission, already parsed, if it may be judged at once."""
        if len(body) > _MOST_BYTES or is_multipart(content_type):
            return None
        if time.monotonic() < self._closed_until:
            return None
        with self.timed():
            try:
                content = parse_json(body)
                plain = _is_plain(content, rulebook)
            except Refusal:
                return None  # The ordinary way gives the refusal.
        return Submission(body, parsed=content) if plain else None

    @contextmanager
    def timed(self) -> Iterator[None]:
        began = time.thread_time()
        try:
            yield
        finally:
            if (took := time.thread_time() - began) > _SLOW_S:
                self._closed_until = time.monotonic() + _CLOSED_FOR * took


def _is_plain(content: object, rulebook: Rulebook) -> bool:
    """It needs nothing from the database, and no formula that a user wrote."""
    if not isinstance(content, dict) or not content.keys() <= _PLAIN_KEYS:
        return False
    measurements, ruleset = content.get("measurements"), content.get("ruleset")
    if not isinstance(measurements, list) or len(measurements) > _MOST_MEASUREMENTS:
        return False
    for m in measurements:
        if not isinstance(m, dict) or "instruments" in m or "inputs" in m:
            return False
    return isinstance(ruleset, str) and all(v.org is None for v in rulebook.versions(ruleset))
