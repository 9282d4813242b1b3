from copy import deepcopy
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from limitline.model.refusal import NotFound
from limitline.rulebook.diff import diff
from tests.rulebook.widgets import FIRST, TITLE, bands, revised, rule


def moves(old, new):
    return [
        (c.kind, c.field, c.from_hz and c.from_hz / 1e6, c.to_hz and c.to_hz / 1e6, c.by)
        for c in diff(old, new).changes
    ]


def band(low, high, limit, **more):
    return {"from": low, "to": high, "max": limit, **more}


def test_a_new_edition_label_alone_is_no_change():
    found = diff(FIRST, revised("2.1", document="WS:2", effective_from="2022-01-01"))
    assert (found.types_added, found.types_removed, found.changes, found.editorial) == ([],) * 4


def test_a_tightened_limit_says_where_and_by_how_much():
    (change,) = diff(FIRST, bands(band(10, 100, 3.7), band(100, 500, 6))).changes
    assert (change.name, change.types, change.old, change.new) == ("loss", ["A", "B"], 4, 3.7)
    assert change.detail == "loss (10–100 MHz): maximum tightened by 0.3 dB, from 4 to 3.7."


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        ([band(10, 200, 4), band(200, 500, 6)], [("tightened", "max", 100, 200, 2)]),
        ([band(10, 50, 4), band(50, 500, 6)], [("loosened", "max", 50, 100, 2)]),
        (
            [band(10, 100, 4), band(100, 300, 6), band(300, 500, 7)],
            [("loosened", "max", 300, 500, 1)],
        ),
        ([band(10, 100, 4), band(100, 600, 6)], [("added", "max", 500, 600, None)]),
        ([band(10, 100, 4)], [("removed", "max", 100, 500, None)]),
        (
            [{"from": 10, "below": 100, "max": 4}, band(100, 500, 6)],
            [("loosened", "max", 100, 100, 2)],
        ),
        ([band(10, 100, [4, 3]), band(100, 500, 6)], [("tightened", "max", 10, 100, 1)]),
        ([band(10, 100, 4), band(100, 500, [5, 8])], [("changed", "max", 100, 500, 2)]),
        (
            [band(10, 100, 4, strict=True), band(100, 500, 6)],
            [("changed", "strict", 10, 100, None)],
        ),
        (
            [band(10, 100, 4, at=[50]), band(100, 500, 6)],
            [("changed", "at_hz", None, None, None)],
        ),
        (
            [band(10, 50, 4), band(50, 100, 4), band(100, 500, 6)],
            [("changed", "band_edges_hz", None, None, None)],
        ),
    ],
)
def test_limit_lines_are_compared_by_what_they_allow(new, expected):
    assert moves(FIRST, bands(*new)) == expected


def test_a_slope_that_turns_logarithmic_moves_between_equal_ends():
    linear, log = bands(band(10, 100, [10, 0])), bands(band(10, 100, [10, 0], slope="log"))
    # The gap is widest at f = 90 / ln 10: 10 log10(f / 10) - (f - 10) / 9 = 2.688.
    assert moves(linear, log) == [("tightened", "max", 10, 100, pytest.approx(2.688, abs=0.002))]


def test_a_rule_restated_in_another_unit_is_no_change():
    assert not moves(
        FIRST, rule(frequency_unit="GHz", bands=[band(0.01, 0.1, 4), band(0.1, 0.5, 6)])
    )


def test_a_tolerance_moves_both_sides_even_about_a_negative_nominal():
    old, new = (bands({"from": 1, "to": 2, "nominal": -10, "within_percent": p}) for p in (20, 10))
    assert [(c.field, c.kind, c.old, c.new) for c in diff(old, new).changes] == [
        ("max", "tightened", -8, -9),
        ("min", "tightened", -12, -11),
    ]


def test_a_formula_moves_by_its_constant_and_otherwise_just_changes():
    old = bands(band(1, 2, "db(f_mhz) - 25"))
    assert moves(old, bands(band(1, 2, "db(f_mhz) - 27"))) == [("tightened", "max", 1, 2, 2)]
    assert moves(old, bands(band(1, 2, "f_mhz - 25"))) == [("changed", "max", 1, 2, None)]


