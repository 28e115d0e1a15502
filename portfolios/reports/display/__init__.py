"""How figures are shown.

`measures` gives a plan's `units`, in which `formats` writes numbers and a `chart` is drawn.
`figures` are the usual series.
"""
