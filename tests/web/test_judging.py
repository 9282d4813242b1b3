"""From files to a verdict and its reports, in a real browser."""

import json

import pytest
from playwright.sync_api import expect

from limitline import shipped

EXAMPLES = sorted(shipped.EXAMPLES.glob("*.json"))
MARKUP = '<img src=x onerror="document.title=1">'


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add(page, name, content):
    with page.expect_file_chooser() as chooser:
        press(page, "Choose files")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def choose(page, ruleset, kind):
    page.locator("#ruleset").select_option(ruleset)
    page.locator("#type").select_option(kind)
    page.locator("#serial").fill("0001")


def banner(page):
    return page.locator(".banner")


def test_one_click_on_an_example_gives_a_verdict_with_plots_and_stores_nothing(page, site):
    before = site.http.get("/v1/evaluations").json()
    press(page, "Two-way splitter")
    expect(banner(page).locator("strong")).to_contain_text("PASS")
    expect(page.locator(".verdict")).to_contain_text("BLS TV:2023")
    plot = page.locator("figure img").first
    plot.scroll_into_view_if_needed()
    assert plot.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    assert site.http.get("/v1/evaluations").json() == before


def test_every_example_is_offered_and_gives_a_verdict(page):
    offered = page.locator(".examples li button")
    expect(offered).to_have_count(len(EXAMPLES))
    for index in range(len(EXAMPLES)):
        offered.nth(index).click()
        expect(banner(page)).to_be_visible()
        page.get_by_role("link", name="Back").click()


def test_a_touchstone_file_is_not_judged_until_its_ports_are_named(page):
    choose(page, "bls-tv", "SH-D2")
    add(page, "分配器.S3P", (shipped.EXAMPLES / "bls-splitter.s3p").read_bytes())
    expect(page.get_by_label("File's port 3")).to_be_visible()
    press(page, "Judge")
    expect(page.get_by_role("alert")).to_contain_text("needed")
    press(page, "The ports are in order: in, out1, out2")
    press(page, "Judge")
    expect(page.get_by_role("row").filter(has_text="out2").first).to_contain_text("PASS")


def test_a_bare_table_is_asked_for_unit_and_detector_and_judged_by_the_answers(page):
    # Table 1 allows 60 dBµV quasi-peak from 5 MHz, so 63 dBµV at 10 MHz is 3 dB over.
    choose(page, "cispr-13", "tv_receiver")
    add(page, "scan.csv", "周波数[MHz],レベル\r\n9.9,40\r\n10,63\r\n10.1,40\r\n".encode("cp932"))
    page.get_by_label("Quantity").select_option("mains_voltage")
    page.get_by_label("Unit of the readings").select_option("dBµV")
    page.get_by_label("Detector").select_option("quasi_peak")
    press(page, "Judge")
    expect(banner(page).locator("strong")).to_contain_text("FAIL")
    expect(banner(page).locator(".highlight b")).to_have_text("Margin -3.00 dB")
    expect(banner(page).locator(".highlight")).to_contain_text("10 MHz")


def test_a_file_that_cannot_be_read_is_explained_under_its_name(page):
    choose(page, "bls-tv", "SH-D2")
    add(page, "cut.s2p", b"# MHz S DB R 75\n100 -20 0 -3 0 -3 0 -20 0\n200 -20 0 -3\n")
    card = page.locator(".card").filter(has_text="cut.s2p")
    expect(card.get_by_role("alert")).to_contain_text("line 3")


def test_a_document_is_stored_found_and_reported_with_its_text_as_text(page):
    document = json.loads((shipped.EXAMPLES / "bls-splitter.json").read_bytes())
    document["equipment"] |= {"model": MARKUP, "serial": "製番 7&8"}
    add(page, "unit.json", json.dumps(document).encode())
    page.get_by_label("Store a signed record").uncheck()
    press(page, "Judge")
    press(page, "Store and get reports")
    with page.expect_download() as download:
        press(page, "PDF")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Open the report").click()
    expect(popup.value.frame_locator("iframe").locator("body")).to_contain_text(MARKUP)

    page.get_by_role("link", name="Evaluations").click()
    page.locator("#serial").fill("製番 7")
    press(page, "Search")
    expect(page.get_by_role("status")).to_have_text("No evaluation matches.")
    page.locator("#serial").fill("製番 7&8")
    press(page, "Search")
    page.get_by_role("row").filter(has_text=MARKUP).get_by_role("link").click()
    expect(page.locator(".verdict")).to_contain_text(MARKUP)


def test_the_keyboard_alone_reaches_a_verdict(page):
    example = page.get_by_role("button", name="Booster that fails on noise figure")
    expect(example).to_be_visible()
    for _ in range(30):
        page.keyboard.press("Tab")
        if example.evaluate("button => button === document.activeElement"):
            break
    page.keyboard.press("Enter")
    expect(banner(page).locator("strong")).to_contain_text("FAIL")
    expect(page.locator("main")).to_be_focused()


@pytest.mark.parametrize("width", [390, 1280])
def test_a_japanese_browser_gets_japanese_that_fits_and_may_change_to_english(visit, width):
    with visit(locale="ja-JP", viewport={"width": width, "height": 800}) as page:
        page.locator(".examples li button").filter(has_text="2分配器").first.click()
        expect(page.locator(".verdict")).to_contain_text("分配損失")
        expect(page.locator("html")).to_have_attribute("lang", "ja")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        press(page, "English")
        expect(page.locator(".verdict")).to_contain_text("Distribution loss")
