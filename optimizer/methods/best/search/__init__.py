"""Better schedules.

`minimize_excess` comes first. `improve` is the main loop: it sets two `searcher`s to work toward a `goal`, in the
`roles` of leader and assistant, on `neighbourhoods` drawn by the prices. `repair` stands in where prices mislead.
`minimal_change` runs the loop again for another goal, and `trim` tidies the result.
"""
