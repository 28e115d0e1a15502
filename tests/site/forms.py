"""Submit a page's form as a browser would, starting from what the server put in it."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self.select, self.ignoring, self.area = {}, None, True, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        self.ignoring = tag == "template" or (self.ignoring and tag != "main")
        if self.ignoring or (given.get("type") in ("checkbox", "radio") and "checked" not in given):
            return
        if tag == "input" and name:
            self.fields.setdefault(name, []).append(given.get("value", "on" if "checked" in given else ""))
        elif tag == "select":
            self.select = name
        elif tag == "textarea":
            self.area = name
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.fields):
            self.fields[self.select] = [given["value"]]

    def handle_data(self, text):
        if self.area:
            self.fields[self.area] = [text.removeprefix("\n")]

    def handle_endtag(self, tag):
        self.ignoring &= tag != "template"
        self.select, self.area = None if tag == "select" else self.select, None


def fields_of(response):
    parser = _Fields()
    parser.feed(response.text)
    return parser.fields


def submit(client, url, **changes):
    """Open `url` and post it back with `changes`; None unticks a box."""
    fields = fields_of(client.get(url)) | changes
    return client.post(url, {name: value for name, value in fields.items() if value is not None})


def errors_of(response):
    return " ".join(error for errors in response.context["form"].errors.values() for error in errors)
