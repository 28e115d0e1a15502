"""The sheets of an export that are for people, and are never read back.

Each is a `printed_sheet`. The `summary` takes in tables from `changes` and `funding`, and has `charts`.
`council_sheets` are the table to adopt and the unfunded list.
"""
