"""Spreadsheets in and out. Nothing here imports Django.

A file passes through `formats` (bytes to cells), `detect` (where the table is, and what each column holds) and `read`
(rows to a plan). `write` goes the other way. Both directions take the standard columns and sheets from `schema`,
which takes the reading of single cells from `values`. The modules beside this one serve them all.
"""

from portfolios.spreadsheets.errors import Choice, FileFault, Question, SpreadsheetError
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.actuals import read_actuals
from portfolios.spreadsheets.read.budgets.budget_names import budget_row_named
from portfolios.spreadsheets.read.budgets.budget_sheet import read_budgets
from portfolios.spreadsheets.read.budgets.budget_table import BudgetTable
from portfolios.spreadsheets.read.criteria import read_criteria
from portfolios.spreadsheets.read.plan import PlanError, Reading, read_plan
from portfolios.spreadsheets.read.review import review
from portfolios.spreadsheets.read.settings import resource_named
from portfolios.spreadsheets.schema.budgets import is_budget_name
from portfolios.spreadsheets.values.amounts import AmountsError, parse_amounts, parse_typed_amounts
from portfolios.spreadsheets.values.lists import join_list, split_list
from portfolios.spreadsheets.values.periods import parse_month
from portfolios.spreadsheets.values.shares import parse_shares, shares_text
from portfolios.spreadsheets.write.actuals import write_actuals
from portfolios.spreadsheets.write.export import write_csv, write_xlsx
from portfolios.spreadsheets.write.tables import table_csv, tables_xlsx
from portfolios.spreadsheets.write.template import write_template

__all__ = [
    "AmountsError",
    "BudgetTable",
    "Choice",
    "FileFault",
    "PlanError",
    "Question",
    "ReadOptions",
    "Reading",
    "SpreadsheetError",
    "budget_row_named",
    "is_budget_name",
    "join_list",
    "parse_amounts",
    "parse_month",
    "parse_shares",
    "parse_typed_amounts",
    "read_actuals",
    "read_budgets",
    "read_criteria",
    "read_plan",
    "resource_named",
    "review",
    "shares_text",
    "split_list",
    "table_csv",
    "tables_xlsx",
    "write_actuals",
    "write_csv",
    "write_template",
    "write_xlsx",
]
