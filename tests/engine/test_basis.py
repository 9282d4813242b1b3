"""Inferred cells, and when a verdict hangs on one."""

import pytest

from tests.engine.bench import TITLE, made_up, sweep, under

BANDS = [
    {"from": 10, "to": 20, "min": 13},
    {"from": 20, "to": 30, "min": 18, "basis": "inferred", "alternatives": [13, 20]},
]


@pytest.mark.parametrize(
    ("levels", "status", "provisional"),
    [
        ([25, 20], "pass", False),
        ([25, 19], "pass", True),
        ([25, 15], "fail", True),
        ([25, 12], "fail", False),
        ([12, 15], "fail", False),
    ],
)
def test_a_result_is_provisional_when_another_reading_would_change_it(levels, status, provisional):
    verdict = under(made_up({"bands": BANDS}), sweep("level", "dB", [15, 25], levels))

    assert (verdict.verdict, verdict.provisional) == (status, provisional)
    assert verdict.results[0].provisional is provisional


def test_the_basis_is_that_of_the_worst_points_cell():
    (result,) = under(made_up({"bands": BANDS}), sweep("level", "dB", [15, 25], [14, 30])).results

    assert result.basis == "printed"
    assert [(b.basis, b.margin) for b in result.bands] == [("printed", 1), ("inferred", 12)]


def test_a_verdict_that_fails_for_certain_is_not_provisional_though_a_result_is():
    ruleset = made_up({"bands": BANDS})
    ruleset["quantities"]["size"] = {"title": TITLE, "unit": "mm", "axis": "none"}
    ruleset["tables"]["one"]["rules"]["size"] = {"quantity": "size", "limit": {"max": 1}}
    size = {"quantity": "size", "unit": "mm", "value": 2}

    verdict = under(ruleset, sweep("level", "dB", [15, 25], [25, 19]), size)

    assert (verdict.verdict, verdict.provisional) == ("fail", False)
    assert [result.provisional for result in verdict.results] == [True, False]


def test_a_failure_in_a_cell_that_may_have_no_limit_is_provisional():
    bands = [BANDS[0], BANDS[1] | {"alternatives": [None]}]

    verdict = under(made_up({"bands": bands}), sweep("level", "dB", [15, 25], [25, 0]))

    assert (verdict.verdict, verdict.provisional) == ("fail", True)
