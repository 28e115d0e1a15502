"""What the pages show, worked out from problems: charts, tables and comparisons.

Most modules serve the page of their name. `result` tells a plan in money and value, `proof` reads the run behind it,
and `reasons` says why each project is where it is. `measures` names one plan's figures and gives their `units`, which
`formats` writes. `figures` turns a schedule into series, and `chart` holds those as plain data. A `comparison` first
puts its portfolios on a `common_horizon`. What is `remembered` stays with the loaded problem.
"""
