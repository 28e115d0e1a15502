"""Runs, from request to result.

`runs` freezes the `run_inputs` and joins the `run_queue`. `results` makes portfolios of what was found.
`unfinished` knows a search that needed more time.
"""
