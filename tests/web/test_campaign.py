"""A whole approval on the page, in a real browser."""

import json

import pytest
from playwright.sync_api import expect

from tests.web import receiver, splitter
from tests.web.user import User


def open_campaign(user, ruleset, kind, serial):
    user.follow("Campaigns")
    user.follow("New campaign")
    user.choose("Standard", ruleset)
    user.choose("Type", kind)
    user.type("Serial number", serial)
    user.press("Open the campaign")
    expect(user.page.locator(".checklist")).to_be_visible()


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

    record = user.record(site)
    assert (record["verdict"], record["scope"], record["provisional"]) == ("pass", "full", False)
    assert record["approved_by"] == "Quality manager"
    assert len(ticks) == 36
    assert user.actions == 22  # The manual gives this figure. More than 25 is too many.
    # TV-36: level + antenna factor + cable + 6 dB for a terminated level, against 40.2 dBµV/m.
    leakage = next(result for result in record["results"] if result["quantity"] == "leakage")
    assert leakage["margin"] == pytest.approx(40.2 - (splitter.LEAKAGE_DBUV + 24 + 2 + 6))


def test_the_companys_answers_are_kept_once_and_tick_the_next_campaign(page, site):
    user = User(page)
    open_campaign(user, "bls-tv", "SH-D2", "0002")
    page.get_by_label("Production runs under ISO 9001").check()
    page.get_by_label("The housing keeps out dust").check()
    user.type("Free repair period", "5")
    user.press("Keep the company's answers…")
    user.type("Name of the set-up", "Head office")
    user.press("Save")
    expect(page.get_by_text("Kept in Head office.")).to_be_visible()

    open_campaign(user, "bls-tv", "SH-D4", "0003")
    user.press("Reuse the company's answers from Head office")
    expect(page.get_by_label("Production runs under ISO 9001")).to_be_checked()
    expect(page.get_by_label("Free repair period")).to_have_value("5")
    expect(page.get_by_label("The housing keeps out dust")).not_to_be_checked()


def test_a_failed_step_counts_until_it_is_corrected_and_then_stays_in_sight(page, tmp_path):
    user = User(page)
    open_campaign(user, "bls-tv", "SH-D2", "0004")
    document = tmp_path / "warranty.json"
    answer = {"quantity": "warranty", "value": 1, "unit": "year"}
    document.write_text(json.dumps({"measurements": [answer]}), encoding="utf-16")
    user.drop(document)
    page.get_by_label("The housing keeps out dust").check()
    user.press("Add to the campaign")
    expect(page.locator(".overall")).to_contain_text("FAIL")
    expect(page.locator(".group li").first).to_contain_text("Free repair period")

    user.press("Correct…")
    user.type("Reason", "Another model's terms")
    user.dialog.get_by_text("Leave out measurements").click()
    user.dialog.get_by_label("Free repair period").check()
    user.press("Supersede")
    expect(page.locator(".overall")).to_contain_text("INCOMPLETE")
    expect(page.locator(".progress")).to_contain_text("1 of 42")
    expect(page.locator(".caveats")).to_contain_text("(FAIL). Superseded: Another model's terms")


def test_another_days_files_are_asked_for_the_corrections_that_earlier_steps_had(page, tmp_path):
    user = User(page)
    open_campaign(user, "cispr-13", "tv_receiver", "0005")
    live, neutral = receiver.write_prescans(tmp_path, "mains", peak=53)
    user.drop(live)
    user.press("Use what the names say")
    user.choose("Earthing", "earthed")
    user.pick("Add a correction table", receiver.write_lisn(tmp_path))
    user.press("Add to the campaign")
    user.type("quasi-peak", "51", page.locator("#finals"))
    user.press("Add the finals")
    expect(page.locator(".group li").first).to_contain_text("-1.00 dB")

    page.reload()
    user.drop(neutral)
    user.press("Use what the names say")
    user.choose("Earthing", "earthed")
    user.press("Add to the campaign")
    expect(page.get_by_role("combobox", name="Corrections")).to_be_focused()
    expect(user.card("mains_N")).to_contain_text("were corrected: lisn.csv")
    expect(page.locator(".history li")).to_have_count(2)


def test_values_and_readings_are_typed_and_enter_stores_nothing(page):
    user = User(page)
    open_campaign(user, "bls-tv", "SH･UF-1", "0006")
    for pin in page.locator(".single").get_by_label("Insulation resistance").all():
        pin.fill("100")
    user.press("Type readings: Noise figure")
    expect(page.get_by_label("Measured 1")).to_be_focused()
    for _ in page.locator(".typed tbody tr").all():
        page.keyboard.insert_text("３．０")
        page.keyboard.press("Enter")
    user.press("Add to the campaign")
    expect(page.locator(".progress")).to_contain_text("2 of 81 requirements met")
    expect(page.locator(".history li")).to_have_count(1)
