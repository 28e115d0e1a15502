"""The schedule panel, as the tests work it."""

from django.urls import reverse
from playwright.sync_api import expect


class Panel:
    def __init__(self, page, portfolio, query=""):
        self.page, self.months = page, 12 * portfolio.years
        self.grid, self.rules, self.value = page.get_by_role("grid"), page.locator("#rules"), page.locator("#value")
        page.goto(reverse("panel", args=[portfolio.pk]) + query)
        self.wait_for_rules()

    def wait_for_rules(self):
        expect(self.rules).to_have_attribute("aria-busy", "false")

    def row(self, number):
        return self.page.locator(f'#rows .row:has(b:text-is("{number}"))')

    def expect_row(self, number, text):
        expect(self.row(number).get_by_role("gridcell")).to_contain_text(text)

    def expect_rows(self, *numbers):
        expect(self.page.locator("#rows .row b")).to_have_text(list(numbers))

    def choose(self, number, *keys):
        self.row(number).get_by_role("rowheader").click()
        for key in keys:
            self.page.keyboard.press(key)

    def point(self, number, month):
        box = self.row(number).get_by_role("gridcell").bounding_box()
        return box["x"] + box["width"] * (month - 0.5) / self.months, box["y"] + box["height"] / 2

    def hold(self, number, month, to):
        """Drag without letting go."""
        self.page.mouse.move(*self.point(number, month))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(number, to), steps=3)

    def table(self, chart):
        figure = self.page.locator(f"#chart-{chart}")
        figure.get_by_role("button", name="Table").click()
        expect(figure.locator(".numbers")).to_be_visible()
        expect(figure.locator(".numbers tr").first).to_be_visible()
        return [row.split("\t") for row in figure.locator(".numbers tr").all_inner_texts()]
