"""Where things are in a file."""
