"""A portfolio's projects: the list, one project's page and form, and the schedule panel."""
