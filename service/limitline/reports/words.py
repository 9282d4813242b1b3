"""A report's wording in one language: the catalogue, and the titles in the rule data."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from limitline.judging.submission import Evaluation
from limitline.messages import templates, translated, with_titles
from limitline.model.base import Status, Title
from limitline.model.verdict import Clause, Conditions, Result, Verdict
from limitline.reports import Lang
from limitline.reports.figures import frequency, number
from limitline.rulebook.files import shipped_rulebook
from limitline.rulebook.version import RuleVersion

_LONGEST_LABEL = 22


def shipped_version(verdict: Verdict) -> RuleVersion | None:
    """The one that gave the verdict, or else the latest of its rule set."""
    held = [version for version in shipped_rulebook() if version.id == verdict.ruleset.id]
    same = [version for version in held if version.version == verdict.ruleset.version]
    return (same or held)[-1] if held else None


@dataclass(frozen=True)
class Words:
    lang: Lang
    rules: dict[str, Any]
    """The content of the rule version, which names its types, groups and conditions."""
    variant: str = ""
    """`calculated` or `partly_calculated` for a building, whose levels were not measured."""

    @classmethod
    def for_verdict(cls, verdict: Verdict, lang: Lang, version: RuleVersion | None) -> "Words":
        version = version or shipped_version(verdict)
        return cls(lang, version.content if version else {})

    def __call__(self, key: str, /, **values: object) -> str:
        phrases = templates(self.lang)
        return phrases.get(f"{key}.{self.variant}", phrases[key]).format(**values)

    def about(self, evaluation: Evaluation) -> "Words":
        """The words that are true of this judgement's figures."""
        if evaluation.verdict.level_diagram is None:
            return self
        alone = evaluation.document is not None and not evaluation.document.measurements
        return replace(self, variant="calculated" if alone else "partly_calculated")

    def sentence(self, text: str) -> str:
        """What a verdict or a rule file says in English, in the report's language."""
        return translated(text, self.lang)

    def statement(self, text: str) -> str:
        """A sentence that asks nothing of the lab, and so can do without the document's ids."""
        said = with_titles(text, self.lang, self._titles)
        if self.lang == "ja":  # The spaces that set off an id have no place around a title.
            for title in filter(said.__contains__, self._titles.values()):
                said = said.replace(f", {title}", f"、{title}")
                said = said.replace(f" {title}", title).replace(f"{title} ", title)
        return re.sub("^[a-z](?=[a-z]+ )", lambda initial: initial[0].upper(), said)

    @cached_property
    def _titles(self) -> dict[str, str]:
        """By id, as they stand in mid-sentence."""
        titles = self._choices() if self.lang == "ja" else {}
        for name, quantity in self.rules.get("quantities", {}).items():
            title = self.named("quantities", name)
            # An attestation's title is a sentence of its own.
            titles[name] = _lowered(title) if quantity.get("unit") else self("quoted", text=title)
        for name in self.rules.get("conditions", {}):
            label, unit = self._label(name)
            titles[name] = self.bracketed(_lowered(label), unit)
        return titles

    def _choices(self) -> dict[str, str]:
        """Those that mean the same under every condition: `left` is a face and a polarisation."""
        meanings: dict[str, set[str]] = {}
        for name, condition in self.rules.get("conditions", {}).items():
            for choice in condition.get("choices") or []:
                meanings.setdefault(choice, set()).add(self.choice(name, choice))
        return {
            choice: self("quoted", text=said.pop())
            for choice, said in meanings.items()
            if len(said) == 1
        }

    def term(self, kind: str, name: str, default: str | None = None) -> str:
        """The phrase for a name that comes from data, or else the name as it is."""
        if f"{kind}.{name}" in templates(self.lang):
            return self(f"{kind}.{name}")
        return name if default is None else default

    def title(self, title: Title) -> str:
        return title.ja if self.lang == "ja" else title.en

    def named(self, section: str, name: str) -> str:
        """The title that a section of the rule data gives `name`, or else `name`."""
        entry = self.rules.get(section, {}).get(name, {})
        return str(entry.get("title", entry).get(self.lang, name))

    def method(self, name: str) -> str:
        if name.startswith("from "):
            return self(
                "method.from", quantity=self.named("quantities", name.removeprefix("from "))
            )
        quantities = self.rules.get("quantities", {}).values()
        methods = (method for quantity in quantities for method in quantity.get("methods", []))
        titles = {method["title"][self.lang] for method in methods if method["name"] == name}
        return str(titles.pop()) if len(titles) == 1 else name

    @property
    def standard(self) -> str:
        return str(self.rules.get("title", {}).get(self.lang, ""))

    def status(self, status: Status) -> str:
        return self(f"status.{status}")

    def joined(self, texts: Iterable[str]) -> str:
        return self("comma").join(text for text in texts if text)

    def bracketed(self, text: str, aside: str) -> str:
        return self("bracketed", text=text, aside=aside) if aside else text

    def labelled(self, label: str, text: str) -> str:
        return self("labelled", label=label, text=text) if label else text

    def value(self, value: object) -> str:
        if isinstance(value, bool):
            return self("yes" if value else "no")
        if isinstance(value, list):
            return self.joined(self.value(item) for item in value)
        return number(value, 10) if isinstance(value, int | float) else str(value)

    def conditions(self, conditions: Conditions, sample: str | None = None) -> str:
        parts = [self._condition(name, value) for name, value in conditions.items()]
        return self.joined([*parts, "" if sample is None else self("sample", sample=sample)])

    def taken(self, result: Result) -> str:
        """A result's conditions. Their `detector` is the limit's, and may not be the reading's."""
        wanted, used = result.conditions.get("detector"), result.reading_detector
        if wanted is None or wanted == used:
            return self.conditions(result.conditions, result.sample)
        others = {name: value for name, value in result.conditions.items() if name != "detector"}
        return self.joined(
            [
                self.conditions(others, result.sample),
                self("detector.of_limit", detector=self.term("detector", str(wanted))),
                self("detector.of_reading", detector=self.term("detector", used)) if used else "",
            ]
        )

    def in_unit(self, key: str, unit: str | None) -> str:
        """A column's head."""
        return self.bracketed(
            self(key), "" if unit in (None, "1") else self.term("unit", str(unit))
        )

    def span(self, low_hz: float | None, high_hz: float | None) -> str:
        if low_hz is None and high_hz is None:
            return ""
        if high_hz is None:
            return self("span.from", low=frequency(low_hz))
        if low_hz is None:
            return self("span.to", high=frequency(high_hz))
        low, high = frequency(low_hz), frequency(high_hz)
        if low == high:
            return low
        figure, unit = low.split()
        return self("span", low=figure if high.split()[1] == unit else low, high=high)

    def angles(self, low: float | None, high: float | None) -> str:
        if low is None and high is None:
            return ""
        ends = ["" if end is None else f"{number(end)}°" for end in (low, high)]
        return ends[0] if low == high else self("span", low=ends[0], high=ends[1])

    def clause(self, clause: Clause, before_table: str | None = None) -> str:
        tables = (clause.table or "").replace(" to ", self("span", low="", high=""))
        table = self("table", table=tables.replace(" and ", self("and"))) if tables else ""
        within = (before_table or self("comma")).join(filter(None, [clause.section, table]))
        return f"{clause.document} {within}".strip()

    def _condition(self, name: str, value: str | float) -> str:
        label, unit = self._label(name)
        return self.labelled(label, f"{self.choice(name, value)} {unit}".rstrip())

    def _label(self, name: str) -> tuple[str, str]:
        """A condition's short name, and its unit."""
        title = self.term("condition", name, self.named("conditions", name))
        # A title may go on to explain its condition, which no line has room for.
        title = re.sub(r"（[^）]{7,}）$|, or .*", "", title)
        label, comma, unit = title.partition(", ")
        if len(label) > _LONGEST_LABEL and not comma:
            label = name.replace("_", " ").capitalize()
        return label, unit

    def choice(self, name: str, value: str | float) -> str:
        if not isinstance(value, str):
            return self.value(value)
        aliases = self.rules.get("conditions", {}).get(name, {}).get("aliases", {})
        japanese = [
            word for word, meant in aliases.items() if meant == value and not word.isascii()
        ]
        own = japanese[0] if japanese and self.lang == "ja" else value
        return self.term(name, value, self.term("choice", value, own))


def _lowered(title: str) -> str:
    """The capital of an abbreviation stays."""
    return re.sub("^[A-Z](?=[a-z])", lambda capital: capital[0].lower(), title)
