"""What a person does on the page. Each click, choice, entry and drop counts as one action."""

from dataclasses import dataclass

from playwright.sync_api import Page, expect


@dataclass
class User:
    page: Page
    actions: int = 0

    def press(self, name, within=None):
        self._act((within or self.page).get_by_role("button", name=name, exact=True)).click()

    def follow(self, name, within=None):
        self._act((within or self.page).get_by_role("link", name=name, exact=True)).click()

    def choose(self, label, value, within=None):
        self._act((within or self.page).get_by_role("combobox", name=label)).select_option(value)

    def type(self, label, text, within=None):
        self._act((within or self.page).get_by_label(label)).fill(text)

    def drop(self, *paths):
        """Drags files or folders from the desktop, through the browser's own input."""
        zone = self._act(self.page.locator(".drop"))
        zone.scroll_into_view_if_needed()
        box = zone.bounding_box()
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        session = self.page.context.new_cdp_session(self.page)
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": box["x"] + 20, "y": box["y"] + 20, "data": data}
            session.send("Input.dispatchDragEvent", event)
        session.detach()

    def pick(self, button, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        chooser.value.set_files(paths)

    def expect_verdict(self, text):
        expect(self.page.locator(".banner > strong")).to_contain_text(text)

    def record(self, site):
        """The stored verdict that the page shows."""
        expect(self.page.locator(".banner")).to_be_visible()
        return site.http.get(f"/v1/evaluations/{self.page.url.rsplit('/', 1)[1]}").json()

    def card(self, text):
        return self.page.locator(".card").filter(has=self.page.locator("strong", has_text=text))

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def _act(self, control):
        expect(self.page.locator("[aria-busy]")).to_have_count(0)
        self.actions += 1
        return control
