"""From rows to projects. The `reader` leads through the steps, and collects its `findings`.

`row_values` reads the cells, and `timing` and `cost_profile` lay the amounts out by month. `cross_checks` makes a
problem of the projects, and `progress` leaves what remains of work that has begun.
"""
