from datetime import date
from itertools import combinations

import pytest
from sqlalchemy import event

from limitline.records import listing
from limitline.records.listing import Filters
from tests.records import cable


def walk(store, filters, between=lambda: None):
    serials, cursor = [], None
    while True:
        with store.database.reading() as connection:
            entries, cursor = listing.page(connection, filters, 2, cursor)
        serials += [entry["data"]["equipment"]["serial"] for entry in entries]
        if cursor is None:
            return "".join(serials)
        between()


def test_pages_neither_skip_nor_repeat_while_records_arrive(store):
    cable.keep(store, *(cable.draft(serial=serial) for serial in "abcde"))
    assert walk(store, Filters(), lambda: cable.keep(store, cable.draft(serial="z"))) == "edcba"


def test_a_range_of_days_pages_by_day(store):
    days = dict(zip("abcdef", [3, 1, 2, 2, 9, 2], strict=True))
    cable.keep(store, *(cable.draft(serial=s, tested_on=f"2024-05-0{d}") for s, d in days.items()))
    assert walk(store, Filters(first_day=date(2024, 5, 1), last_day=date(2024, 5, 3))) == "afdcb"


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
@pytest.mark.parametrize("org", [None, "acme"])
def test_every_filter_and_pair_of_filters_reads_an_index_in_its_order(store, org):
    plans = []

    @event.listens_for(store.database.engine, "before_cursor_execute")
    def explain(connection, cursor, statement, parameters, context, many):
        if "FROM evaluations" in statement:
            plans.append(
                str(cursor.execute(f"EXPLAIN QUERY PLAN {statement}", parameters).fetchall())
            )

    values = {"serial": "1", "model": "m", "first_day": date(2024, 1, 1), "types": ["CB-1"]}
    values |= {"verdict": "pass", "ruleset": "cable"}
    for names in [*combinations(values, 1), *combinations(values, 2)]:
        with store.database.reading() as connection:
            listing.page(connection, Filters(org, **{name: values[name] for name in names}), 50)
        column = {"first_day": "tested_on", "types": "type"}.get(names[0], names[0])
        assert f"INDEX evaluations_by_{'org_' if org else ''}{column}" in plans[-1], names
        assert "TEMP B-TREE" not in plans[-1] or names[1:] == ("first_day",), names


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_a_rare_value_leads_the_search_and_the_order_stays(store, monkeypatch):
    monkeypatch.setattr(listing, "_FEW", 4)
    days = dict(zip("abcdef", [3, 1, 2, 2, 9, 2], strict=True))
    drafts = (cable.draft(serial=s, tested_on=f"2024-05-0{d}") for s, d in days.items())
    cable.keep(store, *drafts)
    statements = []
    event.listen(store.database.engine, "before_cursor_execute", lambda *a: statements.append(a[2]))
    assert walk(store, Filters(first_day=date(2024, 5, 1), verdict="pass")) == "eafdcb"
    assert walk(store, Filters(first_day=date(2024, 5, 1), verdict="fail")) == ""
    search = next(text for text in reversed(statements) if "FROM evaluations" in text)
    assert "evaluations.verdict = " in search
    assert "evaluations.tested_on BETWEEN" not in search


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_broad_filters_with_a_day_are_searched_in_the_index_of_days_alone(store, monkeypatch):
    monkeypatch.setattr(listing, "_FEW", 0)
    cable.keep(store, cable.draft(equipment={"type": "CB-1", "model": "m", "lot": "7"}))
    asked = []
    event.listen(store.database.engine, "before_cursor_execute", lambda *a: asked.append(a[2:4]))
    with store.database.reading() as connection:
        found, _ = listing.page(connection, Filters(model="m", lot="7", first_day=date.min), 50)
        search, values = next(one for one in asked if "DESC" in one[0])
        [step] = connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {search}", values).all()
    assert len(found) == 1
    assert "COVERING INDEX evaluations_by_tested_on" in step.detail
