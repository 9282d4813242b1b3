"""Signing in, in a real browser."""

import json

import pytest
from playwright.sync_api import expect

from limitline import shipped
from tests.api.server import bearer


@pytest.fixture(scope="module", autouse=True)
def keys(site):
    """The east lab has one record, and the west lab none."""
    made = {
        name: site.create_key(name, role)
        for name, role in [("east", "lab"), ("west", "lab"), ("audit", "auditor")]
    }
    body = (shipped.EXAMPLES / "bls-splitter.json").read_bytes()
    site.http.post("/v1/evaluations", content=body, headers=bearer(made["east"])).raise_for_status()
    return made


def sign_in(page, key):
    page.get_by_label("Key").fill(key)
    page.keyboard.press("Enter")


def test_a_wrong_key_is_refused(page):
    sign_in(page, "間違った鍵")
    expect(page.get_by_role("alert")).to_contain_text("unknown or revoked")


def test_each_lab_sees_its_own_records_and_the_key_stays_out_of_addresses(page, keys):
    addresses = []
    page.context.on("request", lambda request: addresses.append(request.url))
    sign_in(page, f" {keys['east']} ")
    page.get_by_role("link", name="Evaluations").click()
    page.get_by_role("row").filter(has_text="SH-D2").get_by_role("link").click()
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open the report").click()
    expect(popup.value.frame_locator("iframe").locator("body")).to_contain_text("SH-D2")
    record = page.url

    page.get_by_role("button", name="Sign out").click()
    sign_in(page, keys["west"])
    page.get_by_role("link", name="Evaluations").click()
    expect(page.get_by_role("status")).to_have_text("No evaluation matches.")
    page.goto(record)
    expect(page.get_by_role("alert")).to_be_visible()
    expect(page.locator(".verdict")).to_have_count(0)
    assert not [address for address in addresses if keys["east"] in address]


def test_an_auditor_judges_without_storing(page, keys):
    sign_in(page, keys["audit"])
    page.get_by_role("button", name="Two-way splitter").click()
    expect(page.locator(".banner")).to_contain_text("PASS")
    expect(page.get_by_role("button", name="Store and get reports")).to_have_count(0)


@pytest.mark.parametrize(
    "view", ["limits?ruleset=bls-tv&type=SH-D2", "evaluations/1", "comparison"]
)
def test_the_pages_own_routes_need_a_key(site, view):
    assert site.http.get(f"/v1/page/{view}").status_code == 401


def test_the_pages_routes_keep_campaigns_and_set_ups_within_their_lab(site):
    own, other = (bearer(site.create_key(org, "lab")) for org in ("north", "south"))
    terms = {"ruleset": "cispr-13", "equipment": {"type": "tv_receiver"}}
    pattern = {"match": "{line}.csv", "corrections": [{"file": "lisn.csv"}]}
    setup = {"name": "Room", "document": {"ruleset": "cispr-13", "patterns": [pattern]}}
    parts = {"document": json.dumps(setup), "lisn.csv": "Frequency (MHz),Loss (dB)\n0.1,9\n30,9"}
    assert site.http.post("/v1/setups", files=parts, headers=own).status_code == 201
    campaign = site.http.post("/v1/campaigns", json=terms, headers=own).json()["id"]

    def statuses(headers):
        paths = [f"campaigns/{campaign}{ending}" for ending in ("", "/verdict", "/curves")]
        paths.append("setup-file?name=Room&revision=1&part=lisn.csv")
        replies = [site.http.get(f"/v1/page/{path}", headers=headers) for path in paths]
        for named in ({"setup": "Room"}, {"campaign": campaign}):
            asked = {"document": terms | named, "files": [{"filename": "L.csv"}]}
            replies.append(site.http.post("/v1/page/presets", json=asked, headers=headers))
        return [reply.status_code for reply in replies]

    assert statuses(own) == [200] * 6
    assert statuses(other) == [404] * 4 + [422] * 2
    assert statuses({}) == [401] * 6
