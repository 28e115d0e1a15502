"""Edits to projects: one at a time, in bulk, and from the schedule panel."""
