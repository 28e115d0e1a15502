"""From a file to a plan. `plan.read_plan` leads through the steps, once `detect` has found the layout.

1. `rows` tells projects from headings and totals, and `continuation_rows` joins the rows of one project.
2. `projects` reads their cells, and `cost_profile` lays their amounts out by month.
3. `cross_checks` makes a problem of them, and `unplanned_money` reports the amounts that it lacks.
4. `budgets` and `settings` add the other sheets.
5. `review` and `preview` show the result to the planner.
"""
