"""What people type, checked and turned into the optimizer's types.

Each module serves the view of its name. `base` has what they share, `budgets` the grid that two pages show,
and `rule_fields` the form field for each kind of declared rule.
"""
