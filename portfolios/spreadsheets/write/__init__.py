"""From a plan to a file.

`project_rows`, `input_tables` and `template` make rows in the layout of `schema`, and `summary` adds a
`printed_sheet` with `charts`. `tables` turns rows into csv or xlsx, the latter through `exact_text`.
"""
