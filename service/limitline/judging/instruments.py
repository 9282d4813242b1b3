"""Applying the instruments that a measurement lists, as calibrated on the day of test."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from limitline.engine.evidence.corrections import check_sign, table_of
from limitline.judging.attachments import Attachments
from limitline.judging.submission import Pin, Submission
from limitline.judging.validation import as_model
from limitline.messages import say
from limitline.model.approvals import InstrumentUsed
from limitline.model.definitions import NewInstrument
from limitline.model.document import Correction
from limitline.model.refusal import Refusal
from limitline.readers.json_text import parse_json


@dataclass(frozen=True)
class Use:
    """One revision of an instrument, in one measurement."""

    instrument: Pin
    measurement: int
    day: date

    @property
    def lapse(self) -> str | None:
        """Why the calibration did not hold on the day, and the cure."""
        facts, day = self.instrument.facts, self.day.isoformat()
        if day < facts["calibrated_on"]:
            first = facts["calibrated_on"]
            return say("not_yet_calibrated", name=self.instrument.name, day=day, first=first)
        if day > facts["calibration_due"]:
            due = facts["calibration_due"]
            return say("calibration_lapsed", name=self.instrument.name, day=day, due=due)
        return None


def read_instrument(submission: Submission) -> NewInstrument:
    """Checks the table now, so that a bad one is not first met in the middle of a test."""
    instrument = as_model(NewInstrument, parse_json(submission.document))
    correction = instrument.correction
    if correction is None and len(submission.files) == 1:
        raise Refusal(say("instrument_file_unnamed", name=next(iter(submission.files))), pointer="")
    attachments = Attachments(submission.files)
    if correction is not None:
        _, table, unit = table_of(correction, attachments.read, "/correction")
        check_sign(correction, table, unit, "/correction")
    attachments.check_named([("/correction", correction)] if correction else [], "/correction")
    return instrument


def facts_of(instrument: NewInstrument) -> dict[str, object]:
    """What is known of a revision without reading its table."""
    facts = instrument.model_dump(mode="json", exclude={"correction", "note"})
    return facts | {"corrects": instrument.correction is not None}


def correction_of(instrument: Pin) -> Correction | None:
    """Under the instrument's name, which is what the verdict then shows."""
    if not instrument.facts["corrects"]:
        return None
    stated = parse_json(instrument.submission.document)["correction"]
    return as_model(Correction, stated | {"name": instrument.name})


def summarise(uses: Sequence[Use]) -> list[InstrumentUsed]:
    used: dict[tuple[str, int], InstrumentUsed] = {}
    for use in uses:
        pin = use.instrument
        if (pin.name, pin.revision) not in used:
            start = {"revision": pin.revision, "in_calibration": True, "measurements": []}
            used[pin.name, pin.revision] = InstrumentUsed.model_validate({**pin.facts, **start})
        used[pin.name, pin.revision].measurements.append(use.measurement)
        used[pin.name, pin.revision].in_calibration &= use.lapse is None
    return list(used.values())
