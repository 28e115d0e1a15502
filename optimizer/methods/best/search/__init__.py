"""Better schedules.

`minimize_excess` comes first. `improve` is the main loop, and calls on `repair` and `neighbourhoods`.
`minimal_change` runs it again for another goal, and `trim` tidies the result.
"""
