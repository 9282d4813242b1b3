"""One unit after another at a bench, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.web import receiver, splitter
from tests.web.user import User


def begin(page, ruleset="cispr-13", kind="tv_receiver"):
    user = User(page)
    user.choose("Standard", ruleset)
    user.choose("Type", kind)
    return user


def judge(user, serial):
    user.page.get_by_role("textbox", name="Serial number").fill(serial)
    user.press("Judge")


def margins(record):
    return sorted(result["margin"] for result in record["results"])


def test_the_next_unit_keeps_the_lisn_table_and_so_do_its_finals(page, site, tmp_path):
    user = begin(page)
    user.drop(*receiver.write_prescans(tmp_path, "first", peak=35))
    user.press("Use what the names say")
    user.pick("Add a correction table", receiver.write_lisn(tmp_path))
    user.press("Judge")
    expect(page.get_by_role("alert")).to_contain_text("Give the serial number")
    judge(user, "A1")
    user.expect_verdict("PASS")

    # Without the table's 10 dB, 49 dBµV would be under both limits.
    user.follow("Next unit")
    expect(page.locator(".setup")).to_contain_text("lisn.csv")
    user.drop(*receiver.write_prescans(tmp_path, "second", peak=49))
    user.press("Use what the names say")
    judge(user, "A2")
    user.expect_verdict("INCONCLUSIVE")
    prescan = user.record(site)
    user.type("Final reading", "42")
    user.press("Add the finals")
    user.expect_verdict("FAIL")
    assert margins(user.record(site)) == pytest.approx([50 - 52, 60 - 59])
    standing = site.http.get(f"/v1/evaluations/{prescan['id']}/standing").json()
    assert standing["standing"] == "superseded"


def test_the_next_unit_is_asked_about_the_distance_that_the_last_one_had(page, site, tmp_path):
    user = begin(page, "bls-tv", "SH-D2")
    for number in (1, 2):
        (tmp_path / f"scan{number}.csv").write_text(splitter.analyser(range(70, 781), number))
    user.drop(tmp_path / "scan1.csv")
    user.choose("Quantity", "leakage field_strength")
    user.type("antenna factor", "20")
    user.type("loss from antenna", "0")
    user.choose("terminated value", "false")
    page.get_by_text("More conditions and settings").click()
    user.type("Measuring distance", "30")
    judge(user, "B1")
    user.follow("Next unit")
    user.drop(tmp_path / "scan2.csv")
    judge(user, "B2")
    expect(page.locator("#earlier")).to_contain_text("Measuring distance (m): 30")
    user.press("Use the same answers")
    user.press("Judge")
    # Ten times the 3 m adds 20 dB. The limit is 34 dBµV/m.
    expected = 34 - (splitter.LEAKAGE_DBUV + 20 + 20)
    assert margins(user.record(site)) == pytest.approx([expected], abs=0.06)


def test_two_units_files_are_not_merged_unasked(page, site, tmp_path):
    user = begin(page)
    good, bad = (receiver.write_prescans(tmp_path, *unit) for unit in [("SN1", 35), ("SN2", 70)])
    user.drop(*good, *bad)
    user.press("Use what the names say")
    judge(user, "1")
    expect(page.get_by_role("alert")).to_contain_text("whether the files are of one unit")
    user.press("Several units: judge each by its serial")
    user.press("Judge")
    expect(page.get_by_role("row").filter(has_text="SN1_L.csv").last).to_contain_text("PASS")
    stored = site.http.get("/v1/evaluations", params={"serial": "2"}).json()["items"]
    assert [item["verdict"] for item in stored] == ["inconclusive"]


def test_an_instrument_in_a_set_up_corrects_files_and_is_not_lost_on_another_name(
    page, site, tmp_path
):
    user = User(page)
    user.follow("Bench")
    user.follow("New instrument")
    user.type("Name", "LISN-1")
    user.type("Calibrated on", "2020-01-01")
    user.type("Calibration due", "2099-01-01")
    user.pick("Add a correction table", receiver.write_lisn(tmp_path))
    user.press("Save")
    user.follow("New set-up")
    user.type("Name of the set-up", "Room 1")
    user.choose("Standard", "cispr-13")
    user.choose("Type", "tv_receiver")
    user.press("Add a pattern")
    user.type("File name", "{serial}_{line}.csv")
    user.choose("Quantity", "mains_voltage")
    user.choose("Add an instrument", "LISN-1")
    user.press("Save")

    user.follow("Judge")
    user.choose("Set-up", "Room 1")
    live, neutral = receiver.write_prescans(tmp_path, "C1", peak=38)
    user.drop(live, neutral.rename(tmp_path / "other N.csv"))
    user.press("Use what the names say")
    user.press("Judge")
    expect(page.get_by_role("combobox", name="Corrections")).to_be_focused()
    user.choose("Corrections", "LISN-1")
    user.press("Judge")
    record = user.record(site)
    assert record["equipment"]["serial"] == "C1"
    assert margins(record)[0] == pytest.approx(50 - 48)
    assert record["instruments"][0]["measurements"] == [0, 1]
    expect(page.locator(".caveats")).to_contain_text("LISN-1, calibration due 2099-01-01")


def test_answers_saved_as_a_set_up_give_each_line_its_own_correction_once(page, site, tmp_path):
    user = begin(page)
    user.drop(*receiver.write_prescans(tmp_path, "SN8", peak=35))
    user.press("Use what the names say")
    user.pick("Add a correction table", receiver.write_lisn(tmp_path))
    page.get_by_text("Show the 2 files").click()
    user.press("Treat apart", page.get_by_role("row").filter(has_text="SN8_N.csv"))
    user.press("Add an offset", user.card("SN8_N.csv"))
    user.type("Offset to add", "3", user.card("SN8_N.csv"))
    user.press("Save these answers as a set-up")
    user.type("Name of the set-up", "Room 2")
    user.press("Save")
    expect(page.locator(".setup")).to_contain_text("SN{serial}_N.csv")

    page.reload()
    user.choose("Set-up", "Room 2")
    user.choose("Type", "tv_receiver")
    user.drop(*receiver.write_prescans(tmp_path, "SN9", peak=49))
    user.press("Judge")
    user.type("Final reading", "39")
    user.press("Add the finals")
    user.expect_verdict("PASS")
    assert margins(user.record(site)) == pytest.approx([50 - 49, 60 - 59])
    neutral = next(read for read in user.record(site)["inputs"] if read["file"] == "SN9_N.csv")
    assert sorted(correction["highest"] for correction in neutral["corrections"]) == [3, 10]
