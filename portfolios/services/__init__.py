"""Every change goes through here: a service takes the user, checks role and version, and writes the history."""
