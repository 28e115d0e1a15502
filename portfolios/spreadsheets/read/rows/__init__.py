"""From sheets to the rows of each project. `table` leads through the steps.

`kinds` and `subtotals` tell projects from what is `skipped`. `continuation_rows` and `repeats` join the rows of one
project, after `repeat_questions`, `versions` and `repeated_costs` have asked what they are.
"""
