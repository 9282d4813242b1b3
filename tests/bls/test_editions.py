import pytest

from limitline.model.refusal import Refusal
from limitline.rulebook.files import shipped_rulebook
from tests.bls.bench import single, verdict_of
from tests.bls.parts import good_part

WARRANTY = [single("warranty", "year", 5)]


@pytest.mark.parametrize(
    ("day", "version"),
    [
        ("2021-04-01", "2021.2"),
        ("2022-04-04", "2021.2"),
        ("2022-04-05", "2022.2"),
        ("2023-04-20", "2022.2"),
        ("2023-04-21", "2023.2"),
    ],
)
def test_the_test_date_picks_the_edition(day, version):
    verdict = verdict_of("SH-D2", good_part("SH-D2"), scope="full", tested_on=day)
    assert (verdict.ruleset.version, verdict.verdict) == (version, "pass")
    assert any("rebuilt" in notice.en for notice in verdict.notices) == (version != "2023.2")


def test_2023_added_eleven_types():
    held = {v.version: set(v.ruleset.types) for v in shipped_rulebook().versions("bls-tv")}
    boosters = {"SH･UF-1H", "SH-1H", "CATV･SH-1H"}
    units = {f"SH-{outlets}F-{end}" for outlets in ("7", "77") for end in ("7", "R", "7S", "RS")}
    assert held["2023.1"] - held["2022.1"] == boosters | units
    assert held["2021.1"] == held["2022.1"]


@pytest.mark.parametrize(
    ("name", "day", "date_given"),
    [
        ("SH-1H", "2023-04-20", "2023-04-21"),
        ("SH-77F-RS", "2021-06-01", "2023-04-21"),
        ("CS-D2WE", "2021-04-01", "2021-04-01"),
        ("CS・BS・UF-1W", "2026-01-01", "2018-04-01"),
        ("SH-D2", "2021-03-31", "2021-04-01"),
    ],
)
def test_a_type_that_is_not_held_on_the_day_is_refused_with_the_date(name, day, date_given):
    with pytest.raises(Refusal, match=date_given):
        verdict_of(name, WARRANTY, tested_on=day)


def test_an_earlier_edition_can_be_pinned_with_a_notice():
    verdict = verdict_of("SH-D2", WARRANTY, version="2022.1", tested_on="2023-06-01")
    assert verdict.verdict == "pass"
    assert any("supplementary provisions" in notice.en for notice in verdict.notices)
