"""The Django admin. It changes portfolios only through the services, so history and approval hold here too."""

from portfolios.admin import portfolio, project, run, user

__all__ = ["portfolio", "project", "run", "user"]
