"""From a plan to a file.

`project_rows` with its `period_columns`, and `input_tables`, make rows in the layout of `schema`. An `export` adds the
sheets of `printed/` to them. `template` and `actuals` are workbooks to fill in.
`tables` turns rows into csv or xlsx, the latter through `exact_text`.
"""
