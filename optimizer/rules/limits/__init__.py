"""Rules on what many projects use together: money, crews, places. They are stated as limits."""
