"""Setting the verdict of a house set beside that of the standard it builds on."""

from contextlib import suppress
from itertools import pairwise

import numpy as np

from limitline.engine.conditions import FUNCTION
from limitline.engine.equipment import equipment_for
from limitline.engine.lines.line import level_at, line_for
from limitline.engine.numbers import tidy
from limitline.judging.opinions import Opinion, notice
from limitline.messages import say
from limitline.model.refusal import Refusal
from limitline.model.verdict import HouseLimit, Point, Result, Verdict
from limitline.rulebook.catalogue import Rulebook
from limitline.rulebook.house.wording import newer_bases
from limitline.rulebook.version import LOCAL, RuleVersion


def add_base(verdict: Verdict, version: RuleVersion, base: Opinion, rulebook: Rulebook) -> None:
    """Labels each house limit, and holds back a pass that the standard would not give."""
    standard = version.lineage[-1]
    verdict.base, verdict.base_verdict = standard.ref, base.status
    theirs = _results_of(base.verdict) if base.verdict else []
    own = _results_of(verdict)
    own_rules = {result.rule for result in own}
    for result in own:
        counterpart = _counterpart(result, theirs, own_rules)
        _Comparison(result, counterpart, verdict, version).label()
    base.weigh(verdict, say("not_a_pass_under_base", base=standard.name))
    # A house set may have removed the standard's notices, such as that of its withdrawal.
    notices = [*verdict.notices, *(base.verdict.notices if base.verdict else [])]
    notices += map(notice, newer_bases(version, rulebook))
    verdict.notices = list({item.en: item for item in notices}.values())


def label_as(today: Verdict, issued: Verdict) -> None:
    """Gives a verdict of release 1.0.0, for showing, the labels that it gets today."""
    issued.base, issued.base_verdict = today.base, today.base_verdict
    labels = {result.rule: result.house_limit for result in _results_of(today)}
    for result in _results_of(issued):
        if label := labels.get(result.rule):
            result.house_limit, result.basis = label, "policy"
    issued.notices.insert(0, notice(say("house_labels_added")))


def _results_of(verdict: Verdict) -> list[Result]:
    return [*verdict.results, *verdict.optional_results]


def _counterpart(result: Result, theirs: list[Result], own_rules: set[str]) -> Result | None:
    """The standard's result for the same rule, or for one that the house set renamed."""
    function = result.conditions.get(FUNCTION)
    alike = [other for other in theirs if other.conditions.get(FUNCTION) == function]
    same = [other for other in alike if other.rule == result.rule]
    renamed = [o for o in alike if o.quantity == result.quantity and o.rule not in own_rules]
    return min(same or renamed, key=_margin_of, default=None)


def _margin_of(result: Result) -> float:
    return np.inf if result.margin is None else result.margin


class _Comparison:
    """One result of the house set, and the standard's for the same rule."""

    def __init__(
        self, own: Result, base: Result | None, verdict: Verdict, version: RuleVersion
    ) -> None:
        self.own, self.base, self.verdict, self.version = own, base, verdict, version
        self.standard = version.lineage[-1]
        self.type = str(own.conditions.get(FUNCTION, verdict.equipment.type))

    def label(self) -> None:
        own, base = self.own, self.base
        passes_alone = own.status == "pass" and base is not None and base.status != "pass"
        moved = base is not None and (own.limit, own.margin) != (base.limit, base.margin)
        if not (self._meets_a_house_limit() or moved or passes_alone):
            return
        house = HouseLimit(org=self._author(), looser=passes_alone)
        if base is not None:
            house.base_status, house.base_frequency_hz = base.status, base.frequency_hz
            house.base_limit, house.base_margin = base.limit, base.margin
        if base is None or base.unit == own.unit:
            self._compare_limits(house)
        own.house_limit, own.basis = house, "policy"
        if passes_alone:
            own.provisional = True
            own.notes.append(say("house_limit_passes_alone", status=house.base_status))

    def _meets_a_house_limit(self) -> bool:
        """Readings that lie only in bands that the house set left alone meet the standard's."""
        own = self.own
        rule = self.version.rules_for(self.type).get(own.rule)
        theirs = self.standard.rules_for(self.type).get(own.rule)
        if rule and theirs and (rule.bands, rule.limit) == (theirs.bands, theirs.limit):
            return rule.basis != theirs.basis
        judged = [band for band in own.bands if band.margin is not None]
        return not judged or any(band.basis == "policy" for band in judged)

    def _compare_limits(self, house: HouseLimit) -> None:
        own = self.own
        if own.margin is None:
            return
        if house.base_margin is not None and house.base_margin < own.margin:
            house.looser = True
            return
        extra = self._extra_room(own)
        if extra is not None and own.limit is not None:
            house.base_limit = tidy(own.limit + (-extra if own.bound == "max" else extra))
            house.base_margin = tidy(own.margin - extra, 10)
            house.base_frequency_hz = own.frequency_hz
        bands = [] if extra else [band for band in own.bands if band.basis == "policy"]
        extras = [extra, *map(self._extra_room, bands)]
        house.looser |= any(room is not None and room > 0 for room in extras)

    def _extra_room(self, point: Point) -> float | None:
        """How much more the house limit allows at the point than the standard's, if it has one."""
        place = point.angle_deg if point.frequency_hz is None else point.frequency_hz
        if place is None or point.limit is None:
            return None
        x, levels = np.array([place]), []
        with suppress(Refusal):
            attributes, day = self.verdict.equipment.attributes, self.verdict.tested_on
            equipment = equipment_for(self.standard, self.type, attributes, day)
            rule = equipment.rules.get(self.base.rule if self.base else self.own.rule)
            if rule is None or rule.not_held or equipment.unit_of(rule.quantity) != self.own.unit:
                return None
            for cell in line_for(rule, equipment, equipment.variables(point.conditions)).cells:
                side = cell.upper if point.bound == "max" else cell.lower
                if side is not None and x[cell.span(x)].size:
                    levels.append(tidy(np.asarray(level_at(side, x)).item()))
        if not levels:
            return None
        return point.limit - min(levels) if point.bound == "max" else max(levels) - point.limit

    def _author(self) -> str:
        """The organisation that last changed this rule's limits."""
        chain = self.version.lineage
        for version, parent in pairwise(chain):
            own, theirs = (v.rules_for(self.type).get(self.own.rule) for v in (version, parent))
            if own != theirs:
                return version.org or LOCAL
        return self.version.org or LOCAL
