"""A whole approval on the page, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.web import splitter
from tests.web.user import User


def open_campaign(user, ruleset, kind, serial):
    user.follow("Campaigns")
    user.follow("New campaign")
    user.choose("Standard", ruleset)
    user.choose("Type", kind)
    user.type("Serial number", serial)
    user.press("Open the campaign")
    expect(user.page.locator(".checklist")).to_be_visible()


def shown_record(page, site):
    expect(page.locator(".banner")).to_be_visible()
    return site.http.get(f"/v1/evaluations/{page.url.rsplit('/', 1)[1]}").json()


def test_a_six_way_splitter_goes_from_a_folder_to_an_issued_pass_in_25_actions(
    page, site, tmp_path
):
    user = User(page)
    open_campaign(user, "bls-tv", "SH-D6", "0001")
    user.drop(splitter.write_folder(tmp_path / "SH-D6"))
    user.press("Use what the names say")
    for antenna in splitter.ANTENNAS:
        card = user.card(f"{antenna}_")
        user.choose("Quantity", "leakage field_strength", card)
        user.type("antenna factor", f"antenna-{antenna}.csv", card)
        user.type("loss from antenna", "2", card)
        user.choose("terminated value", "true", card)
    ticks = page.locator(".group[open]").get_by_role("checkbox").all()
    for tick in ticks:
        tick.check()
    user.type("Free repair period", "5")
    user.type("Supply of spare parts", "10")
    user.press("Add to the campaign")
    expect(page.locator(".progress")).to_contain_text("42 of 42 requirements met")
    user.press("Issue…")
    user.type("Approved by", "Quality manager")
    user.press("Sign and issue")

    record = shown_record(page, site)
    assert (record["verdict"], record["scope"], record["provisional"]) == ("pass", "full", False)
    assert record["approved_by"] == "Quality manager"
    assert len(ticks) == 36
    assert user.actions <= 25
    # TV-36: level + antenna factor + cable + 6 dB for a terminated level, against 40.2 dBµV/m.
    leakage = next(result for result in record["results"] if result["quantity"] == "leakage")
    assert leakage["margin"] == pytest.approx(40.2 - (splitter.LEAKAGE_DBUV + 24 + 2 + 6))
