"""Noticing that a campaign's step used a calibration which has been corrected since."""

from collections.abc import Sequence
from dataclasses import replace

from limitline.judging import instruments
from limitline.judging.instruments import Use
from limitline.judging.library import Library, in_force
from limitline.judging.submission import Pin
from limitline.messages import say
from limitline.model.verdict import Assumption

REVISED = "instrument_revised"


def revised_since(uses: Sequence[Use], library: Library) -> tuple[list[Assumption], list[Pin]]:
    """A step keeps the revision that it pinned, so the lab must be told to post it again.

    The pins are what a replay needs to find the same.
    """
    assumptions: list[Assumption] = []
    pins: list[Pin] = []
    first_uses = {(use.instrument.seq, use.day): use for use in reversed(uses)}
    for use in reversed(first_uses.values()):
        used = use.instrument
        revisions = library.revisions("instrument", used.name)
        if not revisions or (latest := in_force(revisions, use.day)).seq == used.seq:
            continue
        latest = library.opened(latest)
        if _effect(replace(use, instrument=latest)) != _effect(use):
            detail = say(
                "instrument_revised",
                name=used.name,
                day=use.day,
                used=used.revision,
                revision=latest.revision,
            )
            pointer = f"/measurements/{use.measurement}/instruments"
            assumptions.append(Assumption(code=REVISED, detail=detail, pointer=pointer))
            pins += map(library.opened, revisions)
    return assumptions, pins


def _effect(use: Use) -> object:
    """What a revision does to a reading. A corrected maker or note changes none of it."""
    correction = instruments.correction_of(use.instrument)
    fields = correction and correction.model_dump(exclude={"name", "file"})
    tables = [upload.data for upload in use.instrument.submission.files.values()]
    return fields, tables, use.lapse is None
