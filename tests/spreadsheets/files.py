"""Small files, made the way other programs make them."""

import csv
import io
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from portfolios.spreadsheets import ReadOptions, SpreadsheetError, read_plan
from portfolios.spreadsheets.cells import column_letters
from portfolios.spreadsheets.formats import open_sheets

TINY = Path(__file__).parent.parent / "samples" / "tiny.csv"


def tiny_rows():
    return list(csv.reader(io.StringIO(TINY.read_text(encoding="utf-8"))))


def typed(rows):
    """With numbers as numbers and blanks as None, as a workbook holds them."""

    def cell(value):
        try:
            return float(value) if "." in value else int(value)
        except ValueError:
            return value or None

    return [[cell(value) for value in row] for row in rows]


def as_csv(rows, encoding="utf-8", **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue().encode(encoding)


def as_xlsx(rows=None, edit=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets | ({"Plan": rows} if rows else {})).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    edit(sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_xls(rows, edit=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(
                number, column, value, xlwt.easyxf(num_format_str="mmm-yy" if type(value) is date else "General")
            )
    edit(sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_ods(rows):
    """A dict stands for a cell's attributes and its `text`."""
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Plan")
    for values in rows:
        sheet.addElement(row := table.TableRow())
        for value in values:
            kinds = {
                str: {"valuetype": "string", "text": value},
                date: {"valuetype": "date", "datevalue": str(value)},
                dict: value,
                type(None): {},
            }
            attributes = dict(kinds.get(type(value), {"valuetype": "float", "value": value}))
            shown = attributes.pop("text", None)
            row.addElement(cell := table.TableCell(**attributes))
            if shown:
                cell.addElement(text.P(text=shown))
        row.addElement(table.TableCell(numbercolumnsrepeated=16_000))
    sheet.addElement(blank := table.TableRow(numberrowsrepeated=1_000_000))
    blank.addElement(table.TableCell(numbercolumnsrepeated=16_384))
    document.spreadsheet.addElement(sheet)
    file = io.BytesIO()
    document.write(file)
    return file.getvalue()


def rezipped(data, change):
    """The archive with `change(name, content)` applied to each part."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return file.getvalue()


def sample(name):
    """A file of invented projects, as another program saved it."""
    return (Path(__file__).parent / "formats" / "samples" / name).read_bytes()


def sheets_of(data):
    return open_sheets(data.encode() if isinstance(data, str) else data)


def cells_of(data, sheet=0):
    """A sheet's cells by address, such as `B2`."""
    rows = sheets_of(data)[sheet].rows_below(0)
    return {f"{column_letters(column)}{row.number}": cell for row in rows for column, cell in row.cells.items()}


def read(data, **options):
    return read_plan(data.encode() if isinstance(data, str) else data, ReadOptions(**options))


def projects(data, **options):
    return read(data, **options).problem.projects


def refused(data, **options):
    with pytest.raises(SpreadsheetError) as caught:
        read(data, **options)
    return caught.value


def warned(reading, *parts):
    return any(all(part in warning for part in parts) for warning in reading.warnings)


def tiny():
    return read(TINY.read_bytes()).problem
