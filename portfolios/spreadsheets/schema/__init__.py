"""The standard layout, declared once for reading and for writing.

`codecs` pairs the reader of each kind of value with its writer. `columns`, `settings` and `budgets` describe the three
sheets with them, and `kept_columns` names the user's own columns so that they never pass for standard ones.
"""
