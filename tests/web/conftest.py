import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.api.server import running

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A service for one module alone, so that its tests know what is stored."""
    with running(tmp_path_factory.mktemp("site")) as started:
        yield started


@pytest.fixture
def visit(browser, site):
    """Opens the page. A script error, a broken content policy or an outside request fails."""

    @contextmanager
    def visiting(**options):
        faults = []

        def note_request(request):
            if not request.url.startswith((site.url, "data:", "blob:")):
                faults.append(request.url)

        settings = {"locale": "en-GB", "viewport": {"width": 1280, "height": 900}} | options
        with browser.new_context(base_url=site.url, **settings) as context:
            context.on("request", note_request)
            context.on("weberror", lambda error: faults.append(str(error.error)))
            context.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
            page = context.new_page()
            page.goto("/")
            yield page
        assert faults == []

    return visiting


@pytest.fixture
def page(visit):
    with visit() as opened:
        yield opened
