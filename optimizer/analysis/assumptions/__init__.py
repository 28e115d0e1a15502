"""What a plan takes as given.

`practical` and `overrides` set it, and `proof_assumptions` says it. `ranking` and `redating` show a plan under other
scores and years, and `baseline` puts one on another's footing.
"""
