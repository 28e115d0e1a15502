"""Pages: short functions that begin with the access check."""
