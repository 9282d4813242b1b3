"""Drafting house limits on the page, seeing their impact and publishing them."""

from playwright.sync_api import expect

from tests.web.user import User

MAINS = {
    "ruleset": "cispr-13",
    "scope": "submitted",
    "equipment": {"type": "tv_receiver", "serial": "TV-0001"},
    "measurements": [
        {
            "quantity": "mains_voltage",
            "conditions": {"detector": "quasi_peak", "line": "max"},
            "unit": "dBuV",
            "frequency_unit": "MHz",
            "searched": [0.15, 30],
            "frequencies": [1],
            "values": [43],
        }
    ],
}


def test_a_house_set_is_drafted_tried_published_and_revised(page, site):
    assert site.http.post("/v1/evaluations", json=MAINS).json()["verdict"] == "pass"
    user = User(page)
    user.follow("House sets")
    user.follow("New house limits")
    user.press("Show what it changes")
    expect(page.get_by_role("alert")).to_contain_text("Give the set a name")
    page.locator("#house-id").fill("Acme")
    page.locator("#ruleset").select_option("cispr-13")
    user.choose("Quantity", "mains_voltage")
    user.type("Tighter by", "2")
    user.press("Show what it changes")
    expect(page.get_by_role("button", name="Publish")).to_be_visible()
    expect(page.locator(".impact")).not_to_contain_text("TV-0001")
    user.type("Tighter by", "６")
    expect(page.get_by_role("button", name="Publish")).to_have_count(0)
    user.press("Show what it changes")
    expect(page.locator(".impact")).to_contain_text("TV-0001")
    user.press("Publish")
    user.type("Why", "Margin for production", user.dialog)
    user.press("Publish", user.dialog)
    expect(page.locator("main")).to_contain_text("acme 1.1 is published")
    verdict = site.http.post("/v1/evaluations", json=MAINS | {"ruleset": "acme"}).json()
    assert (verdict["results"][1]["limit"], verdict["base_verdict"]) == (40, "pass")

    user.follow("Compare with the base")
    expect(page.locator("main")).to_contain_text("50 dBµV")
    user.follow("House sets")
    user.follow("Revise")
    expect(page.get_by_label("Tighter by")).to_have_value("6")
    user.type("Tighter by", "1")
    user.press("Show what it changes")
    user.press("Publish")
    user.type("Why", "6 dB held up good units", user.dialog)
    user.press("Publish", user.dialog)
    expect(page.locator("main")).to_contain_text("acme 1.2 is published")
    verdict = site.http.post("/v1/evaluations", json=MAINS | {"ruleset": "acme"}).json()
    assert (verdict["verdict"], verdict["results"][1]["limit"]) == ("pass", 45)
