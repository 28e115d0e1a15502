"""From an uploaded file to a portfolio."""
