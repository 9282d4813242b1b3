"""The small checks that the others are made of."""

from collections.abc import Iterable, Iterator, Mapping

from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import Fault
from limitline.rulebook.format.terms import Value, values_of
from limitline.rulebook.formula import parse
from limitline.rulebook.version import RuleVersion

Faults = Iterator[Fault]


def unless(holds: object, detail: str, at: str) -> Faults:
    if not holds:
        yield Fault(detail, at)


def among(kind: str, names: Iterable[str | None], known: Iterable[str], at: str) -> Faults:
    held = set(known)
    for name in names:
        if name is not None and name not in held:
            yield Fault(unknown(kind, name, sorted(held)), at)


def names_known(amounts: Iterable[object], known: Iterable[str], at: str) -> Faults:
    used = (name for text in amounts if isinstance(text, str) for name in parse(text).names)
    yield from among(say("word_name_in_formula"), sorted(set(used)), known, at)


class Checker:
    def __init__(self, version: RuleVersion) -> None:
        self.version, self.ruleset = version, version.ruleset
        families = {family for spec in self.ruleset.types.values() for family in spec.families}
        self.type_names = {*self.ruleset.types, *families}
        self.facts = {*self.ruleset.attributes, *self.ruleset.conditions}

    def when(self, when: Mapping[str, Value | list[Value]], at: str) -> Faults:
        yield from among("condition", when, self.ruleset.conditions, at)
        for name, wanted in when.items():
            spec = self.ruleset.conditions.get(name)
            for value in values_of(wanted) if spec else ():
                assert spec
                if spec.kind == "choice":
                    whole = str(value) in spec.choices or not spec.pairs
                    ends = [str(value)] if whole else str(value).split("-")
                    yield from among(name, ends, spec.choices, at)
                else:
                    fits = isinstance(value, float) == (spec.kind == "number")
                    yield from unless(fits, f"`{name}` is a {spec.kind}.", at)
