"""The limits of a plan.

A `budget_sheet` or a typed `flat_budget` gives a `budget_table`, whose `budget_names` are then matched to the plan.
"""
