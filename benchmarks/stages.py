"""Where a post's time goes, stage by stage, without HTTP."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from functools import partial

import orjson

from benchmarks import services, workloads
from benchmarks.figures import Figure, medians
from limitline.judging.documents import judge, read_document
from limitline.judging.submission import Submission
from limitline.records import evaluations, publications
from limitline.records.keys import ANYONE
from limitline.records.location import Location
from limitline.records.store import Store, open_store
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.files import shipped_rulebook


def profile() -> Iterator[Figure]:
    rulebook = shipped_rulebook()
    with services.scratch() as folder, closing(open_store(Location(folder))) as store:
        publications.adopt(store, rulebook, ())
        yield _stages("a small document", workloads.small(), 300, store, rulebook)
        for points, rounds in workloads.SIZES:
            yield _stages(f"{points:,} points", workloads.sweep(points), rounds, store, rulebook)


def _stages(name: str, body: bytes, rounds: int, store: Store, rulebook: Rulebook) -> Figure:
    submission = Submission(body, {})
    judging = partial(judge, submission, rulebook, today=date(2026, 12, 1))
    verdict = judging().verdict

    def record() -> None:
        draft = evaluations.draft(submission, verdict, ANYONE)
        with store.database.writing() as connection:
            evaluations.insert(connection, store.signer, [draft])

    parsed, read, judged, recorded = medians(
        rounds, partial(orjson.loads, body), partial(read_document, body), judging, record
    )
    stages = {
        "orjson": parsed,
        "validation": read - parsed,
        "engine": judged - read,
        "hash, sign and commit": recorded,
    }
    behind = "; ".join(f"{stage} {1000 * seconds:.2f}" for stage, seconds in stages.items())
    return Figure(f"Profile of {name}", 1000 * (judged + recorded), "ms", behind)
