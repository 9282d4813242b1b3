"""The limits of a type on a day, as tables and lines."""

from datetime import date
from typing import Any

from limitline.engine.plans.limits import equipment_with_examples, limits_in_force
from limitline.model.plan import LimitBand, RuleLimits
from limitline.reports.blocks import Block, Cell, Column, Heading, Remark, Table
from limitline.reports.figures import DASH, frequency, number, with_unit
from limitline.rulebook.catalogue import Rulebook
from limitline.web.views.blocks import InferredCell, as_json
from limitline.web.views.limit_lines import limit_charts
from limitline.web.views.queries import LimitsQuery
from limitline.web.wording import PageWords


def limits_view(rulebook: Rulebook, query: LimitsQuery, day: date) -> dict[str, Any]:
    version = rulebook.in_force(query.ruleset, day)
    words = PageWords(query.lang, version.content)
    equipment, assumed = equipment_with_examples(version, query.type, query.attributes, day)
    rules = limits_in_force(
        version, query.type, on=day, quantity=query.quantity, attributes=query.attributes
    )
    sections = []
    for group in [*version.ruleset.groups, None]:
        blocks: list[Block] = []
        members = [rule for rule in rules if rule.group == group]
        if not members:
            continue
        if plain := [rule for rule in members if not _is_banded(rule)]:
            blocks.append(_plain_table(plain, words))
        for rule in filter(_is_banded, members):
            blocks += _banded(rule, list(limit_charts(rule, equipment, words)), words)
        title = words.named("groups", group) if group else words("nav.limits")
        folded = not query.quantity and all(rule.kind == "attestation" for rule in members)
        sections.append({"title": title, "folded": folded, "blocks": as_json(blocks)})
    remarks = [words("limits.in_force", version=version.version, day=words("date", day=day))]
    if assumed:
        values = (
            words.labelled(words.named("attributes", name), words.value(value))
            for name, value in assumed.items()
        )
        remarks.append(words("limits.assumed", values=words.joined(values)))
    if any(band.basis == "inferred" for rule in rules for band in rule.bands):
        remarks.append(words("limits.inferred"))
    if not rules:
        remarks.append(words("limits.none"))
    return {"lead": as_json(map(Remark, remarks)), "sections": sections}


def _is_banded(rule: RuleLimits) -> bool:
    return len(rule.bands) > 1 or any(
        end is not None
        for band in rule.bands
        for end in (band.from_hz, band.to_hz, band.from_deg, band.to_deg)
    )


def _banded(rule: RuleLimits, drawings: list[Block], words: PageWords) -> list[Block]:
    rows = [
        [band_cell(band, words), limit_cell(band, rule, words), _basis_cell(band, words)]
        for band in rule.bands
    ]
    heads = ("column.band", "column.limit", "column.basis")
    method = rule.clause.method and words.labelled(words("column.method"), rule.clause.method)
    about = [words.clause(rule.clause), method or "", _need(rule, words)]
    return [
        Heading(words.bracketed(words.title(rule.title), words.circumstances(rule.conditions)), 3),
        Remark(words("semicolon").join(filter(None, about))),
        *drawings,
        Table([Column(words(head), 1) for head in heads], rows),
        *(Remark(words.labelled(words("note"), note)) for note in _notes(rule)),
    ]


def _plain_table(rules: list[RuleLimits], words: PageWords) -> Table:
    shares = {"column.item": 5, "column.limit": 2, "column.basis": 2, "column.clause": 3}
    rows = []
    for rule in rules:
        band = rule.bands[0] if rule.bands else LimitBand(basis=rule.basis)
        about = [words.circumstances(rule.conditions | band.when), _need(rule, words)]
        rows.append(
            [
                Cell(words.title(rule.title), "\n".join(filter(None, [*about, *_notes(rule)]))),
                limit_cell(band, rule, words),
                _basis_cell(band, words),
                Cell(words.clause(rule.clause), rule.clause.method or ""),
            ]
        )
    return Table([Column(words(head), share) for head, share in shares.items()], rows)


def _need(rule: RuleLimits, words: PageWords) -> str:
    return "" if rule.need == "required" else words(f"need.{rule.need}")


def _notes(rule: RuleLimits) -> list[str]:
    notes = [rule.depends_on, rule.note, *(band.note for band in rule.bands)]
    return list(dict.fromkeys(filter(None, notes)))


def band_cell(band: LimitBand, words: PageWords) -> Cell:
    span = words.span(band.from_hz, band.to_hz) or words.angles(band.from_deg, band.to_deg)
    places = words.joined(" / ".join(map(frequency, options)) for options in band.required_hz)
    at = places and words("limits.only_at" if band.only_at_required else "limits.at", places=places)
    return Cell(span or DASH, "\n".join(filter(None, [words.circumstances(band.when), at])))


def limit_cell(band: LimitBand, rule: RuleLimits, words: PageWords) -> Cell:
    if rule.kind != "limit":
        return Cell(words(f"limits.{rule.kind}"))
    signs = (">", "<") if band.strict else ("≧", "≦")
    sides = [
        f"{sign} " + " → ".join(dict.fromkeys(number(end, 5) for end in ends))
        for sign, ends in zip(signs, (band.min, band.max), strict=True)
        if ends
    ]
    unit = rule.unit if rule.unit in (None, "1") else words.term("unit", str(rule.unit))
    text = with_unit(words.joined(sides), unit) if sides else words("limits.depends")
    shape = band.formula or (words(f"slope.{band.slope}") if "→" in text else "")
    return InferredCell(f"{text} †", shape) if band.basis == "inferred" else Cell(text, shape)


def _basis_cell(band: LimitBand, words: PageWords) -> Cell:
    others = [words("no_limit") if value is None else number(value) for value in band.alternatives]
    aside = words("alternatives", values=words.joined(others)) if others else ""
    return Cell(words(f"basis.{band.basis}"), aside)
