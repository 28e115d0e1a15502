"""What goes in and out. `values` are the single ones, and `derived` makes schemas of the optimizer's dataclasses.

`plan` uses that for projects and settings, so a new rule or setting needs nothing here. Shapes that only one route
has stand beside that route.
"""
