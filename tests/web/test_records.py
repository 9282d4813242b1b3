"""What stands beside a stored verdict, and the ways to answer or withdraw it, in a real browser."""

from playwright.sync_api import expect

from tests.web.user import User


def show(page, site, ruleset, kind, *measurements):
    equipment = {"type": kind, "serial": "0001"}
    document = {"ruleset": ruleset, "scope": "submitted", "equipment": equipment}
    reply = site.http.post("/v1/evaluations", json=document | {"measurements": measurements})
    assert reply.status_code == 201, reply.text
    page.goto(f"/#/evaluations/{reply.json()['id']}")
    return User(page)


def mains(detector, **readings):
    conditions = {"detector": detector, "line": "L"}
    terms = {"quantity": "mains_voltage", "unit": "dBµV", "frequency_unit": "MHz"}
    return terms | {"conditions": conditions} | readings


PRESCAN = mains("peak", frequencies=[10], values=[65], searched=[0.15, 30])


def test_a_doubted_final_is_typed_again_or_accepted_with_its_reason_in_sight(page, site):
    finals = [mains(detector, frequency=10, value=20) for detector in ("quasi_peak", "average")]
    user = show(page, site, "cispr-13", "tv_receiver", PRESCAN, *finals)
    user.expect_verdict("INCONCLUSIVE")
    user.press("Type it again…")
    user.type("New reading", "25")
    user.type("Reason", "Misread")
    user.press("Type it again")
    expect(page.locator("#holds")).to_contain_text("40.0 dB under")

    user.press("Accept…")
    user.press("Accept")
    expect(user.dialog.get_by_role("alert")).to_contain_text("Reason")
    user.type("Reason", "A <b>click</b> once a minute")
    user.press("Accept")
    user.expect_verdict("PASS")
    expect(page.locator(".accepted")).to_contain_text("A <b>click</b> once a minute")
    user.press("日本語")
    expect(page.locator(".accepted h2")).to_have_text("試験所が容認した事項")


def test_a_reading_that_nothing_accounts_for_can_be_marked_informative(page, site):
    quiet = PRESCAN | {"values": [40]}
    in_kilohertz = mains("quasi_peak", frequency=10_000, value=40)
    user = show(page, site, "cispr-13", "tv_receiver", quiet, in_kilohertz)
    expect(page.locator("#holds").get_by_role("button", name="Accept…")).to_have_count(0)
    user.press("Mark as informative…")
    user.type("Reason", "A spot check")
    user.press("Mark as informative")
    user.expect_verdict("PASS")
    expect(page.locator(".caveats .set_aside")).to_contain_text("informative")


def test_a_sweep_over_both_of_a_boosters_directions_is_given_its_band(page, site):
    megahertz = list(range(10, 963))
    sweep = {"quantity": "gain", "unit": "dB", "frequency_unit": "MHz", "frequencies": megahertz}
    gains = [38 if frequency >= 70 else -40 for frequency in megahertz]
    user = show(page, site, "bls-tv", "CATV･SH-1", sweep | {"values": gains})
    user.press("Give a band…")
    user.type("Use only from", "70")
    user.type("Use only up to", "962")
    user.press("Give a band")
    expect(page.locator(".caveats .set_aside")).to_contain_text("confined to 70 MHz to 962 MHz")
    expect(page.locator("#holds")).to_have_count(0)


def test_a_void_record_says_so_and_cannot_be_changed(page, site):
    user = show(page, site, "bls-tv", "SH-D2", {"quantity": "dust_resistant", "value": True})
    with page.expect_download() as download:
        user.press("Forms (PDF)")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    user.press("Void…")
    user.type("Reason", "The wrong unit")
    user.press("Void")
    expect(page.locator(".standing")).to_contain_text("The wrong unit")
    expect(page.get_by_role("button", name="Correct…")).to_have_count(0)
    user.follow("Evaluations")
    expect(page.get_by_role("row").filter(has_text="SH-D2")).to_contain_text("Void")


def test_correcting_the_serial_stores_the_readings_anew_and_voids_the_old_record(page, site):
    user = show(page, site, "bls-tv", "SH-D4", {"quantity": "dust_resistant", "value": True})
    mistyped = user.record(site)["id"]
    user.press("Correct…")
    user.type("Reason", "A typing slip")
    user.type("Serial number", "0010", user.dialog)
    user.press("Supersede")
    expect(page.get_by_role("heading", level=1)).to_contain_text("0010")
    assert user.record(site)["equipment"]["serial"] == "0010"
    standing = site.http.get(f"/v1/evaluations/{mistyped}/standing").json()
    assert (standing["standing"], standing["reason"]) == ("void", "A typing slip")
