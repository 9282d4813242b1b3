"""Sentences that say why a result is incomplete, undecided or provisional."""

import re
from collections import Counter
from typing import get_args

from limitline.model.base import Status
from limitline.model.verdict import BandResult, Hold, Recorded, Result, SweepOffer, Verdict
from limitline.reports.blocks import MARKS, Cell
from limitline.reports.figures import (
    as_difference,
    figures,
    frequency,
    margin,
    number,
    place,
    with_unit,
)
from limitline.reports.missing import missing_lines
from limitline.reports.words import Words

_PLACES_LISTED = 10
_MOST_HOLDS = 12
_MOST_NAMED = 4
_PROVISIONAL = "Provisional"
_MEASUREMENT = re.compile(r"/measurements/(\d+)")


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
    house = words("house.not_a_pass") if passes_house_only(verdict) else ""
    return words.bracketed(words.status(verdict.verdict), words.joined([provisional, house]))


def passes_house_only(verdict: Verdict) -> bool:
    return verdict.verdict == "pass" and verdict.base_verdict not in (None, "pass")


def under_the_standard(verdict: Verdict, words: Words) -> str:
    """For a verdict by house limits, what the standard that they build on gives."""
    if verdict.base is None or verdict.base_verdict is None:
        return ""
    base = f"{verdict.base.id} {verdict.base.version}"
    return words("house.base_verdict", base=base, status=words.status(verdict.base_verdict))


def house_limit(result: Result, words: Words) -> str:
    house = result.house_limit
    if house is None:
        return ""
    own = words("house.looser" if house.looser else "house.limit")
    own = own if house.org == "local" else words.labelled(house.org, own)
    if house.base_limit is None:
        return words.bracketed(own, words("house.no_base_limit"))
    limit = with_unit(number(house.base_limit, 4), result.unit)
    room = as_difference(margin(house.base_margin), result.unit)
    elsewhere = house.base_frequency_hz not in (None, result.frequency_hz)
    base = words("house.base_limit", limit=limit, margin=room)
    at = frequency(house.base_frequency_hz) if elsewhere else ""
    return words.bracketed(own, words.joined([base, at]))


def basis(result: Result, words: Words) -> str:
    """Nothing, for a limit that the standard prints."""
    if result.house_limit:
        return words("house.basis")
    return "" if result.basis == "printed" else words(f"basis.{result.basis}")


def status_cell(result: Result, words: Words) -> Cell:
    text = f"{MARKS[result.status]}\u00a0{words.status(result.status)}"
    return Cell(text, words("provisional") if result.provisional else "", result.status)


def place_of(pointer: str, verdict: Verdict, words: Words) -> str:
    """The measurement that a pointer leads into, by its number and its file or quantity."""
    found = _MEASUREMENT.match(pointer)
    if not found:
        return ""
    index = int(found[1])
    return f"{words('measurement', number=index)} {_name_of(index, verdict, words)}".rstrip()


def with_places(line: str, pointers: list[str], verdict: Verdict, words: Words) -> str:
    """`line` and the measurements that it concerns, with no name said twice."""
    numbers: dict[str, set[int]] = {}
    for found in filter(None, map(_MEASUREMENT.match, pointers)):
        numbers.setdefault(_name_of(int(found[1]), verdict, words), set()).add(int(found[1]))
    places = []
    for name, own in numbers.items():
        listed = first_few([str(index) for index in sorted(own)], _PLACES_LISTED, words)
        label = "" if name.casefold() in line.casefold() else name
        places.append(words.labelled(label, words("measurement", number=listed)))
    return words.bracketed(line, words("semicolon").join(_first(places, _MOST_NAMED, words)))


def _name_of(index: int, verdict: Verdict, words: Words) -> str:
    read = next((item for item in verdict.inputs if item.measurement == index), None)
    return read.file or words.named("quantities", read.quantity or "") if read else ""


def first_few(texts: list[str], most: int, words: Words) -> str:
    return words.joined(_first([text for text in dict.fromkeys(texts) if text], most, words))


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


def findings(
    result: Result, words: Words, most_missing: int | None = None, *, verdict: Verdict | None = None
) -> list[str]:
    """Whatever the figures alone do not explain."""
    return [
        *_reasons(result, words),
        *(_sweep_offer(offer, words) for offer in result.sweep_instead),
        *_first(_holds(result.holds, verdict, words), most_missing or _MOST_HOLDS, words),
        *_first(missing_lines(result.missing, words), most_missing, words),
        *(_provisional(result, words) if result.provisional else []),
    ]


def plain_notes(result: Result) -> list[str]:
    """The notes that `findings` does not already give."""
    return [note for note in result.notes if not note.startswith(_PROVISIONAL)]


def why_recorded(item: Recorded, words: Words) -> str:
    return words.statement(item.detail)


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
    if result.remeasure or (result.reason == "remeasure" and not result.holds):
        peaks = dict.fromkeys([*map(place, result.remeasure)] or [place(result)])
        places = _first(list(peaks), _PLACES_LISTED, words)
        lines.append(words("reason.remeasure", places=words.joined(places)))
    said_by_missing = result.missing and (
        result.status == "incomplete" or result.reason == "settings"
    )
    said_by_holds = any(hold.reason == result.reason for hold in result.holds)
    if result.reason not in (None, "remeasure") and not (said_by_missing or said_by_holds):
        lines.append(words.term("reason", str(result.reason)))
    return lines


def _sweep_offer(offer: SweepOffer, words: Words) -> str:
    settings = [
        words.conditions(
            offer.conditions | ({"detector": offer.detector} if offer.detector else {})
        ),
        words.labelled(words("rbw"), frequency(offer.rbw_hz)) if offer.rbw_hz else "",
    ]
    span = words.bracketed(words.span(offer.from_hz, offer.to_hz), words.joined(settings))
    return words("reason.sweep_instead", span=span)


def _holds(holds: list[Hold], verdict: Verdict | None, words: Words) -> list[str]:
    """One line for each cause, with the measurements that it concerns."""
    places: dict[str, list[str]] = {}
    for hold in holds:
        line = words.sentence(hold.detail)
        if hold.acceptable:
            line += words("hold.acceptable", code=hold.code)
        place = place_of(hold.pointer, verdict, words) if verdict else hold.pointer
        places.setdefault(line, []).append(place)
    return [words.labelled(first_few(own, 3, words), line) for line, own in places.items()]


def _provisional(result: Result, words: Words) -> list[str]:
    lines = [words.sentence(note) for note in result.notes if note.startswith(_PROVISIONAL)]
    if result.basis == "declared":
        lines.append(words("provisional.declared"))
    if not lines:
        doubted = any(band.alternatives for band in result.bands)
        lines = [words("provisional.inferred" if doubted else "provisional.other")]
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
