"""The standard columns."""
