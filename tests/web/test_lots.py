"""The manual's walk-through of a lot, in a real browser."""

import csv
import subprocess
import sys

import numpy as np
from playwright.sync_api import expect

from limitline import shipped
from tests.web.user import User


def point_at(page, mark):
    """Plotly's own layer takes the pointer, so it is moved there by hand."""
    page.locator("iframe.plot").scroll_into_view_if_needed()
    box = mark.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y, steps=2)
    return x, y


def test_a_drifting_lot_is_judged_explored_and_exported(page, tmp_path):
    subprocess.run(
        [sys.executable, shipped.EXAMPLES / "make_lot.py", tmp_path / "lot-42"], check=True
    )
    user = User(page)
    user.choose("Standard", "bls-tv"), user.choose("BL type", "SH-D2")
    user.drop(tmp_path / "lot-42")
    user.press("Several units: judge each by its serial")
    user.choose("Quantity", "distribution_loss"), user.choose("Port", "out1")
    user.type("Production lot", "42")
    user.press("Judge")
    user.follow("Yield and drift of these units")
    expect(page.get_by_label("Lot", exact=True)).to_have_value("42")
    # At 300 MHz unit n loses 3.48 + 0.0125 n dB, which is over table 20's 3.8 dB from the 26th.
    expect(page.locator(".tiles")).to_contain_text("83.3 %25 of 30 units passed")
    expect(page.get_by_role("alert")).to_contain_text("falls by 0.0125 dB with each unit")
    plot = page.frame_locator("iframe.plot")
    expect(plot.locator(".scatterlayer .point")).to_have_count(30)
    expect(plot.locator(".barlayer .point").first).to_be_visible()

    with page.expect_download() as download:
        page.get_by_role("button", name="Export CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        failed = [row["serial"] for row in csv.DictReader(file) if row["status"] == "fail"]
    assert failed == ["A026", "A027", "A028", "A029", "A030"]

    page.get_by_role("link", name="Overlay these units").click()
    expect(plot.locator(".legend")).to_contain_text("A030A029A028A027A026")
    point_at(page, plot.locator(".scatterlayer .point").first)
    expect(page.locator("output")).to_contain_text("Limit: ≦ 3.8 dB · Margin: -0.0")


def test_zooming_into_a_long_sweep_brings_back_every_reading(page, site):
    mhz = np.linspace(10, 3224, 64_281).round(2)
    sweep = {"quantity": "distribution_loss", "unit": "dB", "conditions": {"port": "out1"}}
    sweep |= {"frequency_unit": "MHz", "frequencies": mhz.tolist()}
    sweep["values"] = np.where(mhz == 500, 4.25, 3.5).tolist()
    equipment = {"type": "SH-D2", "serial": "<b>long</b>"}
    document = {"ruleset": "bls-tv", "scope": "submitted", "equipment": equipment}
    stored = site.http.post("/v1/evaluations", json=document | {"measurements": [sweep]}).json()

    page.goto(f"/#/evaluations/{stored['id']}")
    page.get_by_role("button", name="Zoom, read off and compare").click()
    plot = page.frame_locator("iframe.plot")
    expect(page.locator(".explored")).to_be_visible()
    x, y = point_at(page, plot.locator(".scatterlayer .point").last)
    reading = "500 MHz · Measured: 4.25 dB · Limit: ≦ 4 dB · Margin: -0.25 dB"
    expect(page.locator("output")).to_contain_text(reading)
    expect(plot.locator(".hoverlayer")).to_contain_text("<b>long</b>")
    with page.expect_response(lambda reply: "low=" in reply.url) as finer:
        page.mouse.move(x - 12, y), page.mouse.down(), page.mouse.move(x + 12, y), page.mouse.up()
    [trace] = finer.value.json()["plot"]["traces"]
    assert 500e6 in trace["x"]
    assert set(np.diff(trace["x"]).round()) == {50e3}
