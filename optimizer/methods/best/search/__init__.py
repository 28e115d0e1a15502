"""Better schedules.

`minimize_excess` comes first. `improve` is the main loop: it sets two `searcher`s to work toward a `goal`, in the
`roles` that draw `neighbourhoods` by the prices, or in the `dense_roles` that rely on `annealing`. `repair` stands in
where prices mislead. `minimal_change` runs the loop again for another goal, and `trim` tidies the result.
"""
