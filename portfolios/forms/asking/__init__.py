"""What a planner assumes and asks for: settings, scores, budgets, and the purpose of a run."""
