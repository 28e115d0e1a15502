"""What the project list and the schedule panel show."""
