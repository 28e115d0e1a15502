"""What a plan does, and why.

`proof` and `result` read the run behind it, `reasons` and `displacement` explain one project, and `comparison` sets
several plans on a `common_horizon`. `overview` and `council` lay out their pages' tables.
"""
