"""What the pages show, worked out from problems: charts, tables and comparisons.

Most modules serve the page of their name. `figures` turns a schedule into series, and `chart` holds those as plain
data. `proof` reads the run behind a portfolio. A `comparison` first puts its portfolios on a `common_horizon`.
"""
