import io
import re
import zipfile

import pytest

from portfolios.spreadsheets import tables_xlsx
from tests.spreadsheets.files import (
    TINY,
    cells_of,
    projects,
    refused,
    rezipped,
    sample,
)


def test_another_kind_of_zip(tmp_path):
    with zipfile.ZipFile(tmp_path / "plan.zip", "w") as archive:
        archive.write(TINY)
    assert "zip archive" in str(refused((tmp_path / "plan.zip").read_bytes()))


def renamed(data, old, new, link=None):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name.replace(old, new), source.read(name).replace(old.encode(), (link or new).encode()))
    return file.getvalue()


PLAN = tables_xlsx({"Plan": [["Pump"]]})


def test_a_workbook_part_with_another_name():
    assert [each.total_cost for each in projects(sample("workbook-part-renamed.xlsx"), columns={"risk": "Score"})] == [
        100_000,
        200_000,
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("workbook.xml", "book.xml"),
        ("sharedStrings.xml", "Texts.xml", "texts.XML"),
        ("sheet1.xml", "my sheet.xml", "my%20sheet.xml"),
        ("worksheets/", "worksheets\\"),
    ],
)
def test_parts_are_found_by_their_relationships(names):
    assert cells_of(renamed(PLAN, *names)) == {"A1": "Pump"}


def test_a_part_without_a_relationship_is_found_by_its_content_type():
    data = rezipped(PLAN, lambda _, xml: re.sub(rb"<Relationship [^>]*(sharedStrings|workbook)[^>]*>", b"", xml))
    assert cells_of(data) == {"A1": "Pump"}


def test_a_binary_workbook_is_named_as_such():
    assert "xlsb" in str(refused(renamed(PLAN, "workbook.xml", "workbook.bin")))
