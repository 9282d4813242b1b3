"""A part's figures, read from the limits of its type."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import log
from typing import Literal, TypeAlias

from limitline.messages import say
from limitline.model.base import Basis, Setting
from limitline.model.building import Link
from limitline.model.names import fold, listed, match, unknown
from limitline.model.refusal import NotFound, Refusal, pointer_to
from limitline.model.units import UNITS
from limitline.rulebook.format.rules import Band, Rule
from limitline.rulebook.format.terms import When, values_of
from limitline.rulebook.version import RuleVersion


@dataclass(frozen=True)
class Figure:
    value: float
    basis: Basis
    alternatives: tuple[float, ...] = ()
    rule: str | None = None
    along: float = 1
    """Where the frequency lies in its band, from 0 at the foot to 1 at the top."""


Figures: TypeAlias = dict[str, dict[float, Figure | None]]
"""Those already looked up, by what was asked and the frequency. A chain repeats its parts."""


@dataclass(frozen=True)
class Part:
    """One item of the chain, as its rule set knows it."""

    version: RuleVersion
    type: str
    conditions: dict[str, Setting]
    pointer: str
    known: Figures

    @classmethod
    def of(cls, link: Link, version: RuleVersion, pointer: str, known: Figures) -> "Part":
        try:
            name = version.find_type(link.part or "")
        except NotFound as missing:
            raise Refusal(missing.faults[0].detail, pointer=f"{pointer}/part") from None
        if name not in version.ruleset.types:
            raise Refusal(
                say("part_not_held", ruleset=version.id, version=version.version, name=name),
                pointer=f"{pointer}/part",
            )
        specs, conditions = version.ruleset.conditions, {}
        for spelling, value in link.conditions.items():
            here = pointer + pointer_to("conditions", spelling)
            if (key := match(spelling, specs)) is None:
                raise Refusal(unknown("condition", spelling, specs), pointer=here)
            choices = {choice: choice for choice in specs[key].choices} | specs[key].aliases
            if choices and (choice := match(str(value), choices)) is None:
                raise Refusal(unknown(key, str(value), specs[key].choices), pointer=here)
            conditions[key] = choices[choice] if choices and choice else value
        return cls(version, name, conditions, pointer, known)

    def has(self, quantities: list[str]) -> bool:
        return any(r.quantity in quantities for r in self.version.rules_for(self.type).values())

    def require(
        self, quantities: list[str], bound: Literal["min", "max"], mhz: float, when: When
    ) -> Figure:
        if found := self.figure(quantities, bound, mhz, when):
            return found
        held = listed(name for name in quantities if self.has([name])) or listed(quantities)
        raise Refusal(
            say(
                "part_lacks_figure",
                ruleset=self.version.id,
                type=self.type,
                bound=bound,
                held=held,
                mhz=mhz,
            ),
            pointer=f"{self.pointer}/part",
        )

    def figure(
        self, quantities: list[str], bound: Literal["min", "max"], mhz: float, when: When
    ) -> Figure | None:
        """The limit at this frequency: where two bands meet, the stricter."""
        asked = f"{self.type} {self.conditions} {quantities} {bound} {when}"
        found = self.known.setdefault(asked, {})
        if mhz not in found:
            found[mhz] = self._look_up(quantities, bound, mhz, when)
        return found[mhz]

    def _look_up(
        self, quantities: list[str], bound: Literal["min", "max"], mhz: float, when: When
    ) -> Figure | None:
        stated = {name: [value] for name, value in self.conditions.items()}
        stated |= {name: [*values_of(wanted)] for name, wanted in when.items()}
        cases: dict[str, list[Figure]] = {}
        unstated: set[str] = set()
        for rule_id, rule, band in self._cells(quantities, mhz):
            wanted = rule.when | band.when
            if not all(_meets(stated[k], wanted[k]) for k in wanted.keys() & stated.keys()):
                continue
            if rule.unless and all(_meets(stated.get(k, []), v) for k, v in rule.unless.items()):
                continue
            along = self._along(rule, band, mhz)
            if (value := self._level(rule, band, bound, along)) is not None:
                others = tuple(other for other in band.alternatives if other is not None)
                figure = Figure(
                    value, band.basis or rule.basis or "printed", others, rule_id, along
                )
                case = {key: wanted[key] for key in sorted(wanted.keys() - stated.keys())}
                cases.setdefault(repr(case), []).append(figure)
                unstated |= case.keys()
        figures = [_strictest(meeting, bound) for meeting in cases.values()]
        if len({figure.value for figure in figures}) > 1:
            raise Refusal(
                say(
                    "part_depends_on_condition",
                    type=self.type,
                    mhz=mhz,
                    unstated=listed(sorted(unstated)),
                ),
                pointer=f"{self.pointer}/conditions",
            )
        if not figures:
            return None
        return _with_others(figures[0], {v for f in figures for v in f.alternatives}, figures)

    def _cells(self, quantities: list[str], mhz: float) -> Iterator[tuple[str, Rule, Band]]:
        for rule_id, rule in self.version.rules_for(self.type).items():
            if rule.quantity not in quantities or rule.alternative_of:
                continue
            if rule.limit:
                yield rule_id, rule, Band.model_construct(**dict(rule.limit))
            x = _in_unit(mhz, rule)
            for band in rule.bands:
                low, high = self._number(band.low, x), self._number(band.high, x)
                if low <= x <= high and x not in (band.above, band.below):
                    yield rule_id, rule, band

    def _level(self, rule: Rule, band: Band, bound: str, along: float) -> float | None:
        level = getattr(band, bound)
        if level is None:
            return None
        for formula in (rule.if_, rule.offset, band.if_):
            self._number(formula, 0)
        if isinstance(level, tuple):
            return float(level[0] + (level[1] - level[0]) * along)
        return self._number(level, 0)

    def _along(self, rule: Rule, band: Band, mhz: float) -> float:
        x = _in_unit(mhz, rule)
        low, high = self._number(band.low, x), self._number(band.high, x)
        if low == high:
            return 1
        return log(x / low) / log(high / low) if band.slope == "log" else (x - low) / (high - low)

    def _number(self, amount: float | str | None, default: float) -> float:
        if isinstance(amount, str):
            raise Refusal(
                say("part_rests_on_formula", type=self.type),
                pointer=f"{self.pointer}/part",
            )
        return default if amount is None else amount


def _in_unit(mhz: float, rule: Rule) -> float:
    return float(f"{mhz * 1e6 / UNITS[rule.frequency_unit or 'MHz'].scale:.12g}")


def _meets(stated: list[Setting], wanted: float | str | list[float | str]) -> bool:
    return bool({fold(str(v)) for v in stated} & {fold(str(v)) for v in values_of(wanted)})


def _strictest(meeting: list[Figure], bound: str) -> Figure:
    """Of the bands that meet here. Another reading of any of them may move the outcome."""
    pick = max if bound == "min" else min
    others = {
        pick([other, *(rest.value for rest in meeting if rest is not figure)])
        for figure in meeting
        for other in figure.alternatives
    }
    return _with_others(pick(meeting, key=lambda figure: figure.value), others, meeting)


def _with_others(figure: Figure, others: set[float], sources: list[Figure]) -> Figure:
    others = others - {figure.value}
    basis = next(s.basis for s in sources if s.alternatives) if others else figure.basis
    return replace(figure, basis=basis, alternatives=tuple(sorted(others)))
