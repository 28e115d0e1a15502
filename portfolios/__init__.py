"""The Django app: stored portfolios, runs and pages. Everything in it is internal."""
