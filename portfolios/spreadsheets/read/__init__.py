"""From a file to a plan. `plan.read_plan` leads through the steps.

1. `rows/` has `detect` find the layout, and gathers the rows of each project.
2. `projects/` reads their cells, and makes a problem of them.
3. `budgets/` adds the limits, and `assumptions` the `settings` and `criteria`.
4. `unplanned_money`, `unread_sheets` and `reconciliation` account for the rest of the money.
5. `review` and `preview` show the result.

`actuals` reads a file of another kind: how a year went.
"""
