"""What people do on many pages."""

import re

HOSTILE = "<img src=x onerror=alert(1)>"
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True)).first.click()
    page.wait_for_load_state()  # a new page shows its controls before its scripts have run


def more(page, name):
    page.locator("summary", has_text=re.compile("^More$")).click()
    press(page, name)
