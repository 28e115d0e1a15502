"""From one cell to one value, whatever the column or the sheet.

`amounts`, `periods` and `lists` know how people write numbers, dates and several items. `readers` builds on them one
function for each kind of value, which gives the value or raises a `CellError`. `project_numbers` undoes what a
spreadsheet does to ids.
"""
