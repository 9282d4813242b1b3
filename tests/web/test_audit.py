"""The manual's walk-through of an audit, in a real browser."""

import pytest
from playwright.sync_api import expect

from limitline.records.location import Location
from tests.api.in_process import serving
from tests.api.server import Server
from tests.records import cable
from tests.records.test_commands import limitline


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A lab's two passes under a limit of 4.0 dB, which BL then corrected to 3.6 dB."""
    location = Location(tmp_path_factory.mktemp("audited"))
    with serving(location) as service:
        lab = service.key("acme", "lab")
        service.post(3.8, serial="near", headers=lab), service.post(3, serial="far", headers=lab)
        revision = cable.ruleset("2020.2", 3.6) | {"reason": "Table 1 was misread"}
        service.http.post("/v1/rulesets", json=revision, headers=service.key("BL", "editor"))
        yield Server(str(service.http.base_url), service.http, None, location, None)


def test_an_auditor_follows_a_revision_to_a_verdict_and_proves_it(page, site, tmp_path):
    def download(button):
        with page.expect_download() as started:
            page.get_by_role("button", name=button, exact=True).click()
        started.value.save_as(saved := tmp_path / started.value.suggested_filename)
        return saved

    page.get_by_label("Key").fill(site.create_key("body", "auditor"))
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="Limits", exact=True).click()
    page.get_by_label("In force on").fill("2024-05-01")
    expect(page.locator(".caution")).to_contain_text("2024-05-01 have been revised since")

    page.get_by_role("link", name="Audit").click()
    page.get_by_label("Rule", exact=True).select_option("loss")
    revision = page.locator("section").filter(has_text="2020.2: changed")
    for text in ("BL (key ", "JST", "Table 1 was misread", "Tightened"):
        expect(revision).to_contain_text(text)

    page.get_by_role("link", name="Limits then and now").click()
    page.get_by_label("In force on").fill("2024-05-01")
    expect(page.get_by_role("row").filter(has_text="Changed")).to_contain_text("≦ 4 dB≦ 3.6 dB")

    page.get_by_role("link", name="History of a rule").click()
    page.get_by_role("button", name="Show the verdicts that 2020.2 changes").click()
    expect(page.get_by_role("status")).to_contain_text("1 of 2 stored verdicts would change")
    page.get_by_role("link", name="near").click()
    expect(page.get_by_role("alert")).to_contain_text("Today this would be judged × FAIL")
    bundle, receipt = download("Evidence bundle"), download("Receipt")

    page.get_by_role("link", name="Audit").click()
    page.get_by_role("link", name="Ledger").click()
    expect(page.get_by_role("row").nth(2)).to_contain_text("cable/2020.2")
    checkpoint, key = download("Take a checkpoint"), download("Public key")

    page.get_by_role("link", name="Check a bundle or receipt").click()
    page.locator("#evidence").set_input_files(bundle)
    expect(page.get_by_role("status")).to_contain_text("Reproduced")
    forged = tmp_path / "forged.json"
    forged.write_bytes(receipt.read_bytes().replace(b"near", b"next"))
    page.locator("#evidence").set_input_files(forged)
    expect(page.get_by_role("status")).to_contain_text("Not genuine")

    offline = limitline("verify-bundle", bundle, "--public-key", key)
    assert (offline.exit_code, "cable/2020.2" in offline.output) == (0, True)
    assert limitline("verify-receipt", receipt, "--public-key", key).exit_code == 0
    whole = limitline("verify", "--checkpoint", checkpoint, "--public-key", key, at=site.location)
    assert whole.exit_code == 0
