"""What says how much each project matters.

`scores` makes the wizard's proposal, with a first order of `categories`. `criteria` finds the columns that those name.
"""
