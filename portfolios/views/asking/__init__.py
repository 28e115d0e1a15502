"""The pages on which a planner says what to assume, how to score, and what to optimize for."""
