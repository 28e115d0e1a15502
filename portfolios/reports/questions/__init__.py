"""The budget meeting's questions: what money buys, and whether the plan will hold."""
