"""From rows to projects. The `reader` leads through the steps, and collects its `findings`.

`row_values` reads the fields and `period_amounts` the amounts, which `cost_profile` and `timing` lay out by month.
`cross_checks` makes a problem of the projects, and `progress` leaves what remains of work that has begun.
"""
