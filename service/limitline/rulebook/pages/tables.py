"""One table of a rule set: rules down, bands across."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

from limitline.rulebook.format.rules import Band, Rule, Table
from limitline.rulebook.format.terms import Citation
from limitline.rulebook.pages.cells import cell, heading
from limitline.rulebook.pages.markdown import blocks, bullets, code, grid, text
from limitline.rulebook.pages.remarks import remarks, routes
from limitline.rulebook.version import RuleVersion
from limitline.rulebook.wording import circumstances

_MAX_COLUMNS = 9
_TYPES_NAMED = 6


@dataclass
class _Grid:
    """Rules whose bands fit under one row of headings."""

    unit: str
    columns: dict[str, tuple[float, float]] = field(default_factory=dict)
    rule_ids: set[str] = field(default_factory=set)

    def takes(self, unit: str, columns: dict[str, tuple[float, float]]) -> bool:
        fresh = [edges for name, edges in columns.items() if name not in self.columns]
        clash = any(a < d and c < b for a, b in fresh for c, d in self.columns.values())
        fits = not fresh or len(self.columns) + len(fresh) <= _MAX_COLUMNS
        return unit == self.unit and fits and not clash


def title_of(table: Table) -> str:
    number = f"Table {table.clause.table}: " if table.clause.table else ""
    return text(number + table.title.en)


def table_section(table: Table, version: RuleVersion) -> str:
    rules = {rule_id: version.completed(rule, table) for rule_id, rule in table.rules.items()}
    single = (
        [
            _types(rule_id, table, version),
            _item(rule, version, ""),
            cell(rule.limit, rule) if rule.limit else "attested",
            _cited(rule.clause),
        ]
        for rule_id, rule in rules.items()
        if not rule.bands
    )
    exempt = (
        text(f"No limit on `{e.quantity}` for {', '.join(e.types)}. {e.note}")
        for e in table.exemptions
    )
    return blocks(
        f"## {title_of(table)}",
        " · ".join(filter(None, [text(table.title.ja), _cited(table.clause)])),
        *(_banded(found, rules, table, version) for found in _grids(rules, version)),
        grid(["Type", "Item", "Limit", "Clause"], single),
        bullets([*map(text, table.notes), *exempt]),
        grid(["Rule", "How it is judged"], _remark_rows(rules, table, version)),
    )


def _grids(rules: dict[str, Rule], version: RuleVersion) -> list[_Grid]:
    grids: list[_Grid] = []
    # The rule with the most bands has the printed headings; the others fit in where they can.
    for rule_id, rule in sorted(rules.items(), key=lambda item: -len(item[1].bands)):
        if not rule.bands:
            continue
        quantity = version.ruleset.quantities.get(rule.quantity)
        unit = "deg" if quantity and quantity.axis == "angle" else rule.frequency_unit or ""
        columns = {heading(band, unit): _edges(band) for band in rule.bands}
        home = next((found for found in grids if found.takes(unit, columns)), None)
        if home is None:
            grids.append(home := _Grid(unit))
        home.columns |= columns
        home.rule_ids.add(rule_id)
    return sorted(grids, key=lambda found: min(map(list(rules).index, found.rule_ids)))


def _edges(band: Band) -> tuple[float, float]:
    if isinstance(band.low, str) or isinstance(band.high, str):
        return -inf, inf
    return -inf if band.low is None else band.low, inf if band.high is None else band.high


def _banded(found: _Grid, rules: dict[str, Rule], table: Table, version: RuleVersion) -> str:
    names = list(found.columns)
    if (-inf, inf) not in found.columns.values():
        names.sort(key=lambda name: found.columns[name])
    rows = []
    for rule_id, rule in rules.items():
        if rule_id not in found.rule_ids:
            continue
        lines: dict[str, dict[str, list[str]]] = {}
        for band in rule.bands:
            line = lines.setdefault(circumstances(band.when, band.if_), {})
            line.setdefault(heading(band, found.unit), []).append(cell(band, rule))
        rows += [
            [_types(rule_id, table, version), _item(rule, version, words)]
            + ["; ".join(line.get(name, ["–"])) for name in names]
            for words, line in lines.items()
        ]
    return grid(["Type", "Item", *names], rows)


def _types(rule_id: str, table: Table, version: RuleVersion) -> str:
    names = version.rules[rule_id].types or []
    if len(names) > _TYPES_NAMED:
        own = table.rules[rule_id].types
        names = (table.types if own is None else own) or ["all"]
    return text(", ".join(names))


def _item(rule: Rule, version: RuleVersion, band_words: str) -> str:
    held = rule.quantity in version.ruleset.quantities
    units = {version.unit_of(rule.quantity, name) for name in rule.types or () if held}
    unit = rule.limit_unit or " or ".join(sorted(u for u in units if u and u != "1"))
    parts = [
        (rule.title.en if rule.title else rule.quantity) + (f" ({unit})" if unit else ""),
        rule.detector,
        rule.limit_unit and rule.offset and f"plus {rule.offset} dB",
        rule.about and f"by offset from {rule.about}",
        circumstances(rule.when),
        band_words,
        rule.alternative_of and "another reading",
    ]
    return text(", ".join(filter(None, parts)))


def _cited(clause: Citation) -> str:
    parts = [clause.document, clause.section, clause.method and f"method {clause.method}"]
    return text(", ".join(filter(None, parts)))


def _remark_rows(rules: dict[str, Rule], table: Table, version: RuleVersion) -> Iterator[list[str]]:
    alike: dict[str, list[str]] = {}
    for rule_id, rule in rules.items():
        cited = _cited(rule.clause) if rule.bands and rule.clause != table.clause else ""
        words = " ".join(
            [
                *remarks(rule, version),
                *routes(rule_id, version),
                *([f"Clause {cited}."] if cited else []),
            ]
        )
        alike.setdefault(words or "As stated.", []).append(code(rule_id))
    return ([", ".join(ids), words] for words, ids in alike.items())
