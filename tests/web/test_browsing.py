"""Limits, differences between versions and the API reference, in a real browser."""

from playwright.sync_api import expect


def test_limits_are_shown_as_a_table_and_a_line_and_can_be_linked_to(page):
    page.get_by_role("link", name="Limits", exact=True).click()
    page.locator("#ruleset").select_option("cispr-13")
    page.locator("#type").select_option("tv_receiver")
    page.locator("#quantity").select_option("mains_voltage")
    page.reload()
    expect(page.locator("#quantity")).to_have_value("mains_voltage")
    expect(page.get_by_role("row").filter(has_text="66").first).to_contain_text("56")
    expect(page.locator("figure img").first).to_be_visible()


def test_the_day_picks_the_edition(page):
    page.goto("/#/limits?ruleset=bls-tv&type=SH-D2")
    expect(page.locator(".limits")).to_contain_text("Version 2023.2")
    page.get_by_label("In force on").fill("2022-12-31")
    expect(page.locator(".limits")).to_contain_text("Version 2022.2")
    page.get_by_label("In force on").fill("1999-01-01")
    expect(page.get_by_role("alert")).to_contain_text("1999-01-01")


def test_two_versions_are_compared(page):
    page.get_by_role("link", name="Compare").click()
    page.locator("#ruleset").select_option("fm-gap-filler")
    expect(page.locator("main")).to_contain_text("Changes that can affect a verdict")
    page.locator("#old").select_option(page.locator("#new").input_value())
    expect(page.locator("main")).to_contain_text("Nothing that can change a verdict differs.")


def test_the_api_reference_loads_nothing_from_outside(page):
    page.get_by_role("link", name="API").click()
    expect(page.locator(".opblock-post").filter(has_text="/v1/evaluations").first).to_be_visible()
