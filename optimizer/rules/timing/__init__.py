"""Rules on when one project may start, and on whether it may be left out. They are stated as windows."""
