"""What a reader must see first: the verdict, what decided it, and what it rests on."""

from collections import Counter
from typing import get_args

from limitline.model.approvals import Standing
from limitline.model.base import Status
from limitline.model.dates import JAPAN
from limitline.model.verdict import Result, Verdict
from limitline.reports import findings
from limitline.reports.blocks import MARKS, Banner, Block, Remark, section
from limitline.reports.result_tables import results_table
from limitline.reports.words import Words
from limitline.rulebook.files import shipped_rulebook

_MOST_NOT_PASSING = 6
_MOST_CURES = 2
_CLOSEST = 3
# Nearly every verdict has these. An acceptance or a voided step must not be lost among them.
_ROUTINE = ("default", "max", "searched", "unstated_bandwidth")


def banner(verdict: Verdict, words: Words) -> Banner:
    text = f"{MARKS[verdict.verdict]} {findings.headline(verdict, words)}"
    meaning = f"meaning.{verdict.verdict}"
    if verdict.verdict == "pass" and verdict.scope == "submitted":
        meaning = "meaning.pass_as_submitted"
    if findings.passes_house_only(verdict):
        meaning = "meaning.pass_house_only"
    lines = [
        words(meaning),
        words.labelled(words("heading.results"), findings.tally(verdict, words)),
        words.labelled(words("scope"), findings.scope(verdict, words)),
        findings.under_the_standard(verdict, words),
        words("provisional.verdict") if verdict.provisional else "",
    ]
    # Green would speak louder than the words "not a pass under the standard".
    colour = "inconclusive" if findings.passes_house_only(verdict) else verdict.verdict
    return Banner(colour, words.labelled(words("verdict"), text), list(filter(None, lines)))


def stamp(standing: Standing | None, words: Words) -> str:
    """What every page says of a record that no longer holds."""
    if standing is None or (standing.standing == "valid" and not standing.needs_amendment):
        return ""
    return words(f"stamp.{standing.standing if standing.standing != 'valid' else 'amend'}")


def standing_blocks(standing: Standing | None, words: Words) -> list[Banner]:
    if standing is None or not stamp(standing, words):
        return []
    day = standing.at and words("date", day=standing.at.astimezone(JAPAN))
    rows = [
        ("column.reason", standing.reason),
        ("standing.by", words.joined([standing.by or "", day or ""])),
        ("standing.superseded_by", standing.superseded_by),
        ("standing.voided_evidence", words.joined(standing.voided_evidence)),
    ]
    lines = [words.labelled(words(key), text) for key, text in rows if text]
    return [Banner("fail", stamp(standing, words), lines)]


def gravest_first(results: list[Result]) -> list[int]:
    """Indexes, by status and then by least room."""

    def gravity(index: int) -> tuple[int, bool, bool, float]:
        result = results[index]
        # Margins in decibels can be compared with one another, and go before those of a ratio.
        other_unit = not (result.unit or "").startswith("dB")
        status = get_args(Status).index(result.status)
        return status, result.margin is None, other_unit, result.margin or 0

    return sorted(range(len(results)), key=gravity)


def is_rated(result: Result, words: Words) -> bool:
    """A rated figure, such as an output level, equals its limit by design."""
    return bool(words.rules.get("quantities", {}).get(result.quantity, {}).get("exact"))


def deciding(verdict: Verdict, words: Words) -> list[Block]:
    """What does not pass, or on a pass the measurements that came closest to their limits."""
    ranked = [(index + 1, verdict.results[index]) for index in gravest_first(verdict.results)]
    document = words.rules.get("document", "")
    if open_ := [pair for pair in ranked if pair[1].status != "pass"]:
        more = len(open_) - _MOST_NOT_PASSING
        table = results_table(open_[:_MOST_NOT_PASSING], words, document)
        rest = [Remark(words("more", count=more))] if more > 0 else []
        cures = [
            Remark(words.labelled(f"{number}. {words.title(result.title)}", "\n".join(lines)))
            for number, result in open_[:_MOST_NOT_PASSING]
            if (lines := findings.findings(result, words, _MOST_CURES, verdict=verdict))
        ]
        return section(words("heading.not_passing"), table, *rest, *cures)
    measured = [
        (number, result)
        for number, result in ranked
        if result.margin is not None and result.attested is None and not is_rated(result, words)
    ]
    return section(words("heading.closest"), results_table(measured[:_CLOSEST], words, document))


def assumptions(verdict: Verdict, words: Words) -> list[Block]:
    lines = [*taken_on_trust(verdict, words), source_of_limits(verdict, words)]
    return section(words("heading.assumptions"), *(Remark(f"・{line}") for line in lines))


def taken_on_trust(verdict: Verdict, words: Words, *, places: bool = True) -> list[str]:
    """A line for each thing that was assumed, accepted or set aside, and each notice."""
    concerned: dict[str, list[str]] = {}
    for item in sorted(verdict.assumptions, key=lambda item: item.code in _ROUTINE):
        # A default points only at the first of the measurements that take it.
        named = places and item.code != "default"
        concerned.setdefault(item.detail, []).append(item.pointer if named else "")
    lines = [
        findings.with_places(words.statement(detail), pointers, verdict, words)
        for detail, pointers in concerned.items()
    ]
    counts: Counter[tuple[str, str]] = Counter()
    for read in verdict.inputs:
        for aside in read.set_aside:
            counts[read.quantity or "", aside.detail] += aside.readings
    for (quantity, detail), count in counts.items():
        what = words("set_aside", count=count, quantity=words.named("quantities", quantity))
        lines.append(words.labelled(what, words.statement(detail)))
    said = {item.detail for item in verdict.assumptions}
    return lines + [words.title(notice) for notice in verdict.notices if notice.en not in said]


def source_of_limits(verdict: Verdict, words: Words) -> str:
    standard = verdict.base or verdict.ruleset
    if any(version.id == standard.id for version in shipped_rulebook()):
        return words("limits.transcribed")
    return words("limits.own", ruleset=f"{standard.id} {standard.version}")
