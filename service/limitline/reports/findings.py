"""Sentences that say why a result is incomplete, undecided or provisional."""

import re
from collections import Counter
from typing import get_args

from limitline.model.base import Status
from limitline.model.verdict import BandResult, Recorded, Result, Verdict
from limitline.reports.figures import as_difference, figures, number, place, with_unit
from limitline.reports.missing import missing_lines
from limitline.reports.words import Words

_PLACES_LISTED = 10
_PROVISIONAL = re.compile(r"Provisional: .*, the status would be (\w+)\.")


def numbered(verdict: Verdict) -> list[tuple[int, Result]]:
    """Every result with the number that it has throughout a report, optional ones last."""
    return list(enumerate([*verdict.results, *verdict.optional_results], 1))


def tally(verdict: Verdict, words: Words) -> str:
    counts = Counter(result.status for result in verdict.results)
    return words.joined(
        words("tally", count=counts[status], status=words.status(status).lower())
        for status in get_args(Status)
        if counts[status]
    )


def headline(verdict: Verdict, words: Words) -> str:
    provisional = words("provisional") if verdict.provisional else ""
    return words.bracketed(words.status(verdict.verdict), provisional)


def scope(verdict: Verdict, words: Words) -> str:
    if isinstance(verdict.scope, str):
        return words(f"scope.{verdict.scope}")
    return words(
        "scope.groups", groups=words.joined(words.named("groups", g) for g in verdict.scope)
    )


def reading(result: Result, words: Words) -> str:
    """The measured value, or the answer to a requirement that is not a number."""
    if result.attested is None:
        return figures(result).measured
    return words("attested.yes" if result.attested else "attested.no")


def findings(result: Result, words: Words, most_missing: int | None = None) -> list[str]:
    """Whatever the figures alone do not explain."""
    return [
        *_reasons(result, words),
        *_first(missing_lines(result.missing, words), most_missing, words),
        *(_provisional(result, words) if result.provisional else []),
    ]


def plain_notes(result: Result) -> list[str]:
    """The notes that `findings` does not already give."""
    return [note for note in result.notes if not _PROVISIONAL.fullmatch(note)]


def why_recorded(item: Recorded, words: Words) -> str:
    return item.detail if words.lang == "en" else words(f"recorded.{item.reason}")


def alternatives(band: BandResult, words: Words) -> str:
    values = [words("no_limit") if value is None else number(value) for value in band.alternatives]
    return words("alternatives", values=words.joined(values)) if values else ""


def band_span(band: BandResult, words: Words) -> str:
    return words.span(band.from_hz, band.to_hz) or words.angles(band.from_deg, band.to_deg)


def _first(texts: list[str], most: int | None, words: Words) -> list[str]:
    if most is None or len(texts) <= most + 1:
        return texts
    return [*texts[:most], words("more", count=len(texts) - most)]


def _reasons(result: Result, words: Words) -> list[str]:
    lines = []
    if result.status == "fail" and result.margin is not None and result.margin >= 0:
        if (result.decision_margin or 0) < 0:
            guard = as_difference(number(result.guard_band), result.unit)
            lines.append(words("reason.decision", guard=guard))
        elif result.margin == 0:
            lines.append(words("reason.on_the_limit"))
    if result.remeasure or result.reason == "remeasure":
        peaks = dict.fromkeys(place(point) for point in result.remeasure or [result])
        places = _first(list(peaks), _PLACES_LISTED, words)
        lines.append(words("reason.remeasure", places=words.joined(places)))
    said_by_missing = result.missing and (
        result.status == "incomplete" or result.reason == "settings"
    )
    if result.reason not in (None, "remeasure") and not said_by_missing:
        lines.append(words.term("reason", str(result.reason)))
    return lines


def _provisional(result: Result, words: Words) -> list[str]:
    noted = [found for note in result.notes if (found := _PROVISIONAL.fullmatch(note))]
    others = words.joined(dict.fromkeys(words.term("status", found[1]) for found in noted))
    over = result.total is not None and result.limit is not None and result.total > result.limit
    if result.basis == "declared":
        why = words("provisional.declared")
    elif over:
        why = words("provisional.total", total=with_unit(number(result.total), result.unit))
    else:
        why = words("provisional.inferred")
    if noted and words.lang == "en":
        lines = [found[0] for found in noted]
    else:
        lines = [words.bracketed(why, others and words("provisional.otherwise", statuses=others))]
    doubts = (
        words.labelled(
            band_span(band, words),
            words.bracketed(
                words("column.limit") + " " + with_unit(number(band.limit), result.unit),
                alternatives(band, words),
            ),
        )
        for band in result.bands
        if band.alternatives and band.limit is not None
    )
    return [*lines, *dict.fromkeys(doubts)]
