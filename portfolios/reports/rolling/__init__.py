"""What the years that are over came to."""
