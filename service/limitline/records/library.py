"""One organisation's instruments, set-ups, campaigns and first samples, as they stand now."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from limitline.judging.documents import judge
from limitline.judging.library import Library, label_key
from limitline.judging.submission import Evaluation, Pin, PinKind, Submission
from limitline.messages import say
from limitline.model.refusal import NotFound, Refusal
from limitline.records import definitions, evaluations, links, pins, standing
from limitline.records.database import Database
from limitline.rulebook.catalogue import Rulebook

_MOST_SUGGESTED = 500


class StoredLibrary(Library):
    """For one request. It asks the database only when a document names something, and once."""

    def __init__(self, database: Database, org: str) -> None:
        self._database, self._org = database, org
        self._listed: dict[tuple[PinKind, str], list[Pin]] = {}
        self._opened: dict[int, Pin] = {}

    def revisions(self, kind: PinKind, name: str) -> Sequence[Pin]:
        key = kind, label_key(name)
        if key not in self._listed:
            with self._database.reading() as connection:
                if kind == "instrument":
                    entries = definitions.revisions(connection, self._org, kind, name)
                else:
                    last = definitions.latest(connection, self._org, _defined(kind), name)
                    entries = [last] if last else []
            self._listed[key] = [pins.pin_of(kind, entry, Submission(b"")) for entry in entries]
        return self._listed[key]

    def names(self, kind: PinKind) -> Sequence[str]:
        with self._database.reading() as connection:
            entries, _ = definitions.page(connection, self._org, _defined(kind), _MOST_SUGGESTED)
        return [entry["subject"] for entry in entries]

    def opened(self, pin: Pin) -> Pin:
        if pin.seq not in self._opened:
            with self._database.reading() as connection:
                assembler = pins.Assembler(pins.fetcher(connection))
                self._opened[pin.seq] = assembler.pin(pin.kind, pin.seq)
        return self._opened[pin.seq]

    def first_sample(self, evaluation_id: str) -> Pin | None:
        with self._database.reading() as connection, suppress(NotFound):
            record = evaluations.find(connection, evaluation_id, self._org)
            if standing.notice_of(connection, record.entry["seq"]):
                raise Refusal(say("first_sample_is_void", id=record.id), pointer="/first_sample")
            if voided := standing.voided_evidence(connection, record.entry):
                detail = say("first_sample_counts_void", id=record.id, other=voided[0])
                raise Refusal(detail, pointer="/first_sample")
            submission = evaluations.submission_of(connection, record)
            return pins.pin_of("first_sample", record.entry, submission)
        return None


def judge_posted(
    submission: Submission,
    database: Database,
    rulebook: Rulebook,
    org: str,
    *,
    today: date,
    plots: bool = False,
) -> Evaluation:
    """The verdict on a new post, with whatever it names among the organisation's records."""
    library = StoredLibrary(database, org)
    evaluation = judge(submission, rulebook, today=today, plots=plots, library=library)
    links.check(database, org, evaluation.verdict)
    return evaluation


def _defined(kind: PinKind) -> definitions.Kind:
    assert kind == "instrument" or kind == "setup" or kind == "campaign"
    return kind
