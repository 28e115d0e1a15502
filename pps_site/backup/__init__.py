"""Back up the whole database, and restore it into SQLite or PostgreSQL."""
