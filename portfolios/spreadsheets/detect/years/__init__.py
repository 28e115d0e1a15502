"""Which years a file speaks of.

`long_table` finds periods that stand in the rows, `fiscal_years` when a year begins, and `horizon` the plan's years.
"""
