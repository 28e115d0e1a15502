"""The upper bound.

A `relaxation` pays for limits instead of keeping them, and so falls into a `forest` of small problems.
`column_generation` finds the prices of money and `sifting` those of other limits. `branching` then lowers the bound.
"""
