"""Finding the instruments, set-ups and campaigns that a document names."""

import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date

from limitline.judging.submission import Pin, PinKind
from limitline.messages import say, together
from limitline.model.names import unknown
from limitline.model.refusal import Refusal, clip


def label_key(text: str | None) -> str:
    """A name, model or serial without width or case. Hyphens count: 1-23 is not 12-3.

    Stored rows hold its results, so it must never change.
    """
    return unicodedata.normalize("NFKC", text or "").casefold().strip()[:200]


class Library:
    """Holds the pins that it is given, which is all that a replay needs.

    The service's library looks in the database instead.
    """

    def __init__(self, pins: Iterable[Pin] = ()) -> None:
        self._pins = list(pins)

    def revisions(self, kind: PinKind, name: str) -> Sequence[Pin]:
        """Oldest first. For a set-up, the last alone will do."""
        key = label_key(name)
        found = [pin for pin in self._pins if pin.kind == kind and label_key(pin.name) == key]
        return sorted(found, key=lambda pin: pin.revision)

    def names(self, kind: PinKind) -> Sequence[str]:
        return [pin.name for pin in self._pins if pin.kind == kind]

    def opened(self, pin: Pin) -> Pin:
        """One of `revisions` with its bytes, for a library that lists them without."""
        return pin

    def setup(self, name: str) -> Pin:
        if found := self.revisions("setup", name):
            return self.opened(found[-1])
        raise Refusal(together(self._unknown("setup", name), say("post_setup")), pointer="/setup")

    def instrument(self, name: str, day: date, pointer: str) -> Pin:
        if revisions := self.revisions("instrument", name):
            return self.opened(in_force(revisions, day))
        detail = together(self._unknown("instrument", name), say("post_instrument"))
        raise Refusal(detail, pointer=pointer)

    def first_sample(self, evaluation_id: str) -> Pin | None:
        return next(iter(self.revisions("first_sample", evaluation_id)), None)

    def campaign(self, campaign_id: str) -> Pin:
        if found := self.revisions("campaign", campaign_id):
            return self.opened(found[0])
        raise Refusal(say("no_campaign_to_join", id=clip(campaign_id)), pointer="/campaign")

    def _unknown(self, kind: PinKind, name: str) -> str:
        word = say("word_setup") if kind == "setup" else say("word_instrument")
        return unknown(word, name, self.names(kind))


def in_force(revisions: Sequence[Pin], day: date) -> Pin:
    """An instrument's last calibration made by that day, or else its first, as last revised."""
    withdrawn = {pin.facts.get("replaces") for pin in revisions}
    newest_first = [pin for pin in reversed(revisions) if pin.revision not in withdrawn]
    if made := [pin for pin in newest_first if _calibrated_on(pin) <= day]:
        return max(made, key=_calibrated_on)
    return min(newest_first, key=_calibrated_on)


def _calibrated_on(instrument: Pin) -> date:
    return date.fromisoformat(instrument.facts["calibrated_on"])
