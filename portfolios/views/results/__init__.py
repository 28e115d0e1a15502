"""The pages that show what a plan does: its overview, runs, comparisons, questions and downloads."""
