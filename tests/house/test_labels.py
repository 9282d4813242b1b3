"""A house limit is never cited as the standard's, and never passes in the standard's name."""

import copy

import pytest

from limitline.model.refusal import Refusal
from limitline.rulebook.diff import diff
from limitline.rulebook.files import shipped_rulebook
from tests.engine.bench import TITLE, document, sweep
from tests.house.sets import (
    AVERAGE,
    CISPR,
    house,
    judged,
    mains_at,
    names,
    published,
    result_of,
    tighter,
    with_middle_band,
)

BLS = {"id": "bls-tv", "version": "2023.1"}


def notices(verdict):
    return " ".join(notice.en for notice in verdict.notices)


def test_a_tighter_limit_is_policy_and_shows_the_standards_beside_it():
    verdict = judged(mains_at(1, 43), tighter(quantity="mains_voltage"))
    result = result_of(verdict)
    assert (verdict.verdict, verdict.base_verdict, verdict.provisional) == ("fail", "pass", False)
    assert (result.limit, result.margin, result.basis) == (40, -3, "policy")
    own = result.house_limit
    assert (own.org, own.base_limit, own.base_margin, own.looser) == ("acme-labs", 46, 3, False)


@pytest.mark.parametrize(
    ("selectors", "limit"),
    [
        ({}, 40),
        ({"rule": AVERAGE}, 40),
        ({"type": "tv_tuner"}, 40),
        ({"type": "fm_receiver"}, 46),
        ({"quantity": "radiated_field"}, 46),
        ({"from": 1, "to": 2}, 40),
        ({"from": 1.001, "to": 2}, 46),
        ({"from": 900, "to": 1100, "frequency_unit": "kHz"}, 40),
    ],
)
def test_only_what_is_selected_moves_and_is_labelled(selectors, limit):
    result = result_of(judged(mains_at(1, 30), tighter(**selectors)))
    assert (result.status, result.limit) == ("pass", limit)
    assert (result.basis, bool(result.house_limit)) == (("printed", False), ("policy", True))[
        limit == 40
    ]


def test_a_range_on_a_slope_follows_the_slope():
    # 0.2739 MHz lies halfway along the logarithmic slope from 56 to 46.
    verdict = judged(mains_at((0.15 * 0.5) ** 0.5, 30), tighter(**{"from": 0.2, "to": 0.3}))
    assert result_of(verdict).limit == pytest.approx(45, abs=1e-5)


def test_decibels_move_a_minimum_up_and_leave_a_ratio_alone():
    posted = [
        sweep("isolation", "dB", [100], 21, {"port": "out1-out2"}),
        sweep("vswr", "1", [100], 1.2, {"port": "in"}),
    ]
    own, standard = (
        judged(document(name, "SH-D2", posted), tighter(0.5, BLS)).results
        for name in ("acme", "bls-tv")
    )
    moved = {a.quantity: a.limit - b.limit for a, b in zip(own, standard, strict=True)}
    assert moved == {"isolation": 0.5, "vswr": 0}


def test_a_range_may_cut_through_every_kind_of_band():
    own = published(tighter(0.5, BLS, **{"from": 100, "to": 500})).get("acme", "1.1")
    kinds = {change.kind for change in diff(own.base, own).changes}
    assert kinds - {"added"} == {"tightened"}  # A part of a band whose edge is a formula is added.


def test_a_limit_that_is_printed_in_microvolts_moves_in_decibels():
    reading = sweep("radiated_field", "uV/m", [50], 60, {"detector": "quasi_peak"})
    draft = tighter(6.0206, {"id": "fcc-15b", "version": "2017.1"})
    result = judged(document("acme", "tv_receiver", [reading]), draft).results[0]
    assert result.status == "fail"
    assert 10 ** (result.limit / 20) == pytest.approx(50, abs=1e-3)


def without_the_rule():
    return house(tables={"table-01": {"rules": {AVERAGE: None}}})


def rule_with(**keys):
    case = {"name": "Ours", "rule": AVERAGE, "expect": {"applies": False}}
    return house(tables={"table-01": {"rules": {AVERAGE: keys}}}, cases={"own": [case]})


