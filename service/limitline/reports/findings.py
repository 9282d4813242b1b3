"""Sentences that say why a result is incomplete, undecided or provisional."""

from collections import Counter
from typing import get_args

from limitline.model.base import Status
from limitline.model.verdict import BandResult, Missing, Recorded, Result, Verdict
from limitline.reports.figures import figures, frequency, number, place, with_unit
from limitline.reports.words import Words

_PLACES_LISTED = 10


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


def findings(result: Result, words: Words) -> list[str]:
    """Whatever the figures alone do not explain."""
    return [
        *_reasons(result, words),
        *dict.fromkeys(_missing(item, words) for item in result.missing),
        *(_provisional(result, words) if result.provisional else []),
    ]


def why_recorded(item: Recorded, words: Words) -> str:
    return item.detail if words.lang == "en" else words(f"recorded.{item.reason}")


def alternatives(band: BandResult, words: Words) -> str:
    values = [words("no_limit") if value is None else number(value) for value in band.alternatives]
    return words("alternatives", values=words.joined(values)) if values else ""


def band_span(band: BandResult, words: Words) -> str:
    if band.from_deg is None and band.to_deg is None:
        return words.span(band.from_hz, band.to_hz)
    return words("span", low=f"{number(band.from_deg)}°", high=f"{number(band.to_deg)}°")


def _reasons(result: Result, words: Words) -> list[str]:
    lines = []
    if result.status == "fail" and result.margin is not None and result.margin >= 0:
        if (result.decision_margin or 0) < 0:
            guard = with_unit(number(result.guard_band), result.unit)
            lines.append(words("reason.decision", guard=guard))
        elif result.margin == 0:
            lines.append(words("reason.on_the_limit"))
    if result.remeasure or result.reason == "remeasure":
        places = list(dict.fromkeys(place(point) for point in result.remeasure or [result]))
        if (beyond := len(places) - _PLACES_LISTED) > 0:
            places[_PLACES_LISTED:] = [words("more", count=beyond)]
        lines.append(words("reason.remeasure", places=words.joined(places)))
    said_by_missing = result.missing and (
        result.status == "incomplete" or result.reason == "settings"
    )
    if result.reason not in (None, "remeasure") and not said_by_missing:
        lines.append(words.term("reason", str(result.reason)))
    return lines


def _missing(item: Missing, words: Words) -> str:
    conditions = words.conditions(item.conditions, item.sample)
    if words.lang == "en":
        named = [*item.conditions.values(), *filter(None, [item.sample])]
        said = all(words.value(value) in item.detail.replace(",", " ").split() for value in named)
        return item.detail if said else words.bracketed(item.detail.rstrip("."), conditions)
    where = words.span(item.from_hz, item.to_hz)
    where = where or ("" if item.frequency_hz is None else frequency(item.frequency_hz))
    line = words.bracketed(words.labelled(where, words(f"missing.{item.kind}")), conditions)
    # Which setting, or which angles, only the engine's own sentence says.
    told = item.kind == "not_measured" or (where and item.kind not in ("settings", "sample"))
    return line if told else f"{line} [{item.detail}]"


def _provisional(result: Result, words: Words) -> list[str]:
    if result.basis == "declared":
        return [words("provisional.declared")]
    if result.total is not None and result.limit is not None and result.total > result.limit:
        return [words("provisional.total", total=with_unit(number(result.total), result.unit))]
    doubts = [
        words.labelled(
            band_span(band, words),
            words.bracketed(with_unit(number(band.limit), result.unit), alternatives(band, words)),
        )
        for band in result.bands
        if band.alternatives
    ]
    return [words("provisional.inferred"), *dict.fromkeys(doubts)]
