"""From a file to a plan. `plan.read_plan` leads through the steps.

1. `table` has `detect` find the layout, and sorts the rows. `rows` and `subtotals` tell projects from what is
   `skipped`. `continuation_rows` and `repeats` join the rows of one project, after `repeat_questions`, `versions`
   and `repeated_costs` have asked what they are.
2. `projects` reads their cells, and `cost_profile` lays their amounts out by month.
3. `cross_checks` makes a problem of them, and `progress` leaves what remains of work that has begun.
4. `budgets` or `flat_budget` add the limits, and `assumptions` the `settings` and `criteria`.
5. `unplanned_money` and `reconciliation` account for the rest of the money, and `review` and `preview` show the result.
"""