def whole_copy():
    content = copy.deepcopy(published(with_middle_band(50)).get("acme", "1.1").content)
    del content["derived_from"]
    return content


@pytest.mark.parametrize(
    "drafts",
    [
        [with_middle_band(50)],
        [without_the_rule()],
        [rule_with(need="optional")],
        [rule_with(offset="10")],
        [whole_copy()],
        [with_middle_band(50, id="lax"), tighter(1, {"id": "lax", "version": "1.1"})],
        [with_middle_band(50), house("1.1", version="1.2", title=TITLE)],
    ],
    ids=["band", "removed", "optional", "offset", "copy", "through another", "revision"],
)
def test_a_pass_that_the_standard_would_not_give_is_provisional_however_it_came(drafts):
    verdict = judged(mains_at(1, 48), *drafts)
    assert (verdict.verdict, verdict.provisional, verdict.base_verdict) == ("pass", True, "fail")
    assert "not a pass under the standard" in notices(verdict)


def test_a_looser_limit_says_so_even_where_the_unit_meets_the_standards():
    verdict = judged(mains_at(1, 40), with_middle_band(50))
    assert (verdict.provisional, verdict.base_verdict) == (False, "pass")
    assert result_of(verdict).house_limit.looser
    assert result_of(judged(mains_at(10, 40), with_middle_band(50))).house_limit is None


def test_loosening_another_house_set_is_no_pass_under_that_set():
    drafts = (
        with_middle_band(40, id="group"),
        with_middle_band(44, base={"id": "group", "version": "1.1"}),
    )
    verdict = judged(mains_at(1, 42), *drafts)
    assert (verdict.verdict, verdict.provisional, verdict.base_verdict) == ("pass", True, "pass")
    assert "not a pass under group 1.1" in notices(verdict)


def test_a_changed_band_without_its_case_is_told_what_to_add():
    with pytest.raises(Refusal, match=r"from 46 to 44 \(0.5–5 MHz\).*case of your own"):
        published(with_middle_band(44, cases={}))


@pytest.mark.parametrize(
    ("draft", "cause"),
    [
        (tighter(-6), "greater than 0"),
        (tighter(quantity="mains"), "Unknown quantity"),
        (tighter(quantity="mains_voltage", unit="kg"), "moves no limit"),
        (tighter(**{"quantity": "mains_voltage", "from": 40}), "moves no limit"),
        (tighter() | {"id": "cispr-13", "version": "4.2.9"}, "an `id` of its own"),
    ],
)
def test_a_tightening_that_cannot_work_is_refused(draft, cause):
    with pytest.raises(Refusal, match=cause):
        published(draft)


def revision(limit):
    """A correction of the standard itself."""
    return with_middle_band(limit, id="cispr-13", version="4.2.99")


@pytest.mark.parametrize(
    "posted",
    [mains_at(1, 44, "cispr-13", version="4.2.2"), mains_at(1, 44)],
    ids=["pinned", "base"],
)
@pytest.mark.parametrize(("limit", "later"), [(43, "fail"), (45, "pass")])
def test_a_pass_by_a_superseded_revision_stands_only_if_the_latest_gives_it(posted, limit, later):
    verdict = judged(posted, tighter(1), revision(limit))
    assert (verdict.verdict, verdict.provisional) == ("pass", later != "pass")
    assert [(one.version, one.verdict) for one in verdict.later_revisions] == [("4.2.99", later)]
    assert ("does not pass this document" in notices(verdict)) == (later != "pass")


def test_a_house_set_says_that_its_base_has_a_newer_revision():
    verdict = judged(mains_at(1, 60), tighter(base=CISPR | {"version": "4.2.1"}))
    assert "has a newer revision" in notices(verdict)


def test_a_house_set_shares_its_bases_tables():
    own = published(tighter()).get("acme", "1.1")
    base = shipped_rulebook().get(**names(CISPR))
    assert own.content["tables"] is base.content["tables"]
    assert all(own.rules[rule_id] is rule for rule_id, rule in base.rules.items())
