from datetime import date

import pytest

from portfolios.spreadsheets.cells import Unreadable
from portfolios.spreadsheets.formats import Percentage
from tests.spreadsheets.files import cells_of, projects, sample, sheets_of

PREFIXES = {"o": "office", "t": "table", "x": "text", "d": "drawing"}
ONE = '<t:table-cell o:value-type="float" o:value="1"/>'


def document(rows, after=""):
    """A flat document, with prefixes that no program uses."""
    names = " ".join(
        f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in PREFIXES.items()
    )
    return f"""<o:document {names} o:mimetype="application/vnd.oasis.opendocument.spreadsheet">
        <o:body><o:spreadsheet><t:table t:name="Plan">{rows}</t:table>{after}</o:spreadsheet></o:body></o:document>"""


def row(cells=ONE, attributes=""):
    return f"<t:table-row {attributes}>{cells}</t:table-row>"


@pytest.mark.parametrize(
    ("name", "total"), [("hidden-sheet.ods", 900), ("formula-text-with-hash.ods", 900), ("labelled-arrow.ods", 86_400)]
)
def test_files_saved_by_libreoffice(name, total):
    found = projects(sample(name))
    assert [each.classification for each in found] == ["CAPEX"] * 3
    assert sum(each.total_cost for each in found) == 100 * total


@pytest.mark.parametrize(
    ("attributes", "content", "value"),
    [
        ('o:value-type="percentage" o:value="0.5"', "<x:p>50%</x:p>", Percentage(0.5)),
        ('o:value-type="currency" o:value="1234.5"', "<x:p>1.235 €</x:p>", 1234.5),
        ('o:value-type="float" o:value="7"', "<x:p>007</x:p>", "007"),
        ('o:value-type="float" o:value="7" t:formula="of:=7"', "<x:p>###</x:p>", 7.0),
        ('o:value-type="float" o:value="0" t:formula="of:=A"', "<x:p>#BEZUG!</x:p>", Unreadable("#BEZUG!")),
        ('o:value-type="error"', "<x:p>#N/A</x:p>", Unreadable("#N/A")),
        ('o:value-type="string" t:formula="of:=A"', "<x:p>#1 pump</x:p>", "#1 pump"),
        ('o:value-type="string" o:string-value="held"', "<x:p>shown</x:p>", "held"),
        ('o:value-type="date" o:date-value="2027-03-01T09:30:00"', "", date(2027, 3, 1)),
        ('o:value-type="time" o:time-value="P1DT12H30M"', "", "36:30:00"),
        ('o:value-type="boolean" o:boolean-value="false"', "", False),
        ("", '<x:p>a<x:s x:c="2"/>b<x:tab/><x:span>c</x:span><x:line-break/>d</x:p> <x:h>e</x:h>', "a  b\tc\nd\ne"),
        ("", "<o:annotation><x:p>note</x:p></o:annotation><x:p>a</x:p>", "a"),
        ("", "<d:g><d:line><x:p>label</x:p></d:line></d:g><x:p>a<d:frame><x:p>b</x:p></d:frame>c</x:p>", "ac"),
        ("", f"<x:p>a</x:p><t:table>{row()}</t:table>", "a"),
    ],
)
def test_cell_values(attributes, content, value):
    cells = cells_of(document(row(f"<t:table-cell {attributes}>{content}</t:table-cell>{ONE}")))
    assert cells == {"A1": value, "B1": 1}
    assert type(cells["A1"]) is type(value)


def test_repeats_and_covered_cells():
    label = '<t:table-cell t:number-rows-spanned="3"><x:p>North</x:p></t:table-cell>'
    twice = '<t:covered-table-cell/><t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="2"/>'
    cells = cells_of(document(row(label) + row(twice, 't:number-rows-repeated="2"')))
    assert cells == dict.fromkeys(["A1", "A2", "A3"], "North") | dict.fromkeys(["B2", "C2", "B3", "C3"], 2)


def test_hidden_filtered_and_folded_rows_are_read_and_say_so():
    folded = f'<t:table-row-group t:display="false"><t:table-row-group>{row()}</t:table-row-group></t:table-row-group>'
    filtered = row(attributes='t:visibility="filter" t:number-rows-repeated="2"')
    (sheet,) = sheets_of(document(f"<t:table-header-rows>{row()}</t:table-header-rows>{filtered}{folded}{row()}"))
    assert [each.hidden for each in sheet.head] == [False, True, True, True, False]


def test_copies_of_linked_data_are_not_sheets():
    links = f"""<t:table t:name="'file:///old.ods'#Plan">{row()}</t:table>
        <t:dde-links><t:dde-link><t:table>{row()}</t:table></t:dde-link></t:dde-links>"""
    assert [sheet.name for sheet in sheets_of(document(row(), links))] == ["Plan"]