def test_a_band_with_no_limit_still_counts():
    old, new = (bands({"from": f"carrier + {near}", "to": "carrier + 9"}) for near in (1, 2))
    assert [(c.kind, c.field, c.where) for c in diff(old, new).changes] == [
        ("removed", "band", "carrier + 1 to carrier + 9 MHz"),
        ("added", "band", "carrier + 2 to carrier + 9 MHz"),
    ]


def test_a_raised_minimum_is_tighter():
    longer = {"main": {"rules": {"warranty": {"limit": {"min": 5}}}}}
    assert moves(FIRST, revised(tables=longer)) == [("tightened", "min", None, None, 3)]


def test_a_new_type_does_not_list_the_rules_that_it_shares_or_brings():
    own = {"quantity": "loss", "types": ["C"], "bands": [band(1, 2, 3)]}
    tables = {"main": {"types": ["A", "B", "C"], "rules": {"C.loss": own}}}
    new = revised(types={"C": {"title": TITLE}}, tables=tables)
    assert (diff(FIRST, new).types_added, diff(FIRST, new).changes) == (["C"], [])
    assert (diff(new, FIRST).types_removed, diff(new, FIRST).changes) == (["C"], [])


def test_a_type_that_stays_and_loses_a_rule_is_listed():
    (change,) = diff(FIRST, rule(types=["A"])).changes
    assert (change.kind, change.subject, change.name, change.types) == (
        "removed",
        "rule",
        "loss",
        ["B"],
    )


@pytest.mark.parametrize(
    ("new", "subject", "field"),
    [
        (rule(need="optional"), "rule", "need"),
        (rule(offset="1"), "rule", "offset"),
        (rule(each={"port": ["a"]}), "rule", "each.port"),
        (revised(sweeps={"scan": {"max_step_hz": 1e6}}), "sweep", "max_step_hz"),
        (revised(statistics={"k": {"3": 2.0}}), "ruleset", "statistics.k.3"),
        (revised(quantities={"loss": {"plausible": {"min": 0}}}), "quantity", "plausible.min"),
        (revised(conditions={"port": {"default": "a"}}), "condition", "default"),
        (revised(effective_to="2030-01-01"), "ruleset", "effective_to"),
        (revised(types={"A": {"ports": ["a"]}}), "type", "ports"),
    ],
)
def test_whatever_can_change_a_verdict_is_listed_even_for_one_type_or_rule(new, subject, field):
    for only in ({}, {"type_name": "a"}, {"rule_id": "loss"}):
        assert [(c.subject, c.field) for c in diff(FIRST, new, **only).changes] == [
            (subject, field)
        ]


def test_a_method_is_compared_for_the_types_that_have_it():
    methods = deepcopy(FIRST.content["quantities"]["loss"]["methods"])
    methods[0]["formula"] = "sent - received - 1"
    new = revised(quantities={"loss": {"methods": methods}})
    (change,) = diff(FIRST, new).changes
    assert (change.name, change.field, change.types) == ("loss.difference", "formula", ["A"])
    assert not diff(FIRST, new, "B").changes
    assert not diff(FIRST, new, rule_id="warranty").changes


def test_notes_and_citations_are_kept_apart():
    found = diff(FIRST, rule(note="Reworded.", clause={"table": "9"}))
    assert not found.changes
    assert {change.field for change in found.editorial} == {"note", "clause.table"}


def test_an_unknown_type_or_rule_is_refused_with_the_nearest():
    with pytest.raises(NotFound, match="Did you mean 'loss'"):
        diff(FIRST, FIRST, rule_id="los")
    with pytest.raises(NotFound, match="Use one of: A, B"):
        diff(FIRST, FIRST, "Z")


@st.composite
def staircases(draw):
    edges = sorted(draw(st.sets(st.integers(1, 9), min_size=2, max_size=5)))
    return [band(a, b, draw(st.integers(1, 3))) for a, b in pairwise(edges)]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(staircases(), staircases())
def test_the_listed_moves_turn_the_old_line_into_the_new(old, new):
    def limit(line, x):
        return next((b["max"] for b in line if b["from"] < x < b["to"]), None)

    listed = [c for c in diff(bands(*old), bands(*new)).changes if c.subject == "limit"]
    for x in (n + 0.5 for n in range(10)):
        here = [(c.old, c.new) for c in listed if c.from_hz < x * 1e6 < c.to_hz]
        pair = (limit(old, x), limit(new, x))
        assert here == ([] if pair[0] == pair[1] else [pair])
