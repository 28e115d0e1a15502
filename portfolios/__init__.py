"""The Django app: stored portfolios, runs and pages. Everything in it is internal."""

__version__ = "1.4.0"
