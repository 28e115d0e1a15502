"""Spreadsheets in and out: file → cells → columns → projects, and back. Nothing here imports Django."""

from portfolios.spreadsheets.errors import FileFault, SpreadsheetError
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.budgets import BudgetTable, read_budgets
from portfolios.spreadsheets.read.plan import Reading, read_plan
from portfolios.spreadsheets.values.amounts import AmountsError, parse_amounts
from portfolios.spreadsheets.values.periods import parse_month
from portfolios.spreadsheets.write.export import write_csv, write_xlsx
from portfolios.spreadsheets.write.tables import table_csv, tables_xlsx
from portfolios.spreadsheets.write.template import write_template

__all__ = [
    "AmountsError",
    "BudgetTable",
    "FileFault",
    "ReadOptions",
    "Reading",
    "SpreadsheetError",
    "parse_amounts",
    "parse_month",
    "read_budgets",
    "read_plan",
    "table_csv",
    "tables_xlsx",
    "write_csv",
    "write_template",
    "write_xlsx",
]
